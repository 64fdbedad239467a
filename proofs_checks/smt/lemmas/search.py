"""Tools for trying several constants or invariants, until Z3 proves one."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import Unproved
from proofs_checks.smt.runner.symbols import Symbol

T = TypeVar("T")
Owner = TypeVar("Owner")


def once(method: Callable[[Owner], T]) -> Callable[[Owner], T]:
    """Keep what a method returns, or the `Unproved` that it raises."""

    @wraps(method)
    def recall(owner: Owner) -> T:
        key, kept = f"_{method.__name__}_found", vars(owner)
        if key not in kept:
            try:
                kept[key] = method(owner)
            except Unproved as failure:
                kept[key] = failure
        if isinstance(kept[key], Unproved):
            raise kept[key]
        found: T = kept[key]
        return found

    return recall


def first(candidates: Iterable[T], prove: Callable[[T], object], what: str) -> T:
    for candidate in candidates:
        with suppress(Unproved):
            prove(candidate)
            return candidate
    raise Unproved(f"Z3 could not prove {what} with any of the constants that it tried")


def if_proved(*attempts: Callable[[], T]) -> list[T]:
    found = []
    for attempt in attempts:
        with suppress(Unproved):
            found.append(attempt())
    return found


def follows(truth: Any) -> bool:
    return bool(if_proved(lambda: truth.path.prove("", truth)))


def distinct(constants: Iterable[Symbol]) -> list[Symbol]:
    """Each once, and without the operands of max and min that never count."""
    return list({it.expression: it for it in map(_settled, constants)}.values())


def _settled(constant: Symbol) -> Symbol:
    path, term = constant.path, constant.expression
    if term.op in ("number", "unknown"):
        return constant
    operands = [_settled(Symbol(path, each)) for each in term.args]
    if term.op in ("max", "min"):
        for a, b in (operands, operands[::-1]):
            if follows(a >= b if term.op == "max" else a <= b):
                return a
    return Symbol(path, e.rebuilt(term, [each.expression for each in operands]))
