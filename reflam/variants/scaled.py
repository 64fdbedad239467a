"""Numbers that depend on a scale t, so that one exact run speaks for every t in (0, 1)."""

import itertools
from collections.abc import Iterable
from fractions import Fraction


class DependsOnScale(ArithmeticError):
    """The answer is not the same for every t, or that is too hard to tell."""


class Scaled:
    """A sum of rational multiples of powers of t."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[int, Fraction]]) -> None:
        total: dict[int, Fraction] = {}
        for power, coefficient in terms:
            total[power] = total[power] + coefficient if power in total else coefficient
        self.terms = sorted(term for term in total.items() if term[1])

    @classmethod
    def of(cls, value: object) -> "Scaled":
        if isinstance(value, Scaled):
            return value
        if isinstance(value, bool) or not isinstance(value, int | float | Fraction):
            raise TypeError(f"a {type(value).__name__} is not a number")
        return cls([(0, Fraction(value))])

    def _sign_from(self, other: object) -> int:
        """That of the lowest power, if the terms against it cannot outweigh it."""
        terms = (self - other).terms
        if not terms:
            return 0
        lowest = terms[0][1]
        if sum(abs(it) for _, it in terms if (it > 0) != (lowest > 0)) > abs(lowest):
            raise DependsOnScale
        return 1 if lowest > 0 else -1

    def __add__(self, other: object) -> "Scaled":
        return Scaled([*self.terms, *Scaled.of(other).terms])

    def __mul__(self, other: object) -> "Scaled":
        pairs = itertools.product(self.terms, Scaled.of(other).terms)
        return Scaled((j + k, a * b) for (j, a), (k, b) in pairs)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Scaled":
        return Scaled((power, -coefficient) for power, coefficient in self.terms)

    def __abs__(self) -> "Scaled":
        return -self if self < 0 else self

    def __sub__(self, other: object) -> "Scaled":
        return self + -Scaled.of(other)

    def __rsub__(self, other: object) -> "Scaled":
        return -self + other

    def __truediv__(self, other: object) -> "Scaled":
        terms = Scaled.of(other).terms
        if len(terms) != 1:
            raise DependsOnScale
        return self * Scaled([(-terms[0][0], 1 / terms[0][1])])

    def __rtruediv__(self, other: object) -> "Scaled":
        return Scaled.of(other) / self

    def __pow__(self, exponent: int) -> "Scaled":
        if type(exponent) not in (int, float) or exponent not in range(9):
            raise DependsOnScale
        return self ** (exponent - 1) * self if exponent else Scaled.of(1)

    def __eq__(self, other: object) -> bool:
        return other is not None and self._sign_from(other) == 0

    def __bool__(self) -> bool:
        return self != 0

    def __lt__(self, other: object) -> bool:
        return self._sign_from(other) < 0

    def __le__(self, other: object) -> bool:
        return self._sign_from(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._sign_from(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._sign_from(other) >= 0
