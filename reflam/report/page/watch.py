"""Records a run from the boxes' own records, so that it is the very run of `reflam run`."""

import dataclasses
import time
from collections.abc import Mapping
from typing import Any

from reflam.algorithm.line import Line
from reflam.checking.referee import Referee
from reflam.claims.claim import Claim
from reflam.driver.minimize import DEFAULTS, drive
from reflam.driver.result import Array, Result
from reflam.driver.settings import Function, Settings, read_settings
from reflam.numerics import to_fraction
from reflam.records import Iteration, Search
from reflam.report.page.recording import NumberType, Recording


class Onlooker:
    """A watcher that passes each record on to the referee, if there is one, and keeps it."""

    def __init__(self, recording: Recording, referee: Referee[Any] | None) -> None:
        self._recording = recording
        self._referee = referee

    @property
    def violation(self) -> BaseException:
        assert self._referee is not None
        return self._referee.violation

    def admits_start(self, f: Line[Any]) -> bool:
        self._recording.under_way = f
        return self._referee is None or self._referee.admits_start(f)

    def admits_search(self, f: Line[Any], search: Search[Any]) -> bool:
        return self._referee is None or self._referee.admits_search(f, search)

    def admits_iteration(self, it: Iteration[Any]) -> bool:
        return self._referee is None or self._referee.admits_iteration(it)

    def admits_lemmas(self, it: Iteration[Any], lemmas: tuple[Claim, ...]) -> bool:
        if (referee := self._referee) is None:
            self._recording.add(it, {}, lambda: None)
            return True
        admitted = referee.admits_lemmas(it, lemmas)
        history, number = referee.history, self._recording.number
        # An error in the next iteration's gradient leaves the history half a step ahead.
        self._recording.add(
            it,
            referee.report(),
            lambda: history.facts(number) if history.latest is it else None,
        )
        return admitted


@dataclasses.dataclass
class Watched:
    recording: Recording
    result: Result
    error: BaseException | None  # that ended the run
    seconds: float  # spent in f


def watch(settings: Settings, capacity: int, number: NumberType = to_fraction) -> Watched:
    recording = Recording(settings.parameters, settings.box, settings.variant, capacity, number)
    seconds = 0.0

    def timed(x: Array) -> object:
        nonlocal seconds
        began = time.perf_counter()
        returned = settings.f(x)
        seconds += time.perf_counter() - began
        return returned

    def onlooker(referee: Referee[Any]) -> Onlooker:
        return Onlooker(recording, None if settings.checks == "off" else referee)

    error = None
    try:
        result = drive(dataclasses.replace(settings, f=timed), onlooker=onlooker)
    except BaseException as raised:
        if "reflam_result" not in vars(raised):
            raise
        result, error = vars(raised)["reflam_result"], raised
    recording.close(settings.x0, result.fun, result.report)
    return Watched(recording, result, error, seconds)


def record(
    f: Function,
    x0: object,
    options: Mapping[str, Any],
    capacity: int,
    number: NumberType = to_fraction,
) -> Recording:
    """Run one of our own examples, counting its violations."""
    options = {**DEFAULTS, "checks": "report", "step_tol": 0, **options}
    watched = watch(read_settings(f, x0, options), capacity, number)
    if watched.error is not None:
        raise watched.error
    return watched.recording
