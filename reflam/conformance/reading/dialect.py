"""How the lines of a text log are cut into fields, and which mark is the decimal one."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from reflam.conformance.reading.numerals import NUMPY, Numeral, read_numeral
from reflam.conformance.reading.options import LogError, quote

TextLine = tuple[int, str]  # its number, and its text

# A spreadsheet's #N/A or #DIV/0! is a cell, and no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//|!|```)")
_EMPTY = re.compile(r"[\s,;|\"\ufeff]*")
_TRAILING_COMMENT = re.compile(r"\s(#(?!n/a|num!)|%|!|//).*", re.IGNORECASE)
# Parentheses round a point. Round one number they may be a spreadsheet's minus, so those stay.
_PARENTHESES = re.compile(r"(?<!\w)\((?!\d+,\d+\))([^(),\s]*[,\s][^()]*)\)")
# Brackets, with the quotes of a CSV cell or numpy's word round them.
_BRACKETS = re.compile(r'(?:np\.)?array\(\[([^][]*)]\)|"?\[|]"?|"(?=\()|(?<=\))"')
# A cell such as "x = 0.5", which other delimiters would take a number from.
_LABELLED = re.compile(r"[=:]\s+[-+]?\.?\d\S*$")
_GROUPED = {
    ".": re.compile(r"[-+\u2212]?[1-9]\d{0,2}([,'\s]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+\u2212]?[1-9]\d{0,2}([.'\s]\d{3})+(,\d*)?"),
}
_OTHER = {".": ",", ",": "."}


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def is_empty(line: str) -> bool:
    return _EMPTY.fullmatch(line) is not None


@dataclass(frozen=True)
class Dialect:
    delimiter: str  # " " stands for any run of blanks, and ", " for commas and blanks alike
    decimal: str | None = None  # None while either mark will do

    def split(self, line: str) -> list[str]:
        if self.delimiter == " ":
            return [field.strip('"') for field in line.split()] if '"' in line else line.split()
        if self.delimiter == ", ":
            return line.replace(",", " ").split()
        if line.split(maxsplit=1) == [line] and '"' not in line:
            return line.split(self.delimiter)
        try:
            fields = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True), [])
        except csv.Error:  # a field past the csv module's limit, such as a long fraction
            fields = line.split(self.delimiter)
        return list(map(str.strip, fields))

    def cells(self, line: str) -> list[str]:
        """The fields of a row of data."""
        # A wide row is long, so a pattern is tried only if it can match.
        if any(mark in line for mark in "#%!/"):
            line = _TRAILING_COMMENT.sub("", line)
        if "(" in line or "[" in line or "]" in line:
            line = _PARENTHESES.sub(r" \1 ", _BRACKETS.sub(r" \1 ", NUMPY.sub(r"\1", line)))
        return self.split(line)

    def read(self, cell: str) -> Numeral | None:
        for mark in self.decimal or ".,":
            if _GROUPED[mark].fullmatch(cell):
                return read_numeral(
                    re.sub(r"[^-+\u2212\d" + mark + "]", "", cell).replace(",", ".")
                )
            if _OTHER[mark] not in cell or "#" in cell:
                return read_numeral(cell.replace(",", "."))
        return None

    def count_numbers(self, line: str) -> tuple[int, int]:
        """How many of the line's fields are numbers, and how many are not empty."""
        cells = [cell for cell in self.cells(line) if cell]
        return sum(self.read(cell) is not None for cell in cells), len(cells)


def dialect_of(line: str) -> Dialect | None:
    """The dialect in which this line is all numbers, or else mostly, or has two at least."""
    blanks = ", " if "." in line or re.search(r",\s", line) else " "
    candidates = [Dialect(mark) for mark in (";", "\t", "|", ",", blanks) if mark[-1] in line]
    fits = []
    for dialect in candidates or [Dialect(" ")]:
        numbers, fields = dialect.count_numbers(line)
        if fields > 1 and numbers == fields:
            return dialect
        if numbers > 1:
            hides = any(map(_LABELLED.search, dialect.cells(line)))
            fits.append(((hides, 2 * numbers < fields), dialect))
    return min(fits, key=lambda fit: fit[0])[1] if fits else None


def decimal_mark(rows: Sequence[tuple[int, list[str]]]) -> str | None:
    """The decimal mark that these rows, each with its line, leave no doubt about."""
    cells: dict[str, int] = {}
    for line, row in rows:
        cells.update((cell, line) for cell in sorted(set(row).difference(cells)))
    seen: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    for cell, line in cells.items():
        marks = [mark for mark in ".," if mark in cell and "#" not in cell]
        fitting = [mark for mark in ".," if marks and Dialect(";", mark).read(cell) is not None]
        if len(fitting) == 1:
            seen.setdefault(fitting[0], (line, cell))
        elif fitting:
            doubtful.setdefault(marks[0], (line, cell))
    found = seen or doubtful
    if len(found) > 1:
        (_, first), (line, second) = sorted(found.values())
        raise LogError(
            f"{quote(second)} and the earlier {quote(first)} differ in their decimal mark. If "
            "one mark groups thousands, give --decimal point or --decimal comma",
            line,
        )
    return next(iter(found), None)
