"""Conversions, roots and logarithms of concrete numbers, with no overflow at any size."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

Number = float | Fraction

_ROOT_BITS = 80


def concrete(value: object) -> Number:
    """A generic real that is known to be a float or a rational."""
    if isinstance(value, float | Fraction):
        return value
    if isinstance(value, int):
        return Fraction(value)
    raise TypeError(f"expected a float or a Fraction, got {type(value).__name__}")


def to_fraction(value: object) -> Fraction:
    """The exact value of a finite number."""
    number = concrete(value)
    return Fraction(number) if isinstance(number, float) else number


def to_float(value: object) -> float:
    """The nearest float, or an infinity past the range of floats."""
    if type(value) is float:
        return value
    number = concrete(value)
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def is_finite(value: object) -> bool:
    return not isinstance(value, float) or math.isfinite(value)


def root(square: Fraction) -> Fraction:
    """The square root: exact if it is rational, and otherwise right to 80 bits."""
    scaled = math.isqrt(square.numerator * square.denominator << 2 * _ROOT_BITS)
    return Fraction(scaled, square.denominator << _ROOT_BITS)


def log(value: Fraction) -> Fraction:
    """The natural logarithm of a value ≥ 1, to a relative error under 1e-14."""
    if value < 2:
        excess = value - 1
        return excess if excess < 2**-60 else Fraction(math.log1p(excess))
    twos = value.numerator.bit_length() - value.denominator.bit_length()
    return Fraction(math.log(value / 2**twos) + twos * math.log(2))


def show(value: object, digits: int = 10) -> str:
    """A number for a message: a short fraction as it is, and any other in decimal."""
    number = concrete(value)
    if isinstance(number, float):
        return f"{number:.{digits}g}"
    if max(abs(number.numerator), number.denominator) < 10**digits:
        return str(number)
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    quotient = context.divide(Decimal(number.numerator), Decimal(number.denominator))
    return format(quotient.normalize(context), "f" if 0 <= quotient.adjusted() < digits else "g")
