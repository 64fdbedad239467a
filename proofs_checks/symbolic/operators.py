"""Python's operators, on values of which some are formulas."""

import ast
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from proofs_checks.symbolic.formulas import (
    Condition,
    Formula,
    Unreadable,
    apply,
    as_formula,
    choice,
    conjunction,
    disjunction,
    index,
    is_int,
    negation,
    ordered,
    real,
)
from proofs_checks.symbolic.sequences import Indexed, Perhaps, Surroundings
from reflam.variants.variant import Variant

ARITHMETIC: dict[type, tuple[str, Callable[[Any, Any], Any]]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", operator.truediv),
    ast.Pow: ("**", operator.pow),
}
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}


def is_known(value: object) -> bool:
    """Whether it is the same in every run."""
    if isinstance(value, tuple):
        return all(map(is_known, value))
    return isinstance(value, int | Fraction | str | Variant | None)


def either(test: Condition, yes: Any, no: Any) -> Any:
    if isinstance(test, bool):
        return yes if test else no
    if yes is no:
        return yes
    if all(isinstance(it, bool) or getattr(it, "sort", "") == "truth" for it in (yes, no)):
        return disjunction([conjunction([test, yes]), conjunction([negation(test), no])])
    if yes is None or no is None:
        present = test if no is None else as_formula(negation(test))
        return Perhaps(present, real(yes if no is None else no))
    if type(yes) is type(no) is tuple and len(yes) == len(no):
        return tuple(either(test, *pair) for pair in zip(yes, no, strict=True))
    return choice(test, yes, no)


def item_at(here: Surroundings, sequence: Any, key: Any) -> Any:
    if isinstance(sequence, tuple | dict) and is_known(key):
        return sequence[key]
    if not isinstance(sequence, Indexed):
        raise Unreadable("the place of an item in a list that was filtered or written out")
    if isinstance(key, int) and key < 0:
        place = sequence.length
        key = Formula("previous", (place,), "index") if key == -1 else apply("+", place, key)
    return sequence.at(place_in(here, sequence, key))


def place_in(here: Surroundings, row: Indexed, key: Any) -> Formula:
    place = index(here.present(key))
    if (place, row.length) not in here.guards:
        here.require(ordered(0, place, apply("-", row.length, 1)), "be out of range")
    return place


def part(here: Surroundings, sequence: Any, start: Any, stop: Any) -> Any:
    """sequence[start:stop]."""
    if isinstance(sequence, tuple) and is_known((start, stop)):
        return sequence[start:stop]
    if not isinstance(sequence, Indexed):
        raise Unreadable("a slice of a list that was filtered or written out")

    def end(key: Any) -> Formula:
        if isinstance(key, int) and key < 0:
            return index(apply("max", apply("+", sequence.length, key), 0))
        here.require(isinstance(key, int) or ordered(0, key), "count from the end")
        return index(key)

    first = end(0 if start is None else start)
    last = sequence.length if stop is None else apply("min", end(stop), sequence.length)
    length = index(apply("max", apply("-", last, first), 0))
    return Indexed(length, lambda i: sequence.at(index(apply("+", first, i))))


def arithmetic(here: Surroundings, sign: ast.operator, left: Any, right: Any) -> Any:
    op, operation = ARITHMETIC[type(sign)]
    left, right = here.present(left), here.present(right)
    if is_known((left, right)):
        result = operation(left, right)
        if not is_known(result):
            raise Unreadable("a float")
        return result
    if op == "+" and isinstance(left, Indexed) and isinstance(right, Indexed):
        return _joined(left, right)
    if op == "/":
        here.require(False in (is_int(left), is_int(right)), "divide two ints, which gives a float")
        return divide(here, left, right)
    return _power(here, left, right) if op == "**" else apply(op, left, right)


def divide(here: Surroundings, top: object, bottom: object) -> Formula:
    if not (is_known(bottom) and bottom):
        here.require(here.truth(real(bottom)), "divide by 0")
    return apply("/", top, bottom)


def _power(here: Surroundings, base: Any, exponent: Any) -> Formula:
    may_be_int = is_int(base) is not False
    if not isinstance(exponent, int):
        here.require(is_int(exponent) is True, "have an exponent that is no int, and give a float")
        here.require(not may_be_int or ordered(0, exponent), "give a float")
        here.require(apply("<", 0, base, sort="truth"), "have a base of 0 or less")
        return apply("power", base, exponent)
    if exponent < 0:
        here.require(not may_be_int, "give a float")
        return divide(here, 1, _power(here, base, -exponent))
    if exponent == 0 and not may_be_int:
        real(base)
        return real(Fraction(1))
    return Formula("**", (real(base), +exponent))


def _joined(left: Indexed, right: Indexed) -> Indexed:
    def at(i: Formula) -> Any:
        later = right.at(index(apply("-", i, left.length)))
        return choice(apply("<", i, left.length, sort="truth"), left.at(i), later)

    return Indexed(index(apply("+", left.length, right.length)), at)


def comparison(here: Surroundings, sign: ast.cmpop, left: Any, right: Any) -> Condition:
    if isinstance(sign, ast.Is | ast.IsNot):
        if left is not None and right is not None:
            raise Unreadable("`is`, other than with None")
        other = left if right is None else right
        absent = negation(other.test) if isinstance(other, Perhaps) else other is None
        return absent if isinstance(sign, ast.Is) else negation(absent)
    # Lists are read as tuples, but Python tells the two apart.
    if isinstance(left, tuple | Indexed):
        raise Unreadable("a comparison of sequences")
    if is_known((left, right)):
        return bool(_COMPARISONS[type(sign)](left, right))
    left, right = here.present(left), here.present(right)
    match sign:
        case ast.Lt() | ast.LtE() | ast.Eq():
            op = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "=="}[type(sign)]
            return apply(op, left, right, sort="truth")
        case ast.Gt() | ast.GtE():
            turned = ast.Lt() if isinstance(sign, ast.Gt) else ast.LtE()
            return comparison(here, turned, right, left)
        case ast.NotEq() | ast.NotIn():
            opposite = ast.Eq() if isinstance(sign, ast.NotEq) else ast.In()
            return negation(comparison(here, opposite, left, right))
    if not isinstance(right, tuple):
        raise Unreadable("`in`, on a sequence of unknown length")
    return disjunction(comparison(here, ast.Eq(), left, item) for item in right)
