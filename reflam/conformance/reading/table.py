"""Every column of a log, as a reader finds them."""

import math
import zlib
from array import array
from collections.abc import Callable, Collection, Sequence
from itertools import compress
from operator import ne
from typing import Any, NamedTuple

from reflam.conformance.reading.log import Log
from reflam.conformance.reading.numerals import Numeral
from reflam.conformance.reading.options import LogError, ReadingOptions, quote
from reflam.conformance.reading.precision import Census


class _Fault(NamedTuple):
    """A cell that is no number. It matters only if its column is used."""

    row: int
    column: int
    text: str


class Table:
    """`read` gives a cell's number, or its text if it is none. Columns count from 0."""

    def __init__(
        self,
        width: int,
        labels: Sequence[str] | None,
        read: Callable[[Any], Numeral | str],
        options: ReadingOptions,
    ) -> None:
        self.width, self.labels, self.options = width, list(labels or [""] * width), options
        self.rows = Log(width - 1)
        self.censuses = [Census() for _ in range(width)]
        # How many of the cells that were read in each column are numbers, and how many are words.
        self.numbers, self.words = [0] * width, [0] * width
        self.remarks: list[str] = []
        self.empty_is_nan = options.empty_is_nan
        self._read = read
        self._cells: Sequence[object] = [None] * width
        self._row = array("d", [0.0] * width)
        self._faults: dict[tuple[int, bool], _Fault] = {}

    def add(self, cells: Sequence[object], line: int = 0) -> None:
        """Most cells are as in the row before, and those are not read again."""
        for j in compress(range(self.width), map(ne, cells, self._cells)):
            found = self._read(cells[j])
            if isinstance(found, str):
                self._faults.setdefault((j, not found), _Fault(self.rows.length, j, found))
                self.words[j] += bool(found)
                # Any number will do that tells one word from another.
                self._row[j] = zlib.crc32(found.encode(errors="replace")) if found else math.nan
            else:
                self.censuses[j].add(found)
                self.numbers[j] += 1
                self._row[j] = found.value
        self._cells = cells
        self.rows.add(self._row, line)

    def error(self, row: int, cause: str) -> LogError:
        line = self.rows.line(row)
        return LogError(cause if line else f"row {row + 1 + self.options.skip}: {cause}", line)

    def require_numbers(self, x: Collection[int], f: int) -> None:
        for row, j, text in sorted(self._faults.values()):
            if j != f and j not in x:
                continue
            if text:
                cause = f"{quote(text)} in column {j + 1} is not a number{self.hint(text)}"
            elif j != f:
                cause = f"column {j + 1} is empty"
            elif row and self.empty_is_nan:
                self.remarks.append("An empty f was read as NaN.")
                continue
            else:
                cause = "f is empty" + (". If that means NaN, give --empty-is-nan" if row else "")
            raise self.error(row, cause)

    def hint(self, text: str) -> str:
        """What a reader may add to "is not a number"."""
        return ""
