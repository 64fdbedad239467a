"""Checks every argument of a run, before f is called."""

import difflib
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar, get_args

import numpy as np

from reflam.checking.referee import CheckMode
from reflam.driver.bounds import moved_into, read_box
from reflam.driver.result import Array
from reflam.driver.values import describe, read_array, show_point
from reflam.numerics import Number, is_finite, show, to_float
from reflam.records import Box, FrameworkName, LinesearchName, Parameters
from reflam.variants.names import read_variant
from reflam.variants.variant import Variant

Function = Callable[[Array], object]
Name = TypeVar("Name", bound=str)

_RANGES: dict[str, tuple[str, Callable[[Number], bool]]] = {
    "unit": ("in the open interval (0, 1)", lambda value: 0 < value < 1),
    "positive": ("positive (> 0) and finite", lambda value: value > 0),
    "non-negative": ("finite and >= 0", lambda value: value >= 0),
    "any": ("finite", lambda value: True),
}


@dataclass(frozen=True)
class Settings:
    """The arguments of a run. Its numbers are all Fractions if it is exact, or else all floats."""

    f: Function
    exact: bool
    x0: list[Number]
    alpha0: list[Number]
    box: Box[Any] | None  # None if every bound is infinite
    variant: Variant
    parameters: Parameters[Any]
    grad: Function | None
    lipschitz: Number | None
    f_min: Number | None
    f_error: Number | None
    step_tol: Number
    max_evals: int | None
    max_iters: int | None
    checks: CheckMode


def refuse_unknown(given: Collection[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name, known, n=1)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            raise TypeError(f"unknown option {name!r}.{hint} The options are {', '.join(known)}.")


def read_settings(f: Function, x0: object, options: Mapping[str, Any]) -> Settings:
    if not callable(f):
        raise TypeError(f"f must be callable, got {describe(f)}")
    for name in ("grad", "callback"):
        if options[name] is not None and not callable(options[name]):
            raise TypeError(f"{name} must be callable or None, got {describe(options[name])}")

    point = _vector("x0", x0)
    exact = any(issubclass(kind, Fraction) for kind in set(map(type, np.array(x0, object).flat)))
    point = [_within("x0", entry, "any", exact) for entry in point]
    given = _vector("alpha0", options["alpha0"])
    steps = [_within("alpha0", step, "positive", exact) for step in given]
    if np.ndim(options["alpha0"]) == 0:
        steps *= len(point)
    if len(steps) != len(point):
        raise ValueError(
            f"alpha0 must be one number, or one for each of the {len(point)} coordinates of x0, "
            f"got {show_point(given)}"
        )

    box = read_box(options["bounds"], len(point), exact)

    def number(name: str, kind: str) -> Number:
        return _within(name, _scalar(name, options[name], _RANGES[kind][0]), kind, exact)

    def optional(name: str, kind: str) -> Number | None:
        return None if options[name] is None else number(name, kind)

    return Settings(
        f=f,
        exact=exact,
        x0=point if box is None else moved_into(box, point),
        alpha0=steps,
        box=box,
        variant=read_variant(options["variant"]),
        parameters=Parameters[Any](
            gamma=number("gamma", "positive"),
            theta=number("theta", "unit"),
            delta=number("delta", "unit"),
            c=number("c", "unit"),
            linesearch=_choice("linesearch", options["linesearch"], get_args(LinesearchName)),
            framework=_choice("framework", options["framework"], get_args(FrameworkName)),
        ),
        grad=options["grad"],
        lipschitz=optional("lipschitz", "non-negative"),
        f_min=optional("f_min", "any"),
        f_error=optional("f_error", "non-negative"),
        step_tol=number("step_tol", "non-negative"),
        max_evals=_budget("max_evals", options["max_evals"], least=1),
        max_iters=_budget("max_iters", options["max_iters"], least=0),
        checks=_choice("checks", options["checks"], get_args(CheckMode)),
    )


def _vector(name: str, value: object) -> list[Number]:
    read = read_array(value)
    if read is None:
        raise TypeError(
            f"{name} must be a real number or a flat sequence of them, got {describe(value)}"
        )
    entries, dimensions = read
    if dimensions > 1:
        raise ValueError(f"{name} must have one dimension, but it has {dimensions}")
    if not entries:
        raise ValueError(f"{name} must not be empty")
    return entries


def _scalar(name: str, value: object, wanted: str) -> Number:
    read = read_array(value)
    if read is None or read[1] != 0:
        raise TypeError(f"{name} must be a real number, {wanted}, got {describe(value)}")
    return read[0][0]


def _within(name: str, given: Number, kind: str, exact: bool) -> Number:
    wanted, allows = _RANGES[kind]
    if not (is_finite(given) and allows(given)):
        raise ValueError(f"{name} must be {wanted}, got {show(given, 15)}")
    if exact:
        # A float stands for its shortest decimal, so 0.1 is 1/10.
        return Fraction(repr(given)) if isinstance(given, float) else given
    rounded = to_float(given)
    if not (math.isfinite(rounded) and allows(rounded)):
        raise ValueError(f"{name} must be {wanted}, but as a float it rounds to {rounded}")
    return rounded


def _choice(name: str, value: object, choices: tuple[Name, ...]) -> Name:
    for choice in choices:
        if isinstance(value, str) and value == choice:
            return choice
    raise ValueError(
        f"{name} must be one of {', '.join(map(repr, choices))}, got {describe(value)}"
    )


def _budget(name: str, value: object, least: int) -> int | None:
    if value is None:
        return None
    wanted = f"whole and >= {least}"
    count = _scalar(name, value, wanted)
    if not is_finite(count) or count != int(count) or count < least:
        raise ValueError(f"{name} must be a number, {wanted}, got {show(count)}")
    return int(count)
