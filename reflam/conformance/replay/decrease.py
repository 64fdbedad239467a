"""The two sides of a test of sufficient decrease, and the outcomes that a log's numbers allow."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from reflam.conformance.reading.precision import DOUBLE, LogPrecision, is_single
from reflam.conformance.replay.span import Arithmetic, Plain, Span


class Rate(Span):
    """γ, or a number that a variant uses in its place. The tests narrow it."""

    __slots__ = ()

    def __mul__(self, other: Span | Plain) -> Span:
        if isinstance(other, Span) and not isinstance(other, Rate):
            return Demand(self, ()) * other
        product = Span.__mul__(self, other)
        return Rate(self.arithmetic, product.lo, product.hi, product.origin)

    __rmul__ = __mul__


class Demand(Span):
    """The right side of a test: γ times some lengths, which in the paper are the step twice."""

    __slots__ = ("gamma", "lengths")

    def __init__(self, gamma: Span, lengths: tuple[Span, ...]) -> None:
        lo, hi, slack = gamma.lo, gamma.hi, 2 * gamma.arithmetic.epsilon
        for length in lengths:
            lo = lo * length.lo * (1 - slack) if lo and length.lo > 0 else 0.0
            hi = hi * length.hi * (1 + slack) if hi and length.hi else 0.0
        super().__init__(gamma.arithmetic, lo, hi)
        self.gamma, self.lengths = gamma, lengths

    def __mul__(self, other: Span | Plain) -> Span:
        if not isinstance(other, Span):
            return Demand(self.gamma * other, self.lengths)
        is_square = other.origin and other.origin[0] == "*" and len(set(other.origin[1])) == 1
        lengths = other.origin[1] if other.origin and is_square else (other,)
        return Demand(self.gamma, self.lengths + lengths)

    __rmul__ = __mul__


class LoggedValue(Span):
    """A value of f, from a row. `judge` decides the tests that it comes into."""

    __slots__ = ("judge", "row")

    def __init__(self, arithmetic: Arithmetic, row: Sequence[float], judge: "Decider") -> None:
        super().__init__(arithmetic, row[-1], row[-1])
        self.row, self.judge = row, judge

    def __sub__(self, other: Span | Plain) -> Span:
        return Decrease(self, other) if isinstance(other, LoggedValue) else super().__sub__(other)


class Decrease(Span):
    """The left side of a test: (reference − value)·scale. Its comparisons allow for rounding."""

    __slots__ = ("reference", "scale", "value")

    def __init__(
        self, reference: LoggedValue, value: LoggedValue, scale: Span | None = None
    ) -> None:
        super().__init__(value.arithmetic, reference.lo - value.hi, reference.hi - value.lo)
        self.reference, self.value, self.scale = reference, value, scale
        if scale is not None:
            scaled = Span.__mul__(self, scale)
            self.lo, self.hi = scaled.lo, scaled.hi

    def __mul__(self, other: Span | Plain) -> Span:
        scale = self.arithmetic.of(other)
        if self.scale is not None or scale.hi < 0:
            return super().__mul__(scale)
        return Decrease(self.reference, self.value, scale)

    def __ge__(self, other: Span | Plain) -> bool:
        return self._passes(other, strict=False)

    def __gt__(self, other: Span | Plain) -> bool:
        return self._passes(other, strict=True)

    def __le__(self, other: Span | Plain) -> bool:
        return not (math.isnan(self.lo) or self > other)

    def __lt__(self, other: Span | Plain) -> bool:
        return not (math.isnan(self.lo) or self >= other)

    def _passes(self, other: Span | Plain, strict: bool) -> bool:
        if isinstance(other, Demand):
            return self.value.judge(self, other, strict)
        if (required := self.arithmetic.of(other)).lo < 0:
            return Span.__gt__(self, required) if strict else Span.__ge__(self, required)
        return self.value.judge(self, Demand(required, ()), strict)


Decider = Callable[[Decrease, Demand, bool], bool]


class Odds(NamedTuple):
    """It may pass for γ ≤ `passes_to`, and fail for γ ≥ `fails_from`. The overlap is rounding."""

    passes_to: float
    fails_from: float
    tie: bool = False


_FAILS = Odds(-math.inf, 0.0)
_PASSES = Odds(math.inf, math.inf)
_EITHER = Odds(math.inf, 0.0)


def ceiling(value: Span, precision: LogPrecision) -> float:
    """A value that is logged above this was above `value` in the program too.

    Writing keeps order. But a program in single precision may round f after logging it.
    """
    grain = precision.f
    if grain.epsilon == DOUBLE or not math.isfinite(value.hi):
        return value.hi
    return value.hi + grain.epsilon * abs(value.hi) + 2 * grain.error(value.hi) + grain.tiny


def odds(decrease: Decrease, demand: Demand, precision: LogPrecision, drift: float) -> Odds:
    """`drift` is the error in a length that a program takes from its points."""
    value, reference, grain = decrease.value, decrease.reference, precision.f
    if math.isnan(value.lo) or value.lo > ceiling(reference, precision):
        return _FAILS
    if value is reference:  # a step of 0
        return _FAILS
    if not math.isfinite(reference.lo):
        return _EITHER
    if value.hi == -math.inf:
        return _PASSES

    # The paper's form of the test rounds reference − γα², and reflam's rounds the difference.
    size = max(-reference.lo, reference.hi)
    error = grain.error(value.lo) + grain.error(size) + grain.tiny
    error += grain.epsilon * abs(value.lo) + grain.epsilon * size
    most, least = reference.hi - value.lo + error, reference.lo - value.hi - error
    slack = 8 * max(grain.epsilon, value.arithmetic.epsilon)
    low, high = 1 - slack, 1 + slack
    for length in demand.lengths:
        low, high = low * max(length.lo - drift, 0.0), high * (length.hi + drift)
    if (scale := decrease.scale) is not None:
        low = low / scale.hi if scale.hi else 0.0
        high = high / scale.lo if scale.lo > 0 else math.inf
    low, high = low - grain.tiny, high + grain.tiny
    passes_to = most / low if 0 < low < math.inf else math.inf
    fails_from = max(least / high, 0.0) if high * grain.tiny < 1 else 0.0
    in_doubt = fails_from <= demand.gamma.lo <= passes_to
    return Odds(passes_to, fails_from, in_doubt and _is_exact_tie(decrease, demand, precision))


def _is_exact_tie(decrease: Decrease, demand: Demand, precision: LogPrecision) -> bool:
    """Whether both sides are equal, and no order of operations could round either."""
    spans = (decrease.value, decrease.reference, demand.gamma, *demand.lengths)
    if not precision.true_ties or any(not -math.inf < s.lo == s.hi < math.inf for s in spans):
        return False
    if decrease.value.lo == decrease.reference.lo or decrease.scale is not None:
        return False
    value, reference, gamma, *lengths = (Fraction(span.lo) for span in spans)
    square = math.prod(lengths, start=Fraction(1))
    if value != reference - gamma * square:
        return False
    results = (gamma, square, gamma * square, value, reference, *(gamma * a for a in lengths))
    return all(
        result < 1e300
        and float(result) == result
        and (precision.f.epsilon == DOUBLE or is_single(float(result)))
        for result in results
    )
