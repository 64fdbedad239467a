"""How the columns of a table move from row to row.

LAM tries one coordinate at a time. The others stand still, or go back to a value that they have
had. So two coordinates never take a new value in the same row, and a column that often does so
together with a coordinate is something else: f, a clock, a counter.
"""

import bisect
import functools
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reflam.conformance.reading.precision import Block

_CHANGES = 3000  # are kept, and 40 more for each column: some sweeps, whatever n is
_HUGE = 1e300  # stands for what is not finite


class Motion:
    """The opening of one column: its first value, and each row in which it changes."""

    def __init__(self, first: float) -> None:
        self.first = first
        self.changes: dict[int, float] = {}
        self.constant = True  # in the whole table

    @functools.cached_property
    def values(self) -> list[float]:
        return [self.first, *self.changes.values()]

    @functools.cached_property
    def jumps(self) -> dict[int, float]:
        return dict(zip(self.changes, (b - a for a, b in pairwise(self.values)), strict=True))

    @functools.cached_property
    def extent(self) -> float:
        return max(self.values) - min(self.values)

    @functools.cached_property
    def wanders(self) -> bool:
        """Whether it both rises and falls."""
        return len({jump > 0 for jump in self.jumps.values()}) == 2

    @property
    def falls(self) -> bool:
        return any(jump < 0 for jump in self.jumps.values())

    @property
    def by_ones(self) -> bool:
        return self.first.is_integer() and set(self.jumps.values()) in ({1}, {-1})

    @property
    def creeps(self) -> bool:
        """Whether it keeps starting off the same way. LAM overshoots, and so turns back."""
        return not self.wanders and sum(row - 1 not in self.changes for row in self.changes) > 2

    @functools.cached_property
    def new(self) -> set[int]:
        """The rows in which it takes a value that it has not had, up to rounding."""
        if not self.wanders:
            return set(self.changes)
        rows, seen = set(), [self.first]
        for row, value in self.changes.items():
            slack = max(1e-3 * abs(self.jumps[row]), min(1e-6 * abs(value), 1e-4 * self.extent))
            place = bisect.bisect_left(seen, value - slack)
            if place == len(seen) or seen[place] > value + slack:
                rows.add(row)
                seen.insert(place, value)
        return rows

    @functools.cached_property
    def tries_both_sides(self) -> bool:
        """Whether it often goes to y + α and then to y − α, which shows even for n = 1."""
        values = self.values
        middles = [a / 2 + b / 2 for a, b in pairwise(values)]
        pairs = sum(
            any(
                abs(middles[k] - y) < 2e-3 * abs(values[k + 1] - values[k])
                for y in (*values[max(k - 3, 0) : k], *middles[max(k - 2, 0) : k - 1])
            )
            for k in range(1, min(len(middles), 60))
        )
        return pairs > min(len(middles), 60) // 12

    def is_best_of(self, f: "Motion") -> bool:
        if self.first != f.first or self.wanders:
            return False
        best, records = f.first, {}
        for row, value in f.changes.items():
            if value < best:
                best = records[row] = value
        return self.changes == records

    def follows(self, f: "Motion") -> bool:
        """Whether it rises and falls with f, as f − f_opt and log f do."""
        return 2 * len(self.changes) > len(f.changes) > 1 and all(
            jump * f.jumps.get(row, 0) >= 0 for row, jump in self.jumps.items()
        )

    def is_shift_of(self, f: "Motion") -> bool:
        alike = self.follows(f) and abs(self.extent - f.extent) <= 0.1 * f.extent
        return alike and all(
            abs(jump - f.jumps[row])
            <= 0.01 * (abs(self.changes[row]) + abs(f.changes[row]) + abs(jump))
            for row, jump in self.jumps.items()
            if row in f.jumps
        )


def traces(blocks: Iterable[Block]) -> tuple[list[Motion], int]:
    """A trace of each column, and the number of rows that they cover."""
    found: list[Motion] = []
    rows = kept = 0
    for raw in blocks:
        block = np.nan_to_num(raw, nan=_HUGE, posinf=_HUGE, neginf=-_HUGE)
        if not found:
            found = list(map(Motion, block[0].tolist()))
            last, moved = block[:1], np.zeros(len(found), dtype=bool)
        changed = block != np.concatenate([last, block[:-1]])
        last = block[-1:]
        moved |= changed.any(axis=0)
        for values, mask in zip(block, changed, strict=True):
            if kept > _CHANGES + 40 * len(found):
                break
            for j in np.flatnonzero(mask).tolist():
                found[j].changes[rows] = float(values[j])
                kept += 1
            rows += 1
            kept += not mask.any()
    for trace, ever in zip(found, moved, strict=True):
        trace.constant = not ever
    return found, rows


class Tie(NamedTuple):
    """How one column moves beside some others."""

    clashes: int  # rows in which it and one of them both take a new value
    alone: int  # rows in which it changes and none of them does
    likely: bool  # it moves with them, as far as the rows go
    sure: bool  # and too often for one wrong point to be the reason


class Group:
    def __init__(self, members: Iterable[Motion]) -> None:
        self._members = set(members)
        self._new = Counter(row for each in self._members for row in each.new)
        self._changes = Counter(row for each in self._members for row in each.changes)

    def tie(self, trace: Motion) -> Tie:
        """With the members other than itself."""
        own = trace in self._members
        clashes = sum(self._new[row] > own for row in trace.new)
        alone = sum(self._changes[row] == own for row in trace.changes)
        theirs = len(self._new) - own * (len(trace.new) - clashes)
        mostly = 2 * clashes > len(trace.new)
        if clashes < 2:
            # One wrong point makes two changes. A flag has one new value, and goes on changing.
            return Tie(clashes, alone, mostly, mostly and len(trace.changes) > 2)
        # A solver may move a coordinate wrongly in every sweep, but it also moves it alone.
        often = mostly or 2 * clashes > theirs or not trace.wanders
        sure = 8 * alone < len(trace.changes) or (often and not trace.tries_both_sides)
        sure |= 8 * clashes > 7 * theirs
        return Tie(clashes, alone, sure, sure)
