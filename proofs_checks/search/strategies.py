"""The cases that the falsifier draws. They shrink toward x²/2, with small rationals.

Every choice is an integer between −99 and 99. Hypothesis mixes larger integers from the source of
whatever modules are loaded into its draws, which would make a seed's cases differ between workers.
"""

import functools
from collections.abc import Container, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from hypothesis import strategies as st

from proofs_checks.exact.case import MAX_ITERATIONS, Case
from proofs_checks.exact.run import projected_gradient
from proofs_checks.statements.entry import Scope
from reflam.claims.phi_decrease import region_p
from reflam.problems.piecewise import PARABOLA, Piecewise, Ridge, Spline, separable, through
from reflam.records import Walls

T = TypeVar("T")

_DIMENSIONS = (1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 8)
# Many changed rules are about how the coordinates act on each other.
_DIMENSIONS_IF_VARIANT = (1, 1, 2, 2, 2, 2, 3, 4)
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
def cases(draw: st.DrawFn, scope: Scope, any_epsilon: bool = False) -> Case:
    """Cases within the scope. `iterations` is the most that the run should take."""
    choose = _Chooser(draw)
    n = choose.among(scope.n or (_DIMENSIONS_IF_VARIANT if scope.variant else _DIMENSIONS))
    case = Case(
        linesearch=choose.among(scope.linesearches),
        framework=choose.among(scope.frameworks),
        iterations=MAX_ITERATIONS if scope.epsilon else choose.among(_LENGTHS),
        gamma=choose.positive(),
        theta=choose.unit(),
        delta=choose.unit(),
        c=choose.unit(),
        variant=scope.variant,
    )
    fixed: dict[str, Any] = scope.fixed
    case = replace(case, **fixed)
    if scope.region_p:
        case = _into_region_p(case, fixed)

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

    if scope.variant and choose.integer(0, 1):
        # One step starts far too short, and a rule must make it catch up.
        short = case.alpha0[-1] * min(case.delta, Fraction(1, 2)) ** choose.integer(1, 60)
        case = replace(case, alpha0=(*case.alpha0[:-1], short))
    if scope.boxes:
        box = tuple(_walls(choose, x, alpha) for x, alpha in zip(x0, alpha0, strict=True))
        case = replace(case, box=box * copies if set(box) != {Walls()} else None)

    if scope.epsilon or (any_epsilon and choose.integer(0, 1)):
        steepest = max(map(abs, projected_gradient(case, case.x0)))
        case = replace(case, epsilon=choose.unit() * (steepest if 0 < steepest < 1 else 1))
    return case


def _into_region_p(case: Case, fixed: Container[str]) -> Case:
    """Lower θ or c, whichever is too high, by quarters. That leaves cases near the edge."""
    while True:
        limits = zip(("theta", "c"), region_p(case.parameters), strict=False)
        high = next((name for name, limit in limits if not limit.holds()), None)
        if high is None or high in fixed:
            return case
        case = replace(case, **{high: getattr(case, high) * 3 / 4})


def _walls(choose: _Chooser, x: Fraction, alpha: Fraction) -> Walls[Fraction]:
    """Each is missing, at x itself, or within reach of the first linesearch, or anywhere."""

    def room() -> Fraction | None:
        kind = choose.integer(0, 4)
        if kind < 2:
            return Fraction(0) if kind else None
        return choose.positive() * (1 if kind == 4 else alpha)

    below, above = room(), room()
    return Walls(None if below is None else x - below, None if above is None else x + above)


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
