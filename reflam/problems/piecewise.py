"""Piecewise quadratics as plain rational data, so that a worst case can be stored and shown.

L and f_min are worked out from the data, and hold on the whole space.
"""

import bisect
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

Point = Sequence[Fraction]

_ZERO = Fraction(0)


class _Piece(NamedTuple):
    start: Fraction
    value: Fraction
    slope: Fraction
    curvature: Fraction

    def at(self, t: Fraction) -> Fraction:
        step = t - self.start
        return self.value + step * (self.slope + self.curvature * step / 2)

    def in_integers(self) -> tuple[int, int, int, int]:
        """The a, b, c and d of (a·t² + b·t + c)/d."""
        terms = (self.curvature / 2, self.slope - self.curvature * self.start, self.at(_ZERO))
        d = math.lcm(*(term.denominator for term in terms))
        a, b, c = (int(term * d) for term in terms)
        return a, b, c, d


@dataclass(frozen=True)
class Spline:
    """φ, with minimum 0. φ′ is linear through the points (t, slope), and φ″ = `tail` outside."""

    slopes: tuple[tuple[Fraction, Fraction], ...]
    tail: Fraction = Fraction(1)

    def __post_init__(self) -> None:
        if not self.slopes or any(a >= b for a, b in itertools.pairwise(self.knots)):
            raise ValueError("slopes needs one point or more, with t increasing")
        if self.tail <= 0:
            raise ValueError("tail must be positive, to keep the function bounded below")

    @cached_property
    def knots(self) -> list[Fraction]:
        return [t for t, _ in self.slopes]

    @cached_property
    def curvature(self) -> Fraction:
        """The largest |φ″|."""
        return max(abs(piece.curvature) for piece in self._pieces)

    def value(self, t: Fraction) -> Fraction:
        a, b, c, d = self._polynomials[bisect.bisect(self.knots, t)]
        p, q = t.as_integer_ratio()
        return Fraction((a * p + b * q) * p + c * q * q, d * q * q)

    def slope(self, t: Fraction) -> Fraction:
        a, b, _, d = self._polynomials[bisect.bisect(self.knots, t)]
        p, q = t.as_integer_ratio()
        return Fraction(2 * a * p + b * q, d * q)

    @cached_property
    def _polynomials(self) -> list[tuple[int, int, int, int]]:
        """Each operation on Fractions takes a gcd. In this form a value takes just one."""
        return [piece.in_integers() for piece in self._pieces]

    @cached_property
    def _pieces(self) -> list[_Piece]:
        pieces = [_Piece(self.knots[0], _ZERO, self.slopes[0][1], self.tail)]
        bends = [(h - g) / (t - s) for (s, g), (t, h) in itertools.pairwise(self.slopes)]
        for (t, slope), curvature in zip(self.slopes, [*bends, self.tail], strict=True):
            pieces.append(_Piece(t, pieces[-1].at(t), slope, curvature))
        # The minimum is at a knot, or at the vertex of a convex piece that holds its vertex.
        lows = [piece.value for piece in pieces]
        for index, piece in enumerate(pieces):
            if piece.curvature > 0:
                vertex = piece.start - piece.slope / piece.curvature
                if bisect.bisect(self.knots, vertex) == index:
                    lows.append(piece.at(vertex))
        lowest = min(lows)
        return [piece._replace(value=piece.value - lowest) for piece in pieces]


def through(points: Iterable[tuple[Fraction, Fraction, Fraction]]) -> Spline:
    """The spline with the chosen (t, value, slope), up to a constant: two pieces to each gap."""
    ordered = sorted(points)
    slopes = [(ordered[0][0], ordered[0][2])]
    for (s, u, g), (t, v, h) in itertools.pairwise(ordered):
        slopes += [((s + t) / 2, 2 * (v - u) / (t - s) - (g + h) / 2), (t, h)]
    bends = [abs((h - g) / (t - s)) for (s, g), (t, h) in itertools.pairwise(slopes)]
    return Spline(tuple(slopes), max(bends, default=_ZERO) or Fraction(1))


