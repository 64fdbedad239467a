"""Polynomials with rational coefficients, in a normal form, and their text for Z3.

Equal polynomials have equal text, so `g * g` and `g**2` are one thing, and so are k + 1 − 1 and k.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from proofs_checks.symbolic.formulas import Unreadable

Monomial = tuple[str, ...]  # the names of its factors, sorted
_Weight = Fraction | int

_MAX_TERMS = 1500
_MAX_DEGREE = 40


class NormalForm:
    def __init__(self, terms: Iterable[tuple[Monomial, _Weight]]) -> None:
        sums: dict[Monomial, _Weight] = {}
        for monomial, weight in terms:
            sums[monomial] = sums.get(monomial, 0) + weight
        self.terms = {monomial: weight for monomial, weight in sums.items() if weight}
        if len(self.terms) > _MAX_TERMS:
            raise Unreadable(f"a polynomial of more than {_MAX_TERMS:,} terms")

    @property
    def constant(self) -> _Weight | None:
        """Its value, if it has no unknown."""
        return None if any(self.terms) else self.terms.get((), 0)

    def __add__(self, other: "NormalForm | _Weight") -> "NormalForm":
        return NormalForm([*self.terms.items(), *_lifted(other).terms.items()])

    def __neg__(self) -> "NormalForm":
        return NormalForm((monomial, -weight) for monomial, weight in self.terms.items())

    def __sub__(self, other: "NormalForm | _Weight") -> "NormalForm":
        return self + -other

    def __mul__(self, other: "NormalForm | _Weight") -> "NormalForm":
        factors = _lifted(other).terms.items()
        return NormalForm(
            (tuple(sorted(one + two)), a * b) for one, a in self.terms.items() for two, b in factors
        )

    def __pow__(self, exponent: int) -> "NormalForm":
        if exponent * max(map(len, self.terms), default=0) > _MAX_DEGREE or exponent > _MAX_TERMS:
            raise Unreadable(f"a power of a degree above {_MAX_DEGREE}")
        result = number(1)
        for _ in range(exponent):
            result *= self
        return result

    @cached_property
    def _text(self) -> str:
        parts = [
            _joined(
                "*",
                [_numeral(weight)] * (weight != 1 or not names) + [product(names)] * bool(names),
            )
            for names, weight in sorted(self.terms.items())
        ]
        return _joined("+", parts or ["0.0"])

    def __str__(self) -> str:
        return self._text


def number(value: _Weight) -> NormalForm:
    return NormalForm([((), value)])


def unknown(name: str) -> NormalForm:
    return NormalForm([((name,), 1)])


def product(names: Monomial) -> str:
    """A product of unknowns is written as one name, which the solver defines."""
    return names[0] if len(names) == 1 else f"|{'*'.join(names)}|"


def _lifted(value: NormalForm | _Weight) -> NormalForm:
    return value if isinstance(value, NormalForm) else number(value)


def _numeral(value: _Weight) -> str:
    size = f"{abs(value.numerator)}.0"
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def _joined(op: str, parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({op} {' '.join(parts)})"
