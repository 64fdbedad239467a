"""A claim is proved only if a prover has derived its very definition, and none has objected."""

import linecache
import re
from pathlib import Path

import pytest
from benchmarks.proved import SLIPS, WIDER_REGION, by_z3, refutation

from proofs_checks.coq import agreement, samples
from proofs_checks.ledger.audit import proofs_of, shipped
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Proof, definition_files
from proofs_checks.smt.obligations import LEMMAS
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.results import CONTRACTS
from reflam.variants.names import read_variant

TRUE = [entry for entry in LEDGER.values() if entry.true]


def status(entry, *proofs):
    return Assessment(entry, proofs=proofs_of(entry, proofs)).status


@pytest.mark.parametrize(
    ("smt", "coq", "proved"),
    [
        ("proved", "proved", True),
        ("proved", "unavailable", True),
        ("proved", "failed", False),
        ("failed", "proved", False),
        ("unavailable", "unavailable", False),
    ],
)
def test_one_objection_costs_a_claim_its_status(smt, coq, proved):
    said = {"smt": smt, "coq": coq}
    proofs = [Proof(claim="psi-decrease", evidence=who, outcome=it) for who, it in said.items()]
    assert (status(LEDGER["psi-decrease"], *proofs) == "proved") == proved


def test_a_proof_counts_for_its_own_rules_and_runs_alone():
    runs = [(name, boxes) for name in (None, "no-coupling") for boxes in (False, True)]
    for name, boxes in runs:
        about = {"variant": name or "", "boxes": boxes}
        proof = Proof(claim="step-sum", evidence="coq", outcome="proved", **about)
        entries = [LEDGER["step-sum"].under(read_variant(it), on) for it, on in runs]
        counted = [status(entry, proof) == "proved" for entry in entries]
        assert counted == [run == (name, boxes) for run in runs]


def test_each_true_claim_comes_with_a_proof_in_coq():
    assert [entry.id for entry in TRUE if "coq" not in shipped(entry)] == []
    assert shipped(LEDGER["new-partial-upper"]) == {}


def test_a_change_to_any_file_that_a_definition_uses_ends_the_stored_proofs(monkeypatch):
    opened, getlines = set(), linecache.getlines
    monkeypatch.setattr(
        linecache, "getlines", lambda name, *more: opened.add(name) or getlines(name, *more)
    )
    for script in agreement.scripts():
        script.goals()
    assert {"kinds.py", "constants.py"} < {Path(name).name for name in opened}
    assert set(map(Path, opened)) <= set(definition_files())


STARTING_STEP = next(slip for slip in SLIPS if slip[:2] == ("coordinate-bound", "it.after"))


@pytest.mark.parametrize(
    ("slip", "why"),
    [(WIDER_REGION, "phi_decrease"), (STARTING_STEP, "is not the claim that Z3 proves")],
)
def test_without_coq_z3_objects_to_a_false_claim_or_to_an_entry_that_misuses_it(slip, why):
    (proof,) = by_z3(slip)
    assert proof.outcome == "failed"
    assert why in proof.detail


def test_the_benchmark_makes_each_true_claim_false():
    assert {slip.claim for slip in SLIPS} == {entry.id for entry in TRUE}
    assert [slip for slip in SLIPS if refutation(slip) is None] == []


def page(name):
    return (Path(__file__).parents[2] / "docs" / name).read_text("utf-8")


def test_the_list_of_claims_agrees_with_the_ledger():
    rows = dict(re.findall(r"(?m)^\| `([\w-]+)` \|(.*)", page("claims.md")))
    lines = [entry for entry in LEDGER.values() if entry.kind == "line"]
    without_coq = {"coordinate-bound"}
    for entry in (it for it in LEDGER.values() if it not in lines):
        row = rows[entry.id]
        assert ("**no**" in row, "†" in row) == (not entry.true, entry.id not in CONTRACTS)
        if not re.search(r"\| (L|f_min|both) \|", row):
            without_coq.add(entry.proved_as[0])
    assert without_coq == set(LEMMAS)
    true = sum(entry.true for entry in lines)
    assert f"{len(lines)} single lines of the paper's proofs, of which {true} " in page("claims.md")


def test_the_manual_counts_the_changes_and_the_traces():
    traces = samples.genuine()
    tampered = [it for trace in traces for it in samples.tampered(trace)]
    for words in (f"All {len(SLIPS)} changes", f"{len(traces)} exact", f"{len(tampered)} tampered"):
        assert words in page("proofs.md")
