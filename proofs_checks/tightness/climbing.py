"""The L-smooth function that is worst for a claim in one iteration, at given parameters.

A claim is any Python, and its ratio is seldom concave. So each path gets a few starts, and the best
of them climb: take the ratio's derivative by differences, and maximise that over the cones.
"""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import NeedsRidges, TooLong, run_case
from proofs_checks.statements.entry import ClaimError, Entry
from proofs_checks.tightness.cones import SLACK, ConeProgram, Outcomes, Unknowns
from reflam.numerics import to_float
from reflam.problems.interpolant import Datum, Interpolant
from reflam.problems.piecewise import PARABOLA, Point, separable
from reflam.records import Parameters

_CLIMBERS = 3
_MOST_ROUNDS = 12
_LEAST_GAIN = 1e-5
_NUDGE = Fraction(1, 2**60)
_WORK = 2000

# What a linesearch does. By reflection, the first trial may as well be the one that is accepted.
_FAILS: tuple[bool, ...] = ()
_MOVES = (True,)
_IN_ONE_DIMENSION = (_FAILS, _MOVES, (False, True), (True,) * 2, (False, True, True), (True,) * 4)


class _Lookup(Interpolant):
    """For speed, it takes on trust that it goes through its data. It is never a witness."""

    @cached_property
    def _at(self) -> dict[tuple[Fraction, ...], Datum]:
        return {datum.x: datum for datum in self.data}

    def value(self, x: Point) -> Fraction:
        datum = self._at.get(tuple(x))
        return datum.value - self.lowest if datum else super().value(x)

    def gradient(self, x: Point) -> tuple[Fraction, ...]:
        datum = self._at.get(tuple(x))
        return datum.gradient if datum else super().gradient(x)


class Summit(NamedTuple):
    """A solution of a program, and the objective that gave it."""

    ratio: float
    refutes: bool
    program: ConeProgram
    objective: Unknowns
    solution: Unknowns

    def case(self, slack: Fraction = SLACK) -> Case | None:
        """More slack gives shorter numbers, and a lower ratio."""
        program = self.program
        solution = self.solution if slack == SLACK else program.maximise(self.objective, slack)
        if solution is None:
            return None
        data, lipschitz = program.rounded(solution, slack), program.case.f.lipschitz
        f = Interpolant(data, lipschitz)
        true = all((f.value(x) + f.lowest, f.gradient(x)) == (v, g) for x, v, g in data)
        return replace(program.case, f=f) if true else None


def highest(
    entry: Entry, p: Parameters[Fraction], lipschitz: Fraction, n: int, failed: bool | None = None
) -> Summit | None:
    """Among iterations that fail, or that do not, or both. None if none meets the hypothesis."""

    def summit(paths: Sequence[Outcomes], climbers: int) -> Summit | None:
        wanted = [path for path in paths if failed in (None, not any(path))]
        starts = list(_starts(entry, p, lipschitz, wanted))
        # Among those that are about equal, the simplest path stays first.
        starts.sort(key=lambda start: (not start.refutes, -round(start.ratio, 3)))
        climbed = [_climb(entry, start) for start in starts[:climbers]]
        return max(climbed, key=lambda it: it.ratio, default=None)

    # A claim may be at its worst only after expansions. One dimension shows that cheaply.
    line = _clearly_best(summit([[wishes]], 1) for wishes in _IN_ONE_DIMENSION)
    if n == 1:
        return line
    found = [summit(_paths(n), min(n, _CLIMBERS))]
    if line is not None and (wishes := line.program.path[0]) not in (_FAILS, _MOVES):
        found.append(summit([[wishes, *[_FAILS] * (n - 1)], *[[wishes] * n] * (n <= 2)], 1))
    return _clearly_best(found)


def _clearly_best(summits: Iterable[Summit | None]) -> Summit | None:
    """The first, unless a later one is higher by more than the slack could explain."""
    return max(filter(None, summits), key=lambda it: (it.refutes, round(it.ratio, 3)), default=None)


