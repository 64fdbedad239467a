"""Each linesearch meets its postcondition, after any number of expansions."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs_checks.smt.code import Code
from proofs_checks.smt.path import All, Path, Statement
from proofs_checks.smt.setting import Objective, is_sign, linesearch_summary, parameters, true_value
from proofs_checks.smt.terms import Symbol, Truth
from proofs_checks.smt.vectors import Vector, arbitrary, as_vector, equal
from reflam.records import LinesearchName, Trial


def postcondition(path: Path, code: Code, linesearch: LinesearchName) -> None:
    """The contract's own predicate accepts the record, and the record tells the truth about f."""
    call = RecordedCall(path, code, linesearch, Objective(path))
    search = call.run()
    trials = as_vector(path, search.trials)
    path.prove("the record lists the calls of f", *call.lists_the_calls(trials))
    path.prove(
        "the linesearch meets its summary",
        *linesearch_summary(search, call.f_y, call.alpha_bar, call.d),
        true_value(call.f, call.i, search),
        trials[0].d == call.d,
    )
    breach = code.linesearch_rules.postcondition(call.f_y, call.alpha_bar, call.d, call.p, search)
    path.prove(f"linesearch-postcondition ({breach and breach.rule})", breach is None)
    path.reach("a failure" if search.failed else "a success")


class Call:
    """One call of a linesearch on arbitrary data, and the invariant of its Step 5."""

    def __init__(self, path: Path, code: Code, linesearch: LinesearchName, f: Objective) -> None:
        self.path, self.code = path, code
        self.p = parameters(path, linesearch)
        self.f, self.i = f, path.integer("i")
        self.f_y, self.alpha_bar, self.d = self.f.here(), path.real("alpha_bar"), path.real("d")
        path.assume(self.alpha_bar > 0, is_sign(self.d))
        path.hints += [self.alpha_bar == 1, self.d == 1]
        f.may_move = False
        self.line = code.line.Line(self.f, self.i, self.f.coordinate(self.i))

    def run(self) -> Any:
        name = self.p.linesearch
        self.code.use(self.path, {f"{name}_linesearch": self, "postcondition": _Stateless()})
        return self.code.linesearch(name)(self.line, self.f_y, self.alpha_bar, self.d, self.p, None)

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        path = self.path
        path.prove("a Line keeps its trials, and no other state", _state(self.line) == _LINE)
        alpha, d, value, where = (arbitrary(path, stem) for stem in (*Trial._fields, "where"))
        which, count = arbitrary(path, "which", sort=z3.IntSort), path.integer("calls")
        self.line._trials = Vector(count, lambda j: Trial(alpha(j), d(j), value(j)), mutable=True)
        self.f.calls = Vector(count, lambda j: (which(j), where(j)), mutable=True)
        trial, longer = (Trial[Any]._make(map(path.real, Trial._fields)) for _ in range(2))
        return {"f": self.line, "trial": trial, "longer": longer}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        trial, longer, line = local.trial, local.longer, local.f
        yield line is self.line and line._f is self.f and line._i is self.i
        yield (line._y_i == self.f.coordinate(self.i)) & (self.f.here() == self.f_y)
        yield (trial.alpha >= self.alpha_bar) & is_sign(trial.d) & (trial.value < self.f_y)
        yield self.follows(trial, longer)
        yield true_value(self.f, self.i, trial) & true_value(self.f, self.i, longer)

    def follows(self, trial: Any, longer: Any) -> Truth:
        truth: Truth = (longer.alpha == trial.alpha / self.p.delta) & (longer.d == trial.d)
        return truth


class RecordedCall(Call):
    """Its invariant also describes every trial so far."""

    _opening: list[Any] | None = None

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield from super().holds(local, passes)
        if self._opening is None:
            self._opening = self.line._trials[:-1]
        trials, opening = as_vector(self.path, self.line._trials), len(self._opening)
        at, count = trials.at, trials.length

        yield count == opening + 1 + passes
        for j, trial in enumerate(self._opening):
            yield equal(at(0 * count + j), trial)
        yield equal(at(count - 2), local.trial) & equal(at(count - 1), local.longer)
        yield local.trial.d == self._opening[-1].d
        yield All(count, lambda j: (j < opening) | self.follows(at(j - 1), at(j)))
        yield All(count - 1, lambda j: (j < opening) | self._accepted(at(j - 1), at(j)))
        yield from self.lists_the_calls(trials)

    def lists_the_calls(self, trials: Vector) -> Iterator[Statement]:
        calls, y_i = as_vector(self.path, self.f.calls), self.f.coordinate(self.i)
        at, call_at = trials.at, calls.at
        yield (calls.length == trials.length) & (self.f.here() == self.f_y)
        yield All(trials.length, lambda j: equal(call_at(j), (self.i, y_i + at(j).d * at(j).alpha)))
        yield All(trials.length, lambda j: true_value(self.f, self.i, at(j)))

    def _accepted(self, last: Any, trial: Any) -> Truth:
        p = self.p
        if p.linesearch == "standard":
            decrease, length = self.f_y - trial.value, trial.alpha
        else:
            decrease, length = last.value - trial.value, (1 / p.delta - 1) * last.alpha
        truth: Truth = (decrease > 0) & (decrease >= p.gamma * length * length)
        return truth


class _Stateless:
    """The postcondition's loop over the expansions carries nothing from one to the next."""

    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        return {}

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield True


_LINE = {"_f", "_i", "_y_i", "_trials"}


def _state(line: Any) -> set[str]:
    return {*getattr(line, "__slots__", ()), *getattr(line, "__dict__", ())}
