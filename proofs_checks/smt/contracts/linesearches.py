"""Each linesearch meets its postcondition, after any number of expansions."""

from collections.abc import Iterator
from typing import Any

from proofs_checks.smt.contracts.objective import AnyLine, summary
from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.loops import Invariant
from proofs_checks.smt.runner.path import All, Path, Statement
from proofs_checks.smt.runner.symbols import Symbol
from proofs_checks.smt.runner.vectors import Vector, as_vector, equal
from proofs_checks.smt.setting import (
    any_box,
    any_state,
    any_trials,
    fields_of,
    keeps_its_data,
    line_is_intact,
    parameters,
)
from reflam.records import LinesearchName
from reflam.variants.variant import PAPER


def postcondition(path: Path, code: Code, linesearch: LinesearchName, bounded: bool) -> None:
    """The contract's own predicate accepts the record, and the record tells the truth about f."""
    call = _RecordedCall(path, code, linesearch, bounded)
    line, walls = call.line, call.walls
    code.use(path, {f"{linesearch}_linesearch": call, "postcondition": _AtAnExpansion()})
    search = code.linesearch(linesearch)(line, call.method)

    path.prove("the record lists the calls of f", *call.lists_the_calls(search.trials))
    path.prove(
        "the linesearch meets its summary",
        keeps_its_data(search, line),
        *summary(search, line.d, walls),
        walls.hold(code, search.end),
        search.value == call.f.at(line.i, search.end),
    )
    if not (bounded or path.aside()):
        for fact in call.record_facts(search):
            path.prove("what a user's claim may assume of a linesearch", fact)
        return
    rules, check = code.linesearch_rules, code.linesearch_rules._check
    # The same function. Its branches are followed one by one only if it can find a breach.
    rules._check = lambda *trial: None if path.merged(lambda: not check(*trial)) else check(*trial)
    try:
        breach = rules.postcondition(line.f_y, line.alpha_bar, line.d, call.p, search, walls)
    finally:
        rules._check = check
    path.prove(f"linesearch-postcondition ({breach and breach.rule})", breach is None)
    path.reach("a failure" if search.failed else "a success")


class _AtAnExpansion(Invariant):
    """The postcondition's loop over the expansions carries nothing from one to the next."""

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        passes.path.note_index(passes + local.opening)
        return {}


class _RecordedCall(Invariant):
    """One call of a linesearch on arbitrary data, and the invariant of its Step 5."""

    _opening: list[Any] | None = None  # the trials of Steps 2 and 3

    def __init__(self, path: Path, code: Code, linesearch: LinesearchName, bounded: bool) -> None:
        self.path, self.code, self.bounded = path, code, bounded
        i = path.integer("i")
        self.p, self.f = parameters(path, linesearch), AnyLine(path, i)
        state, box, alpha_bar = (
            any_state(path, code),
            any_box(path, bounded),
            path.real("alpha_bar"),
        )
        n, d = state.x.length, 1 if path.aside() else -1
        self.walls = box[i]
        path.assume(state.x.covers(i), alpha_bar > 0, self.walls.hold(code, self.f.coordinate(i)))
        path.hints.append(alpha_bar == 1)

        state = state._replace(x=Vector(n, self.f.coordinate), d=Vector(n, lambda j: d))
        state.x.noting = state.d.noting = state.alpha_tilde.noting = False
        # The paper's linesearch reads no other coordinate, and would fail here if it tried.
        sweep = code.line.Sweep(state, None, None)
        self.line = code.line.Line(self.f, sweep, i, self.f.here(), alpha_bar)
        self._fields = fields_of(self.line)
        rules = code.rules_of(path, PAPER, {}, box if bounded else None)
        self.method = code.method.Method(self.p, rules, None)

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        path, line = self.path, self.line
        count, trial = path.integer("calls"), any_trials(path, self.code)
        which, where = path.unknown("which", "int"), path.unknown("where")
        line.trials = Vector(count, trial, mutable=True, noting=False)
        line.last = trial(count - 1)._replace(d=local.trial.d, accepted=True)
        self.f.calls = Vector(count, lambda j: (which(j), where(j)), mutable=True)
        return {"f": line, "method": self.method, "trial": line.last}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        line, trial = self.line, local.trial
        if self._opening is None:
            self._opening = list(line.trials)
        trials, opening, d = as_vector(self.path, line.trials), len(self._opening), trial.d
        at, count = trials.at, trials.length

        yield local.f is line and local.method is self.method and line.last is trial
        yield line_is_intact(line, self._fields) and d == self._opening[-1].d
        yield count == opening + passes
        for j, first in enumerate(self._opening):
            yield equal(at(j), first)
        yield equal(at(count - 1), trial) & trial.accepted
        yield (trial.alpha > 0) & (trial.value < line.f_y)
        yield trial.coordinate == line.start + d * trial.alpha
        yield trial.value == self.f.at(line.i, trial.coordinate)
        yield (trial.alpha >= line.alpha_bar) | self.walls.touch(trial.coordinate)
        yield self.walls.hold(self.code, trial.coordinate)
        yield All(count, lambda j: j < opening or self._expands(at(j - 1), at(j), d))
        yield from self.lists_the_calls(trials)

    def lists_the_calls(self, trials: Any) -> Iterator[Statement]:
        if not isinstance(trials, Vector) and not trials:
            yield self.f.calls == []
            return
        calls, trials = (as_vector(self.path, each) for each in (self.f.calls, trials))
        at, call_at, i = trials.at, calls.at, self.line.i
        yield (calls.length == trials.length) & (self.f.here() == self.line.f_y)
        yield All(trials.length, lambda j: equal(call_at(j), (i, at(j).coordinate)))
        yield All(trials.length, lambda j: at(j).value == self.f.at(i, at(j).coordinate))

    def record_facts(self, search: Any) -> Iterator[Any]:
        facts, line, trials = self.code.record_facts, self.line, as_vector(self.path, search.trials)
        search = search._replace(trials=trials)

        def along(step: Symbol) -> Any:
            return self.f.at(line.i, line.start + step)

        def of_trial(j: Symbol) -> bool:
            trial = trials[j]
            return (
                all(facts.true_value(trial, along))
                and all(facts.tested(search, trial, self.p))
                and (j == 0 or all(facts.later(search, j, trials.length, self.p)))
            )

        yield from facts.true_value(search, along)
        yield self.path.merged(lambda: all(facts.result(search, line.d)))
        yield self.path.merged(lambda: all(facts.ends(search, trials.length, line.d)))
        j = trials.somewhere("any")
        self.path.note_index(j - 1)
        yield self.path.merged(lambda: of_trial(j))

    def _expands(self, before: Any, trial: Any, d: int) -> Any:
        """The contract's own test of a trial of Step 5, and what the contract leaves out."""
        line, p, kind = self.line, self.p, self.p.linesearch_kind
        wall = self.walls.upper if d > 0 else self.walls.lower
        goes_on = before.accepted & (before.d == d) & (before.alpha > 0)
        if not goes_on & (before.coordinate != wall) & trial.accepted:
            return False
        data = (line.start, line.f_y, before.alpha / p.delta, d, before, wall, p)
        if self.code.linesearch_rules._check("Step 5", trial._replace(accepted=True), *data):
            return False
        reference = before.value if kind.incremental else line.f_y
        test = (reference, reference - trial.value, kind.tested_step(before.alpha, p.delta))
        recorded = equal((trial.reference, trial.decrease, trial.step), test)
        return self.bounded or recorded & (trial.alpha >= line.alpha_bar)
