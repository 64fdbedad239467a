"""`reflam.scipy_method`."""

import math
import warnings
from collections.abc import Callable, Sized
from typing import Any

from reflam.driver.callback import wants_result
from reflam.driver.minimize import DEFAULTS, Numbers, minimize
from reflam.driver.result import Result
from reflam.driver.settings import refuse_unknown
from reflam.numerics import show

_BUDGETS = {"maxiter": "max_iters", "maxfev": "max_evals"}


def scipy_method(
    fun: Callable[..., object],
    x0: Numbers,
    args: tuple[object, ...] = (),
    jac: Callable[..., object] | None = None,
    hess: object = None,
    hessp: object = None,
    bounds: object = None,
    constraints: object = (),
    callback: Callable[..., object] | None = None,
    tol: float | None = None,
    **options: Any,
) -> Any:
    """LAM as a `method` for `scipy.optimize.minimize`, with the options of `reflam.minimize`.

    `tol`, `jac`, `maxiter` and `maxfev` stand for `step_tol`, `grad`, `max_iters` and `max_evals`,
    unless the options give those. `disp` prints the outcome, and an unknown option warns. Returns
    an OptimizeResult with the fields of a `Result`.
    """
    from scipy.optimize import OptimizeResult, OptimizeWarning

    if constraints is not None and not (isinstance(constraints, Sized) and len(constraints) == 0):
        raise ValueError("LAM can keep to bounds, but not to other constraints")
    if hess is not None or hessp is not None:
        warnings.warn("LAM does not use hess or hessp", RuntimeWarning, stacklevel=3)

    for theirs, ours in _BUDGETS.items():
        if (budget := options.pop(theirs, None)) not in (None, math.inf):
            options.setdefault(ours, budget)
    display = options.pop("disp", False)
    for name in list(options):
        try:
            refuse_unknown([name], [*DEFAULTS, *_BUDGETS, "disp"])
        except TypeError as error:
            warnings.warn(f"ignoring the {error}", OptimizeWarning, stacklevel=3)
            del options[name]
    if tol is not None:
        options.setdefault("step_tol", tol)
    grad = jac if options.get("grad") is None else options["grad"]
    options["grad"] = _with_args(grad, args)

    def notify(intermediate_result: Result) -> None:
        assert callback is not None
        callback(intermediate_result=OptimizeResult(vars(intermediate_result)))

    options["callback"] = notify if callback is not None and wants_result(callback) else callback
    result = minimize(_with_args(fun, args), x0, bounds=bounds, **options)
    if display:
        print(result.message)
        print(f"f = {show(result.fun)} after {result.nit} iterations and {result.nfev} evaluations")
    return OptimizeResult(vars(result))


def _with_args(function: Any, args: tuple[object, ...]) -> Any:
    """Bind SciPy's extra arguments. What is not callable is left for `minimize` to judge."""
    return (lambda x: function(x, *args)) if callable(function) and args else function
