"""An iteration of each framework, in any dimension n ≥ 1."""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

from proofs_checks.smt.contracts.objective import AnyObjective, summary
from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.loops import Invariant
from proofs_checks.smt.runner.path import All, Path, Statement
from proofs_checks.smt.runner.symbols import Symbol, choose
from proofs_checks.smt.runner.vectors import Vector, as_vector, call, equal
from proofs_checks.smt.setting import (
    any_box,
    any_state,
    any_trials,
    is_sign,
    keeps_its_data,
    parameters,
    says,
)
from reflam.records import FrameworkName
from reflam.variants.variant import PAPER, Variant


def postcondition(path: Path, code: Code, framework: FrameworkName, bounded: bool) -> None:
    """Each linesearch is rightly called, the contract accepts the result, and LAM can go on."""
    sweep = _ThePapers(path, code, framework, bounded)
    it, p, n = sweep.run(code.rules_of(path, PAPER, {}, sweep.box if bounded else None))
    path.prove("the new state is valid", *sweep.is_valid(it.after))
    if not (bounded or path.aside()):
        i = it.searches.somewhere("i")
        for facts in (code.record_facts.steps(it, i, p), code.record_facts.chain(it, i, n, p)):
            for fact in facts:
                path.prove("what a user's claim may assume of an iteration", fact)
        return
    breach = code.framework_rules.postcondition(it, p)
    path.prove(f"iteration-postcondition ({breach and breach.rule})", breach is None)
    path.assume(n >= 2)
    path.reach("an iteration")


def chain(path: Path, code: Code, framework: FrameworkName, variant: Variant = PAPER) -> None:
    """Whatever the rules do with the steps, the framework chains the linesearches as it should.

    Only the choice of the best point is the variant's own. The other rules are arbitrary, and are
    shown to be given the sweep that lemmas/coordinate.py gives them.
    """
    sweep = _AnySweep(path, code, framework, bounded=False)
    own_best = code.rules_of(path, variant, variant.constants(lambda number: number), None).best
    steps, turn = Vector(sweep.n, path.unknown("next_step")), path.unknown("next_d")

    def given(seen: Any, count: Any, answer: Any) -> Any:
        path.prove("the rules are given the sweep so far", *sweep.is_sweep(seen, count))
        return answer

    def best(searches: Any) -> Any:
        chosen = own_best(searches)
        path.note_index(chosen.i)
        return chosen

    rules = SimpleNamespace(
        largest_step=lambda seen, p: given(seen, path.cursor, None),
        first_step=lambda alpha_tilde, max_step, p: sweep.alpha_bar(path.cursor),
        next_steps=lambda seen, p: given(seen, sweep.n, steps),
        next_direction=lambda search, p: turn(search.i),
        best=best,
    )
    it, p, n = sweep.run(rules)
    i = it.searches.somewhere("i")
    path.note_index(n - 1 - i)
    search, after, conditions = it.searches.at(i), it.after, code.any_variant
    path.prove(
        "the next state holds what the rules gave, and a start or an end of each linesearch",
        (after.alpha_tilde.at(i) == steps.at(i)) & (after.d.at(i) == turn(i)),
        (after.x.at(i) == search.start) | (after.x.at(i) == search.end),
    )
    ends = conditions.conclude(after.value, search.value, i == n - 1, p)
    path.prove("conclude", *(side.holds() for side in ends))
    path.prove("share", says(conditions.share(search.f_y - search.value, it.decrease)))
    path.assume(n >= 2)
    path.reach("an iteration")


