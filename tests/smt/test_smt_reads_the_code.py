"""A change to the code or to a claim breaks a proof if it is wrong, and only then."""

from dataclasses import replace
from fractions import Fraction

import pytest
from support import LEMMAS

from proofs_checks.smt import mutations
from proofs_checks.smt.code import read_sources
from proofs_checks.smt.mutations import MUTATIONS, Mutation
from proofs_checks.smt.obligations import ITERATION, LINESEARCH, Obligation, own
from proofs_checks.smt.path import Refuted, Unproved
from proofs_checks.smt.prover import discharge
from proofs_checks.smt.setting import definition
from proofs_checks.statements import coordinate_bound
from reflam import claims
from reflam.claims.inequality import Inequality

# An example has at most four coordinates and four trials, which these changes do not reach.
BEYOND_AN_EXAMPLE = {
    "no expansion past 10^9 times the first step",
    "the coupling dropped for n > 1000",
}


def edited(module, *changes):
    sources = read_sources()
    for old, new in changes:
        assert old in sources[f"reflam.{module}"]
        sources[f"reflam.{module}"] = sources[f"reflam.{module}"].replace(old, new, 1)
    return sources


@pytest.mark.parametrize("mutation", MUTATIONS, ids=lambda mutation: mutation.name)
def test_a_one_line_change_makes_a_proof_fail(mutation):
    failure = mutation.first_failure()
    assert isinstance(failure, Unproved if mutation.name in BEYOND_AN_EXAMPLE else Refuted)
    assert "does not raise" not in str(failure)
    assert "cannot follow" not in str(failure)


def test_a_change_that_keeps_the_meaning_keeps_the_proofs_and_the_demonstration_says_so(
    monkeypatch, capsys
):
    harmless = (
        Mutation(
            "a",
            "linesearches",
            "decrease >= gamma * step * step",
            "step * (step * gamma) <= decrease",
        ),
        Mutation("b", "frameworks", "max(alpha_tilde, floor)", "max(floor, alpha_tilde)"),
    )
    monkeypatch.setattr(mutations, "MUTATIONS", harmless)
    assert mutations.main() == 1
    assert capsys.readouterr().out.count("UNNOTICED") == 2


@pytest.mark.parametrize("claim", ["linesearch-decrease", "coordinate-bound"])
def test_the_claims_about_a_linesearch_are_proved_of_its_code(claim):
    factor = "gamma / 2" if claim == "linesearch-decrease" else "2 * gamma"
    sources = edited("algorithm.linesearches", (">= gamma * step", f">= {factor} * step"))
    for obligation in own(claim):
        with pytest.raises(Refuted):
            discharge(obligation, sources)


STEP_5 = "    while sufficient(f_y - longer.value, p.gamma, longer.alpha):\n"


def step_5(before, test, body="pass"):
    return STEP_5, f"    {before}\n{STEP_5[:-2]} and {test}:\n        {body}\n"


@pytest.mark.parametrize(
    "change",
    [
        step_5("count = 0", "count < 99", "count += 1"),
        step_5("seen = []", "len(seen) < 99", "seen.append(trial)"),
        step_5("seen = [0]", "seen[0] < 99", "seen[0] += 1"),
        step_5("last = None", "last is None", "last = trial"),
        step_5("pass", "len(f._trials) < 99"),
        step_5("pass", "not isinstance(f_y, float)"),
        step_5("pass", "(f_y > 0) is not True"),
        step_5("pass", "True", "if trial.alpha > 99 * alpha_bar: break"),
    ],
)
def test_state_that_the_invariant_does_not_know_cannot_slip_through_the_induction(change):
    with pytest.raises(Unproved):
        discharge(own(LINESEARCH)[0], edited("algorithm.linesearches", change))


APPEND = "        searches.append(search)\n"


