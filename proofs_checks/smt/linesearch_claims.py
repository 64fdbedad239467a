"""The claims about one linesearch, proved of its code for any number of expansions."""

import operator
from collections.abc import Iterator
from functools import reduce
from typing import Any

import z3

from proofs_checks.smt.code import Code
from proofs_checks.smt.linesearches import Call
from proofs_checks.smt.path import Path, Statement
from proofs_checks.smt.setting import Objective, inequalities
from proofs_checks.smt.terms import Symbol, Truth
from proofs_checks.statements import coordinate_bound as statement
from reflam.claims.claim import Success
from reflam.records import LinesearchName


def linesearch_decrease(path: Path, code: Code, linesearch: LinesearchName) -> None:
    """The claim is its own invariant: it holds of every trial that Step 5 accepts."""
    call = _Decreasing(path, code, linesearch, _OnALine(path))
    search = call.run()
    if not search.failed:
        path.prove("linesearch-decrease", call.claim(search.alpha, search.value).holds())
        path.reach("a success")


def coordinate_bound(path: Path, code: Code, linesearch: LinesearchName) -> None:
    """The last refused test bounds the slope on one side, and an accepted test on the other."""
    f = _OnALine(path)
    call = Call(path, code, linesearch, f)
    search, p = call.run(), call.p
    lipschitz, partial = path.real("L"), path.real("partial")
    path.assume(lipschitz >= 0)
    # Steps and slopes are measured along the direction that the linesearch returned.
    d = 1 if search.d == 1 else -1
    slope, y, alpha = d * partial, 0 * partial, search.alpha

    def descent_lemma(start: Symbol, slope: Symbol, end: Symbol) -> Truth:
        error = f.along(0, d * end) - f.along(0, d * start) - slope * (end - start)
        return abs(error) <= lipschitz * (end - start) ** 2 / 2

    new_step = p.theta * call.alpha_bar if search.failed else alpha
    sides: list[Any] = [*statement.coordinate_bound(partial, search.failed, new_step, lipschitz, p)]
    claim = reduce(operator.and_, (side.holds() for side in sides))

    if search.failed:
        of_f = [descent_lemma(y, slope, call.alpha_bar), descent_lemma(y, slope, -call.alpha_bar)]
    else:
        # The refused trial was measured against f at the step `start`.
        start, refused = y if linesearch == "standard" else alpha, alpha / p.delta
        slope_there = path.real("slope")
        of_f = [
            descent_lemma(y, slope, alpha),
            descent_lemma(start, slope_there, refused),
            abs(slope_there - slope) <= lipschitz * start,
        ]
        not_uphill = slope <= lipschitz * alpha / 2
        not_steep = -slope_there <= (p.gamma + lipschitz / 2) * (refused - start)
        path.lemmas(
            "the tests of the linesearch bound the slope",
            of_f[0].implies(not_uphill),
            of_f[1].implies(not_steep),
            (of_f[2] & not_uphill & not_steep).implies(claim),
        )
    path.assume(*of_f)
    path.prove("coordinate-bound", claim)
    path.reach("a failure" if search.failed else "a success")


class _Decreasing(Call):
    def forget(self, local: Any, passes: Symbol) -> dict[str, Any]:
        variables, p = super().forget(local, passes), self.p
        if p.linesearch == "new":
            alpha = variables["trial"].alpha
            now, then = (self.claim(step, self.f_y).lhs for step in (alpha, alpha / p.delta))
            gap = (1 / p.delta - 1) * alpha
            self.path.lemmas(
                "an expansion pays its term of the series", then - now <= p.gamma * gap * gap
            )
        return variables

    def holds(self, local: Any, passes: Symbol) -> Iterator[Statement]:
        yield from super().holds(local, passes)
        yield self.claim(local.trial.alpha, local.trial.value).holds()

    def claim(self, alpha: Symbol, value: Symbol) -> Any:
        success = Success[Any](self.alpha_bar, alpha, self.f_y - value)
        (inequality,) = inequalities("linesearch-decrease", self.p, successes=(success,))
        return inequality


class _OnALine(Objective):
    """An uninterpreted f on one line, in the form that nlsat takes: a constant for each value."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        path.algebraic = True
        self._y_i = path.real("y_i")
        self._values: list[tuple[Symbol, Symbol]] = []

    def coordinate(self, i: Symbol | int) -> Symbol:
        return self._y_i

    def here(self) -> Symbol:
        return self.along(0, 0 * self._y_i)

    def along(self, i: Symbol | int, step: Symbol) -> Symbol:
        step = Symbol(self._path, z3.simplify(step.z3))
        for known, value in self._values:
            if known.z3.eq(step.z3):
                return value
        value = self._path.real("f")
        self._path.assume(*(step.equals(t).implies(value == f_t) for t, f_t in self._values))
        self._values.append((step, value))
        return value

    def value(self, i: Symbol | int, coordinate: Symbol, /) -> Symbol:
        return self.along(i, coordinate - self._y_i)
