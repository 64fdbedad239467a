"""Where in a run a claim first fails: the iteration, and the coordinate if it is about one."""

import bisect
import contextlib
import gc
from collections.abc import Iterator
from dataclasses import replace
from types import GeneratorType
from typing import NamedTuple

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import Run, run_case
from proofs_checks.statements.entry import ClaimError, Entry
from reflam.claims.claim import Success

# Each length up to this is tried. Past it, a claim that fails is taken to go on failing.
_SHORT = 40
_SEQUENCE_ITERATORS: tuple[type, ...] = (type(iter(())), type(iter([])))


class Failure(NamedTuple):
    case: Case  # with the fewest iterations that fail
    check: Check
    i: int | None  # the coordinate, from 0


def pinpoint(entry: Entry, run: Run, restart: bool = False) -> Failure | None:
    """None if the claim does not fail. With `restart`, a case may start from a later state."""
    total = len(run.iterations)

    def first(count: int) -> Failure | None:
        return _failure(entry, Run(replace(run.case, iterations=count), run.iterations[:count]))

    if entry.scope.epsilon:
        return first(len(run.until_j_bar) or total)
    found = next(filter(None, map(first, range(1, min(total, _SHORT) + 1))), None)
    if found is None and total > _SHORT:
        found = first(bisect.bisect(range(total), False, _SHORT, key=lambda k: bool(first(k))))
    if found is not None and restart and found.case.iterations > 1:
        state = run.iterations[found.case.iterations - 1].before
        # No case can start with a step of 0, or with numbers too long to be stored.
        with contextlib.suppress(ValueError):
            later = replace(run.case, x0=state.x, alpha0=state.alpha_tilde, iterations=1)
            stored = Case.from_json(later.to_json(), later.variant)
            return _failure(entry, run_case(stored)) or found
    return found


def _failure(entry: Entry, run: Run) -> Failure | None:
    checks = entry.checks(run)
    try:
        check = next((check for check in checks if check.holds is False), None)
    except ClaimError:
        return None  # It may need more iterations than this.
    if check is None:
        return None
    items = list(_loop_items(checks))
    here = {id(item) for item in items}
    searches = {(it.k, s.i) for it in run.iterations for s in it.searches if id(s) in here}
    iterations = {k for k, _ in searches} or {it.k for it in run.iterations if id(it) in here}
    k = check.k
    if k is None and not (entry.scope.epsilon and not iterations):
        k = max(iterations, default=run.iterations[-1].k)
    if k is not None and any(isinstance(item, Success) for item in items):
        won = [search.i for search in run.iterations[k].searches if not search.failed]
        pairs = zip(won, run.facts[k].successes, strict=True)
        searches = {(k, i) for i, success in pairs if id(success) in here}
    return Failure(run.case, check._replace(k=k), searches.pop()[1] if len(searches) == 1 else None)


def _loop_items(paused: object) -> Iterator[object]:
    """The current item of each loop that is under way in a paused generator, at any depth.

    A claim does not say which linesearch a pair is about, but the loops around its `yield` do.
    """
    seen, pending = set(), [paused]
    while pending:
        iterator = pending.pop()
        if id(iterator) in seen:
            continue
        seen.add(id(iterator))
        if isinstance(iterator, _SEQUENCE_ITERATORS):
            match iterator.__reduce__():
                case (_, (list() | tuple() as sequence,), int(done)) if done > 0:
                    item = sequence[done - 1]
                    yield from (item, *(item if isinstance(item, tuple) else ()))
        elif isinstance(iterator, GeneratorType | enumerate | zip | filter | map):
            for held in gc.get_referents(iterator):
                is_group = isinstance(iterator, zip | map) and type(held) is tuple
                pending += held if is_group else [held]
