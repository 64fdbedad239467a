"""Reads rows that are Python's values: sequences, mappings, or those of a data frame."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from reflam.conformance.reading.names import names_columns, names_f
from reflam.conformance.reading.numerals import FULL, Numeral, of_float, read_numeral
from reflam.conformance.reading.options import MAX_DIMENSION, LogError, ReadingOptions, quote
from reflam.conformance.reading.table import Table
from reflam.driver.values import describe, read_array
from reflam.numerics import to_float

_PLAIN = {float, int, str}
_MISSING = ("None", "<NA>")
_MAX_DEPTH = 4


def read_rows(
    rows: Iterable[tuple[int, Any]], options: ReadingOptions, names: list[str] | None = None
) -> Table:
    """Each row comes with its line, or with 0 if it has none."""
    table = None
    for count, (line, row) in enumerate(rows, options.skip + 1):
        try:
            if isinstance(row, Mapping):
                fields = _fields(row)
                names = names or list(fields)
                cells = _in_order(fields, names)
            else:
                cells = _cells(row)
            if table is None:
                if len(cells) > 2 * MAX_DIMENSION:
                    raise LogError(
                        f"it has {len(cells):,} numbers, and n is at most {MAX_DIMENSION:,}. "
                        "Is the table transposed?"
                    )
                table = Table(len(cells), names, _numeral, options)
            if len(cells) != table.width:
                raise LogError(f"it has {len(cells)} numbers, and the first row has {table.width}")
        except LogError as error:
            raise LogError(f"{'line' if line else 'row'} {line or count}: {error}") from None
        table.add(cells, line)
    if table is None:
        raise LogError("the log has no rows")
    return table


def frame_rows(frame: Any, options: ReadingOptions) -> tuple[Iterable[Any], list[str] | None]:
    """The rows of a data frame, and its names."""
    # Its CSV would hold the index. But columns that are given by number count without it.
    indexed = any(getattr(getattr(frame, "index", None), "names", ()))
    if indexed and not any(map(str.isdigit, f"{options.f_column}{options.x_columns}")):
        frame = frame.reset_index(allow_duplicates=True)
    names, rows = list(map(str, frame.columns)), frame.to_numpy()
    if len(rows) and any(map(_is_sequence, rows[0])):
        return (dict(zip(names, row, strict=True)) for row in rows), None
    return rows, None if names == list(map(str, range(len(names)))) else names


def _is_sequence(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _flat(value: Any, depth: int = 0) -> Iterator[object]:
    if _is_sequence(value) and depth < _MAX_DEPTH:
        entries = value.tolist() if isinstance(value, np.ndarray) else value
        yield from chain.from_iterable(_flat(entry, depth + 1) for entry in entries)
    elif type(value) in _PLAIN:
        yield value
    elif (read := read_array(value)) is not None and len(read[0]) == 1:
        yield read[0][0]
    else:
        yield math.nan if str(value) in _MISSING else str(value)


def _cells(row: Any) -> list[object]:
    """A point within the row, as in (x, f), is spread out."""
    cells = []
    if isinstance(row, np.ndarray):
        cells = row.ravel().tolist()
    elif isinstance(row, Iterable) and not isinstance(row, str | bytes | set):
        cells = list(row)
    if not set(map(type, cells)) <= _PLAIN:
        cells = list(_flat(cells))
    if len(cells) < 2:
        raise LogError(f"it must be the numbers x1 ... xn, f, but is {describe(row)}")
    return cells


def _fields(members: Mapping[Any, Any]) -> dict[str, object]:
    """A list becomes x1, x2, …, and an object within, such as Optuna's params, params_a, …"""
    points = [
        name for name, value in members.items() if _is_sequence(value) and not names_f(str(name))
    ]
    fields: dict[str, object] = {}
    for name, value in members.items():
        inner = value if isinstance(value, Mapping) else {None: value}
        cells = {key: list(_flat(each)) for key, each in inner.items()}
        if names_f(str(name)) and sum(map(len, cells.values())) > 1:
            raise LogError(f"{quote(name)} has many values. Save one row for each evaluation")
        for key, entries in cells.items():
            stem = "x" if points == [name] else str(name) if key is None else f"{name}_{key}"
            if name in points or len(entries) != 1:
                fields.update({f"{stem}{i}": entry for i, entry in enumerate(entries, 1)})
            else:
                fields[stem] = entries[0]
    if not fields:
        raise LogError('expected an object such as {"x": [1, 2], "f": 3}')
    return fields


def _in_order(fields: dict[str, object], names: list[str]) -> list[object]:
    if list(fields) == names:
        return list(fields.values())
    for name in sorted(fields.keys() ^ set(names)):
        if names_columns([name]):
            new = f"it has {quote(name)}, which the first row has not"
            raise LogError(new if name in fields else f"{quote(name)} is missing")
    return [fields.get(name, "") for name in names]


def _numeral(cell: Any) -> Numeral | str:
    if isinstance(cell, str):
        return read_numeral(cell) or cell.strip()
    value = to_float(cell)
    if isinstance(cell, Fraction) and cell.denominator > 1:
        return Numeral(value, FULL, binary=value == cell)
    return of_float(value)
