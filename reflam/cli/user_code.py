"""Loads FILE.py:FUNCTION, and keeps what that code prints out of our standard output."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from reflam.cli.parsing import UsageError
from reflam.driver.settings import Function
from reflam.user_files import load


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
            try:
                self._modules[path] = load(file)
            except ValueError as refusal:
                raise UsageError(refusal) from None
        names = vars(self._modules[path])
        found: Function | None = names.get(name)
        if not callable(found):
            known = [key for key, value in names.items() if callable(value)]
            raise UsageError(
                f"{file} has no function {name!r}. It has: {', '.join(known) or 'none'}"
            )
        return found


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
