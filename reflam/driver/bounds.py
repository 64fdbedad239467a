"""Reads the caller's bounds."""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.driver.values import describe, read_array
from reflam.numerics import Number, show, to_float
from reflam.records import Box, Walls

_PLAIN = (float, int, np.float64)


def read_box(bounds: Any, n: int, exact: bool) -> Box[Any] | None:
    """From n pairs, or SciPy's Bounds. None if no bound is finite."""
    if bounds is None:
        return None
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = paired(np.ravel(bounds.lb).tolist(), np.ravel(bounds.ub).tolist(), n)
    if not _is_ordered(bounds):
        raise TypeError(
            f"bounds must be a (lower, upper) pair for each coordinate, got {describe(bounds)}"
        )
    pairs = list(bounds)
    for i, pair in enumerate(pairs):
        if not _is_ordered(pair) or len(pair := list(pair)) != 2:
            raise ValueError(
                f"bounds: coordinate {i + 1} needs a pair (lower, upper), got {describe(pair)}"
            )
        pairs[i] = _walls(i, pair[0], pair[1], exact)
    if len(pairs) == 1 and pairs[0] == Walls():
        return None
    _check_length(len(pairs), n, "pairs")
    return tuple(pairs) if any(walls != (None, None) for walls in pairs) else None


def paired(lower: Sequence[object], upper: Sequence[object], n: int) -> list[tuple[object, object]]:
    """The pairs, from two sides that each have one number for all coordinates, or one for each."""
    lower, upper = ([*side] * n if len(side) == 1 else side for side in (lower, upper))
    _check_length(len(lower), n, "lower bounds")
    _check_length(len(upper), n, "upper bounds")
    return list(zip(lower, upper, strict=True))


def moved_into(box: Box[Any], x0: Sequence[Number]) -> list[Number]:
    """The nearest point of the box, with a warning if that is not x₀."""
    moved = [
        lower
        if lower is not None and x < lower
        else upper
        if upper is not None and x > upper
        else x
        for x, (lower, upper) in zip(x0, box, strict=True)
    ]
    if outside := [i for i, x in enumerate(x0) if x != moved[i]]:
        i, more = outside[0], f", and {len(outside) - 1} more" if outside[1:] else ""
        warnings.warn(
            f"x0 is outside the bounds, so it was moved onto them: coordinate {i + 1} from "
            f"{show(x0[i])} to {show(moved[i])}{more}",
            RuntimeWarning,
            stacklevel=4,
        )
    return moved


def _is_ordered(given: object) -> bool:
    if isinstance(given, tuple | list):
        return True
    if isinstance(given, np.ndarray):
        return given.ndim > 0
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set)


def _check_length(count: int, n: int, what: str) -> None:
    if count != n:
        fault = (
            f"coordinate {count + 1} has none" if count < n else f"there is no coordinate {n + 1}"
        )
        raise ValueError(f"bounds: got {count} {what} for an x0 of length {n}, and {fault}")


def _walls(i: int, lower: object, upper: object, exact: bool) -> Walls[Any]:
    where = f"bounds: coordinate {i + 1}"
    low = _bound(lower, f"{where} has a lower bound", -math.inf, exact)
    high = _bound(upper, f"{where} has an upper bound", math.inf, exact)
    if low is not None and high is not None and low > high:
        raise ValueError(
            f"{where} has a lower bound of {show(low, 17)}, above its upper bound {show(high, 17)}"
        )
    return Walls(low, high)


def _bound(given: Any, subject: str, absent: float, exact: bool) -> Number | None:
    if given is None:
        return None
    if type(given) in _PLAIN and not exact and -1e308 < given < 1e308:
        return float(given)
    read = read_array(given)
    if read is None or len(read[0]) != 1:
        raise TypeError(f"{subject} that is no real number or None: {describe(given)}")
    number = read[0][0] if exact else to_float(read[0][0])
    if isinstance(number, float) and not math.isfinite(number):
        if number == absent:
            return None
        raise ValueError(f"{subject} of {number}. For no bound, give None or {absent}")
    # In an exact run a float stands for its shortest decimal, as it does in x0.
    return Fraction(repr(number)) if exact and isinstance(number, float) else number
