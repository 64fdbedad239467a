"""A log that has been read. Replays pass over it many times, so it is spooled to a file."""

import copy
import math
import tempfile
import weakref
from collections.abc import Iterator, Sequence

import numpy as np

from reflam.conformance.reading.numerals import Numeral
from reflam.conformance.reading.options import MAX_DIMENSION, LogError
from reflam.conformance.reading.precision import Block, Census, Precision, assess

_BLOCK = 20_000  # numbers
_IN_MEMORY = 1_000_000  # bytes


class Log:
    """Rows x₁ … xₙ, f, counted from 0. Add them all, call `finish`, and then read."""

    def __init__(self, n: int, line: int | None = None) -> None:
        if n > MAX_DIMENSION:
            raise LogError(f"there are {n:,} coordinates, and the limit is {MAX_DIMENSION:,}", line)
        self.n = n
        self.length = 0
        self.precision = Precision()
        self.remarks: list[str] = []
        self._x, self._f = Census(), Census()
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._block_rows = _BLOCK // (n + 2)
        self._pending: list[list[float]] = []
        self._whole: Log | None = None  # keeps the file open for a head
        self._start = 0
        self._rows: list[list[float]] = []

    @property
    def measured(self) -> bool:
        """Whether the format is known, so that `extend` may take the rest."""
        return self._x.full and self._f.full

    def append(self, numerals: Sequence[Numeral], line: int = 0) -> None:
        for numeral in numerals[:-1]:
            self._x.add(numeral)
        self._f.add(numerals[-1])
        self._pending.append([*(numeral.value for numeral in numerals), line])
        self.length += 1
        if len(self._pending) >= self._block_rows:
            self._flush()

    def extend(self, rows: Block, lines: Sequence[int]) -> None:
        self._flush()
        self._file.write(np.column_stack([rows, lines]).astype(np.float64).tobytes())
        self.length += len(rows)

    def finish(self, digits: int | None = None) -> "Log":
        self._flush()
        if not self.length:
            raise LogError("the log has no rows")
        if not all(map(math.isfinite, self[0])):
            raise LogError("the first row must hold a finite x0 and a finite f(x0)", self.line(0))
        self.precision = assess(self._x, self._f, self.blocks, digits)
        return self

    def __getitem__(self, row: int) -> list[float]:
        if not 0 <= row - self._start < len(self._rows):
            # A replay steps back a little, now and then.
            self._start = max(row - self._block_rows // 8, 0)
            self._rows = self._read(self._start, self._block_rows)[:, :-1].tolist()
        return self._rows[row - self._start]

    def head(self, length: int) -> "Log":
        """The first rows, at the precision of the whole."""
        head = copy.copy(self)
        head.length, head._whole = min(length, self.length), self
        return head

    def blocks(self) -> Iterator[Block]:
        for start in range(0, self.length, self._block_rows):
            yield self._read(start, min(self._block_rows, self.length - start))[:, :-1]

    def line(self, row: int) -> int | None:
        """Where the row stands in its text file."""
        return int(self._read(row, 1)[0, -1]) or None

    def _read(self, start: int, count: int) -> Block:
        width = self.n + 2
        self._file.seek(8 * width * start)
        return np.frombuffer(self._file.read(8 * width * count)).reshape(-1, width)

    def _flush(self) -> None:
        self._file.write(np.array(self._pending, dtype=np.float64).tobytes())
        self._pending = []
