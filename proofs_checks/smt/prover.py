"""Puts the obligations to Z3, and says what follows for each claim."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from proofs_checks.proof import Progress
from proofs_checks.smt.lemmas.coordinate import Subject
from proofs_checks.smt.lemmas.goals import StepLemmas
from proofs_checks.smt.obligations import CLAIMS, GOALS, LAWS, Obligation, needed
from proofs_checks.smt.runner.algebra import Algebra
from proofs_checks.smt.runner.code import Code, read_sources
from proofs_checks.smt.runner.limit import Limited
from proofs_checks.smt.runner.opaque import Opaque
from proofs_checks.smt.runner.path import Exploration, Unproved


class Prover:
    """For these sources, or else for the installed files."""

    def __init__(self, sources: Mapping[str, str] | None = None) -> None:
        self.code, self.algebra = Code(sources or read_sources()), Algebra()
        self._lemmas: dict[tuple[Any, ...], StepLemmas] = {}
        self._faults: dict[Obligation, str | None] = {}

    def discharge(self, obligation: Obligation) -> Limited:
        """Raises `Unproved` unless every goal holds on every path, and every case can occur.

        Returns the solver that did the work.
        """
        arguments: tuple[Any, ...] = obligation.arguments
        if obligation.module == GOALS:
            if arguments not in self._lemmas:
                subject = Subject(self.code, self.algebra, arguments[0], bounded=arguments[1])
                self._lemmas[arguments] = StepLemmas(subject)
            self._lemmas[arguments].prove(obligation.function)
            return self.algebra
        prove = getattr(import_module(f"{__package__}.{obligation.module}"), obligation.function)
        solver = self.algebra if obligation in LAWS else Opaque()
        Exploration(solver).run(lambda path: prove(path, self.code, *arguments), obligation.cases)
        return solver

    def fault(self, obligation: Obligation, progress: Progress | None = None) -> str | None:
        """Why it is not proved, or None."""
        if obligation not in self._faults:
            if progress:
                progress(f"Z3: {obligation.claim}")
            try:
                self.discharge(obligation)
                self._faults[obligation] = None
            except Unproved as error:
                self._faults[obligation] = f"{obligation}: {error}"
        return self._faults[obligation]


def faults(bounded: bool, progress: Progress | None = None) -> Iterator[tuple[str, str | None]]:
    """Each claim, with the first reason why it is not proved of the paper's rules, or None."""
    prover = Prover()
    for claim in CLAIMS:
        found = (prover.fault(obligation, progress) for obligation in needed(claim, bounded))
        yield claim, next(filter(None, found), None)
