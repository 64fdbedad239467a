"""Rounding never raises a false alarm, and does not hide a wrong assumption."""

import math
import re
from itertools import islice

import numpy as np
import pytest
from support import BOWL, LEMMAS, all_combinations, bowl

import reflam

A = np.array([0.3, -1.7])


def square(x):
    return (x - A) @ (x - A)


def slope(x):
    return 2 * (x - A)


def single(x):
    z = x.astype(np.float32) - A.astype(np.float32)
    return z @ z + np.float32(3)


# f, grad, L, f_min.
ROUNDED = {
    "offset": (lambda x: square(x) + 1e6, slope, 2, 1e6),
    "negative offset": (lambda x: square(x) - 1e6, slope, 2, -1e6),
    "hidden offset": (lambda x: (square(x) + 1e6) - 1e6, slope, 2, 0),
    "scaled hidden offset": (
        lambda x: ((square(x) + 1e9) - 1e9) / 3,
        lambda x: slope(x) / 3,
        2 / 3,
        0,
    ),
    "cancellation": (lambda x: np.sum(x * x - 2 * x + 1), lambda x: 2 * x - 2, 2, 0),
    "scaled cancellation": (
        lambda x: 0.3 * np.sum(x * x - 200.2 * x + 100.1**2),
        lambda x: 0.6 * (x - 100.1),
        0.6,
        0,
    ),
    "cosine": (lambda x: 0.7 * np.sum(1 - np.cos(x)), lambda x: 0.7 * np.sin(x), 0.7, 0),
    "root": (lambda x: np.sqrt(1 + x @ x) - 1, lambda x: x / np.sqrt(1 + x @ x), 1, 0),
    "far minimum": (lambda x: square(x - 1e9), lambda x: slope(x - 1e9), 2, 0),
    "float32": (single, slope, 2, 3),
    "float32 as a float": (lambda x: float(single(x)), slope, 2, 3),
    "float32 gradient": (square, lambda x: slope(x.astype(np.float32)).astype(np.float32), 2, 0),
    "huge": (lambda x: 1e200 * square(x), lambda x: 1e200 * slope(x), 2e200, 0),
}
STARTS = [[2.5, 4.0], [-3.1, 0.77], [1e-3, -1e-3]]


@all_combinations
@pytest.mark.parametrize("name", ROUNDED)
def test_rounding_raises_no_false_alarm(name, method):
    f, grad, lipschitz, f_min = ROUNDED[name]
    for x0 in STARTS:
        for known in ({"grad": grad, "lipschitz": lipschitz}, {}):
            result = reflam.minimize(f, x0, f_min=f_min, step_tol=1e-13, **known, **method)
            assert result.success
            assert not any(tally.violated for tally in result.report.values())


@all_combinations
@pytest.mark.parametrize("name", ROUNDED)
def test_rounding_raises_no_false_alarm_where_a_bound_cuts_a_step_very_short(name, method):
    f, grad, lipschitz, f_min = ROUNDED[name]
    known = {"grad": grad, "lipschitz": lipschitz, "f_min": f_min}
    for gap in (4e-16, 1e-12, 1e-7):
        # Just past the start, and just past the second trial.
        for bounds in (
            [(2.5 - gap, 2.5 + gap), (0, 4 + gap)],
            [(0.5 - gap, 9), (2 - gap, 6 + gap)],
        ):
            result = reflam.minimize(f, STARTS[0], bounds=bounds, max_iters=45, **known, **method)
            assert not any(tally.violated for tally in result.report.values())


@all_combinations
@pytest.mark.parametrize("name", ROUNDED)
def test_an_l_that_is_far_too_small_is_still_caught(name, method):
    f, grad, lipschitz, _ = ROUNDED[name]
    with pytest.raises(reflam.LemmaViolation, match="`lipschitz` is too small") as caught:
        reflam.minimize(f, STARTS[1], grad=grad, lipschitz=lipschitz / 100, **method)
    assert caught.value.cause == "assumption"


@pytest.mark.parametrize("offset", [0, 1e6])
def test_round_numbers_are_not_taken_for_a_coarse_f(offset):
    with pytest.raises(reflam.LemmaViolation) as caught:
        reflam.minimize(lambda x: x @ x + offset, [1], grad=lambda x: 2 * x, lipschitz=0.1)
    assert caught.value.iteration == 0


def test_an_l_that_is_wrong_only_close_to_the_minimum_is_caught():
    def f(x):
        return math.sqrt(1e-8 + square(x))

    with pytest.raises(reflam.LemmaViolation):
        reflam.minimize(f, [2.5, 4], grad=lambda x: (x - A) / f(x), lipschitz=100)


def test_a_start_on_one_stair_of_a_rounded_f_is_inconclusive():
    f, grad, lipschitz, _ = ROUNDED["hidden offset"]
    result = reflam.minimize(f, A + 2e-6, alpha0=1e-7, grad=grad, lipschitz=lipschitz)
    assert result.report["gradient-bound"].inconclusive == result.nit


def test_a_stair_may_hide_the_decrease_of_an_expansion():
    # The step 0.0031 is truly lower than f(x₀), yet both round to 3·10⁻⁶. It is refused twice: as
    # the ninth failure, and as the expansion of the step 0.00155.
    def f(x):
        return round(1.21e6 * x[0] ** 2) / 1e6

    known = {"grad": lambda x: 2.42 * x, "lipschitz": 2.42}
    result = reflam.minimize(f, [0.00165], alpha0=0.00155 * 2**9, max_iters=10, **known)
    assert result.report["gradient-bound-sharp"].inconclusive == 2


