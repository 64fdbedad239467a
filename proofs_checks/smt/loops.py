"""The rule for a loop of any length: induction, on the loop's own test and body.

The invariant is proved on entry. Then all that the loop can change is replaced by arbitrary values
that meet the invariant, and the path splits. On one side the body runs once, the invariant is
proved again, and the path ends. On the other the loop is left, and the code goes on.
"""

import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any, NamedTuple, Protocol

from proofs_checks.smt.path import Path, Statement
from proofs_checks.smt.terms import Symbol, Term, Unsupported
from proofs_checks.smt.vectors import Vector, symbol


class Invariant(Protocol):
    """Both methods are given the local variables of the function, and the passes made so far."""

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        """Arbitrary values for what the loop changes. An object is changed in place and listed."""

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]: ...


class Pass(NamedTuple):
    """An arbitrary pass. A variable that the loop assigns and `variables` lacks is unbound."""

    variables: dict[str, Any]
    exhausted: bool = False
    item: Any = None


def cut(
    path: Path,
    invariants: Mapping[str, Invariant],
    function: str,
    assigned: tuple[str, ...],
    over: Vector | None,
) -> Iterator[Pass]:
    """Stands in the head of a `while` loop, or of a `for` loop `over` a sequence."""
    if function not in invariants or path.cursor is not None:
        raise Unsupported(f"a loop in {function} that has no invariant")
    invariant, frame = invariants[function], sys._getframe(1)

    def local(**changes: Any) -> SimpleNamespace:
        return SimpleNamespace(**{**frame.f_locals, **changes})

    goal = f"the invariant of {function} holds"
    path.prove(f"{goal} on entry", *invariant.holds(local(), symbol(path, 0)))

    passes = path.integer("passes")
    variables = invariant.forget(local(), passes)
    for name, value in frame.f_locals.items():
        if name in variables and name not in assigned and variables[name] is not value:
            raise Unsupported(f"an invariant of {function} that replaces {name}")
        if name not in variables and name not in assigned:
            _freeze(name, value)
    path.assume(passes >= 0, *invariant.holds(local(**variables), passes))

    if over is None:
        yield Pass(variables)
    else:
        path.assume(passes <= over.length)
        path.note_index(passes)
        if passes == over.length:
            yield Pass(variables, exhausted=True)
        path.cursor = passes
        yield Pass(variables, item=over.at(passes))

    path.prove(f"{goal} after each pass", *invariant.holds(local(), passes + 1))
    path.reach(f"a pass of {function}")
    path.end()


def _freeze(name: str, value: Any) -> None:
    """What the invariant does not forget must not change."""
    if isinstance(value, Vector):
        value.mutable = False
    elif isinstance(value, tuple):
        for field in value:
            _freeze(name, field)
    elif not isinstance(value, Term | int | Fraction | str | FunctionType | MethodType | None):
        raise Unsupported(f"a loop that could change {name} unknown to its invariant")
