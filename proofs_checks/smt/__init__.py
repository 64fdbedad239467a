"""Link 1: Z3 proves that the boxes meet their contracts, and proves the one-step claims.

obligations.py lists what is proved of the paper's rules, and variants.py does the same for others.
Z3 is loaded only when a proof has to be checked.
"""

import platform
import re
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from proofs_checks.proof import Progress, Proof, ProofOutcome, cached, definition_files, recalled
from proofs_checks.smt import obligations
from proofs_checks.smt.agreement import objection

__all__ = ["check", "recall", "source_of"]

_HERE = Path(__file__).parent
_FOR_ALL = "for every n, every f and any number of expansions"
_DETAILS = {
    "coordinate-bound": "for every n and any number of expansions, given the descent lemma",
}


def check(
    *, fresh: bool = False, boxes: bool = False, progress: Progress | None = None
) -> tuple[Proof, ...]:
    """One `Proof` for each contract and each one-step claim. `fresh` ignores the cache.

    With `boxes`, they are about LAM on any box.
    """
    name = "smt-box" if boxes else "smt"
    return cached(
        name, _files(), lambda: _prove(boxes, progress), versions=_versions(), fresh=fresh
    )


def recall() -> tuple[Proof, ...]:
    """What `check` has proved on this machine from these files, or nothing. It runs no proof."""
    return recalled("smt", _files(), versions=_versions())


def source_of(claim: str) -> str | None:
    """The file and line where the proof of a claim stands, or None if Z3 has none."""
    for obligation in obligations.own(claim):
        file = f"{obligation.module.replace('.', '/')}.py"
        for number, line in enumerate((_HERE / file).read_text("utf-8").splitlines(), start=1):
            if re.match(rf" *def {obligation.function}\(", line):
                return f"proofs_checks/smt/{file}:{number}"
    return None


def without_z3() -> str | None:
    """Why Z3 cannot be used, or None if it can."""
    try:
        import z3  # noqa: F401
    except Exception as error:  # Z3 has an exception of its own for a missing library.
        return f"Z3 cannot be loaded ({error}): install the Python package z3-solver"
    return None


def result(claim: str, outcome: ProofOutcome, boxes: bool, detail: str | None = None) -> Proof:
    if outcome == "proved" and claim in obligations.LEMMAS and (why := objection(claim, boxes)):
        outcome, detail = "failed", why
    return Proof(
        claim=claim,
        evidence="smt",
        outcome=outcome,
        scope=obligations.SCOPES.get(claim, ""),
        boxes=boxes,
        detail=detail or _DETAILS.get(claim, _FOR_ALL),
        source=source_of(claim) or "",
    )


def _prove(boxes: bool, progress: Progress | None) -> Iterator[Proof]:
    if reason := without_z3():
        yield from (result(claim, "unavailable", boxes, reason) for claim in obligations.CLAIMS)
        return
    from proofs_checks.smt.prover import faults

    for claim, fault in faults(boxes, progress):
        yield result(claim, "failed" if fault else "proved", boxes, fault)


def _files() -> list[Path]:
    return [*_HERE.rglob("*.py"), *definition_files()]


def _versions() -> tuple[str, str]:
    try:
        return platform.python_version(), metadata.version("z3-solver")
    except metadata.PackageNotFoundError:
        return platform.python_version(), "no z3-solver"
