"""How wrong f and grad may be, and how much of a gradient that error could hide.

docs/rounding.md states this model and derives it.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any, Generic

from reflam.checking.history import History
from reflam.numerics import is_finite, to_float
from reflam.reals import R
from reflam.records import Iteration, Parameters, Search

_SINGLE_BITS = 24
_SINGLE_EPSILON = 2.0**-23
# An error inferred from f's digits alone is at most this share of how far f has moved.
_SPREAD_SHARE = 2**-12


class Digits:
    """What the binary digits of f's values show of the arithmetic behind them."""

    def __init__(self) -> None:
        self.grid = math.inf  # every value is a multiple of this power of two
        self.bits = 0  # the longest significand

    def add(self, values: list[float]) -> None:
        # Smallest first: it is the likeliest to have the finest digit.
        for size in sorted(map(abs, values)):
            if self.bits > _SINGLE_BITS:
                # A float of 2⁵² grids or more has no digit below the grid.
                if size >= 2.0**52 * self.grid:
                    return
                if size % self.grid == 0:
                    continue
            if size:
                mantissa, exponent = math.frexp(size)
                significand = int(mantissa * 2.0**53)
                bits = 54 - (significand & -significand).bit_length()
                self.bits = max(self.bits, bits)
                self.grid = min(self.grid, math.ldexp(1, exponent - bits))

    @property
    def epsilon(self) -> float:
        """That of float32 if the values fill its significand and never exceed it, else 0."""
        return _SINGLE_EPSILON if _SINGLE_BITS - 1 <= self.bits <= _SINGLE_BITS else 0.0


