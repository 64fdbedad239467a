"""The intervals that the boxes run on."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction

from reflam.conformance.reading.precision import DOUBLE, is_single

# What is learnt of a step reaches this far back: from ᾱ to c·M, to M, to θ·ᾱ, to θ.
_DEPTH = 5


class Mismatch(Exception):
    """The log rules out the path being tried."""


class Arithmetic:
    """The rounding of one replay, and a trail of every change to a span, for backtracking."""

    def __init__(self, epsilon: float) -> None:
        self.epsilon = epsilon
        self.trail: list[tuple[Span, float, float, Origin]] = []

    def span(self, lo: float, hi: float) -> "Span":
        return Span(self, lo, hi)

    def given(self, number: float) -> "Span":
        """A parameter, which a program in single precision has rounded."""
        if self.epsilon == DOUBLE or is_single(number):
            return Span(self, number, number)
        return Span(self, number * (1 - self.epsilon), number * (1 + self.epsilon))

    def undo(self, mark: int = 0) -> None:
        while len(self.trail) > mark:
            span, lo, hi, origin = self.trail.pop()
            span.lo, span.hi, span.origin = lo, hi, origin

    def is_exact(self, result: float, true: Fraction) -> bool:
        return result == true and (self.epsilon == DOUBLE or is_single(result))


Origin = tuple[str, tuple["Span", ...]] | None


class Span:
    """A number between `lo` and `hi`. Products and quotients are of numbers ≥ 0 alone.

    It remembers the operation that made it, so that narrowing it narrows the operands.
    """

    __slots__ = ("arithmetic", "hi", "lo", "origin")

    def __init__(self, arithmetic: Arithmetic, lo: float, hi: float, origin: Origin = None) -> None:
        self.arithmetic = arithmetic
        self.lo = lo
        self.hi = hi
        self.origin = origin

    def __mul__(self, other: "Span") -> "Span":
        lo = self.lo * other.lo if self.lo and other.lo else 0.0
        hi = self.hi * other.hi if self.hi and other.hi else 0.0
        exact = 0 < lo == hi < math.inf and (
            _is_power_of_two(self.lo)
            or self.arithmetic.is_exact(lo, Fraction(self.lo) * Fraction(other.lo))
        )
        return self._result(lo, hi, exact, ("*", (self, other)))

    def __truediv__(self, other: "Span") -> "Span":
        lo, hi = _ratio(self.lo, other.hi, 0.0), _ratio(self.hi, other.lo, math.inf)
        exact = 0 < lo == hi < math.inf and (
            _is_power_of_two(other.lo)
            or self.arithmetic.is_exact(lo, Fraction(self.lo) / Fraction(other.lo))
        )
        return self._result(lo, hi, exact, ("/", (self, other)))

    def __rtruediv__(self, other: int) -> "Span":
        return Span(self.arithmetic, other, other) / self

    def __rmul__(self, sign: int) -> "Span":
        lo, hi = (self.lo, self.hi) if sign > 0 else (-self.hi, -self.lo) if sign else (0.0, 0.0)
        return Span(self.arithmetic, lo, hi)

    def __add__(self, other: "Span") -> "Span":
        # The cursor allows for the rounding in a point.
        return Span(self.arithmetic, self.lo + other.lo, self.hi + other.hi)

    def __sub__(self, other: "Span | int") -> "Span":
        if isinstance(other, int):
            return Span(self.arithmetic, max(self.lo - other, 0.0), self.hi - other)
        return Span(self.arithmetic, self.lo - other.hi, self.hi - other.lo, ("-", (self, other)))

    def _result(self, lo: float, hi: float, exact: bool, origin: Origin) -> "Span":
        slack = 0.0 if exact else 2 * self.arithmetic.epsilon
        return Span(self.arithmetic, lo * (1 - slack), hi * (1 + slack), origin)

    def set(self, lo: float, hi: float) -> None:
        """Take new ends, and forget the origin."""
        self.arithmetic.trail.append((self, self.lo, self.hi, self.origin))
        self.lo, self.hi, self.origin = lo, hi, None

    def narrow(self, lo: float, hi: float, depth: int = _DEPTH) -> None:
        """Take in that the number lies between lo and hi."""
        if lo <= self.lo and self.hi <= hi:
            return
        lo, hi = max(lo, self.lo), min(hi, self.hi)
        if not lo <= hi:
            raise Mismatch
        self.arithmetic.trail.append((self, self.lo, self.hi, self.origin))
        self.lo, self.hi = lo, hi
        if self.origin is None or depth == 0:
            return
        operation, operands = self.origin
        if operation == "max":
            for operand in operands:
                operand.narrow(0.0, hi, depth - 1)
            if len(reaching := [operand for operand in operands if operand.hi >= lo]) == 1:
                reaching[0].narrow(lo, hi, depth - 1)
            return
        a, b = operands
        slack = 4 * self.arithmetic.epsilon
        lo, hi = lo * (1 - slack), hi * (1 + slack)
        if operation == "*":
            a.narrow(_ratio(lo, b.hi, 0.0), _ratio(hi, b.lo, math.inf), depth - 1)
            b.narrow(_ratio(lo, a.hi, 0.0), _ratio(hi, a.lo, math.inf), depth - 1)
        elif operation == "/":
            b.narrow(_ratio(a.lo, hi, 0.0), _ratio(a.hi, lo, math.inf), depth - 1)

    def refresh(self, depth: int = _DEPTH) -> None:
        """Take in what has since been learnt of the operands of a product or a maximum."""
        if self.origin is not None and depth:
            operation, operands = self.origin
            for operand in operands:
                operand.refresh(depth - 1)
            fresh = greatest(operands) if operation == "max" else operands[0] * operands[1]
            if operation in ("max", "*"):
                self.narrow(fresh.lo, fresh.hi, 0)

    @property
    def middle(self) -> float:
        return self.lo if self.lo == self.hi else self.lo / 2 + self.hi / 2


def _is_power_of_two(number: float) -> bool:
    return math.frexp(number)[0] == 0.5


def _ratio(a: float, b: float, unknown: float) -> float:
    return a / b if 0 < b < math.inf and a < math.inf else unknown


def greatest(*given: Span | Iterable[Span]) -> Span:
    """`max`, for spans."""
    spans = [span for each in given for span in ([each] if isinstance(each, Span) else each)]
    lo = max([span.lo for span in spans])
    spans = [span for span in spans if span.hi >= lo]
    # max{θa, θb} = θ·max{a, b}, and only in that form does the maximum tell of θ.
    products = [span.origin[1] for span in spans if span.origin and span.origin[0] == "*"]
    if len(products) > 1 and all(factor is products[0][0] for factor, _ in products):
        spans = [span for span in spans if not (span.origin and span.origin[0] == "*")]
        spans.append(products[0][0] * greatest([other for _, other in products]))
    hi = max([span.hi for span in spans])
    return Span(spans[0].arithmetic, lo, hi, ("max", tuple(spans)))


def simplest(lo: float, hi: float) -> float:
    """The number between lo and hi that has the fewest decimal digits."""
    if lo <= 0 <= hi:
        return 0.0
    if hi < 0:
        return -simplest(-hi, -lo)
    if lo < hi and lo < math.inf:
        for digits in range(17):
            unit = Decimal(10) ** (Decimal(lo).adjusted() - digits)
            upward = float(Decimal(lo).quantize(unit, ROUND_CEILING))
            for candidate in (float(f"{lo / 2 + hi / 2:.{digits}e}"), upward):
                if lo <= candidate <= hi and candidate < math.inf:
                    return candidate
    return lo
