"""The named problems of `reflam run`. Each exists in any dimension up to MAX_DIMENSION."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reflam.problems.profiles import SINUSOID, SQUARE, WAVE, Profile
from reflam.problems.smooth import Smooth, add, linear_map, reflection, separable, shift

# Certifying L takes O(n³) operations on rationals.
MAX_DIMENSION = 50


class Builtin(NamedTuple):
    summary: str
    build: Callable[[int], Smooth]
    x0: tuple[Fraction, ...]


def _rippled_bowl(ripple: Profile, n: int) -> Smooth:
    """‖z‖²/16 + Σ φ(zᵢ + zᵢ₊₁/2), where zᵢ = xᵢ − i/3. Its minimum is 0, at z = 0."""
    band = [[(j == i) + Fraction(j == i + 1, 2) for j in range(n)] for i in range(n)]
    bowl = separable(SQUARE, [Fraction(1, 8)] * n)
    ripples = linear_map(separable(ripple, [1] * n), band)
    return shift(add(bowl, ripples), [Fraction(i + 1, 3) for i in range(n)])


def _valley(n: int) -> Smooth:
    """A quadratic with eigenvalues 1, 1/100, 1/100, …, turned away from the axes."""
    spectrum = [Fraction(1)] + [Fraction(1, 100)] * (n - 1)
    return linear_map(separable(SQUARE, spectrum), reflection(range(1, n + 1)))


_START = (Fraction(-4), Fraction(5))

BUILTINS = {
    "ripples": Builtin(
        "a bowl with piecewise quadratic ripples, non-convex",
        lambda n: _rippled_bowl(WAVE, n),
        _START,
    ),
    "sinusoids": Builtin(
        "a bowl with cosine ripples, non-convex", lambda n: _rippled_bowl(SINUSOID, n), _START
    ),
    "valley": Builtin("a quadratic with condition number 100", _valley, _START),
    "half-square": Builtin(
        "|x|^2/2, the function of the counterexamples",
        lambda n: separable(SQUARE, [1] * n),
        (Fraction(1),),
    ),
}
