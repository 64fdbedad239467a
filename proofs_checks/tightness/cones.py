"""One iteration as a cone program, whose solutions are all the L-smooth functions that cause it.

Fix the parameters, the steps, and which trials are accepted. Then the points are fixed too. The
unknowns are f and ∇f at each point. A test is linear in them, and they come from an L-smooth
function exactly when each ordered pair of points satisfies one second-order cone:

    ‖gᵢ − gⱼ‖²/(4L) ≤ fᵢ − fⱼ − ⟨gᵢ + gⱼ, xᵢ − xⱼ⟩/2 + L‖xᵢ − xⱼ‖²/4.

The solver works in floats, so nothing here is evidence until its case has been run exactly.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import clarabel
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import TooLong
from reflam.algorithm.assembly import assemble
from reflam.algorithm.rules import Rules
from reflam.numerics import to_fraction
from reflam.problems.interpolant import Datum
from reflam.records import Parameters, initial_state

# A row for each point: f/L, and then ∇f/L.
Unknowns = NDArray[np.float64]
# For each coordinate, whether each of its trials is to be accepted. Later ones are refused.
Outcomes = Sequence[Sequence[bool]]

# The share of L that is left unused, so that the data can be rounded.
SLACK = Fraction(1, 25_000)
_HUGE = Fraction(10**100)
_MOST_POINTS = 40
_MOST_STEPS = 60


class _Test(NamedTuple):
    """f at `point` is accepted if it is at least `required` below f at `reference`."""

    point: int
    reference: int
    required: Fraction
    step: Fraction
    accepted: bool

    def limit(self, slack: Fraction) -> Fraction:
        """A decrease that is just on the right side, since a refusal is a strict inequality."""
        margin = slack * (self.required or slack * self.step**2) / 4
        return self.required + (margin if self.accepted else -margin)


class _Steering:
    """An oracle whose values are so low or so high that the boxes must take the path."""

    def __init__(self, x0: Sequence[Fraction], path: Outcomes) -> None:
        self._y = list(x0)
        self._wishes = [iter(wishes) for wishes in path]
        self.values = {tuple(x0): Fraction(0)}
        self._calls = 0

    def value(self, i: int, coordinate: Fraction) -> Fraction:
        self._calls += 1
        if self._calls >= _MOST_POINTS:
            raise TooLong("these rules do not follow the path")
        value = self._calls * (-_HUGE if next(self._wishes[i], False) else _HUGE)
        return self.values.setdefault((*self._y[:i], coordinate, *self._y[i + 1 :]), value)

    def move(self, i: int, coordinate: Fraction, value: Fraction) -> None:
        self._y[i] = coordinate


class ConeProgram:
    """The first iteration of a case, along a path. Of the case's f, only L is read."""

    def __init__(self, case: Case, path: Outcomes) -> None:
        """Raises TooLong if the rules go on expanding whatever f is."""
        self.case, self.path = case, path
        p, rules = case.parameters, case.variant.rules(case.variant.constants(to_fraction))
        oracle = _Steering(case.x0, path)
        it = assemble(p, rules)(oracle, initial_state(case.x0, Fraction(0), case.alpha0))
        self.points = list(oracle.values)
        index = {value: j for j, value in enumerate(oracle.values.values())}
        self._tests = [
            _Test(
                index[t.value], index[t.reference], _required(rules, t.step, p), t.step, t.accepted
            )
            for search in it.searches
            for t in search.trials
            if t.value != t.reference
        ]
        self.shape = len(self.points), 1 + len(case.x0)
        self._constraints = functools.cache(self._build)

    def maximise(self, objective: Unknowns, slack: Fraction = SLACK) -> Unknowns | None:
        """None if no function takes the path, or if the solver cannot tell."""
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_iter, settings.max_threads = False, _MOST_STEPS, 1
        matrix, offsets, cones = self._constraints(slack)
        cost = -objective.ravel() / np.abs(objective).max()
        quadratic = sparse.csc_matrix((cost.size, cost.size))
        solution = clarabel.DefaultSolver(quadratic, cost, matrix, offsets, cones, settings).solve()
        solved = str(solution.status) in ("Solved", "AlmostSolved")
        return np.reshape(solution.x, self.shape) if solved else None

    def rounded(self, solution: Unknowns, slack: Fraction = SLACK) -> tuple[Datum, ...]:
        """As decimals. A value at the limit of its test is put exactly there."""
        lipschitz, grid = self.case.f.lipschitz, 10 ** round(-2 * math.log10(slack))
        rows = [
            [lipschitz * Fraction(round(entry * grid), grid) for entry in row]
            for row in solution.tolist()
        ]
        for test in self._tests:
            limit = rows[test.reference][0] - test.limit(slack)
            spare = (limit - rows[test.point][0]) * (1 if test.accepted else -1)
            if spare < lipschitz * slack * test.step**2 / 100:
                rows[test.point][0] = limit
        return tuple(
            Datum(x, row[0], tuple(row[1:])) for x, row in zip(self.points, rows, strict=True)
        )

    @np.errstate(all="raise")
    def _build(self, slack: Fraction) -> tuple[object, Unknowns, list[object]]:
        """Clarabel's A, b and cones: b − A·unknowns lies in the cones."""
        (count, width), lipschitz = self.shape, self.case.f.lipschitz
        x, smooth = np.array(self.points, dtype=float), float(1 - slack)
        unit = np.eye(count * width).reshape(count, width, count * width)
        f, g = unit[:, 0], unit[:, 1:]

        rows, offsets = [f[0]], [0.0]
        for test in self._tests:
            sign = 1 if test.accepted else -1
            rows.append(sign * (f[test.reference] - f[test.point]))
            offsets.append(-sign * float(test.limit(slack) / lipschitz))
        # Rules that leave a test out may leave the gradient without a bound.
        reach = 100 * (1 + float(self.case.gamma / lipschitz)) * max(1.0, np.abs(x).max())
        rows += [*g[0] / reach, *-g[0] / reach]
        offsets += [1.0] * (2 * width - 2)
        cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(len(rows) - 1)]

        # Over the squared distance, a pair's cone is ‖v‖² ≤ t, or ‖(t − 1, 2v)‖ ≤ t + 1.
        for i, j in itertools.permutations(range(count), 2):
            gap = x[i] - x[j]
            t = 4 * smooth * (f[i] - f[j] - gap @ (g[i] + g[j]) / 2) / (gap @ gap)
            rows += [t, t, *2 * (g[i] - g[j]) / np.linalg.norm(gap)]
            offsets += [smooth**2 + 1, smooth**2 - 1, *[0.0] * (width - 1)]
            cones.append(clarabel.SecondOrderConeT(width + 1))
        return sparse.csc_matrix(-np.array(rows)), np.array(offsets), cones


def _required(rules: Rules[Fraction], step: Fraction, p: Parameters[Fraction]) -> Fraction:
    """The least decrease that passes. A user's test does not say, so it is found by bisection."""
    stated, hair = rules.required(step, p), Fraction(1, 10**9)
    passes = [rules.sufficient(stated * (1 + side * hair), step, p) for side in (-1, 1)]
    if passes == [False, True]:
        return stated
    low, high = 1e-30, 1e30
    for _ in range(50):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if rules.sufficient(Fraction(middle), step, p) else (middle, high)
    return Fraction(f"{high:.8g}") if low > 1e-30 else Fraction(0)
