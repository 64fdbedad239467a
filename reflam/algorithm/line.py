"""How the boxes see f."""

from typing import Generic, Protocol

from reflam.reals import R
from reflam.records import Search, Trial, record


class Oracle(Protocol[R]):
    """f around the current point y, which changes by one coordinate at a time.

    Handing over that coordinate alone keeps a box's work per trial independent of n.
    """

    def value(self, i: int, coordinate: R, /) -> R:
        """f at y, with yᵢ replaced."""

    def move(self, i: int, coordinate: R, value: R, /) -> None:
        """Set yᵢ. `value` is f at the new y."""


class Line(Generic[R]):
    """f along coordinate i through y. It keeps its trials, for the record of the linesearch."""

    __slots__ = ("_f", "_i", "_trials", "_y_i")

    def __init__(self, f: Oracle[R], i: int, y_i: R) -> None:
        self._f = f
        self._i = i
        self._y_i = y_i
        self._trials: list[Trial[R]] = []

    def at(self, alpha: R, d: int) -> Trial[R]:
        """Evaluate f(y + α·d)."""
        trial = record(Trial, (alpha, d, self._f.value(self._i, self._y_i + d * alpha)))
        self._trials.append(trial)
        return trial

    def failure(self, f_y: R, alpha_bar: R, d: int) -> Search[R]:
        return record(Search, (f_y, alpha_bar, tuple(self._trials), True, 0 * alpha_bar, d, f_y))

    def success(self, f_y: R, alpha_bar: R, accepted: Trial[R]) -> Search[R]:
        alpha, d, value = accepted
        return record(Search, (f_y, alpha_bar, tuple(self._trials), False, alpha, d, value))
