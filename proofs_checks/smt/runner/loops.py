"""The rule for a loop of any length: induction, on the loop's own test and body.

The invariant is proved on entry. Then all that the loop can change is replaced by arbitrary values
that meet the invariant, and the path splits. On one side the body runs once, the invariant is
proved again, and the path ends. On the other the loop is left, and the code goes on.
"""

import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any, NamedTuple

from proofs_checks.smt.runner.path import Path, Statement
from proofs_checks.smt.runner.symbols import Symbol, Term, Unsupported
from proofs_checks.smt.runner.vectors import Vector, symbol


class Invariant:
    """Its methods are given the local variables of the function, and the passes made so far.

    As it stands, it is that of a loop which carries nothing from one pass to the next.
    """

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        """Arbitrary values for what the loop changes. An object is changed in place and listed."""
        return {}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield True

    def passed(self, local: Any) -> None:
        """The body has run once."""


class Immutable:
    """The base of an obligation's own object that no loop can change."""


_IMMUTABLE = (Immutable, Term, int, Fraction, str, FunctionType, MethodType, type(None))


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
    path.require_effects()
    if function not in invariants or path.cursor is not None:
        raise Unsupported(f"a loop in {function} that has no invariant")
    invariant, frame = invariants[function], sys._getframe(1)

    def local(**changes: Any) -> SimpleNamespace:
        return SimpleNamespace(**{**frame.f_locals, **changes})

    goal = f"the invariant of {function} holds"
    path.prove(f"{goal} on entry", *invariant.holds(local(), symbol(path, 0)))

    passes = path.integer("passes")
    variables = invariant.forget(local(), passes)
    frozen: list[Vector] = []
    for name, value in frame.f_locals.items():
        if name in variables and name not in assigned and variables[name] is not value:
            raise Unsupported(f"an invariant of {function} that replaces {name}")
        if name not in variables and name not in assigned:
            frozen += _freeze(name, value)
    path.assume(passes >= 0, *invariant.holds(local(**variables), passes))

    if over is None:
        yield Pass(variables)
    else:
        path.assume(passes <= over.length)
        path.note_index(passes)
        if passes == over.length:
            for vector in frozen:
                vector.mutable = True
            yield Pass(variables, exhausted=True)
        path.cursor = passes
        yield Pass(variables, item=over.at(passes))

    path.prove(f"{goal} after each pass", *invariant.holds(local(), passes + 1))
    invariant.passed(local())
    path.reach(f"a pass of {function}")
    path.end()


def _freeze(name: str, value: Any) -> Iterator[Vector]:
    """What the invariant does not forget must not change. Yields the lists that it has locked."""
    if isinstance(value, Vector):
        if value.mutable:
            value.mutable = False
            yield value
    elif isinstance(value, tuple):
        for field in value:
            yield from _freeze(name, field)
    elif not isinstance(value, _IMMUTABLE):
        raise Unsupported(f"a loop that could change {name} unknown to its invariant")
