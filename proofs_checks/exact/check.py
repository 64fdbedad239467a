"""One instance of an inequality, decided."""

import math
from fractions import Fraction
from typing import NamedTuple

from proofs_checks.exact.enclosure import Operand, Undecided, bounds
from reflam.claims.inequality import Comparison, Inequality, RootInequality
from reflam.numerics import show, to_float


class Side(NamedTuple):
    """A side of an inequality. One that is not `exact` is good for display and ratios alone."""

    value: Fraction
    exact: bool = True

    def __str__(self) -> str:
        if self.exact and max(abs(self.value.numerator), self.value.denominator) < 10**12:
            return str(self.value)
        return f"~{_decimal(self.value)}"


class Check(NamedTuple):
    """The claim that `lhs` is at most `rhs`, or below it, or equal to it."""

    lhs: Side
    relation: str
    rhs: Side
    holds: bool | None  # None if the enclosures could not decide
    k: int | None  # the iteration, if it is about one

    @property
    def ratio(self) -> float | None:
        """Above 1 the check fails. Two negative sides are compared by their sizes."""
        lhs, rhs = self.lhs.value, self.rhs.value
        if rhs > 0:
            return to_float(lhs / rhs)
        if lhs < 0 and rhs < 0:
            return to_float(rhs / lhs)
        return math.inf if lhs > rhs else None

    def __str__(self) -> str:
        text, gap = f"{self.lhs} {self.relation} {self.rhs}", self.lhs.value - self.rhs.value
        if self.holds is False and gap > 0 and str(self.lhs) == str(self.rhs):
            return f"{text} (the left is larger by ~{_decimal(gap)})"
        return text


# For a claim that could not even tell whether its hypothesis is met.
UNDECIDED = Check(Side(Fraction(0), exact=False), "<=", Side(Fraction(0), exact=False), None, None)


def at_most(lhs: Operand, rhs: Operand, k: int | None = None) -> Check:
    return _decide(lhs, "<=", rhs, k)


def below(lhs: Operand, rhs: Operand, k: int | None = None) -> Check:
    return _decide(lhs, "<", rhs, k)


def equal(one: Fraction | int, other: Fraction | int, k: int | None = None) -> Check:
    """The larger goes on the left, so that a failure has a ratio above 1."""
    return Check(_side(max(one, other)), "=", _side(min(one, other)), one == other, k)


def decided(comparison: Comparison[Fraction], k: int) -> Check:
    """An inequality of `reflam.claims`, which decides its own roots and logarithms exactly."""
    lhs, rhs = comparison.sides()
    left = not isinstance(comparison, RootInequality) or lhs * lhs == comparison.lhs_squared
    right = isinstance(comparison, Inequality)
    return Check(Side(lhs, left), "<=", Side(rhs, right), comparison.holds(), k)


def _decide(lhs: Operand, relation: str, rhs: Operand, k: int | None) -> Check:
    try:
        holds = lhs < rhs if relation == "<" else lhs <= rhs
    except Undecided:
        return Check(_side(lhs), relation, _side(rhs), None, k)
    return Check(_side(lhs), relation, _side(rhs), holds, k)


def _side(value: Operand) -> Side:
    low, high = bounds(value)
    return Side(low) if low == high else Side((low + high) / 2, exact=False)


def _decimal(value: Fraction) -> str:
    """Ten digits. The nudge is far below them, and keeps `show` from giving a short fraction."""
    return show(value * (1 + Fraction(1, 10**30)))
