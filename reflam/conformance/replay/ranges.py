"""The number to speak of, where a log leaves a range."""

import math
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction

Range = tuple[float, float]
Known = float | Range  # a number that was given, or what the log has left possible


def ends_of(known: Known) -> Range:
    return known if isinstance(known, tuple) else (known, known)


def value_of(known: Known) -> float | None:
    """The simplest number in an interval, if that is narrow enough to speak of one."""
    if not isinstance(known, tuple):
        return known
    lo, hi = known
    if not 0 < hi <= 1.01 * lo:
        return None
    decimal, ratio = simplest(lo, hi), Fraction(lo / 2 + hi / 2).limit_denominator(30)
    return float(ratio) if lo <= ratio <= hi and float(f"{decimal:.3g}") != decimal else decimal


def common(ranges: list[Range]) -> Range | None:
    lo, hi = max(lo for lo, _ in ranges), min(hi for _, hi in ranges)
    return (lo, hi) if lo <= hi else None


def simplest(lo: float, hi: float) -> float:
    """The number between lo and hi that has the fewest decimal digits."""
    if lo <= 0 <= hi:
        return 0.0
    if hi < 0:
        return -simplest(-hi, -lo)
    if lo < hi and lo < math.inf:
        for digits in range(17):
            unit = Decimal(10) ** (Decimal(lo).adjusted() - digits)
            upward = float(Decimal(lo).quantize(unit, ROUND_CEILING))
            for candidate in (float(f"{lo / 2 + hi / 2:.{digits}e}"), upward):
                if lo <= candidate <= hi and candidate < math.inf:
                    return candidate
    return lo
