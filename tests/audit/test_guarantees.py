"""`audit --variant` proves what a variant keeps, and refutes convergence by a stall."""

import json
import re
import shlex
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path

import pytest

from proofs_checks import coq
from proofs_checks.exact.case import Case
from proofs_checks.ledger import stalling
from proofs_checks.proof import Proof
from proofs_checks.search import falsifier
from proofs_checks.search.batch import SearchResult
from proofs_checks.smt import chain
from reflam.claims.any_variant import Constants, gradient_budget
from reflam.variants import known
from reflam.variants.names import read_variant

FEW = ["--examples", 3]
SQUARED = (
    "def next_step(search, p):\n"
    "    return p.theta**2 * search.alpha_bar if search.failed else search.alpha\n"
)


@pytest.fixture
def coq_says(monkeypatch):
    def coq_says(outcome):
        said = Proof(claim="", evidence="coq", outcome=outcome, detail="as this test has it")
        proofs = [replace(said, claim=theorem.claim) for theorem in coq.VARIANT_THEOREMS]
        monkeypatch.setattr(coq, "of_variants", lambda **how: proofs)

    return coq_says


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(SQUARED)
    return "mine.py"


def statuses(found):
    return [claim["status"] for claim in found.values()]


def test_both_provers_prove_that_a_users_rules_converge_on_a_box(claims, mine, prebuilt):
    asked = ["convergence", "step-sum", "gradient-bound", "--boxes", "--variant"]
    code, found = claims(*asked, f"{mine}+no-coupling", *FEW)
    assert (code, statuses(found)) == (1, ["proved", "proved", "refuted"])
    assert found["convergence"]["evidence"] == ["search", "smt", "coq"]
    assert found["convergence"]["constants"]["standard"]["a"] == "gamma"


@pytest.mark.parametrize(
    ("outcome", "code", "expected"),
    [("proved", 0, "proved"), ("unavailable", 0, "tested"), ("failed", 1, "tested")],
)
def test_the_conditions_prove_no_limit_without_coq(claims, coq_says, mine, outcome, code, expected):
    coq_says(outcome)
    got, found = claims("step-recursion", "convergence", "--variant", mine, *FEW)
    assert (got, statuses(found)) == (code, ["proved", expected])


def test_the_bound_that_is_printed_is_the_one_that_coq_proves(call, coq_says, mine):
    coq_says("proved")
    _, out, _ = call("convergence", "--variant", mine, *FEW)
    assert "a = gamma, tau = theta^2, kappa = (gamma + L/2)/delta" in out
    given = {"n": 3, "L": 5, "M_0": 7, "Delta": 11, "a": F(2), "tau": F(1, 4), "kappa": 13}
    printed = eval(re.search("B = (.*),", out)[1].replace("^", "**"), given)
    assert printed == gradient_budget(3, 5, 7, 11, Constants(F(2), F(1, 4), 13), Case().parameters)


def test_a_proof_needs_both_linesearches_unless_one_is_asked_for(claims):
    asked = ["linesearch-decrease", "--variant", "other-reference-value", *FEW]
    assert statuses(claims(*asked, "--linesearch", "standard")[1]) == ["proved"]
    assert statuses(claims(*asked)[1]) != ["proved"]


@pytest.mark.parametrize(
    ("flags", "steps"),
    [
        (["opposite-direction-not-tried"], "tested"),
        (["decrease-linear-in-step", "--gamma", "1/1000"], "tested"),
        (["steps-never-shrink", "--n", 3], "refuted"),
        (["cut-step-stored-after-failure", "--boxes"], "tested"),
    ],
)
def test_a_stall_refutes_convergence_and_its_command_shows_it_again(claims, flags, steps):
    asked = ["convergence", "lam-complexity", "gradient-sum", "steps-vanish"]
    code, found = claims(*asked, "--no-proofs", *FEW, "--variant", *flags)
    assert (code, statuses(found)) == (1, ["refuted"] * 3 + [steps])
    (witness,) = found["convergence"]["witnesses"]
    assert "for ever" in witness["stall"]
    code, again = claims(*shlex.split(witness["command"])[2:])
    assert (code, again["convergence"]["witnesses"]) == (1, [witness])
    code, other = claims(
        "convergence", "--witness", json.dumps(witness["case"] | {"variant": None})
    )
    assert (code, statuses(other)) == (0, ["tested"])


def test_a_claim_that_is_left_open_says_why(claims, mine):
    Path(mine).write_text("import math\n" + SQUARED.replace("**2", " * math.floor(1)"))
    code, found = claims("convergence", "--variant", mine, *FEW)
    assert (code, statuses(found)) == (0, ["tested"])
    assert "the rule next_step uses math.floor" in found["convergence"]["unproved"]


@pytest.mark.parametrize(
    ("name", "boxes"),
    [("step-halved-after-success", False), ("cut-step-stored-after-failure+no-coupling", True)],
)
def test_the_audit_refutes_all_that_check_calls_lost(claims, name, boxes):
    lost = known.lost(read_variant(name), Case(linesearch="new").parameters, boxes)
    flags = ["--linesearch", "new", "--no-proofs", "--examples", 1, *["--boxes"] * boxes]
    assert "coordinate-bound" in lost
    assert statuses(claims(*lost, "--variant", name, *flags)[1]) == ["refuted"] * len(lost)


@pytest.mark.parametrize("name", ["step-halved-after-success", "mine.py"])
def test_steps_that_shrink_too_much_break_the_bound_on_evaluations(claims, mine, name):
    flags = ["--variant", name, "--no-proofs", "--examples", 1]
    assert statuses(claims("evaluation-bound-repaired", *flags)[1]) == ["refuted"]


def test_a_fixed_number_in_place_of_gamma_breaks_the_bounds_on_gradients(claims, mine):
    Path(mine).write_text("def sufficient(decrease, step, p): return decrease >= 1e-6 * step**2")
    asked = ["gradient-bound", "coordinate-bound", "gradient-sum", "--variant", mine]
    assert statuses(claims(*asked, "--no-proofs", "--examples", 1)[1]) == ["refuted"] * 3


@pytest.mark.parametrize(("on_a_box", "expected"), [(True, "proved"), (False, "tested")])
def test_only_a_proof_on_a_box_counts_on_boxes(claims, monkeypatch, on_a_box, expected):
    def evidence(boxes, **how):
        proof = Proof(claim="step-sum", evidence="coq", outcome="proved", boxes=boxes and on_a_box)
        return {proof.claim: (proof,)}

    monkeypatch.setattr(chain, "evidence", evidence)
    assert statuses(claims("step-sum", "--boxes", *FEW)[1]) == [expected]


def test_what_the_search_finds_for_a_limit_refutes_its_finite_form(claims, monkeypatch):
    def search(entry, batch):
        # Step 3 would succeed, so this fails with a slope far above its step.
        case = Case(alpha0=(F(1, 100),), variant=entry.scope.variant)
        hit = entry.id == "convergence"
        return SearchResult(tried=1, cases=1, hit=hit, case=case if hit else None)

    monkeypatch.setattr(falsifier, "search", search)
    asked = ["convergence", "gradient-bound", "--variant", "opposite-direction-not-tried"]
    monkeypatch.setattr(stalling, "stalling_case", lambda scope: None)
    _, found = claims(*asked, "--no-witnesses", "--no-proofs", "--examples", 1)
    assert statuses(found) == ["tested", "refuted"]
