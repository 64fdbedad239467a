"""The contracts imply the theorems: proofs in Coq, checked on this machine.

theories/Statements.v holds the definitions and the statements, and is the file to read.
BoxStatements.v has those on a box, and VariantStatements.v those about any variant.
"""

from collections.abc import Mapping
from pathlib import Path

from proofs_checks.coq.agreement import scripts
from proofs_checks.coq.theorems import BOX_THEOREMS, THEOREMS, THEORIES, VARIANT_THEOREMS, Theorem
from proofs_checks.coq.verify import ANY_VARIANT, check_everything
from proofs_checks.coq.workspace import Coq, Refused, Unavailable, find_coq
from proofs_checks.proof import Progress, Proof, ProofOutcome, cached, definition_files, recalled

__all__ = ["THEOREMS", "VARIANT_THEOREMS", "Theorem", "check", "of_variants", "recall"]


def check(
    *, fresh: bool = False, boxes: bool = False, progress: Progress | None = None
) -> tuple[Proof, ...]:
    """One result for each theorem and each true line, also if Coq is absent or refuses.

    A complete success is cached, by the files and the version of Coq. `fresh` checks anew.
    With `boxes`, the results are those of the theorems about LAM on a box.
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


def _results(outcome: ProofOutcome, detail: str, objections: Mapping[str, str]) -> list[Proof]:
    """This outcome for each theorem and each line, unless there is an objection to it."""
    stated = (*THEOREMS, *BOX_THEOREMS, *VARIANT_THEOREMS)
    found = {(it.family, it.claim, it.scope): (it.source, "") for it in stated}
    found |= {(it.family, *it.entry.proved_as): (it.source, it.title) for it in scripts()}
    proofs = []
    for (family, claim, scope), (source, title) in found.items():
        general = family == "Variant"
        objection = objections.get(title) or (general and objections.get(ANY_VARIANT))
        proofs.append(
            Proof(
                claim=claim,
                evidence="coq",
                outcome="failed" if objection else outcome,
                scope=scope,
                variant="any" if general else "",
                boxes=bool(family),
                detail=objection or detail,
                source=source,
            )
        )
    return proofs


def _sources() -> list[Path]:
    """The proofs, the code that checks them, and all that a trace or a claim comes from."""
    return [*THEORIES.glob("*.v"), *Path(__file__).parent.glob("*.py"), *definition_files()]
