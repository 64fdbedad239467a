from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.witnesses import W1, W2, W3, WITNESSES

# A violation's sides are the promised fall of Φ and its real fall: minus the printed sides.


def test_w1_phi_changes_by_minus_7_128_against_minus_9_64(linesearch):
    violation = W1.replay(linesearch)
    assert (-violation.rhs, -violation.lhs) == (Fraction(-7, 128), Fraction(-9, 64))


def test_w2_phi_changes_by_minus_69_8_against_minus_9():
    violation = W2.replay("new")
    assert (-violation.rhs, -violation.lhs) == (Fraction(-69, 8), -9)


def test_w3_phi_rises():
    # From x = 1, the expansion α → 10α/9 passes while 1 − 19α/18 ≥ 4α/9, that is while α ≤ 2/3.
    # So α = (10/9)¹⁶/8, the first above 2/3.
    alpha = Fraction(10, 9) ** 16 / 8
    rise = alpha**2 / 2 - alpha + Fraction(81, 50) * (alpha**2 - Fraction(1, 64))
    assert -W3.replay("new").rhs == rise
    assert float(rise) == pytest.approx(0.265, abs=5e-4)


@pytest.mark.parametrize("witness", WITNESSES, ids=lambda witness: witness.name)
def test_a_witness_refutes_its_claim_and_the_paper_is_blamed(witness):
    for linesearch in witness.linesearches:
        violation = witness.replay(linesearch)
        assert (violation.claim, violation.cause) == (witness.refutes, "paper")
        report = violation.reflam_result.report
        assert [name for name, tally in report.items() if not tally.held] == [witness.refutes]


def test_a_witness_moved_into_region_p_refutes_nothing():
    assert replace(W1, theta=Fraction(1, 2)).replay("standard") is None
    assert W2.replay("standard") is None
