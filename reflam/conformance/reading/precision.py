"""How far the numbers in a log may be from those that the program held.

docs/logs.md states these rules. Where a log leaves its precision in doubt, they take the
coarser reading, so that a doubt never becomes a departure.
"""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from reflam.conformance.reading.numerals import FULL, Numeral

Block = NDArray[np.float64]

DOUBLE = sys.float_info.epsilon
SINGLE = 2.0**-23
_SINGLE_DIGITS = 9  # this many recover a float32
_LEAST_DIGITS = 3  # Fewer are assumed only on evidence, so that small whole numbers can be judged.
_DYADIC_DIGITS = 7  # Rounding to this many gives a dyadic number too seldom to matter.
_MANY = 50


@dataclass(frozen=True)
class Grain:
    """The precision of the coordinates, or that of the values of f."""

    digits: int = FULL
    absolute: float = 0.0  # the error that a fixed number of decimal places adds
    epsilon: float = DOUBLE  # of the arithmetic that the program may have used

    @property
    def tiny(self) -> float:
        """Below this, that arithmetic underflows."""
        return 1e-300 if self.epsilon == DOUBLE else 1e-37

    @property
    def coarse(self) -> bool:
        return self.digits < FULL or self.absolute > 0

    def error(self, number: float) -> float:
        """A bound on what was lost in writing this number."""
        if self.digits >= FULL or number == 0 or not math.isfinite(number):
            return self.absolute
        last_digit = 10.0 ** (math.floor(math.log10(abs(number))) - self.digits + 1)
        return max(0.501 * last_digit + DOUBLE * abs(number), self.absolute)

    def __str__(self) -> str:
        single = ", perhaps from single precision" if self.epsilon == SINGLE else ""
        return f"at most {self.digits} digits{single}"


@dataclass(frozen=True)
class LogPrecision:
    x: Grain = Grain()
    f: Grain = Grain()
    # Whether values that tie as written tied in the program too.
    true_ties: bool = True


class _Extent:
    """The most digits and the most decimal places that some numerals have."""

    def __init__(self) -> None:
        self.digits = 0
        self.places: int | None = None

    def add(self, digits: int, places: int | None) -> None:
        self.digits = max(self.digits, digits)
        if places is not None and (self.places is None or places > self.places):
            self.places = places


class Census:
    """What the numerals of one kind, coordinates or values, show of their format."""

    def __init__(self) -> None:
        self.digits = 0
        self.binary = True
        self.rounded_fraction = False
        self.largest = 0.0
        self._places: set[int] = set()
        self._padded = False
        self._fixed = True
        self._longest: set[float] = set()  # some with the most digits that are not exact in binary
        self._plain, self._exponential = _Extent(), _Extent()
        # Whether a number of ordinary size has an exponent, which %g would not give it.
        self._needless_exponent = False

    def add(self, numeral: Numeral) -> None:
        value, digits, places, padded, binary, fixed, exponential = numeral
        if not math.isfinite(value):
            return
        if digits > self.digits:
            self.digits, self._longest = digits, set()
        if not binary and digits == self.digits and len(self._longest) < _MANY:
            self._longest.add(value)
        if places is not None:
            self._places.add(places)
            (self._exponential if exponential else self._plain).add(digits, places)
            self._needless_exponent |= exponential and 1e-3 <= abs(value) < 1e3
        elif not binary:
            self.rounded_fraction = True
        self.binary &= binary
        self.largest = max(self.largest, abs(value))
        self._padded |= padded
        self._fixed &= fixed

    def absorb(self, other: "Census") -> None:
        """Take in the numerals of another column."""
        if other.digits > self.digits:
            self.digits, self._longest = other.digits, set()
        if other.digits == self.digits:
            self._longest |= other._longest
        self._places |= other._places
        self._plain.add(other._plain.digits, other._plain.places)
        self._exponential.add(other._exponential.digits, other._exponential.places)
        self._needless_exponent |= other._needless_exponent
        self.rounded_fraction |= other.rounded_fraction
        self.binary &= other.binary
        self.largest = max(self.largest, other.largest)
        self._padded |= other._padded
        self._fixed &= other._fixed

    @property
    def full(self) -> bool:
        """Whether the format keeps every value, so that no further numeral can matter."""
        return self.digits >= FULL and not self._uniform

    @property
    def _uniform(self) -> bool:
        return self._fixed and len(self._places) == 1

    def format(self, other: "Census") -> tuple[int, float]:
        """The digits and the absolute error.

        A log may have been cut to significant digits or to decimal places, and these two bounds
        hold either way.
        """
        if self.digits >= FULL - 1 and not self._uniform:
            return min(self.digits, FULL), 0.0
        short_by_nature = self.binary and self.digits >= _DYADIC_DIGITS and not self._padded
        if short_by_nature and other.digits >= FULL - 1:
            return min(other.digits, FULL), 0.0
        # numpy and spreadsheets cut to places, but write some numbers with an exponent and cut
        # those to digits. So neither notation vouches for the other.
        shown = self._exponential.digits if self._needless_exponent else self.digits
        plain = self._plain if self._plain.places else self._exponential
        places = plain.places or 0
        if self._exponential.digits == plain.digits and not self._needless_exponent:
            places = max(places, self._exponential.places or 0)  # as %g writes them
        fixed = self._uniform and places > 1 and not self.binary
        if self._padded or fixed or len(self._longest) >= _MANY:
            digits = max(shown, min(self.digits, _LEAST_DIGITS), 1)
        else:
            digits = max(shown, _LEAST_DIGITS)
            places += max(_LEAST_DIGITS - plain.digits, 0)
        if not self._plain.places:
            places = max(places, digits)  # Whole numbers are no sign of a cut to no places.
        return min(digits, FULL), _half_unit(places)


