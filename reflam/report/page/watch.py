"""Records a run of `minimize` from the outside, so that it is the very run of `reflam run`."""

import time
from collections.abc import Mapping, Sequence
from typing import Any

from reflam.checking.assumptions import Assumptions
from reflam.driver.minimize import DEFAULTS, minimize
from reflam.driver.result import Result, Vector
from reflam.driver.settings import Function, read_settings
from reflam.driver.values import in_run_type, read_array, read_value
from reflam.numerics import Number
from reflam.records import initial_state
from reflam.report.page.recording import Recording, follow


class Watch:
    """Give `minimize` this `f` and these `options`, and then give `finish` its result."""

    _recording: Recording

    def __init__(self, f: Function, x0: object, options: Mapping[str, Any], capacity: int) -> None:
        self.settings = settings = read_settings(f, x0, {**DEFAULTS, **options})
        self.options = {**options, "callback": self._iteration_ended}
        if settings.grad is not None:
            self.options["grad"] = self._grad
        self.seconds = 0.0  # spent in f
        self._capacity = capacity
        self._started = False
        self._values: list[Number] = []
        self._gradient: Sequence[Number] = ()

    def f(self, x: Vector) -> object:
        point, began = x.copy(), time.perf_counter()
        returned = self.settings.f(x)
        self.seconds += time.perf_counter() - began
        value = in_run_type(read_value(returned, point), self.settings.exact)
        if self._started:
            self._values.append(value)
        else:
            self._start(value)
        return returned

    def finish(self, result: Result) -> Recording:
        # A violation ends the run before the callback hears of its iteration.
        if result.nit > self._recording.state.k:
            self._iteration_ended(result)
        self._recording.add_unfinished(self._values)
        return self._recording

    def _start(self, value: Number) -> None:
        s = self.settings
        grad = None if s.grad is None or s.checks == "off" else lambda x: self._gradient
        assumptions = Assumptions[Any](grad=grad, lipschitz=s.lipschitz, f_min=s.f_min)
        start = initial_state(s.x0, value, s.alpha0)
        self._recording = Recording(start, s.parameters, assumptions, self._capacity)
        self._started = True

    def _grad(self, x: Vector) -> object:
        assert self.settings.grad is not None
        returned = self.settings.grad(x)
        # The driver refuses what cannot be read.
        if read := read_array(returned):
            self._gradient = [in_run_type(entry, self.settings.exact) for entry in read[0]]
        return returned

    def _iteration_ended(self, intermediate_result: Result) -> None:
        recording = self._recording
        recording.add(
            follow(recording.state, recording.p, self._values), intermediate_result.report
        )
        self._values = []


def record(f: Function, x0: object, options: Mapping[str, Any], capacity: int) -> Recording:
    """Run one of our own examples, counting its violations."""
    watch = Watch(f, x0, {"checks": "report", "step_tol": 0, **options}, capacity)
    return watch.finish(minimize(watch.f, watch.settings.x0, **watch.options))
