"""Functions that misbehave."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support import BOWL, Spy, all_combinations, bowl

import reflam
from reflam import Status


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
@pytest.mark.parametrize("x0", [1.0, Fraction(1)])
def test_f_must_be_finite_at_x0(value, x0):
    with pytest.raises(ValueError, match=f"f is {value} at x0"):
        reflam.minimize(lambda x: value, [x0])


@all_combinations
@pytest.mark.parametrize("hole", [math.nan, math.inf, np.ma.masked])
@pytest.mark.parametrize("number", [float, Fraction])
def test_a_trial_without_a_value_is_refused_and_raises_no_check(hole, number, method):
    # The minimum over the domain is on its edge, where the gradient is not 0.
    def f(x):
        return bowl(x) if min(x) >= 1 else hole

    result = reflam.minimize(f, [number(4), number(2.5)], step_tol=1e-6, **BOWL, **method)
    assert result.success
    assert list(result.x) == pytest.approx([1, 1], abs=1e-5)
    assert result.fun == result.best_fun == f(result.x)
    assert result.report["gradient-bound"].inconclusive > 0


def test_a_logarithm_is_minimised_beside_its_domain():
    with np.errstate(invalid="ignore", divide="ignore"):
        result = reflam.minimize(lambda x: x[0] - np.log(x[0]), [0.4], alpha0=5, f_min=1)
    assert result.x[0] == pytest.approx(1, abs=1e-6)


def test_a_gradient_that_is_not_finite_is_inconclusive():
    result = reflam.minimize(bowl, [1], **BOWL | {"grad": lambda x: [math.nan]})
    for name in ("gradient-bound", "gradient-bound-sharp", "iteration-bound-repaired"):
        assert result.report[name].inconclusive == result.nit


UNBOUNDED = {
    "concave": lambda x: -x @ x,
    "linear": lambda x: x[0],
    "linear with a bowl": lambda x: x[0] + (x[1] - 3) ** 2,
    "minus infinity": lambda x: -math.inf if x[0] > 3 else -x[0],
}


@all_combinations
@pytest.mark.parametrize("name", UNBOUNDED)
@pytest.mark.parametrize("number", [float, Fraction])
def test_an_unbounded_f_ends_the_run_soon(name, number, method):
    f = UNBOUNDED[name]
    result = reflam.minimize(f, [number(1), number(2)], **method)
    assert (result.success, result.status) == (False, Status.UNBOUNDED)
    assert "unbounded" in result.message
    assert result.nfev < 5000
    assert -math.inf < result.best_fun == f(result.best_x) <= result.fun == f(result.x)


@pytest.mark.parametrize(
    ("f", "x0", "options"),
    [
        (lambda x: (x[0] - 1e12) ** 2, 0, {}),
        (lambda x: 1e-9 * (x[0] - 1e4) ** 2, 0, {"step_tol": 1e-3}),
        (lambda x: -math.exp(-(x[0] ** 2)), 5.1, {}),
        (lambda x: math.exp(min(x[0], 709)) + x[0] ** 2, 700, {}),
        (lambda x: 1e300 * (math.tanh(x[0]) ** 2 - 5), 1, {}),
        (lambda x: math.hypot(1, x[0] - 1e9), 0, {"f_min": 1}),
    ],
)
def test_a_long_descent_to_a_minimum_is_not_called_unbounded(f, x0, options):
    assert reflam.minimize(f, [x0], **options).status is Status.CONVERGED


@all_combinations
def test_an_idle_variable_does_not_move(method):
    assert list(reflam.minimize(lambda x: 7.3, [1, 2], **method).x) == [1, 2]
    result = reflam.minimize(lambda x: bowl(x[::2]) + 7.3, [5, 0.7, -2], step_tol=1e-13, **method)
    assert result.success
    assert result.x[1] == 0.7
    assert result.x[::2] == pytest.approx([0.3, 0.3], abs=1e-6)


@all_combinations
def test_a_start_at_the_minimiser_stays_there(method):
    result = reflam.minimize(bowl, [0.3, 0.3], **BOWL, **method)
    assert result.success
    assert list(result.x) == [0.3, 0.3]


@pytest.mark.parametrize(
    ("x0", "alpha0"), [([1e20], 1), ([1, -1e20], 1), ([1], 1e-30), ([0], 1e-30)]
)
def test_a_step_that_is_lost_in_rounding_is_no_success(x0, alpha0):
    result = reflam.minimize(bowl, x0, alpha0=alpha0, **BOWL)
    assert (result.success, result.status) == (False, Status.STEP_LOST)
    assert "alpha0" in result.message


def test_a_step_that_is_lost_on_the_downhill_side_alone_is_no_success():
    result = reflam.minimize(lambda x: (x[0] - 2.0**54) ** 2, [2.0**53])
    assert result.status is Status.STEP_LOST


@pytest.mark.parametrize(("x0", "alpha0"), [(1e20, 1e19), (2.0**53, 1), (1, 1e-10)])
def test_a_step_that_is_not_lost_finds_the_minimum(x0, alpha0):
    result = reflam.minimize(bowl, [x0], alpha0=alpha0)
    assert result.success
    assert result.x[0] == pytest.approx(0.3, abs=1e-7)


def test_f_and_grad_may_change_or_keep_their_argument():
    kept = []

    def spoiling(function):
        def spoil(x):
            value = function(x)
            x[:] = 99
            return value

        return spoil

    def keep(x):
        kept.append(x)
        return bowl(x)

    plain, spoilt = Spy(bowl), Spy(spoiling(bowl))
    reflam.minimize(plain, [9, -4])
    reflam.minimize(spoilt, [9, -4], **BOWL | {"grad": spoiling(BOWL["grad"])})
    reflam.minimize(keep, [9, -4])
    assert plain.points == spoilt.points == [tuple(x) for x in kept]


def reused(value, cell=np.zeros(1)):  # noqa: B008
    cell[0] = value
    return cell


@pytest.mark.parametrize(
    "wrap",
    [
        int,
        np.int64,
        np.uint8,
        np.float32,
        np.longdouble,
        np.array,
        lambda value: np.array([[value]]),
        lambda value: [value],
        reused,
        Fraction,
        Decimal,
    ],
)
def test_any_one_real_number_is_taken_as_its_value(wrap):
    def f(x):
        return float(min(round(abs(x[0] - 5)), 200))

    expected, result = reflam.minimize(f, [0]), reflam.minimize(lambda x: wrap(f(x)), [0])
    assert (result.x[0], result.fun, result.nfev) == (expected.x[0], 0, expected.nfev)
    assert type(result.fun) is float


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (None, "None"),
        (np.array([1.0, 2.0]), "array([1., 2.])"),
        ([], "[]"),
        (1 + 2j, "(1+2j)"),
        (np.array([1j]), "1.j"),
        ("1.5", "'1.5'"),
        (True, "True"),
        ((1.0, [2.0, 3.0]), "(1.0, [2.0, 3.0])"),
    ],
)
def test_any_other_value_is_refused_with_the_point(value, shown):
    def f(x):
        good, x[0] = x[0] < 3, 99
        return 1.0 if good else value

    with pytest.raises((TypeError, ValueError), match=r"x = \[3\.5\]") as caught:
        reflam.minimize(f, [2.5])
    assert shown in str(caught.value)
    assert caught.value.reflam_result.best_fun == 1


@pytest.mark.parametrize("gradient", [None, [1.0], np.zeros(3), ["a", "b"]])
def test_a_gradient_of_the_wrong_kind_is_refused(gradient):
    with pytest.raises((TypeError, ValueError), match="grad must return 2 real numbers"):
        reflam.minimize(bowl, [1, 2], grad=lambda x: gradient, lipschitz=2)


@dataclass(frozen=True)
class FrozenError(Exception):
    pass


@all_combinations
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration, FrozenError])
def test_an_exception_in_f_reaches_the_caller_with_the_best_point(kind, method):
    for calls in range(2, 25):
        error = kind()

        def fail(x, error=error, calls=calls):
            if len(f.points) == calls:  # noqa: B023
                raise error
            return bowl(x)

        f = Spy(fail)
        try:
            reflam.minimize(f, [9, -4, 2], **method)
        except BaseException as raised:
            caught = raised
        result = caught.reflam_result
        assert caught is error
        assert (result.success, result.status, result.nfev) == (False, Status.EXCEPTION, calls)
        assert tuple(result.best_x) == min(f.points[:-1], key=bowl)
        assert (result.fun, result.best_fun) == (bowl(result.x), bowl(result.best_x))


def test_both_runs_are_checked_when_f_calls_minimize():
    inner = []

    def f(x):
        inner.append(reflam.minimize(lambda z: bowl(z) + bowl(x), [2], step_tol=1e-6))
        return inner[-1].fun

    outer = reflam.minimize(f, [2], step_tol=1e-3)
    assert outer.x[0] == pytest.approx(0.3, abs=2e-3)
    for result in [outer, *inner]:
        for name in ("phi-decrease", "linesearch-precondition", "linesearch-postcondition"):
            assert result.report[name].held == result.nit > 0


def test_an_inner_run_ends_or_raises_on_its_own_terms():
    assert reflam.minimize(lambda x: reflam.minimize(bowl, x, max_evals=1).fun, [2]).success
    with pytest.raises(reflam.LemmaViolation) as caught:
        reflam.minimize(lambda x: reflam.minimize(bowl, [1, 1], f_min=5).fun, [2])
    assert caught.value.reflam_result.status is Status.EXCEPTION
    assert list(caught.value.reflam_result.x) == [2]
