"""Each box against traces worked out by hand, in rationals and in floats."""

from fractions import Fraction
from itertools import islice

import pytest
from support import HALF, Spy, all_combinations

import reflam
from reflam.algorithm.line import Line, Sweep
from reflam.records import State


@pytest.fixture(params=[Fraction, float])
def number(request):
    return request.param


# f, γ, δ; then for the standard and the new linesearch, the trials and the α·d returned.
# Each starts at y = 0 with ᾱ = 1.
LINESEARCHES = {
    # f is 25, then 16, 9, 1, 9.
    "expansion until f rises": (
        (lambda t: (t - 5) ** 2, 1, HALF),
        ([1, 2, 4, 8], 4),
        ([1, 2, 4, 8], 4),
    ),
    # f is 9, then 4, 1, 1, 25. At 4 the gain from y is 8 ≥ 4, but that from 2 is 0 < 1.
    "only the standard one accepts a step that gains nothing": (
        (lambda t: (t - 3) ** 2, 0.25, HALF),
        ([1, 2, 4, 8], 4),
        ([1, 2, 4], 2),
    ),
    # At 4 the gain from y is 12 < 16, but that from 2 is 6 ≥ 4. At 8 it is 12 < 16.
    "only the new one goes further down a slope": (
        (lambda t: -3 * t, 1, HALF),
        ([1, 2, 4], 2),
        ([1, 2, 4, 8], 4),
    ),
    # 1 ≥ 1 at Step 2. Then standard: 2 < 4. New: 1 ≥ 1, and 2 < 4.
    "equality passes Step 2": ((lambda t: -t, 1, HALF), ([1, 2], 1), ([1, 2, 4], 2)),
    "equality passes Step 3": ((lambda t: t, 1, HALF), ([1, -1, -2], -1), ([1, -1, -2, -4], -2)),
    # Standard: 4 ≥ 4 at 2, and 8 < 16. New: 4 ≥ 4 at 4, and 8 < 16.
    "equality passes Step 5": ((lambda t: -2 * t, 1, HALF), ([1, 2, 4], 2), ([1, 2, 4, 8], 4)),
    # Standard: 48 ≥ 16 at 4, and 192 < 256. New: 36 ≥ 3², 144 ≥ 12², and 576 < 48².
    "delta other than a half": (
        (lambda t: -12 * t, 1, 0.25),
        ([1, 4, 16], 4),
        ([1, 4, 16, 64], 16),
    ),
    # f falls by 1/2 < 1 on one side, and rises on the other.
    "a decrease that is too small fails": ((lambda t: -t / 2, 1, HALF), ([1, -1], 0), ([1, -1], 0)),
}


@pytest.mark.parametrize("case", LINESEARCHES)
def test_a_linesearch_makes_the_calls_worked_out_by_hand(case, linesearch, number):
    (g, gamma, delta), standard, new = LINESEARCHES[case]
    trials, end = standard if linesearch == "standard" else new
    f = Spy(lambda x: g(x[0]))
    it = next(reflam.iterate(f, [number(0)], linesearch=linesearch, gamma=gamma, delta=delta))
    (search,) = it.searches
    assert f.points == [(t,) for t in [0, *trials]]
    assert [trial.d * trial.alpha for trial in search.trials] == trials
    assert (search.alpha, search.d, search.failed) == (abs(end), -1 if end < 0 else 1, end == 0)
    assert it.after.x == (end,)
    assert type(it.after.x[0]) is number


def test_lam_remembers_directions_and_raises_small_steps(number):
    f = Spy(lambda x: (x[0] + 3) ** 2 + x[1] ** 2)
    run = reflam.iterate(f, [number(0)] * 2, gamma=0.25, c=0.5, alpha0=[1, 0.125])
    states = [it.after for it in islice(run, 4)]
    assert f.points == [
        (0, 0),
        # k = 0. The second step is raised from 1/8 to c·1, though the first has grown to 4.
        *[(1, 0), (-1, 0), (-2, 0), (-4, 0), (-8, 0), (-4, 0.5), (-4, -0.5)],
        # k = 1. The first direction is now negative. The second step is raised to c·4.
        *[(-8, 0), (0, 0), (-4, 2), (-4, -2)],
        # k = 2. A failure left the direction as it was.
        *[(-6, 0), (-2, 0), (-4, 1), (-4, -1)],
        # k = 3. It turns round again.
        *[(-5, 0), (-3, 0), (-2, 0), (-3, 0.5), (-3, -0.5)],
    ]
    assert [s.alpha_tilde for s in states] == [(4, 0.25), (2, 1), (1, 0.5), (1, 0.25)]
    assert [s.d for s in states] == [(-1, 1), (-1, 1), (-1, 1), (1, 1)]
    assert [s.x for s in states] == [(-4, 0), (-4, 0), (-4, 0), (-3, 0)]
    assert [s.value for s in states] == [1, 1, 1, 0]


