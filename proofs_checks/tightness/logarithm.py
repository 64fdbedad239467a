"""Why gradient-bound-sharp needs its logarithm: a quadratic on which the drift grows like ln n.

f(x) = b·x + xᵀHx/2, with Hᵢᵢ = 1/2 and Hᵢⱼ = β·sin(π(i − j)/2)/(i − j). H is Toeplitz, and its
symbol is the square wave 1/2 ± βπ/2. As β < 1/π, 0 ≺ H ≺ I for every n, so L = 1.

From x₀ = 0, coordinate i moves by sᵢ, where s = (1, 1, −1, −1, …). Those before it have added
β·(1 + 1/3 + 1/5 + …) to its slope, all with one sign. b cancels that, and leaves a slope for which
a step of 1 passes and a step of 2 does not. So M₁ = 1, while

    ‖∇f(x₀)‖ = ‖b‖ ≥ √n·(β(ln n − 1)/2 − p).
"""

import math
from fractions import Fraction

from proofs_checks.exact.run import norm_squared
from reflam.algorithm.assembly import assemble
from reflam.algorithm.rules import Rules
from reflam.records import Iteration, LinesearchName, Parameters, initial_state

BETA = Fraction(7, 22)
_GAMMA, _HALF = Fraction(1, 10**6), Fraction(1, 2)
# p, the slope that each linesearch meets.
SLOPE = Fraction(1, 4) + 2 * _GAMMA


def hessian(i: int, j: int) -> Fraction:
    return _HALF if i == j else BETA * (0, 1, 0, -1)[(i - j) % 4] / (i - j)


def linear_term(n: int) -> list[Fraction]:
    """b, which is ∇f(x₀)."""
    signs = [(1, 1, -1, -1)[i % 4] for i in range(n)]
    return [-SLOPE * signs[i] - sum(hessian(i, j) * signs[j] for j in range(i)) for i in range(n)]


class _Quadratic:
    """The boxes' oracle for f. It keeps the gradient, so that a trial takes O(1) operations."""

    def __init__(self, n: int) -> None:
        self._y, self._value, self._gradient = [Fraction(0)] * n, Fraction(0), linear_term(n)

    def value(self, i: int, coordinate: Fraction) -> Fraction:
        step = coordinate - self._y[i]
        return self._value + step * (self._gradient[i] + hessian(i, i) * step / 2)

    def move(self, i: int, coordinate: Fraction, value: Fraction) -> None:
        step, self._y[i], self._value = coordinate - self._y[i], coordinate, value
        self._gradient = [slope + hessian(j, i) * step for j, slope in enumerate(self._gradient)]


def first_iteration(n: int, linesearch: LinesearchName = "standard") -> Iteration[Fraction]:
    """Of LAM, in exact numbers, with α̃₀ = 1, γ = 10⁻⁶ and θ = δ = c = 1/2."""
    iteration = assemble(Parameters(_GAMMA, _HALF, _HALF, _HALF, linesearch), Rules[Fraction]())
    start = initial_state([Fraction(0)] * n, Fraction(0), [Fraction(1)] * n)
    return iteration(_Quadratic(n), start)


def constant(n: int) -> float:
    """‖∇f(x₀)‖/(√n·M₁)."""
    return math.sqrt(norm_squared(linear_term(n)) / (n * first_iteration(n).after.max_step ** 2))
