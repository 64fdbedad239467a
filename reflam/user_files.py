"""Runs a user's Python file, however it was saved."""

import codecs
import importlib.util
import linecache
import os
import sys
import traceback
import warnings
from collections.abc import Collection
from pathlib import Path
from types import ModuleType

MAX_SOURCE_BYTES = 10_000_000

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def load(file: str) -> ModuleType:
    """Raises ValueError, with the cause, if the file cannot be read or run."""
    path = Path(os.path.realpath(file))
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_SOURCE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {file}: {error.strerror}") from None
    if len(data) > MAX_SOURCE_BYTES:
        raise ValueError(f"{file} is larger than {MAX_SOURCE_BYTES:,} bytes")

    # Under its own name where that is free, so that pickle and its neighbours find it.
    name = path.stem if path.stem not in sys.modules else f"_reflam_{len(sys.modules)}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    if str(path.parent) not in sys.path[:1]:
        sys.path.insert(0, str(path.parent))
    try:
        source = _decode(data, file)
        # Whoever reads a function's lines gets these, whatever the file's encoding or later edits.
        linecache.cache[str(path)] = (len(data), None, source.splitlines(keepends=True), str(path))
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise ValueError(f"cannot load {file}: {explain(error, [path])}") from None
    return module


def explain(error: BaseException, paths: Collection[Path] | None = None) -> str:
    """One line for an exception, with the last place in these files that it passed.

    With no files given, it is the place in the function that was called.
    """
    frames = traceback.extract_tb(error.__traceback__)
    places = frames[1:2] if paths is None else [f for f in frames if Path(f.filename) in paths]
    where = f" at {Path(places[-1].filename).name}, line {places[-1].lineno}" if places else ""
    return f"{type(error).__name__}{where}: {error}"


def _decode(data: bytes, file: str) -> str:
    for mark, encoding in WIDE_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    try:
        return importlib.util.decode_source(data)
    except (SyntaxError, UnicodeDecodeError):
        warnings.warn(
            f"{file} is not UTF-8, so it was read as Windows-1252. "
            "If that is wrong, name its encoding in a first line such as: # coding: cp1251",
            stacklevel=2,
        )
        return data.decode("cp1252", errors="replace")
