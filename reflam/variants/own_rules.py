"""The rules that a user writes, and the guard that stands between them and the boxes."""

import difflib
import inspect
import math
import numbers
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from types import ModuleType
from typing import NamedTuple

import numpy as np

from reflam.numerics import Number, is_finite, show, to_float
from reflam.records import Parameters
from reflam.user_files import explain
from reflam.variants.change import Decision
from reflam.variants.unrounded import unrounded

Rule = Callable[..., object]


class RuleError(ValueError):
    """A user's rule raised an exception, or returned nonsense."""


class _Nonsense(Exception):
    """Its text says what the rule must return."""


def _step(returned: object, exact: bool) -> Number:
    if isinstance(returned, bool) or not isinstance(returned, numbers.Real):
        raise _Nonsense("a step is a real number")
    if isinstance(returned, numbers.Rational):
        step: Number = Fraction(int(returned.numerator), int(returned.denominator))
    elif exact:
        raise _Nonsense("an exact run needs a Fraction: write x / 2 or Fraction(1, 2), not 0.5")
    else:
        step = float(returned)
    if not (is_finite(step) and step >= 0):
        raise _Nonsense("a step is finite, and not negative")
    return step if exact else to_float(step)


def _truth(returned: object, exact: bool) -> bool:
    if not isinstance(returned, bool | np.bool_):
        raise _Nonsense("it must return True or False")
    return bool(returned)


def _sign(returned: object, exact: bool) -> int:
    if isinstance(returned, bool) or not isinstance(returned, numbers.Real) or abs(returned) != 1:
        raise _Nonsense("a direction is 1 or -1")
    return 1 if returned == 1 else -1


class Slot(NamedTuple):
    """A rule that a user may replace."""

    arguments: tuple[str, ...]
    read: Callable[[object, bool], object]
    decides: tuple[Decision, ...]


SLOTS = {
    "first_step": Slot(("alpha_tilde", "max_step", "p"), _step, ("the first step",)),
    "sufficient": Slot(
        ("decrease", "step", "p"),
        _truth,
        ("the decrease that a test asks for", "what a tie in a test means"),
    ),
    "next_step": Slot(
        ("search", "p"),
        _step,
        ("the step stored after a success", "the step stored after a failure"),
    ),
    "next_direction": Slot(("search", "p"), _sign, ("the next direction",)),
}


class OwnRules(NamedTuple):
    """`name` is that of the file, or of the object."""

    name: str
    functions: Mapping[str, Rule]

    def definition(self) -> type:
        """A class that overrides these rules."""
        rules = {name: staticmethod(self._guarded(name)) for name in self.functions}
        return type("OwnRules", (), rules)

    def _guarded(self, name: str) -> Rule:
        function, slot, is_test = self.functions[name], SLOTS[name], name == "sufficient"

        def rule(*arguments: object) -> object:
            p = arguments[-1]
            assert isinstance(p, Parameters)
            if not isinstance(p.gamma, float | Fraction):
                # An interval or a symbol. The tool that brought it judges what comes back.
                return function(*arguments)
            decrease = arguments[0]
            if is_test and isinstance(decrease, float) and not decrease > -math.inf:
                return False  # f is NaN or +inf there
            exact = isinstance(p.gamma, Fraction)
            try:
                # A float in a step shows in the result. One in a test would round unseen.
                returned = function(*map(unrounded, arguments) if exact and is_test else arguments)
            except Exception as error:
                if is_test and isinstance(error, OverflowError):
                    return False  # as the paper's test is, once γ·step² is infinite
                raise RuleError(f"{self._call(name, arguments)} raised {explain(error)}") from error
            try:
                return slot.read(returned, exact)
            except _Nonsense as wanted:
                call = self._call(name, arguments)
                raise RuleError(f"{call} returned {_spell(returned)}, but {wanted}") from None

        return rule

    def _call(self, name: str, arguments: tuple[object, ...]) -> str:
        shown = [
            f"{parameter}={show(given)}" if isinstance(given, float | Fraction) else parameter
            for parameter, given in zip(SLOTS[name].arguments, arguments, strict=True)
        ]
        return f"the rule {name}({', '.join(shown)}) of {self.name}"


def _spell(returned: object) -> str:
    return show(returned) if isinstance(returned, float | Fraction) else f"{returned!r:.60}"


def own_rules(source: object, name: str) -> OwnRules:
    """The rules among the attributes of a module or any other object."""
    functions = {rule: getattr(source, rule) for rule in SLOTS if hasattr(source, rule)}
    for rule, function in functions.items():
        _check_signature(rule, function, name)
    strays = [each for each in dir(source) if each not in SLOTS and _is_own(source, each)]
    nearest = {each: difflib.get_close_matches(each, SLOTS, n=1, cutoff=0)[0] for each in strays}
    if not (functions or isinstance(source, ModuleType) or _is_users(source)):
        raise TypeError(
            f"variant must be a name, a file of rules, or an object with any of the rules "
            f"{', '.join(SLOTS)}, got {source!r:.60}"
        )
    for stray, rule in nearest.items():
        warnings.warn(
            f"{stray} in {name} is not a rule, so LAM does not call it. Did you mean {rule}? "
            "Start a helper's name with _.",
            stacklevel=2,
        )
    if not (functions or strays):
        warnings.warn(f"{name} defines none of the rules {', '.join(SLOTS)}.", stacklevel=2)
    return OwnRules(name, functions)


def _is_users(source: object) -> bool:
    """Whether this could be a holder of rules, and not a number, a list or one function."""
    return hasattr(source, "__dict__") and not inspect.isroutine(source)


def _is_own(source: object, attribute: str) -> bool:
    """Whether this is a public function that was not imported."""
    if attribute.startswith("_"):
        return False
    value = getattr(source, attribute, None)
    if not (inspect.isfunction(value) or inspect.ismethod(value)):
        return False
    return not isinstance(source, ModuleType) or value.__module__ == source.__name__


def _check_signature(rule: str, function: Rule, name: str) -> None:
    arguments = SLOTS[rule].arguments
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        raise TypeError(
            f"the rule {rule} of {name} must be a function of ({', '.join(arguments)})"
        ) from None
    except ValueError:
        pass  # A builtin may have no signature. A wrong call is then reported when it is made.
