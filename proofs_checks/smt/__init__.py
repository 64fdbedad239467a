"""Link 1: Z3 proves that the boxes meet their contracts, and proves the one-step claims.

obligations.py lists what is proved. Z3 is loaded only when a proof has to be checked.
"""

import platform
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import reflam
from proofs_checks.proof import Outcome, Progress, Proof, cached, recalled
from proofs_checks.smt import obligations

__all__ = ["check", "recall", "source_of"]

_HERE = Path(__file__).parent
_FOR_ALL = "for every n, every f and any number of expansions"
_DETAILS = {
    "coordinate-bound": "for every n and any number of expansions, given the descent lemma",
}


def check(*, fresh: bool = False, progress: Progress | None = None) -> tuple[Proof, ...]:
    """One `Proof` for each contract and each one-step claim. `fresh` ignores the cache."""
    return cached("smt", _files(), lambda: _prove(progress), versions=_versions(), fresh=fresh)


def recall() -> tuple[Proof, ...]:
    """What `check` has proved on this machine from these files, or nothing. It runs no proof."""
    return recalled("smt", _files(), versions=_versions())


def source_of(claim: str) -> str | None:
    """The file and line where the proof of a claim stands, or None if Z3 has none."""
    for obligation in obligations.own(claim):
        file = _HERE / f"{obligation.module}.py"
        for number, line in enumerate(file.read_text("utf-8").splitlines(), start=1):
            if line.startswith(f"def {obligation.function}("):
                return f"proofs_checks/smt/{file.name}:{number}"
    return None


def _prove(progress: Progress | None) -> Iterator[Proof]:
    try:
        import z3  # noqa: F401
    except Exception as error:  # Z3 has an exception of its own for a missing library.
        reason = f"Z3 cannot be loaded ({error}): install the Python package z3-solver"
        yield from (_proof(claim, "unavailable", reason) for claim in obligations.CLAIMS)
        return
    from proofs_checks.smt.prover import faults

    for claim, fault in faults(progress):
        yield _proof(claim, "failed" if fault else "proved", fault or _DETAILS.get(claim, _FOR_ALL))


def _proof(claim: str, outcome: Outcome, detail: str) -> Proof:
    scope, source = obligations.SCOPES.get(claim, ""), source_of(claim) or ""
    return Proof(
        claim=claim, evidence="smt", outcome=outcome, scope=scope, detail=detail, source=source
    )


def _files() -> list[Path]:
    package = Path(reflam.__file__).parent
    folders = (_HERE, package / "algorithm", package / "claims")
    return [
        *(file for folder in folders for file in folder.glob("*.py")),
        package / "records.py",
        _HERE.parent / "statements" / "coordinate_bound.py",
    ]


def _versions() -> tuple[str, str]:
    try:
        return platform.python_version(), metadata.version("z3-solver")
    except metadata.PackageNotFoundError:
        return platform.python_version(), "no z3-solver"
