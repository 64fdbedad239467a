"""Each call of `proofs_checks` that the manual of the first release shows, as it is typed there."""

import json
import runpy
import subprocess
import sys

import pytest

import proofs_checks.smt.chain
from proofs_checks import smt
from proofs_checks.smt import obligations
from proofs_checks.smt.counterexample import find_phi_counterexample


def test_z3_finds_a_counterexample_that_replays():
    witness = find_phi_counterexample("standard")
    violation = witness.replay("standard")
    assert violation.claim == "phi-decrease"
    assert violation.lhs > violation.rhs
    assert 3 * witness.theta**2 > 1


def test_the_evidence_comes_by_claim_id(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))  # Coq has its own tests, and they take long.
    assert {proof.outcome for proof in smt.check(fresh=True)} == {"proved"}
    evidence = proofs_checks.smt.chain.evidence(fresh=False)
    outcomes = {proof.evidence: proof.outcome for proof in evidence["psi-decrease"]}
    assert outcomes == {"smt": "proved", "coq": "unavailable"}


def test_without_coq_z3_still_proves_and_the_package_is_named(call, monkeypatch, tmp_path):
    """It stands here so that it finds the proofs of the test above in the cache."""
    monkeypatch.setenv("PATH", str(tmp_path))
    code, out, _ = call("psi-decrease", "convergence", "--examples", "5", "--jobs", "1", "--json")
    document = json.loads(out)
    assert code == 0
    assert [(claim["status"], claim["evidence"]) for claim in document["claims"]] == [
        ("proved", ["search", "smt"]),
        ("tested", ["search"]),
    ]
    (note,) = document["notes"]
    assert "package" in note
    assert "coq" in note


def test_the_obligations_are_listed_by_a_command(monkeypatch, capsys):
    first = next(iter(obligations.obligations()))
    monkeypatch.setattr(obligations, "obligations", lambda **_: [first])
    monkeypatch.delitem(sys.modules, "proofs_checks.smt.__main__", raising=False)
    with pytest.raises(SystemExit, match=r"^0$"):
        runpy.run_module("proofs_checks.smt", run_name="__main__")
    assert str(first) in capsys.readouterr().out


def test_the_mutations_are_tried_by_a_command():
    command = [sys.executable, "-m", "proofs_checks.smt.mutations"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        name, failure = process.stdout.readline(), process.stdout.readline()
        process.kill()
    assert name.strip()
    assert failure.strip()
    assert "UNNOTICED" not in failure
