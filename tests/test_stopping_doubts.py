"""Ends of a run that CUTEst problems showed to be misleading, each on a small function."""

import math

import pytest
from support import Spy, all_combinations, bowl

import reflam
from reflam import Status


def rosenbrock(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


@all_combinations
def test_a_plain_success_has_a_plain_message(method):
    assert reflam.minimize(bowl, [9, -4], **method).message.endswith("within step_tol")


def test_a_coordinate_whose_step_was_lost_is_named_and_a_second_run_finds_the_minimum():
    # As in OSCIGRAD: x₃ is at its best until x₁ passes 0.9, and by then its step is below its ulp.
    def coupled(x):
        return rosenbrock(x) + (x[2] - 1e4 - max(x[0] - 0.9, 0) ** 2) ** 2

    f = Spy(coupled)
    first = reflam.minimize(f, [0, 0, 1e4], step_tol=1e-6)
    assert first.x[2] == 1e4
    assert "coordinate 3" in first.message
    assert "run again" in first.message
    assert reflam.minimize(coupled, first.x, step_tol=1e-6).fun < first.fun / 100

    # This twin has a minimum where the run ended, and no value of f told the two apart.
    twin = Spy(lambda x: coupled([x[0], x[1], 1e4]) + (x[2] - 1e4) ** 2)
    assert reflam.minimize(twin, [0, 0, 1e4], step_tol=1e-6).success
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
