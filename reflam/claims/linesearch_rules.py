"""The precondition and the postcondition of both linesearches, with or without bounds.

Each returns the first rule that is broken, or None. The tests are stated here anew, with the same
operations in the same order as in the boxes, so that floats need no tolerance.
"""

from reflam.claims.claim import Breach
from reflam.reals import R
from reflam.records import Parameters, Search, Trial, Walls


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
    f_y: R, alpha_bar: R, d: int, p: Parameters[R], search: Search[R], walls: Walls[R]
) -> Breach | None:
    """The trials are the box's, each was rightly accepted or refused, and the result fits them."""
    trials, y = search.trials, search.start
    if search.f_y != f_y or search.alpha_bar != alpha_bar:
        return Breach("the record holds the given f(y) and alpha_bar", search.alpha_bar, alpha_bar)

    opening, last = 0, None
    for step, side in (("Step 2", d), ("Step 3", -d)):
        wall = walls.upper if side > 0 else walls.lower
        if wall is not None and y == wall:
            continue
        if len(trials) == opening:
            return Breach(_COUNT, len(trials), opening + 1)
        if breach := _check(step, trials[opening], y, f_y, alpha_bar, side, None, wall, p):
            return breach
        opening += 1
        if trials[opening - 1].accepted:
            last = trials[opening - 1]
            break
    if last is None:
        if len(trials) != opening:
            return Breach(_COUNT, len(trials), opening)
        return _returns("Step 4", search, True, 0 * alpha_bar, d, f_y, y + d * (0 * alpha_bar))

    for index in range(opening, len(trials)):
        before = trials[index - 1]
        if not before.accepted or (wall is not None and before.coordinate == wall):
            return Breach(_COUNT, len(trials), index)
        alpha = before.alpha / p.delta
        if breach := _check("Step 5", trials[index], y, f_y, alpha, before.d, before, wall, p):
            return breach

    # Step 5 ends at a refusal, or on the bound.
    if trials[-1].accepted and (wall is None or trials[-1].coordinate != wall):
        return Breach(_COUNT, len(trials), len(trials) + 1)
    last = trials[-1] if trials[-1].accepted else trials[-2]
    return _returns("Step 6", search, False, last.alpha, last.d, last.value, last.coordinate)


_COUNT = "the number of trials fits the result"


def _check(
    step: str,
    trial: Trial[R],
    y: R,
    f_y: R,
    alpha: R,
    d: int,
    before: Trial[R] | None,
    wall: R | None,
    p: Parameters[R],
) -> Breach | None:
    """`before` is the accepted trial that this one expands."""
    coordinate, reference, length = y + d * alpha, f_y, alpha
    if before is not None:
        kind = p.linesearch_kind
        reference = before.value if kind.incremental else f_y
        length = kind.tested_step(before.alpha, p.delta)
    decrease = reference - trial.value
    if wall is not None and (coordinate > wall if d > 0 else coordinate < wall):
        coordinate = wall
        alpha = length = min(alpha, d * (wall - y))
        if before is not None:
            decrease, length = kind.cut_test(decrease, before.alpha, alpha, p.delta)

    if trial.alpha != alpha or trial.d != d:
        return Breach(
            f"{step}: the trial's alpha*d is the paper's", trial.d * trial.alpha, d * alpha
        )
    # In floats, an overflow can make both NaN.
    if trial.coordinate < coordinate or trial.coordinate > coordinate:
        return Breach(f"{step}: the trial is at y + alpha*d", trial.coordinate, coordinate)
    required = p.gamma * length * length
    if (decrease > 0 and decrease >= required) == trial.accepted:
        return None
    if trial.accepted:
        return Breach(f"{step}: an accepted trial has required <= decrease", required, decrease)
    return Breach(f"{step}: a refused trial has decrease < required", decrease, required)


def _returns(
    step: str, search: Search[R], failed: bool, alpha: R, d: int, value: R, end: R
) -> Breach | None:
    if search.alpha != alpha or search.failed != failed:
        return Breach(f"{step}: alpha is the last accepted step, or 0", search.alpha, alpha)
    if search.d != d:
        return Breach(f"{step}: d is the accepted direction, or unchanged", search.d, d)
    if search.value != value:
        return Breach(f"{step}: the value is f(y + alpha*d)", search.value, value)
    if search.end != end:
        return Breach(f"{step}: the end point is y + alpha*d", search.end, end)
    return None
