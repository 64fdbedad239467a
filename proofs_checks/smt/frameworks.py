"""An iteration of each framework meets its postcondition, in any dimension n ≥ 1."""

from collections.abc import Callable, Iterator
from typing import Any

import z3

from proofs_checks.smt.code import Code
from proofs_checks.smt.path import All, Path, Statement
from proofs_checks.smt.setting import (
    Objective,
    coordinate_summary,
    is_sign,
    linesearch_summary,
    parameters,
    true_value,
)
from proofs_checks.smt.terms import Symbol, Truth
from proofs_checks.smt.vectors import Entry, Vector, arbitrary, as_vector, choose, equal
from reflam.records import FrameworkName


def postcondition(path: Path, code: Code, framework: FrameworkName) -> None:
    """Each linesearch is rightly called, the contract accepts the result, and LAM can go on."""
    sweep = Sweep(path, code, framework)
    before, p, n = sweep.before, sweep.p, sweep.n
    code.use(path, {"lam": sweep, "postcondition": _StartingValue(sweep)})
    it = code.framework(framework)(sweep.f, before, sweep.linesearch, p, None)
    after = it.after

    path.prove("the record holds the given state", it.before is before, after.k == before.k + 1)
    path.prove("the record holds the linesearches' results", *sweep.are_results(it.searches, n))
    path.prove("only the linesearches call f", sweep.f.calls == [])
    path.prove("the new state is valid", *sweep.is_valid(after))

    i = path.integer("i")
    path.note_index(i)
    summary = coordinate_summary(
        it.searches.at(i), sweep.step_before, after.alpha_tilde.at(i), it.decrease, p
    )
    covered = it.searches.covers(i)
    path.prove("each coordinate meets its summary", *(covered.implies(fact) for fact in summary))

    breach = code.framework_rules.postcondition(it, p)
    path.prove(f"iteration-postcondition ({breach and breach.rule})", breach is None)
    path.assume(n >= 2)
    path.reach("an iteration")


