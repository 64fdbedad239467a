"""What the page remembers of a run: a bounded number of iterations, with their lemmas."""

import itertools
import sys
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reflam.checking.assumptions import Assumptions
from reflam.checking.history import History
from reflam.checking.report import Tally, Verdict
from reflam.claims.claim import Facts
from reflam.driver.run import bare_boxes
from reflam.numerics import Number, to_fraction
from reflam.records import Iteration, Parameters, State

_VERDICTS: tuple[Verdict, ...] = ("held", "violated", "inconclusive")


class Kept(NamedTuple):
    it: Iteration[Any]
    first_row: int  # of its first evaluation, where f(x₀) is row 1
    evaluations: int  # fewer than its trials, if the run ended inside it
    verdicts: Mapping[str, Verdict]
    facts: Facts[Fraction] | None  # None if it is unfinished
    pinned: bool  # whether a claim fails here for the first time


class Recording:
    """Keeps the first iterations, the last, each first violation, and an even share of the rest."""

    def __init__(
        self, start: State[Any], p: Parameters[Any], assumptions: Assumptions[Any], capacity: int
    ) -> None:
        self.start = self.state = start
        self.p = p
        self.rows = 1
        # The row of each evaluation in a log, which may hold repeated points besides.
        self.row_numbers: Sequence[int] = range(1, sys.maxsize)
        self.report: Mapping[str, Tally] = {}
        self._history = History(start, assumptions)
        self._head = capacity // 2
        self._capacity = capacity
        self._stride = 1
        self._kept: list[Kept] = []
        self._latest: Kept | None = None
        self._unfinished: list[Kept] = []

    def add(self, it: Iteration[Any], report: Mapping[str, Tally]) -> None:
        """Take a finished iteration, and the counts that include it."""
        self._history.add(it)
        verdicts = {
            name: verdict
            for name, tally in report.items()
            for verdict in _VERDICTS
            if getattr(tally, verdict) > getattr(self.report.get(name), verdict, 0)
        }
        pinned = any(v == "violated" and report[name].violated == 1 for name, v in verdicts.items())
        evaluations = sum(len(search.trials) for search in it.searches)
        self._latest = Kept(it, self.rows + 1, evaluations, verdicts, None, pinned)
        self.state, self.report, self.rows = it.after, report, self.rows + evaluations
        if self._wants(self._latest) and len(self._kept) >= self._capacity:
            self._stride *= 2
            self._kept = list(filter(self._wants, self._kept))
        if self._wants(self._latest):
            self._kept.append(self._with_facts(self._latest))
            self._latest = None

    def add_unfinished(self, values: Sequence[Number]) -> None:
        """Take the values of f that came after the last finished iteration."""
        if values:
            it = follow(self.state, self.p, values)
            self._unfinished = [Kept(it, self.rows + 1, len(values), {}, None, pinned=False)]
            self.rows += len(values)

    def kept(self) -> list[Kept]:
        latest = [self._with_facts(self._latest)] if self._latest else []
        return [*self._kept, *latest, *self._unfinished]

    def _wants(self, kept: Kept) -> bool:
        return kept.pinned or kept.it.k < self._head or kept.it.k % self._stride == 0

    def _with_facts(self, latest: Kept) -> Kept:
        return latest._replace(facts=self._history.facts(to_fraction))


class _Tape:
    """An oracle that plays values back. After the last it gives f(x_k), which no test accepts."""

    def __init__(self, values: Iterable[Number], start: Number) -> None:
        self._values = itertools.chain(values, itertools.repeat(start))

    def value(self, i: int, coordinate: Number) -> Number:
        return next(self._values)

    def move(self, i: int, coordinate: Number, value: Number) -> None:
        """The values do not depend on the point."""


def follow(state: State[Any], p: Parameters[Any], values: Iterable[Number]) -> Iteration[Any]:
    """The transcription's record of the iteration in which f gave these values."""
    framework, linesearch = bare_boxes(p)
    it: Iteration[Any] = framework(_Tape(values, state.value), state, linesearch, p, None)
    return it
