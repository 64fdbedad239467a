"""The changes that a loop may make to a total or to a list, and their closed forms."""

import ast
import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from proofs_checks.symbolic.formulas import (
    BINDERS,
    Formula,
    Guard,
    Unreadable,
    apply,
    as_formula,
    choice,
    conjunction,
    index,
)
from proofs_checks.symbolic.operators import is_known
from proofs_checks.symbolic.sequences import Indexed

ChangeKind = Literal["total", "append", "entry"]

_CARRIED = Formula("carried")


@dataclass(frozen=True)
class Update:
    """What one line of a loop does to something from before the loop."""

    name: str
    kind: ChangeKind
    value: Any
    place: Formula | None = None  # of an entry


def changed_in(*lines: ast.stmt) -> dict[str, ChangeKind]:
    found: dict[str, ChangeKind] = {}
    for node in (node for line in lines for node in ast.walk(line)):
        match node:
            case ast.AugAssign(ast.Name(name)):
                found[name] = "total"
            case ast.Attribute(ast.Name(name), "append"):
                found[name] = "append"
            case ast.Subscript(ast.Name(name), _, ast.Store()):
                found[name] = "entry"
    return found


def may_hold(value: object, changed: object) -> bool:
    """Whether a change to the list could show in a value that was computed from it."""
    if isinstance(changed, Indexed) and isinstance(value, tuple):
        return any(may_hold(item, changed) for item in value)
    if isinstance(changed, Indexed) and isinstance(value, Indexed):
        return value is changed or may_hold(value.at(index(0)), changed)
    return isinstance(value, tuple) or not (isinstance(value, Formula) or is_known(value))


def with_entry(row: Indexed, place: Formula, number: Formula) -> Indexed:
    def at(i: Formula) -> Formula:
        is_it = apply("==", i, place, sort="truth")
        return number if i == place else choice(is_it, number, row.at(i))

    return Indexed(row.length, at)


def unknown_but(row: Indexed, place: Formula) -> Indexed:
    """The list after passes that have changed other entries."""
    return Indexed(row.length, lambda i: row.at(i) if i == place else _CARRIED)


def before_pass(
    first: Indexed, stores: Sequence[tuple[Sequence[Guard], Formula, Update]], passes: Formula
) -> Indexed:
    """The list after so many passes. Each store comes with its tests and the loop's variable."""

    def store(j: Formula, old: Any, found: tuple[Sequence[Guard], Formula, Update]) -> Formula:
        guards, i, change = found
        test = as_formula(conjunction(it for it in guards if isinstance(it, Formula)))
        parts = {part.op for formula in (test, change.value) for part in formula.parts()}
        if change.place != i or parts & {_CARRIED.op, *BINDERS}:
            raise Unreadable(f"`{change.name}`, which one pass of a loop leaves for later")
        return choice(test.replacing({i: j}), change.value.replacing({i: j}), old)

    def at(j: Formula) -> Formula:
        new = functools.reduce(functools.partial(store, j), stores, first.at(j))
        return choice(apply("<", j, passes, sort="truth"), new, first.at(j))

    return Indexed(first.length, at)
