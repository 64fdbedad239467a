"""Reads a table of text: titles, a header and comments, and then the rows."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from reflam.conformance.reading import columns
from reflam.conformance.reading.dialect import (
    Dialect,
    decimal_mark,
    dialect_of,
    is_comment,
    is_empty,
)
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.numerals import Numeral
from reflam.conformance.reading.options import MAX_DIMENSION, LogError, Options, quote

Line = tuple[int, str]  # its number, and its text

MAX_PREAMBLE = 10_000  # lines
_BATCH = 200_000  # characters


def batches(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The lines that are neither empty nor comments, some at a time."""
    batch: list[Line] = []
    size = 0
    for line in lines:
        text = line[1]
        if text[:1].isdigit() or not (is_empty(text) or is_comment(text)):
            batch.append(line)
            size += len(text)
            if size > _BATCH and len(batch) >= 12:
                yield batch
                batch, size = [], 0
    if batch:
        yield batch


def read_table(lines: Iterator[Line], options: Options) -> Log:
    preamble, first, dialect = _find_data(lines)
    rest = batches(chain([first], lines))
    opening = next(rest)
    table = _Table(dialect, preamble, opening, options)
    for batch in chain([opening], rest):
        table.add(batch)
    return table.log


def _find_data(lines: Iterator[Line]) -> tuple[list[Line], Line, Dialect]:
    """The lines before the first row, that row, and its dialect."""
    preamble: list[Line] = []
    for number, text in islice(lines, MAX_PREAMBLE):
        if is_empty(text):
            continue
        # With decimal commas a number is two such pieces. `Log` holds n to its exact limit.
        if len(re.findall(r"[^\s,;|]+", text)) > 3 * MAX_DIMENSION:
            raise LogError(f"it has too many fields: n is at most {MAX_DIMENSION:,}", number)
        dialect = None if is_comment(text) else dialect_of(text)
        if dialect is not None and _is_row(dialect, text):
            return preamble, (number, text), dialect
        preamble = [*preamble[-20:], (number, text)]
    if not preamble:
        raise LogError("the log is empty")
    raise LogError(
        f"no row of numbers x1 ... xn, f was found up to here, at {quote(preamble[-1][1])}",
        preamble[-1][0],
    )


def _is_row(dialect: Dialect, text: str) -> bool:
    numbers, fields = dialect.count_numbers(text)
    cells = dialect.cells(text)
    if cells == ["", *map(str, range(len(cells) - 1))]:
        return False  # the header of a pandas frame without names
    # Between blanks, a title such as "Run 3 2024" has more numbers than words.
    opens_with_word = dialect.read(cells[0]) is None and dialect.delimiter in (" ", ", ")
    return numbers > 1 and (numbers == fields or not opens_with_word)


def _header(preamble: Sequence[Line], dialect: Dialect, width: int) -> list[str] | None:
    """The nearest line that names the columns. R leaves out the name of its index."""
    fitting = []
    partly_numbers: Line | None = None
    for number, text in reversed(preamble):
        commented = is_comment(text) and not re.match(r"#\s*[,;\t]", text)
        bare = text.lstrip("#%/! ") if commented else text
        for splitter in (dialect, Dialect(","), Dialect(" ")):
            names = splitter.split(bare.strip("[]") if bare.startswith("[") else bare)
            while len(names) > width and not names[-1]:
                names.pop()
            numbers = sum(dialect.read(name) is not None for name in names)
            if splitter is dialect and not commented and len(names) == width and names[0]:
                partly_numbers = (number, text) if numbers else partly_numbers
                _refuse_broken_row(partly_numbers if 2 * numbers >= width else None)
            if len(names) == width and columns.names_columns(names):
                _refuse_broken_row(None if numbers else partly_numbers)
                return names
            if len(names) == width - 1 and sum(map(columns.names_columns, zip(names))) > 1:
                return ["", *names]
            if splitter is dialect and not commented:
                named = [name for name in names if name]
                if len(named) > width and all(map(columns.names_columns, zip(named))):
                    raise LogError(
                        f"it names {len(named)} columns, and the rows fill {width}", number
                    )
                fitting += [names] if len(names) == width else []
    return fitting[0] if fitting else None


