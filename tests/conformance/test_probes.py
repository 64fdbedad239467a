"""`assert_conforms`: the probes catch and name each mistake, and pass what is right."""

import functools
import shlex
import time

import numpy as np
import pytest
from other_solver import HABITS, MISTAKES, solve, solver
from support import all_combinations

import reflam
from reflam.cli import main
from reflam.testing import assert_conforms

BUILT_IN = {"gamma": 1e-6, "theta": 0.5, "delta": 0.5, "c": 1e-10, "alpha0": 1.0}


def failure(function, **options):
    with pytest.raises(AssertionError) as caught:
        assert_conforms(function, **options)
    return caught.value.reflam_result


@all_combinations
def test_reflam_conforms_and_the_probes_exercise_every_rule(method):
    result = assert_conforms(functools.partial(reflam.minimize, **method))
    assert result.parameters == method
    assert not result.not_exercised


@all_combinations
@pytest.mark.parametrize("habit", HABITS)
def test_other_ways_to_write_the_same_algorithm_conform(method, habit):
    assert assert_conforms(solver(habit, **method)).parameters == method


@all_combinations
def test_a_solver_in_single_precision_conforms(method):
    assert assert_conforms(solver(real=np.float32, **method)).parameters == method


@all_combinations
@pytest.mark.parametrize("mistake", MISTAKES)
def test_each_mistake_is_caught_and_named(method, mistake, tmp_path):
    if mistake == "last best" and method["framework"] == "lam":
        assert assert_conforms(solver(mistake, **method)).verdict == "conforms"
        return
    result = failure(solver(mistake, **method), save=tmp_path / "log.csv")
    assert (result.verdict, result.cause) == ("departs", MISTAKES[mistake])
    assert "other-alpha0" not in result.also_fits


@pytest.mark.parametrize("mistake", ["strict", "no coupling", "updated max", "skip relative"])
def test_the_probes_adapt_to_parameters_that_are_built_in(mistake, tmp_path):
    def built_in(f, x0):
        solve(f, x0, **BUILT_IN, quirks=[mistake])

    result = failure(built_in, **BUILT_IN, save=tmp_path / "log.csv")
    assert result.cause == MISTAKES[mistake]


def test_a_solver_with_a_step_tolerance_still_meets_the_longest_expansion(tmp_path):
    result = failure(solver("50 expansions", tolerance=1e-5), save=tmp_path / "log.csv")
    assert (result.cause, result.changes[0].range) == ("capped-expansions", (50, 50))


def test_parameters_that_a_solver_does_not_take_are_inferred():
    result = assert_conforms(
        lambda f, x0, gamma, c, alpha0: solve(f, x0, gamma, 0.7, 0.4, c, alpha0)
    )
    assert (result.parameters["theta"], result.parameters["delta"]) == (0.7, 0.4)


@pytest.mark.parametrize(
    ("told", "cause"),
    [({"linesearch": "new"}, "other-linesearch"), ({"framework": "modified"}, "other-framework")],
)
def test_the_other_linesearch_or_framework_is_named(told, cause, tmp_path):
    assert failure(solve, **told, save=tmp_path / "log.csv").cause == cause


def test_a_solver_that_ignores_a_parameter_is_told_so(tmp_path):
    def deaf(f, x0, gamma, theta, delta, c, alpha0):
        solve(f, x0, gamma, 0.5, delta, c, alpha0)

    assert failure(deaf, save=tmp_path / "log.csv").cause == "other-theta"


def test_two_mistakes_are_named_together(tmp_path):
    result = failure(solver("strict", "no coupling"), save=tmp_path / "log.csv")
    assert result.cause == "strict-inequality + no-coupling"


@pytest.mark.parametrize("mistake", ["strict", "no coupling", "forget", "cumulative"])
def test_a_failure_is_saved_small_with_the_command_that_checks_it(
    mistake, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    result = failure(solver(mistake), save="my log.csv")
    comment, header, *rows = (tmp_path / "my log.csv").read_text().splitlines()
    assert len(header.split(",")) <= 3
    assert len(rows) <= 20
    assert main(shlex.split(comment)[2:]) == 1
    said = capsys.readouterr().out
    assert f"Row {result.row} " in said
    assert MISTAKES[mistake] in said


def test_a_solver_that_starts_elsewhere_departs_at_row_1(tmp_path):
    result = failure(lambda f, x0, **p: solve(f, x0 + 1), save=tmp_path / "log.csv")
    assert (result.verdict, result.row) == ("departs", 1)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda f, x0: None, "evaluated nothing"),
        (lambda f, x0: f(x0), "too short"),
        (lambda f, x0: 1 / 0, "raised ZeroDivisionError"),
        (lambda f, x0: f("text"), "not a point"),
        (lambda f, x0: f(x0 * np.nan), "finite numbers"),
        (lambda f, x0: time.sleep(600), "did not stop within"),
    ],
)
def test_a_function_that_misbehaves_never_conforms(function, message):
    result = failure(function, timeout=0.5 if "within" in message else 60)
    assert result.verdict == "inconclusive"
    assert message in result.message
