"""A log that has been read. Replays pass over it many times, so it is spooled to a file."""

import copy
import tempfile
import weakref
from array import array
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from reflam.conformance.reading.columns import Columns
from reflam.conformance.reading.precision import Block, LogPrecision

_BLOCK = 20_000  # numbers
_IN_MEMORY = 1_000_000  # bytes


class Log:
    """Rows x₁ … xₙ, f, counted from 0. Add them all before you read one."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.length = 0
        self.precision = LogPrecision()
        self.remarks: list[str] = []
        self.columns: Columns | None = None
        # The coordinates that never change and that no name vouches for, each with its column.
        self.idle: dict[int, str] = {}
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._block_rows = max(_BLOCK // (n + 2), 1)
        self._pending = array("d")
        self._whole: Log | None = None  # keeps the file open for a head
        self._start = 0
        self._rows: list[list[float]] = []

    def add(self, row: Iterable[float], line: int = 0) -> None:
        self._pending.extend(row)
        self._pending.append(line)
        self.length += 1
        if len(self._pending) >= _BLOCK:
            self._flush()

    def extend(self, rows: Block, lines: Sequence[int] | Block) -> None:
        self._flush()
        self._file.write(np.column_stack([rows, lines]).astype(np.float64).tobytes())
        self.length += len(rows)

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

    def only(self, columns: list[int]) -> "Log":
        if columns == list(range(self.n + 1)):
            return self
        log = Log(len(columns) - 1)
        for start in range(0, self.length, self._block_rows):
            block = self._read(start, self._block_rows)
            log.extend(block[:, columns], block[:, -1])
        return log

    def blocks(self) -> Iterator[Block]:
        for start in range(0, self.length, self._block_rows):
            yield self.block(start, self._block_rows)

    def block(self, start: int, count: int) -> Block:
        """That many rows from `start` on, or as many as there are."""
        return self._read(start, max(min(count, self.length - start), 0))[:, :-1]

    def line(self, row: int) -> int | None:
        """Where the row stands in its text file."""
        return int(self._read(row, 1)[0, -1]) or None

    def _read(self, start: int, count: int) -> Block:
        self._flush()
        width = self.n + 2
        self._file.seek(8 * width * start)
        return np.frombuffer(self._file.read(8 * width * count)).reshape(-1, width)

    def _flush(self) -> None:
        if self._pending:
            self._file.write(self._pending.tobytes())
            del self._pending[:]
