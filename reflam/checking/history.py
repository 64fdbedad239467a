"""What the running claims remember of a run, in O(n) memory, and the facts made from it."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, Generic, TypeVar

from reflam.checking.assumptions import Assumptions
from reflam.claims.claim import Facts, Success
from reflam.claims.gradient_bound import kappa
from reflam.claims.projection import projected
from reflam.numerics import Number, is_finite, to_float, to_fraction
from reflam.reals import R, Real
from reflam.records import Iteration, Parameters, Search, State, record

S = TypeVar("S", bound=Real)


def norm_key(vector: Sequence[Any]) -> Number | None:
    """Orders vectors of one number type by their norm. None if an entry is not finite."""
    if set(map(type, vector)) == {float} and (norm := math.hypot(*vector)) < math.inf:
        return norm
    if not all(map(is_finite, vector)):
        return None
    floats = [entry for entry in vector if isinstance(entry, float)]
    return math.hypot(*floats) if floats else sum(to_fraction(entry) ** 2 for entry in vector)


class SquareSum:
    """An exact sum of squares, with a float beside it that is right to a rounding for each term."""

    def __init__(self, terms: Iterable[object] = ()) -> None:
        self.estimate = 0.0
        # The floats' share is numerator/2**bits. A Fraction would take a gcd at each term.
        self._numerator, self._bits = 0, 0
        self._rest = Fraction(0)
        for term in terms:
            self.add(term)

    def add(self, value: object) -> None:
        if not isinstance(value, float):
            self._rest += to_fraction(value) ** 2
            self.estimate = to_float(self._rest)
            return
        self.estimate += value * value
        numerator, denominator = value.as_integer_ratio()
        bits = 2 * (denominator.bit_length() - 1)
        if bits > self._bits:
            self._numerator, self._bits = self._numerator << (bits - self._bits), bits
        self._numerator += (numerator * numerator) << (self._bits - bits)

    def exact(self) -> Fraction:
        return self._rest + Fraction(self._numerator, 1 << self._bits)


class History(Generic[R]):
    """The run up to and including `latest`, an iteration that `add` replaces."""

    latest: Iteration[R]
    values: list[R]  # of its trials
    successes: list[Search[R]]
    step_before: R
    step_after: R

    def __init__(self, start: State[R], assumptions: Assumptions[R], p: Parameters[R]) -> None:
        self.assumptions = assumptions
        self._p = p
        self.first_value = start.value
        self.first_step = start.max_step
        self.iterations = 0
        self.evaluations = 1
        self.lowest = start.value
        # None where the gradient is not asked for, or is not finite.
        self.gradient: Sequence[R] | None = None  # on a box, G_κ
        self.true_gradient: Sequence[R] = ()
        self.least_gradient: Sequence[R] = ()
        self._least_norm: Number = math.inf
        self._step_sum = SquareSum()
        self._gradient_sum = SquareSum()

    def add(self, it: Iteration[R]) -> None:
        before, searches, after = self.latest = it
        self.iterations += 1
        self.values = [trial.value for search in searches for trial in search.trials]
        self.successes = [search for search in searches if not search.failed]
        self.step_before, self.step_after = before.max_step, after.max_step
        self.evaluations += len(self.values)
        if self.assumptions.f_min is not None:
            self._step_sum.add(self.step_after)
            # min passes over a NaN unless it comes first, and f(x_k) is finite.
            self.lowest = min([before.value, *self.values])
        if self.assumptions.grad is not None and self.assumptions.lipschitz is not None:
            self._add_gradient(self.assumptions.grad(before.x), self.assumptions.lipschitz)

    def _add_gradient(self, gradient: Sequence[R], lipschitz: R) -> None:
        norm = norm_key(gradient)
        if norm is None:
            self.gradient, self.true_gradient = None, ()
            return
        self.true_gradient = gradient
        if (box := self.assumptions.box) is not None:
            scale, x = kappa(lipschitz, self._p), self.latest.before.x
            gradient = [
                projected(partial, x_i, lower, upper, scale)
                for partial, x_i, (lower, upper) in zip(gradient, x, box, strict=True)
            ]
            norm = norm_key(gradient) or 0.0
        self.gradient = gradient
        if norm <= self._least_norm:
            self.least_gradient, self._least_norm = gradient, norm
        for term in [norm] if isinstance(norm, float) and norm < math.inf else gradient:
            self._gradient_sum.add(term)

    def facts(self, number: Callable[[Any], S]) -> Facts[S]:
        """The facts of the latest iteration, computed in the number type that `number` gives."""
        before, searches, after = self.latest
        lipschitz, f_min, zero = self.assumptions.lipschitz, self.assumptions.f_min, number(0.0)

        def squared(vector: Sequence[Any]) -> S:
            if type(zero) is float:
                norm = math.hypot(*vector)
                return number(norm * norm)
            return number(SquareSum(vector).exact())

        successes = [
            record(Success, (number(s.alpha_bar), number(s.alpha), number(s.f_y) - number(s.value)))
            for s in self.successes
        ]
        if self.assumptions.box is not None:
            successes = [
                s._replace(alpha_bar=s.alpha) if s.alpha < s.alpha_bar else s for s in successes
            ]
        gradient_squared = squared(self.gradient or ())
        is_least = self.least_gradient is self.gradient
        step_sum, gradient_sum = (
            total.estimate if type(zero) is float else total.exact()
            for total in (self._step_sum, self._gradient_sum)
        )
        return Facts(
            n=len(searches),
            successes=tuple(successes),
            decrease=number(before.value) - number(after.value),
            step_before=number(self.step_before),
            step_after=number(self.step_after),
            lipschitz=zero if lipschitz is None else number(lipschitz),
            gradient_squared=gradient_squared,
            least_gradient_squared=gradient_squared if is_least else squared(self.least_gradient),
            gradient_sum=number(gradient_sum),
            iterations=self.iterations,
            evaluations=self.evaluations,
            first_step=number(self.first_step),
            step_sum=number(step_sum),
            gap=zero if f_min is None else number(self.first_value) - number(f_min),
            undershoot=zero if f_min is None else number(f_min) - number(self.lowest),
        )
