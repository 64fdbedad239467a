"""The contracts imply the theorems: proofs in Coq, checked on this machine.

theories/Statements.v holds the definitions and the statements, and is the file to read.
BoxStatements.v has those on a box, and VariantStatements.v those about any variant.
"""

from pathlib import Path

from proofs_checks.coq.agreement import Objections, Script, scripts
from proofs_checks.coq.theorems import (
    BOX_THEOREMS,
    GENERAL,
    THEOREMS,
    THEORIES,
    VARIANT_THEOREMS,
    Theorem,
)
from proofs_checks.coq.verify import check_everything
from proofs_checks.coq.workspace import Coq, Refused, Unavailable, find_coq
from proofs_checks.proof import Progress, Proof, ProofOutcome, cached, definition_files, recalled

__all__ = ["THEOREMS", "VARIANT_THEOREMS", "Theorem", "check", "of_variants", "recall"]


def check(
    *, fresh: bool = False, boxes: bool = False, progress: Progress | None = None
) -> tuple[Proof, ...]:
    """One result for each theorem and each true line, also if Coq is absent or refuses.

    A complete success is cached, by the files and the version of Coq. `fresh` checks anew.
    With `boxes`, the results are about LAM on a box. They say something of the code only once Z3
    has proved its contracts and the theorems' premises: see `smt.chain`.
    """
    return tuple(it for it in _everything(fresh, progress) if not it.variant and it.boxes == boxes)


def of_variants(*, fresh: bool = False, progress: Progress | None = None) -> tuple[Proof, ...]:
    """One result for each of `VARIANT_THEOREMS`, from the same check.

    Such a theorem says nothing of a variant until its `premises` are proved of that variant.
    """
    return tuple(it for it in _everything(fresh, progress) if it.variant)


def recall() -> tuple[Proof, ...]:
    """What `check` has proved on this machine from these files, or nothing. It builds nothing."""
    try:
        stored = recalled("coq", _sources(), versions=[find_coq().version])
    except (Unavailable, OSError):
        return ()
    return tuple(it for it in stored if not (it.variant or it.boxes))


def _everything(fresh: bool, progress: Progress | None) -> tuple[Proof, ...]:
    try:
        coq = find_coq()
        report = progress or (lambda step: None)
        return cached(
            "coq", _sources(), lambda: _prove(coq, report), versions=[coq.version], fresh=fresh
        )
    except (Unavailable, OSError) as error:
        return tuple(_results("unavailable", str(error), {}))


def _prove(coq: Coq, progress: Progress) -> list[Proof]:
    try:
        return _results("proved", f"by Coq {coq.version}", check_everything(coq, progress))
    except Refused as error:
        return _results("failed", str(error), {})


def _results(outcome: ProofOutcome, detail: str, objections: Objections) -> list[Proof]:
    """This outcome for each theorem and each line, unless there is an objection to it."""

    def result(it: Theorem | Script, variant: str = "") -> Proof:
        claim, scope = (it.claim, it.scope) if isinstance(it, Theorem) else it.entry.proved_as
        objection = objections.get((claim, it.family)) or objections.get((claim, "Variant"))
        return Proof(
            claim=claim,
            evidence="coq",
            outcome="failed" if objection else outcome,
            scope=scope,
            variant=variant,
            boxes=bool(it.family),
            detail=objection or detail,
            source=it.source,
        )

    lines = [it for it in scripts() if it.entry.kind == "line"]
    own: list[Theorem | Script] = [*THEOREMS, *lines, *BOX_THEOREMS, *GENERAL]
    return [*map(result, own), *(result(it, "any") for it in VARIANT_THEOREMS)]


def _sources() -> list[Path]:
    """The proofs, the code that checks them, and all that a trace or a claim comes from."""
    return [*THEORIES.glob("*.v"), *Path(__file__).parent.glob("*.py"), *definition_files()]