def test_a_float32_start_inside_the_rounding_error_raises_no_alarm():
    def f(x):
        z, a = x.astype(np.float32), np.float32(15725.397778828481)
        return np.sum(z * z - 2 * z * a + a * a)

    result = reflam.minimize(f, [15725.397778828481], f_min=0)
    assert result.best_fun < 0
    assert result.report["lower-bound"].inconclusive > 0


def test_a_wrong_slope_for_an_idle_variable_is_caught():
    with pytest.raises(reflam.LemmaViolation, match="`grad`"):
        reflam.minimize(
            lambda x: bowl(x[:1]), [2.5, 4], grad=lambda x: [2 * x[0] - 0.6, 1], lipschitz=2
        )


def test_an_f_min_that_is_slightly_too_high_is_caught():
    with pytest.raises(reflam.LemmaViolation, match="`f_min` is too high"):
        reflam.minimize(square, [2.5, 4], f_min=1e-9)


def test_what_rounding_explains_is_inconclusive_and_not_held():
    f, grad, lipschitz, _ = ROUNDED["offset"]
    result = reflam.minimize(f, [2.5, 4], grad=grad, lipschitz=lipschitz, step_tol=1e-13)
    tally = result.report["gradient-bound"]
    assert tally.inconclusive > 0
    assert tally.held + tally.inconclusive == result.nit
    assert tally.tightest <= 1


@all_combinations
def test_noise_is_blamed_on_the_assumption_until_f_error_covers_it(method):
    def noisy(x):
        return square(x) + 1e-4 * math.sin(1e9 * x[0] + 3e8 * x[1])

    known = {"grad": slope, "lipschitz": 2, "f_min": 0, **method}
    for too_small in (None, 1e-9):
        with pytest.raises(reflam.LemmaViolation, match="`f_error`") as caught:
            reflam.minimize(noisy, [2.5, 4], f_error=too_small, **known)
        assert caught.value.cause == "assumption"
    assert reflam.minimize(noisy, [2.5, 4], f_error=1e-4, **known).success
    with pytest.raises(reflam.LemmaViolation):
        reflam.minimize(noisy, [2.5, 4], f_error=1e-4, **known | {"lipschitz": 0.02})


@all_combinations
@pytest.mark.parametrize("theta", [0.3, 0.9])
def test_the_verdict_on_a_failed_iteration_is_sharp(theta, method):
    result = reflam.minimize(lambda x: 1e6 + x @ x, [0, 0], theta=theta, step_tol=1e-13, **method)
    assert all(result.report[name].held == result.nit for name in LEMMAS[:5])
    printed = result.report["phi-decrease"]
    assert (printed.violated if theta == 0.9 else printed.held) == result.nit


@pytest.mark.parametrize("theta", [0.01, 0.5, 0.55])
def test_the_loop_goes_on_quietly_after_its_steps_underflow(theta, linesearch):
    run = reflam.iterate(bowl, [9, -4], theta=theta, linesearch=linesearch, **BOWL)
    *_, last = islice(run, 1400)
    assert last.k == 1399
    assert last.after.max_step <= 5e-324
    assert not any(tally.violated for tally in run.report.values())


def test_a_flat_function_accepts_nothing_when_gamma_alpha_squared_underflows():
    assert all(it.failed for it in islice(reflam.iterate(lambda x: 0.0, [0], alpha0=1e-170), 3))


@all_combinations
@pytest.mark.parametrize(
    "extreme",
    [
        {"c": 1e-300},
        {"gamma": 1e-300},
        {"gamma": 1e300},
        {"gamma": 5e-324},
        {"alpha0": 1e150},
        {"alpha0": 1e-300},
        {"theta": 1e-300},
        {"delta": 1e-100},
        {"delta": 1 - 2**-53, "linesearch": "new"},
        {"theta": 1 - 2**-53},
        {"lipschitz": 1e308},
        {"f_min": -1e308},
    ],
    ids=str,
)
def test_parameters_at_the_ends_of_floats_raise_nothing(extreme, method):
    result = reflam.minimize(bowl, [9, -4], max_evals=200, **BOWL | method | extreme)
    assert result.nit > 0
    assert not any(tally.violated and not tally.caveat for tally in result.report.values())


@all_combinations
@pytest.mark.parametrize("n", [1, 3, 8])
def test_float32_under_a_float64_term_gets_an_f_error_that_works(method, n):
    advised = 0
    for seed in range(4):
        random = np.random.default_rng(seed)
        matrix = random.normal(size=(20, n)).astype(np.float32)
        data = (10**seed * random.normal(size=20)).astype(np.float32)
        exact = matrix.astype(float)
        known = {
            "grad": lambda x, a=exact, b=data: 2 * a.T @ (a @ x - b) + x / 5,
            "lipschitz": 2 * np.linalg.norm(exact, 2) ** 2 + 0.2,
            **method,
        }

        def f(x, a=matrix, b=data):
            return float(np.sum((a @ x.astype(np.float32) - b) ** 2)) + x @ x / 10

        try:
            reflam.minimize(f, np.ones(n), **known)
        except reflam.LemmaViolation as error:
            advised += 1
            advice = str(error).splitlines()[-1]
            assert advice.startswith("Give `f_error`")
            f_error = float(re.search(r"f_error=([^,]+),", advice)[1])
            assert f_error < f(np.ones(n)) / 100
            assert reflam.minimize(f, np.ones(n), f_error=f_error, **known).success
    assert advised


def test_a_lipschitz_constant_that_is_far_too_small_is_not_put_down_to_noise():
    with pytest.raises(reflam.LemmaViolation) as caught:
        reflam.minimize(lambda x: x @ x, [0.25], grad=lambda x: 2 * x, lipschitz=0.01)
    assert "suggests" not in str(caught.value)
