"""The proofs of the ledger's claims for other rules: Z3's, and Coq's theorems about any variant."""

import functools
from collections.abc import Sequence
from dataclasses import replace

from proofs_checks import coq, smt
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Progress, Proof
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.path import Unproved
from proofs_checks.smt.variants import Examination, Route
from reflam.records import LinesearchName
from reflam.variants.known import CONVERGENCE

_GOALS = "proofs_checks/smt/lemmas/goals.py:1"


def prove(assessments: Sequence[Assessment], fresh: bool, progress: Progress) -> list[Proof]:
    """Give each claim its proofs, or the reason why it has none. They are about the same runs."""
    scope, prover = assessments[0].entry.scope, Prover()

    @functools.cache
    def examination(linesearch: LinesearchName) -> Examination:
        fixed = tuple(scope.fixed.items())
        return Examination(prover, scope.variant, linesearch, scope.boxes, fixed=fixed)

    @functools.cache
    def theorems() -> dict[str, Proof]:
        return {proof.claim: proof for proof in coq.of_variants(fresh=fresh, progress=progress)}

    def proofs(claim: str, region: str, routes: Sequence[Route]) -> list[Proof]:
        used = dict.fromkeys(route.theorem.claim for route in routes if route.theorem)
        if used:
            first = Proof(claim=claim, evidence="smt", outcome="proved", source=_GOALS)
            found = [first, *(theorems()[name] for name in used)]
        else:
            found = [smt.result(claim, "proved", scope.boxes)]
        # Z3's half is no proof of the claim without Coq's.
        found = [proof for proof in found if not proof.proved] or found
        name, boxes = scope.variant.name, scope.boxes
        return [replace(it, claim=claim, scope=region, variant=name, boxes=boxes) for it in found]

    for assessment in assessments:
        entry = assessment.entry
        progress(f"Z3: {entry.id}")
        routes, faults = [], {}
        for linesearch in entry.scope.linesearches:
            try:
                routes.append(examination(linesearch).route(entry.proved_as[0]))
            except Unproved as failure:
                faults[linesearch] = str(failure)
            if entry.id == CONVERGENCE and (constants := examination(linesearch).constants()):
                assessment.constants[linesearch] = constants
        if faults:
            linesearch, fault = next(iter(faults.items()))
            assessment.unproved = f"with the {linesearch} linesearch, " * bool(routes) + fault
        else:
            assessment.proofs = proofs(*entry.proved_as, routes)
    return list(dict.fromkeys(proof for each in assessments for proof in each.proofs))
