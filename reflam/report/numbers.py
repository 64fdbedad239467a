"""Numbers as the reader and the page's script get them."""

import math

from reflam.numerics import Number, is_finite, show, to_float

_DIGITS = 5
_FAR = 1e4  # frames away from a picture


def text(value: object, digits: int = _DIGITS) -> str:
    """A short fraction as it is, and any other number in decimal."""
    shown = show(value, digits)
    # In an exact run, what looks like a whole number is one.
    if not isinstance(value, float) and shown.lstrip("-").isdigit() and int(shown) != value:
        shown += ".0"
    return shown.replace("e-0", "e-").replace("-", "\N{MINUS SIGN}")


def pair(left: object, right: object) -> tuple[str, str]:
    """Two sides, with enough digits to tell them apart if 17 do."""
    for digits in (_DIGITS, 10, 17):
        if left == right or text(left, digits) != text(right, digits):
            return text(left, digits), text(right, digits)
    return text(left), text(right)


def finite(value: object) -> float | None:
    """For JSON, which has no infinity."""
    number = to_float(value)
    return number if math.isfinite(number) else None


def share(part: Number, whole: Number) -> float | None:
    """part/whole to the precision of a picture. It is of order 1 however small the two are."""
    ratio = to_float(part / whole) if whole and is_finite(whole) and is_finite(part) else math.nan
    if -_FAR < ratio < _FAR:
        return round(ratio, 4)
    return math.copysign(_FAR, ratio) if math.isfinite(ratio) else None


def log10(value: Number) -> float | None:
    if value <= 0:
        return None
    numerator, denominator = value.as_integer_ratio()
    return round(math.log10(numerator) - math.log10(denominator), 4)
