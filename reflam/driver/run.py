"""One run: the chosen boxes, wired to the caller's f and to a referee."""

import contextvars
import functools
from collections.abc import Callable
from typing import Any

from reflam.algorithm.assembly import assemble
from reflam.algorithm.method import Watcher
from reflam.checking.assumptions import Assumptions
from reflam.checking.referee import OtherRules, Referee
from reflam.checking.violation import LemmaViolation
from reflam.driver.objective import Objective
from reflam.driver.result import Array, Result, Status
from reflam.driver.settings import Settings
from reflam.driver.stopping import default_budget
from reflam.numerics import to_float, to_fraction
from reflam.records import Iteration, State, initial_state
from reflam.variants.known import kept

# Puts a watcher of its own between the boxes and the referee, even if the checks are off.
Interposer = Callable[[Referee[Any]], Watcher[Any]]


class Driver:
    _state: State[Any]

    def __init__(
        self, settings: Settings, max_evals: int | None, onlooker: Interposer | None = None
    ) -> None:
        self._settings = settings
        self._objective = objective = Objective(settings, max_evals)
        p, grad = settings.parameters, settings.grad
        assumptions = Assumptions[Any](
            grad=None if grad is None else functools.partial(objective.gradient, grad),
            lipschitz=settings.lipschitz,
            f_min=settings.f_min,
            f_error=settings.f_error,
            precision=objective.precision,
            box=settings.box,
        )
        variant, bounded = settings.variant, settings.box is not None
        other = OtherRules(variant.name, kept(variant, p, bounded)) if variant else None
        self.referee = Referee(p, assumptions, settings.checks, other)
        constants: dict[str, Any] = variant.constants(to_fraction if settings.exact else to_float)
        rules = variant.rules(constants, settings.box)
        watcher = None if settings.checks == "off" else self.referee
        self._iteration = assemble(p, rules, onlooker(self.referee) if onlooker else watcher)
        # A variant's linesearch may never end, so without a budget each iteration gets one.
        self._allowance = default_budget(settings) if variant and max_evals is None else None
        # icontract skips the contracts of a function that is already running, and tracks that in
        # a context variable. In a context of its own, a run that f starts is still checked.
        self._context = contextvars.Context()
        self.nit = 0

    def start(self) -> None:
        value = self._objective.start()
        self._state = initial_state(self._settings.x0, value, self._settings.alpha0)

    def step(self) -> Iteration[Any]:
        if self._allowance is not None:
            self._objective.max_evals = self._objective.nfev + self._allowance
        it: Iteration[Any] = self._objective.serving(
            self._context.run, self._iteration, self._objective, self._state
        )
        self._state = it.after
        self.nit += 1
        return it

    def point(self) -> Array:
        return self._objective.y.copy()

    def result(self, status: Status, message: str) -> Result:
        objective = self._objective
        if self._settings.exact and (objective.precision.value or objective.precision.gradient):
            message += " (f or grad returned floats, so the checks allowed for their rounding)"
        return Result(
            x=self.point(),
            fun=objective.f_y,
            best_x=objective.best_point(),
            best_fun=objective.best_value,
            nfev=objective.nfev,
            # An iteration whose lemmas failed was finished, though it was never returned.
            nit=max(self.nit, self.referee.iterations),
            success=status is Status.CONVERGED,
            status=status,
            message=message,
            report=self.referee.report(),
        )

    def attach_result(self, error: BaseException) -> None:
        """Let the exception that ends the run carry the result so far."""
        if isinstance(error, LemmaViolation) and error is getattr(self.referee, "violation", None):
            result = self.result(Status.VIOLATION, f"{error.claim} was violated")
        else:
            result = self.result(Status.EXCEPTION, f"{type(error).__name__} ended the run")
        # Not setattr, which a frozen exception class would refuse.
        vars(error)["reflam_result"] = result
