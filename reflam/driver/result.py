"""What a run returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reflam.checking.report import Tally, tallies_as_html
from reflam.display import html_table
from reflam.driver.values import printable, show_point
from reflam.numerics import Number, show

# float64 entries, or Fractions in an exact run.
Array = NDArray[Any]


class Status(IntEnum):
    """Why a run ended."""

    CONVERGED = 0
    MAX_EVALS = 1
    MAX_ITERS = 2
    UNBOUNDED = 3
    STEP_LOST = 4
    CALLBACK = 5
    VIOLATION = 6
    EXCEPTION = 7
    RUNNING = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    x: Array  # the last point that LAM accepted
    fun: Number
    best_x: Array  # the lowest point evaluated
    best_fun: Number
    nfev: int
    nit: int
    success: bool
    status: Status
    message: str
    report: Mapping[str, Tally] = field(repr=False)

    def __post_init__(self) -> None:
        if self.x.dtype == object:
            for name in ("x", "fun", "best_x", "best_fun"):
                object.__setattr__(self, name, np.frompyfunc(printable, 1, 1)(getattr(self, name)))

    def _repr_html_(self) -> str:
        rows = [
            ("x", show_point(self.x)),
            ("fun", show(self.fun)),
            ("status", f"{self.status.name}: {self.message}"),
            ("cost", f"{self.nit} iterations, {self.nfev} evaluations"),
        ]
        return html_table(rows) + tallies_as_html(self.report)


class Stop(Exception):
    """Ends a run, from inside a linesearch if need be. It never reaches the caller."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status
