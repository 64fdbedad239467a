"""Writes the log of a run: one row for each call of f, with x₁ … xₙ and then f."""

import contextlib
from pathlib import Path
from typing import TextIO

from reflam.cli.parsing import UsageError
from reflam.driver.result import Vector
from reflam.driver.settings import Function
from reflam.driver.values import in_run_type, read_value


class Logged:
    """f, with each call written out as it returns.

    The file is opened at the first call, so a run that is refused leaves an older log as it was.
    """

    def __init__(self, f: Function, path: Path) -> None:
        self._f = f
        # f may change the working directory.
        self._path = path.absolute()
        self._stream: TextIO | None = None

    def __call__(self, x: Vector) -> object:
        point = x.tolist()
        if self._stream is None:
            self._write([*(f"x{i + 1}" for i in range(len(point))), "f"])
        returned = self._f(x)
        value = in_run_type(read_value(returned, point), exact=x.dtype == object)
        self._write([*point, value])
        return returned

    def close(self) -> None:
        if self._stream is not None:
            # Every row was flushed, so a failure here repeats one that was already reported.
            with contextlib.suppress(OSError):
                self._stream.close()

    def _write(self, row: list[object]) -> None:
        try:
            if self._stream is None:
                self._stream = self._path.open("w", encoding="ascii", buffering=1)
            self._stream.write(",".join(map(str, row)) + "\n")
        except OSError as error:
            raise UsageError(f"cannot write the log {self._path}: {error.strerror}") from None