class Sweep:
    """One iteration from an arbitrary valid state, and the invariant of LAM's loop over i."""

    def __init__(self, path: Path, code: Code, framework: FrameworkName) -> None:
        self.path, self.code = path, code
        self.p, self.f = parameters(path, framework=framework), Objective(path)
        self.n = path.integer("n")
        x, alpha_tilde, d = (Vector(self.n, arbitrary(path, stem)) for stem in ("x", "step", "d"))
        self.before = code.records.State(path.integer("k"), x, path.real("f_x"), alpha_tilde, d)
        path.assume(self.n >= 1, *self.is_valid(self.before))
        self.step_before = self.before.max_step
        # What linesearch i will return, unknown until it is called.
        self.result = _arbitrary_searches(path, code)
        self._probe = path.integer("trial")
        self._called = False

    def is_valid(self, state: Any) -> Iterator[Statement]:
        yield (state.x.length == self.n) & (state.d.length == self.n)
        yield state.alpha_tilde.length == self.n
        yield All(self.n, lambda j: (state.alpha_tilde.at(j) > 0) & is_sign(state.d.at(j)))
        yield from self._stands_at(state.x, state.value)

    def linesearch(
        self, line: Any, f_y: Symbol, alpha_bar: Symbol, d: Symbol, p: Any, referee: None
    ) -> Any:
        """Stands in for either linesearch: proves what that assumes, and assumes what it proves."""
        path, f, i = self.path, self.f, self.path.cursor
        path.prove("one linesearch runs for each coordinate", i is not None and not self._called)
        assert i is not None
        self._called = True
        path.prove(
            "the linesearch is given f along coordinate i through y, and f(y)",
            line._f is f and line._trials == [] and p is self.p,
            (line._i == i) & (line._y_i == f.coordinate(i)) & (f_y == f.here()),
        )
        path.prove("the step is positive, and d is a sign", (alpha_bar > 0) & is_sign(d))
        breach = self.code.linesearch_rules.precondition(f_y, alpha_bar, d, p)
        path.prove(f"linesearch-precondition ({breach and breach.rule})", breach is None)
        path.prove(
            "the linesearch starts at the paper's yⁱ", All(self.n, self._is_y(i, f.coordinate))
        )

        search = self.result(i)
        path.assume(*_summary(search, f_y, alpha_bar, d), true_value(f, i, search))
        return search

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        self.f.go_anywhere()
        local.y.at = arbitrary(self.path, "y")
        searches = Vector(passes, self.result, mutable=True)
        return {"f": self.f, "y": local.y, "f_y": self.path.real("f_y"), "searches": searches}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        before, result, f_y = self.before, self.result, local.f_y
        floor = self.p.c * self.step_before

        def was_searched(j: Symbol) -> Truth:
            search, step = result(j), before.alpha_tilde.at(j)
            alpha_bar = choose(floor > step, floor, step)
            facts = _summary(search, self.starting_value(j), alpha_bar, before.d.at(j))
            counted = search.f_y - search.value <= before.value - f_y
            return Truth(self.path, z3.And(counted.z3, *(fact.z3 for fact in facts)))

        yield local.f is self.f and self.f.calls == []
        yield (local.y.length == self.n) & (f_y == self.starting_value(passes))
        yield f_y <= before.value
        yield from self._stands_at(local.y, f_y)
        yield from self.are_results(local.searches, passes)
        yield All(self.n, self._is_y(passes, local.y.at))
        yield All(passes, was_searched)

    def starting_value(self, i: Symbol) -> Symbol:
        """f(yⁱ)."""
        moved = (i > 0) & (self.p.framework == "lam")
        value: Symbol = choose(moved, self.result(i - 1).value, self.before.value)
        return value

    def are_results(self, searches: Any, count: Symbol) -> Iterator[Statement]:
        if isinstance(searches, list) and not searches:
            yield count == 0
            return
        searches = as_vector(self.path, searches)
        yield searches.length == count
        yield All(count, lambda j: equal(searches.at(j), self.result(j), self._probe))

    def _is_y(self, i: Symbol, coordinate: Entry) -> Callable[[Symbol], Truth]:
        """Whether coordinate j is that of yⁱ."""

        def test(j: Symbol) -> Truth:
            x, search = self.before.x.at(j), self.result(j)
            moved = (j < i) & (self.p.framework == "lam")
            return equal(coordinate(j), choose(moved, x + search.d * search.alpha, x))

        return test

    def _stands_at(self, y: Vector, f_y: Symbol) -> Iterator[Statement]:
        yield f_y == self.f.here()
        yield All(self.n, lambda j: y.at(j) == self.f.coordinate(j))


class _StartingValue:
    """The postcondition's loop over the coordinates carries f(yⁱ)."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        return {"f_y": self._sweep.path.real("f_y")}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield local.f_y == self._sweep.starting_value(passes)


def _summary(search: Any, f_y: Symbol, alpha_bar: Symbol, d: Symbol) -> Iterator[Truth]:
    yield from linesearch_summary(search, f_y, alpha_bar, d)
    first = search.trials.at(0 * search.trials.length)
    yield (search.trials.length > 0) & (first.d == d)


def _arbitrary_searches(path: Path, code: Code) -> Any:
    search, trial = code.records.Search, code.records.Trial
    f_y, alpha_bar, alpha, d, value = (
        arbitrary(path, stem) for stem in ("f_y", "alpha_bar", "alpha", "d", "value")
    )
    failed = arbitrary(path, "failed", sort=z3.BoolSort)
    count = arbitrary(path, "trials", sort=z3.IntSort)
    fields = [arbitrary(path, f"trial_{name}", indices=2) for name in trial._fields]

    def result(i: Symbol) -> Any:
        trials = Vector(count(i), lambda j: trial(*(field(i, j) for field in fields)))
        return search(f_y(i), alpha_bar(i), trials, failed(i), alpha(i), d(i), value(i))

    return result
