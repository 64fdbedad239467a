"""What is given of a run's method, or has been learnt of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from reflam.conformance.replay.ranges import Known as Known
from reflam.conformance.replay.ranges import Range
from reflam.records import Box, FrameworkName, LinesearchName
from reflam.variants.variant import PAPER, Variant

Kinds = tuple[LinesearchName, FrameworkName]

ANY: Range = (0.0, math.inf)
UNKNOWN: Mapping[str, Range] = {
    "gamma": ANY,
    "theta": (0.0, 1.0),
    "delta": (0.0, 1.0),
    "c": (0.0, 1.0),
    "alpha0": ANY,
}
# A fit that needs a parameter at the very edge of its range is no diagnosis.
PLAUSIBLE: Mapping[str, Range] = {"theta": (5e-4, 0.999), "delta": (0.0, 0.999), "c": (0.0, 0.999)}
NUMBERS = ("gamma", "theta", "delta", "c")


@dataclass(frozen=True)
class Premises:
    numbers: Mapping[str, Known]
    alpha0: tuple[Known, ...]
    variant: Variant = PAPER
    box: Box[float] | None = None
    # What is known of the numbers that the variant leaves open, such as a cap, by name.
    constants: Mapping[str, Range] = field(default_factory=dict)

    @staticmethod
    def given(n: int, values: Mapping[str, Any]) -> "Premises":
        """From floats, with None for what is not known. `alpha0` has n of them."""
        numbers = {name: values.get(name) or UNKNOWN[name] for name in NUMBERS}
        alpha0 = tuple(values.get("alpha0") or [ANY] * n)
        return Premises(numbers, alpha0, values.get("variant") or PAPER, values.get("box"))

    @property
    def complete(self) -> bool:
        knowns = (*self.numbers.values(), *self.alpha0, *self.known_constants().values())
        return not any(isinstance(each, tuple) for each in knowns)

    def known_constants(self) -> dict[str, Known]:
        return {
            constant.name: self.constants.get(constant.name, ANY)
            if part.number is None
            else float(part.number)
            for part in self.variant.parts
            if (constant := part.change.constant) is not None
        }

    def of(self, name: str) -> tuple[Known, ...]:
        return self.alpha0 if name == "alpha0" else (self.numbers[name],)

    def knows(self, name: str) -> bool:
        return not isinstance(self.of(name)[0], tuple)

    def having(self, name: str, knowns: tuple[Known, ...]) -> "Premises":
        if name == "alpha0":
            return replace(self, alpha0=knowns)
        return replace(self, numbers={**self.numbers, name: knowns[0]})

    def without(self, name: str) -> "Premises":
        return self.having(name, (UNKNOWN[name],) * len(self.of(name)))


def methods(linesearch: str | None, framework: str | None) -> list[Kinds]:
    """The combinations that agree with what is given."""
    return [
        (search, frame)
        for frame in get_args(FrameworkName)
        for search in get_args(LinesearchName)
        if linesearch in (None, search) and framework in (None, frame)
    ]
