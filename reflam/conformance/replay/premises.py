"""What is given of a run's parameters, or has been learnt of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

from reflam.conformance.replay.rules import Rules
from reflam.conformance.replay.span import Arithmetic, Span
from reflam.records import FrameworkName, LinesearchName, Parameters

Range = tuple[float, float]
Known = float | Range  # a number that was given, or what the log has left possible
Method = tuple[LinesearchName, FrameworkName]

UNKNOWN: Mapping[str, Range] = {
    "gamma": (0.0, math.inf),
    "theta": (0.0, 1.0),
    "delta": (0.0, 1.0),
    "c": (0.0, 1.0),
    "alpha0": (0.0, math.inf),
}
NUMBERS = ("gamma", "theta", "delta", "c")


@dataclass(frozen=True)
class Premises:
    numbers: Mapping[str, Known]
    alpha0: tuple[Known, ...]

    @staticmethod
    def given(n: int, values: Mapping[str, Any]) -> "Premises":
        """From floats, with None for what is not known. `alpha0` has n of them."""
        numbers = {name: values.get(name) or UNKNOWN[name] for name in NUMBERS}
        return Premises(numbers, tuple(values.get("alpha0") or [UNKNOWN["alpha0"]] * n))

    @property
    def complete(self) -> bool:
        return not any(isinstance(each, tuple) for each in (*self.numbers.values(), *self.alpha0))

    def of(self, name: str) -> tuple[Known, ...]:
        return self.alpha0 if name == "alpha0" else (self.numbers[name],)

    def knows(self, name: str) -> bool:
        return not isinstance(self.of(name)[0], tuple)

    def allows(self, name: str, given: "Premises") -> bool:
        """Whether what was learnt of this parameter leaves room for its given value."""
        return all(
            isinstance(ends, tuple) and isinstance(value, float) and ends[0] <= value <= ends[1]
            for ends, value in zip(self.of(name), given.of(name), strict=True)
        )

    def without(self, name: str | None) -> "Premises":
        if name == "alpha0":
            return replace(self, alpha0=(UNKNOWN[name],) * len(self.alpha0))
        return (
            self if name is None else replace(self, numbers={**self.numbers, name: UNKNOWN[name]})
        )

    def parameters(self, arithmetic: Arithmetic, method: Method, rules: Rules) -> Parameters[Any]:
        gamma, theta, delta, c = (as_span(self.numbers[name], arithmetic) for name in NUMBERS)
        if not isinstance(known := self.numbers["gamma"], tuple):
            gamma = arithmetic.span(known, known)  # The tests allow for its rounding themselves.
        linesearch, framework = method
        if rules.other_linesearch:
            linesearch = "new" if linesearch == "standard" else "standard"
        if rules.other_framework:
            framework = "modified" if framework == "lam" else "lam"
        return Parameters[Any](gamma, theta, delta, c, linesearch, framework)


def as_span(known: Known, arithmetic: Arithmetic) -> Span:
    return arithmetic.span(*known) if isinstance(known, tuple) else arithmetic.given(known)


def learnt(known: Known, span: Span) -> Known:
    return (span.lo, span.hi) if isinstance(known, tuple) else known


def methods(linesearch: str | None, framework: str | None) -> list[Method]:
    """The combinations that agree with what is given."""
    return [
        (search, frame)
        for frame in get_args(FrameworkName)
        for search in get_args(LinesearchName)
        if linesearch in (None, search) and framework in (None, frame)
    ]
