"""All that the proof of a user's claim may assume, and why each part is true.

A premise is a function of a run that yields conditions, so an exact run can test it. It is read by
the reader of claims. A lemma is the ledger's own definition.
"""

import functools
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_checks.exact.run import Run, Visit, norm_squared
from proofs_checks.statements import record_facts
from proofs_checks.statements.catalogue import LEDGER
from reflam.problems.piecewise import Point, moved
from reflam.records import Trial

THE_CONTRACTS = "the contracts"
SMOOTH = "L-smoothness"
BOUNDED = "the lower bound f_min"
DEFINED = ""  # nothing worth naming

_GRADIENT = ("grad", "gradient_squared", "L", "built", "move", "J")
_TRIALS = ("trials", *(f"trial_{name}" for name in Trial._fields))


class Derived(NamedTuple):
    """Z3 must first prove the premise from these, with the means of this tier."""

    given: "tuple[Premise, ...]"
    tier: int = 2


class Premise(NamedTuple):
    definition: Callable[..., Iterable[Any]]
    basis: str | Derived  # a lemma's id, or one of the names above
    about: tuple[str, ...] = ()  # it is offered to a claim with one of these quantities, or to all
    tier: int = 0  # it is offered only if those of a lower tier do not suffice


def data(run: Run) -> Iterator[bool]:
    """The "Data" of the boxes. Any L-smooth f is so for some L > 0."""
    p = run.parameters
    yield p.gamma > 0 and 0 < p.theta < 1 and 0 < p.delta < 1 and 0 < p.c < 1
    yield run.n >= 1 and len(run.iterations) >= 1 and run.lipschitz > 0


def epsilon(run: Run) -> Iterator[bool]:
    """The definition of j̄."""
    count = len(run.until_j_bar)
    yield 0 < run.epsilon < 1 and 0 <= count <= len(run.iterations)
    for it in run.iterations:
        if it.k < count:
            yield norm_squared(run.grad(it.before.x)) > run.epsilon**2
        if it.k == count - 1:
            yield norm_squared(run.grad(it.after.x)) <= run.epsilon**2


def records(run: Run) -> Iterator[bool]:
    for it, i, _, search in run.visits():
        yield from record_facts.result(search, it.before.d[i])
        yield from record_facts.steps(it, i, run.parameters)
        yield from record_facts.chain(it, i, run.n, run.parameters)


def values(run: Run) -> Iterator[bool]:
    for visit in run.visits():
        yield visit.search.f_y == run.f(visit.y)
        yield from record_facts.true_value(visit.search, functools.partial(_along, run, visit))


def trials(run: Run) -> Iterator[bool]:
    for it, i, _, search in run.visits():
        count = len(search.trials)
        yield from record_facts.ends(search, count, it.before.d[i])
        for j, trial in enumerate(search.trials):
            yield from record_facts.tested(search, trial, run.parameters)
            if j > 0:
                yield from record_facts.later(search, j, count, run.parameters)


def trial_values(run: Run) -> Iterator[bool]:
    for visit in run.visits():
        for trial in visit.search.trials:
            yield from record_facts.true_value(trial, functools.partial(_along, run, visit))


def _along(run: Run, visit: Visit, step: Fraction) -> Fraction:
    return run.f(moved(visit.y, visit.i, step))


# Derived from the contracts, by induction.


def growth(run: Run) -> Iterator[bool]:
    """From the first accepted trial on, each is longer by 1/δ, and has the same direction."""
    for _, _, _, search in run.visits():
        first = search.trials[0]
        for j, trial in enumerate(search.trials):
            if first.accepted:
                yield (
                    trial.alpha * run.parameters.delta**j == search.alpha_bar and trial.d == first.d
                )
            elif j > 0:
                shrunk = trial.alpha * run.parameters.delta ** (j - 1)
                yield shrunk == search.alpha_bar and trial.d == -first.d


def expansions(run: Run) -> Iterator[bool]:
    for it, i, _, search in run.visits():
        h, count = search.expansions, len(search.trials)
        if search.failed:
            yield count == 2
            yield h == 0
        else:
            for opening in (1, 2):
                if (opening == 1) == (search.d == it.before.d[i]):
                    yield h == count - opening - 1
                    shrink = run.parameters.delta ** (count - opening - 1)
                    yield search.alpha * shrink == search.alpha_bar


def descent(run: Run) -> Iterator[bool]:
    """In LAM no linesearch ends above x_k, or above an earlier one."""
    if run.parameters.framework_kind.chained:
        for it, i, _, search in run.visits():
            yield search.value <= search.f_y <= it.before.value
            for j in range(run.n):
                yield j > i or search.value <= it.searches[j].value


def between(run: Run) -> Iterator[bool]:
    for it, _, _, search in run.visits():
        yield it.after.value <= search.value
        yield search.f_y <= it.before.value


def gains_so_far(run: Run) -> Iterator[bool]:
    if run.parameters.framework_kind.chained:
        for it, i, _, search in run.visits():
            gains = sum(each.f_y - each.value for each in it.searches[: i + 1])
            yield it.before.value - search.value == gains


