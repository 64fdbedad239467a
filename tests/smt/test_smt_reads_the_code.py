"""A change to the code or to a claim breaks a proof if it is wrong, and only then."""

from dataclasses import replace

import pytest

from proofs_checks.smt import mutations
from proofs_checks.smt.mutations import MUTATIONS, Mutation
from proofs_checks.smt.obligations import ITERATION, LEMMAS, LINESEARCH, Obligation, chains, own
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.code import read_sources
from proofs_checks.smt.runner.path import Refuted, Unproved
from reflam.claims.inequality import Inequality

# An example has at most four coordinates and four trials, which these changes do not reach.
BEYOND_AN_EXAMPLE = {
    "no expansion past 10^9 times the first step",
    "the coupling dropped for n > 1000",
}


def edited(module, *changes):
    sources = read_sources()
    (name,) = (name for name in sources if name.endswith(f".{module}"))
    for old, new in changes:
        assert old in sources[name]
        sources[name] = sources[name].replace(old, new, 1)
    return Prover(sources)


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
            "algorithm.rules",
            "alpha_tilde, p.c * max_step",
            "p.c * max_step, alpha_tilde",
            ITERATION,
        ),
    )
    monkeypatch.setattr(mutations, "MUTATIONS", harmless)
    assert mutations.main() == 1
    assert "UNNOTICED" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("claim", "factor"), [("linesearch-decrease", "/ 2"), ("coordinate-bound", "* 2")]
)
def test_the_claims_about_a_linesearch_are_proved_of_its_code(claim, factor):
    prover = edited("rules", ("p.gamma * step", f"p.gamma {factor} * step"))
    for obligation in own(claim):
        with pytest.raises(Refuted):
            prover.discharge(obligation)


STEP_5 = "    # Step 5.\n"
PASS = "        trial = longer\n"


@pytest.mark.parametrize("claim", [LINESEARCH, "coordinate-bound"])
@pytest.mark.parametrize(
    ("before", "stop", "body"),
    [
        ("count = 0", "count > 99", "count += 1"),
        ("seen = []", "len(seen) > 99", "seen.append(trial)"),
        ("seen = [0]", "seen[0] > 99", "seen[0] += 1"),
        ("last = None", "last is not None", "last = trial"),
        ("pass", "len(f.trials) > 99", "pass"),
        ("pass", "isinstance(alpha, float)", "pass"),
        ("pass", "(alpha > 0) is True", "pass"),
        ("pass", "trial.alpha > 99 * alpha", "pass"),
        ("pass", "f.f_y > 99", "f.f_y = 100"),
        ("turned = trial.d != d and alpha > 99", "turned", "pass"),
    ],
)
def test_state_that_the_invariant_does_not_know_cannot_slip_through_the_induction(
    claim, before, stop, body
):
    changes = (
        (STEP_5, f"    {before}\n"),
        (PASS, f"{PASS}        if {stop}: break\n        {body}\n"),
    )
    with pytest.raises(Unproved):
        edited("linesearches", *changes).discharge(own(claim)[0])


APPEND = "        sweep.searches.append(search)\n"


@pytest.mark.parametrize("obligations", [own(ITERATION), chains()], ids=["contract", "chain"])
@pytest.mark.parametrize(
    ("framework", "old", "new"),
    [
        (0, APPEND, f"{APPEND}        if i == 99: break\n"),
        (0, APPEND, f"{APPEND}        if i == 99: continue\n"),
        (0, APPEND, f"{APPEND}        f.value(i, y[i])\n"),
        (0, "append(search)", "append(search._replace(alpha_bar=2 * alpha_bar))"),
        (0, "Line(f, sweep, i, f_y", "Line(f, sweep, 0, f_y"),
        (0, "trial_step(sweep, i)", "trial_step(sweep._replace(max_step=2 * f_y), i)"),
        (1, "Line(f, sweep, i, f_x", "Line(f, sweep, i, f_x + 1"),
        (1, "method.rules.best(sweep.searches)", "sweep.searches[0]"),
        (1, "f.move(best.i, best.end, best.value)", "pass"),
    ],
)
def test_a_fault_at_some_coordinate_cannot_slip_through_the_induction(
    obligations, framework, old, new
):
    with pytest.raises(Unproved):
        edited("frameworks", (old, new)).discharge(obligations[framework])


@pytest.mark.parametrize(
    ("contract", "module", "old", "new"),
    [
        (LINESEARCH, "linesearch_rules", "p.gamma * length", "2 * p.gamma * length"),
        (LINESEARCH, "record_facts", "count >= 2", "count >= 3"),
        (ITERATION, "framework_rules", "p.theta * alpha_bar", "p.delta * alpha_bar"),
        (ITERATION, "linesearch_rules", "alpha_bar > 0", "alpha_bar > 1"),
        (ITERATION, "record_facts", "after.x[i] == search.end", "after.x[i] == search.start"),
    ],
)
def test_the_goals_are_the_predicates_of_the_contracts(contract, module, old, new):
    with pytest.raises(Unproved):
        edited(module, (old, new)).discharge(own(contract)[0])


@pytest.mark.parametrize("claim", LEMMAS)
def test_a_claim_made_one_percent_stronger_is_refuted(claim):
    prover = Prover()
    if claim == "coordinate-bound":
        prover = edited(
            "coordinate_bound",
            ("yield Inequality(partial,", "yield Inequality(partial * 101 / 100,"),
        )
    else:
        (found,) = (each for each in prover.code.claims.CLAIMS if each.id == claim)

        def stronger(it, p, definition=found.definition):
            return [Inequality(side.lhs * 101 / 100, side.rhs) for side in definition(it, p)]

        prover.code.claims.CLAIMS = (replace(found, definition=stronger),)
    for obligation in own(claim):
        with pytest.raises(Refuted):
            prover.discharge(obligation)


@pytest.mark.parametrize(
    ("old", "new", "failure"),
    [
        ("max(p.one / 3, p.c**2 / 2)", "p.one", "counterexample"),
        ("max(p.one / 3, p.c**2 / 2)", "-p.one", "vacuous"),
        (
            "yield Inequality(c_tilde(p)",
            "yield from () and Inequality(c_tilde(p)",
            "states nothing",
        ),
    ],
)
def test_phi_decrease_is_not_proved_outside_region_p_nor_by_saying_nothing(old, new, failure):
    with pytest.raises(Unproved, match=failure):
        edited("phi_decrease", (old, new)).discharge(own("phi-decrease")[0])


@pytest.mark.parametrize("boxes", [("standard", "lam"), ("new", "modified")])
def test_with_no_rewriting_the_contracts_hold_in_two_dimensions(boxes):
    run, cases = (*boxes, 2, 4, False), ("a failure", "a success")
    assert Prover().discharge(
        Obligation(ITERATION, "contracts.unrolled", "first_iteration", run, cases)
    )
