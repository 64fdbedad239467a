"""Reads a .npy file."""

import io
import math
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.lib.recfunctions import structured_to_unstructured

from reflam.conformance.reading.options import MAX_DIMENSION, LogError, ReadingOptions
from reflam.conformance.reading.rows import read_rows
from reflam.conformance.reading.table import Table

_CELLS = 20_000  # read at a time


def read_npy(chunks: Iterable[bytes], options: ReadingOptions) -> Table:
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
        raise LogError(
            f"the .npy array has {shape[1]:,} columns: n is at most {MAX_DIMENSION:,}. Is it "
            "transposed?"
        )

    with tempfile.TemporaryFile() as data:
        shutil.copyfileobj(head, data)
        data.writelines(chunks)
        if data.tell() != math.prod(shape) * dtype.itemsize:
            raise LogError(f"the .npy file is cut short or runs on: its shape is {shape}")
        rows = islice(_stored_rows(data, shape, by_column, dtype), options.skip, None)
        return read_rows(((0, row) for row in rows), options, names)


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
