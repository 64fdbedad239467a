"""Symbolic numbers and truths: Z3 terms that Python code can compute with and branch on."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import z3

if TYPE_CHECKING:
    from proofs_checks.smt.path import Path


class Unsupported(Exception):
    """The code does something that the runner cannot follow, so nothing is proved of it."""


class Term:
    __slots__ = ("path", "z3")

    def __init__(self, path: "Path", term: z3.ExprRef) -> None:
        self.path = path
        self.z3 = term

    def __repr__(self) -> str:
        """Messages are built on paths that cannot occur too, so this must be cheap."""
        return "?"


class Truth(Term):
    """A condition. `if`, `and` and `or` split the path on it; `&`, `|` and `~` do not."""

    __slots__ = ()

    def __bool__(self) -> bool:
        return self.path.branch(self)

    def __and__(self, other: "Truth | bool") -> "Truth":
        return Truth(self.path, z3.And(self.z3, self.path.term(other)))

    def __or__(self, other: "Truth | bool") -> "Truth":
        return Truth(self.path, z3.Or(self.z3, self.path.term(other)))

    def __invert__(self) -> "Truth":
        return Truth(self.path, z3.Not(self.z3))

    def __eq__(self, other: Any) -> "Truth":  # type: ignore[override]
        return Truth(self.path, self.z3 == self.path.term(other))

    def __ne__(self, other: Any) -> "Truth":  # type: ignore[override]
        return Truth(self.path, self.z3 != self.path.term(other))

    def implies(self, other: "Truth | bool") -> "Truth":
        return ~self | other

    __rand__ = __and__
    __ror__ = __or__


Operation = Callable[[Any, Any], Any]


def _arithmetic(operation: Operation) -> Callable[["Symbol", "Operand"], "Symbol"]:
    return lambda a, b: Symbol(a.path, operation(a.z3, a.path.term(b, like=a)))


def _comparison(operation: Operation) -> Callable[["Symbol", Any], Truth]:
    return lambda a, b: Truth(a.path, operation(a.z3, a.path.term(b, like=a)))


class Symbol(Term):
    """A real, or an integer that counts or indexes. It has no `float`, `int` or `hash`."""

    __slots__ = ()

    __add__ = __radd__ = _arithmetic(operator.add)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(lambda a, b: b - a)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)  # type: ignore[assignment]

    __ne__ = _comparison(operator.ne)  # type: ignore[assignment]
    equals = _comparison(operator.eq)  # `==`, in a form that mypy knows to give a Truth

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __neg__(self) -> "Symbol":
        return Symbol(self.path, -self.z3)

    def __abs__(self) -> "Symbol":
        return Symbol(self.path, z3.If(self.z3 < 0, -self.z3, self.z3))

    def __mul__(self, other: "Operand") -> "Symbol":
        factor, solver = self.path.term(other, like=self), self.path.solver
        if not isinstance(other, Symbol) or self.z3.is_int() or factor.is_int():
            return Symbol(self.path, self.z3 * factor)
        solver.add_laws(solver.product_laws, self.z3, factor)
        return Symbol(self.path, solver.times(self.z3, factor))

    __rmul__ = __mul__

    def __truediv__(self, other: "Operand") -> "Symbol":
        return _divide(self, Symbol(self.path, self.path.term(other, like=self)))

    def __rtruediv__(self, other: "Operand") -> "Symbol":
        return _divide(Symbol(self.path, self.path.term(other, like=self)), self)

    def __pow__(self, exponent: int) -> "Symbol":
        if type(exponent) is not int or exponent < 0:
            raise Unsupported(f"the power {exponent!r}")
        if exponent == 0:
            return Symbol(self.path, self.path.term(1, like=self))
        return self if exponent == 1 else self ** (exponent - 1) * self


Operand = Symbol | Fraction | int


def _divide(dividend: Symbol, divisor: Symbol) -> Symbol:
    """Z3 gives x/0 a value where Python raises, so each division is a goal."""
    if dividend.z3.is_int() or divisor.z3.is_int():
        raise Unsupported("a division with a symbolic integer")
    path, solver = dividend.path, dividend.path.solver
    path.prove("no divisor is 0", divisor != 0)
    if z3.is_rational_value(divisor.z3):
        return Symbol(path, dividend.z3 / divisor.z3)
    solver.add_laws(solver.quotient_laws, dividend.z3, divisor.z3)
    return Symbol(path, solver.over(dividend.z3, divisor.z3))
