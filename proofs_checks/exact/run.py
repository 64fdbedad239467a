"""The records of one exact run, as a claim reads them. The transcription takes every step."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from proofs_checks.exact import enclosure
from proofs_checks.exact.case import Case
from reflam.algorithm.assembly import assemble
from reflam.checking.assumptions import Assumptions
from reflam.checking.history import History
from reflam.claims.claim import Facts
from reflam.claims.gradient_bound import kappa
from reflam.claims.projection import projected
from reflam.numerics import to_fraction
from reflam.problems.piecewise import Piecewise, Point, moved
from reflam.records import Iteration, Search, initial_state

# A unit of work is one term of f, evaluated at short numbers. A gcd takes quadratic time.
MAX_WORK = 100_000
_BITS_IN_A_UNIT = 1500


class TooLong(ValueError):
    """The run needs more work than was allowed."""


class NeedsRidges(ValueError):
    """A claim asks for the extreme slopes on a segment, which an interpolant does not give."""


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
    `y`, `slope`, `epsilon`, `j_bar`, `box`, `projected_grad`, `sqrt` and `log`. The rest is
    internal.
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
        self.box = case.box

    @property
    def epsilon(self) -> Fraction:
        return self.case.epsilon

    @property
    def j_bar(self) -> int | None:
        """The last k before the gradient is first within ε. None if the run has no such k."""
        return len(self.until_j_bar) - 1 if self.until_j_bar else None

    def y(self, iteration: Iteration[Fraction], search: Search[Fraction]) -> Point:
        """The point at which this linesearch of the iteration started."""
        moved = search.i if self.parameters.framework_kind.chained else 0
        return iteration.after.x[:moved] + iteration.before.x[moved:]

    def slope(self, iteration: Iteration[Fraction], search: Search[Fraction]) -> Fraction:
        """∂ᵢf(y), along the linesearch's coordinate at its start."""
        return self.grad(self.y(iteration, search))[search.i]

    def projected_grad(self, x: Point) -> tuple[Fraction, ...]:
        return projected_gradient(self.case, x)

    @cached_property
    def facts(self) -> list[Facts[Fraction]]:
        """What the contracts see at the end of each iteration."""
        assumptions = Assumptions[Fraction](self.grad, self.lipschitz, self.f_min, box=self.box)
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
        for it in self.iterations if iterations is None else iterations:
            for i, search in enumerate(it.searches):
                yield Visit(it, i, self.y(it, search), search)

    def slopes(self, y: Point, i: int, reach: Fraction) -> tuple[Fraction, Fraction]:
        """The least and the greatest ∂ᵢf between y and y + reach·eⁱ."""
        if not isinstance(self.case.f, Piecewise):
            raise NeedsRidges("this claim can be judged only on a sum of ridges")
        partials = self.case.f.partials_along(y, i, reach)
        return min(partials), max(partials)

    def along(self, visit: Visit, step: Fraction) -> Fraction:
        """f(y + step·d), whether or not the linesearch tried that point."""
        return self.f(moved(visit.y, visit.i, step * visit.search.d))


def norm_squared(vector: Point) -> Fraction:
    return sum((entry * entry for entry in vector), Fraction(0))


def projected_gradient(case: Case, x: Point) -> tuple[Fraction, ...]:
    """G_κ(x), which is ∇f(x) without a box."""
    gradient = case.f.gradient(x)
    if case.box is None:
        return gradient
    scale = kappa(case.f.lipschitz, case.parameters)
    return tuple(projected(gradient[i], x[i], *walls, scale) for i, walls in enumerate(case.box))


def within_epsilon(case: Case, x: Point) -> bool:
    return norm_squared(projected_gradient(case, x)) <= case.epsilon**2


class _Metered:
    """The boxes' oracle for the case's f. It counts the work."""

    def __init__(self, case: Case, max_work: int) -> None:
        self._f, self._y = case.f, list(case.x0)
        self._max_work, self._work = max_work, 0

    def value(self, i: int, coordinate: Fraction) -> Fraction:
        point = [*self._y[:i], coordinate, *self._y[i + 1 :]]
        value = self._f.value(point)
        size = max(value.numerator, value.denominator, *(t.denominator for t in point))
        self.charge(self._f.terms, size, 1)
        return value

    def move(self, i: int, coordinate: Fraction, value: Fraction) -> None:
        self._y[i] = coordinate

    def charge(self, count: int, size: int, least: int) -> None:
        self._work += count * (least + (size.bit_length() // _BITS_IN_A_UNIT) ** 2)
        if self._work > self._max_work:
            raise TooLong(f"the run needs more than {self._max_work:,} units of work")


def steps(case: Case, max_work: int = MAX_WORK) -> Iterator[Iteration[Fraction]]:
    """The case's iterations. Raises TooLong once they have taken `max_work`."""
    f = _Metered(case, max_work)
    rules = case.variant.rules(case.variant.constants(to_fraction), case.box)
    # The ledger judges the run, so the boxes shed their contracts.
    iteration = assemble(case.parameters, rules)
    state = initial_state(case.x0, f.value(0, case.x0[0]), case.alpha0)
    for _ in range(case.iterations):
        it = iteration(f, state)
        state = it.after
        if case.variant or case.box:
            # A linesearch may then make no trial, and a step may grow long unseen by f.
            for search, step in zip(it.searches, state.alpha_tilde, strict=True):
                f.charge(1, max(step.as_integer_ratio()), 0 if search.trials else 1)
        yield it


def run_case(case: Case, max_work: int = MAX_WORK) -> Run:
    return Run(case, list(steps(case, max_work)))
