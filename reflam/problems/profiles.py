"""Functions of one variable with minimum 0 and a known bound on |φ″|.

Each is written so that it loses no digits near its minimum.
"""

import bisect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reflam.numerics import Number


@dataclass(frozen=True)
class Profile:
    name: str
    value: Callable[[Any], Number]
    slope: Callable[[Any], Number]
    curvature: int  # a bound on |φ″|
    rational: bool = True  # whether it maps rationals to rationals


def _wave(t: Any) -> Any:
    distance = min(t % 4, -t % 4)
    return distance * distance / 2 if distance <= 1 else 1 - (2 - distance) * (2 - distance) / 2


def _wave_slope(t: Any) -> Any:
    distance = min(t % 4, -t % 4)
    steepness = min(distance, 2 - distance)
    return steepness if t % 4 <= 2 else -steepness


SQUARE = Profile("square", lambda t: t * t / 2, lambda t: t, 1)

# φ″ is 1 on [−1, 1] and 0 outside.
HUBER = Profile(
    "huber",
    lambda t: t * t / 2 if abs(t) <= 1 else (2 * abs(t) - 1) / 2,
    lambda t: t / max(1, abs(t)),
    1,
)

# φ″ is +1 within 1 of a multiple of 4, and −1 elsewhere.
WAVE = Profile("wave", _wave, _wave_slope, 1)

# φ″ = (2 − 6t²)/(1 + t²)³ lies in [−1/2, 2].
WELL = Profile(
    "well", lambda t: t * t / (1 + t * t), lambda t: 2 * t / (1 + t * t) / (1 + t * t), 2
)

# φ = 1 − cos t.
SINUSOID = Profile("sinusoid", lambda t: 2 * math.sin(t / 2) ** 2, math.sin, 1, rational=False)

# φ″ = 2(1 − t²)/(1 + t²)² lies in [−1/4, 2].
CAUCHY = Profile(
    "cauchy", lambda t: math.log1p(t * t), lambda t: 2 * t / (1 + t * t), 2, rational=False
)


def switching(knots: Sequence[Fraction]) -> Profile:
    """The piecewise quadratic that starts as t²/2 and whose φ″ changes sign at each knot.

    It is lowered or raised to have minimum 0. An even number of knots keeps it bounded below.
    """
    if len(knots) % 2 or list(knots) != sorted(knots):
        raise ValueError("knots must be in increasing order, and even in number")
    # A piece is height + sign·(t − vertex)²/2. Mirroring it in the knot keeps φ and φ′ continuous.
    pieces = [(Fraction(0), 1, Fraction(0))]
    for knot in knots:
        height, sign, vertex = pieces[-1]
        pieces.append((height + sign * (knot - vertex) ** 2, -sign, 2 * knot - vertex))
    # The minimum is a stationary point, so it is a vertex that lies within its own piece.
    ends: list[Number] = [-math.inf, *knots, math.inf]
    lowest = min(
        height
        for (height, _, vertex), left, right in zip(pieces, ends, ends[1:], strict=False)
        if left <= vertex <= right
    )

    def value(t: Any) -> Any:
        height, sign, vertex = pieces[bisect.bisect(knots, t)]
        return height - lowest + sign * (t - vertex) * (t - vertex) / 2

    def slope(t: Any) -> Any:
        _, sign, vertex = pieces[bisect.bisect(knots, t)]
        return sign * (t - vertex)

    return Profile(f"switching({', '.join(map(str, knots))})", value, slope, 1)
