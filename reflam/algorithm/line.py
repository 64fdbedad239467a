"""How the boxes see f, and what they have done so far."""

from typing import Generic, NamedTuple, Protocol

from reflam.reals import R
from reflam.records import Search, State, Trial, record


class Oracle(Protocol[R]):
    """f around the current point y, which changes by one coordinate at a time.

    Handing over that coordinate alone keeps a box's work per trial independent of n.
    """

    def value(self, i: int, coordinate: R, /) -> R:
        """f at y, with yᵢ replaced."""

    def move(self, i: int, coordinate: R, value: R, /) -> None:
        """Set yᵢ. `value` is f at the new y."""


class Sweep(NamedTuple, Generic[R]):
    """An iteration under way."""

    state: State[R]
    max_step: R  # M_k
    searches: list[Search[R]]  # those that have ended


class Line(Generic[R]):
    """A linesearch under way: its "Data", f along coordinate i through y, and the trials so far."""

    __slots__ = ("alpha_bar", "d", "f_y", "i", "last", "oracle", "start", "sweep", "trials")

    def __init__(self, oracle: Oracle[R], sweep: Sweep[R], i: int, f_y: R, alpha_bar: R) -> None:
        self.oracle = oracle
        self.sweep = sweep
        self.i = i
        self.f_y = f_y
        self.alpha_bar = alpha_bar
        self.start = sweep.state.x[i]  # yᵢ, which no earlier linesearch has moved
        self.d = sweep.state.d[i]
        self.trials: list[Trial[R]] = []
        self.last: Trial[R] | None = None  # the last one that was accepted

    def box_step(self, d: int) -> int:
        """The Step of the box that a trial along d now belongs to: 2, 3 or 5."""
        if self.last is not None:
            return 5
        return 2 if d == self.d else 3

    def failure(self) -> Search[R]:
        zero = 0 * self.alpha_bar
        return self._result(True, zero, self.d, self.f_y, self.start + self.d * zero)

    def success(self, trial: Trial[R]) -> Search[R]:
        return self._result(False, trial.alpha, trial.d, trial.value, trial.coordinate)

    def _result(self, failed: bool, alpha: R, d: int, value: R, end: R) -> Search[R]:
        i, trials = self.i, tuple(self.trials)
        alpha_tilde = self.sweep.state.alpha_tilde[i]
        fields = (self.f_y, self.alpha_bar, trials, failed, alpha, d, value)
        return record(Search, (*fields, i, alpha_tilde, self.start, end))
