"""The replay's place in the log: it matches the points that a box asks for against the rows."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reflam.conformance.reading.log import Log
from reflam.conformance.replay.rows import LogRow, rows_of
from reflam.conformance.replay.span import Arithmetic, Mismatch, Span
from reflam.conformance.replay.walls import Coordinate, Wall

_MAX_GLANCE = 8  # repeated rows that may stand before a trial


class End(Exception):
    """The log has no more rows."""


class Place(NamedTuple):
    """What a cursor carries from one iteration to the next."""

    row: int = 1  # the next one, counted from 0
    judged: int = 0  # rows that were matched to a trial
    repeats: int = 0  # rows that evaluate a known point again
    faint: int = 0  # rows whose step is too small for the log to show
    owed: int = 0  # faint rows that no linesearch has yet accounted for


class Cursor:
    """y holds the very spans that the box holds."""

    def __init__(self, log: Log, arithmetic: Arithmetic) -> None:
        self.log = log
        self._rows = rows_of(log)
        self._grain = log.precision.x
        self._arithmetic = arithmetic
        self._first = log[0]
        self._span = arithmetic.span

    def start(self, place: Place, x: Sequence[Coordinate]) -> None:
        self.row, self.judged, self.repeats, self.faint, self._owed = place
        self.y = list(x)
        # Each coordinate of y as last logged. NaN, which equals nothing, where it has moved since.
        self._logged = self._rows.blank()
        self.drift = 0.0
        self._drifts = [0.0] * len(x)  # of each linesearch
        self._faint_ends: list[tuple[int, float, float]] = []

    @property
    def place(self) -> Place:
        return Place(self.row, self.judged, self.repeats, self.faint, self._owed)

    def peek(self) -> LogRow:
        if self.row >= self.log.length:
            raise End
        return self._rows[self.row]

    def around(self, coordinate: float, slack: float = 0.0) -> tuple[float, float]:
        """Where a logged coordinate may truly lie."""
        if math.isinf(coordinate):
            limit = 1 / self._grain.tiny
            return (limit, math.inf) if coordinate > 0 else (-math.inf, -limit)
        error = self._grain.error(coordinate) + slack
        return coordinate - error, coordinate + error

    def exact(self, coordinate: float) -> float:
        """What the program held, if the log has kept all of it."""
        return math.nan if self._grain.coarse else coordinate

    def trial(
        self, i: int, step: Span, d: int, number: int, f_y: Span, accepted: LogRow | None
    ) -> LogRow:
        """The row that holds y + step·d·eⁱ, which is trial `number` of its linesearch.

        For a trial on a bound, `step` is that `Wall`.
        Rows that repeat a point are passed over. A repeat of y always is. One of x₀, or of the
        last accepted trial, could be a departure instead, and is one if the trial does not follow.
        """
        doubtful = None
        while not self._fits(row := self.peek(), i, step, d, number, accepted):
            if self._is_y(row):
                self._revalue(f_y, row[-1])
            elif self._same(row, self._first) or (accepted and self._same(row, accepted)):
                doubtful = self.row if doubtful is None else doubtful
            else:
                self.row = self.row if doubtful is None else doubtful
                raise Mismatch
            self._pass_over(1)
        self.row += 1
        self.judged += 1
        self._owed = 0
        return row

    def stand_still(self) -> None:
        """A step of 0. A program may evaluate y for it, or not."""
        if self._is_y(self.peek()):
            self.row += 1
            self.judged += 1

    def glance(self) -> LogRow:
        """The next row that is no repeat of y."""
        row = self.peek()
        for r in range(self.row + 1, min(self.row + _MAX_GLANCE, self.log.length)):
            if not self._is_y(row):
                break
            row = self._rows[r]
        return row

    def is_next(self, i: int, wall: Wall) -> bool:
        return wall.lo <= self.glance()[i] <= wall.hi

    def goes_on(self, i: int, d: int, row: LogRow) -> bool:
        """Whether the next row lies beyond this one, on the same line."""
        after = self.peek()
        beyond = (after[i] - row[i]) * d > 0
        return beyond and all(j == i or after[j] == row[j] for j in self._changed(after))

    def count_again(self, end_points: Sequence[LogRow]) -> int:
        """How many of the next rows may be a literal argmin: end points, or x_k for a failure."""
        row, left = self.row, list(end_points)
        while left and row < self.log.length:
            if self._same(self._rows[row], left[0]):
                del left[0]
            elif not self._is_y(self._rows[row]):
                return 0
            row += 1
        while end_points and row < self.log.length and self._is_y(self._rows[row]):
            row += 1
        # A single row is x_{k+1} itself, which the next linesearch deals with.
        return row - self.row if row > self.row + 1 or row == self.log.length else 0

    def pass_over_end_points(self, repeats: int) -> None:
        self._pass_over(repeats)
        for i, drift in enumerate(self._drifts):
            self.drift = drift
            self.settle(i)

    def _pass_over(self, repeats: int) -> None:
        self.row += repeats
        self.repeats += repeats

    def settle(self, i: int) -> None:
        """End a linesearch. A program that steps out and back in place has moved y a little."""
        y = self.y[i]
        y.set(y.lo - self.drift, y.hi + self.drift)
        self._logged[i], self._drifts[i] = math.nan, self.drift

    def move(self, i: int, coordinate: Coordinate, accepted: LogRow | None) -> None:
        if accepted is not None:
            drift = 2 * self._drifts[i]
            coordinate.set(coordinate.lo - drift, coordinate.hi + drift)
            coordinate.narrow(*self.around(accepted[i], drift))
        self.y[i], self._logged[i] = coordinate, math.nan

    def allow_faint_moves(self) -> None:
        """In modified LAM, any linesearch that the log could not follow may have won."""
        for j, lo, hi in self._faint_ends:
            self.y[j].set(min(self.y[j].lo, lo), max(self.y[j].hi, hi))

    def on_line(self, row: LogRow, i: int) -> bool:
        """Whether the row differs from y in coordinate i alone."""
        return self._still(row, [j for j in range(len(self.y)) if j != i])

    def least_visible(self, i: int, delta: Span) -> float:
        """Above this step, the log can tell a trial from y, and from its expansion."""
        y = self.y[i]
        gap = 1.0 if delta.lo <= 0.5 else 1 / delta.lo - 1
        return (self._blur(i) + 2 * (y.hi - y.lo)) / gap if gap > 0 else math.inf

    def visible(self, i: int, step: float, delta: Span) -> bool:
        return step > self.least_visible(i, delta)

    def opening(self, i: int, delta: Span) -> int:
        """The direction of the next trial if it is visibly the first along eⁱ, and otherwise 0."""
        y, row, after_faint = self.y[i], self.peek(), self._owed > 0
        for r in range(self.row + 1, min(self.row + _MAX_GLANCE, self.log.length)):
            if self._owed or not self._is_y(row):
                break
            row, after_faint = self._rows[r], True
        distance = max(row[i] - y.hi, y.lo - row[i])
        # After faint rows, it could be an expansion from one of them.
        if not self.visible(i, distance * (delta.lo or 0.01) if after_faint else distance, delta):
            return 0
        return 1 if row[i] > y.hi else -1

    def faint_search(self, i: int, alpha_bar: Span, delta: Span, f_y: Span, least: int) -> Span:
        """Take the rows of a linesearch that the log cannot follow, and bound its step.

        Nothing marks where it ends, so it takes every row that stays near y or expands along eⁱ,
        even those of later linesearches. y and f(y) widen to cover them all. Each linesearch must
        account for `least` rows.
        """
        y, blur = self.y[i], self._blur(i)
        y.exact = math.nan
        while True:
            row = self.peek()
            distance = max(row[i] - y.hi, y.lo - row[i])
            expansion = (y.hi - y.lo + blur) / delta.lo if delta.lo else math.inf
            others = [j for j in self._changed(row) if j != i]
            if not (distance <= max(alpha_bar.hi, expansion) + blur and self._still(row, others)):
                break
            for j in (i, *others):
                lo, hi = self.around(row[j])
                if j != i and distance > blur:
                    # The trial is visibly along eⁱ, so its other coordinates are those of y.
                    self.y[j].set(lo, hi)
                else:
                    self.y[j].set(min(self.y[j].lo, lo), max(self.y[j].hi, hi))
                self._logged[j] = self.y[j].exact = math.nan
            if row[-1] < f_y.lo:
                f_y.set(row[-1], f_y.hi)
            self.row += 1
            self.faint += 1
            self._owed += 1
        if self._owed < least:
            raise Mismatch
        self._owed -= least
        self.drift = blur / 4
        self._faint_ends.append((i, y.lo - self.drift, y.hi + self.drift))
        reach = alpha_bar.hi if alpha_bar.hi < math.inf else 0.0
        return self._span(0.0, max(reach, y.hi - y.lo + blur))

    def _blur(self, i: int) -> float:
        size = max(-self.y[i].lo, self.y[i].hi)
        return 4 * (self._grain.error(size) + 4 * self._grain.epsilon * size) + self._grain.tiny

    def _fits(
        self, row: LogRow, i: int, step: Span, d: int, number: int, accepted: LogRow | None
    ) -> bool:
        y, mark = self.y[i], len(self._arithmetic.trail)
        size = max(-y.lo, y.hi) + (abs(row[i]) if math.isfinite(row[i]) else 0.0)
        drift = self._grain.epsilon * size * (number + 1) + self._grain.tiny
        lo, hi = self.around(row[i], drift)
        if isinstance(step, Wall):
            if not (lo <= step.hi and step.lo <= hi):
                return False
        # With a parameter unknown, a step could be anything. A repeated point must not set it.
        elif (lo <= y.hi and y.lo <= hi) or (
            step.hi == math.inf and accepted and abs(row[i] - accepted[i]) <= drift
        ):
            return False
        others = [j for j in self._changed(row) if j != i]
        try:
            if math.isnan(lo) or not self._still(row, others):
                raise Mismatch
            if not isinstance(step, Wall):
                step.narrow(*((lo - y.hi, hi - y.lo) if d > 0 else (y.lo - hi, y.hi - lo)))
        except Mismatch:
            self._arithmetic.undo(mark)
            return False
        for j in others:
            self.y[j].narrow(*self.around(row[j]))
            self._logged[j] = row[j]
        self.drift = self._drifts[i] = drift
        return True

    def _changed(self, row: LogRow) -> Iterable[int]:
        return self._rows.changed(self._logged, row)

    def _still(self, row: LogRow, coordinates: Sequence[int]) -> bool:
        return not coordinates or all(self._at_y(row, j) for j in coordinates)

    def _is_y(self, row: LogRow) -> bool:
        return all(self._at_y(row, j, self._drifts[j]) for j in self._changed(row))

    def _at_y(self, row: LogRow, j: int, slack: float = 0.0) -> bool:
        lo, hi = self.around(row[j], slack)
        return lo <= self.y[j].hi and self.y[j].lo <= hi

    def _same(self, row: LogRow, other: LogRow) -> bool:
        return all(
            a == b or abs(a - b) <= 2 * drift
            for a, b, drift in zip(row, other, self._drifts, strict=False)
        )

    def _revalue(self, f_y: Span, value: float) -> None:
        """If f is noisy, the program may go on with either value."""
        if math.isfinite(value) and not f_y.lo <= value <= f_y.hi:
            f_y.set(min(f_y.lo, value), max(f_y.hi, value))
