"""The cases that the falsifier draws. They shrink toward x²/2, with small rationals.

Every choice is an integer between −99 and 99. Hypothesis mixes larger integers from the source of
whatever modules are loaded into its draws, which would make a seed's cases differ between workers.
"""

import functools
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from hypothesis import strategies as st

from proofs_checks.exact.case import MAX_ITERATIONS, Case
from proofs_checks.statements.entry import Scope
from reflam.claims.phi_decrease import outside_region_p
from reflam.problems.piecewise import PARABOLA, Piecewise, Ridge, Spline, separable, through

T = TypeVar("T")

_DIMENSIONS = (1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 8)
_LENGTHS = (1, 2, 3, 4, 5, 6, 8, 12, 20, 40)
# A number in (0, 1) may lie 1/rung from either end.
_RUNGS = (2, 3, 4, 5, 7, 10, 20, 50, 100, 200, 500, 1000, 10**6, 10**10)

_integers = functools.cache(st.integers)


class _Chooser:
    """Each number grows with the integers behind it, so that `target` can climb."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def integer(self, low: int, high: int) -> int:
        return self._draw(_integers(low, high))

    def among(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def rarely(self) -> bool:
        return self.integer(0, 3) == 3

    def signed(self) -> Fraction:
        return Fraction(self.integer(-12, 12), self.integer(1, 4))

    def positive(self) -> Fraction:
        """Mostly of ordinary size. Otherwise on a log scale, from 2⁻⁴⁰⁰ to 2⁶⁴."""
        wide = self.rarely()
        twos = self.integer(-20, 8) if wide else self.integer(-3, 2)
        return (1 + Fraction(self.integer(0, 7), 8)) * Fraction(2) ** (
            twos * abs(twos) if wide else twos
        )

    def unit(self) -> Fraction:
        """In (0, 1): on a log scale toward either end, or a fraction with a small denominator."""
        if self.rarely():
            left, right = self.integer(1, 40), self.integer(1, 40)
            return Fraction(left, left + right)
        rung = self.integer(1 - len(_RUNGS), len(_RUNGS) - 1)
        margin = Fraction(1, _RUNGS[abs(rung)])
        return margin if rung < 0 else 1 - margin


@st.composite
def cases(draw: st.DrawFn, scope: Scope) -> Case:
    """Cases within the scope. `iterations` is the most that the run should take."""
    choose = _Chooser(draw)
    n = choose.among(_DIMENSIONS)
    case = Case(
        linesearch=choose.among(scope.linesearches),
        framework=choose.among(scope.frameworks),
        iterations=MAX_ITERATIONS if scope.epsilon else choose.among(_LENGTHS),
        gamma=choose.positive(),
        theta=choose.unit(),
        delta=choose.unit(),
        c=choose.unit(),
    )
    if scope.region_p:
        case = _into_region_p(case)

    # One draw may serve every coordinate: bounds with √n in them are tight when all act alike.
    count = n if n == 1 or choose.integer(0, 1) else 1
    alpha0 = [choose.positive() for _ in range(count)]
    x0 = [1 + choose.signed() if choose.integer(0, 1) else choose.positive() for _ in alpha0]
    splines = [_spline(choose, case, x, alpha) for x, alpha in zip(x0, alpha0, strict=True)]
    copies = n // count
    ridges = separable(splines * copies).ridges
    if n > 1:
        ridges += tuple(_coupling(choose, n) for _ in range(choose.integer(0, 2)))
    case = replace(case, f=Piecewise(ridges), x0=tuple(x0 * copies), alpha0=tuple(alpha0 * copies))

    if scope.epsilon:
        steepest = max(map(abs, case.f.gradient(case.x0)))
        case = replace(case, epsilon=choose.unit() * (steepest if 0 < steepest < 1 else 1))
    return case


def _into_region_p(case: Case) -> Case:
    """Lower θ or c, whichever is too high, by quarters. That leaves cases near the edge."""
    while outside_region_p(case.parameters):
        if outside_region_p(case.parameters._replace(linesearch="standard")):
            case = replace(case, theta=case.theta * 3 / 4)
        else:
            case = replace(case, c=case.c * 3 / 4)
    return case


def _spline(choose: _Chooser, case: Case, x: Fraction, alpha: Fraction) -> Spline:
    family = choose.integer(0, 4)
    if family < 2:
        return replace(PARABOLA, tail=choose.positive()) if family else PARABOLA
    if family == 2:
        return _through_slopes(choose, x)
    return _through_trials(choose, case, x, alpha)


def _through_slopes(choose: _Chooser, x: Fraction) -> Spline:
    knots = sorted({x + choose.signed() for _ in range(choose.integer(1, 4))})
    return Spline(tuple((t, choose.signed()) for t in knots))


def _through_trials(choose: _Chooser, case: Case, x: Fraction, alpha: Fraction) -> Spline:
    """Values and slopes at the points that the first linesearch may try, in the units of its test.

    So each trial can be made to pass or to fail, narrowly or by a tie, whatever the scale.
    """
    d = choose.among((1, -1))
    steps = [d * alpha / case.delta**h for h in range(choose.integer(1, 3))]
    if choose.integer(0, 1):
        steps.append(-d * alpha)
    points = [(x, Fraction(0), case.gamma * alpha * choose.signed())]
    for step in steps:
        value = -case.gamma * step**2 * (1 + choose.signed() / 2)
        points.append((x + step, value, case.gamma * step * choose.signed()))
    return through(points)


def _coupling(choose: _Chooser, n: int) -> Ridge:
    direction = [Fraction(choose.integer(-2, 2)) for _ in range(n)]
    spline = _through_slopes(choose, Fraction(0)) if choose.rarely() else PARABOLA
    return Ridge(tuple(direction if any(direction) else [Fraction(1)] * n), spline)
