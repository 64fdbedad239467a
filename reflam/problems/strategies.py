"""Hypothesis strategies for problems and for LAM's parameters."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from hypothesis import strategies as st

from reflam.problems import profiles
from reflam.problems.problem import Problem, pose
from reflam.problems.smooth import Smooth, add, linear_map, reflection, scale, separable, shift

MAX_DIMENSION = 10

# Hypothesis draws in clusters, so the non-convex families need well over a third of the weight.
_FAMILIES = ["ridges", "separable"] * 3 + ["switching", "quadratic"] * 2 + ["huber"]


def smooth_problems(exact: bool = False, boxes: bool = False) -> st.SearchStrategy[Problem]:
    """Problems in 1 to 10 dimensions, whose L and f_min are certified by construction.

    With `exact`, all their numbers are Fractions, and so are the values of f and grad. With
    `boxes`, each has `bounds`: wide, narrow, one-sided or fixed, and often with x₀ on a face.
    """
    return _problems(exact, boxes)


def lam_parameters(n: int | None = None, exact: bool = False) -> st.SearchStrategy[dict[str, Any]]:
    """Keyword arguments for `minimize`: gamma, theta, delta, c and alpha0.

    They cover each range, on a log scale near its ends. Given n, alpha0 may differ by coordinate.
    """
    number: Any = Fraction if exact else float
    unit = st.one_of(
        st.integers(1, 63).map(lambda k: Fraction(k, 64)),
        _powers_of_two(-100, -1),
        _powers_of_two(-53, -1).map(lambda small: 1 - small),
    ).map(number)
    positive = st.one_of(_powers_of_two(-4, 4), _positive(8), _powers_of_two(-200, 60)).map(number)
    alpha0 = positive if n is None else st.one_of(positive, _vectors(positive, n))
    return st.fixed_dictionaries(
        {"gamma": positive, "theta": unit, "delta": unit, "c": unit, "alpha0": alpha0}
    )


@st.composite
def _problems(draw: st.DrawFn, exact: bool, boxes: bool) -> Problem:
    n = draw(st.integers(1, MAX_DIMENSION))
    g = draw(_families(n, exact))
    if draw(st.integers(0, 3)) == 3:
        g = add(g, draw(_families(n, exact)))
    if draw(st.booleans()):
        g = scale(g, draw(_powers_of_two(-12, 12)))
    if draw(st.booleans()):
        offset = draw(st.one_of(_dyadic(8), st.sampled_from([10**6, -(10**6)])))
        g = shift(g, draw(_vectors(_dyadic(8), n)), offset)
    # Off-centre, so that Hypothesis's simplest draw does not start at a minimiser.
    x0 = draw(_vectors(_dyadic(8).map(lambda entry: entry + 1), n))
    problem = pose(g, x0, exact)
    if not boxes:
        return problem
    number = Fraction if exact else float
    sides = [[None if t is None else number(t) for t in draw(_walls(x))] for x in x0]
    return replace(problem, bounds=[(lower, upper) for lower, upper in sides])


@st.composite
def _walls(draw: st.DrawFn, x: Fraction) -> tuple[Fraction | None, Fraction | None]:
    """Thirds are no floats, so a bound is often one that no step would land on by itself."""
    narrow = _powers_of_two(-40, -4)
    room = st.one_of(
        _positive(8), _positive(8).map(lambda t: t / 3), st.none(), st.just(Fraction(0)), narrow
    )
    both = st.one_of(st.tuples(room, room), st.tuples(narrow, narrow), st.just((0, 0)))
    below, above = draw(st.tuples(room, room) if draw(st.booleans()) else both)
    return None if below is None else x - below, None if above is None else x + above


@st.composite
def _families(draw: st.DrawFn, n: int, exact: bool) -> Smooth:
    non_convex = [profiles.WAVE, profiles.WELL]
    if not exact:
        non_convex += [profiles.SINUSOID, profiles.CAUCHY]
    family = draw(st.sampled_from(_FAMILIES))
    if family == "quadratic":
        return draw(_quadratics(n))
    if family == "huber":
        return draw(_ridges(profiles.HUBER, n))
    if family == "switching":
        return draw(_ridges(draw(_switching()), n))
    profile = draw(st.sampled_from(non_convex))
    if family == "ridges":
        return draw(_ridges(profile, n))
    return separable(profile, draw(_vectors(_positive(4), n)))


@st.composite
def _quadratics(draw: st.DrawFn, n: int) -> Smooth:
    """Eigenvalues from 2⁻³⁰ to 4, or 0, so some are ill-conditioned and some singular."""
    eigenvalue = st.one_of(_positive(4), _powers_of_two(-30, 0), st.just(Fraction(0)))
    g = separable(profiles.SQUARE, [draw(_positive(4)), *draw(_vectors(eigenvalue, n - 1))])
    return linear_map(g, reflection(draw(_directions(n)))) if draw(st.booleans()) else g


@st.composite
def _ridges(draw: st.DrawFn, profile: profiles.Profile, n: int) -> Smooth:
    """Σ wⱼ·φ(aⱼ·x − bⱼ)."""
    count = draw(st.integers(1, 4))
    outer = separable(profile, draw(_vectors(_positive(4), count)))
    outer = shift(outer, draw(_vectors(_dyadic(4), count)))
    return linear_map(outer, draw(_vectors(_directions(n), count)))


@st.composite
def _switching(draw: st.DrawFn) -> profiles.Profile:
    knots = [draw(_dyadic(4))]
    for gap in draw(_vectors(_positive(3), draw(st.sampled_from([1, 3, 5])))):
        knots.append(knots[-1] + gap)
    return profiles.switching(knots)


def _directions(n: int) -> st.SearchStrategy[list[Fraction]]:
    """Vectors that are not 0."""
    return _vectors(_dyadic(2), n).map(lambda v: v if any(v) else [Fraction(1)] * n)


def _vectors(entries: st.SearchStrategy[Any], n: int) -> st.SearchStrategy[list[Any]]:
    return st.lists(entries, min_size=n, max_size=n)


def _dyadic(limit: int) -> st.SearchStrategy[Fraction]:
    return st.integers(-8 * limit, 8 * limit).map(lambda k: Fraction(k, 8))


def _positive(limit: int) -> st.SearchStrategy[Fraction]:
    """Eighths up to the limit, which shrink toward 1."""
    return st.integers(-7, 8 * limit - 8).map(lambda k: 1 + Fraction(k, 8))


def _powers_of_two(low: int, high: int) -> st.SearchStrategy[Fraction]:
    return st.integers(low, high).map(lambda k: Fraction(2) ** k)
