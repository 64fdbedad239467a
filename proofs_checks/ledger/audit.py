"""Which proofs a claim has, and the call that checks them."""

from collections.abc import Iterable, Sequence

from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Evidence, Progress, Proof
from proofs_checks.statements.entry import Entry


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


def prove(assessments: Sequence[Assessment], fresh: bool, progress: Progress) -> list[Proof]:
    """Give each claim its proofs. Returns all that were checked. They share a variant and boxes."""
    provable = [each for each in assessments if shipped(each.entry)]
    if not provable:
        return []
    if provable[0].entry.scope.variant:
        return _prove_of_a_variant(provable, fresh, progress)
    proofs = check_proofs(fresh, progress, provable[0].entry.scope.boxes)
    for assessment in provable:
        assessment.proofs = proofs_of(assessment.entry, proofs)
    return proofs


def prove_own(assessments: Sequence[Assessment], fresh: bool, progress: Progress) -> None:
    """Give each of the user's claims its proof, or the reason why it has none."""
    from proofs_checks.smt import without_z3

    for assessment in (it for it in assessments if it.entry.kind == "user"):
        if reason := without_z3():
            assessment.unproved = reason
            continue
        from proofs_checks.own_claims.outcome import ClaimProver, NoProof

        try:
            proof, assessment.used = ClaimProver(assessment.entry, progress, fresh).prove()
            assessment.proofs, fresh = [proof], False
        except NoProof as failure:
            assessment.unproved = str(failure)
            assessment.hints += failure.hints


def prove_bounded(assessments: Sequence[Assessment], progress: Progress) -> None:
    """For the user's claims that are neither proved nor refuted."""
    from proofs_checks.smt import without_z3

    for assessment in () if without_z3() else assessments:
        from proofs_checks.own_claims.outcome import ClaimProver

        assessment.proved_for = ClaimProver(assessment.entry, progress).bounded()


def _prove_of_a_variant(
    assessments: Sequence[Assessment], fresh: bool, progress: Progress
) -> list[Proof]:
    from proofs_checks.smt import without_z3

    if reason := without_z3():
        return [Proof(claim="", evidence="smt", outcome="unavailable", detail=reason)]
    from proofs_checks.ledger.of_a_variant import prove

    return prove(assessments, fresh, progress)


def check_proofs(fresh: bool, progress: Progress, boxes: bool = False) -> list[Proof]:
    """Every proof, checked on this machine against these files, or recalled by their hash."""
    from proofs_checks.smt.chain import evidence

    by_claim = evidence(fresh=fresh, boxes=boxes, progress=progress)
    return [proof for each in by_claim.values() for proof in each]


def proofs_of(entry: Entry, proofs: Iterable[Proof]) -> list[Proof]:
    """Those about this claim in these very runs: with the same rules, and on boxes or not."""
    wanted = (*entry.proved_as, entry.scope.variant.name, entry.scope.boxes)
    return [it for it in proofs if (it.claim, it.scope, it.variant, it.boxes) == wanted]
