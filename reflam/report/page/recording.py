"""What the page remembers of a run: a bounded number of iterations, with their lemmas."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from reflam.algorithm.line import Line
from reflam.checking.report import CheckResult, Tally
from reflam.claims.claim import Facts
from reflam.numerics import Number, to_fraction
from reflam.records import Box, Iteration, Parameters, Search, State
from reflam.variants.variant import Variant

_VERDICTS: tuple[CheckResult, ...] = ("held", "violated", "inconclusive")

NumberType = Callable[[Any], Number]


class Kept(NamedTuple):
    """An iteration, or as much of it as there was."""

    before: State[Any]
    searches: Sequence[Search[Any]]
    ended: int  # how many of those returned. One more may have been cut off.
    after: State[Any] | None  # None if the run ended inside it
    first_row: int  # of its first evaluation, where f(x₀) is row 1
    verdicts: Mapping[str, CheckResult] = {}
    facts: Facts[Any] | None = None  # None if no lemma was checked
    pinned: bool = False  # whether a claim fails here for the first time

    @property
    def evaluations(self) -> int:
        return sum(len(search.trials) for search in self.searches)


class Recording:
    """Keeps the first iterations, the last, each first violation, and an even share of the rest."""

    x0: Sequence[Number]
    first_value: Number

    def __init__(
        self,
        p: Parameters[Any],
        box: Box[Any] | None,
        variant: Variant,
        capacity: int,
        number: NumberType = to_fraction,
    ) -> None:
        """`number` is the type of the lemmas' sides. Floats are quicker, but they can overflow."""
        self.p = p
        self.box = box
        self.variant = variant
        self.number = number
        self.kept: list[Kept] = []
        self.under_way: Line[Any] | None = None  # the latest linesearch of an open iteration
        self.iterations = 0
        self.rows = 1
        # The row of each evaluation in a log, which may hold repeated points besides.
        self.row_numbers: Sequence[int] = range(1, sys.maxsize)
        self.report: Mapping[str, Tally] = {}
        self._capacity = capacity
        self._stride = 1
        self._latest: tuple[Kept, Callable[[], Facts[Any] | None]] | None = None

    def add(
        self,
        it: Iteration[Any],
        report: Mapping[str, Tally],
        facts: Callable[[], Facts[Any] | None],
    ) -> None:
        """Take a finished iteration, and the counts that include it. `facts` is slow."""
        verdicts = {
            name: verdict
            for name, tally in report.items()
            for verdict in _VERDICTS
            if getattr(tally, verdict) > getattr(self.report.get(name), verdict, 0)
        }
        pinned = any(v == "violated" and report[name].violated == 1 for name, v in verdicts.items())
        before, searches, after = it
        kept = Kept(before, searches, len(searches), after, self.rows + 1, verdicts, None, pinned)
        self.under_way, self.report = None, report
        self.iterations, self.rows = after.k, self.rows + kept.evaluations
        if self._wants(kept) and len(self.kept) >= self._capacity:
            self._stride *= 2
            self.kept = list(filter(self._wants, self.kept))
        if self._wants(kept):
            self.kept.append(kept._replace(facts=facts()))
            self._latest = None
        else:
            self._latest = kept, facts

    def close(self, x0: Sequence[Number], value: Number, report: Mapping[str, Tally]) -> None:
        """The run has ended, with this value of f and these counts."""
        if self._latest is not None:
            kept, facts = self._latest
            self.kept.append(kept._replace(facts=facts()))
        if (line := self.under_way) is not None:
            state, _, ended = line.sweep
            searches = ended if line.i < len(ended) else [*ended, line.failure()]
            self.kept.append(Kept(state, searches, len(ended), None, self.rows + 1))
            self.rows += self.kept[-1].evaluations
        self.x0, self.first_value = x0, self.kept[0].before.value if self.kept else value
        self.report = report

    def _wants(self, kept: Kept) -> bool:
        k = kept.before.k
        return kept.pinned or k < self._capacity // 2 or k % self._stride == 0