class Noise(Generic[R]):
    """The error model of one run.

    `learn` must see every iteration. `assess` works out the errors of the latest one, which only a
    claim that fails has a use for.
    """

    def __init__(self, history: History[R], p: Parameters[R], step_epsilon: float) -> None:
        self._history = history
        self._step_epsilon = step_epsilon
        # The shortest distance that a successful linesearch compares values over, as a share of α.
        self._span = min(1.0, to_float(p.linesearch_kind.tested_step(p.one, p.delta)))
        self._digits = Digits()
        self._spread = 0.0
        self._curvature = 0.0
        self._least_change = math.inf
        self._assessed = False
        self._single_error = 0.0  # what `value_error` would be, were f computed in float32
        # A bound on the error in a value of f.
        self.value_error = 0.0
        # What is left of ‖∇f(x_k)‖ after all that error could hide, or None if it hides nothing.
        self.sure_gradient: float | None = None
        self.least_sure_gradient = math.inf

    def learn(self) -> None:
        self._assessed = False
        if self._errs():
            it = self._history.latest
            values: list[Any] = [it.before.value, *self._history.values]
            floats = values if self._step_epsilon else list(map(to_float, values))
            if not math.isfinite(sum(floats)):
                floats = list(filter(math.isfinite, floats))
            self._learn(it, floats)

    def assess(self) -> None:
        if self._assessed:
            return
        self._assessed = True
        history = self._history
        self.sure_gradient = None
        if self._errs():
            self._allow_for_errors(history.latest)
        # No smooth f is NaN or infinite, so the bound has no premise here.
        if history.gradient is None or not all(map(is_finite, history.values)):
            self.sure_gradient = 0.0
        if self.sure_gradient is not None:
            self.least_sure_gradient = min(self.least_sure_gradient, self.sure_gradient)

    def suggested_error(self, needs: Sequence[str]) -> float | None:
        """An `f_error` for a claim that has just failed, if float32 inside f could be the cause.

        A float64 term that is added to such a part fills the digits that would give it away.
        """
        self.assess()
        history, needed = self._history, 0.0
        if "grad" in needs:
            pairs = zip(history.gradient or (), history.latest.searches, strict=False)
            hiding = (abs(to_float(slope)) * self._distance(search) / 2 for slope, search in pairs)
            needed = max(hiding, default=0.0)
        if "f_min" in needs:
            needed = max(needed, to_float(history.assumptions.f_min) - to_float(history.lowest))
        if not 0 < needed <= self._single_error < sys.float_info.max / 10:
            return None
        return float(f"1e{math.ceil(math.log10(max(needed, self._single_error / 8)))}")

    def _distance(self, search: Search[R]) -> float:
        """Between the two values of f that the linesearch compared last."""
        span = to_float(search.alpha_bar) if search.failed else to_float(search.alpha) * self._span
        box = self._history.assumptions.box
        if box is None:
            return span
        # A step that a bound has cut is tested over a shorter distance.
        cut = (trial.step for trial in search.trials if trial.coordinate in box[search.i])
        return min([span, *map(to_float, cut)])

    def _errs(self) -> bool:
        assumptions = self._history.assumptions
        precision = assumptions.precision
        return bool(
            self._step_epsilon or precision.value or precision.gradient or assumptions.f_error
        )

    def _learn(self, it: Iteration[R], values: list[float]) -> None:
        self._digits.add(values)
        first = to_float(self._history.first_value)
        self._spread = max(self._spread, first - to_float(it.after.value))
        reference, least = to_float(it.before.value), self._least_change
        for value in values:
            if -least < value - reference < least and value != reference:
                least = abs(value - reference)
        self._least_change = least
        # Only the first iteration in which f changes: later, short steps would measure the noise.
        if self._curvature > 0:
            return
        lowest, highest = min(values, default=first), max(values, default=first)
        self._spread = max(self._spread, first - lowest, highest - first)
        for search in it.searches:
            for trial in search.trials:
                change, alpha = abs(to_float(trial.value - search.f_y)), to_float(trial.alpha)
                if change < math.inf and alpha > 0 and change / alpha / alpha > self._curvature:
                    self._curvature = change / alpha / alpha

    def _allow_for_errors(self, it: Iteration[R]) -> None:
        assumptions, n = self._history.assumptions, len(it.searches)
        known = assumptions.lipschitz
        lipschitz = self._curvature if known is None else to_float(known)
        gradient = list(map(to_float, self._history.gradient or ()))
        norm = math.hypot(*map(to_float, self._history.true_gradient))
        reach = math.sqrt(n) * to_float(it.after.max_step)
        length = 1 + math.hypot(*map(to_float, it.before.x)) + reach
        size = max(abs(to_float(it.before.value)), abs(to_float(it.after.value)))
        operations = 8 * (n + 3)
        first = abs(to_float(self._history.first_value))
        magnitude = size + first + (norm + lipschitz * length) * length
        self._single_error = operations * _SINGLE_EPSILON * magnitude

        if assumptions.f_error is None:
            epsilon = max(assumptions.precision.value, self._digits.epsilon)
            cancelled = min(16 * self._digits.grid, self._spread * _SPREAD_SHARE)
            error = operations * epsilon * magnitude + cancelled
        else:
            # The trial points, and the value itself, are rounded whatever the caller says of f.
            epsilon = self._step_epsilon
            displaced = (norm + lipschitz * reach) * length
            error = to_float(assumptions.f_error) * (1 + 2**-40) + epsilon * (size + 4 * displaced)
        # A NaN here comes from 0·inf, in magnitudes past the range of floats.
        self.value_error = math.inf if math.isnan(error) else error + sys.float_info.min

        epsilon = max(epsilon, assumptions.precision.gradient, sys.float_info.epsilon)
        gradient_error = operations * epsilon * (norm + lipschitz * length)
        may_be_stepped = assumptions.f_error is None and assumptions.precision.value > 0
        sure = []
        for slope, search in zip(gradient, it.searches, strict=False):
            span = self._distance(search)
            error = max(self.value_error, self._stair(search) if may_be_stepped else 0.0)
            hidden = gradient_error + 2 * error / span if span > 0 else math.inf
            sure.append(abs(slope) - hidden if abs(slope) > hidden else 0.0)
        self.sure_gradient = math.hypot(*sure)

    def _stair(self, search: Search[R]) -> float:
        """The error that this linesearch would suffer if f were a staircase.

        A stair can hide a decrease, but cannot fake a rise. None is higher than the least change
        that f has shown.
        """
        refused = search.trials if search.failed else search.trials[-1:]
        if any(trial.value <= search.value for trial in refused):
            return self._least_change
        if any(trial.value <= search.f_y for trial in refused):
            # An overshoot to the far side of a symmetric valley looks the same, hence the cap.
            return min(self._least_change, self._spread * _SPREAD_SHARE)
        return 0.0
