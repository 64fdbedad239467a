"""The caller's f and grad, as the boxes and the checks need them."""

import contextvars
import math
import operator
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from reflam.checking.assumptions import Precision
from reflam.driver import values
from reflam.driver.result import Array, Status, Stop
from reflam.driver.settings import Function, Settings
from reflam.numerics import Number, is_finite, show

# Below this, f counts as unbounded. Stopping here spares f the overflow of the next expansion.
VALUE_FLOOR = -(10**300)

T = TypeVar("T")


class Objective:
    """An `Oracle` that counts calls, keeps to the budget, and remembers the best point."""

    def __init__(self, settings: Settings, max_evals: int | None) -> None:
        self._f = settings.f
        self._exact = settings.exact
        self.max_evals = max_evals
        self._call: Callable[..., object] = operator.call
        self._floor: Number = -math.inf
        self.precision = Precision(*[0.0 if self._exact else sys.float_info.epsilon] * 2)
        self.nfev = 0
        self.y = self._array(settings.x0)
        self.f_y: Number = math.nan
        self.best_value: Number = math.nan
        # Where the best point differs from y. A copy at each improvement would cost O(n).
        self._best_offsets: dict[int, Number] = {}

    def start(self) -> Number:
        """Evaluate f(x₀)."""
        self.nfev += 1
        value = self._read(self._call(self._f, self.y.copy()), 0, self.y[0])
        if not is_finite(value):
            raise ValueError(
                f"f is {value} at x0 = {values.show_point(self.y)}: "
                "LAM needs a finite value at x0, so start from another point"
            )
        self.f_y = self.best_value = value
        floor = min(VALUE_FLOOR, 2 * value)
        self._floor = floor if self._exact else float(floor)
        return value

    def serving(self, work: Callable[..., T], *arguments: Any) -> T:
        """Do work that has a context of its own, while f shares the caller's context variables."""
        context = contextvars.copy_context()
        self._call = context.run
        try:
            return work(*arguments)
        finally:
            self._call = operator.call
            for variable, value in context.items():
                if variable.get(self) is not value:
                    variable.set(value)

    def value(self, i: int, coordinate: Number) -> Number:
        if self.nfev == self.max_evals:
            raise Stop(
                Status.MAX_EVALS,
                f"the budget of {self.nfev} evaluations ran out: raise max_evals to go further, "
                "unless f has no minimum",
            )
        # This runs for every evaluation, so the common case calls nothing but f.
        self.nfev += 1
        point = self.y.copy()
        point[i] = coordinate
        returned = self._call(self._f, point)
        value: Number
        if isinstance(returned, float) and not self._exact:
            value = float(returned)
        else:
            value = self._read(returned, i, coordinate)
        if value < self.best_value:
            if value != -math.inf:
                self.best_value, self._best_offsets = value, {i: coordinate}
            if value <= self._floor:
                where = values.show_point(self._point(i, coordinate))
                raise Stop(
                    Status.UNBOUNDED, f"f looks unbounded below: it is {show(value)} at x = {where}"
                )
        return value

    def move(self, i: int, coordinate: Number, value: Number) -> None:
        if i not in self._best_offsets:
            self._best_offsets[i] = self.y[i]
        self.y[i], self.f_y = coordinate, value

    def best_point(self) -> Array:
        point = self.y.copy()
        for i, coordinate in self._best_offsets.items():
            point[i] = coordinate
        return point

    def gradient(self, grad: Function, x: Sequence[Number]) -> list[Number]:
        returned = self._call(grad, self._array(x))
        if (
            type(returned) is np.ndarray
            and not self._exact
            and (returned.dtype, returned.shape) == (np.float64, self.y.shape)
        ):
            entries: list[Number] = returned.tolist()
            return entries
        read = values.read_array(returned)
        if read is None or len(read[0]) != len(x):
            error = TypeError if read is None else ValueError
            raise error(
                f"grad must return {len(x)} real numbers, but at x = {values.show_point(x)} "
                f"it returned {values.describe(returned)}"
            )
        epsilon = values.epsilon_of(returned, read[0])
        self.precision.gradient = max(self.precision.gradient, epsilon)
        return [values.in_run_type(entry, self._exact) for entry in read[0]]

    def _read(self, returned: object, i: int, coordinate: Number) -> Number:
        number = values.read_value(returned, self._coordinates(i, coordinate))
        self.precision.value = max(self.precision.value, values.epsilon_of(returned, [number]))
        return values.in_run_type(number, self._exact)

    def _point(self, i: int, coordinate: Number) -> Array:
        point = self.y.copy()
        point[i] = coordinate
        return point

    def _coordinates(self, i: int, coordinate: Number) -> Iterator[Number]:
        """The trial point, built only if a message needs it: f may have changed its own copy."""
        yield from self._point(i, coordinate)

    def _array(self, x: Sequence[Number]) -> Array:
        return np.array(x, dtype=object if self._exact else np.float64)
