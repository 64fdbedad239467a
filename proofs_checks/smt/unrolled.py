"""Short runs of the boxes, with no rewriting, no invariant and no summary.

They prove less than the inductions do, and rest on less.
"""

from typing import Any

from proofs_checks.smt.code import Code
from proofs_checks.smt.path import Path
from proofs_checks.smt.setting import Objective, parameters
from proofs_checks.smt.terms import Symbol
from reflam.records import FrameworkName, LinesearchName


def first_iteration(
    path: Path, code: Code, linesearch: LinesearchName, framework: FrameworkName, n: int, calls: int
) -> None:
    """Every first iteration in dimension n that calls f at most `calls` times."""
    code, p, f = code.as_written, parameters(path, linesearch, framework), _Limited(path, calls)
    alpha0 = [path.real("alpha0") for _ in range(n)]
    path.assume(*(step > 0 for step in alpha0))
    path.hints += [step == 1 for step in alpha0]
    rules = code.linesearch_rules

    def checked(line: Any, f_y: Symbol, alpha_bar: Symbol, d: int, *rest: Any) -> Any:
        path.prove("linesearch-precondition", rules.precondition(f_y, alpha_bar, d, p) is None)
        search = code.linesearch(linesearch)(line, f_y, alpha_bar, d, *rest)
        breach = rules.postcondition(f_y, alpha_bar, d, p, search)
        path.prove(f"linesearch-postcondition ({breach and breach.rule})", breach is None)
        return search

    state = code.records.initial_state(map(f.coordinate, range(n)), f.here(), alpha0)
    path.prove("the first directions are the eⁱ", state.d == (1,) * n)
    it = code.framework(framework)(f, state, checked, p, None)
    breach = code.framework_rules.postcondition(it, p)
    path.prove(f"iteration-postcondition ({breach and breach.rule})", breach is None)
    path.reach("a failure" if it.failed else "a success")


class _Limited(Objective):
    def __init__(self, path: Path, calls: int) -> None:
        super().__init__(path)
        self._left = calls

    def value(self, i: Symbol | int, coordinate: Symbol, /) -> Symbol:
        if not self._left:
            self._path.end()
        self._left -= 1
        return super().value(i, coordinate)
