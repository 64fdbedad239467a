"""What the running claims remember of a run, in O(n) memory, and the facts made from it."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from reflam.checking.assumptions import Assumptions
from reflam.claims.claim import Facts, Success
from reflam.numerics import Number, is_finite, to_fraction
from reflam.reals import R, Real
from reflam.records import Iteration, State

S = TypeVar("S", bound=Real)


def norm_key(vector: Sequence[R]) -> Number:
    """Orders vectors of one number type by their norm."""
    floats = [entry for entry in vector if isinstance(entry, float)]
    return math.hypot(*floats) if floats else sum(to_fraction(entry) ** 2 for entry in vector)


class History(Generic[R]):
    """The run up to and including `latest`, an iteration that `add` replaces."""

    latest: Iteration[R]
    values: list[R]  # of its trials

    def __init__(self, start: State[R], assumptions: Assumptions[R]) -> None:
        self.assumptions = assumptions
        self.first_value = start.value
        self.first_step = start.max_step
        self.iterations = 0
        self.evaluations = 1
        self.step_sum = Fraction(0)
        self.lowest = start.value
        # None where the gradient is not asked for, or is not finite.
        self.gradient: Sequence[R] | None = None
        self.least_gradient: Sequence[R] = ()
        self._least_norm: Number = math.inf

    def add(self, it: Iteration[R]) -> None:
        self.latest = it
        self.iterations += 1
        self.values = [trial.value for search in it.searches for trial in search.trials]
        self.evaluations += len(self.values)
        if self.assumptions.f_min is not None:
            self.step_sum += to_fraction(it.after.max_step) ** 2
            # min passes over a NaN unless it comes first, and f(x_k) is finite.
            self.lowest = min(it.before.value, *self.values)
        if self.assumptions.grad is not None and self.assumptions.lipschitz is not None:
            self._add_gradient(self.assumptions.grad(it.before.x))

    def _add_gradient(self, gradient: Sequence[R]) -> None:
        self.gradient = gradient if all(map(is_finite, gradient)) else None
        if self.gradient is not None:
            norm = norm_key(gradient)
            if norm <= self._least_norm:
                self.least_gradient, self._least_norm = gradient, norm

    def facts(self, number: Callable[[object], S]) -> Facts[S]:
        """The facts of the latest iteration, computed in the number type that `number` gives."""
        before, searches, after = self.latest
        lipschitz, f_min, zero = self.assumptions.lipschitz, self.assumptions.f_min, number(0.0)

        def squared(vector: Sequence[R]) -> S:
            entries = list(map(number, vector))
            return sum(map(operator.mul, entries, entries), zero)

        successes = [
            Success(number(s.alpha_bar), number(s.alpha), number(s.f_y) - number(s.value))
            for s in searches
            if not s.failed
        ]
        return Facts(
            n=len(searches),
            successes=tuple(successes),
            decrease=number(before.value) - number(after.value),
            step_before=number(before.max_step),
            step_after=number(after.max_step),
            lipschitz=zero if lipschitz is None else number(lipschitz),
            gradient_squared=squared(self.gradient or ()),
            least_gradient_squared=squared(self.least_gradient),
            iterations=self.iterations,
            evaluations=self.evaluations,
            first_step=number(self.first_step),
            step_sum=number(self.step_sum),
            gap=zero if f_min is None else number(self.first_value) - number(f_min),
            undershoot=zero if f_min is None else number(f_min) - number(self.lowest),
        )
