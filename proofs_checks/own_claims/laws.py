"""Real algebra for Z3: unknowns, and the laws that tie them together, as SMT-LIB text.

Whatever is no polynomial becomes an unknown, such as a quotient, a root or a quantity of the run.
Its laws are true of the real thing, so a contradiction among them is one about real runs.
"""

import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction

from proofs_checks.own_claims.polynomials import NormalForm, number, unknown

# Powers of one base are compared where their exponents differ by up to this much.
_REACH = 4
# Values at an unknown with this name are not compared with those elsewhere. That saves many laws.
APART = "apart"


def every(*tests: str) -> str:
    kept = [test for test in tests if test != "true"]
    if "false" in kept:
        return "false"
    return f"(and {' '.join(kept)})" if len(kept) > 1 else next(iter(kept), "true")


def negated(test: str) -> str:
    return {"true": "false", "false": "true"}.get(test, f"(not {test})")


def implies(test: str, then: str) -> str:
    return negated(every(test, negated(then)))


class Laws:
    def __init__(self) -> None:
        self.unknowns: dict[str, str] = {}  # with their sorts
        self.laws: dict[str, None] = {}  # in the order of their making
        # While it is above 0, a term is wanted for its text alone, and adds no law.
        self.naming = 0
        self._names: dict[tuple[str, ...], str] = {}
        self._equations: dict[tuple[str, str, bool], str] = {}
        self._met: set[str] = set()
        self._whole: set[str] = set()
        self._arguments: dict[str, list[tuple[str, Sequence[NormalForm]]]] = {}

    def law(self, *tests: str) -> None:
        if not self.naming:
            self.laws.update(dict.fromkeys(test for test in tests if test != "true"))

    def name(self, *key: object, sort: str = "Real", whole: bool = False) -> str:
        """One unknown for each key."""
        texts = tuple(map(str, key))
        if texts not in self._names:
            name = self._names[texts] = f"{texts[0]}!{len(self._names)}"
            self.unknowns[name] = sort
            if whole:
                self._whole.add(name)
        return self._names[texts]

    def is_new(self, name: str) -> bool:
        """True once for each name, when its laws are to be made."""
        if self.naming or name in self._met:
            return False
        self._met.add(name)
        return True

    def applied(
        self, function: str, *arguments: NormalForm, sort: str = "Real", whole: bool = False
    ) -> str:
        """The value of a function, of which it is known that equal arguments give equal values."""
        name = self.name(function, *arguments, sort=sort, whole=whole)
        if self.is_new(name) and not any(APART in str(argument) for argument in arguments):
            for other, its in self._arguments.setdefault(function, []):
                same = every(*map(self.equal, arguments, its))
                self.law(implies(same, f"(= {name} {other})"))
            self._arguments[function].append((name, arguments))
        return name

    def at_most(self, a: NormalForm, b: NormalForm) -> str:
        gap = b - a
        if gap.constant is not None:
            return str(gap.constant >= 0).lower()
        self._no_fraction(gap)
        return f"(<= {a} {b})"

    def below(self, a: NormalForm, b: NormalForm) -> str:
        return negated(self.at_most(b, a))

    def equal(self, a: NormalForm, b: NormalForm) -> str:
        key = str(a), str(b), self.naming > 0
        if key not in self._equations:
            gap = b - a
            self._equations[key] = f"(= {a} {b})" if any(gap.terms) else str(not gap.terms).lower()
            self._no_fraction(gap)
        return self._equations[key]

    def within(self, i: NormalForm, limit: NormalForm) -> str:
        return every(self.at_most(number(0), i), self.at_most(i + 1, limit))

    def choice(self, test: str, yes: NormalForm, no: NormalForm) -> NormalForm:
        if test in ("true", "false") or yes.terms == no.terms:
            return yes if test == "true" else no
        whole = self._is_whole(yes) and self._is_whole(no)
        name = self.name("if", test, yes, no, whole=whole)
        self.law(f"(= {name} (ite {test} {yes} {no}))")
        return unknown(name)

    def larger(self, a: NormalForm, b: NormalForm) -> NormalForm:
        a, b = sorted((a, b), key=str)
        return self.choice(self.at_most(a, b), b, a)

    def inverse(self, a: NormalForm) -> NormalForm:
        """1/a, and 0 for a = 0. So the inverse of a product is the product of the inverses."""
        if len(a.terms) > 1:
            return self._reciprocal(a)
        result = number(0)
        for names, weight in a.terms.items():
            result = number(1 / Fraction(weight))
            for name in names:
                result *= self._reciprocal(unknown(name))
        return result

    def root(self, a: NormalForm) -> NormalForm:
        return self._defined(
            "sqrt", a, lambda r: f"(=> (>= {a} 0.0) (and (>= {r} 0.0) (= {r * r} {a})))"
        )

    def logarithm(self, a: NormalForm) -> NormalForm:
        """It grows, and lies between 1 − 1/a and a − 1."""
        others = list(self._arguments.get("log", ()))
        log = unknown(self.applied("log", a))
        self.law(f"(=> (> {a} 0.0) (and (<= {log} {a - 1}) (<= {a - 1} {a * log})))")
        for other, (b,) in others:
            self.law(f"(=> (and (> {a} 0.0) (> {b} 0.0)) (= (<= {a} {b}) (<= {log} {other})))")
        return log

    def bit_length(self, a: NormalForm) -> NormalForm:
        if a.constant is not None:
            return number(int(a.constant).bit_length())
        bits = unknown(self.applied("bits", a, whole=True))
        self.law(f"(ite (= {a} 0.0) (= {bits} 0.0) (>= {bits} 1.0))")
        self.law(f"(=> (>= {a} 0.0) (<= {bits} {a}))")
        return bits

    def power(self, base: NormalForm, exponent: NormalForm) -> NormalForm:
        """Right for a positive base, and an exponent that is a whole number."""
        shift = int(exponent.terms.get((), 0))
        rest, factor = exponent - shift, (base if shift > 0 else self.inverse(base)) ** abs(shift)
        if not rest.terms or base.constant == 1:
            return factor
        if max(rest.terms.items())[1] < 0:
            return factor * self.inverse(self.power(base, -rest))
        family = self.name("power", base)
        others = [(unknown(name), e) for name, (e,) in self._arguments.get(family, ())]
        power = unknown(self.applied(family, rest))
        if self.is_new(f"laws of {power}"):
            self.law(f"(=> (> {base} 0.0) (> {power} 0.0))")
            for other in [(number(1), number(0)), *others]:
                for (p, e), (q, f) in itertools.permutations([(power, rest), other]):
                    self._compare_powers(base, p, e, q, f)
        return factor * power

    def _compare_powers(
        self, base: NormalForm, p: NormalForm, e: NormalForm, q: NormalForm, f: NormalForm
    ) -> None:
        """p is base^e, and q is base^f."""
        falls, grows = f"(< 0.0 {base} 1.0)", f"(<= 1.0 {base})"
        for shift in range(_REACH + 1):
            shifted = q * base**shift
            more, less = self.at_most(f + shift, e), self.at_most(e, f + shift)
            self.law(
                f"(=> (or (and {falls} {more}) (and {grows} {less})) (<= {p} {shifted}))",
                f"(=> (or (and {falls} {less}) (and {grows} {more})) (>= {p} {shifted}))",
            )

    def _reciprocal(self, a: NormalForm) -> NormalForm:
        return self._defined("over", a, lambda r: f"(or (= {a} 0.0) (= {a * r} 1.0))")

    def _defined(self, stem: str, a: NormalForm, law: Callable[[NormalForm], str]) -> NormalForm:
        value = unknown(self.name(stem, a))
        self.law(law(value))
        return value

    def _is_whole(self, a: NormalForm) -> bool:
        terms = a.terms.items()
        return all(w.denominator == 1 and self._whole.issuperset(names) for names, w in terms)

    def _no_fraction(self, gap: NormalForm) -> None:
        """Whole numbers are reals here, so that one solver takes them all."""
        if any(gap.terms) and self._is_whole(gap):
            gap = gap if min(gap.terms.items())[1] > 0 else -gap
            self.law(f"(or (<= {gap} (- 1.0)) (= {gap} 0.0) (>= {gap} 1.0))")
