"""Follows one log under the paper's rules, and notes what is met on the way."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from reflam.checking.assumptions import Assumptions
from reflam.conformance.coverage import MAX_ROWS
from reflam.conformance.estimates import representative, value_of
from reflam.conformance.lemmas import Lemmas
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.cursor import Place
from reflam.conformance.replay.premises import Method, Premises
from reflam.conformance.replay.search import Outcome, replay
from reflam.conformance.replay.verbatim import reproduces
from reflam.conformance.replay.walk import Decision
from reflam.records import Iteration

Advance = Callable[[int], object]  # told of the rows replayed


class Notes:
    """The lemmas, and the tests that the log's numbers did not settle."""

    def __init__(self, lemmas: Lemmas | None, advance: Advance) -> None:
        self.lemmas = lemmas
        self.by_rounding = 0
        self.first_by_rounding: int | None = None
        self._advance, self._row = advance, 0

    def __call__(self, it: Iteration[Any], decisions: Sequence[Decision], end: Place) -> None:
        if self.lemmas is not None:
            self.lemmas.hear_spans(it)
        for decision in decisions:
            if decision.by_rounding:
                self.by_rounding += 1
                self.first_by_rounding = self.first_by_rounding or decision.row
        self._advance(end.row - self._row)
        self._row = end.row


class Followed(NamedTuple):
    outcome: Outcome
    notes: Notes


def follow(
    log: Log,
    premises: Premises,
    method: Method,
    assumptions: Assumptions[Any] | None = None,
    advance: Advance = int,
) -> Followed:
    """Without `assumptions`, the lemmas are not checked."""

    def lemmas() -> Lemmas | None:
        if assumptions is None:
            return None
        return Lemmas(representative(premises, method), assumptions, log.precision)

    if premises.complete and log.length > MAX_ROWS:
        outcome, notes = follow(log.head(MAX_ROWS), premises, method)
        p, notes.lemmas = representative(premises, method), lemmas()
        alpha0 = [value_of(step) or 0.0 for step in premises.alpha0]
        observe = notes.lemmas.hear if notes.lemmas else id
        if outcome.status == "fits" and reproduces(log, p, alpha0, observe, advance):
            return Followed(outcome._replace(place=outcome.place._replace(row=log.length)), notes)

    # What late rows show of a parameter must fit the early rows too.
    for _ in range(0 if premises.complete else 1 if log.length > MAX_ROWS else 2):
        notes = Notes(None, advance)
        outcome = replay(log, premises, method, observe=notes)
        if outcome.status != "fits":
            return Followed(outcome, notes)
        premises = outcome.premises
    notes = Notes(lemmas(), advance)
    return Followed(replay(log, premises, method, observe=notes), notes)
