"""Records a log for the page: the boxes run, and each value of f comes from the next row.

The verdict is that of `reflam check`. This replay has single numbers where that has intervals, so
it stops early if rounding decides a test the other way.
"""

import contextlib
import functools
import math
from array import array
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from reflam.algorithm.assembly import assemble
from reflam.checking.assumptions import Assumptions
from reflam.checking.referee import OtherRules, Referee
from reflam.conformance.check import read_given
from reflam.conformance.estimates import representative, value_of
from reflam.conformance.following import follow
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.premises import NUMBERS, Known, methods
from reflam.conformance.verdict import Conformance
from reflam.driver.objective import Objective
from reflam.driver.settings import Settings
from reflam.numerics import to_float
from reflam.records import Parameters, initial_state
from reflam.report.page.recording import Recording
from reflam.report.page.watch import Onlooker
from reflam.variants.known import kept


class Replayed(NamedTuple):
    recording: Recording
    notices: list[str]


class _Over(Exception):
    """No row is left that the boxes would choose."""


class _Rows:
    """An oracle that reads the log. It passes over rows that evaluate a known point again."""

    def __init__(self, log: Log, delta: float) -> None:
        self._log = log
        self._y = log[0][:-1]
        # The trials of a linesearch are at least this share of a step apart.
        self._spacing = 1 - delta
        self._known = {hash(tuple(self._y))}
        self.next_row = 1
        self.used = array("q", [1])  # the number of each evaluation's row

    def value(self, i: int, coordinate: float) -> float:
        trial = [*self._y[:i], coordinate, *self._y[i + 1 :]]
        reach = abs(coordinate - self._y[i]) * self._spacing / 4
        while self.next_row < self._log.length:
            *point, value = self._log[self.next_row]
            matches = _near(point, trial, reach)
            if not (matches or hash(tuple(point)) in self._known) or value == -math.inf:
                break
            self.next_row += 1
            if matches:
                self._known.add(hash(tuple(point)))
                self.used.append(self.next_row)
                return value
        raise _Over

    def move(self, i: int, coordinate: float, value: float) -> None:
        self._y[i] = coordinate


def _near(a: Sequence[float], b: Sequence[float], reach: float) -> bool:
    return all(abs(s - t) <= reach for s, t in zip(a, b, strict=True))


def replayed(log: Log, given: Mapping[str, Any], verdict: Conformance, capacity: int) -> Replayed:
    """The rows before the first departure, with notices of what the page had to choose or omit."""
    agreed = log.head(max(verdict.row - 1, 1) if verdict.row else log.length)
    p, alpha0 = _parameters(agreed, given, verdict)
    coarse = log.precision.x.coarse or log.precision.f.coarse
    settings = read_given(log[0][:-1], given)[0]
    assumptions = Assumptions[Any](box=settings.box) if coarse else _assumptions(settings)
    variant, bounded = settings.variant, settings.box is not None
    other = OtherRules(variant.name, kept(variant, p, bounded)) if variant else None
    recording = Recording(p, settings.box, variant, capacity)
    rows, referee = _Rows(agreed, p.delta), Referee(p, assumptions, "report", other)
    rules = variant.rules(variant.constants(to_float), settings.box)
    iteration = assemble(p, rules, Onlooker(recording, referee))
    *x0, value = log[0]
    state = initial_state(x0, value, alpha0)
    with contextlib.suppress(_Over):
        # An iteration of a variant may make no trial, and so read no row.
        for _ in range(log.length):
            state = iteration(rows, state).after
    recording.close(x0, value, referee.report())
    recording.row_numbers = rows.used

    notices = []
    names = ("linesearch", "framework", *NUMBERS)
    if unsure := [name for name in names if verdict.parameters.get(name) is None]:
        notices.append(
            f"The log does not fix {', '.join(unsure)}. The page uses values that fit the rows "
            "that it plays."
        )
    if rows.next_row < agreed.length:
        notices.append(
            f"The player stops at row {rows.used[-1]:,}. Past it, the log's numbers alone do not "
            "decide every test. The verdict allows for that."
        )
    if coarse and given.get("grad"):
        notices.append("The log is rounded, so only `reflam check` judges its gradient bounds.")
    return Replayed(recording, notices)


def _parameters(
    agreed: Log, given: Mapping[str, Any], verdict: Conformance
) -> tuple[Parameters[float], list[float]]:
    """Parameters with which the paper's rules give these rows, the verdict's own if they do."""
    premises = read_given(agreed[0][:-1], given)[1]
    named = {verdict.parameters.get(name) for name in ("linesearch", "framework")}
    allowed = methods(given.get("linesearch"), given.get("framework"))
    for method in sorted(allowed, key=lambda method: -len(named & set(method))):
        outcome = follow(agreed, premises, method).outcome
        if outcome.status != "departs":
            break
    return representative(outcome.premises, method), list(map(_step, outcome.premises.alpha0))


def _step(known: Known) -> float:
    if not isinstance(known, tuple):
        return known
    low, high = known
    return value_of(known) or (low / 2 + high / 2 if 0 < high < math.inf else max(low, 1.0))


def _assumptions(settings: Settings) -> Assumptions[Any]:
    objective = Objective(settings, None)
    grad = settings.grad and functools.partial(objective.gradient, settings.grad)
    return Assumptions[Any](
        grad, settings.lipschitz, None, settings.f_error, objective.precision, settings.box
    )
