"""Symbolic numbers and truths: expressions that Python code can compute with and branch on."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.expressions import Expression


class Unsupported(Exception):
    """The code does something that the runner cannot follow, so nothing is proved of it."""


class Branching(Protocol):
    """What a symbol asks of the path that it belongs to."""

    def branch(self, condition: Expression) -> bool: ...

    def is_positive(self, divisor: Expression) -> bool: ...


class Term:
    __slots__ = ("expression", "path")

    def __init__(self, path: Any, expression: Expression) -> None:
        self.path = path
        self.expression = expression

    def __repr__(self) -> str:
        """Messages are built on paths that cannot occur too, so this must be cheap."""
        return "?"


def expression(value: object) -> Expression:
    """A float stands for the rational that it holds."""
    if isinstance(value, Term):
        return value.expression
    if isinstance(value, bool):
        return e.TRUE if value else e.FALSE
    if isinstance(value, int):
        return e.number(value, "int")
    if isinstance(value, Fraction) or (isinstance(value, float) and math.isfinite(value)):
        return e.number(Fraction(value))
    raise Unsupported(f"{value!r:.20} where a number is needed")


def wrap(path: Branching, value: Expression) -> Any:
    return Truth(path, value) if value.kind == "bool" else Symbol(path, value)


class Truth(Term):
    """A condition. `if`, `and` and `or` split the path on it; `&`, `|` and `~` do not."""

    __slots__ = ()

    def __bool__(self) -> bool:
        choice: bool = self.path.branch(self.expression)
        return choice

    def __and__(self, other: "Truth | bool") -> "Truth":
        return Truth(self.path, e.both(self.expression, expression(other)))

    def __or__(self, other: "Truth | bool") -> "Truth":
        return Truth(self.path, e.either(self.expression, expression(other)))

    def __invert__(self) -> "Truth":
        return Truth(self.path, e.negation(self.expression))

    def __eq__(self, other: Any) -> "Truth":  # type: ignore[override]
        if expression(other).kind != "bool":
            raise Unsupported("a comparison of a truth with a number")
        truth = Truth(self.path, expression(other))
        return (self & truth) | (~self & ~truth)

    def __ne__(self, other: Any) -> "Truth":  # type: ignore[override]
        return ~self.__eq__(other)

    def implies(self, other: "Truth | bool") -> "Truth":
        return ~self | other

    __rand__ = __and__
    __ror__ = __or__


Operation = Callable[[Expression, Expression], Expression]


def _arithmetic(operation: Operation) -> Callable[["Symbol", "_Operand"], "Symbol"]:
    return lambda a, b: Symbol(a.path, operation(a.expression, expression(b)))


def _comparison(operation: Operation) -> Callable[["Symbol", "_Operand"], Truth]:
    return lambda a, b: Truth(a.path, operation(a.expression, expression(b)))


def _swapped(operation: Operation) -> Operation:
    return lambda a, b: operation(b, a)


class Symbol(Term):
    """A real, or an integer that counts or indexes. It has no `float`, `int` or `hash`."""

    __slots__ = ()

    __add__, __radd__ = _arithmetic(e.add), _arithmetic(_swapped(e.add))
    __sub__, __rsub__ = _arithmetic(e.subtract), _arithmetic(_swapped(e.subtract))
    __mul__, __rmul__ = _arithmetic(e.multiply), _arithmetic(_swapped(e.multiply))
    __lt__, __gt__ = _comparison(e.less), _comparison(_swapped(e.less))
    __le__, __ge__ = _comparison(e.at_most), _comparison(_swapped(e.at_most))
    equals = _comparison(e.same)  # `==`, in a form that mypy knows to give a Truth

    def __eq__(self, other: Any) -> Any:
        return other is not None and self.equals(other)

    def __ne__(self, other: Any) -> Any:
        return other is None or ~self.equals(other)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __neg__(self) -> "Symbol":
        return -1 * self

    def __abs__(self) -> "Symbol":
        return Symbol(self.path, e.larger(self.expression, (-self).expression))

    def __truediv__(self, other: "_Operand") -> "Symbol":
        return _quotient(self.path, self.expression, expression(other))

    def __rtruediv__(self, other: "_Operand") -> "Symbol":
        return _quotient(self.path, expression(other), self.expression)

    def __pow__(self, exponent: int) -> "Symbol":
        if type(exponent) not in (int, float) or exponent not in range(-8, 9):
            raise Unsupported("a power that is not a small whole number")
        if exponent <= 0:
            return 1 / self**-exponent if exponent else Symbol(self.path, e.number(1))
        return self ** (exponent - 1) * self


_Operand = Symbol | Fraction | int


def _quotient(path: Branching, a: Expression, b: Expression) -> Symbol:
    if not path.is_positive(b):
        a, b = e.multiply(a, b), e.multiply(b, b)
    return Symbol(path, e.divide(a, b))


def choose(condition: Truth | bool, yes: Any, no: Any) -> Any:
    """`yes if condition else no` as one value, which keeps the path whole."""
    if not isinstance(condition, Truth):
        return yes if condition else no
    if condition.expression in (e.TRUE, e.FALSE) or yes is no:
        return no if condition.expression is e.FALSE else yes
    if isinstance(yes, tuple):
        return like(yes, [choose(condition, *pair) for pair in zip(yes, no, strict=True)])
    if hasattr(yes, "otherwise"):
        return yes.otherwise(condition, no)
    return wrap(condition.path, e.choice(condition.expression, expression(yes), expression(no)))


def like(record: tuple[Any, ...], fields: list[Any]) -> tuple[Any, ...]:
    return type(record)(*fields) if hasattr(record, "_fields") else tuple(fields)
