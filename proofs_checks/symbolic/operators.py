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
    choice,
    conjunction,
    disjunction,
    negation,
    real,
)
from proofs_checks.symbolic.sequences import Indexed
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
    if all(isinstance(it, bool) or getattr(it, "sort", "") == "truth" for it in (yes, no)):
        return disjunction([conjunction([test, yes]), conjunction([negation(test), no])])
    return choice(test, yes, no)


def item_at(sequence: Any, index: Any) -> Any:
    if isinstance(sequence, tuple) and isinstance(index, int):
        return sequence[index]
    if isinstance(sequence, Indexed):
        if isinstance(index, Formula) and index.sort == "index":
            return sequence.at(index)
        if isinstance(index, int) and index >= 0:
            return sequence.at(Formula("index", (index,), "index"))
        if index == -1:
            return sequence.at(Formula("previous", (sequence.length,), "index"))
    if isinstance(sequence, dict) and isinstance(index, str):
        return sequence[index]
    raise Unreadable("an index that is neither a whole number nor a loop's own")


def arithmetic(sign: ast.operator, left: Any, right: Any) -> Any:
    op, operation = ARITHMETIC[type(sign)]
    if is_known((left, right)):
        return operation(left, right)
    if op != "**":
        return apply(op, left, right)
    if isinstance(right, int) and right >= 0:
        return Formula("**", (real(left), right)) if right else real(1)
    if getattr(left, "op", "") in ("gamma", "theta", "delta", "c"):
        return apply("power", left, right)
    raise Unreadable("a power that varies, of a number that may not be positive")


def comparison(sign: ast.cmpop, left: Any, right: Any) -> Condition:
    if type(sign) in _COMPARISONS and is_known((left, right)):
        return bool(_COMPARISONS[type(sign)](left, right))
    match sign:
        case ast.Is() | ast.IsNot() if left is None or right is None:
            return (left is right) == isinstance(sign, ast.Is)
        case ast.Lt() | ast.LtE() | ast.Eq():
            op = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "=="}[type(sign)]
            return apply(op, left, right, sort="truth")
        case ast.Gt() | ast.GtE():
            return comparison(ast.Lt() if isinstance(sign, ast.Gt) else ast.LtE(), right, left)
        case ast.NotEq():
            return negation(comparison(ast.Eq(), left, right))
    raise Unreadable("`is` or `in`, on a quantity of the run")
