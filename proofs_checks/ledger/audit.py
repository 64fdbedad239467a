"""Gathers the evidence for claims: witnesses, then the search, then the proofs."""

from collections.abc import Sequence

from proofs_checks.ledger.verdict import Verdict
from proofs_checks.proof import Progress, Proof
from proofs_checks.statements.entry import Entry
from proofs_checks.tightness.extremes import EXTREMES
from proofs_checks.witnesses import STORED

# The most cases that a search tries, unless the caller says.
EXAMPLES_IF_TRUE = 60
EXAMPLES_IF_FALSE = 20_000
EXAMPLES_IF_OWN = 2000

_REGION_P = "-region-p"


def default_examples(entry: Entry) -> int:
    if entry.kind == "user":
        return EXAMPLES_IF_OWN
    return EXAMPLES_IF_TRUE if entry.true else EXAMPLES_IF_FALSE


def replay_stored(verdict: Verdict) -> None:
    """The claim's witnesses if it is false, and its built extremes if it is true."""
    for name in verdict.entry.witnesses:
        check = verdict.replay(STORED[name], name)
        if check is None or check.holds is not False:
            verdict.complaints.append(f"its witness {name} does not refute it")
    for case in EXTREMES.get(verdict.entry.id, ()):
        verdict.replay(case)


def may_have_proof(entry: Entry) -> bool:
    has_region = f"{entry.id}{_REGION_P}" in entry.repairs
    return entry.kind in ("result", "repair") and (entry.true or has_region)


def check_proofs(fresh: bool, progress: Progress) -> list[Proof]:
    """Every proof, checked on this machine against these files, or recalled by their hash."""
    from proofs_checks.smt.chain import evidence

    return [proof for each in evidence(fresh=fresh, progress=progress).values() for proof in each]


def proofs_of(entry: Entry, proofs: Sequence[Proof]) -> list[Proof]:
    """Those that cover all of a true claim, or a region of a false one."""
    if entry.scope.region_p:
        wanted = (entry.id.removesuffix(_REGION_P), "region P")
    else:
        wanted = (entry.id, "" if entry.true else "region P")
    return [proof for proof in proofs if (proof.claim, proof.scope) == wanted]
