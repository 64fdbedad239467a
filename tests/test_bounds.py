"""LAM on a box. Unless a test says otherwise, γ = α̃₀ = 1 and θ = δ = c = ½."""

import math
from fractions import Fraction as F
from itertools import islice

import numpy as np
import pytest
from scipy import optimize
from support import BOWL, HALF, LEMMAS, Spy, all_combinations, bowl, planted

import reflam
from reflam.kinds import New

PLAIN = {"gamma": 1, "c": HALF}


def is_plain_success(result):
    return result.success and ";" not in result.message


@all_combinations
@pytest.mark.parametrize("number", [float, F])
def test_bounds_that_are_never_met_change_no_call(method, number):
    free, boxed = Spy(bowl), Spy(bowl)
    x0, options = [number(9), number(-4)], {"step_tol": 1e-3, **BOWL, **method}
    expected = reflam.minimize(free, x0, **options)
    result = reflam.minimize(boxed, x0, bounds=[(-99, None), (-math.inf, 99)], **options)
    assert boxed.points == free.points
    assert [tally.held for tally in result.report.values()] == [
        tally.held for tally in expected.report.values()
    ]


def test_the_trials_are_those_worked_out_by_hand():
    f = Spy(lambda x: -10 * x[0])
    first, second = islice(reflam.iterate(f, [F(0)], bounds=[(-1, 3)], **PLAIN), 2)
    # 1, 2, then 4 cut to 3. From the bound, only the way back is tried, with the step 3.
    assert f.points == [(0,), (1,), (2,), (3,), (0,)]
    assert (first.after.alpha_tilde, second.after.alpha_tilde) == ((3,), (F(3, 2),))


def test_a_success_that_was_cut_short_stores_what_a_failure_would():
    it = next(reflam.iterate(lambda x: -x[0], [F(0)], bounds=[(None, F(1, 8))], **PLAIN))
    assert (it.after.x, it.searches[0].alpha, it.after.alpha_tilde) == (
        (F(1, 8),),
        F(1, 8),
        (HALF,),
    )


@all_combinations
def test_no_rounding_takes_a_trial_past_a_bound_or_leaves_it_short(method):
    draw = np.random.default_rng(0)
    for _ in range(25):
        lower = draw.normal(size=2) * 10.0 ** draw.integers(-3, 4)
        upper = lower + draw.random(2) * 10.0 ** draw.integers(-12, 2)
        f = Spy(lambda x: x[0] - x[1])
        x0, bounds = (lower + upper) / 2, list(zip(lower, upper, strict=True))
        result = reflam.minimize(f, x0, bounds=bounds, alpha0=draw.random(), delta=0.3, **method)
        assert np.all((lower <= f.points) & (f.points <= upper))
        assert result.x.tolist() == [lower[0], upper[1]] or result.fun == lower[0] - upper[1]
        assert is_plain_success(result), result.message


def test_a_step_that_reaches_a_bound_lands_on_it():
    assert 0.2 + (0.9 - 0.2) < 0.9
    for x0, upper in [(0.2, 0.9), (-0.7, 0.3), (1e-17, 1e-3)]:
        it = next(reflam.iterate(lambda x: -x[0], [x0], bounds=[(None, upper)], alpha0=5))
        assert it.after.x == (upper,)


@all_combinations
@pytest.mark.parametrize("wall", [0.0, 1.0, 1e4])
def test_a_minimum_on_a_face_is_a_plain_success_while_the_others_descend_slowly(method, wall):
    def f(x):
        return 5 + (x[0] - wall + 1) ** 2 + 30 * (x[2] - x[1] ** 2) ** 2 + (1 - x[1]) ** 2

    bounds = [(wall, None), (None, None), (-5, 5)]
    result = reflam.minimize(f, [wall + 2, -1.2, 1], bounds=bounds, checks="off", **method)
    assert result.x == pytest.approx([wall, 1, 1], abs=1e-4)
    assert result.success
    assert "coordinate 1" not in result.message


def test_a_variable_that_should_have_left_its_bound_is_no_success():
    # The slope along x₁ turns at x₂ = 0.9, long after the step along x₁ was lost beside 10⁸.
    def f(x):
        off = x[0] - 1e8
        return off**2 + off * (0.9 - x[1]) / 10 + 300 * (x[2] - x[1] ** 2) ** 2 + (1 - x[1]) ** 2

    result = reflam.minimize(f, [1e8, 0, 0], bounds=[(1e8, None), (-5, 5), (-5, 5)], checks="off")
    assert (result.x[0], result.x[1] > 0.99) == (1e8, True)
    assert result.status is reflam.Status.STEP_LOST


@all_combinations
@pytest.mark.parametrize("fixed", [7.0, 1e30])
def test_equal_bounds_fix_a_variable(method, fixed):
    f = Spy(lambda x: bowl(x[1:]))
    result = reflam.minimize(f, [fixed, 2], bounds=[(fixed, fixed), (None, None)], **method)
    assert {point[0] for point in f.points} == {fixed}
    assert is_plain_success(result)
    assert result.x[1] == pytest.approx(0.3)


def test_a_run_with_every_variable_fixed_ends_at_once():
    result = reflam.minimize(bowl, [1, 2], bounds=[(1, 1), (2, 2)])
    assert (result.success, result.nfev, result.nit, result.x.tolist()) == (True, 1, 0, [1, 2])


def test_a_long_straight_slope_down_to_a_bound_is_not_unbounded():
    result = reflam.minimize(lambda x: x[0], [0], gamma=1, bounds=[(-2000, None)], checks="off")
    assert (result.success, result.x[0]) == (True, -2000)
    result = reflam.minimize(lambda x: x[0], [0], gamma=1, bounds=[(None, 5)], checks="off")
    assert result.status is reflam.Status.UNBOUNDED


