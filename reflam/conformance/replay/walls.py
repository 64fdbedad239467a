"""Coordinates and bounds as intervals, which know when one stands on the other."""

import math
from collections.abc import Callable

from reflam.conformance.replay.span import Arithmetic, Plain, Span


class Coordinate(Span):
    """`exact` is what the program held, if the log or a bound tells, and otherwise NaN."""

    __slots__ = ("exact",)

    def __init__(
        self, arithmetic: Arithmetic, lo: float, hi: float, exact: float = math.nan
    ) -> None:
        super().__init__(arithmetic, lo, hi)
        self.exact = exact

    def __add__(self, other: Span | Plain) -> Span:
        move = self.arithmetic.of(other)
        backward = move.origin is not None and move.origin[0] == "neg"
        return Aim(self, -move, -1) if backward else Aim(self, move, 1)

    def __sub__(self, other: Span | Plain) -> Span:
        if isinstance(other, Wall):
            return -other.side * other.room(self)
        return Span.__add__(self, -self.arithmetic.of(other))

    def __eq__(self, other: object) -> bool:
        return other.bears(self) if isinstance(other, Wall) else super().__eq__(other)

    __hash__ = Span.__hash__


class Aim(Coordinate):
    """The coordinate of a trial: start + d·alpha. The cursor allows for its rounding."""

    __slots__ = ("alpha", "d", "start")

    def __init__(self, start: Coordinate, alpha: Span, d: int) -> None:
        lo, hi = (alpha.lo, alpha.hi) if d > 0 else (-alpha.hi, -alpha.lo)
        super().__init__(start.arithmetic, start.lo + lo, start.hi + hi)
        self.start, self.alpha, self.d = start, alpha, d

    def __gt__(self, other: Span | Plain) -> bool:
        return other.cuts(self) if isinstance(other, Wall) else super().__gt__(other)

    def __lt__(self, other: Span | Plain) -> bool:
        return other.cuts(self) if isinstance(other, Wall) else super().__lt__(other)


class Wall(Span):
    """A lower bound (`side` is -1) or an upper one (1).

    `is_next` says whether the next trial in the log lies on it, or ends the replay at the end.
    """

    __slots__ = ("exact", "is_next", "met", "side")

    def __init__(
        self, span: Span, exact: float, side: int, is_next: Callable[["Wall"], bool]
    ) -> None:
        super().__init__(span.arithmetic, span.lo, span.hi)
        self.exact, self.side, self.is_next = exact, side, is_next
        self.met = False  # whether it has surely stopped a trial

    def bears(self, point: Coordinate) -> bool:
        if point.exact == self.exact:
            return True
        near = point.lo <= self.hi and self.lo <= point.hi
        return near and self.arithmetic.either(("on", point, self), True)

    def room(self, point: Coordinate) -> Span:
        if self.bears(point):
            return self.arithmetic.of(0)
        lo, hi = self.lo - point.hi, self.hi - point.lo
        lo, hi = (lo, hi) if self.side > 0 else (-hi, -lo)
        slack = 2 * self.arithmetic.epsilon * max(-point.lo, point.hi, hi)
        return self.arithmetic.span(max(lo - slack, 0.0), max(hi + slack, 0.0))

    def cuts(self, aim: Aim) -> bool:
        alpha, room = aim.alpha, self.room(aim.start)
        if alpha.hi <= room.lo:
            return False
        likely = self.is_next(self)
        if alpha.lo > room.hi or room.hi == 0:
            self.met = True
            return True
        if self.arithmetic.either(("past", aim, self), likely):
            alpha.narrow(room.lo, math.inf)
            return True
        alpha.narrow(0.0, room.hi)
        return False

    def __sub__(self, other: Span | Plain) -> Span:
        if isinstance(other, Coordinate):
            return self.side * self.room(other)
        return super().__sub__(other)

    def __eq__(self, other: object) -> bool:
        return self.bears(other) if isinstance(other, Coordinate) else other is self

    __hash__ = Span.__hash__
