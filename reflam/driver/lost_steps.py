"""Finds the coordinates that floating point has kept LAM from searching."""

import sys
from typing import Any, NamedTuple

from reflam.driver.faces import Faces, ends_at_a_bound
from reflam.driver.settings import Settings
from reflam.driver.values import exceeds_rounding
from reflam.numerics import show
from reflam.records import Iteration, Search

# A step, or a change in f, is small beside another if it is this many times smaller.
SMALL = 1000
_EPSILON = sys.float_info.epsilon
# Residuals cancel, so a sum of their squares is often right to ten digits and no more.
_TEN_DIGITS = 1e-10


def has_fallen(first: Any, last: Any, settings: Settings) -> bool:
    """Whether f has gone down by more than its rounding, as it does not from a solution."""
    return last < first and exceeds_rounding(first, last, _TEN_DIGITS, settings.f_error)


class _Onset(NamedTuple):
    k: int
    value: Any  # f(x_k)


class LostSteps:
    """Watches the iterations of one run. Its methods then speak of the latest."""

    _latest: Iteration[Any]

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        box, coordinates = settings.box, list(range(len(settings.x0)))
        self._faces = None if box is None or settings.exact else Faces(box)
        self._unprobed = [i for i in coordinates if box is None or not box[i].is_point]
        # f may ignore these: it has never risen on both sides of y.
        self._idle = coordinates
        # The coordinates whose steps do not change x, and since when.
        self._lost: dict[int, _Onset] = {}

    def hear(self, it: Iteration[Any]) -> None:
        before, searches, _ = self._latest = it
        x = before.x
        if self._faces is not None:
            self._faces.hear(it)
        if self._unprobed:
            self._unprobed = [i for i in self._unprobed if not self._probes(x[i], searches[i])]
        if self._idle:
            self._idle = [i for i in self._idle if not _in_a_valley(searches[i])]
        # This holds whenever a step is lost, and in the iteration after.
        if not self._settings.exact and min(before.alpha_tilde) <= _EPSILON * max(map(abs, x)):
            now = _Onset(it.k, before.value)
            lost = (i for i, search in enumerate(searches) if _is_lost(x[i], search))
            self._lost = {i: self._lost.get(i, now) for i in lost}

    def objection(self, first_value: Any) -> str | None:
        """Why small steps cannot count as a success, or None."""
        if self._unprobed:
            i = self._unprobed[0]
            return (
                f"the steps along coordinate {i + 1} were too small to change x or f, so it "
                f"was never searched: raise alpha0 (it is {show(self._settings.alpha0[i])}, "
                f"beside x0 = {show(self._settings.x0[i])}), or rescale x"
            )
        after, idle, faces = self._latest.after, set(self._idle), self._faces
        if not has_fallen(first_value, after.value, self._settings):
            return None
        for i, onset in self._lost.items():
            fall = onset.value - after.value
            stuck = i not in idle and not (faces and faces.holds(i))
            if stuck and SMALL * fall > first_value - after.value:
                return (
                    f"the steps along coordinate {i + 1} have been too small to change x since "
                    f"iteration {onset.k}, and f has fallen by {show(fall, 3)} since then: "
                    "run again from x, or raise c"
                )
        return None

    def doubt(self) -> str | None:
        """A weaker sign of the same fault. A solved problem often shows it too."""
        if self._settings.exact:
            return None
        step, idle = self._latest.before.max_step, set(self._idle)
        for i, search in enumerate(self._latest.searches):
            if i in idle or ends_at_a_bound(search, self._settings):
                continue
            if SMALL * search.alpha_bar < step and _leaves_f(search):
                return (
                    f"the step along coordinate {i + 1} had shrunk to {show(search.alpha_bar, 3)} "
                    "and no longer changed f, so run again from x to confirm the result"
                )
        return None

    def _probes(self, y: Any, search: Search[Any]) -> bool:
        """Whether this linesearch told us anything about its coordinate."""
        if _is_lost(y, search):
            return False
        return search.alpha_bar > self._settings.step_tol or not _leaves_f(search)


def _is_lost(y: Any, search: Search[Any]) -> bool:
    return search.failed and y in (y + search.alpha_bar, y - search.alpha_bar)


def _leaves_f(search: Search[Any]) -> bool:
    """Whether it made trials, and none of them changed f."""
    return {trial.value for trial in search.trials} == {search.f_y}


def _in_a_valley(search: Search[Any]) -> bool:
    trials, f_y = search.trials, search.f_y
    return bool(search.failed and trials and trials[0].value > f_y and trials[-1].value > f_y)
