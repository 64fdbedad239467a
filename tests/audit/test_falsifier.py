"""The search finds each false claim by itself, and serves a user's own."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import own_claims
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import planted

from proofs_checks.exact.case import Case
from proofs_checks.ledger.api import falsify
from proofs_checks.ledger.gather import default_examples
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.search import strategies
from proofs_checks.search.batch import BATCH_SIZE
from proofs_checks.search.campaign import Campaign, ClaimSearch
from proofs_checks.search.workers import Workers
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import ANY
from reflam.algorithm.rules import Rules


def searched(entry):
    search = ClaimSearch(entry, default_examples(Assessment(entry)))
    Campaign([search], 0, Workers(None, 1)).run()
    return search.outcome


@pytest.mark.parametrize("claim", [entry.id for entry in LEDGER.values() if not entry.true])
def test_the_search_refutes_a_false_claim_with_no_stored_witness(claim):
    outcome = searched(LEDGER[claim])
    assert outcome.hit
    assert LEDGER[claim].replay(Case.from_json(outcome.case.to_json())).holds is False


@pytest.mark.parametrize(
    ("claim", "rule", "fault"),
    [
        ("sufficient-decrease", "required", lambda true, *given: true(*given) / 2),
        ("coordinate-bound", "required", lambda true, *given: 2 * true(*given)),
        ("step-recursion", "next_step", lambda _, rules, s, p: s.alpha or s.alpha_bar),
        ("expansion-decrease", "first_step", lambda _, rules, alpha_tilde, *rest: alpha_tilde),
    ],
)
def test_the_default_search_refutes_a_true_claim_of_a_broken_box(monkeypatch, claim, rule, fault):
    planted(Rules, rule, fault)(monkeypatch)
    assert searched(LEDGER[claim]).hit


def test_a_witness_is_shrunk_to_small_rationals():
    finding = falsify(own_claims.steps_never_grow)
    case = Case.from_json(finding.case)
    assert finding.refuted
    assert finding.lhs > finding.rhs
    assert (case.f.n, case.iterations) == (1, 1)
    numbers = [*case.x0, *case.alpha0, *case.parameters[:4]]
    assert all(abs(number.numerator) < 10 and number.denominator < 10 for number in numbers)
    assert "The largest step never grows." in str(finding)


def test_a_true_claim_with_roots_is_reported_with_its_tightest_ratio():
    finding = falsify(own_claims.failures_bound_the_gradient, examples=100)
    assert not finding.refuted
    assert 0 < finding.cases <= 100
    assert 0 < finding.ratio <= 1
    assert finding.ratio == pytest.approx(finding.lhs / finding.rhs)
    with pytest.raises(TypeError, match="refuted"):
        bool(finding)


def test_a_seed_fixes_the_result_on_any_executor():
    def ratio(**options):
        return falsify(
            lambda run: (run.parameters.gamma, run.parameters.gamma + run.lipschitz), **options
        )

    with ThreadPoolExecutor(2) as executor:
        assert ratio(examples=30, seed=1, executor=executor) == ratio(examples=30, seed=1)
    assert ratio(examples=30, seed=2) != ratio(examples=30, seed=1)


def test_a_violation_far_below_rounding_is_found():
    finding = falsify(lambda run: (1 + Fraction(2, 10**400), 1 + Fraction(1, 10**400)), examples=5)
    assert finding.refuted
    assert "larger by ~1e-400" in str(finding)
    assert falsify(lambda run: (run.sqrt(2), run.sqrt(2) - Fraction(1, 10**60)), examples=5).refuted


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (own_claims.raises, "raised ZeroDivisionError"),
        (own_claims.never_applies, "met its hypothesis"),
        (lambda run: None, "met its hypothesis"),
        (lambda: (0, 1), "raised TypeError"),
        (lambda run: run.n <= 100, "it returned True"),
        (own_claims.returns_false, "it returned False"),
        (own_claims.asserts_a_falsehood, "write `yield lhs, rhs`"),
        (own_claims.asserts_a_truth, "Write `yield lhs, rhs`"),
        (lambda run: (np.linalg.norm(run.grad(run.iterations[0].after.x)), 9), r"sqrt\(sum"),
        (lambda run: (np.log(run.lipschitz), 9), "run.log"),
        (lambda run: (math.log(run.sqrt(2)), 9), "run.log"),
        (lambda run: [True], "it yielded True"),
        (lambda run: (False, True), "the bool"),
        (lambda run: (math.sqrt(run.n), 100), "run.sqrt"),
        (lambda run: (run.sqrt(2) * 0.5, 100), "the float 0.5"),
        (lambda run: (run.sqrt(2) ** 2, 2), "could be decided"),
        (lambda run: (max(run.sqrt(2), run.sqrt(2)), 2), "could be decided"),
    ],
)
def test_a_claim_that_cannot_be_judged_raises(claim, message):
    with pytest.raises(ValueError, match=message):
        falsify(claim, examples=5)


def test_a_pair_that_a_generator_returns_is_judged():
    def claim(run):
        yield 0, 1
        return 3, 2

    finding = falsify(claim, examples=5)
    assert (finding.refuted, finding.lhs, finding.rhs) == (True, 3, 2)


def test_a_claim_that_is_mostly_undecided_is_not_called_tested():
    def claim(run):
        yield (0, 0) if run.n == 1 else (run.sqrt(2) * run.sqrt(2), 2)

    with pytest.raises(ValueError, match=r"only \d+ of \d+ cases .* Square both sides"):
        falsify(lambda run: sorted(claim(run)), examples=40)  # The prover cannot follow `sorted`.
    finding = falsify(claim, examples=40)
    assert finding.proved
    assert "undecided (square both sides)" in " ".join(str(finding).split())


def test_a_finding_with_very_long_sides_prints():
    assert "1" + "0" * 5000 in repr(falsify(lambda run: (10**5000, 0), examples=1))


def test_a_finding_shows_the_users_text_as_text_in_a_notebook():
    def claim(run):
        """a <b> c"""
        return 1, 0

    page = falsify(claim, examples=1)._repr_html_()
    assert "a &lt;b&gt; c" in page
    assert "1 &lt;= 0 is false" in page


def test_a_hit_that_does_not_recur_refutes_nothing():
    answers = iter([(1, 0)])
    with pytest.raises(ValueError, match="deterministic"):
        falsify(lambda run: next(answers, (0, 1)), examples=5)


def test_ctrl_c_carries_the_finding_so_far():
    calls = iter(range(BATCH_SIZE + 10))

    def claim(run):
        if next(calls, None) == BATCH_SIZE + 9:
            raise KeyboardInterrupt
        return 0, 1

    with pytest.raises(KeyboardInterrupt) as caught:
        falsify(claim)
    assert 0 < caught.value.reflam_result.cases <= BATCH_SIZE


@pytest.mark.parametrize("options", [{"examples": 0}, {"seed": "1"}, {"executor": os}])
def test_a_bad_argument_is_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        falsify(own_claims.f_never_rises, **options)


@given(st.data())
def test_no_draw_can_take_a_constant_from_a_loaded_module(data):
    ranges = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            strategies, "_integers", lambda *ends: ranges.append(ends) or st.integers(*ends)
        )
        data.draw(strategies.cases(ANY))
    assert ranges
    assert all(-100 < low <= high < 100 for low, high in ranges)
