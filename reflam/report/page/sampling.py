"""Extra calls of f, made after the run to draw its curves and contours."""

import itertools
import math
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import contourpy
import numpy as np

from reflam.driver.settings import Function
from reflam.driver.values import in_run_type, read_value
from reflam.numerics import Number, to_float
from reflam.records import Box, Walls
from reflam.report.numbers import finite

# The page's script gets places as whole numbers, from 0 to SPAN across the picture.
SPAN = 1000
_GRID = 48
_LEVELS = 14
_PROFILE = 120
_CURVE = 24
_MAX_NUMBERS = 100_000


class Sampler:
    """Calls f at most `budget` times. A call that fails leaves a gap in the picture.

    It never calls f outside the box.
    """

    def __init__(
        self, f: Function | None, budget: float = math.inf, box: Box[Any] | None = None
    ) -> None:
        self._f = f
        self._box = box
        self._curves: dict[object, list[Number]] = {}
        self._budget = budget
        self.ran_out = False
        self.failure: str | None = None

    def walls(self, i: int) -> Walls[Any]:
        return self._box[i] if self._box else Walls()

    def along(self, y: tuple[Number, ...], i: int, left: Number, right: Number) -> list[Number]:
        """f at even steps from y + left·eⁱ to y + right·eⁱ. Nothing if that cannot be afforded."""
        if (key := (y, i, left, right)) not in self._curves:
            walls, first, step = self.walls(i), y[i] + left, (right - left) / _CURVE
            grid = [_clip(first + step * j, walls) for j in range(_CURVE + 1)]
            points = [[*y[:i], t, *y[i + 1 :]] for t in grid]
            self._curves[key] = self.values(points, isinstance(y[i], Fraction)) or []
        return self._curves[key]

    def grid(self, i: int, window: tuple[float, float], count: int) -> list[float]:
        """Floats across the part of the window that lies in the box. None do if that is a point."""
        walls = self.walls(i)
        low, high = (to_float(_clip(end, walls)) for end in window)
        # An exact bound may round to a float outside the box.
        low = low if _clip(low, walls) == low else math.nextafter(low, math.inf)
        high = high if _clip(high, walls) == high else math.nextafter(high, -math.inf)
        return np.linspace(low, high, count).clip(low, high).tolist() if low < high else []

    def values(self, points: Sequence[Sequence[Number]], exact: bool) -> list[Number] | None:
        """f at all the points, or None if that cannot be afforded."""
        if self._f is None:
            return None
        if len(points) > self._budget:
            self.ran_out = True
            return None
        self._budget -= len(points)
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            return [self._value(self._f, point, exact) for point in points]

    def _value(self, f: Function, point: Sequence[Number], exact: bool) -> Number:
        try:
            returned = f(np.array(point, dtype=object if exact else np.float64))
            if isinstance(returned, float) and not exact:
                return float(returned)
            return in_run_type(read_value(returned, point), exact)
        except (Exception, SystemExit) as error:
            self.failure = self.failure or f"{type(error).__name__}: {error}"
            return math.nan


def _clip(t: Number, walls: Walls[Any]) -> Number:
    lower, upper = walls
    t = t if lower is None or t >= lower else lower
    return t if upper is None or t <= upper else upper


def landscape(points: Sequence[Sequence[float | None]], n: int, sampler: Sampler) -> dict[str, Any]:
    """The window that holds the points, with f's graph if n = 1 and its contours if n = 2."""
    box = [[end if end is None else finite(end) for end in sampler.walls(i)] for i in range(n)[:2]]
    xs, ys = (_framed([p[axis] for p in points], box[axis] if axis < n else ()) for axis in (0, 1))
    ground: dict[str, Any] = {"box": box, "graph": [], "contours": []}
    if n == 1:
        grid = sampler.grid(0, xs, _PROFILE)
        values = list(map(finite, sampler.values([[x] for x in grid], exact=False) or []))
        ys = _window([*values, *(p[1] for p in points)])
        return {**ground, "x": xs, "y": ys, "graph": list(zip(grid, values, strict=False))}
    # The picture is about 4:3, and both axes get one scale unless that would squash the path.
    width, height = xs[1] - xs[0], ys[1] - ys[0]
    if 1 / 10 < width / height < 10:
        xs, ys = _widened(xs, height * 4 / 3), _widened(ys, width * 3 / 4)
    if n == 2:
        ground["contours"] = _contours(xs, ys, sampler)
    return {**ground, "x": xs, "y": ys}


def _framed(values: Sequence[float | None], walls: Sequence[float | None]) -> tuple[float, float]:
    """A window that also holds each bound that is near enough to leave the path its size."""
    low, high = _window(values)
    reach = 2 * (high - low)
    near = [wall for wall in walls if wall is not None and low - reach <= wall <= high + reach]
    return _window([*values, *near])


def _window(values: Sequence[float | None]) -> tuple[float, float]:
    known = [value for value in values if value is not None and abs(value) < 1e300] or [0.0]
    low, high = min(known), max(known)
    margin = max((high - low) / 10, abs(high) * 1e-12) if high - low > 1e-300 else max(abs(low), 1)
    return low - margin, high + margin


def _widened(window: tuple[float, float], least: float) -> tuple[float, float]:
    extra = max(least - (window[1] - window[0]), 0) / 2
    return window[0] - extra, window[1] + extra


def _contours(
    xs: tuple[float, float], ys: tuple[float, float], sampler: Sampler
) -> list[list[int]]:
    across, up = sampler.grid(0, xs, _GRID), sampler.grid(1, ys, _GRID)
    values = sampler.values([[x, y] for y in up for x in across], exact=False)
    if not values:
        return []
    z = np.ma.masked_invalid(np.reshape(list(map(to_float, values)), (_GRID, _GRID)))
    if not z.count():
        return []
    # Quantiles spread the lines evenly whatever the scale of f. The power crowds the lowest.
    levels = np.quantile(z.compressed(), np.linspace(0.06, 0.97, _LEVELS) ** 1.6, method="lower")
    u, v = (np.interp(grid, window, (0, SPAN)) for grid, window in ((across, xs), (up, ys)))
    tracer = contourpy.contour_generator(u, v, z, line_type="Separate", quad_as_tri=True)
    lines = [
        np.nan_to_num(np.asarray(line)).round().astype(int).ravel().tolist()
        for level in np.unique(levels)
        for line in tracer.lines(level)
    ]
    # Noise has contours round every point of the grid. The longest lines show the most.
    lines.sort(key=len, reverse=True)
    totals = itertools.accumulate(map(len, lines))
    return [line for line, total in zip(lines, totals, strict=True) if total <= _MAX_NUMBERS]
