"""A solver that is a Python function."""

import contextlib
import inspect
import signal
import threading
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from reflam.conformance.probing.dialogue import Dialogue, Misbehaviour
from reflam.conformance.reading.numerals import FULL, Numeral
from reflam.driver.values import describe, read_array
from reflam.numerics import to_float

KEYWORDS = ("gamma", "theta", "delta", "c", "alpha0", "max_evals")


class _Halt(BaseException):
    """Ends a solver's run. It is no Exception, so that the solver's handlers let it pass."""


def keywords_of(solver: Callable[..., object], boxes: bool) -> list[str]:
    """Those of a probe's keywords that the solver takes."""
    parameters = inspect.signature(solver).parameters
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    if boxes and not (takes_any or "bounds" in parameters):
        raise TypeError("with boxes=True, the solver must take the keyword bounds")
    return [name for name in KEYWORDS if takes_any or name in parameters] + ["bounds"] * boxes


@dataclass
class PythonSolver:
    solver: Callable[..., object]
    keywords: Collection[str]
    timeout: float
    error: BaseException | None = None  # the last that the solver raised

    def __call__(self, dialogue: Dialogue) -> None:
        fault: list[str] = []

        def halt(reason: str | None = None) -> None:
            fault.extend([reason] if reason else [])
            raise _Halt

        def f(x: object) -> float:
            if dialogue.spent:
                halt()
            read = read_array(x)
            try:
                if read is None:
                    raise Misbehaviour(f"asked for f at {describe(x)}, which is not a point")
                return dialogue.evaluate([Numeral(to_float(entry), FULL) for entry in read[0]])
            except Misbehaviour as error:
                fault.append(str(error))
                raise _Halt from None

        probe = dialogue.probe
        values = {**vars(probe), "alpha0": np.array(probe.alpha0, dtype=float)}
        values["bounds"] = list(probe.bounds)
        try:
            with _alarm(self.timeout, lambda: halt(f"did not stop within {self.timeout:g} s")):
                keywords = {name: values[name] for name in self.keywords}
                self.solver(f, np.array(probe.x0, dtype=float), **keywords)
        except _Halt:
            pass
        except (Exception, SystemExit) as error:
            self.error = error
            fault.append(f"raised {type(error).__name__}: {error}")
        if fault:
            raise Misbehaviour(fault[0])


@contextlib.contextmanager
def _alarm(seconds: float, ring: Callable[[], None]) -> Iterator[None]:
    """Only the main thread can be interrupted, and only where there is SIGALRM."""
    if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
        yield
        return
    handler, start = signal.signal(signal.SIGALRM, lambda *_: ring()), time.monotonic()
    left, interval = signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        if left:  # the timer of a test runner, say
            signal.setitimer(
                signal.ITIMER_REAL, max(left + start - time.monotonic(), 1e-3), interval
            )