def _half_unit(places: int) -> float:
    return 0.501 * 10.0 ** min(-places, 300)


def assess(
    x: Census, f: Census, blocks: Callable[[], Iterable[Block]], digits: int | None
) -> LogPrecision:
    """The precision of a log whose rows `blocks` yields. `digits` overrides the censuses."""
    x_format, f_format = (x.format(f), f.format(x)) if digits is None else [(digits, 0.0)] * 2
    x_single = all(_may_be_single(block[:, :-1], *x_format) for block in blocks())
    f_single = all(_may_be_single(block[:, -1], *f_format) for block in blocks())
    # A program with its points in single precision may round f too, after logging it. Dyadic
    # points fit any precision, and are no sign of that.
    opening_rows = next(iter(blocks()))
    opening = np.frexp(opening_rows[:20, :-1])[0]
    f_single |= x_single and bool(
        np.any(np.modf(opening * 2**16)[0]) or (x_format[0] < FULL and not x.binary)
    )
    # Rounding turns a large value into an integer, and hardly ever any other into a dyadic one.
    small = f.largest < 10 ** (min(f_format[0], _DYADIC_DIGITS - 1) - 1)
    dyadic = digits is None and f.binary and small and len(np.unique(opening_rows[:, -1])) > 2
    return LogPrecision(
        Grain(*x_format, SINGLE if x_single else DOUBLE),
        Grain(*f_format, SINGLE if f_single else DOUBLE),
        true_ties=(dyadic or not Grain(*f_format).coarse) and not f.rounded_fraction,
    )


def shared_precision(points: Sequence[Sequence[Numeral]]) -> LogPrecision:
    """The precision of logs whose points one program printed, and whose values reflam sent."""
    census = Census()
    for numeral in chain.from_iterable(points):
        census.add(numeral)
    form = census.format(Census())
    numbers = np.array([numeral.value for numeral in chain.from_iterable(points)])
    epsilon = SINGLE if _may_be_single(numbers, *form) else DOUBLE
    return LogPrecision(Grain(*form, epsilon), Grain(epsilon=epsilon))


def _may_be_single(numbers: Block, digits: int, absolute: float) -> bool:
    if digits <= _SINGLE_DIGITS:
        return True
    numbers = numbers[np.isfinite(numbers)]
    relative = 0.0 if digits >= FULL else 5.01 * 10.0**-digits + DOUBLE
    with np.errstate(over="ignore", under="ignore"):
        distance = np.abs(numbers.astype(np.float32) - numbers)
        return bool(np.all(distance <= np.maximum(relative * np.abs(numbers), absolute)))


def is_single(number: float) -> bool:
    return abs(number) < 3e38 and float(np.float32(number)) == number
