"""The generated problems keep their promises."""

from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reflam.problems import lam_parameters, profiles, smooth_problems
from reflam.problems.builtin import BUILTINS
from reflam.problems.problem import pose
from reflam.problems.smooth import add, linear_map, reflection, scale, separable, shift


def points(n):
    entries = st.integers(-1000, 1000).map(lambda k: F(k, 64))
    return st.lists(entries, min_size=n, max_size=n).map(np.array)


def assert_certified(problem, x, step, tolerance=0):
    """The gradient is L-Lipschitz, it is the gradient of f, and f ≥ f_min."""
    change = problem.grad(x + step) - problem.grad(x)
    remainder = problem.f(x + step) - problem.f(x) - problem.grad(x) @ step
    assert change @ change <= problem.lipschitz**2 * (step @ step) * (1 + tolerance)
    assert abs(remainder) <= problem.lipschitz * (step @ step) / 2 + tolerance * abs(problem.f(x))
    assert problem.f(x) >= problem.f_min


@settings(max_examples=200)
@given(smooth_problems(exact=True), st.data(), st.sampled_from([1, F(1, 2**10), F(1, 2**40)]))
def test_exact_problems_are_certified_exactly(problem, data, size):
    n = len(problem.x0)
    x = data.draw(points(n))
    assert_certified(problem, x, size * data.draw(points(n)))
    numbers = [problem.f(x), problem.lipschitz, problem.f_min, *problem.grad(x), *problem.x0]
    assert {type(number) for number in numbers} == {F}


@settings(max_examples=200)
@given(smooth_problems(), st.data(), st.sampled_from([1, 2**-8]))
def test_float_problems_are_certified_up_to_rounding(problem, data, size):
    x, step = (data.draw(points(len(problem.x0))).astype(float) for _ in range(2))
    assert_certified(problem, x, size * step, tolerance=1e-9)
    assert problem.x0.dtype == np.float64


@pytest.mark.parametrize("name", BUILTINS)
@pytest.mark.parametrize("n", [1, 2, 5])
@given(data=st.data())
def test_builtin_problems_are_certified(name, n, data):
    problem = pose(BUILTINS[name].build(n), [0] * n, exact=False)
    x, step = (data.draw(points(n)).astype(float) for _ in range(2))
    assert_certified(problem, x, step / 16, tolerance=1e-9)


def shows_negative_curvature(problem):
    generator = np.random.default_rng(0)
    for _ in range(100):
        x = problem.x0.astype(float) + 4 * generator.normal(size=len(problem.x0))
        step = generator.normal(size=len(x)) * (generator.random(len(x)) < 0.5) / 4
        if (problem.grad(x + step) - problem.grad(x)) @ step < -1e-9 * problem.lipschitz:
            return True
    return False


@pytest.mark.parametrize("exact", [False, True])
def test_at_least_a_third_of_the_draws_are_non_convex(exact):
    drawn = []

    @settings(max_examples=300)
    @given(smooth_problems(exact=exact))
    def collect(problem):
        drawn.append(problem)

    collect()
    assert sum(map(shows_negative_curvature, drawn)) >= len(drawn) / 3
    dimensions = [len(problem.x0) for problem in drawn]
    assert (min(dimensions), max(dimensions)) == (1, 10)
    for part in ("square", "switching", "wave", "add", "scale", "shift", "linear_map"):
        assert any(part in problem.description for problem in drawn)
    assert any("sinusoid" in problem.description for problem in drawn) != exact


@pytest.mark.parametrize("number", [float, F])
def test_boxes_are_drawn_on_request_and_hold_x0(number):
    kinds = set()

    @settings(max_examples=60)
    @given(smooth_problems(exact=number is F, boxes=True))
    def collect(problem):
        for x, (lower, upper) in zip(problem.x0, problem.bounds, strict=True):
            assert lower is None or (type(lower) is number and lower <= x)
            assert upper is None or (type(upper) is number and upper >= x)
            if None in (lower, upper):
                kinds.add("free" if lower == upper else "one-sided")
            else:
                kinds.add(
                    "fixed" if lower == upper else "narrow" if upper - lower < 1e-3 else "wide"
                )
            kinds.add("on a face" if x in (lower, upper) and lower != upper else "wide")

    collect()
    assert kinds >= {"one-sided", "fixed", "narrow", "wide", "on a face"}


@given(smooth_problems())
def test_a_problem_has_no_bounds_unless_asked(problem):
    assert problem.bounds is None


def test_the_default_problem_is_non_convex():
    assert shows_negative_curvature(pose(BUILTINS["ripples"].build(2), [0, 0], exact=False))


def test_the_parameters_reach_both_ends_of_their_ranges():
    drawn = []

    @settings(max_examples=300)
    @given(lam_parameters())
    def collect(parameters):
        drawn.append(parameters)

    collect()
    for name in ("theta", "delta", "c"):
        values = [parameters[name] for parameters in drawn]
        assert 0 < min(values) < 1e-12
        assert 1 - 1e-12 < max(values) < 1
    for name in ("gamma", "alpha0"):
        values = [parameters[name] for parameters in drawn]
        assert 0 < min(values) < 2**-77
        assert max(values) > 1e9


def test_a_switching_profile_has_the_values_worked_out_by_hand():
    # φ′ rises to 1 at t = 1, falls to −2 at t = 4, and is 0 again at 6, where t²/2 has become −3.
    profile = profiles.switching([F(1), F(4)])
    assert [profile.slope(F(t)) for t in (0, 1, 2, 4, 6)] == [0, 1, 0, -2, 0]
    assert [profile.value(F(t)) for t in (0, 1, 2, 4, 6)] == [3, F(7, 2), 4, 2, 0]


def test_the_combinators_carry_l_and_f_min():
    g = separable(profiles.SQUARE, [3, 0])
    assert (g.lipschitz, g.f_min) == (3, 0)
    assert linear_map(g, reflection([1, 2])).lipschitz == 3
    assert linear_map(separable(profiles.WELL, [1]), [[3, 4]]).lipschitz == 50
    h = add(scale(shift(g, [1, 1], -2), 5), shift(g, [0, 0], 1))
    assert (h.lipschitz, h.f_min) == (18, -9)
    assert h.value(np.array([F(3), F(7)])) == 5 * (6 - 2) + F(27, 2) + 1


def test_bounds_are_rounded_outward_for_floats():
    problem = pose(shift(separable(profiles.SQUARE, [F(1, 3)]), [0], F(1, 10)), [1], exact=False)
    assert problem.lipschitz >= F(1, 3)
    assert problem.f_min <= F(1, 10)
