"""Short runs of the boxes, with no rewriting, no invariant and no summary.

They prove less than the inductions do, and rest on less.
"""

from typing import Any

from proofs_checks.smt.contracts.objective import AnyObjective
from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.path import Path
from proofs_checks.smt.runner.symbols import Symbol
from proofs_checks.smt.setting import parameters
from reflam.records import FrameworkName, LinesearchName, Walls


def first_iteration(
    path: Path,
    code: Code,
    linesearch: LinesearchName,
    framework: FrameworkName,
    n: int,
    calls: int,
    bounded: bool,
) -> None:
    """Every first iteration in dimension n that calls f at most `calls` times."""
    code, p, f = code.as_written, parameters(path, linesearch, framework), _FewCalls(path, calls)
    x0, alpha0 = [f.coordinate(i) for i in range(n)], [path.real("alpha0") for _ in range(n)]
    path.assume(*(step > 0 for step in alpha0))
    path.hints += [step == 1 for step in alpha0]
    box: list[Any] = [Walls[Any]()] * n
    if bounded:
        box = [Walls[Any](path.real("lower"), path.real("upper")) for _ in range(n)]
        path.assume(*((low <= x) & (x <= high) for x, (low, high) in zip(x0, box, strict=True)))
    contract = code.linesearch_rules

    def checked(line: Any, method: Any) -> Any:
        data = line.f_y, line.alpha_bar, line.d, p
        path.prove("linesearch-precondition", contract.precondition(*data) is None)
        search = code.linesearch(linesearch)(line, method)
        breach = contract.postcondition(*data, search, box[line.i])
        path.prove(f"linesearch-postcondition ({breach and breach.rule})", breach is None)
        return search

    state = code.records.initial_state(x0, f.here(), alpha0)
    path.prove("the first directions are the eⁱ", state.d == (1,) * n)
    rules = code.variant.PAPER.rules({}, box if bounded else None)
    it = code.framework(framework)(f, state, code.method.Method(p, rules, checked))
    breach = code.framework_rules.postcondition(it, p)
    path.prove(f"iteration-postcondition ({breach and breach.rule})", breach is None)
    path.reach("a failure" if it.failed else "a success")


class _FewCalls(AnyObjective):
    def __init__(self, path: Path, calls: int) -> None:
        super().__init__(path)
        self._left = calls

    def value(self, i: Symbol | int, coordinate: Symbol, /) -> Any:
        if not self._left:
            self._path.end()
        self._left -= 1
        return super().value(i, coordinate)
