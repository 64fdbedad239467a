"""The icontract decorators that the boxes wear.

A box never reads its `referee` argument: that is there for these contracts, which keep their
counts in it. `enabled=True` keeps them on under `python -O`. An `error` function stops icontract
from evaluating a failed condition again, which would count it twice.
"""

import icontract

from reflam.checking.referee import Referee
from reflam.checking.violation import LemmaViolation
from reflam.reals import R
from reflam.records import Iteration, Search


def _valid_data(f_y: R, alpha_bar: R, d: int, referee: Referee[R]) -> bool:
    return referee.admits_start(f_y, alpha_bar, d)


def _trials_rightly_judged(
    f_y: R, alpha_bar: R, d: int, referee: Referee[R], result: Search[R]
) -> bool:
    return referee.admits_search(f_y, alpha_bar, d, result)


def _state_rightly_updated(referee: Referee[R], result: Iteration[R]) -> bool:
    return referee.admits_iteration(result)


def _lemmas_hold(referee: Referee[R], result: Iteration[R]) -> bool:
    return referee.admits_lemmas(result)


def _violation(referee: Referee[R]) -> LemmaViolation:
    return referee.violation


requires_valid_data = icontract.require(_valid_data, enabled=True, error=_violation)
ensures_trials = icontract.ensure(_trials_rightly_judged, enabled=True, error=_violation)
ensures_update = icontract.ensure(_state_rightly_updated, enabled=True, error=_violation)
ensures_lemmas = icontract.ensure(_lemmas_hold, enabled=True, error=_violation)