def _starts(
    entry: Entry, p: Parameters[Fraction], lipschitz: Fraction, paths: Sequence[Outcomes]
) -> Iterator[Summit]:
    """On each path, the steepest gradient at x₀ with each pattern of signs."""
    for path in paths:
        n = len(path)
        f = separable([replace(PARABOLA, tail=lipschitz)] * n)
        # Every step is 1 after the iteration. Unequal ones have never been seen to do worse.
        alpha0 = tuple(p.delta ** (sum(wishes) - 1) if wishes else 1 / p.theta for wishes in path)
        x0, variant = (Fraction(0),) * n, entry.scope.variant
        case = Case(f=f, x0=x0, alpha0=alpha0, variant=variant, **p._asdict())
        # Floats cannot hold every setting of the parameters.
        with contextlib.suppress(TooLong, ArithmeticError):
            program = ConeProgram(case, path)
            choices = [(-1, 1) if wishes and n <= 3 else (-1,) for wishes in path]
            for signs in itertools.product(*choices):
                objective = np.zeros(program.shape)
                objective[0, 1:] = signs
                if start := _summit(entry, program, objective, program.maximise(objective)):
                    yield start


def _paths(n: int) -> list[Outcomes]:
    if n <= 3:
        return list(itertools.product((_FAILS, _MOVES), repeat=n))
    return [[_FAILS] * n, [_MOVES] * n]


def _climb(entry: Entry, best: Summit) -> Summit:
    program = best.program
    read = list(np.ndindex(program.shape))
    for _ in range(_MOST_ROUNDS):
        data, objective = program.rounded(best.solution), np.zeros(program.shape)
        here = _height(entry, program, data)
        for place in read:
            there = _height(entry, program, _nudged(data, *place))
            if here is not None and there is not None:
                objective[place] = _clipped((there - here) / _NUDGE)
        # Most claims read only a few of the unknowns.
        read = [place for place in read if objective[place]]
        solution = program.maximise(objective) if read else None
        higher = _summit(entry, program, objective, solution)
        if higher is None or higher.ratio <= best.ratio:
            return best
        best, gain = higher, higher.ratio - best.ratio
        if gain < _LEAST_GAIN * abs(best.ratio) or best.ratio == math.inf:
            break
    return best


def _summit(
    entry: Entry, program: ConeProgram, objective: Unknowns, solution: Unknowns | None
) -> Summit | None:
    check = None if solution is None else _tightest(entry, program, program.rounded(solution))
    if solution is None or check is None:
        return None
    return Summit(_ratio(check), check.holds is False, program, objective, solution)


def _tightest(entry: Entry, program: ConeProgram, data: tuple[Datum, ...]) -> Check | None:
    case = replace(program.case, f=_Lookup(data, program.case.f.lipschitz))
    try:
        checks = [check for check in entry.checks(run_case(case, _WORK)) if check.holds is not None]
    except (ClaimError, NeedsRidges, TooLong):
        return None  # It is for the random search to report a claim that raises.
    return max(checks, key=lambda check: (not check.holds, _ratio(check)), default=None)


def _ratio(check: Check) -> float:
    """With a right side of 0 there is no ratio, and the sides' difference orders the checks."""
    ratio = check.ratio
    return _clipped(check.lhs.value - check.rhs.value) if ratio is None else ratio


def _clipped(number: Fraction) -> float:
    return max(-1e100, min(to_float(number), 1e100))


def _height(entry: Entry, program: ConeProgram, data: tuple[Datum, ...]) -> Fraction | None:
    """An exact number that rises with the ratio."""
    check = _tightest(entry, program, data)
    if check is None:
        return None
    lhs, rhs = check.lhs.value, check.rhs.value
    return lhs / rhs if lhs > 0 and rhs > 0 else lhs - rhs


def _nudged(data: tuple[Datum, ...], point: int, column: int) -> tuple[Datum, ...]:
    x, value, gradient = data[point]
    row = [value, *gradient]
    row[column] += _NUDGE
    return (*data[:point], Datum(x, row[0], tuple(row[1:])), *data[point + 1 :])
