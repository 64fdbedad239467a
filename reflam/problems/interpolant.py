"""An L-smooth function through given values and gradients, in exact rationals.

With zᵢ = (xᵢ − gᵢ/L)/2 and cᵢ = fᵢ + L‖xᵢ‖²/2 − ‖gᵢ + L·xᵢ‖²/(4L), it is

    f(x) = min over weights w ≥ 0 with sum 1 of  L‖x − Σwᵢzᵢ‖² + Σwᵢcᵢ − L‖x‖²/2.

The first two terms give a Moreau envelope, which is convex and 2L-smooth. So f is L-smooth whatever
the data. It goes through them if any L-smooth function does (Taylor, Hendrickx and Glineur).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from reflam.problems.piecewise import Point

# Away from the data, a value takes exact linear solves.
MAX_DIMENSION = 8
MAX_SAMPLES = 200

_ZERO, _ONE = Fraction(0), Fraction(1)


class Datum(NamedTuple):
    x: tuple[Fraction, ...]
    value: Fraction
    gradient: tuple[Fraction, ...]


@dataclass(frozen=True)
class Interpolant:
    """It is lowered or raised to have minimum 0."""

    data: tuple[Datum, ...]
    lipschitz: Fraction

    def __post_init__(self) -> None:
        lengths = {len(vector) for x, _, gradient in self.data for vector in (x, gradient)}
        if len(lengths) != 1 or len(self.data) > MAX_SAMPLES or not 0 < self.n <= MAX_DIMENSION:
            raise ValueError(
                f"f needs 1 to {MAX_SAMPLES} points, whose x and gradient have one length, "
                f"up to {MAX_DIMENSION}"
            )
        if self.lipschitz <= 0:
            raise ValueError("lipschitz must be positive")

    @property
    def n(self) -> int:
        return len(self.data[0].x)

    @property
    def terms(self) -> int:
        return len(self.data)

    @cached_property
    def lowest(self) -> Fraction:
        """The formula's minimum. Minimising in x first leaves a concave function of w."""
        return min(value - _dot(g, g) / (2 * self.lipschitz) for _, value, g in self.data)

    def value(self, x: Point) -> Fraction:
        weights = self._weights(x)
        gap = [a - b for a, b in zip(x, self._mean(weights), strict=True)]
        height = sum(w * self._heights[i] for i, w in weights.items())
        return self.lipschitz * (_dot(gap, gap) - _dot(x, x) / 2) + height - self.lowest

    def gradient(self, x: Point) -> tuple[Fraction, ...]:
        mean = self._mean(self._weights(x))
        return tuple(self.lipschitz * (a - 2 * z) for a, z in zip(x, mean, strict=True))

    def __str__(self) -> str:
        return self._formula(_exactly)

    def in_brief(self) -> str:
        return self._formula(lambda number: f"{float(number):.4g}")

    def _formula(self, show: Callable[[Fraction], str]) -> str:
        def vector(entries: Point) -> str:
            return f"({','.join(map(show, entries))})"

        points = "; ".join(f"{vector(x)}, {show(v)}, {vector(g)}" for x, v, g in self.data)
        return f"{show(-self.lowest)} + the interpolant of these (x, value, gradient): {points}"

    @cached_property
    def _centres(self) -> list[list[Fraction]]:
        return [
            [(a - g / self.lipschitz) / 2 for a, g in zip(x, gradient, strict=True)]
            for x, _, gradient in self.data
        ]

    @cached_property
    def _heights(self) -> list[Fraction]:
        """cᵢ, in the form that makes the formula fᵢ at xᵢ."""
        return [
            value + self.lipschitz * (_dot(x, x) / 2 - _distance_squared(x, z))
            for (x, value, _), z in zip(self.data, self._centres, strict=True)
        ]

    def _mean(self, weights: dict[int, Fraction]) -> list[Fraction]:
        centres = [self._centres[i] for i in weights]
        return [_dot(list(weights.values()), column) for column in zip(*centres, strict=True)]

    def _weights(self, x: Point) -> dict[int, Fraction]:
        """The best w, by an active set: it ends when no weight would do better elsewhere."""
        first = next((i for i, datum in enumerate(self.data) if datum.x == tuple(x)), 0)
        weights = {first: _ONE}
        while True:
            rates = self._rates(x, weights)
            best = min(range(len(rates)), key=rates.__getitem__)
            if rates[best] == rates[next(iter(weights))]:
                return weights
            weights = self._admit(best, x, weights)

    def _rates(self, x: Point, weights: dict[int, Fraction]) -> list[Fraction]:
        """The derivative of what is minimised, in each weight."""
        pull = [2 * self.lipschitz * (z - a) for a, z in zip(x, self._mean(weights), strict=True)]
        return [c + _dot(pull, z) for c, z in zip(self._heights, self._centres, strict=True)]

    def _admit(self, new: int, x: Point, weights: dict[int, Fraction]) -> dict[int, Fraction]:
        """Shift weight to `new` for as long as that pays, while the others keep equal rates.

        Their centres stay affinely independent, so each linear system has one solution.
        """
        z, active, weights = self._centres, list(weights), {**weights, new: _ZERO}
        while active:
            rows = [
                [*(_dot(z[i], z[j]) for j in active), _ONE, -_dot(z[i], z[new])] for i in active
            ]
            shares = _solve([*rows, [*(_ONE for _ in active), _ZERO, -_ONE]])
            direction = {**dict(zip(active, shares, strict=False)), new: _ONE}
            rates, shift = self._rates(x, weights), self._mean(direction)
            curvature = 2 * self.lipschitz * _dot(shift, shift)
            limits = [(weights[i] / -direction[i], i) for i in active if direction[i] < 0]
            if curvature:
                limits.append(((rates[active[0]] - rates[new]) / curvature, new))
            step, blocker = min(limits)
            weights = {i: w + step * direction[i] for i, w in weights.items()}
            if blocker == new:
                break
            active.remove(blocker)
            del weights[blocker]
        return weights


def _solve(rows: list[list[Fraction]]) -> list[Fraction]:
    """Gauss–Jordan. Each row ends in its right side."""
    for j in range(len(rows)):
        pivot = rows.pop(next(i for i in range(j, len(rows)) if rows[i][j]))
        pivot = [entry / pivot[j] for entry in pivot]
        rows = [[a - row[j] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows.insert(j, pivot)
    return [row[-1] for row in rows]


def _dot(a: Sequence[Fraction], b: Sequence[Fraction]) -> Fraction:
    return sum((s * t for s, t in zip(a, b, strict=True)), _ZERO)


def _distance_squared(a: Point, b: Point) -> Fraction:
    return sum(((s - t) ** 2 for s, t in zip(a, b, strict=True)), _ZERO)


def _exactly(number: Fraction) -> str:
    """As a decimal, if that is exact and shorter."""
    decimal = f"{float(number):.15g}" if 1e-100 < abs(number) < 1e100 else "0"
    return min(decimal, str(number), key=len) if Fraction(decimal) == number else str(number)