def test_modified_lam_searches_from_x_and_takes_the_best_end(linesearch, number):
    f = Spy(lambda x: (x[0] - 1) ** 2 + (x[1] + 2) ** 2)
    options = {"gamma": 0.25, "theta": 0.25, "c": 0.75, "linesearch": linesearch}
    run = reflam.iterate(f, [number(0)] * 2, framework="modified", **options)
    states = [it.after for it in islice(run, 2)]
    assert f.points == [
        (0, 0),
        # k = 0. The ends have values 4 and 1. The loser keeps its step too.
        *[(1, 0), (2, 0), (0, 1), (0, -1), (0, -2), (0, -4)],
        # k = 1. The first step is raised to c·2, and the second direction is remembered.
        *[(1.5, -2), (3, -2), (0, -4), (0, 0)],
    ]
    assert [s.x for s in states] == [(0, -2), (1.5, -2)]
    assert [s.alpha_tilde for s in states] == [(1, 2), (1.5, 0.5)]
    assert [s.d for s in states] == [(1, -1), (1, -1)]


def test_modified_lam_takes_the_lowest_coordinate_among_equals(number):
    run = reflam.iterate(lambda x: (x - 1) @ (x - 1), [number(0)] * 3, framework="modified")
    assert [it.after.x for it in islice(run, 3)] == [(1, 0, 0), (1, 1, 0), (1, 1, 1)]


@all_combinations
def test_a_failed_iteration_costs_2n_calls(method):
    result = reflam.minimize(lambda x: x @ x, [0, 0, 0], max_iters=5, **method)
    assert result.nfev == 1 + 5 * 6


def test_a_record_holds_each_test_and_where_its_linesearch_ran(number):
    # From 3, (t + 2)² is 25, then 36, 16, 9, 1, 9. The new test is against the last accepted value.
    options = {"gamma": 1, "c": 0.25, "alpha0": [4, 0.5], "linesearch": "new"}
    it = next(reflam.iterate(lambda x: (x[1] + 2) ** 2, [number(7), 3], **options))
    idle, search = it.searches
    assert [tuple(trial) for trial in search.trials] == [
        # α, d, value, coordinate, reference, decrease, step, accepted
        (1, 1, 36, 4, 25, -11, 1, False),
        (1, -1, 16, 2, 25, 9, 1, True),
        (2, -1, 9, 1, 16, 7, 1, True),
        (4, -1, 1, -1, 9, 8, 2, True),
        (8, -1, 9, -5, 1, -8, 4, False),
    ]
    assert (search.i, search.alpha_tilde, search.start, search.end) == (1, HALF, 3, -1)
    assert (idle.i, idle.start, idle.end, idle.expansions, search.expansions) == (0, 7, 7, 0, 2)


@pytest.mark.parametrize("d", [1, -1])
def test_a_trial_knows_its_step_of_the_box(d):
    line = Line(None, Sweep(State(0, (0,), 0, (1,), (d,)), 1, []), 0, 0, 1)
    assert (line.box_step(float(d)), line.box_step(-d)) == (2, 3)
    line.last = "an accepted trial"
    assert line.box_step(d) == 5


def test_a_trial_that_a_bound_cuts_is_tested_with_its_shorter_step(number):
    # The step 4 is cut to 1, which gains 1 ≥ 1². It would not pass for 4².
    run = reflam.iterate(lambda x: -x[0], [number(0)], alpha0=4, gamma=1, bounds=[(0, 1)])
    (trial,) = next(run).searches[0].trials
    assert (trial.alpha, trial.step, trial.accepted) == (1, 1, True)
