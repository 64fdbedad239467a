"""The records of one exact run, as a claim reads them. The transcription takes every step."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from proofs_checks.exact import enclosure
from proofs_checks.exact.case import Case
from reflam.checking.assumptions import Assumptions
from reflam.checking.history import History
from reflam.claims.claim import Facts
from reflam.driver.iterate import iterate
from reflam.driver.result import Vector
from reflam.numerics import to_fraction
from reflam.problems.piecewise import Point, moved
from reflam.records import Iteration, Search

# A unit of work is one ridge of f, evaluated at short numbers. A gcd takes quadratic time.
MAX_WORK = 100_000
_BITS_IN_A_UNIT = 1500


class TooLong(ValueError):
    """The run needs more work than was allowed."""


class Visit(NamedTuple):
    """The linesearch of iteration `it` along coordinate i, which started at y."""

    it: Iteration[Fraction]
    i: int
    y: Point
    search: Search[Fraction]

    @property
    def accepted(self) -> int:
        """h + 1 for a success with h expansions, and 0 for a failure."""
        if self.search.failed:
            return 0
        return sum(trial.d == self.search.d for trial in self.search.trials) - 1


class Run:
    """A user's claim may read `iterations`, `parameters`, `n`, `f`, `grad`, `lipschitz`, `f_min`,
    `sqrt` and `log`. The rest is internal.
    """

    sqrt = staticmethod(enclosure.sqrt)
    log = staticmethod(enclosure.log)

    def __init__(self, case: Case, iterations: Sequence[Iteration[Fraction]]) -> None:
        self.case = case
        self.iterations = tuple(iterations)
        self.parameters = case.parameters
        self.n = case.f.n
        self.f = case.f.value
        self.grad = case.f.gradient
        self.lipschitz = case.f.lipschitz
        self.f_min = Fraction(0)

    @cached_property
    def facts(self) -> list[Facts[Fraction]]:
        """What the contracts see at the end of each iteration."""
        assumptions = Assumptions[Fraction](self.grad, self.lipschitz, self.f_min)
        history = History(self.iterations[0].before, assumptions, self.parameters)
        facts = []
        for it in self.iterations:
            history.add(it)
            facts.append(history.facts(to_fraction))
        return facts

    @cached_property
    def until_j_bar(self) -> tuple[Iteration[Fraction], ...]:
        """Iterations 0…j̄. There are none if x₀ is within ε, or if no x_k of the run is."""
        points = [self.case.x0, *(it.after.x for it in self.iterations)]
        within = (k for k, x in enumerate(points) if within_epsilon(self.case, x))
        return self.iterations[: next(within, 0)]

    def visits(self, iterations: Sequence[Iteration[Fraction]] | None = None) -> Iterator[Visit]:
        """Each linesearch of these iterations, or of all."""
        sweeps = self.parameters.framework_kind.chained
        for it in self.iterations if iterations is None else iterations:
            for i, search in enumerate(it.searches):
                y = it.after.x[:i] + it.before.x[i:] if sweeps else it.before.x
                yield Visit(it, i, y, search)

    def slopes(self, y: Point, i: int, reach: Fraction) -> tuple[Fraction, Fraction]:
        """The least and the greatest ∂ᵢf between y and y + reach·eⁱ."""
        partials = self.case.f.partials_along(y, i, reach)
        return min(partials), max(partials)

    def along(self, visit: Visit, step: Fraction) -> Fraction:
        """f(y + step·d), whether or not the linesearch tried that point."""
        return self.f(moved(visit.y, visit.i, step * visit.search.d))


def norm_squared(vector: Point) -> Fraction:
    return sum((entry * entry for entry in vector), Fraction(0))


def within_epsilon(case: Case, x: Point) -> bool:
    return norm_squared(case.f.gradient(x)) <= case.epsilon**2


def steps(case: Case, max_work: int = MAX_WORK) -> Iterator[Iteration[Fraction]]:
    """The case's iterations. Raises TooLong once they have taken `max_work`."""
    work = 0

    def f(x: Vector) -> Fraction:
        nonlocal work
        point = x.tolist()
        value = case.f.value(point)
        size = max(value.numerator, value.denominator, *(t.denominator for t in point)).bit_length()
        work += len(case.f.ridges) * (1 + (size // _BITS_IN_A_UNIT) ** 2)
        if work > max_work:
            raise TooLong(f"the run needs more than {max_work:,} units of work")
        return value

    # The ledger judges the run, so a contract must not end it.
    records = iterate(f, case.x0, alpha0=case.alpha0, checks="off", **case.parameters._asdict())
    return itertools.islice(records, case.iterations)


def run_case(case: Case, max_work: int = MAX_WORK) -> Run:
    return Run(case, list(steps(case, max_work)))
