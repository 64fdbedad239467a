"""`reflam.check_log`."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, Never

from reflam.checking.assumptions import Assumptions
from reflam.conformance.departures import Sample
from reflam.conformance.following import Advance
from reflam.conformance.judgement import judge, outside
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.options import LogError, ReadingOptions
from reflam.conformance.reading.source import Source, read_log
from reflam.conformance.replay.premises import NUMBERS, Premises, methods
from reflam.conformance.verdict import Conformance
from reflam.driver.bounds import read_box
from reflam.driver.minimize import DEFAULTS, Numbers
from reflam.driver.objective import Objective
from reflam.driver.settings import Function, Settings, read_settings, refuse_unknown
from reflam.numerics import Number
from reflam.records import FrameworkName, LinesearchName

PARAMETERS = ("linesearch", "framework", *NUMBERS, "alpha0")
OWN = "own"  # for an alpha0 that the program chooses, and that is read from each run
ASSUMED = ("grad", "lipschitz", "f_error")


def check_log(
    log: Source,
    *,
    linesearch: LinesearchName | None = None,
    framework: FrameworkName | None = None,
    gamma: Number | None = None,
    theta: Number | None = None,
    delta: Number | None = None,
    c: Number | None = None,
    alpha0: Numbers | Literal["own"] | None = None,
    variant: object = None,
    bounds: object = None,
    grad: Function | None = None,
    lipschitz: Number | None = None,
    f_error: Number | None = None,
    f_column: str | int | None = None,
    x_columns: str | Sequence[str | int] | None = None,
    skip: int = 0,
    decimal: Literal["point", "comma"] | None = None,
    digits: int | None = None,
    empty_is_nan: bool = False,
    **unknown: Never,
) -> Conformance:
    """Whether a log of evaluations is a run of the paper's algorithm, and if not, where and why.

    `log` is a path, an open file, or rows x₁ … xₙ, f. A parameter that is left out is inferred.
    With `variant` or `bounds`, as `minimize` takes them, the log is held against that method.
    `grad`, `lipschitz` and `f_error` serve the gradient bounds. The rest settle how to read an
    ambiguous file. Raises ValueError for a broken or ambiguous log, or a bad argument.
    """
    given = locals().copy()
    refuse_unknown(unknown, list(check_log.__kwdefaults__ or ()))
    options = ReadingOptions(**{name: given[name] for name in ReadingOptions.__dataclass_fields__})
    read = read_log(log, options)
    if isinstance(bounds, list | tuple):
        read.idle = {}  # A pair for each column says that each is a coordinate.
    return check(read, given)


def read_given(x0: Sequence[float], given: Mapping[str, Any]) -> tuple[Settings, Premises]:
    """Checks the arguments as `minimize` would. One that is None or missing is not known."""
    names = (*PARAMETERS, *ASSUMED, "variant")
    known = {name: given[name] for name in names if given.get(name) is not None}
    if isinstance(known.get("alpha0"), str) and known["alpha0"] == OWN:
        del known["alpha0"]
    # x0 is a fact here, and is not moved into the box.
    box = read_box(given.get("bounds"), len(x0), exact=False)
    settings = replace(read_settings(len, x0, {**DEFAULTS, **known}), box=box)
    values = {**settings.parameters._asdict(), "alpha0": settings.alpha0}
    values = {name: values[name] for name in known.keys() & values}
    return settings, Premises.given(len(x0), {**values, "variant": settings.variant, "box": box})


def check(log: Log, given: Mapping[str, Any], advance: Advance = int) -> Conformance:
    """Raises LogError if the verdict would rest on a column that may be no coordinate."""
    result = _verdict(log, given, advance)
    if result.departure is not None and (i := result.departure.coordinate - 1) in log.idle:
        raise LogError(
            f"column {log.idle[i]} never changes, so it may be no coordinate. Name the coordinates "
            "with --x-columns, or fix that one with --lower and --upper"
        )
    remarks = [*log.remarks, *(each for each in result.remarks if each not in log.remarks)]
    return replace(result, columns=log.columns, remarks=remarks)


def _verdict(log: Log, given: Mapping[str, Any], advance: Advance) -> Conformance:
    settings, premises = read_given(log[0][:-1], given)
    if message := outside(log, premises, 1):
        return Conformance(verdict="departs", row=1, message=message, rows=log.length)
    objective = Objective(settings, None)
    assumptions = Assumptions[Any](
        grad=settings.grad and functools.partial(objective.gradient, settings.grad),
        lipschitz=settings.lipschitz,
        f_error=settings.f_error,
        precision=objective.precision,
    )
    allowed = methods(given.get("linesearch"), given.get("framework"))
    return judge([Sample(log, premises)], allowed, assumptions, advance)[0]
