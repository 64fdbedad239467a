"""`reflam.iterate`."""

from collections.abc import Iterator, Mapping
from typing import Any, TypedDict, Unpack

from reflam.checking.referee import CheckMode
from reflam.checking.report import Tally
from reflam.driver.minimize import DEFAULTS, Numbers
from reflam.driver.result import Stop
from reflam.driver.run import Driver
from reflam.driver.settings import Function, read_settings, refuse_unknown
from reflam.numerics import Number
from reflam.records import FrameworkName, Iteration, LinesearchName


class Options(TypedDict, total=False):
    """The options of `minimize` that are not about stopping."""

    linesearch: LinesearchName
    framework: FrameworkName
    gamma: Number
    theta: Number
    delta: Number
    c: Number
    alpha0: Numbers
    bounds: object
    variant: object
    grad: Function | None
    lipschitz: Number | None
    f_min: Number | None
    f_error: Number | None
    checks: CheckMode


class IterationStream(Iterator[Iteration[Any]]):
    """The endless sequence of a run's iterations."""

    def __init__(self, run: Driver) -> None:
        self._run = run
        self._records = _records(run)

    def __next__(self) -> Iteration[Any]:
        return next(self._records)

    @property
    def report(self) -> Mapping[str, Tally]:
        """The counts so far, as in `Result.report`."""
        return self._run.referee.report()


def iterate(f: Function, x0: Numbers, **options: Unpack[Options]) -> IterationStream:
    """Yield the record of each iteration, without end, as the paper's loop does.

    The arguments are checked at once, and f is first called by the first `next`. If f falls to
    -inf or below -1e300, or if one iteration of a variant uses up the default budget of `minimize`,
    the loop cannot go on, and raises OverflowError.
    """
    refuse_unknown(options, list(Options.__annotations__))
    return IterationStream(Driver(read_settings(f, x0, {**DEFAULTS, **options}), max_evals=None))


def _records(run: Driver) -> Iterator[Iteration[Any]]:
    while True:
        try:
            it = _next(run)
        except BaseException as error:
            run.attach_result(error)
            raise
        yield it


def _next(run: Driver) -> Iteration[Any]:
    try:
        if run.nit == 0:
            run.start()
        return run.step()
    except Stop as stop:
        raise OverflowError(str(stop)) from None
    except StopIteration as error:
        # Left alone, it would pass for the end of the sequence.
        raise RuntimeError("f or grad raised StopIteration") from error
