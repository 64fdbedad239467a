"""Reads the numbers that a caller hands over, as arguments or as values of f and grad."""

import math
import numbers
import reprlib
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat, TypeVar

import numpy as np

from reflam.numerics import Number, show, to_float

N = TypeVar("N", bound=Number)

_LONG = 10 ** (sys.int_info.str_digits_check_threshold - 1)


def read_number(value: object) -> Number | None:
    """A float as a float, any rational as a Fraction, and None for what is not a real number."""
    if isinstance(value, float | np.floating):
        return float(value)
    if isinstance(value, bool | np.bool_ | str | bytes | complex | np.complexfloating):
        return None
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return Fraction(value)
    if isinstance(value, SupportsFloat) and not hasattr(value, "__len__"):
        try:
            return float(value)
        except (TypeError, ValueError):
            return None
    return None


def read_array(value: object) -> tuple[list[Number], int] | None:
    """The entries of a real scalar or array and its number of dimensions, or else None."""
    if isinstance(value, np.ma.MaskedArray):
        # A masked entry has no value, as when np.ma.log meets a negative number.
        value = np.where(np.ma.getmaskarray(value), math.nan, value.data)
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value.ravel().tolist(), value.ndim
    try:
        array = np.array(value, dtype=object)
    except (TypeError, ValueError):
        return None
    entries = []
    for entry in array.flat:
        number = read_number(entry[()] if isinstance(entry, np.ndarray) else entry)
        if number is None:
            return None
        entries.append(number)
    return entries, array.ndim


def epsilon_of(returned: object, entries: Iterable[Number]) -> float:
    """The machine epsilon of what f or grad returned: 0 if it is all rational."""
    if not any(isinstance(entry, float) and math.isfinite(entry) for entry in entries):
        return 0.0
    parts = returned if isinstance(returned, list | tuple) else [returned]
    types = {np.asarray(part).dtype for part in parts if type(part) is not float}
    coarser = [float(np.finfo(dtype).eps) for dtype in types if dtype.kind == "f"]
    return max([sys.float_info.epsilon, *coarser])


def read_value(returned: object, x: Iterable[object]) -> Number:
    """What f returned at x, as one number."""
    read = read_array(returned)
    if read is None or len(read[0]) != 1:
        error = TypeError if read is None else ValueError
        raise error(
            f"f must return one real number, but at x = {show_point(x)} "
            f"it returned {describe(returned)}"
        )
    return read[0][0]


def in_run_type(number: Number, exact: bool) -> Number:
    """A value of f or grad in the number type of the run. NaN and infinities stay floats."""
    if exact and (isinstance(number, Fraction) or math.isfinite(number)):
        return Fraction(number)
    return to_float(number)


def exceeds_rounding(one: Number, other: Number, share: float, f_error: Number | None) -> bool:
    """Whether two values of f differ by more than its error, and than this share of a float."""
    change = max(one, other) - min(one, other)
    if f_error is not None and change <= 2 * f_error:
        return False
    if not isinstance(one, float):
        return change > 0
    if all((math.frexp(value)[0] * 2**24).is_integer() for value in (one, other)):
        share = max(share, 2**-19)  # both are float32s, so allow 16 of their last places
    return change > share * max(math.fabs(one), math.fabs(other))


class _LongFraction(Fraction):
    """Python refuses to print an int of over 4,300 digits, but it prints a Decimal."""

    def __str__(self) -> str:
        return f"{Decimal(self.numerator)}/{Decimal(self.denominator)}".removesuffix("/1")

    def __repr__(self) -> str:
        return f"Fraction({Decimal(self.numerator)}, {Decimal(self.denominator)})"


def printable(number: N) -> N | Fraction:
    """The same number, in a form that `str` and `repr` take at any length."""
    if isinstance(number, Fraction) and max(abs(number.numerator), number.denominator) > _LONG:
        return _LongFraction(number)
    return number


def describe(value: object) -> str:
    return "None" if value is None else f"{reprlib.repr(value)} ({type(value).__name__})"


def show_point(x: Iterable[object], limit: int = 10) -> str:
    entries = list(x)
    shown = [repr(float(e)) if isinstance(e, float) else show(e, 17) for e in entries[:limit]]
    return "[" + ", ".join(shown + ["..."] * (len(entries) > limit)) + "]"
