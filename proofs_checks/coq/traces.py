"""Exact traces of the Python code, written out for Coq's checker."""

import itertools
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from proofs_checks.coq.workspace import Workspace
from reflam.driver.iterate import iterate
from reflam.driver.result import Array
from reflam.records import Box, Iteration, Parameters, Search, State

# Each term is a coefficient, and the coordinates that it multiplies.
Polynomial = tuple[tuple[Fraction, tuple[int, ...]], ...]

LINESEARCHES = {"standard": "Standard", "new": "New"}
FRAMEWORKS = {"lam": "LAM", "modified": "Modified"}

# Broken code may never leave a linesearch. No sample needs half as many calls.
_MOST_CALLS = 200


class Trace(NamedTuple):
    """The first iterations of a run. `searches[k]` leads from `states[k]` to `states[k + 1]`."""

    name: str
    f: Polynomial
    p: Parameters[Fraction]
    states: tuple[State[Fraction], ...]
    searches: tuple[tuple[Search[Fraction], ...], ...]
    box: Box[Fraction] = ()  # empty if there is no bound


def record(
    name: str,
    f: Polynomial,
    p: Parameters[Fraction],
    x0: Sequence[Fraction],
    alpha0: Sequence[Fraction],
    iterations: int,
    box: Box[Fraction] = (),
) -> Trace:
    """Run the real code with its contracts off, so that Coq alone is the judge."""
    calls = itertools.count(1)

    def value(x: Array) -> Fraction:
        if next(calls) > _MOST_CALLS:
            raise RuntimeError(f"{name} made more than {_MOST_CALLS} calls of f")
        return sum((a * math.prod(x[i] for i in factors) for a, factors in f), Fraction(0))

    run = iterate(value, x0, alpha0=alpha0, bounds=box or None, checks="off", **p._asdict())
    records: list[Iteration[Fraction]] = list(itertools.islice(run, iterations))
    states = (records[0].before, *(it.after for it in records))
    return Trace(name, f, p, states, tuple(it.searches for it in records), box)


def accepted(space: Workspace, traces: Sequence[Trace]) -> list[bool]:
    """Whether each trace meets Coq's definition of the beginning of a run."""
    lines = ["From Reflam Require Import Checker.", "Open Scope Q_scope."]
    # Tampered traces share most of their records, and reading numbers is what takes Coq's time.
    names: dict[str, str] = {}

    def shared(term: str) -> str:
        if term not in names:
            names[term] = f"part{len(names)}"
            lines.append(f"Definition {names[term]} := {term}.")
        return names[term]

    tests = []
    for trace in traces:
        p, n = trace.p, _dimension(trace)
        f = _list(f"({_q(a)}, {_list(map(str, factors))}%nat)" for a, factors in trace.f)
        states = _list(shared(_state(state)) for state in trace.states)
        searches = _list(_list(shared(_search(s)) for s in row) for row in trace.searches)
        lower = _list(_bound(walls.lower) for walls in trace.box)
        upper = _list(_bound(walls.upper) for walls in trace.box)
        tests.append(
            f"accepts (trace {n} {_qs(p.gamma, p.theta, p.delta, p.c)} "
            f"{LINESEARCHES[p.linesearch]} {FRAMEWORKS[p.framework]} "
            f"{shared(f'({f} : Polynomial)')} {lower} {upper} {states} {searches})"
        )
    return space.decide("Traces", "\n".join(lines), tests)


def _dimension(trace: Trace) -> int:
    """Coq reads n entries of each list, so it would not see one too many."""
    sizes = {len(part) for s in trace.states for part in (s.x, s.alpha_tilde, s.d)}
    sizes |= {len(row) for row in trace.searches} | ({len(trace.box)} - {0})
    if len(sizes) != 1 or len(trace.states) != len(trace.searches) + 1:
        raise ValueError(f"the records of {trace.name} differ in length")
    return sizes.pop()


def _state(s: State[Fraction]) -> str:
    x, steps, d = (_list(map(_q, part)) for part in (s.x, s.alpha_tilde, s.d))
    return f"qstate {x} {_q(s.value)} {steps} {d}"


def _search(s: Search[Fraction]) -> str:
    trials = _list(f"qtrial {_qs(t.alpha, t.d, t.value)}" for t in s.trials)
    failed = "true" if s.failed else "false"
    return f"qsearch {_qs(s.f_y, s.alpha_bar)} {trials} {failed} {_qs(s.alpha, s.d, s.value)}"


def _bound(number: Fraction | None) -> str:
    return "None" if number is None else f"Some {_q(number)}"


def _q(number: Fraction | int) -> str:
    return f"({number.numerator} # {number.denominator})"


def _qs(*numbers: Fraction | int) -> str:
    return " ".join(map(_q, numbers))


def _list(items: Iterable[str]) -> str:
    return f"[{'; '.join(items)}]"
