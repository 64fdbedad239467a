"""What link 1 reports, alone and together with link 2."""

import gc
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from proofs_checks import coq, smt
from proofs_checks.proof import CACHE_VARIABLE, Proof
from proofs_checks.smt import __main__ as listing
from proofs_checks.smt import chain
from proofs_checks.smt.counterexample import find_phi_counterexample
from proofs_checks.smt.mutations import MUTATIONS
from proofs_checks.smt.obligations import own
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner import limit
from proofs_checks.smt.runner.path import Unproved

ROOT = Path(__file__).resolve().parents[2]
CONTRACTS = {"linesearch-precondition", "linesearch-postcondition", "iteration-postcondition"}
OF_AN_ITERATION = {
    "sufficient-decrease",
    "step-recursion",
    "psi-decrease",
    "phi-decrease-repaired",
    "phi-decrease",
}
EVERYTHING = {*CONTRACTS, *OF_AN_ITERATION, "linesearch-decrease", "coordinate-bound"}
EVERYTHING |= {"step-conditions"}
THEOREM = Proof(claim="convergence", evidence="coq", outcome="proved")


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv(CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setattr(coq, "check", lambda **options: (THEOREM,))
    monkeypatch.setattr(coq, "recall", lambda: (THEOREM,))


def outcomes(by_claim):
    return {claim: [proof.outcome for proof in proofs] for claim, proofs in by_claim.items()}


def test_z3_proves_everything_with_a_quarter_of_its_limit(monkeypatch):
    monkeypatch.setattr(limit, "LIMIT", limit.LIMIT // 4)
    assert chain.recall() == {}
    steps = []
    evidence = chain.evidence(progress=steps.append)
    assert outcomes(evidence) == {claim: ["proved"] for claim in {*EVERYTHING, "convergence"}}
    assert {proof.claim: proof.scope for proof in smt.recall() if proof.scope} == {
        "phi-decrease": "region P"
    }
    assert "Z3: coordinate-bound" in steps

    steps.clear()
    assert chain.evidence(progress=steps.append) == chain.recall() == evidence
    assert steps == []


def test_z3_proves_the_contracts_and_the_claims_on_any_box():
    proofs = smt.check(boxes=True)
    assert {(it.claim, it.outcome, it.boxes) for it in proofs} == {
        (claim, "proved", True) for claim in EVERYTHING
    }
    assert smt.recall() == ()


@pytest.mark.parametrize(
    ("broken", "lost"),
    [
        ("linesearch-postcondition", {*EVERYTHING, "convergence"}),
        ("iteration-postcondition", {*EVERYTHING, "convergence"}),
        ("psi-decrease", {"psi-decrease"}),
        ("step-conditions", {"step-conditions", "convergence"}),
    ],
)
def test_a_failed_obligation_takes_with_it_all_that_rests_on_it(monkeypatch, broken, lost):
    def discharge(prover, obligation):
        if obligation.claim == broken:
            raise Unproved("the reason")

    monkeypatch.setattr(Prover, "discharge", discharge)
    failed = [proof for (proof,) in chain.evidence().values() if not proof.proved]
    assert {proof.claim for proof in failed} == lost
    assert all(proof.outcome == "failed" and "the reason" in proof.detail for proof in failed)
    assert chain.recall() == {}


def test_without_z3_nothing_is_proved_of_the_code_and_nothing_has_failed(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    proofs = [proof for (proof,) in chain.evidence().values()]
    assert {proof.claim for proof in proofs} == {*EVERYTHING, "convergence"}
    assert all(proof.outcome == "unavailable" and "z3-solver" in proof.detail for proof in proofs)


def test_without_coq_the_proofs_by_z3_stand():
    first = [Proof(claim=claim, evidence="smt", outcome="proved") for claim in EVERYTHING]
    absent = replace(THEOREM, claim="psi-decrease", outcome="unavailable")
    assert outcomes(chain.combine(first, [absent]))["psi-decrease"] == ["proved", "unavailable"]


def test_each_proof_names_the_line_where_it_stands():
    for claim in EVERYTHING:
        file, line = smt.source_of(claim).split(":")
        assert (ROOT / file).read_text("utf-8").splitlines()[int(line) - 1].split()[0] == "def"
    assert smt.source_of("convergence") is None


def test_an_edit_to_an_installed_box_is_seen_through_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(Prover, "discharge", lambda prover, obligation: None)
    smt.check()
    for package in ("reflam", "proofs_checks"):
        shutil.copytree(ROOT / package, tmp_path / package)

    def check():
        script = (
            "import json, sys; from proofs_checks import smt; "
            "print(json.dumps([sorted({p.outcome for p in smt.check()}), 'z3' in sys.modules]))"
        )
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        command = [sys.executable, "-O", "-c", script]
        return json.loads(subprocess.check_output(command, cwd=tmp_path, env=environment))

    assert check() == [["proved"], False]
    box = tmp_path / "reflam/algorithm/rules.py"
    box.write_bytes(box.read_bytes().replace(b"p.gamma * step", b"p.gamma / 2 * step"))
    assert check() == [["failed"], True]


def test_z3_finds_a_run_in_which_phi_falls_by_less_than_is_printed(linesearch):
    w = find_phi_counterexample(linesearch)
    violation = w.replay(linesearch)
    assert (violation.claim, violation.cause) == ("phi-decrease", "paper")

    # By hand, on f = x²/2. Within three calls no expansion is accepted past the first.
    def accepted(start, end):
        return (start**2 - end**2) / 2 >= w.gamma * (end - start) ** 2

    d = -1 if w.x0 > 0 else 1
    x, step = w.x0 + d * w.alpha0, w.alpha0
    longer = w.x0 + d * w.alpha0 / w.delta
    if not accepted(w.x0, x):
        x, step = w.x0, w.theta * w.alpha0
    elif accepted(w.x0 if linesearch == "standard" else x, longer):
        x, step = longer, w.alpha0 / w.delta
    fall = (w.x0**2 - x**2) / 2 + w.c**2 * w.gamma / 2 * (w.alpha0**2 - step**2)
    promised = w.gamma * min(w.c**2, 1 - w.c**2 / 2) * step**2
    assert violation.lhs == promised > fall == violation.rhs


def test_with_a_small_theta_only_the_new_linesearch_has_a_counterexample():
    half = Fraction(1, 2)
    assert find_phi_counterexample("standard", max_theta=half) is None
    w = find_phi_counterexample("new", max_theta=half)
    assert w.theta <= half
    assert w.c**2 > Fraction(2, 3) * (1 - w.delta) / (1 + w.delta)


def test_the_listing_of_the_obligations_exits_with_1_when_one_fails(monkeypatch, capsys):
    monkeypatch.setattr(listing, "obligations", lambda bounded=False: own("psi-decrease"))
    assert listing.main() == 0
    assert "psi_decrease(new)" in capsys.readouterr().out
    monkeypatch.setattr(limit, "LIMIT", 1)
    assert listing.main() == 1
    assert capsys.readouterr().out.count("FAILED") == 2


def test_the_manual_counts_the_changes():
    page = (ROOT / "docs/proofs.md").read_text("utf-8")
    assert f"makes {len(MUTATIONS)} one-line changes" in page


def test_z3_does_the_same_work_whenever_python_collects_garbage():
    usual, work = gc.get_threshold(), set()
    try:
        for threshold in (150, 5000):
            gc.set_threshold(threshold)
            work.add(Prover().discharge(own("iteration-postcondition")[0]).most_work)
    finally:
        gc.set_threshold(*usual)
    assert len(work) == 1
