"""The ledger is whole, and each stored witness gives the sides that were worked out by hand."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.exact.run import run_case
from proofs_checks.statements.catalogue import LEDGER, look_up
from proofs_checks.witnesses import STORED
from reflam.claims import CLAIMS

# Each \label of a numbered statement in Sections 3 and 4, but for the definitions of c₁ and c̃,
# and the five limits in the proof of Proposition 3.3.
LABELS = """
bound_grad eq1 eq2 caseii_cond1_1 caseii_cond2_1 bound1_left_1 bound1_right_1 caseii_cond1
caseii_cond2 bound1_left bound1_right eq1_1 eq2_1 prop:tildealphatozero suffdeccond_1 suffdeccond
relmk corollary:convergence bound_on_iterations bound_maxalpha bound_maxalpha1 eq:lowerbound_Phi
eq:bound_Phikkm1 eq:bound_diff_Phi bound_maxalpha_success_app nfku_app nfksbar_app
suff_dec_w_exp_app suff_dec_eps_app bound_exp_app bound_success_app h_plus_1_app Nf_standard Nf_new
"""

SIDES = [
    ("phi-decrease", "W1", "9/64", "7/128"),
    ("phi-decrease", "W2", "9", "69/8"),
    ("iteration-bound", "W4", "12", "11"),
    ("iteration-bound", "W5", "406", "112"),
    ("evaluation-bound-standard", "W5", "815", "319"),
    ("evaluation-bound-standard", "W6", "38", "33"),
    ("evaluation-bound-standard", "W8", "162", "159"),
    ("evaluation-bound-new", "W5-new", "815", "313"),
    ("evaluation-bound-new", "W7", "79", "78"),
    # From −2, α = 3 reaches 1, where f = 1/2. With γ(1−δ)²α² = 3/8 that is 7/8, and f(−1/2) = 1/8.
    ("new-previous-trial", "W9", "7/8", "1/8"),
    ("new-decrease-chain", "W9", "1/2", "-1/4"),
    # From −1, α = 1 and s = 1/2. On [−1, −1/2] the least −f′ is 1/2, and γs = 1/4.
    ("new-forward-slopes", "W10", "1/2", "1/4"),
    ("new-backward-slopes", "W11", "1/2", "1/4"),
    ("new-partial-lower", "W10", "1", "3/4"),
    ("new-partial-upper", "W12", "1", "11/18"),
    # f(5) = 0, f(0) = 3/2 + 2 and f(1) = f(0) + 1/2. From each goes g = (1/10)·(4/5)²·25 = 8/5.
    ("new-decrease-chain", "W13", "12/5", "19/10"),
    ("step-after-failures", "W14", "1/2", "1/4"),
    ("phi-failure-case", "W15", "-3/32", "-3/16"),
    ("phi-case-2", "W2", "16", "12"),
    # One step of 1 reaches the minimiser, so j̄ = 0, and c̃ = 1/8.
    ("phi-sum", "W16", "0", "-1/8"),
    ("iteration-count", "W16", "2", "0"),
    # c₁ = 6, so γc²ε²/c₁² = 1/900. Iteration 0 has h = 6, and iteration 2 has h = 0.
    ("expansion-decrease-epsilon", "W17", "4096/900", "3/8"),
    ("expansion-total-decrease", "W17", "4097/900", "1/2"),
    ("expansion-sum", "W17", "4097", "450"),
    # c₁ = 400, and the bound is 400²·(1/2)/(2·0.81/4)/99².
    ("accepted-trials-new", "W18", "50", "16000000/793881"),
]


@pytest.mark.parametrize(("claim", "name", "lhs", "rhs"), SIDES)
def test_a_witness_gives_the_expected_sides(claim, name, lhs, rhs):
    check = LEDGER[claim].replay(STORED[name])
    assert check.holds is False
    assert (check.lhs, check.rhs) == ((Fraction(lhs), True), (Fraction(rhs), True))


def test_phi_star_enters_as_printed():
    # φ(a*) = −δ^(−2 − 1/ln δ)/(2 ln δ) is 1.06147569 at δ = 1/2.
    check = LEDGER["accepted-trials-standard"].replay(STORED["W17"])
    assert check.holds is False
    assert not check.rhs.exact
    assert float(check.lhs.value) == pytest.approx(4097 * 1.06147569)
    assert float(check.rhs.value) == pytest.approx(450 * 1.06147569)


@pytest.mark.parametrize("name", ["W1", "W4"])
def test_w1_and_w4_serve_either_linesearch(name):
    entry = LEDGER["phi-decrease" if name == "W1" else "iteration-bound"]
    assert entry.replay(replace(STORED[name], linesearch="new")) == entry.replay(STORED[name])


@pytest.mark.parametrize("name", [name for name in STORED if not name.startswith("W5")])
def test_no_witness_harms_a_true_claim(name):
    run = run_case(STORED[name])
    for entry in LEDGER.values():
        assert not entry.true or all(check.holds for check in entry.checks(run)), entry.id


def test_every_label_and_every_contract_has_an_entry():
    labels = {label for entry in LEDGER.values() for label in entry.labels}
    assert labels == {*LABELS.split(), "sec:conclusion"}
    assert {claim.id for claim in CLAIMS} - set(LEDGER) == {"lower-bound"}


def test_a_false_claim_has_witnesses_and_true_repairs():
    for entry in LEDGER.values():
        assert bool(entry.witnesses) == bool(entry.repairs) == (not entry.true), entry.id
        assert all(LEDGER[repair].true for repair in entry.repairs)
    assert {name for entry in LEDGER.values() for name in entry.witnesses} == set(STORED)


def test_a_run_that_never_comes_within_epsilon_says_nothing_of_j_bar():
    assert LEDGER["iteration-bound"].replay(replace(STORED["W4"], iterations=12)) is None


@pytest.mark.parametrize(
    ("name", "hint"), [("relmk", "step-after-failures"), ("phi-decrese", "phi-decrease")]
)
def test_a_label_or_a_misspelt_id_leads_to_the_id(name, hint):
    with pytest.raises(ValueError, match=f"Did you mean {hint}"):
        look_up(name)
