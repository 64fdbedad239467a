"""The icontract decorators that the boxes wear. The method's watcher judges and counts.

`enabled=True` keeps them on under `python -O`. An `error` function stops icontract from
evaluating a failed condition again, which would count it twice.
"""

import icontract

from reflam.algorithm.line import Line
from reflam.algorithm.method import Method
from reflam.claims.claim import Claim
from reflam.reals import R
from reflam.records import Iteration, Search


def _valid_data(f: Line[R], method: Method[R]) -> bool:
    return method.watcher is None or method.watcher.admits_start(f)


def _trials_rightly_judged(f: Line[R], method: Method[R], result: Search[R]) -> bool:
    return method.watcher is None or method.watcher.admits_search(f, result)


def _state_rightly_updated(method: Method[R], result: Iteration[R]) -> bool:
    return method.watcher is None or method.watcher.admits_iteration(result)


def _violation(method: Method[R]) -> BaseException:
    assert method.watcher is not None
    return method.watcher.violation


requires_valid_data = icontract.require(_valid_data, enabled=True, error=_violation)
ensures_trials = icontract.ensure(_trials_rightly_judged, enabled=True, error=_violation)
ensures_update = icontract.ensure(_state_rightly_updated, enabled=True, error=_violation)


def ensures(*lemmas: Claim) -> icontract.ensure:
    """Each iteration is checked against these lemmas."""

    def lemmas_hold(method: Method[R], result: Iteration[R]) -> bool:
        return method.watcher is None or method.watcher.admits_lemmas(result, lemmas)

    return icontract.ensure(lemmas_hold, enabled=True, error=_violation)
