"""Ends of a run that CUTEst problems showed to be misleading, each on a small function."""

import math
from fractions import Fraction

import numpy as np
import pytest
from support import Spy, all_combinations, bowl

import reflam
from reflam import Status


def rosenbrock(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


@all_combinations
def test_a_plain_success_has_a_plain_message(method):
    assert reflam.minimize(bowl, [9, -4], **method).message.endswith("within step_tol")


def coupled(origin, offset=0):
    """As in OSCIGRAD, x₃ is at its best until x₁ passes 0.9. The minimum is `offset`."""
    return lambda x: offset + rosenbrock(x) + (x[2] - origin - max(x[0] - 0.9, 0) ** 2) ** 2


@all_combinations
@pytest.mark.parametrize("origin", [1e6, -1e6])
def test_a_step_that_stops_changing_x_during_the_descent_is_no_success(method, origin):
    f, options = coupled(origin), {"step_tol": 1e-6, "max_evals": 10**6, "checks": "off", **method}
    result = reflam.minimize(f, [0, 0, origin], **options)
    # x₃ belongs at origin + 0.01.
    assert result.x[2] == origin
    assert (result.success, result.status) == (False, Status.STEP_LOST)
    # Half an ulp of 10⁶ is 2⁻³⁴, and a tie rounds to 10⁶. The step starts at 1, and is halved.
    assert "coordinate 3 have been too small to change x since iteration 34," in result.message

    # Both remedies that the message names.
    for x0, c in [(result.x, 1e-10), ([0, 0, origin], 0.01)]:
        cured = reflam.minimize(f, x0, c=c, **options)
        assert cured.success
        assert cured.x[2] - origin == pytest.approx(0.01, abs=2e-3)


def test_a_solved_twin_of_a_lost_step_makes_the_same_calls_and_is_no_success_either():
    f = Spy(coupled(1e4))
    twin = Spy(lambda x: f.f([x[0], x[1], 1e4]) + (x[2] - 1e4) ** 2)
    for each in (f, twin):
        assert reflam.minimize(each, [0, 0, 1e4], step_tol=1e-6).status is Status.STEP_LOST
    assert twin.points == f.points


@pytest.mark.parametrize(
    ("term", "start"),
    [
        pytest.param(lambda t: 0, 1e6, id="idle"),
        pytest.param(lambda t: max(1e6 - t, 0) ** 2, 1e6, id="flat on one side"),
        pytest.param(lambda t: (t - 1) ** 2, 0, id="lost once the descent is all but over"),
    ],
)
def test_a_lost_step_that_hides_nothing_is_a_success(term, start):
    f = Spy(lambda x: rosenbrock(x) + term(x[2]))
    result = reflam.minimize(f, [0, 0, start], checks="off")
    assert f.points[-1] == f.points[-2] == tuple(result.x)
    assert result.success


def test_a_step_that_is_lost_and_then_lifted_by_c_is_a_success():
    # x₁'s first step is below its ulp. Then x₂'s long step raises the floor c·M.
    f = Spy(lambda x: (x[0] - 1) ** 2 + (x[1] - 1e4 / 3) ** 2)
    assert reflam.minimize(f, [1, 0], alpha0=[1e-17, 1e-7]).success
    assert f.points[1] == f.points[0]
    assert f.points[-3][0] == f.points[-4][0] == 1


def test_an_idle_variable_raises_no_doubt():
    result = reflam.minimize(rosenbrock, [0, 0, 1], checks="off")
    assert result.message.endswith("within step_tol")


def test_a_step_that_stops_changing_f_is_only_a_doubt_since_a_solved_twin_looks_the_same():
    f, options = Spy(coupled(0, offset=1e4)), {"step_tol": 1e-6, "checks": "off"}
    first = reflam.minimize(f, [0, 0, 0], **options)
    assert first.x[2] == 0
    assert "coordinate 3" in first.message
    assert "run again" in first.message
    assert reflam.minimize(f.f, first.x, **options).x[2] == pytest.approx(0.01, abs=2e-3)

    # The twin has its minimum at x₃ = 0.
    twin = Spy(lambda x: f.f([x[0], x[1], 0]) + x[2] ** 2)
    assert reflam.minimize(twin, [0, 0, 0], **options).success
    assert twin.points == f.points


def test_a_variable_on_a_scale_below_step_tol_is_pointed_out():
    # As in SCOSINE. The period along x₂ is 6·10⁻⁹.
    def f(x):
        return (x[0] - 3) ** 2 + math.cos(1e9 * x[1])

    coarse, fine = (reflam.minimize(f, [0, 1e-3], step_tol=tol) for tol in (1e-8, 1e-15))
    assert "lower step_tol" in coarse.message
    assert "lower step_tol" not in fine.message
    assert fine.fun == pytest.approx(-1, abs=1e-9)


@all_combinations
def test_the_long_straight_tail_of_a_positive_f_is_not_called_unbounded(method):
    # As in HAHN1LS: f falls by 10⁶ at once, and then by about 10⁻³ an iteration.
    def f(x):
        return 1e6 * (x[0] - 1) ** 2 + 1e-4 * math.hypot(1, x[1] - 1e6)

    assert reflam.minimize(f, [0, 0], max_iters=900, **method).status is Status.MAX_ITERS


@pytest.mark.parametrize(
    "f", [lambda x: 1e13 + x[0] + x[1] ** 2, lambda x: x[0] + 1e15 * (x[1] - 1) ** 2]
)
def test_a_linear_f_is_called_unbounded_despite_an_offset_or_a_steep_start(f):
    assert reflam.minimize(f, [0, 0], max_iters=900).status is Status.UNBOUNDED


def test_an_exact_run_loses_no_step_even_past_the_range_of_floats():
    far = Fraction(10**400)
    result = reflam.minimize(lambda x: (x[0] - far) ** 2 + bowl(x[1:]), [far, 9], step_tol=1e-3)
    assert result.success


@all_combinations
@pytest.mark.parametrize(
    ("f", "x0", "coordinate"),
    [
        (lambda x: (x[0] / 2e11 - 1) ** 2, [1e11], 1),
        (lambda x: 1e-16 * (x[0] - 30) ** 2, [0], 1),
        (lambda x: 1e-16 * (x[0] - 30) ** 2, [29.9], 1),
        (lambda x: (x[0] - 30) ** 2 / 10**16, [Fraction(0)], 1),
        (lambda x: (x[0] - 1) ** 2 + 1e-16 * (x[1] - 30) ** 2, [0, 0], 2),
    ],
)
def test_a_run_that_refused_every_lower_point_names_gamma(method, f, x0, coordinate):
    result = reflam.minimize(f, x0, **method)
    assert result.x[coordinate - 1] == x0[coordinate - 1]
    assert f"lower points along coordinate {coordinate} were refused" in result.message
    assert "lower gamma, or rescale" in result.message
    assert reflam.minimize(f, x0, gamma=1e-30, **method).fun < result.fun / 1000


@pytest.mark.parametrize("f", [bowl, lambda x: (x[0] - 0.3) ** 4 + (x[0] - x[1]) ** 2])
def test_refusals_that_the_run_made_good_raise_no_doubt(f):
    result = reflam.minimize(f, [-0.4, 0.9], gamma=1, step_tol=1e-4)
    assert result.message.endswith("within step_tol")


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_fit_that_starts_at_its_solution_is_a_plain_success(kind):
    moved = 0
    for seed in range(12):
        random = np.random.default_rng(seed)
        matrix = random.normal(size=(30, 3))
        data = matrix @ [1, 20, 300] + random.normal(size=30)
        x0 = np.linalg.lstsq(matrix, data)[0]

        def f(x, matrix=matrix, data=data):
            return np.sum((matrix @ x - data).astype(kind) ** 2)

        result = reflam.minimize(f, x0)
        moved += result.fun < f(x0)
        assert result.success
        assert "lower" not in result.message
    assert moved