def _refuse_broken_row(line: Line | None) -> None:
    """Taking it for a title would lose x₀."""
    if line is not None:
        raise LogError(f"{quote(line[1])} is neither a header nor a row", line[0])


class _Table:
    """The layout that the opening rows show, and the log that grows by it."""

    def __init__(
        self, dialect: Dialect, preamble: list[Line], opening: list[Line], options: Options
    ) -> None:
        rows = [(number, dialect.cells(text)) for number, text in opening]
        self._first, cells = rows[0]
        # A delimiter may end each line. An empty cell in the first row is not that.
        filled = [j for _, row in rows[:2] for j, cell in enumerate(row, 1) if cell]
        self._width = min(max(filled), len(cells))
        mark = {"point": ".", "comma": ",", None: None}[options.decimal]
        self._dialect = replace(dialect, decimal=mark)
        self._settle_decimal(rows)

        names = _header(preamble, dialect, self._width)
        sample = [
            [None if (read := self._dialect.read(cell)) is None else read.value for cell in row]
            for row in (self._fit(*row) for row in rows[:200])
        ]
        if names is None and options.f_column is None:
            self._refuse_numeric_header(cells, sample)
        self._used, remarks = columns.choose(names, sample, options, self._first)
        # pandas, which leaves the name of its index empty, writes NaN as nothing.
        self._empty_is_nan = options.empty_is_nan or (names is not None and not names[0])
        self.log = Log(len(self._used) - 1, self._first)
        self.log.remarks += remarks

    def add(self, batch: list[Line]) -> None:
        if self.log.measured and self._add_plain(batch):
            return
        rows = [(number, self._fit(number, self._dialect.cells(text))) for number, text in batch]
        self._settle_decimal(rows)
        for number, cells in rows:
            self.log.append([self._read(cells[j], j, number) for j in self._used], number)

    def _add_plain(self, batch: list[Line]) -> bool:
        """numpy reads ordinary numbers many times faster. It refuses all the rest."""
        delimiter = None if " " in self._dialect.delimiter else self._dialect.delimiter
        numbers, texts = zip(*batch, strict=True)
        try:
            block = np.loadtxt(texts, delimiter=delimiter, comments=None, ndmin=2)
        except ValueError:
            return False
        if block.shape != (len(batch), self._width) or self._dialect.decimal == ",":
            return False
        self.log.extend(block[:, self._used], numbers)
        return True

    def _settle_decimal(self, rows: list[tuple[int, list[str]]]) -> None:
        if self._dialect.decimal is None:
            mark = decimal_mark((number, cell) for number, row in rows for cell in row)
            self._dialect = replace(self._dialect, decimal=mark)

    def _fit(self, number: int, cells: list[str]) -> list[str]:
        if len(cells) < self._width or any(cells[self._width :]):
            raise LogError(
                f"it has {len(cells)} field{'s' * (len(cells) != 1)}, and the first row (line "
                f"{self._first}) has {self._width}. Start a comment with #, or pass over opening "
                "lines with --skip",
                number,
            )
        return cells[: self._width]

    def _read(self, cell: str, column: int, number: int) -> Numeral:
        if (numeral := self._dialect.read(cell)) is not None:
            return numeral
        if cell:
            mark = "comma" if self._dialect.decimal == "," else "point"
            hint = f" with a decimal {mark}" if Dialect(";").read(cell) else ""
            raise LogError(f"{quote(cell)} in column {column + 1} is not a number{hint}", number)
        if column != self._used[-1]:
            raise LogError(f"column {column + 1} is empty", number)
        if not self._empty_is_nan:
            raise LogError("f is empty. If that means NaN, give --empty-is-nan", number)
        if (remark := "An empty f was read as NaN.") not in self.log.remarks:
            self.log.remarks.append(remark)
        return Numeral(math.nan)

    def _refuse_numeric_header(self, cells: list[str], sample: columns.Sample) -> None:
        if cells == list(map(str, range(self._width))) and sample[1:]:
            moved = [a != b for a, b in zip(sample[0][1:-1], sample[1][1:-1], strict=True)]
            if any(moved):
                raise LogError(
                    f"it could be a row, or column numbers. Give --skip {self._first} for "
                    f"column numbers, or --f-column {self._width} for a row",
                    self._first,
                )
