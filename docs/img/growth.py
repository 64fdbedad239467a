"""How the cost grows with 1/ε and with n on hard instances, beside the bounds."""

import math
from fractions import Fraction
from typing import NamedTuple

from proofs_checks.exact.case import Case
from proofs_checks.exact.enclosure import bounds
from proofs_checks.exact.run import run_case
from proofs_checks.statements import constants
from proofs_checks.statements.evaluation_proof import evaluations
from reflam.claims.complexity import evaluation_bound_repaired, iteration_bound_repaired
from reflam.problems.piecewise import PARABOLA, Spline, separable

_MAX_WORK = 10**7


class Cost(NamedTuple):
    """A count, with its printed and its repaired bound."""

    measured: int
    printed: int
    repaired: int


def hard_case(n: int, epsilon: Fraction) -> Case:
    """L = γ = 1, f(x₀) − f_min is a little over 1, and θ = δ = c = 1/2.

    The first coordinate walks down a slope of m, in steps of m. Each of the others has a slope of
    m/2, and fails for ever, because c·m is too long a step for it. So ‖∇f‖ = m·√(n+3)/2, which m
    keeps just above ε, while an iteration gains only m².
    """
    m = epsilon * Fraction(math.isqrt(4 * 256**2 // (n + 3)) + 1, 256)
    walk = math.ceil(1 / m**2)
    slope = Spline(((Fraction(0), -m), (walk * m, -m)))
    return Case(
        f=separable([slope, *[PARABOLA] * (n - 1)]),
        x0=(Fraction(0), *[m / 2] * (n - 1)),
        alpha0=(m, *[m / 2] * (n - 1)),
        gamma=Fraction(1),
        epsilon=epsilon,
        iterations=walk + 4,
    )


def measure(n: int, epsilon: Fraction) -> tuple[Cost, Cost]:
    """The iterations, j̄ + 1, and the evaluations, Nf, that it takes to come within ε."""
    run = run_case(hard_case(n, epsilon), _MAX_WORK)
    facts, p = run.facts[0], run.parameters
    (bound,) = iteration_bound_repaired.definition(facts, p)
    iterations = math.floor(bound.sides()[1] / epsilon**2)
    (bound,) = evaluation_bound_repaired.definition(facts._replace(iterations=iterations), p)
    return (
        Cost(len(run.until_j_bar), int(bounds(constants.iteration_limit(run))[1]) + 1, iterations),
        Cost(
            evaluations(run.until_j_bar),
            int(bounds(constants.evaluation_limit(run))[1]),
            math.floor(bound.sides()[1]) - 1,
        ),
    )
