"""Reads a log that is already numbers: a .npy file, or rows in memory."""

import io
import math
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.lib.recfunctions import structured_to_unstructured

from reflam.conformance.reading import columns
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.numerals import FULL, Numeral, of_float
from reflam.conformance.reading.options import MAX_DIMENSION, LogError, Options
from reflam.driver.values import describe, read_array
from reflam.numerics import Number, to_float

_CELLS = 20_000  # read at a time


def read_rows(rows: Iterable[Any], options: Options, names: list[str] | None = None) -> Log:
    numbered = enumerate(islice(rows, options.skip, None), options.skip + 1)
    checked = (_numbers(*pair) for pair in numbered)
    opening = list(islice(checked, 200))
    if not opening:
        raise LogError("the log has no rows")
    width = len(opening[0])
    sample = [list(map(to_float, row)) for row in opening if len(row) == width]
    used, remarks = columns.choose(names, sample, options, None)
    log = Log(len(used) - 1)
    log.remarks += remarks
    for number, row in enumerate(chain(opening, checked), options.skip + 1):
        if len(row) != width:
            raise LogError(f"row {number} has {len(row)} numbers, and the first has {width}")
        log.append([_numeral(row[j], log.measured) for j in used])
    return log


def _numbers(number: int, row: object) -> list[Number]:
    if isinstance(row, np.ndarray) and row.ndim == 1 and row.dtype.kind == "f":
        return list(row.astype(float).tolist())
    read = read_array(row)
    if read is None or read[1] != 1 or len(read[0]) < 2:
        raise LogError(f"row {number} must be the numbers x1 ... xn, f, but is {describe(row)}")
    return read[0]


def _numeral(number: Number, measured: bool) -> Numeral:
    value = to_float(number)
    if isinstance(number, Fraction) and number.denominator > 1:
        return Numeral(value, FULL, binary=value == number)
    return Numeral(value, FULL) if measured else of_float(value)


def read_npy(chunks: Iterable[bytes], options: Options) -> Log:
    """The header is parsed and the data are taken as raw numbers, so nothing is unpickled."""
    chunks = iter(chunks)
    head = io.BytesIO(next(chunks))
    try:
        version = npy.read_magic(head)
        read_header = npy.read_array_header_1_0 if version[0] == 1 else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(head)
    except Exception as error:  # numpy lets its tokenizer's errors through
        raise LogError(f"the .npy header is broken: {error}") from None
    names = list(dtype.names) if dtype.names else None
    kinds = [dtype[name] for name in names] if names else [dtype]
    if any(kind.kind not in "fiu" or (kind.kind == "f" and kind.itemsize < 4) for kind in kinds):
        raise LogError(f"the .npy file holds {dtype}, and a log needs float64 or float32")
    if len(shape) != (1 if names else 2) or min(shape) < 1:
        raise LogError(f"the .npy array has shape {shape}, and a log has rows x1 ... xn, f")
    if math.prod(shape[1:]) > 2 * MAX_DIMENSION:
        raise LogError(f"the .npy array has {shape[1]:,} columns: n is at most {MAX_DIMENSION:,}")

    with tempfile.TemporaryFile() as data:
        shutil.copyfileobj(head, data)
        data.writelines(chunks)
        if data.tell() != math.prod(shape) * dtype.itemsize:
            raise LogError(f"the .npy file is cut short or runs on: its shape is {shape}")
        return read_rows(_stored_rows(data, shape, by_column, dtype), options, names)


def _stored_rows(
    data: IO[bytes], shape: tuple[int, ...], by_column: bool, dtype: np.dtype[Any]
) -> Iterator[Any]:
    def cells(start: int, count: int) -> Any:
        data.seek(start * dtype.itemsize)
        return np.frombuffer(data.read(count * dtype.itemsize), dtype)

    length, width = shape[0], math.prod(shape[1:])
    for start in range(0, length, _CELLS // width):
        count = min(_CELLS // width, length - start)
        if dtype.names:
            yield from structured_to_unstructured(cells(start, count), dtype=np.float64)
        elif by_column:
            yield from np.column_stack([cells(j * length + start, count) for j in range(width)])
        else:
            yield from cells(start * width, count * width).reshape(count, width)
