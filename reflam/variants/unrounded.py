"""Fractions that stay exact beside a float, for a user's test such as `1e-3 * step**2`."""

import math
from collections.abc import Callable
from fractions import Fraction

from reflam.records import Parameters


class Unrounded(Fraction):
    """A float stands for the rational that it holds, as it does for the prover."""


def unrounded(value: object) -> object:
    """The fractions in an argument of a rule, as `Unrounded`."""
    if isinstance(value, Parameters):
        return Parameters._make(map(unrounded, value))
    return Unrounded(value) if isinstance(value, Fraction) else value


def _exactly(operation: Callable[..., object]) -> Callable[..., object]:
    def method(*operands: object) -> object:
        exact = [Fraction(x) if isinstance(x, float) and math.isfinite(x) else x for x in operands]
        return unrounded(operation(*exact))

    return method


for _name in (
    "add",
    "radd",
    "sub",
    "rsub",
    "mul",
    "rmul",
    "truediv",
    "rtruediv",
    "pow",
    "neg",
    "abs",
):
    setattr(Unrounded, f"__{_name}__", _exactly(getattr(Fraction, f"__{_name}__")))
