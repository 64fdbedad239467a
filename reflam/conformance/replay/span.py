"""The intervals that the boxes and their rules run on."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

from reflam.conformance.reading.precision import DOUBLE, is_single

# What is learnt of a step reaches this far back: from ᾱ to c·M, to M, to θ·ᾱ, to θ.
DEPTH = 5

Origin = tuple[str, tuple["Span", ...]] | None
Plain = float | Fraction


class Mismatch(Exception):
    """The log rules out the path being tried."""


class Arithmetic:
    """The rounding of one replay, and a trail of every change to a span, for backtracking."""

    # Which of so many outcomes to take. The replay comes back for the others if it must.
    pick: Callable[[int], int]

    def __init__(self, epsilon: float) -> None:
        self.epsilon = epsilon
        self.trail: list[tuple[Span, float, float, Origin]] = []
        self.answers: dict[tuple[str, Span, Span], bool] = {}  # of this iteration

    def span(self, lo: float, hi: float) -> "Span":
        return Span(self, lo, hi)

    def of(self, number: "Span | Plain") -> "Span":
        """A plain number is one that a program in single precision has rounded."""
        if isinstance(number, Span):
            return number
        number = float(number)
        error = 0.0 if self.holds(number) else self.epsilon * abs(number)
        return Span(self, number - error, number + error)

    def holds(self, number: float) -> bool:
        return self.epsilon == DOUBLE or is_single(number) or math.isinf(number)

    def either(self, question: tuple[str, "Span", "Span"], first: bool) -> bool:
        """The answer to a question that the intervals leave open. It stays the same if repeated."""
        if question not in self.answers:
            self.answers[question] = first != bool(self.pick(2))
        return self.answers[question]

    def undo(self, mark: int = 0) -> None:
        while len(self.trail) > mark:
            span, lo, hi, origin = self.trail.pop()
            span.lo, span.hi, span.origin = lo, hi, origin


class Span:
    """A number between `lo` and `hi`.

    It remembers the operation that made it, so that narrowing it narrows the operands. A comparison
    that may go either way is first taken as false, and narrows both sides.
    """

    __slots__ = ("arithmetic", "hi", "lo", "origin")

    def __init__(self, arithmetic: Arithmetic, lo: float, hi: float, origin: Origin = None) -> None:
        self.arithmetic = arithmetic
        self.lo = lo
        self.hi = hi
        self.origin = origin

    def __mul__(self, other: "Span | Plain") -> "Span":
        a, b = self, self.arithmetic.of(other)
        if b.lo == 1 == b.hi:
            return a
        if a.lo < 0 or b.lo < 0:
            ends = [x * y if x and y else 0.0 for x in (a.lo, a.hi) for y in (b.lo, b.hi)]
            return self._rounded(min(ends), max(ends), False, None)
        lo = a.lo * b.lo if a.lo and b.lo else 0.0
        hi = a.hi * b.hi if a.hi and b.hi else 0.0
        exact = 0 < lo == hi < math.inf and _is_product(lo, a.lo, b.lo)
        return self._rounded(lo, hi, exact, ("*", (a, b)))

    def __rmul__(self, other: "Span | Plain") -> "Span":
        if not isinstance(other, Span) and other in (1, -1):
            return self if other == 1 else -self
        return Span.__mul__(self.arithmetic.of(other), self)

    def __truediv__(self, other: "Span | Plain") -> "Span":
        a, b = self, self.arithmetic.of(other)
        if b.lo < 0:
            return -a / -b if b.hi < 0 else Span(a.arithmetic, -math.inf, math.inf)
        if a.lo < 0:
            return a * (1 / b)
        lo, hi = _ratio(a.lo, b.hi, 0.0), _ratio(a.hi, b.lo, math.inf)
        exact = 0 < lo == hi < math.inf and _is_product(a.lo, lo, b.lo)
        return self._rounded(lo, hi, exact, ("/", (a, b)))

    def __rtruediv__(self, other: Plain) -> "Span":
        return self.arithmetic.of(other) / self

    def __pow__(self, power: Plain) -> "Span":
        if power == 0:
            return self.arithmetic.of(1)
        if power < 0:
            return 1 / self**-power
        if power == int(power):
            return self if power == 1 else self ** (power - 1) * self
        lo, hi = (max(end, 0.0) ** float(power) for end in (self.lo, self.hi))
        return self._rounded(lo, hi, False, None)

    def __neg__(self) -> "Span":
        if self.origin and self.origin[0] == "neg":
            return self.origin[1][0]
        return Span(self.arithmetic, -self.hi, -self.lo, ("neg", (self,)))

    def __abs__(self) -> "Span":
        return greatest(self, -self, self.arithmetic.of(0))

    def __add__(self, other: "Span | Plain") -> "Span":
        a, b = self, self.arithmetic.of(other)
        if b.lo == 0 == b.hi:
            return a
        lo, hi = a.lo + b.lo, a.hi + b.hi
        return self._rounded(lo, hi, lo - a.lo == b.lo and hi - b.hi == a.hi, ("+", (a, b)))

    __radd__ = __add__

    def __sub__(self, other: "Span | Plain") -> "Span":
        return self.arithmetic.of(0) if other is self else self + -self.arithmetic.of(other)

    def __rsub__(self, other: Plain) -> "Span":
        return self.arithmetic.of(other) - self

    def _rounded(self, lo: float, hi: float, exact: bool, origin: Origin) -> "Span":
        arithmetic = self.arithmetic
        if exact and arithmetic.holds(lo):
            return Span(arithmetic, lo, hi, origin)
        less, more = 1 - 2 * arithmetic.epsilon, 1 + 2 * arithmetic.epsilon
        lo, hi = lo * (less if lo > 0 else more), hi * (more if hi > 0 else less)
        return Span(arithmetic, lo, hi, origin)

    def __gt__(self, other: "Span | Plain") -> bool:
        return _exceeds(self, self.arithmetic.of(other), False)

    def __lt__(self, other: "Span | Plain") -> bool:
        return _exceeds(self.arithmetic.of(other), self, False)

    def __ge__(self, other: "Span | Plain") -> bool:
        return not _exceeds(self.arithmetic.of(other), self, True)

    def __le__(self, other: "Span | Plain") -> bool:
        return not _exceeds(self, self.arithmetic.of(other), True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span | int | Plain) and self >= other and not self > other

    def __bool__(self) -> bool:
        return self != 0

    __hash__ = object.__hash__

    def set(self, lo: float, hi: float) -> None:
        """Take new ends, and forget the origin."""
        self.arithmetic.trail.append((self, self.lo, self.hi, self.origin))
        self.lo, self.hi, self.origin = lo, hi, None

    def narrow(self, lo: float, hi: float, depth: int = DEPTH) -> None:
        """Take in that the number lies between lo and hi."""
        if lo <= self.lo and self.hi <= hi:
            return
        lo, hi = max(lo, self.lo), min(hi, self.hi)
        if not lo <= hi:
            raise Mismatch
        self.arithmetic.trail.append((self, self.lo, self.hi, self.origin))
        self.lo, self.hi = lo, hi
        if self.origin is not None and depth:
            _pass_back(*self.origin, lo, hi, depth - 1)

    def refresh(self, depth: int = DEPTH) -> None:
        """Take in what has since been learnt of the operands of a product or a maximum."""
        if self.origin is not None and depth:
            operation, operands = self.origin
            for operand in operands:
                operand.refresh(depth - 1)
            if operation in ("max", "*"):
                fresh = greatest(operands) if operation == "max" else Span.__mul__(*operands)
                self.narrow(fresh.lo, fresh.hi, 0)

    @property
    def middle(self) -> float:
        return self.lo if self.lo == self.hi else self.lo / 2 + self.hi / 2


class Count(Span):
    """A whole number."""

    __slots__ = ()

    def narrow(self, lo: float, hi: float, depth: int = DEPTH) -> None:
        super().narrow(-(-lo // 1) if lo > 0 else 0.0, hi // 1 if hi < math.inf else hi, depth)


class Threshold(Span):
    """An unknown above 0 that steps are compared with. Equal steps stay on one side of it."""

    __slots__ = ()

    def narrow(self, lo: float, hi: float, depth: int = DEPTH) -> None:
        super().narrow(lo, hi, depth)
        if self.hi <= self.lo * (1 + 1e-5):
            raise Mismatch


def _exceeds(a: Span, b: Span, first: bool) -> bool:
    if a is b or not a.hi > b.lo:
        return False
    if a.lo > b.hi:
        return True
    if a.arithmetic.either((">", a, b), first):
        b.narrow(-math.inf, math.nextafter(a.hi, -math.inf) if a.hi < math.inf else a.hi)
        a.narrow(math.nextafter(b.lo, math.inf), math.inf)
        return True
    a.narrow(-math.inf, b.hi)
    b.narrow(a.lo, math.inf)
    return False


def _pass_back(
    operation: str, operands: tuple[Span, ...], lo: float, hi: float, depth: int
) -> None:
    """Narrow the operands, now that their result lies between lo and hi."""
    if operation in ("max", "min"):
        for operand in operands:
            operand.narrow(*((-math.inf, hi) if operation == "max" else (lo, math.inf)), depth)
        if len(reaching := [each for each in operands if each.hi >= lo and each.lo <= hi]) == 1:
            reaching[0].narrow(lo, hi, depth)
        return
    if operation == "neg":
        return operands[0].narrow(-hi, -lo, depth)
    a, b = operands
    slack = 4 * a.arithmetic.epsilon
    lo, hi = lo - slack * abs(lo) if lo < math.inf else lo, hi + slack * abs(hi)
    if operation == "*":
        a.narrow(_ratio(lo, b.hi, 0.0), _ratio(hi, b.lo, math.inf), depth)
        b.narrow(_ratio(lo, a.hi, 0.0), _ratio(hi, a.lo, math.inf), depth)
    elif operation == "/":
        b.narrow(_ratio(a.lo, hi, 0.0), _ratio(a.hi, lo, math.inf), depth)
    elif a.lo >= 0 and b.lo >= 0 and hi < math.inf:
        a.narrow(lo - b.hi, hi - b.lo, depth)
        b.narrow(lo - a.hi, hi - a.lo, depth)


def _is_product(result: float, a: float, b: float) -> bool:
    if math.frexp(a)[0] == 0.5 or math.frexp(b)[0] == 0.5:
        return a * b == result
    (p, q), (r, s), (t, u) = a.as_integer_ratio(), b.as_integer_ratio(), result.as_integer_ratio()
    return p * r * u == t * q * s


def _ratio(a: float, b: float, unknown: float) -> float:
    return a / b if 0 < b < math.inf and a < math.inf else unknown


def greatest(*given: Span | Iterable[Span]) -> Span:
    """`max`, for spans. It need not say which of them is the largest."""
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


def least(a: Span, b: Span) -> Span:
    if a.hi <= b.lo or b.hi <= a.lo:
        return a if a.hi <= b.lo else b
    return Span(a.arithmetic, min(a.lo, b.lo), min(a.hi, b.hi), ("min", (a, b)))
