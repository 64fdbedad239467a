"""One pass of the "For k" loop of LAM (Section 2) and of modified LAM (Section 5).

The oracle f stands at x_k on entry, and at x_{k+1} on return.
"""

from collections.abc import Sequence

from reflam.algorithm.contracts import ensures_lemmas, ensures_update
from reflam.algorithm.line import Line, Oracle
from reflam.algorithm.linesearches import Linesearch
from reflam.checking.referee import Referee
from reflam.reals import R
from reflam.records import Iteration, Parameters, Search, State


@ensures_lemmas
@ensures_update
def lam(
    f: Oracle[R], state: State[R], linesearch: Linesearch[R], p: Parameters[R], referee: Referee[R]
) -> Iteration[R]:
    """LAM: each linesearch starts where the one before it ended."""
    # Set y¹ = x_k.
    y, f_y = list(state.x), state.value
    searches = []

    # For i = 1, …, n.
    for i, alpha_bar in enumerate(trial_steps(state, p)):
        search = linesearch(Line(f, i, y[i]), f_y, alpha_bar, state.d[i], p, referee)
        searches.append(search)

        # Set yⁱ⁺¹ = yⁱ + α·d.
        y[i], f_y = y[i] + search.d * search.alpha, search.value
        f.move(i, y[i], f_y)

    # Set x_{k+1} = yⁿ⁺¹.
    return conclude(state, searches, y, f_y, p)


@ensures_lemmas
@ensures_update
def modified_lam(
    f: Oracle[R], state: State[R], linesearch: Linesearch[R], p: Parameters[R], referee: Referee[R]
) -> Iteration[R]:
    """Modified LAM: every linesearch starts at x_k, and the best end point wins."""
    x, f_x = list(state.x), state.value

    # For i = 1, …, n, with yⁱ = x_k.
    searches = [
        linesearch(Line(f, i, x[i]), f_x, alpha_bar, state.d[i], p, referee)
        for i, alpha_bar in enumerate(trial_steps(state, p))
    ]

    # Set x_{k+1} = argmin f(x_k + αⁱdⁱ). Among equals, the lowest i.
    i, best = min(enumerate(searches), key=lambda pair: pair[1].value)
    x[i] = x[i] + best.d * best.alpha
    f.move(i, x[i], best.value)
    return conclude(state, searches, x, best.value, p)


def trial_steps(state: State[R], p: Parameters[R]) -> list[R]:
    """Let ᾱⁱ = max{α̃ⁱ, c·max α̃ʲ}, over the steps as they stand at the start of the iteration."""
    floor = p.c * state.max_step
    return [max(alpha_tilde, floor) for alpha_tilde in state.alpha_tilde]


def conclude(
    state: State[R], searches: Sequence[Search[R]], x: Sequence[R], f_x: R, p: Parameters[R]
) -> Iteration[R]:
    """If α = 0 then α̃ⁱ = θ·ᾱⁱ, else α̃ⁱ = α. Set dⁱ = d."""
    alpha_tilde = [p.theta * s.alpha_bar if s.failed else s.alpha for s in searches]
    d = [s.d for s in searches]
    after = State(state.k + 1, tuple(x), f_x, tuple(alpha_tilde), tuple(d))
    return Iteration(state, tuple(searches), after)
