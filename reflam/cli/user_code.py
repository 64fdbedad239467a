"""Loads FILE.py:FUNCTION, and keeps what that code prints out of our standard output."""

import contextlib
import importlib.util
import os
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from reflam.cli.parsing import UsageError
from reflam.conformance.reading.decoding import WIDE_MARKS
from reflam.driver.settings import Function

MAX_SOURCE_BYTES = 10_000_000


class UserCode:
    """The user's files. Each is run once, however many functions come from it."""

    def __init__(self) -> None:
        self._modules: dict[Path, ModuleType] = {}

    @property
    def paths(self) -> list[Path]:
        return list(self._modules)

    def function(self, spec: str) -> Function:
        file, _, name = spec.rpartition(":")
        if not file or not name.isidentifier():
            raise UsageError(f"{spec!r} is not of the form FILE.py:FUNCTION")
        path = Path(os.path.realpath(file))
        if path not in self._modules:
            self._modules[path] = _load(path, file)
        names = vars(self._modules[path])
        found: Function | None = names.get(name)
        if not callable(found):
            known = [key for key, value in names.items() if callable(value)]
            raise UsageError(
                f"{file} has no function {name!r}. It has: {', '.join(known) or 'none'}"
            )
        return found


def explain(error: BaseException, paths: list[Path]) -> str:
    """One line for an exception, with the last place in the user's files that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [frame for frame in frames if Path(frame.filename) in paths]
    where = f" at {Path(places[-1].filename).name}, line {places[-1].lineno}" if places else ""
    return f"{type(error).__name__}{where}: {error}"


@contextlib.contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Redirect at the descriptor too, which covers the programs that f starts."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)


def _load(path: Path, file: str) -> ModuleType:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_SOURCE_BYTES + 1)
    except OSError as error:
        raise UsageError(f"cannot read {file}: {error.strerror}") from None
    if len(data) > MAX_SOURCE_BYTES:
        raise UsageError(f"{file} is larger than {MAX_SOURCE_BYTES:,} bytes")

    # Under its own name where that is free, so that pickle and its neighbours find it.
    name = path.stem if path.stem not in sys.modules else f"_reflam_{len(sys.modules)}"
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    sys.path.insert(0, str(path.parent))
    try:
        exec(compile(_decode(data, file), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise UsageError(f"cannot load {file}: {explain(error, [path])}") from None
    return module


def _decode(data: bytes, file: str) -> str:
    for mark, encoding in WIDE_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    try:
        return importlib.util.decode_source(data)
    except (SyntaxError, UnicodeDecodeError):
        print(
            f"reflam: warning: {file} is not UTF-8, so it was read as Windows-1252. "
            "If that is wrong, name its encoding in a first line such as: # coding: cp1251",
            file=sys.stderr,
        )
        return data.decode("cp1252", errors="replace")
