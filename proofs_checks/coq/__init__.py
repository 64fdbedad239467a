"""The contracts imply the theorems: proofs in Coq, checked on this machine.

theories/Statements.v holds the definitions and the statements, and is the file to read.
"""

from pathlib import Path

import reflam
from proofs_checks.coq.theorems import THEOREMS, THEORIES, Theorem
from proofs_checks.coq.verify import check_everything
from proofs_checks.coq.workspace import Coq, Refused, Unavailable, find_coq
from proofs_checks.proof import Outcome, Progress, Proof, cached, recalled

__all__ = ["THEOREMS", "Theorem", "check", "recall"]

_DISAGREES = "the theorem holds, but Coq could not derive from it the claim that Python defines"


def check(*, fresh: bool = False, progress: Progress | None = None) -> tuple[Proof, ...]:
    """One result for each of `THEOREMS`, also if Coq is absent or refuses the proofs.

    A complete success is cached, by the files and the version of Coq. `fresh` checks anew.
    """
    try:
        coq = find_coq()
        report = progress or (lambda step: None)
        return cached(
            "coq", _sources(), lambda: _prove(coq, report), versions=[coq.version], fresh=fresh
        )
    except (Unavailable, OSError) as error:
        return tuple(_result(theorem, "unavailable", str(error)) for theorem in THEOREMS)


def recall() -> tuple[Proof, ...]:
    """What `check` has proved on this machine from these files, or nothing. It builds nothing."""
    try:
        return recalled("coq", _sources(), versions=[find_coq().version])
    except (Unavailable, OSError):
        return ()


def _prove(coq: Coq, progress: Progress) -> list[Proof]:
    try:
        disagree = check_everything(coq, progress)
    except Refused as error:
        return [_result(theorem, "failed", str(error)) for theorem in THEOREMS]
    return [
        _result(theorem, "failed", _DISAGREES)
        if theorem.claim in disagree
        else _result(theorem, "proved", f"theorem {theorem.name}, by Coq {coq.version}")
        for theorem in THEOREMS
    ]


def _result(theorem: Theorem, outcome: Outcome, detail: str) -> Proof:
    return Proof(
        claim=theorem.claim,
        evidence="coq",
        outcome=outcome,
        scope=theorem.scope,
        detail=detail,
        source=theorem.source,
    )


def _sources() -> list[Path]:
    """The proofs, the code that checks them, and all that a trace or a claim comes from."""
    here, package = Path(__file__).parent, Path(reflam.__file__).parent
    parts = [package / part for part in ("algorithm", "checking", "claims", "driver")]
    code = [file for folder in (here, package, *parts) for file in folder.glob("*.py")]
    return [*THEORIES.glob("*.v"), *code, here.parent / "statements" / "coordinate_bound.py"]