@pytest.mark.parametrize(
    ("framework", "old", "new"),
    [
        (0, APPEND, f"{APPEND}        if i == 99: break\n"),
        (0, APPEND, f"{APPEND}        if i == 99: continue\n"),
        (0, APPEND, f"{APPEND}        f.value(i, y[i])\n"),
        (0, APPEND, "        searches.append(search._replace(alpha_bar=2 * alpha_bar))\n"),
        (0, "Line(f, i, y[i])", "Line(f, 0, y[0])"),
        (1, "Line(f, i, x[i])", "Line(f, i, x[0])"),
        (1, "pair[1].value)", "pair[1].value - pair[0])"),
        (1, "f.move(i, x[i], best.value)", "pass"),
    ],
)
def test_a_fault_at_some_coordinate_cannot_slip_through_the_induction(framework, old, new):
    with pytest.raises(Unproved):
        discharge(own(ITERATION)[framework], edited("algorithm.frameworks", (old, new)))


@pytest.mark.parametrize(
    ("contract", "module", "old", "new"),
    [
        (LINESEARCH, "linesearch_rules", "p.gamma * length", "2 * p.gamma * length"),
        (ITERATION, "framework_rules", "p.theta * alpha_bar", "p.delta * alpha_bar"),
        (ITERATION, "linesearch_rules", "alpha_bar > 0", "alpha_bar > 1"),
    ],
)
def test_the_goals_are_the_predicates_of_the_contracts(contract, module, old, new):
    with pytest.raises(Unproved):
        discharge(own(contract)[0], edited(f"claims.{module}", (old, new)))


def change_claim(monkeypatch, name, **changes):
    changed = replace(definition(name), **changes)
    others = (claim for claim in claims.CLAIMS if claim.id != name)
    monkeypatch.setattr(claims, "CLAIMS", (changed, *others))


def one_percent_stronger(original):
    def stronger(*arguments):
        for side in original(*arguments):
            yield Inequality(side.lhs * Fraction(101, 100), side.rhs)

    return stronger


@pytest.mark.parametrize("claim", LEMMAS[:6])
def test_a_claim_made_one_percent_stronger_is_refuted(monkeypatch, claim):
    change_claim(monkeypatch, claim, definition=one_percent_stronger(definition(claim).definition))
    for obligation in own(claim):
        with pytest.raises(Refuted):
            discharge(obligation, read_sources())


def test_a_stronger_coordinate_bound_is_refuted(monkeypatch):
    stronger = one_percent_stronger(coordinate_bound.coordinate_bound)
    monkeypatch.setattr(coordinate_bound, "coordinate_bound", stronger)
    for obligation in own("coordinate-bound"):
        with pytest.raises(Refuted):
            discharge(obligation, read_sources())


def test_phi_decrease_is_not_proved_outside_region_p(monkeypatch):
    change_claim(monkeypatch, "phi-decrease", caveat=lambda p: None)
    for obligation in own("phi-decrease"):
        with pytest.raises(Refuted):
            discharge(obligation, read_sources())


def test_a_claim_with_an_empty_region_is_not_proved(monkeypatch):
    change_claim(monkeypatch, "phi-decrease", caveat=lambda p: "no" if p.gamma > 0 else None)
    with pytest.raises(Unproved, match="vacuous"):
        discharge(own("phi-decrease")[0], read_sources())


def test_a_claim_that_yields_nothing_is_not_proved(monkeypatch):
    change_claim(monkeypatch, "psi-decrease", definition=lambda it, p: iter(()))
    with pytest.raises(Unproved, match="states nothing"):
        discharge(own("psi-decrease")[0], read_sources())


@pytest.mark.parametrize("boxes", [("standard", "lam"), ("new", "modified")])
def test_with_no_rewriting_the_contracts_hold_in_two_dimensions(boxes):
    cases = ("a failure", "a success")
    obligation = Obligation(ITERATION, "unrolled", "first_iteration", (*boxes, 2, 4), cases)
    assert discharge(obligation, read_sources()).cases == set(cases)
