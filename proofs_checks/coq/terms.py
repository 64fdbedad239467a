"""Runs Python arithmetic on symbols, to get the same formula as a Coq term."""

from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
from typing import Any

_Operator = Callable[["Term", object], "Term"]


def _infix(sign: str) -> tuple[_Operator, _Operator]:
    """An operator, and its reflection."""
    return lambda a, b: Term(f"{a} {sign} {term(b)}"), lambda a, b: Term(f"{term(b)} {sign} {a}")


@dataclass(frozen=True, eq=False)
class Term:
    """A real number in Coq. It has no order and no truth value, so no branch can depend on it."""

    text: str

    __add__, __radd__ = _infix("+")
    __sub__, __rsub__ = _infix("-")
    __mul__, __rmul__ = _infix("*")
    __truediv__, __rtruediv__ = _infix("/")

    def __str__(self) -> str:
        return f"({self.text})"

    def __bool__(self) -> bool:
        raise TypeError(f"a branch depends on {self}")

    def __eq__(self, other: object) -> bool:
        raise TypeError(f"a branch depends on {self}")

    def __pow__(self, exponent: int) -> "Term":
        return Term(f"{self} ^ {exponent:d}")

    def __neg__(self) -> "Term":
        return Term(f"- {self}")

    def bit_length(self) -> "Term":
        """(n − 1).bit_length() is ⌈log₂ n⌉."""
        if self.text != (DIMENSION - 1).text:
            raise TypeError(f"no Coq term for the bit length of {self}")
        return Term("log_n")


DIMENSION = Term("INR n")


def term(number: object) -> Term:
    if isinstance(number, Term):
        return number
    if isinstance(number, int):
        return Term(f"{number:d}")
    raise TypeError(f"no Coq term for {number!r}")


def _extreme(name: str) -> Callable[..., Term]:
    def fold(*arguments: Any, default: object = None) -> Term:
        first, *others = map(
            term, arguments if len(arguments) > 1 else [*arguments[0]] or [default]
        )
        for other in others:
            first = Term(f"{name} {first} {other}")
        return first

    return fold


def on_terms(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same code, in which `max` and `min` build terms. So do the claims' helpers it calls."""
    if not isinstance(function, FunctionType):
        raise TypeError(f"{function!r} is not a plain function")

    def call(*arguments: object, **keywords: object) -> Any:
        names = {
            name: on_terms(value) if _is_helper(value) else value
            for name, value in function.__globals__.items()
        }
        names |= {"max": _extreme("Rmax"), "min": _extreme("Rmin")}
        copy = FunctionType(
            function.__code__, names, None, function.__defaults__, function.__closure__
        )
        return copy(*arguments, **keywords)

    return call


def _is_helper(value: object) -> bool:
    return isinstance(value, FunctionType) and value.__module__.startswith("reflam.claims.")
