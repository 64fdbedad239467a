"""Formulas as trees. Equal trees are one object, so they are cheap to compare and to look up."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, Literal

Domain = Literal["bool", "int", "real", "point"]


class Expression:
    """A "number" holds its value, an "unknown" its name and any indices, and the rest operands."""

    __slots__ = ("args", "kind", "op")

    def __init__(self, op: str, kind: Domain, args: tuple[Any, ...]) -> None:
        self.op, self.kind, self.args = op, kind, args


@cache
def make(op: str, kind: Domain, *args: Any) -> Expression:
    return Expression(op, kind, args)


def number(value: int | Fraction, kind: Domain = "real") -> Expression:
    return make("number", kind, int(value) if value.denominator == 1 else value)


TRUE, FALSE = make("and", "bool"), make("or", "bool")


def _value(a: Expression) -> Any:
    return a.args[0] if a.op == "number" else None


def _kind(a: Expression, b: Expression) -> Domain:
    if not {a.kind, b.kind} <= {"int", "real"}:
        raise TypeError("a condition is used as a number")
    return a.kind if a.kind == b.kind else "real"


def _negated(a: Expression) -> Expression | None:
    return a.args[1] if a.op == "*" and _value(a.args[0]) == -1 else None


# Each operation folds what is plain, such as (y + α) − y, and nothing else.


@cache
def add(a: Expression, b: Expression) -> Expression:
    kind = _kind(a, b)
    if a.op == b.op == "number":
        return number(_value(a) + _value(b), kind)
    for one, other in ((a, b), (b, a)):
        if _value(other) == 0:
            return one
        if one.op == "-" and one.args[1] is other:
            first: Expression = one.args[0]
            return first
    return subtract(a, minus) if (minus := _negated(b)) else make("+", kind, a, b)


@cache
def subtract(a: Expression, b: Expression) -> Expression:
    kind = _kind(a, b)
    if a is b:
        return number(0, kind)
    if a.op == b.op == "number":
        return number(_value(a) - _value(b), kind)
    if _value(b) == 0:
        return a
    if _value(a) == 0:
        return multiply(number(-1, kind), b)
    if minus := _negated(b):
        return add(a, minus)
    if a.op == "+" and a.args[1] is b:
        first: Expression = a.args[0]
        return first
    if a.op in ("+", "-") and a.args[0] is b:
        return multiply(number(1 if a.op == "+" else -1, kind), a.args[1])
    if b.op == "-" and b.args[0] is a:
        second: Expression = b.args[1]
        return second
    if a.op == b.op == "-" and a.args[0] is b.args[0]:
        return subtract(b.args[1], a.args[1])
    return make("-", kind, a, b)


@cache
def multiply(a: Expression, b: Expression) -> Expression:
    kind = _kind(a, b)
    if b.op == "number":
        if a.op == "number":
            return number(_value(a) * _value(b), kind)
        a, b = b, a
    if _value(a) in (0, 1):
        return b if _value(a) else number(0, kind)
    if _value(a) == -1 and (minus := _negated(b)):
        return minus
    return make("*", kind, a, b)


@cache
def divide(a: Expression, b: Expression) -> Expression:
    """b is positive. Whoever divides must have proved that."""
    _kind(a, b)
    if a.op == b.op == "number" and _value(b):
        return number(Fraction(_value(a), _value(b)))
    if b.op == "/" and _value(b.args[0]) == 1:
        return multiply(a, b.args[1])
    return a if _value(b) == 1 else make("/", "real", a, b)


def _relation(op: str, test: Callable[[Any, Any], bool]) -> Callable[..., Expression]:
    @cache
    def compare(a: Expression, b: Expression) -> Expression:
        _kind(a, b)
        if a is b or a.op == b.op == "number":
            return TRUE if test(_value(a) or 0, _value(b) or 0) else FALSE
        return make(op, "bool", a, b)

    return compare


less = _relation("<", lambda a, b: a < b)
at_most = _relation("<=", lambda a, b: a <= b)
same = _relation("=", lambda a, b: a == b)


def _extreme(op: str, pick: Callable[[Any, Any], Any]) -> Callable[..., Expression]:
    def of(a: Expression, b: Expression) -> Expression:
        if a.op == b.op == "number":
            return number(pick(_value(a), _value(b)), _kind(a, b))
        return a if a is b else make(op, _kind(a, b), a, b)

    return of


larger, smaller = _extreme("max", max), _extreme("min", min)


@cache
def negation(a: Expression) -> Expression:
    if a.op in ("<", "<="):
        return (at_most if a.op == "<" else less)(*reversed(a.args))
    if a.op == "not":
        inner: Expression = a.args[0]
        return inner
    if a.op in ("and", "or"):
        return (either if a.op == "and" else both)(*map(negation, a.args))
    return make("not", "bool", a)


def _junction(op: str, decisive: Expression) -> Callable[..., Expression]:
    @cache
    def join(*parts: Expression) -> Expression:
        if any(part.kind != "bool" for part in parts):
            raise TypeError("a number is used as a condition")
        flat = dict.fromkeys(x for part in parts for x in (part.args if part.op == op else [part]))
        if decisive in flat or any(negation(part) in flat for part in flat):
            return decisive
        return next(iter(flat)) if len(flat) == 1 else make(op, "bool", *flat)

    return join


both, either = _junction("and", FALSE), _junction("or", TRUE)


def choice(condition: Expression, yes: Expression, no: Expression) -> Expression:
    if condition is TRUE or yes is no:
        return yes
    if condition is FALSE:
        return no
    if yes.kind != "bool":
        return make("if", _kind(yes, no), condition, yes, no)
    if yes is TRUE or no is TRUE:
        return either(condition, no) if yes is TRUE else either(negation(condition), yes)
    if yes is FALSE or no is FALSE:
        return both(negation(condition), no) if yes is FALSE else both(condition, yes)
    return either(both(condition, yes), both(negation(condition), no))


_BUILDERS: dict[str, Callable[..., Expression]] = {
    **{"+": add, "-": subtract, "*": multiply, "/": divide, "max": larger, "min": smaller},
    **{"<": less, "<=": at_most, "=": same},
    **{"not": negation, "and": both, "or": either, "if": choice},
}


def rebuilt(like: Expression, args: Iterable[Any]) -> Expression:
    """The same operation, on other operands."""
    build = _BUILDERS.get(like.op)
    return build(*args) if build else make(like.op, like.kind, *args)


@cache
def parts(a: Expression) -> dict[Expression, None]:
    """The expression and all that are in it, each after its operands."""
    inner = [parts(each) for each in a.args if isinstance(each, Expression)]
    return dict.fromkeys([*(part for each in inner for part in each), a])


def substitute(a: Expression, changes: Mapping[Expression, Expression]) -> Expression:
    made = dict(changes)
    for part in parts(a):
        if part not in made and any(each in made for each in part.args):
            made[part] = rebuilt(part, (made.get(each, each) for each in part.args))
    return made.get(a, a)


@cache
def instance(a: Expression, variable: Expression, value: Expression) -> Expression:
    return substitute(a, {variable: value})


def leaves(a: Expression) -> dict[Expression, Expression]:
    """Each value that a nest of choices can take, with the condition under which it does."""
    if a.op != "if":
        return {a: TRUE}
    condition, yes, no = a.args
    one, other = leaves(yes), leaves(no)
    return {
        leaf: choice(condition, one.get(leaf, FALSE), other.get(leaf, FALSE))
        for leaf in {**one, **other}
    }