class _AnySweep(Invariant):
    """One iteration from an arbitrary state, and the invariant of the framework's loop over i.

    Of a linesearch it assumes only that it keeps its data, and ends at a true value ≤ f(y).
    """

    def __init__(self, path: Path, code: Code, framework: FrameworkName, bounded: bool) -> None:
        self.path, self.code = path, code
        self.p, self.f = parameters(path, framework=framework), AnyObjective(path)
        self.chained = self.p.framework_kind.chained
        self.before, self.box = any_state(path, code), any_box(path, bounded)
        self.n, self._x = self.before.x.length, self.f.y
        path.assume(*self.stands_at(self.before.x, self.before.value))
        self.max_step = self.before.max_step
        self.alpha_bar: Callable[[Any], Any] = path.unknown("first_step")
        # What linesearch i will return, unknown until it is called.
        self.result = _any_searches(path, code, self.before)
        self._probe = path.integer("trial")
        self._called = False

    def run(self, rules: Any) -> tuple[Any, Any, Symbol]:
        path, framework = self.path, self.code.framework(self.p.framework)
        self.code.use(path, {framework.__name__: self, "postcondition": _StartingValue(self)})
        self._method = self.code.method.Method(self.p, rules, self._linesearch)
        it = framework(self.f, self.before, self._method)
        after, n = it.after, self.n
        path.prove("the record holds the state", it.before is self.before, after.k == it.k + 1)
        path.prove("the record holds the linesearches' results", *self._are_results(it.searches, n))
        path.prove("only the linesearches call f", self.f.calls == [])
        path.prove("the oracle stands at the new point", *self.stands_at(after.x, after.value))
        path.prove("n is kept", after.alpha_tilde.length == n, after.d.length == n)
        return it, self.p, n

    def requires(self, line: Any) -> None:
        """Prove what a linesearch assumes, beside its place."""

    def ensures(self, j: Symbol) -> Any:
        """What linesearch j is known to return."""
        return self.result(j).value <= self.result(j).f_y

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        searches = Vector(passes, self.result, mutable=True)
        kept = {
            "f": self.f,
            "method": self._method,
            "sweep": local.sweep._replace(searches=searches),
        }
        if not self.chained:
            return kept
        self.f.go_anywhere()
        local.y.at = self.path.unknown("y_j")
        return {**kept, "y": local.y, "f_y": self.path.real("f_y")}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        def was_searched(j: Symbol) -> Any:
            search = self.result(j)
            given = (search.f_y == self.starting_value(j)) & (search.alpha_bar == self.alpha_bar(j))
            if self.chained:
                counted = search.f_y - search.value <= self.before.value - local.f_y
                return given & self.ensures(j) & counted
            return given & self.ensures(j) & (search.value == self.f.at(j, search.end))

        yield local.f is self.f and local.method is self._method and self.f.calls == []
        yield from self.is_sweep(local.sweep, passes)
        if self.chained:
            yield (local.f_y == self.starting_value(passes)) & (local.f_y <= self.before.value)
            yield from self.stands_at(local.y, local.f_y)
            yield self._stands_at_start_of(passes)
        else:
            yield self.f.y is self._x
        yield All(passes, was_searched)

    def starting_value(self, i: Symbol) -> Any:
        """f(yⁱ)."""
        return choose((i > 0) & self.chained, self.result(i - 1).value, self.before.value)

    def stands_at(self, y: Vector, f_y: Symbol) -> Iterator[Statement]:
        yield (y.length == self.n) & (f_y == self.f.here())
        yield All(self.n, lambda j: y.at(j) == self.f.coordinate(j))

    def is_sweep(self, sweep: Any, count: Any) -> Iterator[Statement]:
        yield sweep.state is self.before
        yield sweep.max_step == self.max_step
        yield from self._are_results(sweep.searches, count)

    def _linesearch(self, line: Any, method: Any) -> Any:
        """Stands in for either linesearch: proves what that assumes, and assumes what it proves."""
        path, f, i = self.path, self.f, self.path.cursor
        path.prove("one linesearch runs for each coordinate", i is not None and not self._called)
        assert i is not None
        self._called = True
        path.prove(
            "the linesearch is given f along coordinate i through y, f(y) and d",
            line.oracle is f and line.trials == [] and line.last is None and method is self._method,
            (line.i == i) & (line.start == f.coordinate(i)) & (line.f_y == f.here()),
            (line.start == self.before.x.at(i)) & (line.d == self.before.d.at(i)),
            *self.is_sweep(line.sweep, i),
        )
        path.prove("the linesearch starts at the paper's yⁱ", self._stands_at_start_of(i))
        self.requires(line)
        search = self.result(i)
        path.assume(keeps_its_data(search, line), search.value == f.at(i, search.end))
        path.assume(self.ensures(i))
        return search

    def _stands_at_start_of(self, i: Symbol) -> All:
        def test(j: Symbol) -> Any:
            x, end = self.before.x.at(j), self.result(j).end
            return self.f.coordinate(j) == self.code.any_variant.start(x, end - x, j < i, self.p)

        return All(self.n, test)

    def _are_results(self, searches: Any, count: Symbol) -> Iterator[Statement]:
        if isinstance(searches, list) and not searches:
            yield count == 0
            return
        searches = as_vector(self.path, searches)
        yield searches.length == count
        yield All(count, lambda j: equal(searches.at(j), self.result(j), self._probe))


class _ThePapers(_AnySweep):
    """With the paper's rules, the steps are positive and a linesearch meets its `summary`."""

    def __init__(self, path: Path, code: Code, framework: FrameworkName, bounded: bool) -> None:
        super().__init__(path, code, framework, bounded)
        path.assume(*self.is_valid(self.before))
        floor = self.p.c * self.max_step
        self.alpha_bar = lambda j: call(max, self.before.alpha_tilde.at(j), floor)

    def is_valid(self, state: Any) -> Iterator[Statement]:
        yield All(self.n, lambda j: (state.alpha_tilde.at(j) > 0) & is_sign(state.d.at(j)))
        yield All(self.n, lambda j: self.box[j].hold(self.code, state.x.at(j)))

    def requires(self, line: Any) -> None:
        self.path.prove("the step is positive, and d a sign", line.alpha_bar > 0, is_sign(line.d))
        breach = self.code.linesearch_rules.precondition(line.f_y, line.alpha_bar, line.d, self.p)
        self.path.prove(f"linesearch-precondition ({breach and breach.rule})", breach is None)

    def ensures(self, j: Symbol) -> Any:
        search, walls = self.result(j), self.box[j]
        sign, outcome = summary(search, self.before.d.at(j), walls)
        return sign & outcome & walls.hold(self.code, search.end)


class _StartingValue(Invariant):
    """The postcondition's loop over the coordinates carries f(yⁱ)."""

    def __init__(self, sweep: _AnySweep) -> None:
        self._sweep = sweep

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        return {"f_y": self._sweep.path.real("f_y")}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield local.f_y == self._sweep.starting_value(passes)


def _any_searches(path: Path, code: Code, state: Any) -> Callable[[Symbol], Any]:
    reals = {it: path.unknown(f"search_{it}") for it in ("f_y", "alpha_bar", "alpha", "d", "value")}
    end, failed = path.unknown("end"), path.unknown("failed", "bool")
    count, trial = path.unknown("trials", "int"), any_trials(path, code)

    def result(i: Symbol) -> Any:
        return code.records.Search(
            **{name: field(i) for name, field in reals.items()},
            trials=Vector(count(i), lambda j: trial(i, j)),
            failed=failed(i),
            i=i,
            alpha_tilde=state.alpha_tilde.at(i),
            start=state.x.at(i),
            end=end(i),
        )

    return result
