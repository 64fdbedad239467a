"""The rows of a log as a replay reads them. A wide row costs little more than a narrow one."""

import math
from array import array
from collections.abc import Iterable, MutableSequence, Sequence

import numpy as np

from reflam.conformance.reading.log import Log

LogRow = Sequence[float]

_WIDE = 40  # coordinates
_BLOCK = 50_000  # numbers


class Rows:
    def __init__(self, log: Log) -> None:
        self._log = log

    def __getitem__(self, row: int) -> LogRow:
        return self._log[row]

    def blank(self) -> MutableSequence[float]:
        """A point that differs from every row in every coordinate."""
        return [math.nan] * self._log.n

    def changed(self, point: MutableSequence[float], row: LogRow) -> Iterable[int]:
        """The coordinates in which a row differs from a point that `blank` gave."""
        return [j for j, coordinate in enumerate(point) if coordinate != row[j]]


class _WideRows(Rows):
    def __init__(self, log: Log) -> None:
        super().__init__(log)
        self._count, self._start = max(_BLOCK // log.n, 16), 0
        self._block = np.empty((0, 0))

    def __getitem__(self, row: int) -> LogRow:
        if not 0 <= row - self._start < len(self._block):
            self._start = max(row - 2, 0)  # A replay steps back a little, now and then.
            self._block = self._log.block(self._start, self._count)
        view: LogRow = self._block[row - self._start].data
        return view

    def blank(self) -> MutableSequence[float]:
        return array("d", super().blank())

    def changed(self, point: MutableSequence[float], row: LogRow) -> Iterable[int]:
        differing: list[int] = (np.asarray(point) != np.asarray(row)[:-1]).nonzero()[0].tolist()
        return differing


def rows_of(log: Log) -> Rows:
    return _WideRows(log) if log.n >= _WIDE else Rows(log)
