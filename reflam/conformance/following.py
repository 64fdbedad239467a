"""Follows one log under the rules that its premises give, and notes what is met on the way."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reflam.checking.assumptions import Assumptions
from reflam.conformance.coverage import MAX_ROWS
from reflam.conformance.estimates import representative
from reflam.conformance.lemmas import Lemmas
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.cursor import Place
from reflam.conformance.replay.premises import Kinds, Premises
from reflam.conformance.replay.ranges import value_of
from reflam.conformance.replay.search import ReplayResult, replay, replay_further_back
from reflam.conformance.replay.verbatim import reproduces
from reflam.conformance.replay.walk import Test
from reflam.numerics import to_float
from reflam.records import Iteration

_SHORT = 1000  # rows. A longer log shows its parameters in one pass

Advance = Callable[[int], object]  # told of the rows replayed


class Notes:
    """The lemmas, and the tests that the log's numbers did not settle."""

    def __init__(self, lemmas: Lemmas | None, advance: Advance) -> None:
        self.lemmas = lemmas
        self.by_rounding = 0
        self.first_by_rounding: int | None = None
        self._advance, self._row = advance, 0

    def __call__(self, it: Iteration[Any], tests: Sequence[Test], end: Place) -> None:
        if self.lemmas is not None:
            self.lemmas.hear_spans(it)
        for test in tests:
            if test.by_rounding:
                self.by_rounding += 1
                self.first_by_rounding = self.first_by_rounding or test.row
        self._advance(end.row - self._row)
        self._row = end.row


class Followed(NamedTuple):
    outcome: ReplayResult
    notes: Notes


def follow(
    log: Log,
    premises: Premises,
    method: Kinds,
    assumptions: Assumptions[Any] | None = None,
    advance: Advance = int,
    narrowed: bool = False,
) -> Followed:
    """Without `assumptions`, the lemmas are not checked. `narrowed` premises came from this log."""

    def lemmas() -> Lemmas | None:
        if assumptions is None:
            return None
        p, on_box = representative(premises, method), replace(assumptions, box=premises.box)
        return Lemmas(p, premises.variant, on_box, log.precision)

    if premises.complete and not premises.constants and log.length > MAX_ROWS:
        outcome, notes = follow(log.head(MAX_ROWS), premises, method)
        p, notes.lemmas = representative(premises, method), lemmas()
        alpha0 = [value_of(step) or 0.0 for step in premises.alpha0]
        observe = notes.lemmas.hear if notes.lemmas else id
        rules = premises.variant.rules(premises.variant.constants(to_float), premises.box)
        if outcome.status == "fits" and reproduces(log, p, rules, alpha0, observe, advance):
            return Followed(outcome._replace(place=outcome.place._replace(row=log.length)), notes)

    # What late rows show of a parameter must fit the early rows too.
    for _ in range(0 if premises.complete or narrowed else 1 if log.length > _SHORT else 2):
        notes = Notes(None, advance)
        outcome = replay(log, premises, method, observe=notes)
        if outcome.status != "fits" and (premises.box or premises.variant):
            further = replay_further_back(log, premises, method)
            outcome = further if further.status == "fits" else outcome
        if outcome.status != "fits":
            return Followed(outcome, notes)
        premises = outcome.premises
    notes = Notes(lemmas(), advance)
    return Followed(replay(log, premises, method, observe=notes), notes)
