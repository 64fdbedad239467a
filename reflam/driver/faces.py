"""Finds the coordinates that a bound holds in place, so that their small steps are no fault."""

from collections import defaultdict, deque
from typing import Any

from reflam.driver.settings import Settings
from reflam.records import Box, Iteration, Search

# A rise of f by this share of its value gives the slope to about six digits.
_RESOLVED = 2.0**-32
# As f flattens out, x goes further for each unit of its fall: twice as far, on a parabola.
_MARGIN = 4
# Enough iterations for each of the other coordinates to have moved.
_READINGS = 12


def ends_at_a_bound(search: Search[Any], settings: Settings) -> bool:
    """To within `step_tol`: a sum of rounded steps can fall short of a bound by a last digit."""
    walls = () if settings.box is None else settings.box[search.i]
    return any(wall is not None and abs(search.end - wall) <= settings.step_tol for wall in walls)


class Faces:
    """Watches the iterations of one run on a box. `holds` then speaks of the latest."""

    _latest: Iteration[Any]

    def __init__(self, box: Box[Any]) -> None:
        self._box = box
        # For each coordinate, the latest failures on a bound in which f clearly rose.
        self._readings: defaultdict[int, deque[Search[Any]]] = defaultdict(
            lambda: deque(maxlen=_READINGS)
        )

    def hear(self, it: Iteration[Any]) -> None:
        self._latest = it
        for search in it.searches:
            if len(search.trials) == 1 and search.failed:
                trial, f_y = search.trials[0], search.f_y
                if trial.value - f_y > _RESOLVED * abs(f_y) and trial.coordinate != search.start:
                    self._readings[search.i].append(search)

    def holds(self, i: int) -> bool:
        """Whether coordinate i is on a bound, and f was seen to rise from there.

        The slope may have turned since, as the others moved. So it must not have been falling at
        a pace that would have brought it to 0 by now.
        """
        after = self._latest.after
        readings = [search for search in self._readings[i] if search.start == after.x[i]]
        if after.x[i] not in self._box[i] or not readings:
            return False
        first, last = readings[0], readings[-1]
        if first.f_y == last.f_y:
            return True
        pace = (_slope(first) - _slope(last)) / (first.f_y - last.f_y)
        return not _MARGIN * pace * (last.f_y - after.value) > _slope(last)


def _slope(search: Search[Any]) -> Any:
    """Of f, from the bound into the box."""
    trial = search.trials[0]
    return (trial.value - search.f_y) / abs(trial.coordinate - search.start)
