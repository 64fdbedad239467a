"""Opens a log, and hands it to the reader for its format."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

from reflam.conformance.reading.choice import as_log
from reflam.conformance.reading.decoding import decode, encoding_of, read_lines
from reflam.conformance.reading.dialect import TextLine, is_comment, is_empty
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.nested import elements, opening_of_array, read_objects
from reflam.conformance.reading.npy import read_npy
from reflam.conformance.reading.options import ReadingOptions
from reflam.conformance.reading.rows import frame_rows, read_rows
from reflam.conformance.reading.table import Table
from reflam.conformance.reading.text import MAX_PREAMBLE, read_table
from reflam.driver.values import describe

Source = str | os.PathLike[str] | IO[bytes] | IO[str] | Iterable[Any]

_CHUNK = 1 << 16


def read_log(
    source: Source, options: ReadingOptions | None = None, advance: Callable[[int], object] = int
) -> Log:
    """Read a path, an open file or rows of numbers. `advance` is told of the bytes as they pass."""
    options = options or ReadingOptions()
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            return read_log(stream, options, advance)
    if hasattr(source, "read"):
        return as_log(_read_bytes(_chunks(source.read, advance), options))
    if hasattr(source, "columns") and hasattr(source, "to_numpy"):
        rows, names = frame_rows(source, options)
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        rows, names = source, list(getattr(getattr(source, "dtype", None), "names", None) or ())
    else:
        raise TypeError(f"log must be a path, an open file or rows, got {describe(source)}")
    numbered = ((0, row) for row in islice(rows, options.skip, None))
    return as_log(read_rows(numbered, options, names or None))


def _chunks(read: Callable[[int], Any], advance: Callable[[int], object]) -> Iterator[bytes]:
    while chunk := read(_CHUNK):
        advance(len(chunk))
        yield chunk.encode(errors="replace") if isinstance(chunk, str) else chunk


def _read_bytes(chunks: Iterator[bytes], options: ReadingOptions) -> Table:
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= _CHUNK:
            break
    chunks = chain([head], chunks)
    if head.startswith(b"\x93NUMPY"):
        return read_npy(chunks, options)
    pieces = decode(chunks, encoding_of(head))
    start = next(pieces, "")
    pieces = chain([start], pieces)
    lines: Iterator[TextLine]
    if (array := opening_of_array(start, options.skip)) is not None:
        lines = elements(pieces, array)
    else:
        lines = islice(enumerate(read_lines(pieces), 1), options.skip, None)
    opening: list[TextLine] = []
    for number, text in islice(lines, MAX_PREAMBLE):
        opening = [*opening[-20:], (number, text)]
        if not (is_empty(text) or is_comment(text)):
            break
    is_json = bool(opening) and opening[-1][1].lstrip().startswith("{")
    return (read_objects if is_json else read_table)(chain(opening, lines), options)
