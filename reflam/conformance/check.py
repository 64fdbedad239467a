"""`reflam.check_log`."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, Literal, Never

from reflam.checking.assumptions import Assumptions
from reflam.conformance.diagnosis import Case
from reflam.conformance.following import Advance
from reflam.conformance.judgement import judge
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.options import Options
from reflam.conformance.reading.source import Source, read_log
from reflam.conformance.replay.premises import NUMBERS, Premises, methods
from reflam.conformance.verdict import Conformance
from reflam.driver.minimize import DEFAULTS, Point
from reflam.driver.objective import Objective
from reflam.driver.settings import Function, Settings, read_settings, refuse_unknown
from reflam.numerics import Number
from reflam.records import FrameworkName, LinesearchName

PARAMETERS = ("linesearch", "framework", *NUMBERS, "alpha0")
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
    alpha0: Point | None = None,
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
    `grad`, `lipschitz` and `f_error` serve the gradient bounds. The rest settle how to read an
    ambiguous file. Raises ValueError for a broken or ambiguous log, or a bad argument.
    """
    given = locals().copy()
    refuse_unknown(unknown, list(check_log.__kwdefaults__ or ()))
    options = Options(**{name: given[name] for name in Options.__dataclass_fields__})
    return check(read_log(log, options), given)


def read_given(x0: Sequence[float], given: Mapping[str, Any]) -> tuple[Settings, Premises]:
    """Checks the arguments as `minimize` would. One that is None or missing is not known."""
    known = {name: given[name] for name in (*PARAMETERS, *ASSUMED) if given.get(name) is not None}
    settings = read_settings(len, x0, {**DEFAULTS, **known})
    values = {**settings.parameters._asdict(), "alpha0": settings.alpha0}
    return settings, Premises.given(len(x0), {name: values[name] for name in known.keys() & values})


def check(log: Log, given: Mapping[str, Any], advance: Advance = int) -> Conformance:
    settings, premises = read_given(log[0][:-1], given)
    objective = Objective(settings, None)
    assumptions = Assumptions[Any](
        grad=settings.grad and functools.partial(objective.gradient, settings.grad),
        lipschitz=settings.lipschitz,
        f_error=settings.f_error,
        precision=objective.precision,
    )
    allowed = methods(given.get("linesearch"), given.get("framework"))
    return judge([Case(log, premises)], allowed, assumptions, advance)[0]
