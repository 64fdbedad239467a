"""Which outcomes of a sufficient-decrease test a log's numbers allow."""

import math
from fractions import Fraction
from typing import NamedTuple

from reflam.conformance.reading.precision import DOUBLE, Precision, is_single
from reflam.conformance.replay.span import Span


class Test(NamedTuple):
    """value ≤ reference − γ·length·other_length. In the paper the two lengths are one."""

    step: int  # of the box: 2, 3 or 5
    value: Span
    reference: Span
    gamma: Span
    length: Span
    other_length: Span


class Odds(NamedTuple):
    """It may pass for γ ≤ `passes_to`, and fail for γ ≥ `fails_from`. The overlap is rounding."""

    passes_to: float
    fails_from: float
    tie: bool = False


_FAILS = Odds(-math.inf, 0.0)
_PASSES = Odds(math.inf, math.inf)
_EITHER = Odds(math.inf, 0.0)


def ceiling(value: Span, precision: Precision) -> float:
    """A value that is logged above this was above `value` in the program too.

    Writing keeps order. But a program in single precision may round f after logging it.
    """
    grain = precision.f
    if grain.epsilon == DOUBLE or not math.isfinite(value.hi):
        return value.hi
    return value.hi + grain.epsilon * abs(value.hi) + 2 * grain.error(value.hi) + grain.tiny


def odds(test: Test, precision: Precision, drift: float) -> Odds:
    """`drift` is the error in a length that a program takes from its points."""
    value, reference, grain = test.value, test.reference, precision.f
    if math.isnan(value.lo) or value.lo > ceiling(reference, precision):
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
    slack = 8 * max(grain.epsilon, test.length.arithmetic.epsilon)
    a, b = test.length, test.other_length
    low = max(a.lo - drift, 0.0) * max(b.lo - drift, 0.0) * (1 - slack) - grain.tiny
    high = (a.hi + drift) * (b.hi + drift) * (1 + slack) + grain.tiny
    passes_to = most / low if 0 < low < math.inf else math.inf
    fails_from = max(least / high, 0.0) if high * grain.tiny < 1 else 0.0
    in_doubt = fails_from <= test.gamma.lo <= passes_to
    return Odds(passes_to, fails_from, in_doubt and _is_exact_tie(test, precision))


def _is_exact_tie(test: Test, precision: Precision) -> bool:
    """Whether both sides are equal, and no order of operations could round either."""
    spans = test[1:]
    if not precision.true_ties or any(not -math.inf < s.lo == s.hi < math.inf for s in spans):
        return False
    if test.value.lo == test.reference.lo:
        return False
    value, reference, gamma, a, b = (Fraction(span.lo) for span in spans)
    if value != reference - gamma * a * b:
        return False
    results = (gamma, a * b, gamma * a, gamma * a * b, value, reference)
    return all(
        result < 1e300
        and float(result) == result
        and (precision.f.epsilon == DOUBLE or is_single(float(result)))
        for result in results
    )
