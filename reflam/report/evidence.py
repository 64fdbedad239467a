"""The status of each claim, from what this machine has checked. Nothing here checks a proof."""

import functools
from typing import NamedTuple

from proofs_checks import smt
from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check, decided
from proofs_checks.exact.run import Run, run_case
from proofs_checks.ledger.audit import proofs_of, shipped
from proofs_checks.proof import Evidence, Proof, settled
from proofs_checks.smt import chain
from proofs_checks.statements.entry import ANY, worst
from proofs_checks.witnesses import STORED
from reflam.report.topics import Topic

_PROVERS = {"smt": "Z3", "coq": "Coq"}


class Formal(NamedTuple):
    """A proof that ships with reflam."""

    prover: str
    source: str  # path:line
    checked: bool  # on this machine, against these files
    claim: str  # as the prover knows it


class Refutation(NamedTuple):
    name: str
    case: Case
    check: Check


class Badge(NamedTuple):
    kind: str  # "proved", "shipped", "refuted", "unchecked" or "assumed"
    mark: str
    word: str
    detail: str


def formal(topic: Topic) -> list[Formal]:
    """Its proofs in Z3 and in Coq. One that is limited to region P is not the printed claim's."""
    if topic.witnesses:
        return []
    checked = {proof.evidence for proof in _proofs(topic) if proof.proved}
    claim, places = topic.entry.proved_as[0] if topic.entry else topic.id, _shipped(topic)
    return [Formal(_PROVERS[name], at, name in checked, claim) for name, at in places.items()]


@functools.cache
def _shipped(topic: Topic) -> dict[Evidence, str]:
    if topic.entry is not None:
        return shipped(topic.entry)
    source = smt.source_of(topic.id)
    return {"smt": source} if source else {}


def _proofs(topic: Topic) -> list[Proof]:
    """Those that this machine has checked."""
    if topic.entry is None:
        return list(_recalled().get(topic.id, ()))
    return proofs_of(topic.entry, _recalled().get(topic.entry.proved_as[0], ()))


@functools.cache
def _recalled() -> chain.ByClaim:
    return chain.recall()


@functools.cache
def _run(witness: str) -> Run:
    return run_case(STORED[witness])


@functools.cache
def refutation(topic: Topic, witness: str) -> Refutation | None:
    """The witness, if replaying it now makes the claim fail."""
    check = topic.entry and worst(topic.entry.checks(_run(witness)))
    return Refutation(witness, STORED[witness], check) if check and check.holds is False else None


def refutations(topic: Topic) -> list[Refutation]:
    return [found for name in topic.witnesses if (found := refutation(topic, name))]


def status(topic: Topic) -> Badge:
    if topic.witnesses:
        if any(refutation(topic, name) for name in topic.witnesses):
            return Badge("refuted", "✗", "refuted", "An exact run, just replayed, breaks it.")
        detail = "Its stored counterexamples no longer fail. Has the code changed?"
        return Badge("unchecked", "?", "not reproduced", detail)
    proofs = formal(topic)
    if any(proof.outcome == "failed" for proof in _proofs(topic)):
        detail = "Its proof failed on this machine. `reflam audit` says why."
        return Badge("unchecked", "?", "proof failed", detail)
    if settled(_proofs(topic)):
        provers = [proof.prover for proof in proofs if proof.checked]
        detail = f"Checked by {' and '.join(provers)} on this machine, against these files."
        return Badge("proved", "✓", "proved", detail)
    if proofs:
        detail = "The proof ships with reflam. To check it on this machine, run `reflam audit`."
        return Badge("shipped", "✓", "has a proof", detail)
    if topic.entry is None:
        return Badge("assumed", "◇", "assumed", "You assume it, and a run tests it.")
    detail = "It has no formal proof of its own. `reflam audit` searches for a counterexample."
    return Badge("unchecked", "○", "believed true", detail)


def repair_on(topic: Topic, found: Refutation) -> Check | None:
    """The claim's first repair, at the place where the witness breaks the claim."""
    entry, run = topic.repairs[0].entry, _run(found.name)
    k = found.case.iterations - 1 if found.check.k is None else found.check.k
    if entry and entry.contract and entry.scope == ANY:
        # A witness may have hundreds of iterations.
        sides = entry.contract.definition(run.facts[k], run.parameters)
        return worst(decided(each, k) for each in sides)
    return worst(check for check in entry.checks(run) if check.k in (k, None)) if entry else None