def test_a_start_outside_the_box_is_moved_onto_it_with_a_warning():
    f = Spy(bowl)
    with pytest.warns(RuntimeWarning, match="coordinate 2 from 9 to 1") as caught:
        reflam.minimize(f, [0.5, 9], bounds=[(0, 1), (0, 1)], max_iters=0)
    assert (f.points, caught[0].filename) == ([(0.5, 1)], __file__)


@pytest.mark.parametrize(
    ("bounds", "text"),
    [
        ([(0, 1), (2, 1)], "coordinate 2 has a lower bound of 2, above"),
        ([(0, 1), (0, math.nan)], "coordinate 2 has an upper bound of nan"),
        ([(math.inf, None), (0, 1)], "coordinate 1 has a lower bound of inf"),
        ([(0, 1)], "coordinate 2 has none"),
        ([(0, 1)] * 3, "no coordinate 3"),
        ([(0, 1), (0, 1, 2)], "coordinate 2 needs a pair"),
        ((0, 1), "coordinate 1 needs a pair"),
        ([(0, 1), ("0", 1)], "coordinate 2 has a lower bound that is no real number"),
        (optimize.Bounds([0, 0, 0], 1), "no coordinate 3"),
        (5, "a .lower, upper. pair for each coordinate"),
    ],
)
def test_bad_bounds_are_refused_before_f_is_called(bounds, text):
    with pytest.raises((ValueError, TypeError), match=text):
        reflam.minimize(pytest.fail, [0.5, 0.5], bounds=bounds)


@pytest.mark.parametrize(
    "bounds",
    [
        [(1, None), (1, 5)],
        np.array([[1, np.inf], [1, 5]]),
        optimize.Bounds(1, np.inf),
        optimize.Bounds([1, 1], [np.inf, 5], keep_feasible=True),
    ],
)
def test_scipy_hands_over_its_bounds_in_either_form(bounds):
    result = optimize.minimize(bowl, [3, 4], method=reflam.scipy_method, bounds=bounds)
    assert (result.x.tolist(), result.success) == ([1, 1], True)


@all_combinations
@pytest.mark.parametrize("number", [float, F])
def test_the_assumptions_need_hold_on_the_box_alone_and_a_wrong_one_is_caught(method, number):
    # On [1, 2]², x⁴ has L = 48 and a slope of 4 or more.
    known = {"grad": lambda x: 4 * x**3, "lipschitz": 48, "f_min": 2, "bounds": [(1, 2)] * 2}
    x0 = [number(2), number(3) / 2]
    result = reflam.minimize(lambda x: sum(x**4), x0, alpha0=0.01, **known, **method)
    assert {result.report[name].held for name in LEMMAS} == {result.nit}
    with pytest.raises(reflam.LemmaViolation, match="`lipschitz` is too small"):
        reflam.minimize(bowl, x0, bounds=[(0, 2)] * 2, **BOWL | {"lipschitz": 0.01}, **method)


def test_b1_a_cut_expansion_needs_more_than_the_square_of_its_increment(monkeypatch):
    # f = −x on [0, 2]. From α = 1 the step 4 is cut to 2, and gains 1: γρ(2² − 1²) is 9/5.
    def run():
        options = {"linesearch": "new", "delta": F(1, 4), "checks": "report", **PLAIN}
        return reflam.minimize(lambda x: -x[0], [F(0)], bounds=[(0, 2)], max_iters=1, **options)

    assert run().x == [1]
    planted(New, "cut_test", lambda _, kind, gain, alpha, beta, delta: (gain, beta - alpha))(
        monkeypatch
    )
    tempted = run()
    assert tempted.x == [2]
    # α² = 4 against D/(γρ) = 10/3.
    assert tempted.report["step-recursion"].tightest == 1.2
    assert tempted.report["linesearch-decrease"].violated == 1


def test_b2_a_failure_that_stores_its_cut_step_is_stuck_for_ever():
    def f(x):
        return (x[0] - F(1, 4)) ** 2

    options = {"bounds": [(0, 1)], "c": HALF}
    stuck = reflam.iterate(f, [F(0)], variant="cut-step-stored-after-failure", **options)
    assert {it.after[1:] for it in islice(stuck, 3)} == {((0,), F(1, 16), (0,), (1,))}
    assert reflam.minimize(f, [F(0)], **options).x == [F(1, 4)]


def test_b3_a_success_that_stores_its_cut_step_breaks_the_bound_on_evaluations():
    def run(variant):
        return reflam.minimize(
            lambda x: -((x[0] - 3 * x[1]) ** 2) / 2,
            [F(0), F(0)],
            bounds=[(-1, F(1, 2**40))] * 2,
            gamma=F(1, 4),
            c=HALF,
            f_min=-((3 + F(1, 2**40)) ** 2) / 2,
            max_iters=2,
            step_tol=0,
            variant=variant,
        )

    tempted = run("cut-step-stored-after-success")
    assert (tempted.nfev, tempted.report["evaluation-bound-repaired"].violated) == (46, 1)
    assert run(None).report["evaluation-bound-repaired"].held == 2


def test_a_result_shows_as_a_table_with_the_users_text_escaped():
    rules = type("<b>$x$", (), {"first_step": staticmethod(lambda alpha, most, p: alpha)})
    shown = reflam.minimize(bowl, [2], bounds=[(1, 3)], variant=rules)._repr_html_()
    assert ("<b>" in shown, "&lt;b&gt;$x$" in shown) == (False, True)
    assert all(f">{text}</td>" in shown for text in ("[1.0]", "0.49", "step-recursion"))
    assert "skipped: needs grad, lipschitz" in shown
