"""Coq assumes the Python definitions that Z3 proves, and its theorems fall if one is wrong."""

import re

import pytest
from benchmarks.proved import Slip, made

from proofs_checks import coq
from proofs_checks.coq import conditions, kernel
from proofs_checks.coq.theorems import THEORIES
from proofs_checks.coq.workspace import Refused
from proofs_checks.statements import record_facts
from proofs_checks.symbolic.formulas import Unreadable
from reflam.claims import any_variant
from reflam.claims.any_variant import Constants
from reflam.claims.inequality import Inequality
from reflam.reals import R
from reflam.records import Parameters

# With each of these in place of the function that begins its name, a theorem is false.


def pay_but_for_one(move: R, gain: R, constants: Constants[R]):
    yield Inequality(constants.a * move**2, gain + 1)


def conclude_in_lam_alone(f_next: R, f_end: R, last: bool, p: Parameters[R]):
    if last and p.framework_kind.chained:
        yield Inequality(f_next, f_end)


def gradient_budget_without_n(
    n: int, lipschitz: R, first_step: R, gap: R, constants: Constants[R], p: Parameters[R]
):
    return any_variant.gradient_budget(1, lipschitz, first_step, gap, constants, p)


def descent_with_half_of_l(near: R, far: R, gain: R, slope: R, lipschitz: R):
    yield from any_variant.descent(near, far, gain, slope, lipschitz / 2)


WRONG = {
    "pay": pay_but_for_one,
    "descent": descent_with_half_of_l,
    "conclude": conclude_in_lam_alone,
    "gradient_budget": gradient_budget_without_n,
}


def build(space):
    kernel.build(space, lambda step: None, ("Conditions", "VariantStatements", "VariantTheorems"))


@pytest.mark.parametrize("name", WRONG)
def test_coq_refuses_the_theorems_if_a_python_condition_is_wrong(space, monkeypatch, name):
    monkeypatch.setitem(conditions.FUNCTIONS, name, WRONG[name])
    with pytest.raises(Refused, match=r"refused VariantTheorems\.v"):
        build(space)


def pay_in_other_words(move: R, gain: R, constants: Constants[R]):
    yield Inequality(0 * gain, gain - move * constants.a * move)


def test_a_condition_may_be_reworded_but_no_theorem_on_variants_assumed(space, monkeypatch):
    monkeypatch.setitem(conditions.FUNCTIONS, "pay", pay_in_other_words)
    build(space)
    theorems = re.findall(r"(?m)^Theorem (.*)", (THEORIES / "VariantTheorems.v").read_text("utf-8"))
    assumed = "".join(f"\nAxiom {theorem}" for theorem in theorems)
    space.compile("VariantTheorems", f"From Reflam Require VariantStatements.{assumed}")
    with pytest.raises(Refused, match=r"VariantTheorems\.any_variant"):
        kernel.check_theorems(space)


def test_a_fact_of_the_records_that_differs_from_coqs_run_is_refused(space):
    slip = Slip("refused-trials", "before.alpha / p.delta", "2 * before.alpha", record_facts.later)
    with made(slip), pytest.raises(Refused, match=r"refused Records\.v"):
        kernel.build(space, lambda step: None, ("Facts", "Records"))


def branches_on_a_list(steps: list[R]):
    yield Inequality(steps[0], steps[1])


def test_a_condition_with_no_faithful_form_is_refused(monkeypatch):
    monkeypatch.setitem(conditions.FUNCTIONS, "shrink", branches_on_a_list)
    with pytest.raises(Unreadable, match="an argument of type list"):
        conditions.theory()


def test_the_three_conditions_are_the_premises_of_the_theorem_on_any_variant():
    (theorem,) = (it for it in coq.VARIANT_THEOREMS if it.claim == "any-variant")
    assert set(theorem.premises) == {any_variant.pay, any_variant.shrink, any_variant.slope}


def test_a_lemma_as_printed_asks_nothing_of_a_variant_but_its_premises():
    of_the_problem = {
        "valid",
        "smooth_in_box",
        "bounded_in_box",
        "region_P",
        "framework = Modified",
    }
    printed = {it.claim for it in coq.THEOREMS}
    lemmas = [it for it in coq.VARIANT_THEOREMS if it.claim in printed]
    assert len(lemmas) == 15
    for it in lemmas:
        opening = it.statement.split("of_every_variant")[1].split("forall")[0]
        assumed = {each.strip().removesuffix(" printed") for each in opening.split("->")[:-1]}
        assert assumed - of_the_problem == {each.__name__ for each in it.premises}, it.claim
