"""`reflam.minimize`."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Never

from numpy.typing import ArrayLike

from reflam.checking.referee import CheckMode
from reflam.driver.callback import wants_result
from reflam.driver.result import Result, Status, Stop
from reflam.driver.run import Driver, Interposer
from reflam.driver.settings import Function, Settings, read_settings, refuse_unknown
from reflam.driver.stopping import Stopping, evaluation_budget
from reflam.numerics import Number
from reflam.records import FrameworkName, LinesearchName

Numbers = ArrayLike | Fraction | Sequence[Number]


def minimize(
    f: Function,
    x0: Numbers,
    *,
    linesearch: LinesearchName = "standard",
    framework: FrameworkName = "lam",
    gamma: Number = 1e-6,
    theta: Number = 0.5,
    delta: Number = 0.5,
    c: Number = 1e-10,
    alpha0: Numbers = 1,
    bounds: object = None,
    variant: object = None,
    grad: Function | None = None,
    lipschitz: Number | None = None,
    f_min: Number | None = None,
    f_error: Number | None = None,
    step_tol: Number = 1e-8,
    max_evals: int | None = None,
    max_iters: int | None = None,
    checks: CheckMode = "proved",
    callback: Callable[..., object] | None = None,
    **unknown: Never,
) -> Result:
    """Minimise f from x0 with LAM, checking the paper's lemmas at each iteration.

    The run is exact if x0 holds a Fraction. `grad`, `lipschitz`, `f_min` and `f_error` serve the
    checks alone. The run stops once the largest step is within `step_tol`, or at a budget: with
    neither `max_evals` nor `max_iters`, 20,000·(n + 1) evaluations.

    `bounds` is a (lower, upper) pair for each coordinate, or SciPy's Bounds. `variant` changes
    rules of the paper: it is names joined by +, a file of rules, or an object that holds rules.

    Raises ValueError or TypeError for a bad argument, before f is called, and LemmaViolation when
    an enforced claim fails. An exception that ends a run carries the result so far, as
    `reflam_result`.
    """
    options = locals().copy()
    refuse_unknown(unknown, DEFAULTS)
    return drive(read_settings(f, x0, options), callback)


def drive(
    settings: Settings,
    callback: Callable[..., object] | None = None,
    onlooker: Interposer | None = None,
) -> Result:
    run = Driver(settings, evaluation_budget(settings), onlooker)
    stopping = Stopping(settings)
    notify = None if callback is None else _notifier(callback, run)
    try:
        run.start()
        stopping.check_start()
        while run.nit != settings.max_iters:
            it = run.step()
            if notify is not None:
                notify()
            stopping.check(it)
    except Stop as stop:
        return run.result(stop.status, str(stop))
    except BaseException as error:
        run.attach_result(error)
        raise
    return run.result(Status.MAX_ITERS, f"the budget of {run.nit} iterations ran out")


DEFAULTS: Mapping[str, Any] = dict(minimize.__kwdefaults__ or {})


def _notifier(callback: Callable[..., object], run: Driver) -> Callable[[], None]:
    whole = wants_result(callback)

    def notify() -> None:
        try:
            if whole:
                callback(intermediate_result=run.result(Status.RUNNING, "the run goes on"))
            else:
                callback(run.point())
        except StopIteration:
            raise Stop(Status.CALLBACK, "the callback stopped the run") from None

    return notify