@dataclass(frozen=True)
class Ridge:
    """φ(direction·x)."""

    direction: tuple[Fraction, ...]
    spline: Spline

    @cached_property
    def support(self) -> list[tuple[int, Fraction]]:
        """The entries of the direction that are not 0, with their places."""
        return [(i, a) for i, a in enumerate(self.direction) if a]

    def argument(self, x: Point) -> Fraction:
        first, *rest = [x[i] if a == 1 else a * x[i] for i, a in self.support]
        return sum(rest, first)


@dataclass(frozen=True)
class Piecewise:
    """A sum of ridges. It is never below 0."""

    ridges: tuple[Ridge, ...]

    def __post_init__(self) -> None:
        if len({len(ridge.direction) for ridge in self.ridges}) != 1:
            raise ValueError("f needs one ridge or more, with directions of one length")
        if not all(any(ridge.direction) for ridge in self.ridges):
            raise ValueError("a direction must not be 0")

    @property
    def n(self) -> int:
        return len(self.ridges[0].direction)

    @property
    def terms(self) -> int:
        return len(self.ridges)

    @cached_property
    def lipschitz(self) -> Fraction:
        """The Hessian lies within ±Σ Lⱼ·aⱼaⱼᵀ, whose trace and row sums bound its eigenvalues."""
        matrix: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        for ridge in self.ridges:
            for (i, a), (j, b) in itertools.product(ridge.support, repeat=2):
                matrix[i, j] += ridge.spline.curvature * a * b
        row_sums = [_ZERO] * self.n
        for (i, _), entry in matrix.items():
            row_sums[i] += abs(entry)
        return min(max(row_sums), sum((matrix[i, i] for i in range(self.n)), _ZERO))

    def value(self, x: Point) -> Fraction:
        first, *rest = [ridge.spline.value(ridge.argument(x)) for ridge in self.ridges]
        return sum(rest, first)

    def gradient(self, x: Point) -> tuple[Fraction, ...]:
        total = [_ZERO] * self.n
        for ridge in self.ridges:
            slope = ridge.spline.slope(ridge.argument(x))
            for i, a in ridge.support:
                total[i] += a * slope
        return tuple(total)

    def partials_along(self, y: Point, i: int, reach: Fraction) -> list[Fraction]:
        """∂ᵢf at the ends and bends of the segment from y to y + reach·eⁱ, so at its extremes."""
        steps = {_ZERO, reach}
        for ridge in self.ridges:
            if a := ridge.direction[i]:
                start = ridge.argument(y)
                crossings = ((knot - start) / a for knot in ridge.spline.knots)
                steps.update(step for step in crossings if 0 < step * reach < reach**2)
        return [self.gradient(moved(y, i, step))[i] for step in steps]

    def __str__(self) -> str:
        terms: list[str] = []
        legend: list[str] = []
        for ridge in self.ridges:
            argument = _linear(ridge.direction)
            if ridge.spline.slopes == PARABOLA.slopes:
                weight = "" if ridge.spline.tail == 1 else f"{ridge.spline.tail}*"
                base = argument if argument.isalnum() else f"({argument})"
                terms.append(f"{weight}{base}^2/2")
                continue
            name = f"p{len(legend) + 1}"
            points = ", ".join(f"({t}, {slope})" for t, slope in ridge.spline.slopes)
            terms.append(f"{name}({argument})")
            legend.append(
                f"{name}' is linear through {points}, "
                f"{name}'' = {ridge.spline.tail} outside, and min {name} = 0"
            )
        return "; ".join([" + ".join(terms), *legend])


def separable(splines: Sequence[Spline]) -> Piecewise:
    """Σ φᵢ(xᵢ)."""
    axes = range(len(splines))
    return Piecewise(
        tuple(Ridge(tuple(Fraction(i == j) for j in axes), splines[i]) for i in axes),
    )


def moved(y: Point, i: int, step: Fraction) -> tuple[Fraction, ...]:
    """y + step·eⁱ."""
    return (*y[:i], y[i] + step, *y[i + 1 :])


def _linear(direction: Point) -> str:
    names = ["x"] if len(direction) == 1 else [f"x{i + 1}" for i in range(len(direction))]
    terms = [x if a == 1 else f"{a}*{x}" for a, x in zip(direction, names, strict=True) if a]
    return " + ".join(terms).replace("+ -", "- ")


PARABOLA = Spline(((_ZERO, _ZERO),))
HALF_SQUARE = separable([PARABOLA])
