"""Put the obligations to Z3, and say what follows for each claim."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from proofs_checks.proof import Progress
from proofs_checks.smt.code import Code, read_sources
from proofs_checks.smt.obligations import CLAIMS, Obligation, needed
from proofs_checks.smt.path import Exploration, Unproved
from proofs_checks.smt.terms import Unsupported


def discharge(obligation: Obligation, sources: Mapping[str, str]) -> Exploration:
    """Raises `Unproved` unless every goal holds on every path, and every case can occur."""
    try:
        code = Code(sources)
    except Unsupported as error:
        raise Unproved(f"the runner cannot follow {error}") from error
    prove = getattr(import_module(f"{__package__}.{obligation.module}"), obligation.function)
    exploration = Exploration()
    exploration.run(lambda path: prove(path, code, *obligation.arguments))
    for case in obligation.cases:
        if case not in exploration.cases:
            raise Unproved(f"Z3 found no example of {case}, so the proof may be vacuous")
    return exploration


def faults(progress: Progress | None = None) -> Iterator[tuple[str, str | None]]:
    """Each claim, with the first reason why it is not proved, or None."""
    sources = read_sources()
    found: dict[Obligation, str | None] = {}

    def fault(obligation: Obligation) -> str | None:
        if obligation not in found:
            if progress:
                progress(f"Z3: {obligation.claim}")
            found[obligation] = None
            try:
                discharge(obligation, sources)
            except Unproved as error:
                found[obligation] = f"{obligation}: {error}"
        return found[obligation]

    for claim in CLAIMS:
        yield claim, next(filter(None, map(fault, needed(claim))), None)
