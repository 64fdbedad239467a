"""Finds the line of a text log that names its columns."""

import re
from collections.abc import Iterator, Sequence

from reflam.conformance.reading.dialect import Dialect, TextLine, is_comment
from reflam.conformance.reading.names import coordinate_number, key, names_columns
from reflam.conformance.reading.options import LogError, quote

_PYCMA = re.compile(r'columns="([^"]*)"')
_POINTS = ("x", "xbest", "xmean", "sol")  # one name for all the coordinates


def find_header(
    preamble: Sequence[TextLine], dialect: Dialect, filled: int, width: int
) -> list[str] | None:
    """The names in the nearest line that has them. The columns from `filled` on may be empty."""
    fitting = []
    partly_numbers: TextLine | None = None
    for number, text in reversed(preamble):
        commented = is_comment(text) and not re.match(r"#\s*[,;\t]", text)
        for index, names in enumerate(
            _splits(text.lstrip("#%/! ") if commented else text, dialect)
        ):
            while len(names) > filled and not names[-1]:
                names.pop()
            like_the_rows, fits = index == 0 and not commented, filled <= len(names) <= width
            numbers = sum(dialect.read(name) is not None for name in names)
            if like_the_rows and fits and names[0]:
                partly_numbers = (number, text) if numbers else partly_numbers
                _refuse_broken_row(partly_numbers if 2 * numbers >= len(names) else None)
            if names_columns(names) and (spelt := _spelt_out(names, filled, width, number)):
                _refuse_broken_row(None if numbers else partly_numbers)
                return spelt + [""] * (width - len(spelt))
            if like_the_rows:
                named = [name for name in names if name]
                if len(named) > width and all(map(names_columns, zip(named))):
                    raise LogError(
                        f"it names {len(named)} columns, and the rows fill {filled}", number
                    )
                fitting += [names + [""] * (width - len(names))] if fits else []
    return fitting[0] if fitting else None


def _splits(text: str, dialect: Dialect) -> Iterator[list[str]]:
    text = match[1] if (match := _PYCMA.search(text)) else text
    text = text.strip("[]") if text.startswith("[") else re.sub(r"(?<!\S)[()](?!\S)", "", text)
    marks = [mark for mark in "|," if mark in text]
    for splitter in (dialect, *map(Dialect, marks), Dialect(" ")):
        # COCO's names hold blanks, and their words may be as many as the columns.
        if not (splitter.delimiter in (" ", ", ") and text.count("|") > 1):
            yield [name.strip() for name in splitter.split(text)]


def _spelt_out(names: list[str], filled: int, width: int, line: int) -> list[str] | None:
    """A name for each column, if these can stand for them all."""
    if names[-1].endswith("...") and coordinate_number(names[-1]) is not None:
        others = [name for name in names if coordinate_number(name) is None]
        if len(others) >= filled:
            raise LogError("it names coordinates, but the rows have none", line)
        return others + _numbered(filled - len(others))
    if filled <= len(names) <= width:
        return names
    if len(names) == filled - 1 and sum(map(names_columns, zip(names))) > 1:
        return ["", *names]  # R leaves out the name of its index.
    points = [j for j, name in enumerate(names) if key(name) in _POINTS]
    if len(points) == 1 and len(names) < filled:
        j, n = points[0], filled - len(names) + 1
        # A plain x may be one coordinate, beside an index without a name.
        return names[:j] + ([""] * n if key(names[j]) == "x" else _numbered(n)) + names[j + 1 :]
    return None


def _numbered(n: int) -> list[str]:
    return [f"x{i + 1}" for i in range(n)]


def _refuse_broken_row(line: TextLine | None) -> None:
    """Taking it for a title would lose x₀."""
    if line is not None:
        raise LogError(f"{quote(line[1])} is neither a header nor a row", line[0])
