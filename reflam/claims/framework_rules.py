"""The postcondition of one iteration of either framework, with or without bounds.

With the linesearches' postconditions it pins the iteration down. That is what lets a failed
gradient bound be blamed on the caller's assumptions rather than on the code.
"""

from reflam.claims.claim import Breach
from reflam.reals import R
from reflam.records import Iteration, Parameters


def postcondition(it: Iteration[R], p: Parameters[R]) -> Breach | None:
    """The first rule of the box that the iteration breaks, or None."""
    before, searches, after = it
    if len(searches) != len(before.x):
        return Breach("there is one linesearch for each coordinate", len(searches), len(before.x))

    chained = p.framework_kind.chained
    values = [search.value for search in searches]
    last = len(values) - 1 if chained else values.index(min(values))
    floor, f_y = p.c * before.max_step, before.value
    _, old_x, _, old_steps, _ = before
    _, new_x, _, new_steps, new_d = after
    for i, search in enumerate(searches):
        given_f, given_step, _, _, alpha, d, value, _, _, start, end = search
        alpha_bar = floor if floor > old_steps[i] else old_steps[i]
        # α is 0 after a failure. After a success it is at least ᾱ, unless a bound cut it.
        shrunk = p.theta * alpha_bar
        alpha_tilde = alpha if alpha > shrunk else shrunk
        x = end if chained or i == last else old_x[i]
        found = (given_step, given_f, start, new_steps[i], new_d[i], new_x[i])
        expected = (alpha_bar, f_y, old_x[i], alpha_tilde, d, x)
        if found != expected:
            j = next(j for j in range(len(_RULES)) if found[j] != expected[j])
            return Breach(f"coordinate {i + 1}: {_RULES[j]}", found[j], expected[j])
        if chained:
            f_y = value
    if after.value != values[last]:
        return Breach("f(x_{k+1}) is the value at the point chosen", after.value, values[last])
    return None


_RULES = (
    "alpha_bar = max(alpha_tilde, c*M_k)",
    "the linesearch starts from f(y)",
    "the linesearch starts at y",
    "the next alpha_tilde is theta*alpha_bar after a failure, and alpha after a success",
    "d_{k+1} is the direction returned",
    "x_{k+1} is the point that the framework chooses",
)
