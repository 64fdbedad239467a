"""Finds f and the coordinates among the columns of a table, from their names and their movement.

docs/logs.md states the rules. A column is left out only if something explains it.
"""

from collections.abc import Collection, Sequence
from itertools import groupby

from reflam.conformance.reading import names
from reflam.conformance.reading.columns import SETTLE, describe
from reflam.conformance.reading.movement import Group, Motion
from reflam.conformance.reading.options import LogError


class Inference:
    """Columns count from 0. `text` has those that hold words or nothing."""

    def __init__(
        self, labels: Sequence[str], traces: Sequence[Motion], rows: int, text: Collection[int]
    ) -> None:
        self._labels, self._traces, self._rows, self._text = labels, traces, rows, text
        self._numbers = {
            j: number
            for j, label in enumerate(labels)
            if (number := names.coordinate_number(label)) is not None
        }
        self.named_x = {j for j, label in enumerate(labels) if names.is_parameter(label)}
        self.named_x |= self._numbers.keys()
        # Those that the header, or a step of 1 in every row, marks as no coordinate.
        self._marked = {
            j
            for j, label in enumerate(labels)
            if j not in self.named_x and (names.names_other(label) or self._counts_rows(j))
        }

    def _counts_rows(self, j: int) -> bool:
        return self._traces[j].by_ones and len(self._traces[j].changes) == self._rows - 1

    def _group(self, columns: Collection[int]) -> Group:
        return Group(self._traces[j] for j in columns)

    def guess_f(self, free: Sequence[int]) -> int:
        """The last column, but for clocks, counters and best values after it."""
        traces = self._traces
        numeric = [j for j in free if j not in self._text and j not in self.named_x]
        if len(numeric) + len(self.named_x) > 2:
            numeric = [j for j in numeric if traces[j].wanders or not self._is_tally(j)]
        if not numeric:
            raise LogError("no column is left for f. Name it with --f-column")
        wandering = [j for j, each in enumerate(traces) if each.wanders and j not in self._text]
        group = self._group(wandering)
        ties = {j: group.tie(traces[j]) for j in numeric if traces[j].wanders}
        last = traces[numeric[-1]]
        tied = [
            j
            for j, tie in ties.items()
            if (tie.sure and tie.clashes > 1) or (last.changes and last.is_best_of(traces[j]))
        ]
        if not tied or any(
            traces[j].falls and not any(traces[j].is_best_of(traces[m]) for m in tied[-3:])
            for j in numeric
            if j > tied[-1]
        ):
            return numeric[-1]
        # Of f and f − f_opt, the larger shows how much was lost to rounding.
        twins = [j for j in tied if traces[j].is_shift_of(traces[tied[-1]])]
        if 1 < len(twins) < len(wandering):
            return max(twins, key=lambda j: min(map(abs, traces[j].values)))
        return tied[-1]

    def _is_tally(self, j: int) -> bool:
        return names.names_other(self._labels[j]) or (self._counts_rows(j) and self._rows > 3)

    def coordinates(self, f: int, f_is_known: bool) -> list[int]:
        free = [j for j in range(len(self._labels)) if j != f and j not in self.named_x]
        x = sorted(self.named_x - {f})
        # The likeliest come first, and each rank is held against those that were taken before.
        ranks = {j: self._rank(j, f) for j in free if self._traces[j].changes}
        for _, rank in groupby(sorted(ranks, key=ranks.__getitem__), ranks.__getitem__):
            group, others = self._group(x), bool(x) or len(free) > 1
            x += [j for j in rank if not (others and self._is_extra(j, group, f, f_is_known))]
        still = [j for j in free if j not in ranks and j not in self._text]
        ends = (min(x), max(x)) if x else (0, 0)
        x += [j for j in still if not self._is_still_extra(j, ends, f)] or ([] if x else still[-1:])
        if not x:
            raise LogError("a row needs at least one coordinate, and then f")
        self._refuse_doubt(x, f)
        return self._ordered(sorted(x))

    def _rank(self, j: int, f: int) -> tuple[bool, ...]:
        trace, values, marked = self._traces[j], self._traces[f], j in self._marked
        return (
            j in self._text,
            marked and not trace.wanders,
            trace.is_shift_of(values),
            self._is_restless(j),
            not trace.wanders,
            marked,
            trace.follows(values),
        )

    def _is_restless(self, j: int) -> bool:
        trace = self._traces[j]
        return 4 * len(trace.new) > 3 * (self._rows - 1) and not trace.tries_both_sides

    def _is_extra(self, j: int, x: Group, f: int, f_is_known: bool) -> bool:
        trace, values = self._traces[j], self._traces[f]
        tie = x.tie(trace)
        if j in self._text:
            # One that moves as a coordinate does is kept, to be refused as no number.
            return tie.clashes > 0 or tie.alone < 3 or len(trace.new) < 3
        if (
            (self._counts_rows(j) and self._rows > 3)
            or (trace.creeps and not tie.alone)
            or (trace.is_best_of(values) and trace.changes != values.changes)
        ):
            return True
        if j in self._marked:
            moves_alone = tie.alone >= min(len(trace.changes), 2) and not trace.creeps
            return tie.likely or not (trace.wanders or moves_alone)
        if f_is_known:
            return tie.sure and (bool(self.named_x) or not trace.wanders or trace.follows(values))
        return tie.sure and (not trace.wanders or trace.is_shift_of(values))

    def _is_still_extra(self, j: int, ends: tuple[int, int], f: int) -> bool:
        """A column that does not move may be a fixed variable, if it stands among the others."""
        trace, values = self._traces[j], self._traces[f]
        best = bool(values.changes) and trace.is_best_of(values)
        return (
            j in self._marked
            or ends[1] < f < j
            or j < f < ends[0]
            or (bool(self.named_x) and j < ends[0])
            or (best and not trace.first.is_integer())
        )

    def _refuse_doubt(self, x: Sequence[int], f: int) -> None:
        traces, group = self._traces, self._group(x)
        if len(x) < 2 or all(map(self._is_restless, x)):
            return  # Where all move at once, the solver is not LAM, and a replay will say so.
        doubtful = {}
        for j in set(x) - self.named_x - set(self._text):
            trace, tie = traces[j], group.tie(traces[j])
            beyond = min(x) < f < j
            misplaced = beyond or j in self._marked or (trace.by_ones and j == min(x))
            if trace.changes and (
                tie.sure
                or trace.creeps
                or (misplaced and not tie.alone)
                or (tie.likely and bool(self.named_x))
                or (tie.clashes and beyond)
                or (tie.clashes > 1 and self._is_restless(j))
            ):
                doubtful[j] = (not tie.alone, tie.clashes)
        if doubtful:
            column = describe(max(doubtful, key=doubtful.__getitem__), self._labels)
            raise LogError(f"column {column} does not move as a coordinate of LAM does. {SETTLE}")

    def is_unlike_f(self, x: Sequence[int], f: int) -> bool:
        """Whether the column moves as a coordinate does, or as a clock."""
        values, group = self._traces[f], self._group(x)
        if len(values.changes) > 2 and not values.falls:
            return True
        if not values.tries_both_sides:
            return False
        if len(x) == 1 and len(values.changes) > 11 and not self._traces[x[0]].tries_both_sides:
            return 10 * len(self._traces[x[0]].changes) >= 9 * len(values.changes)
        return not group.tie(values).clashes and sum(len(self._traces[j].new) for j in x) > 1

    def _ordered(self, x: list[int]) -> list[int]:
        numbered = [j for j in x if j in self._numbers]
        if len({self._numbers[j] for j in numbered}) < len(numbered):
            raise LogError(f"two columns have the name of one coordinate. {SETTLE}")
        turns = {j: next(iter(self._traces[j].changes), self._rows) for j in x}
        if len(numbered) < len(x) and all(names.is_parameter(self._labels[j]) for j in x):
            return sorted(x, key=turns.__getitem__)
        moving, group = [j for j in x if self._traces[j].changes], self._group(x)
        in_turn = sorted(moving, key=turns.__getitem__)
        if (
            in_turn != moving
            and not numbered
            and all(self._labels[j] and not group.tie(self._traces[j]).clashes for j in moving)
        ):
            first = next(j for j, m in zip(in_turn, moving, strict=True) if j != m)
            raise LogError(
                f"column {describe(first, self._labels)} moves before one to its left. Give "
                "--x-columns in the order in which the solver should search them"
            )
        by_number = iter(sorted(numbered, key=self._numbers.__getitem__))
        return [next(by_number) if j in self._numbers else j for j in x]
