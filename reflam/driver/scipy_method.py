"""`reflam.scipy_method`."""

import warnings
from collections.abc import Callable, Sized
from typing import Any

from reflam.driver.callback import wants_result
from reflam.driver.minimize import Point, minimize
from reflam.driver.result import Result


def scipy_method(
    fun: Callable[..., object],
    x0: Point,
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

    `tol` stands for `step_tol` and `jac` for `grad`, unless the options give those. Returns an
    OptimizeResult with the fields of a `Result`.
    """
    from scipy.optimize import OptimizeResult

    if bounds is not None:
        raise ValueError("LAM is an unconstrained method, so it cannot keep to bounds")
    if constraints is not None and not (isinstance(constraints, Sized) and len(constraints) == 0):
        raise ValueError("LAM is an unconstrained method, so it cannot keep to constraints")
    if hess is not None or hessp is not None:
        warnings.warn("LAM does not use hess or hessp", RuntimeWarning, stacklevel=3)

    if tol is not None:
        options.setdefault("step_tol", tol)
    grad = jac if options.get("grad") is None else options["grad"]
    options["grad"] = _with_args(grad, args)

    def notify(intermediate_result: Result) -> None:
        assert callback is not None
        callback(intermediate_result=OptimizeResult(vars(intermediate_result)))

    options["callback"] = notify if callback is not None and wants_result(callback) else callback
    return OptimizeResult(vars(minimize(_with_args(fun, args), x0, **options)))


def _with_args(function: Any, args: tuple[object, ...]) -> Any:
    """Bind SciPy's extra arguments. What is not callable is left for `minimize` to judge."""
    return (lambda x: function(x, *args)) if callable(function) and args else function
