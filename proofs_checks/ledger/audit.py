"""Gathers the evidence for claims: witnesses, then the search, then the proofs."""

from collections.abc import Iterable

from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Evidence, Progress, Proof
from proofs_checks.statements.entry import Entry
from proofs_checks.tightness.extremes import EXTREMES
from proofs_checks.witnesses import STORED

# The most cases that a search tries, unless the caller says.
EXAMPLES_IF_TRUE = 60
EXAMPLES_IF_FALSE = 20_000
EXAMPLES_IF_OWN = 2000


def default_examples(entry: Entry) -> int:
    if entry.kind == "user":
        return EXAMPLES_IF_OWN
    return EXAMPLES_IF_TRUE if entry.true else EXAMPLES_IF_FALSE


def replay_stored(verdict: Assessment) -> None:
    """The claim's witnesses if it is false, and its built extremes if it is true."""
    for name in verdict.entry.witnesses:
        check = verdict.replay(STORED[name], name)
        if check is None or check.holds is not False:
            verdict.complaints.append(f"its witness {name} does not refute it")
    for case in EXTREMES.get(verdict.entry.id, ()):
        verdict.replay(case)


def shipped(entry: Entry) -> dict[Evidence, str]:
    """The file and line of each proof that comes with the claim. This runs no prover."""
    from proofs_checks import smt
    from proofs_checks.coq.agreement import script

    in_coq = script(entry)
    sources: dict[Evidence, str | None] = {
        "smt": None if entry.kind == "user" else smt.source_of(entry.proved_as[0]),
        "coq": in_coq.source if in_coq else None,
    }
    return {prover: source for prover, source in sources.items() if source}


def may_have_proof(entry: Entry) -> bool:
    return bool(shipped(entry))


def check_proofs(fresh: bool, progress: Progress) -> list[Proof]:
    """Every proof, checked on this machine against these files, or recalled by their hash."""
    from proofs_checks.smt.chain import evidence

    return [proof for each in evidence(fresh=fresh, progress=progress).values() for proof in each]


def proofs_of(entry: Entry, proofs: Iterable[Proof]) -> list[Proof]:
    """Those about this claim in these very runs: with the same rules, and on boxes or not."""
    wanted = (*entry.proved_as, entry.scope.variant.name, entry.scope.boxes)
    return [it for it in proofs if (it.claim, it.scope, it.variant, it.boxes) == wanted]
