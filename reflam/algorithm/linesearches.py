"""The two DF-Linesearch boxes of Section 2."""

from collections.abc import Callable

from reflam.algorithm.contracts import ensures_trials, requires_valid_data
from reflam.algorithm.line import Line
from reflam.checking.referee import Referee
from reflam.reals import R
from reflam.records import Parameters, Search, Trial

Linesearch = Callable[[Line[R], R, R, int, Parameters[R], Referee[R]], Search[R]]


@requires_valid_data
@ensures_trials
def standard_linesearch(
    f: Line[R], f_y: R, alpha_bar: R, d: int, p: Parameters[R], referee: Referee[R]
) -> Search[R]:
    """The standard DF-Linesearch: every trial is measured against f(y)."""
    # Steps 1 to 3.
    trial = first_decrease(f, f_y, alpha_bar, d, p.gamma)

    # Step 4.
    if trial is None:
        return f.failure(f_y, alpha_bar, d)

    # Step 5.
    longer = f.at(trial.alpha / p.delta, trial.d)
    while sufficient(f_y - longer.value, p.gamma, longer.alpha):
        trial, longer = longer, f.at(longer.alpha / p.delta, longer.d)

    # Step 6.
    return f.success(f_y, alpha_bar, trial)


@requires_valid_data
@ensures_trials
def new_linesearch(
    f: Line[R], f_y: R, alpha_bar: R, d: int, p: Parameters[R], referee: Referee[R]
) -> Search[R]:
    """The new DF-Linesearch: an expansion is measured against the last accepted trial."""
    # Steps 1 to 3.
    trial = first_decrease(f, f_y, alpha_bar, d, p.gamma)

    # Step 4.
    if trial is None:
        return f.failure(f_y, alpha_bar, d)

    # Step 5.
    longer = f.at(trial.alpha / p.delta, trial.d)
    while sufficient(trial.value - longer.value, p.gamma, (1 / p.delta - 1) * trial.alpha):
        trial, longer = longer, f.at(longer.alpha / p.delta, longer.d)

    # Step 6.
    return f.success(f_y, alpha_bar, trial)


def first_decrease(f: Line[R], f_y: R, alpha_bar: R, d: int, gamma: R) -> Trial[R] | None:
    """Steps 1 to 3, which the two boxes share."""
    # Step 1.
    alpha = alpha_bar

    # Step 2.
    forward = f.at(alpha, d)
    if sufficient(f_y - forward.value, gamma, alpha):
        return forward

    # Step 3.
    backward = f.at(alpha, -d)
    if sufficient(f_y - backward.value, gamma, alpha):
        return backward
    return None


def sufficient(decrease: R, gamma: R, step: R) -> bool:
    """The paper's test f(trial) ≤ f(reference) − γ·step², as a test of the difference.

    Over the reals the two are the same. In floats the printed form accepts a trial with no
    decrease once γ·step² is lost beside f, and so would this one, without `decrease > 0`, once
    γ·step² underflows. A NaN fails the test. `step**2` would raise on overflow.
    """
    return decrease > 0 and decrease >= gamma * step * step
