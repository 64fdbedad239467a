"""When to stop. LAM itself never does."""

import itertools
from collections.abc import Iterator
from typing import Any

from reflam.driver.result import Status, Stop
from reflam.driver.settings import Settings
from reflam.numerics import is_finite, show
from reflam.records import Iteration, Search

DEFAULT_EVALS_PER_DIMENSION = 20_000
RUNAWAY_BLOCK = 400
RUNAWAY_DISTANCE = 100
# A step, or a change in f, is small beside another if it is this many times smaller.
SMALL = 1000


def evaluation_budget(settings: Settings) -> int | None:
    if settings.max_evals is None and settings.max_iters is None:
        return DEFAULT_EVALS_PER_DIMENSION * (len(settings.x0) + 1)
    return settings.max_evals


class Stopping:
    """Watches the iterations of one run, and raises Stop after its last."""

    _first_value: Any

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._unprobed = list(range(len(settings.x0)))
        self._far = RUNAWAY_DISTANCE * (1 + max(max(settings.x0), -min(settings.x0)))
        self._streak = 0
        self._marks: list[Any] = []  # f at the ends of the last two blocks, and before them

    def check(self, it: Iteration[Any]) -> None:
        if it.k == 0:
            self._first_value = it.before.value
        if self._unprobed:
            self._unprobed = [i for i in self._unprobed if not self._probes(it, i)]
        step = it.after.max_step
        if step <= self._settings.step_tol:
            if self._unprobed:
                i = self._unprobed[0]
                raise Stop(
                    Status.STEP_LOST,
                    f"the steps along coordinate {i + 1} were too small to change x or f, so it "
                    f"was never searched: raise alpha0 (it is {show(self._settings.alpha0[i])}, "
                    f"beside x0 = {show(self._settings.x0[i])}), or rescale x",
                )
            message = f"the largest step, {show(step, 3)}, is within step_tol"
            raise Stop(Status.CONVERGED, "; ".join([message, *self._doubts(it)]))
        if self._settings.f_min is None and self._runs_away(it):
            raise Stop(
                Status.UNBOUNDED,
                f"f looks unbounded below: it fell at a steady pace "
                f"to {show(it.after.value)}. If it is bounded, give f_min and the run will go on",
            )

    def _probes(self, it: Iteration[Any], i: int) -> bool:
        """Whether this linesearch told us anything about coordinate i."""
        search, y = it.searches[i], it.before.x[i]
        if not search.failed:
            return True
        step = search.alpha_bar
        return y not in (y + step, y - step) and (step > self._settings.step_tol or _felt(search))

    def _doubts(self, it: Iteration[Any]) -> Iterator[str]:
        """Signs that small steps may not mean a minimum.

        Neither can deny success, since a solved problem can give the very same values of f.
        """
        changes = [[abs(t.value - search.f_y) for t in search.trials] for search in it.searches]
        largest = max(filter(is_finite, itertools.chain(*changes)), default=0)
        if SMALL * largest > self._first_value - it.after.value > 0:
            yield (
                f"f still changes by {show(largest, 3)} over such a step, so if f is smooth, "
                "lower step_tol or rescale x"
            )
        if self._settings.exact:
            return
        step = it.before.max_step
        for i, search in enumerate(it.searches):
            if not any(changes[i]) and SMALL * search.alpha_bar < step:
                yield (
                    f"the step along coordinate {i + 1} had shrunk to {show(search.alpha_bar, 3)} "
                    "and no longer changed f, so run again from x to confirm the result"
                )
                return

    def _runs_away(self, it: Iteration[Any]) -> bool:
        """A linear f never overflows: γα² caps the steps, and f falls at one pace for ever.

        The pace is taken over blocks of iterations, because successes and failures may alternate.
        """
        if not _held_back(it):
            self._streak, self._marks = 0, []
            return False
        if self._streak % RUNAWAY_BLOCK == 0:
            self._marks = [*self._marks[-2:], it.after.value]
        self._streak += 1
        if len(self._marks) < 3:
            return False
        first, middle, last = self._marks
        steady = 100 * (middle - last) >= 99 * (first - middle) > 0
        # The slow tail of a sum of squares looks straight too, but it stays above 0, and it is a
        # small part of the whole descent.
        telling = last < 0 or 100 * (first - last) > self._first_value - last
        return bool(steady and telling and max(map(abs, it.after.x)) > self._far)


def _felt(search: Search[Any]) -> bool:
    """Whether any trial changed f."""
    return any(trial.value != search.f_y for trial in search.trials)


def _held_back(it: Iteration[Any]) -> bool:
    """Whether a linesearch refused a trial that is lower than the point it returned."""
    for search in it.searches:
        trials, value = search.trials, search.value
        if trials[-1].value < value or (search.failed and trials[0].value < value):
            return True
    return False
