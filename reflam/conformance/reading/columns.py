"""Which columns of a table are the coordinates, and which is f."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reflam.conformance.reading.options import LogError, Options, quote

_F = re.compile(r"(f|fun|func|function|obj|objective)?(x|val|value)?|cost|loss")
_X = re.compile(r"x(\d{1,9})")
_COUNTER = re.compile(
    r"|unnamed\d+|index|idx|id|row|no|nr|num|count|counter|calls?"
    r"|(n|nf|num)?(evals?|evaluations?)(no|count)?|nf|nfev|n?iter|iteration|nit"
)
_SETTLE = "Name the columns with --f-column and --x-columns"

Sample = Sequence[Sequence[float | None]]  # the first rows, with None for what is not a number


class Columns(NamedTuple):
    used: list[int]  # the coordinates and then f, counted from 0
    remarks: list[str]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())


def _names_f(name: str) -> bool:
    return _key(name) not in ("", "x") and _F.fullmatch(_key(name)) is not None


def names_columns(names: Sequence[str]) -> bool:
    """Whether these words are surely a header, and not a title that happens to fit."""
    return any(_names_f(name) or _X.fullmatch(_key(name)) for name in names)


def choose(
    names: Sequence[str] | None, sample: Sample, options: Options, line: int | None
) -> Columns:
    width = len(sample[0])
    labels = list(names or [""] * width)
    f = None if options.f_column is None else _find(options.f_column, labels)
    if options.x_columns is not None:
        x = _find_all(options.x_columns, labels)
        if f is None:
            f = _value_column(sorted({*range(width)} - {*x}), labels, line)
        if f in x or len(set(x)) < len(x):
            raise LogError("--x-columns and --f-column name one column twice")
        return Columns([*x, f], [])

    free = [j for j in range(width) if j != f]
    numbered = {j: int(match[1]) for j in free if (match := _X.fullmatch(_key(labels[j])))}
    if len(set(numbered.values())) < len(numbered):
        raise LogError(f"two columns have the name of one coordinate. {_SETTLE}", line)
    rest = [j for j in free if j not in numbered]
    if names:
        rest = [j for j in rest if not (_COUNTER.fullmatch(_key(names[j])) and _rises(sample, j))]
    if len(rest) + len(numbered) + (f is not None) > 2:
        rest = [j for j in rest if _names_f(labels[j]) or not _counts_rows(sample, j)]
    if f is None:
        f = _value_column(rest, labels, line, by_place=not numbered)
        if not _names_f(labels[f]) and not numbered:
            _refuse_misplaced_f(sample, rest, line)
    x = sorted(numbered, key=numbered.__getitem__) or [j for j in rest if j != f]
    if not x:
        raise LogError("a row needs at least one coordinate, and then f", line)
    if not numbered:
        _refuse_sweep_counter(sample, x, line)
    unused = [quote(labels[j]) if labels[j] else str(j + 1) for j in sorted({*free} - {*x, f})]
    remarks = [f"Columns left out, as neither x nor f: {', '.join(unused)}."] if unused else []
    return Columns([*x, f], remarks)


def _value_column(
    rest: list[int], labels: list[str], line: int | None, by_place: bool = False
) -> int:
    named = [j for j in rest if _names_f(labels[j])]
    named = [j for j in named if _key(labels[j]) == "f"] or named
    if len(named) == 1:
        return named[0]
    if not named and rest and (by_place or len(rest) == 1 or not any(labels)):
        return rest[-1]
    if not rest:
        raise LogError("no column is left for f", line)
    listed = " or ".join(quote(labels[j]) for j in (named or rest)[:5])
    raise LogError(f"f could be the column {listed}. Choose one with --f-column", line)


def _column(sample: Sample, j: int) -> list[float]:
    """The column if it is all whole numbers, and otherwise nothing."""
    numbers = [cell for row in sample if (cell := row[j]) is not None and cell.is_integer()]
    return numbers if len(numbers) == len(sample) else []


def _rises(sample: Sample, j: int) -> bool:
    """Whether the column can be a counter. One that holds text can be nothing else."""
    column = _column(sample, j)
    return (bool(column) and column == sorted(column)) or all(row[j] is None for row in sample)


def _counts_rows(sample: Sample, j: int) -> bool:
    """A coordinate can go 0, 1, 2 in an expansion, but then no other coordinate moves."""
    column = _column(sample, j)
    if len(column) < 2 or any(b != a + 1 for a, b in pairwise(column)):
        return False
    others = [[cell for m, cell in enumerate(row[:-1]) if m != j] for row in sample[:2]]
    return len(column) > 3 or (j == 0 and others[0] != others[1])


def _refuse_misplaced_f(sample: Sample, rest: list[int], line: int | None) -> None:
    """The first trial changes x₁ and f. With f first, it changes the first two columns alone."""
    if len(rest) > 2 and len(sample) > 5:
        moved = [j for j in rest if sample[0][j] != sample[1][j]]
        first, last = (len({row[j] for row in sample}) for j in (rest[0], rest[-1]))
        if moved == rest[:2] and first > last:
            raise LogError(
                f"f should be the last column, but column {rest[0] + 1} looks more like it. "
                "Say which it is with --f-column",
                line,
            )


def _refuse_sweep_counter(sample: Sample, x: list[int], line: int | None) -> None:
    """LAM overshoots in every linesearch, so no coordinate climbs by ones and never falls."""
    for j in x if len(x) > 1 and len(sample) >= 12 else []:
        rises = [b - a for a, b in pairwise(_column(sample, j))]
        if set(rises) == {0, 1} and sum(rises) > 2:
            raise LogError(f"column {j + 1} could be a counter or a coordinate. {_SETTLE}", line)


def _find(column: str | int, labels: list[str]) -> int:
    wanted = str(column).strip()
    if re.fullmatch(r"\d{1,9}", wanted) and 1 <= int(wanted) <= len(labels):
        return int(wanted) - 1
    found = [j for j, label in enumerate(labels) if label and label.lower() == wanted.lower()]
    if len(found) != 1:
        known = f", or one of {', '.join(map(quote, labels[:12]))}" if any(labels) else ""
        raise LogError(
            f"{quote(wanted)} is not one column: give a number from 1 to {len(labels)}{known}"
        )
    return found[0]


def _find_all(columns: str | Sequence[str | int], labels: list[str]) -> list[int]:
    found: list[int] = []
    for part in columns.split(",") if isinstance(columns, str) else columns:
        match = re.fullmatch(r"\s*(\d+)-(\d+)\s*", str(part))
        ends = [_find(end, labels) for end in (match.groups() if match else [part])]
        found += range(min(ends), max(ends) + 1)
    if not found:
        raise LogError("--x-columns names no column")
    return found
