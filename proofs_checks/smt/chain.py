"""Both links together: what is proved of the code, and not merely of its contracts."""

from collections.abc import Sequence
from dataclasses import replace

from proofs_checks import coq, smt
from proofs_checks.proof import Progress, Proof
from proofs_checks.smt.obligations import CONDITIONS, CONTRACTS

ByClaim = dict[str, tuple[Proof, ...]]


def evidence(
    *, fresh: bool = False, boxes: bool = False, progress: Progress | None = None
) -> ByClaim:
    """Each claim's proofs, checked on this machine. `fresh` ignores the cache.

    With `boxes`, they are about LAM on any box.
    """
    first = smt.check(fresh=fresh, boxes=boxes, progress=progress)
    return combine(first, coq.check(fresh=fresh, boxes=boxes, progress=progress))


def recall() -> ByClaim:
    """The same, from the cache alone. It starts no prover."""
    first = smt.recall()
    return combine(first, coq.recall()) if first else {}


def combine(first: Sequence[Proof], second: Sequence[Proof]) -> ByClaim:
    """Coq starts from the contracts and the conditions, so it counts only if the code meets all."""
    by_claim: ByClaim = {proof.claim: (proof,) for proof in first}
    assumed = (by_claim[name][0] for name in (*CONTRACTS, CONDITIONS))
    gap = next((it for it in assumed if not it.proved), None)
    for proof in second:
        if gap and proof.proved:
            what = "conditions" if gap.claim == CONDITIONS else "contracts"
            reason = f"the code is not proved to meet its {what}: {gap.detail}"
            proof = replace(proof, outcome=gap.outcome, detail=reason)
        by_claim[proof.claim] = (*by_claim.get(proof.claim, ()), proof)
    return by_claim
