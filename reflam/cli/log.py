"""Writes the log of a run: one row for each call of f, with x₁ … xₙ and then f."""

import contextlib
import os
from pathlib import Path

from reflam.cli.parsing import UsageError
from reflam.driver.result import Array
from reflam.driver.settings import Function
from reflam.driver.values import in_run_type, read_value


class Logged:
    """f, with each call written out as it returns.

    An older log is kept until f has given its first value, so a run that fails to start loses
    nothing.
    """

    def __init__(self, f: Function, path: Path) -> None:
        self._f = f
        self._path = path
        self._started = False
        try:
            self._stream = path.open("a", encoding="ascii", buffering=1)
        except OSError as error:
            raise self._refusal(error) from None

    def __call__(self, x: Array) -> object:
        point = x.tolist()
        returned = self._f(x)
        value = in_run_type(read_value(returned, point), exact=x.dtype == object)
        try:
            if not self._started:
                self._start(len(point))
            self._stream.write(",".join(map(str, [*point, value])) + "\n")
        except OSError as error:
            raise self._refusal(error) from None
        return returned

    def close(self) -> None:
        # Every row was flushed, so a failure here repeats one that was already reported.
        with contextlib.suppress(OSError):
            self._stream.close()

    def _start(self, n: int) -> None:
        self._started = True
        # A pipe or a terminal has no size, and cannot be truncated.
        if os.fstat(self._stream.fileno()).st_size:
            self._stream.truncate(0)
        self._stream.write("".join(f"x{i + 1}," for i in range(n)) + "f\n")

    def _refusal(self, error: OSError) -> UsageError:
        return UsageError(f"cannot write the log {self._path}: {error.strerror}")
