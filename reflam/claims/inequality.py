"""The shapes that a claim's inequality takes.

On rationals, `holds` is exact for each: roots and logarithms are removed by taking powers.
`sides` gives the two sides as written, for ratios and messages, and `estimate` does so in floats.
They are not frozen: each iteration builds a dozen, and a frozen one takes far longer to build.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from reflam.numerics import log, root
from reflam.reals import R


@dataclass(slots=True)
class Inequality(Generic[R]):
    """lhs ≤ rhs."""

    lhs: R
    rhs: R

    def holds(self) -> bool:
        return self.lhs <= self.rhs

    def sides(self: "Inequality[Fraction]") -> tuple[Fraction, Fraction]:
        return self.lhs, self.rhs

    def estimate(self: "Inequality[float]") -> tuple[float, float]:
        return self.lhs, self.rhs


@dataclass(slots=True)
class RootInequality(Generic[R]):
    """√lhs_squared ≤ √m·(a + b·√r), where a and b do not differ in sign."""

    lhs_squared: R
    a: R
    b: R
    r: R
    m: int = 1

    def holds(self) -> bool:
        a, b, r = self.a, self.b, self.r
        if a < 0 or (b < 0 and r > 0):
            return False
        excess = self.lhs_squared / self.m - a * a - b * b * r
        return excess <= 0 or excess * excess <= 4 * a * a * b * b * r

    def sides(self: "RootInequality[Fraction]") -> tuple[Fraction, Fraction]:
        rhs = self.a * root(Fraction(self.m)) + self.b * root(self.m * self.r)
        return root(self.lhs_squared), rhs

    def estimate(self: "RootInequality[float]") -> tuple[float, float]:
        rhs = self.a * math.sqrt(self.m) + self.b * math.sqrt(self.m * self.r)
        return math.sqrt(self.lhs_squared), rhs


@dataclass(slots=True)
class LogInequality(Generic[R]):
    """lhs ≤ constant + Σ weight·ln(argument)/ln(base), with arguments ≥ 1 and base > 1."""

    lhs: int
    constant: int
    terms: tuple[tuple[int, R], ...]
    base: R

    def holds(self: "LogInequality[Fraction]") -> bool:
        # The powers grow with the run, so they decide only what the logarithms leave in doubt.
        lhs, rhs = self.sides()
        if abs(lhs - rhs) * 10**9 > rhs:
            return lhs < rhs
        product = math.prod(argument**weight for weight, argument in self.terms)
        return self.base ** (self.lhs - self.constant) <= product

    def sides(self: "LogInequality[Fraction]") -> tuple[Fraction, Fraction]:
        total = sum(weight * log(argument) for weight, argument in self.terms)
        return Fraction(self.lhs), self.constant + total / log(self.base)

    def estimate(self: "LogInequality[float]") -> tuple[float, float]:
        total = 0.0
        for weight, argument in self.terms:
            total += weight * math.log(argument)
        return self.lhs, self.constant + total / math.log(self.base)


Comparison = Inequality[R] | RootInequality[R] | LogInequality[R]
