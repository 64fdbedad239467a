"""One pass of the "For k" loop of LAM (Section 2) and of modified LAM (Section 5).

The oracle f stands at x_k on entry, and at x_{k+1} on return.
"""

from reflam.algorithm.contracts import ensures, ensures_update
from reflam.algorithm.line import Line, Oracle, Sweep
from reflam.algorithm.method import Method
from reflam.claims import REPAIRS
from reflam.claims.gradient_bound import gradient_bound
from reflam.claims.phi_decrease import phi_decrease
from reflam.claims.sufficient_decrease import sufficient_decrease
from reflam.reals import R
from reflam.records import Iteration, State


@ensures(sufficient_decrease, phi_decrease, gradient_bound, *REPAIRS)
@ensures_update
def lam(f: Oracle[R], state: State[R], method: Method[R]) -> Iteration[R]:
    """LAM: each linesearch starts where the one before it ended."""
    # Set y¹ = x_k.
    y, f_y, sweep = list(state.x), state.value, Sweep(state, state.max_step, [])

    # For i = 1, …, n.
    for i in range(len(y)):
        alpha_bar = method.trial_step(sweep, i)
        search = method.linesearch(Line(f, sweep, i, f_y, alpha_bar), method)
        sweep.searches.append(search)

        # Set yⁱ⁺¹ = yⁱ + α·d.
        y[i], f_y = search.end, search.value
        f.move(i, y[i], f_y)

    # Set x_{k+1} = yⁿ⁺¹.
    return method.conclude(sweep, y, f_y)


@ensures(sufficient_decrease, phi_decrease, gradient_bound, *REPAIRS)
@ensures_update
def modified_lam(f: Oracle[R], state: State[R], method: Method[R]) -> Iteration[R]:
    """Modified LAM: every linesearch starts at x_k, and the best end point wins."""
    x, f_x, sweep = list(state.x), state.value, Sweep(state, state.max_step, [])

    # For i = 1, …, n, with yⁱ = x_k.
    for i in range(len(x)):
        alpha_bar = method.trial_step(sweep, i)
        search = method.linesearch(Line(f, sweep, i, f_x, alpha_bar), method)
        sweep.searches.append(search)

    # Set x_{k+1} = argmin f(x_k + αⁱdⁱ).
    best = method.rules.best(sweep.searches)
    x[best.i] = best.end
    f.move(best.i, best.end, best.value)
    return method.conclude(sweep, x, best.value)
