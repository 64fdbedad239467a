"""The built extremes, the map of Φ and the growth of the cost."""

import itertools
from fractions import Fraction

import pytest
from growth import hard_case, measure
from phi_map import phi_witness

from proofs_checks.exact.run import run_case
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.tightness.extremes import EXTREMES

# Every other extreme comes within 0.00001 of equality.
LEAST = {
    "iteration-bound-repaired": 0.43,
    "iteration-bound-region-p": 0.31,
    "phi-decrease-region-p": 2 * 56**2 / (97**2 - 56**2) - 1e-12,
}


@pytest.mark.parametrize("claim", EXTREMES)
def test_each_extreme_holds_and_is_tight(claim):
    for case in EXTREMES[claim]:
        check = LEDGER[claim].replay(case)
        assert check.holds
        assert check.ratio >= LEAST.get(claim, 0.99999)


def test_the_gradient_bounds_are_tight_in_both_forms_and_in_three_dimensions():
    def forms(claim):
        return {(case.f.n, run_case(case).iterations[0].failed) for case in EXTREMES[claim]}

    assert forms("gradient-bound") == forms("coordinate-bound") == {(1, True), (1, False)}
    assert forms("gradient-bound-sharp") >= {(1, False), (2, False), (3, False)}


@pytest.mark.parametrize("delta", [Fraction(1, 10), Fraction(1, 2), Fraction(3, 4)])
def test_phi_fails_exactly_outside_region_p(linesearch, delta):
    rho = 1 if linesearch == "standard" else (1 - delta) / (1 + delta)
    for theta, c in itertools.product([Fraction(k, 10) for k in range(1, 10)], repeat=2):
        inside = theta**2 <= max(Fraction(1, 3), c**2 / 2) and (rho == 1 or 3 * c**2 <= 2 * rho)
        assert (phi_witness(linesearch, theta, delta, c) is None) == inside, (theta, c)


@pytest.mark.parametrize(("n", "inverse"), [(1, 4), (1, 16), (5, 4), (13, 4)])
def test_the_hard_instance_costs_n_over_epsilon_squared_within_both_bounds(n, inverse):
    epsilon = Fraction(1, inverse)
    iterations, evaluations = measure(n, epsilon)
    assert hard_case(n, epsilon).f.lipschitz == 1
    assert iterations.measured == pytest.approx((n + 3) / (4 * epsilon**2), rel=0.02, abs=2)
    assert evaluations.measured == pytest.approx(2 * n * iterations.measured, rel=0.02)
    for cost in (iterations, evaluations):
        assert cost.measured <= cost.repaired <= cost.printed
