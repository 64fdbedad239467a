"""Real numbers that are not rational, held between rigorous bounds by mpmath's intervals.

A result stays a Fraction for as long as it can, so that ties between rationals are decided.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import finf, fnan, fninf, to_rational

# A context of our own leaves the precision of the caller's mpmath.iv alone.
_IV = MPIntervalContext()
_IV.prec = 256


class Undecided(ArithmeticError):
    """The bounds are too wide to settle a comparison."""


def _arithmetic(
    operation: Callable[[Any, Any], Any],
) -> Callable[["Enclosure", "Operand"], "Enclosure"]:
    return lambda self, other: Enclosure(operation(self.interval, _interval(other)))


class Enclosure:
    """It has arithmetic, and comparisons that raise Undecided rather than guess."""

    def __init__(self, interval: Any) -> None:
        if any(end in (finf, fninf, fnan) for end in interval._mpi_):
            raise Undecided("a divisor could not be told from 0")
        self.interval = interval

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(lambda a, b: b - a)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(lambda a, b: b / a)

    def __pow__(self, power: int) -> "Enclosure":
        return Enclosure(self.interval ** operator.index(power))

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.interval)

    def __abs__(self) -> "Enclosure":
        return Enclosure(abs(self.interval))

    def __lt__(self, other: "Operand") -> bool:
        return not self >= other

    def __le__(self, other: "Operand") -> bool:
        return _at_most(self, other)

    def __gt__(self, other: "Operand") -> bool:
        return not self <= other

    def __ge__(self, other: "Operand") -> bool:
        return _at_most(other, self)

    def __eq__(self, other: Any) -> bool:
        return _at_most(self, other) and _at_most(other, self)

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return f"Enclosure({self.interval})"


Value = Fraction | Enclosure
Operand = Value | int


def bounds(value: Operand) -> tuple[Fraction, Fraction]:
    if isinstance(value, Enclosure):
        low, high = (Fraction(*map(int, to_rational(end))) for end in value.interval._mpi_)
        return low, high
    return _rational(value), _rational(value)


def sqrt(value: Operand) -> Value:
    """The square root, as a Fraction if it is one."""
    if value < 0:
        raise ValueError("the square root of a negative number")
    if not isinstance(value, Enclosure):
        square = _rational(value)
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        if root * root == square:
            return root
    return Enclosure(_IV.sqrt(_interval(value)))


def log(value: Operand) -> Value:
    """The natural logarithm."""
    if value <= 0:
        raise ValueError("the logarithm of a number that is not positive")
    return (
        Fraction(0) if set(bounds(value)) == {Fraction(1)} else Enclosure(_IV.log(_interval(value)))
    )


def ceil(value: Operand) -> Value:
    low, high = map(math.ceil, bounds(value))
    return Fraction(low) if low == high else Enclosure(_IV.mpf([low, high]))


def _at_most(a: Operand, b: Operand) -> bool:
    (a_low, a_high), (b_low, b_high) = bounds(a), bounds(b)
    if a_high <= b_low or a_low > b_high:
        return a_high <= b_low
    raise Undecided(f"the two sides agree to about {_IV.prec} bits")


def _rational(value: object) -> Fraction:
    if isinstance(value, Fraction):
        return value
    if isinstance(value, int):
        return Fraction(value)
    raise TypeError(f"expected a Fraction or an int, got the {type(value).__name__} {value!r}")


def _interval(value: Operand) -> Any:
    if isinstance(value, Enclosure):
        return value.interval
    rational = _rational(value)
    return _IV.mpf(rational.numerator) / _IV.mpf(rational.denominator)


E = Enclosure(_IV.exp(1))
