"""Stopping, callbacks, `iterate` and the SciPy method."""

import contextvars
import gc
import math
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from scipy import optimize
from support import BOWL, Spy, all_combinations, bowl

import reflam
from reflam import Status
from reflam.records import Search


@all_combinations
def test_a_budget_may_end_anywhere(method):
    for budget in range(1, 40):
        f = Spy(bowl)
        result = reflam.minimize(f, [90, -4, 2], max_evals=budget, **BOWL, **method)
        assert (result.success, result.status) == (False, Status.MAX_EVALS)
        assert result.nfev == len(f.points) == budget
        assert result.fun == bowl(result.x)
        assert tuple(result.best_x) == min(f.points, key=bowl)
        assert result.best_fun == bowl(result.best_x)


def test_a_budget_that_ends_an_iteration_early_keeps_its_finished_linesearches():
    # x₀, then (1, 0) is accepted and (2, 0) refused, then (1, 1).
    result = reflam.minimize(lambda x: (x - 1) @ (x - 1), [0, 0], max_evals=4)
    assert (list(result.x), list(result.best_x), result.nit) == ([1, 0], [1, 1], 0)


def test_a_budget_that_is_just_enough_is_a_success():
    # Ten failures take the step from 1 to 2⁻¹⁰.
    result = reflam.minimize(lambda x: x @ x, [0], step_tol=2**-10, max_evals=21, max_iters=10)
    assert (result.success, result.nit, result.nfev) == (True, 10, 21)


@pytest.mark.parametrize("budget", [0, 3])
def test_max_iters_is_kept(budget):
    result = reflam.minimize(bowl, [9], max_iters=budget)
    assert (result.success, result.status, result.nit) == (False, Status.MAX_ITERS, budget)


def test_the_default_budget_applies_only_when_none_is_given():
    slow = {"theta": 1 - 1e-9, "checks": "off"}
    assert reflam.minimize(lambda x: 0.0, [0], **slow).nfev == 40_000
    assert reflam.minimize(lambda x: 0.0, [0], max_iters=25_000, **slow).nfev == 50_001


@all_combinations
def test_rosenbrock_is_solved_at_the_defaults(method):
    result = reflam.minimize(
        lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, [-1.2, 1], **method
    )
    assert result.success
    assert result.x == pytest.approx([1, 1], abs=1e-4)


def via_scipy(f, x0, callback):
    return optimize.minimize(f, x0, method=reflam.scipy_method, callback=callback)


@pytest.mark.parametrize("minimize", [reflam.minimize, via_scipy])
def test_a_callback_gets_a_copy_of_x_and_may_stop_the_run(minimize):
    seen = []

    def callback(xk):
        seen.append(list(xk))
        xk[:] = 99
        if len(seen) == 3:
            raise StopIteration

    result = minimize(bowl, [9, -4], callback=callback)
    assert (result.success, result.status, result.nit) == (False, Status.CALLBACK, 3)
    assert seen == [list(it.after.x) for it in islice(reflam.iterate(bowl, [9, -4]), 3)]
    assert seen[-1] == list(result.x)


@pytest.mark.parametrize("minimize", [reflam.minimize, via_scipy])
def test_a_callback_may_ask_for_the_intermediate_result(minimize):
    seen = []

    def callback(*, intermediate_result):
        seen.append(intermediate_result)

    result = minimize(bowl, [9, -4], callback=callback)
    assert [each.nit for each in seen] == list(range(1, result.nit + 1))
    assert all(each.fun == bowl(each.x) for each in seen)
    assert [each.report["phi-decrease"].held for each in seen[:2]] == [1, 2]
    assert type(seen[0]) is type(result)


def test_an_error_in_the_callback_carries_the_result():
    with pytest.raises(ZeroDivisionError) as caught:
        reflam.minimize(bowl, [9], callback=lambda x: 1 / 0)
    assert caught.value.reflam_result.nit == 1


def test_iterate_checks_its_arguments_at_once_and_evaluates_on_demand():
    with pytest.raises(ValueError, match="theta"):
        reflam.iterate(bowl, [1], theta=2)
    with pytest.raises(TypeError, match="max_evals"):
        reflam.iterate(bowl, [1], max_evals=2)
    f = Spy(lambda x: x @ x)
    run = reflam.iterate(f, [0])
    assert f.points == []
    assert [it.k for it in islice(run, 40)] == list(range(40))
    assert len(f.points) == 81
    assert run.report["phi-decrease"].held == 40


def test_two_iterators_do_not_disturb_each_other():
    alone = list(islice(reflam.iterate(bowl, [9, -4], **BOWL), 20))
    pairs = zip(reflam.iterate(bowl, [9, -4], **BOWL), reflam.iterate(bowl, [1]), strict=True)
    assert [first for first, _ in islice(pairs, 20)] == alone