def gains(run: Run) -> Iterator[bool]:
    """In LAM the decreases of the linesearches add up to D_k."""
    if run.parameters.framework_kind.chained:
        for it in run.iterations:
            yield it.decrease == sum(search.f_y - search.value for search in it.searches)


# What a textbook says of an f whose gradient is L-Lipschitz, and which is never below f_min.


def on_a_segment(run: Run, y: Point, i: int, step: Fraction) -> Iterator[bool]:
    """The descent lemma, and the definition of L, between y and y + step·eⁱ."""
    end, slope = moved(y, i, step), run.grad(y)[i]
    yield abs(run.f(end) - run.f(y) - slope * step) <= run.lipschitz * step**2 / 2
    yield abs(run.grad(end)[i] - slope) <= run.lipschitz * abs(step)


def _lipschitz(run: Run, y: Point, z: Point) -> bool:
    return _squared_distance(run.grad(y), run.grad(z)) <= run.lipschitz**2 * _squared_distance(y, z)


def _squared_distance(y: Point, z: Point) -> Fraction:
    return norm_squared([a - b for a, b in zip(y, z, strict=True)])


def within_an_iteration(run: Run) -> Iterator[bool]:
    for it, _, y, _ in run.visits():
        yield _lipschitz(run, y, it.before.x)


def across_an_iteration(run: Run) -> Iterator[bool]:
    for it in run.iterations:
        yield _lipschitz(run, it.after.x, it.before.x)


def above_f_min(run: Run, x: Point) -> Iterator[bool]:
    yield run.f_min <= run.f(x)


def gradient_step(run: Run, x: Point) -> Iterator[bool]:
    """The descent lemma for the step −∇f/L."""
    yield norm_squared(run.grad(x)) <= 2 * run.lipschitz * (run.f(x) - run.f_min)


def distances(run: Run) -> Iterator[bool]:
    """Derived: neither y nor x_{k+1} is farther from x_k than all the moves together."""
    for it in run.iterations:
        moves = sum(search.alpha**2 for search in it.searches)
        yield _squared_distance(it.after.x, it.before.x) <= moves
        for search in it.searches:
            yield _squared_distance(run.y(it, search), it.before.x) <= moves


def drift(run: Run) -> Iterator[bool]:
    """Derived: how far the slope at y can be from that at x_k."""
    if run.parameters.framework_kind.chained:
        for it, i, y, _ in run.visits():
            moves = sum(search.alpha**2 for search in it.searches)
            yield (run.grad(y)[i] - run.grad(it.before.x)[i]) ** 2 <= run.lipschitz**2 * moves


def few_expansions(most: int, run: Run) -> Iterator[bool]:
    """No fact: the hypothesis of a bounded result."""
    for _, _, _, search in run.visits():
        yield search.expansions <= most


def _lemma(claim_id: str, about: tuple[str, ...] = (), tier: int = 1) -> Premise:
    return Premise(LEDGER[claim_id].checks, claim_id, about, tier)


DATA = Premise(data, DEFINED)
EPSILON = Premise(epsilon, DEFINED, ("epsilon", "J"))
RECORDS = Premise(records, THE_CONTRACTS)
_THE_TRIALS = Premise(trials, THE_CONTRACTS, _TRIALS, 1)
_GROWTH = Premise(growth, Derived((_THE_TRIALS,)), _TRIALS, 2)
_DESCENT = Premise(descent, Derived((RECORDS,)))
_GAINS_SO_FAR = Premise(gains_so_far, Derived((RECORDS,)))
GAINS = Premise(gains, Derived((RECORDS, _GAINS_SO_FAR)), ("sum",), 1)
_WITHIN = Premise(within_an_iteration, SMOOTH, _GRADIENT, 2)
_DISTANCES = Premise(distances, Derived((RECORDS,), 0), _GRADIENT, 2)

PREMISES = (
    EPSILON,
    RECORDS,
    _THE_TRIALS,
    _GROWTH,
    Premise(expansions, Derived((_THE_TRIALS, _GROWTH)), (*_TRIALS, "power")),
    GAINS,
    Premise(between, Derived((RECORDS, _DESCENT)), ("value", "f_y", "y"), 1),
    Premise(values, THE_CONTRACTS, (*_GRADIENT, "y", "f_min")),
    Premise(trial_values, THE_CONTRACTS, _TRIALS, 2),
    Premise(on_a_segment, SMOOTH, _GRADIENT),
    Premise(above_f_min, BOUNDED, ("f_min",)),
    Premise(gradient_step, f"{SMOOTH} with f_min", ("f_min",), 2),
    _WITHIN,
    _DISTANCES,
    Premise(drift, Derived((_WITHIN, _DISTANCES), 0), _GRADIENT, 1),
    Premise(across_an_iteration, SMOOTH, _GRADIENT, 2),
    _lemma("linesearch-decrease", tier=0),
    _lemma("coordinate-bound", _GRADIENT, tier=0),
    _lemma("sufficient-decrease"),
    _lemma("step-recursion"),
    _lemma("psi-decrease"),
    _lemma("phi-decrease-repaired"),
)
ONLY_BY_COQ = tuple(_lemma(it, ("grad", "J")) for it in ("gradient-bound-sharp", "gradient-bound"))
