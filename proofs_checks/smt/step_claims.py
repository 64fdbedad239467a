"""The claims about one iteration, in any dimension, from what is proved of one coordinate."""

from types import FunctionType, SimpleNamespace
from typing import Any

from proofs_checks.smt.code import Code
from proofs_checks.smt.path import Path
from proofs_checks.smt.setting import (
    coordinate_summary,
    definition,
    linesearch_summary,
    parameters,
    says,
)
from reflam.claims.claim import Success
from reflam.records import LinesearchName, Parameters


def sufficient_decrease(path: Path, code: Code, linesearch: LinesearchName) -> None:
    """It holds of any success, and so of the longest."""
    it = _Coordinate(path, linesearch)
    claim = says("sufficient-decrease", it.p, successes=it.successes, decrease=it.decrease)
    path.prove("sufficient-decrease", *claim)
    path.reach("a success" if it.successes else "a failure")


def largest_step(path: Path, code: Code, claim: str, linesearch: LinesearchName) -> None:
    """M_{k+1} is the new step of some coordinate. Take that one, whichever way its search went."""
    it = _Coordinate(path, linesearch)
    if _has_caveat(claim, it.p):
        return
    facts = {"decrease": it.decrease, "step_before": it.step_before, "step_after": it.new_step}
    path.prove(claim, *says(claim, it.p, **facts))
    path.reach("a success" if it.successes else "a failure")


class _Coordinate:
    """Any coordinate of any iteration, known only by what the other obligations prove."""

    def __init__(self, path: Path, linesearch: LinesearchName) -> None:
        path.algebraic = True
        self.p = parameters(path, linesearch)
        # Region P has no room for the usual hints.
        path.hints.clear()
        self.step_before, self.new_step, self.decrease = map(path.real, ("M", "new_step", "D"))
        failed = bool(path.real("failed") > 0)
        fields = {name: path.real(name) for name in ("f_y", "alpha_bar", "alpha", "d", "value")}
        search = SimpleNamespace(failed=failed, **fields)
        path.assume(
            *linesearch_summary(search, search.f_y, search.alpha_bar, path.real("d")),
            *coordinate_summary(search, self.step_before, self.new_step, self.decrease, self.p),
        )
        success = Success[Any](search.alpha_bar, search.alpha, search.f_y - search.value)
        self.successes = () if failed else (success,)
        if not failed:
            path.assume(*says("linesearch-decrease", self.p, successes=self.successes))


def _has_caveat(claim: str, p: Parameters[Any]) -> bool:
    """The claim's own test of its region, with the numbers left out of its message."""
    caveat = definition(claim).caveat
    quiet = FunctionType(caveat.__code__, {**caveat.__globals__, "show": lambda *_: ""})
    return quiet(p) is not None