def test_iterate_raises_when_the_loop_cannot_go_on():
    with pytest.raises(OverflowError, match="unbounded") as caught:
        next(reflam.iterate(lambda x: -x @ x, [1]))
    assert -math.inf < caught.value.reflam_result.best_fun < -1e299
    with pytest.raises(RuntimeError, match="StopIteration"):
        list(reflam.iterate(lambda x: next(iter([])), [1]))


def test_a_run_keeps_no_records_of_earlier_iterations():
    def live_searches():
        gc.collect()
        return sum(type(thing) is Search for thing in gc.get_objects())

    before = live_searches()
    run = reflam.iterate(bowl, [9, -4], **BOWL)
    for _ in range(50):
        next(run)
    assert live_searches() - before == 2


def test_scipy_gets_the_same_run_with_args_jac_and_options():
    expected = reflam.minimize(bowl, [9, -4], linesearch="new", step_tol=1e-4, **BOWL)
    x0 = np.array([9.0, -4.0])
    result = optimize.minimize(
        lambda x, zero: bowl(x) + zero,
        x0,
        args=(0,),
        jac=lambda x, zero: BOWL["grad"](x),
        method=reflam.scipy_method,
        tol=1e-4,
        options={"linesearch": "new", "lipschitz": 2, "f_min": 0},
    )
    assert isinstance(result, optimize.OptimizeResult)
    assert (list(result.x), result.nfev) == (list(expected.x), expected.nfev)
    assert result.report == expected.report
    assert list(x0) == [9, -4]


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ({"constraints": {"type": "eq", "fun": sum}}, "constraints"),
        ({"constraints": optimize.LinearConstraint([[1]], 0, 1)}, "constraints"),
    ],
)
def test_the_scipy_method_refuses_what_it_would_ignore(given, name):
    with pytest.raises((TypeError, ValueError), match=name):
        optimize.minimize(bowl, [1], method=reflam.scipy_method, **given)


def lam_in_scipy(**given):
    return optimize.minimize(bowl, [9, -4], method=reflam.scipy_method, **given)


def test_scipys_usual_options_work(capsys):
    assert lam_in_scipy(options={"maxiter": 3, "maxfev": np.inf, "disp": False}).nit == 3
    assert capsys.readouterr().out == ""
    assert lam_in_scipy(options={"maxiter": None, "maxfev": 7, "disp": True}).nfev == 7
    assert "7 evaluations" in capsys.readouterr().out


@pytest.mark.parametrize("bounds", [[(None, None), (-np.inf, np.inf)], optimize.Bounds()])
def test_infinite_bounds_change_nothing(bounds):
    assert lam_in_scipy(bounds=bounds).nfev == lam_in_scipy().nfev


def test_the_scipy_method_warns_of_an_unknown_option():
    with pytest.warns(optimize.OptimizeWarning, match="'gama'. Did you mean 'gamma'"):
        assert lam_in_scipy(options={"gama": 1}).nfev == lam_in_scipy().nfev


@pytest.mark.parametrize("minimize", [reflam.minimize, via_scipy])
def test_f_and_the_callback_share_the_callers_context(minimize):
    calls, states = contextvars.ContextVar("calls", default=0), []

    def f(x):
        calls.set(calls.get() + 1)
        states.append(np.geterr()["over"])
        return bowl(x)

    with np.errstate(over="ignore"):
        result = minimize(f, [9, -4], callback=lambda x: np.seterr(over="raise"))
    assert (states[0], states[1], states[-1]) == ("ignore", "ignore", "raise")
    assert calls.get() == result.nfev


def test_f_sees_the_context_of_each_next():
    states = []
    run = reflam.iterate(lambda x: states.append(np.geterr()["over"]) or bowl(x), [9])
    for state in ("raise", "ignore"):
        states.clear()
        with np.errstate(over=state):
            next(run)
        assert set(states) == {state}


@pytest.mark.parametrize("minimize", [reflam.minimize, via_scipy])
def test_a_result_with_very_long_fractions_prints(minimize):
    x0 = Fraction(1, 10**5000)
    result = minimize(lambda x: x[0] ** 2, [x0], callback=None)
    assert result.x[0] == x0
    assert str(result.fun) == "1/1" + "0" * 10_000
    assert "0" * 5000 in repr(result)
    assert pickle.loads(pickle.dumps(result)).fun == x0**2


def test_the_scipy_method_warns_of_a_hessian():
    with pytest.warns(RuntimeWarning, match="hess"):
        optimize.minimize(bowl, [1], method=reflam.scipy_method, hess=lambda x: [[2]])


def test_importing_reflam_loads_nothing_heavy():
    program = (
        "import sys, reflam; reflam.problems.Problem; import reflam.cli\n"
        "print(*sorted({'scipy', 'hypothesis', 'tabulate', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["numpy"]
