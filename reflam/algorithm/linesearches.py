"""The two DF-Linesearch boxes of Section 2.

`method.test(f, alpha, d, reference, step)` is the paper's f(y + α·d) ≤ reference − γ·step². It
gives the trial if that holds, and None if not.
"""

from reflam.algorithm.contracts import ensures_trials, requires_valid_data
from reflam.algorithm.line import Line
from reflam.algorithm.method import Method
from reflam.reals import R
from reflam.records import Search


@requires_valid_data
@ensures_trials
def standard_linesearch(f: Line[R], method: Method[R]) -> Search[R]:
    """The standard DF-Linesearch: every trial is measured against f(y)."""
    # Step 1.
    alpha, d, delta = f.alpha_bar, f.d, method.p.delta

    # Step 2.
    trial = method.test(f, alpha, d, f.f_y, alpha)

    # Step 3.
    trial = trial or method.test(f, alpha, -d, f.f_y, alpha)

    # Step 4.
    if trial is None:
        return f.failure()

    # Step 5.
    while longer := method.test(f, trial.alpha / delta, trial.d, f.f_y, trial.alpha / delta):
        trial = longer

    # Step 6.
    return f.success(trial)


@requires_valid_data
@ensures_trials
def new_linesearch(f: Line[R], method: Method[R]) -> Search[R]:
    """The new DF-Linesearch: an expansion is measured against the last accepted trial."""
    # Step 1.
    alpha, d, delta = f.alpha_bar, f.d, method.p.delta

    # Step 2.
    trial = method.test(f, alpha, d, f.f_y, alpha)

    # Step 3.
    trial = trial or method.test(f, alpha, -d, f.f_y, alpha)

    # Step 4.
    if trial is None:
        return f.failure()

    # Step 5.
    while longer := method.test(
        f, trial.alpha / delta, trial.d, trial.value, (1 / delta - 1) * trial.alpha
    ):
        trial = longer

    # Step 6.
    return f.success(trial)
