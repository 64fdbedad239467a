"""The exception that a failed contract raises, and its wording."""

from typing import Any, Literal

import icontract

from reflam.claims.claim import Breach, Claim
from reflam.numerics import Number, concrete, show

Cause = Literal["assumption", "paper", "implementation", "variant"]

_SUSPECTS = {
    "grad": "`grad` is not the gradient of f",
    "lipschitz": "`lipschitz` is too small",
    "f_min": "`f_min` is too high",
}
_REPORT_IT = (
    "This holds for every f, so the fault is in the code that took the step. If that code is "
    "reflam's own, please report it with the arguments of this run."
)


class LemmaViolation(icontract.ViolationError):
    """A claim failed by more than rounding can explain."""

    reflam_result: Any  # the `Result` so far, which the driver adds

    def __init__(
        self, message: str, claim: str, iteration: int, lhs: Number, rhs: Number, cause: Cause
    ) -> None:
        super().__init__(message)
        self.claim = claim
        self.iteration = iteration
        self.lhs = lhs
        self.rhs = rhs
        self.cause = cause

    def __reduce__(self) -> tuple[object, ...]:
        arguments = (str(self), self.claim, self.iteration, self.lhs, self.rhs, self.cause)
        return type(self), arguments, vars(self)


def suspects(claim: Claim) -> str:
    """The caller's arguments that could explain why this claim failed."""
    noise = "f is noisier than `f_error` allows (by default, rounding)"
    return ", or ".join([*(_SUSPECTS[name] for name in claim.needs), noise])


def of_claim(
    claim: Claim,
    iteration: int,
    lhs: Number,
    rhs: Number,
    caveat: str | None,
    f_error: float | None = None,
) -> LemmaViolation:
    cause: Cause
    if caveat is not None:
        cause = "paper"
        advice = (
            f"The statement is false as printed. {caveat} "
            'With checks="proved" it is counted, and its repair is enforced.'
        )
    elif f_error is not None:
        cause = "assumption"
        others = ", or ".join(_SUSPECTS[name] for name in claim.needs)
        advice = (
            f"Give `f_error`, if a part of f is computed in float32 or is as noisy: this run "
            f"suggests f_error={f_error:g}, which would explain the failure. If f is more accurate "
            f'than that, then {others}. Use checks="report" to count violations without stopping.'
        )
    elif claim.needs:
        cause = "assumption"
        advice = (
            f"The run contradicts what was assumed of f: {suspects(claim)}. Correct the "
            'argument, or use checks="report" to count violations without stopping.'
        )
    else:
        cause, advice = "implementation", _REPORT_IT
    message = _message(claim.id, claim.paper, iteration, claim.statement, lhs, rhs, advice)
    return LemmaViolation(message, claim.id, iteration, lhs, rhs, cause)


def of_variant(
    claim: Claim, iteration: int, lhs: Number, rhs: Number, doubt: str
) -> LemmaViolation:
    advice = f'{doubt} With checks="proved" it is only counted.'
    message = _message(claim.id, claim.paper, iteration, claim.statement, lhs, rhs, advice)
    return LemmaViolation(message, claim.id, iteration, lhs, rhs, "variant")


def of_box(contract: str, box: str, iteration: int, breach: Breach) -> LemmaViolation:
    lhs, rhs = concrete(breach.lhs), concrete(breach.rhs)
    message = _message(contract, box, iteration, breach.rule, lhs, rhs, _REPORT_IT)
    return LemmaViolation(message, contract, iteration, lhs, rhs, "implementation")


def _message(
    name: str, paper: str, iteration: int, statement: str, lhs: Number, rhs: Number, advice: str
) -> str:
    digits = 17 if show(lhs) == show(rhs) else 10
    return (
        f"{name} ({paper}) fails at iteration {iteration}.\n"
        f"It claims: {statement}.\n"
        f"The left side is {show(lhs, digits)}, and the right side is {show(rhs, digits)}.\n"
        f"{advice}"
    )
