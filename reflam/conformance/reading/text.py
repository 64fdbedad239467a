"""Reads a table of text: titles, a header and comments, then the rows, and perhaps a footer."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from reflam.conformance.reading.dialect import (
    Dialect,
    TextLine,
    decimal_mark,
    dialect_of,
    is_comment,
    is_empty,
)
from reflam.conformance.reading.header import find_header
from reflam.conformance.reading.names import names_columns
from reflam.conformance.reading.numerals import Numeral
from reflam.conformance.reading.options import MAX_DIMENSION, LogError, ReadingOptions, quote
from reflam.conformance.reading.table import Table

MAX_PREAMBLE = 10_000  # lines
_MAX_FOOTER = 100  # lines
_BATCH = 200_000  # characters
_WORD = re.compile(r"[^\W\d_]{2}|^[\W_]{2,}$")


def batches(lines: Iterable[TextLine]) -> Iterator[list[TextLine]]:
    """The lines that are neither empty nor comments, some at a time."""
    batch: list[TextLine] = []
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


def read_table(lines: Iterator[TextLine], options: ReadingOptions) -> Table:
    preamble, first, dialect = _find_data(lines)
    rest = batches(chain(first, lines))
    opening = next(rest)
    table = _TextTable(dialect, preamble, opening, options)
    for batch in chain([opening], rest):
        table.add_lines(batch)
    if footer := table.footer:
        more = f", and {len(footer) - 1} more after it," if footer[1:] else ""
        table.remarks.append(
            f"Line {footer[0][0]}{more} is no row, and was left out: {quote(footer[0][1])}."
        )
    return table


def _find_data(lines: Iterator[TextLine]) -> tuple[list[TextLine], list[TextLine], Dialect]:
    """The lines before the first row, those that were read from it on, and its dialect."""
    seen: list[TextLine] = []
    shapes: list[object] = []
    for number, text in islice(lines, MAX_PREAMBLE):
        if is_empty(text):
            continue
        # With decimal commas a number is two such pieces. `Table` holds n to its exact limit.
        if len(re.findall(r"[^\s,;|]+", text)) > 3 * MAX_DIMENSION:
            raise LogError(
                f"it has too many fields: n is at most {MAX_DIMENSION:,}. Is the table transposed?",
                number,
            )
        if len(re.findall(r"\d\s*]\s*,?\s*\[", text)) > 2 and not is_comment(text):
            raise LogError("it holds many rows. Pass over the lines before it with --skip", number)
        seen, shape = [*seen[-22:], (number, text)], None
        if not is_comment(text) and (dialect := dialect_of(text)) is not None:
            if _is_row(dialect, text):
                return seen[:-1], seen[-1:], dialect
            # A row with many words looks like a title, but titles are not alike.
            cells = dialect.cells(text)
            shape = (dialect, [dialect.read(cell) is None for cell in cells])
            if shapes[-2:] == [shape, shape]:
                headed = len(seen) > 3 and names_columns(dialect.split(seen[-4][1]))
                if headed or not shape[1][0] or dialect.cells(seen[-3][1])[0][:2] == cells[0][:2]:
                    return seen[:-3], seen[-3:], dialect
        shapes = [*shapes[-1:], shape]
    if not seen:
        raise LogError("the log is empty")
    number, text = seen[-1]
    hint = ": f is empty" if re.fullmatch(r"[-+.\deE]+[,;\t]", text) else ""
    raise LogError(
        f"no row of numbers x1 ... xn, f was found up to here, at {quote(text)}{hint}", number
    )


def _is_row(dialect: Dialect, text: str) -> bool:
    numbers, fields = dialect.count_numbers(text)
    cells = dialect.cells(text)
    if cells == ["", *map(str, range(len(cells) - 1))]:
        return False  # the header of a pandas frame without names
    # Between blanks, a title such as "Run 3 2024" has more numbers than words.
    opens_with_word = dialect.read(cells[0]) is None and dialect.delimiter in (" ", ", ")
    return numbers > 1 and 2 * numbers >= fields and (numbers == fields or not opens_with_word)


class _TextTable(Table):
    """The opening rows show the layout."""

    def __init__(
        self,
        dialect: Dialect,
        preamble: list[TextLine],
        opening: list[TextLine],
        options: ReadingOptions,
    ) -> None:
        (self._first, cells), *second = [(n, dialect.cells(text)) for n, text in opening[:2]]
        mark = {"point": ".", "comma": ",", None: None}[options.decimal]
        self._dialect = replace(dialect, decimal=mark)
        self._filled = max(j for j, cell in enumerate(cells, 1) if cell)
        self._worded = {j for j, cell in enumerate(cells) if cell and dialect.read(cell) is None}
        self.footer: list[TextLine] = []
        self._number_lines = 0
        names = find_header(preamble, dialect, self._filled, len(cells))
        if names is None and options.f_column is None and second:
            self._refuse_numeric_header(cells[: self._filled], second[0][1])
        super().__init__(len(cells), names, self._read_cell, options)
        # pandas, which leaves the name of its index empty, writes NaN as nothing.
        self.empty_is_nan |= names is not None and not names[0]

    def add_lines(self, batch: list[TextLine]) -> None:
        # Once every column has shown all its digits, the numerals have no more to say.
        if all(each.full for each in self.censuses) and not self.footer and self._add_plain(batch):
            return
        rows = []
        for number, text in batch:
            cells = self._dialect.cells(text)
            if not self._ends(number, text, cells):
                rows.append((number, self._fit(number, cells)))
        if self._dialect.decimal is None:
            self._dialect = replace(self._dialect, decimal=decimal_mark(rows))
        for number, cells in rows:
            self.add(cells, number)

    def _add_plain(self, batch: list[TextLine]) -> bool:
        """numpy reads ordinary numbers many times faster. It refuses all the rest."""
        delimiter = None if " " in self._dialect.delimiter else self._dialect.delimiter
        numbers, texts = zip(*batch, strict=True)
        try:
            block = np.loadtxt(texts, delimiter=delimiter, comments=None, ndmin=2)
        except ValueError:
            return False
        if block.shape != (len(batch), self.width) or self._dialect.decimal == ",":
            return False
        self.rows.extend(block, numbers)
        return True

    def _ends(self, number: int, text: str, cells: list[str]) -> bool:
        """Whether the line belongs to a footer: words, and what follows them up to the end."""
        fits = self._filled <= len(cells) <= self.width
        if fits and text.lstrip("+- ")[:1].isdigit() and text[-1].isdigit() and not self.footer:
            return False
        words = [j for j, cell in enumerate(cells) if cell and self._dialect.read(cell) is None]
        odd = [j for j in words if j not in self._worded and _WORD.search(cells[j])]
        prose = len(words) == len(cells) or (odd and (odd[0] == 0 or 2 * len(odd) >= len(cells)))
        # A footer may show the best point, but no table.
        self._number_lines += bool(self.footer) and not prose and len(cells) - len(words) > 1
        if prose or (self.footer and not fits and self._number_lines < 3):
            self.footer.append((number, text))
        elif not self.footer:
            return False
        if self.footer[-1][0] != number or len(self.footer) > _MAX_FOOTER:
            number, text = self.footer[0]
            raise LogError(
                f"{quote(text)} is no row of numbers, and more follow it. A log has one run, and "
                "a comment starts with #",
                number,
            )
        return True

    def _fit(self, number: int, cells: list[str]) -> list[str]:
        if len(cells) == self.width:
            return cells
        if len(cells) < self._filled or any(cells[self.width :]):
            raise LogError(
                f"it has {len(cells)} field{'s' * (len(cells) != 1)}, and the first row (line "
                f"{self._first}) has {self._filled}. Start a comment with #, or pass over opening "
                "lines with --skip",
                number,
            )
        return (cells + [""] * self.width)[: self.width]

    def _read_cell(self, cell: str) -> Numeral | str:
        return self._dialect.read(cell) or cell

    def hint(self, text: str) -> str:
        mark = "comma" if self._dialect.decimal == "," else "point"
        return f" with a decimal {mark}" if Dialect(";").read(text) else ""

    def _refuse_numeric_header(self, cells: list[str], second: list[str]) -> None:
        if cells == list(map(str, range(len(cells)))):
            values = [self._dialect.read(cell) for cell in second[1 : len(cells) - 1]]
            if any(each is None or each.value != j for j, each in enumerate(values, 1)):
                raise LogError(
                    f"it could be a row, or column numbers. Give --skip {self._first} for "
                    f"column numbers, or --f-column {len(cells)} for a row",
                    self._first,
                )
