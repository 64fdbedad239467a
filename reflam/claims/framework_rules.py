"""The postcondition of one iteration of either framework.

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

    sweeps = p.framework == "lam"
    values = [search.value for search in searches]
    last = len(values) - 1 if sweeps else values.index(min(values))
    floor, f_y = p.c * before.max_step, before.value
    for i, search in enumerate(searches):
        alpha_bar = max(before.alpha_tilde[i], floor)
        alpha_tilde = p.theta * alpha_bar if search.failed else search.alpha
        x = before.x[i] + search.d * search.alpha if sweeps or i == last else before.x[i]
        found = (
            search.alpha_bar,
            search.f_y,
            search.trials[0].d,
            after.alpha_tilde[i],
            after.d[i],
            after.x[i],
        )
        expected = (alpha_bar, f_y, before.d[i], alpha_tilde, search.d, x)
        if found != expected:
            j = next(j for j in range(len(_RULES)) if found[j] != expected[j])
            return Breach(f"coordinate {i + 1}: {_RULES[j]}", found[j], expected[j])
        if sweeps:
            f_y = search.value
    if after.value != values[last]:
        return Breach("f(x_{k+1}) is the value at the point chosen", after.value, values[last])
    return None


_RULES = (
    "alpha_bar = max(alpha_tilde, c*M_k)",
    "the linesearch starts from f(y)",
    "the linesearch starts along d_k",
    "the next alpha_tilde is theta*alpha_bar after a failure, and alpha after a success",
    "d_{k+1} is the direction returned",
    "x_{k+1} is the point that the framework chooses",
)
