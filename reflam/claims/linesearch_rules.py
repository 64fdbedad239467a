"""The precondition and the postcondition of both linesearches.

Each returns the first rule that is broken, or None. The tests are stated here anew, with the same
operations in the same order as in the boxes, so that floats need no tolerance.
"""

from reflam.claims.claim import Breach
from reflam.reals import R
from reflam.records import Parameters, Search, Trial


def precondition(f_y: R, alpha_bar: R, d: int, p: Parameters[R]) -> Breach | None:
    if not p.gamma > 0:
        return Breach("0 < gamma", 0, p.gamma)
    if not 0 < p.delta < 1:
        return Breach("0 < delta < 1", p.delta, 1)
    if d * d != 1:
        return Breach("|d| = 1", abs(d), 1)
    if not f_y - f_y <= 0:
        return Breach("f(y) is finite", f_y, f_y)
    if not alpha_bar > 0:
        return Breach("0 < alpha_bar", 0, alpha_bar)
    return None


def postcondition(
    f_y: R, alpha_bar: R, d: int, p: Parameters[R], search: Search[R]
) -> Breach | None:
    """The trials are the box's, each was rightly accepted or refused, and the result fits them."""
    trials, failed = search.trials, search.failed
    if (search.f_y, search.alpha_bar) != (f_y, alpha_bar):
        return Breach("the record holds the given f(y) and alpha_bar", search.alpha_bar, alpha_bar)

    # A failure refuses d and -d. A success refuses d if it turned round, and one expansion.
    opening = 2 if failed or search.d != d else 1
    least = opening if failed else opening + 1
    if len(trials) != least if failed else len(trials) < least:
        return Breach("the number of trials fits the result", len(trials), least)

    breach = _check("Step 2", trials[0], alpha_bar, d, f_y, alpha_bar, opening == 1, p)
    if opening == 2 and not breach:
        breach = _check("Step 3", trials[1], alpha_bar, -d, f_y, alpha_bar, not failed, p)
    if breach:
        return breach
    if failed:
        return _returns("Step 4", search, 0 * alpha_bar, d, f_y)

    for index in range(opening, len(trials)):
        last, alpha = trials[index - 1], trials[index - 1].alpha / p.delta
        if p.linesearch == "standard":
            reference, length = f_y, alpha
        else:
            reference, length = last.value, (1 / p.delta - 1) * last.alpha
        accepted = index < len(trials) - 1
        if breach := _check("Step 5", trials[index], alpha, last.d, reference, length, accepted, p):
            return breach
    return _returns("Step 6", search, *trials[-2])


def _check(
    step: str,
    trial: Trial[R],
    alpha: R,
    d: int,
    reference: R,
    length: R,
    accepted: bool,
    p: Parameters[R],
) -> Breach | None:
    if trial.alpha != alpha or trial.d != d:
        return Breach(
            f"{step}: the trial's alpha*d is the paper's", trial.d * trial.alpha, d * alpha
        )
    required, decrease = p.gamma * length * length, reference - trial.value
    if (decrease > 0 and decrease >= required) == accepted:
        return None
    if accepted:
        return Breach(f"{step}: an accepted trial has required <= decrease", required, decrease)
    return Breach(f"{step}: a refused trial has decrease < required", decrease, required)


def _returns(step: str, search: Search[R], alpha: R, d: int, value: R) -> Breach | None:
    if search.alpha != alpha:
        return Breach(f"{step}: alpha is the last accepted step, or 0", search.alpha, alpha)
    if search.d != d:
        return Breach(f"{step}: d is the accepted direction, or unchanged", search.d, d)
    if search.value != value:
        return Breach(f"{step}: the value is f(y + alpha*d)", search.value, value)
    return None
