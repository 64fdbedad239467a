"""`reflam.check_log`: departures, causes, inference, coverage, rounding and the lemmas."""

import io
import math

import numpy as np
import pytest
from other_solver import HABITS, log_of, solve, solver, valley
from support import all_combinations

import reflam
from reflam.conformance import coverage, departures

USUAL = {"gamma": 1e-6, "theta": 0.5, "delta": 0.5, "c": 1e-10, "alpha0": 1.0}
PAPER = {**USUAL, "linesearch": "standard", "framework": "lam"}
X0 = [0.3, 1.1]
ROWS = log_of(solve, valley, X0, 120)


def gradient(x):
    u, v = x[0] - 4.21, x[1] + 1.87
    return [2.2 * u + 0.9 * v, 0.9 * u + 0.7 * v]


def test_a_departure_says_where_and_by_which_test():
    # With γ = 1/4 the step 1 needs a decrease of 1/4, and gets 1. So Step 5 tries 2, and not 3.
    rows = [[0, 5, 10], [1, 5, 9], [3, 5, 20], [1, 9, 30], [7, 7, 7]]
    result = reflam.check_log(rows, **{**PAPER, "gamma": 0.25})
    at = result.departure
    assert (result.verdict, result.row, result.cause) == ("departs", 3, None)
    assert (at.iteration, at.coordinate, at.step) == (0, 1, 5)
    assert (at.expected, at.logged) == ([2, 5], [3, 5])
    test = {name: at.test[name] for name in ("row", "step", "decrease", "required", "accepted")}
    assert test == {"row": 2, "step": 2, "decrease": 1, "required": 0.25, "accepted": True}
    assert "none that reflam knows" in str(result)


@pytest.mark.parametrize(
    ("quirks", "cause"),
    [
        (["swap"], "direction-swapped-after-failure"),
        (["halved", "forget"], "step-halved-after-success + direction-forgotten"),
        (["rejected", "sweep"], "shrink-only-after-failed-sweep + rejected-step-stored"),
        (["forget", "skip absolute"], "direction-forgotten + small-step-skipped"),
    ],
)
def test_one_or_two_changed_rules_are_named(quirks, cause):
    def f(x):
        return valley(x) + 3 * (x[2] - 0.5) ** 2

    result = reflam.check_log(log_of(solver(*quirks), f, [*X0, 0.5], 200), **PAPER)
    assert result.cause == cause


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"framework": "modified"}, "other-framework"),
        ({"linesearch": "new"}, "other-linesearch"),
        ({"theta": 0.6}, "other-theta"),
        ({"alpha0": 2}, "other-alpha0"),
    ],
)
def test_a_wrong_parameter_is_named(wrong, cause):
    assert reflam.check_log(ROWS, **{**PAPER, **wrong}).cause == cause


def test_a_cause_that_explains_only_part_of_the_log_is_not_named():
    rows = log_of(solver("swap"), valley, X0, 80)
    rows[60][0] += 0.123
    result = reflam.check_log(rows, **PAPER)
    assert result.row < 60
    assert result.cause is None


@all_combinations
@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("given", [True, False])
def test_other_ways_to_write_the_same_algorithm_conform(method, habit, given):
    p = {"gamma": 1e-3, "theta": 0.6, "delta": 0.3, "c": 0.4, "alpha0": 0.7}
    rows = log_of(solver(habit, **method), valley, X0, 90, **p)
    result = reflam.check_log(rows, **({**p, **method} if given else {}))
    assert result.verdict == "conforms"
    assert any("again" in remark for remark in result.remarks) == (habit == "again")


def test_a_repeat_of_y_is_not_taken_for_a_tiny_step_while_theta_is_unknown():
    rows = np.round(log_of(solver("again"), lambda x: valley(x) + 7.3, [-2000.312, 1.1], 150), 6)
    result = reflam.check_log(rows, gamma=1e-6, c=1e-10)
    assert (result.verdict, result.parameters["theta"]) == ("conforms", 0.5)


def test_a_log_may_end_anywhere_and_one_too_short_is_inconclusive():
    verdicts = [reflam.check_log(ROWS[:length], **PAPER).verdict for length in range(1, 25)]
    assert verdicts == ["inconclusive"] * 2 + ["conforms"] * 22


@all_combinations
def test_parameters_are_inferred(method):
    p = {"gamma": 0.05, "theta": 0.6, "delta": 1 / 3, "c": 0.45, "alpha0": [0.7, 0.4]}
    result = reflam.check_log(log_of(solver(**method), valley, X0, 250, **p))
    assert result.parameters == {**p, **method, "gamma": result.parameters["gamma"]}
    assert 0 < result.ranges["gamma"][0] <= 0.05 <= result.ranges["gamma"][1] < 0.1
    assert not result.open


def test_what_a_log_does_not_show_is_left_open():
    # x₀ is the minimiser, so nothing is ever accepted.
    result = reflam.check_log(log_of(solve, lambda x: x @ x, [0, 0], 20))
    assert set(result.open) == {"linesearch", "framework", "gamma", "delta", "c"}
    assert result.inferred == ["theta", "alpha0"]


def test_conforms_comes_with_the_rules_that_the_log_could_not_show():
    result = reflam.check_log(ROWS, **PAPER)
    for hidden, rule in [("strict", "strict-inequality"), ("no coupling", "no-coupling")]:
        assert log_of(solver(hidden), valley, X0, 120) == ROWS
        assert rule in result.not_exercised
    assert "direction-forgotten" in result.exercised
    assert result.limits["capped-step"] == (8, math.inf)  # rows 2 to 5 try 1, 2, 4 and 8


@pytest.mark.parametrize(("gamma", "length"), [(0.25, 12), (0.25, 60), (1e-6, 60)])
@pytest.mark.parametrize(("quirks", "row"), [((), None), (("strict",), 3)])
def test_an_exact_tie_is_decisive(quirks, row, gamma, length):
    def f(x):  # f(1) = f(0) − γ
        return x[0] * (x[0] - 1) - gamma * x[0]

    rows = log_of(solver(*quirks), f, [0], length, gamma=gamma)
    result = reflam.check_log(rows, **{**PAPER, "gamma": gamma})
    assert (result.row, result.cause) == (row, row and "strict-inequality")
    assert "other-alpha0" not in result.also_fits


def test_a_tie_in_short_decimals_may_be_rounding_unless_the_digits_are_vouched_for():
    rows = [[0, 0], [1, -1e-6], [-1, 2.000001], [0.5, -0.2500005]]
    assert "Rounding could decide 1 of" in str(reflam.check_log(rows, **PAPER))
    assert reflam.check_log(rows, **PAPER, digits=17).cause == "strict-inequality"


def test_values_that_are_equal_to_ten_places_need_not_be_a_tie():
    # f(x₀) has 17 digits, but the format has ten places, and x₂'s end point is lower by 10⁻¹².
    def f(x):
        return 1e6 if not x.any() else 1 - 1e-12 * x[1] if abs(x).max() <= 1 else 2e6

    rows = log_of(solver(framework="modified"), f, [0, 0], 12)
    text = "".join(f"{a:.10f} {b:.10f} {value:.10f}\n" for a, b, value in rows)
    result = reflam.check_log(io.StringIO(text), **{**PAPER, "framework": "modified"})
    assert result.verdict == "conforms"


def test_points_with_nine_digits_are_not_exact_because_the_values_have_seventeen():
    p = {**PAPER, "theta": 1 / 3, "delta": 1 / 3, "alpha0": 0.1}
    # Row 5 is at −2.7 + 2.7, which is not quite 0, and has the only long numeral.
    rows = log_of(solve, lambda x: (x[0] + 0.07) ** 2 / 3, [-2.7], 7, **p)
    assert 0 < abs(rows[4][0]) < 1e-14
    text = "".join(f"{x:.9g} {value!r}\n" for x, value in rows)
    assert reflam.check_log(io.StringIO(text), **p).verdict == "conforms"


@pytest.mark.parametrize("run", [solve, reflam.minimize])
def test_a_test_that_rounding_decides_may_go_either_way(run):
    # Along the idle x₃, the paper's form accepts no decrease once γα² is lost beside 7.3.
    rows = log_of(run, lambda x: valley(x) + 7.3, [*X0, 0.7], 300)
    result = reflam.check_log(rows, **PAPER)
    assert result.verdict == "conforms"
    assert any("Rounding could decide" in remark for remark in result.remarks)


@all_combinations
def test_a_program_in_single_precision_conforms(method):
    p = {"gamma": 1e-4, "theta": 0.7, "delta": 0.6, "c": 0.1, "alpha0": 0.3}
    rows = log_of(solver(real=np.float32, **method), lambda x: valley(x) + 7.3, X0, 400, **p)
    assert reflam.check_log(rows, **p, **method).verdict == "conforms"


@pytest.mark.parametrize("x0", [X0, [0, 1]], ids=["decimal", "dyadic"])
@pytest.mark.parametrize(("row", "coordinate"), [(2, 0), (9, 0), (9, 1), (120, 1)])
def test_a_point_that_is_off_by_1e_7_is_found(x0, row, coordinate):
    rows = log_of(solve, valley, x0, 120)
    rows[row - 1][coordinate] += 1e-7
    assert reflam.check_log(rows, **PAPER).row == row


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_a_value_that_is_not_finite_is_refused_like_any_high_one(bad):
    rows = log_of(solve, lambda x: bad if x[0] > 5 else valley(x), X0, 60)
    assert not np.isfinite(rows).all()
    assert reflam.check_log(rows, **PAPER).verdict == "conforms"


def test_the_gradient_bound_joins_the_lemmas_and_catches_a_small_l():
    without = reflam.check_log(ROWS, **PAPER).report
    assert without["gradient-bound"].skipped == "needs grad, lipschitz"
    iterations = reflam.minimize(valley, X0, max_evals=len(ROWS)).nit
    assert without["psi-decrease"].held == iterations

    right = reflam.check_log(ROWS, **PAPER, grad=gradient, lipschitz=2.7).report
    assert right["gradient-bound"].held == right["gradient-bound-sharp"].held == iterations
    rounded = np.round(ROWS, 6)
    for rows in (ROWS, rounded):
        wrong = reflam.check_log(rows, **PAPER, grad=gradient, lipschitz=0.01).report
        assert wrong["gradient-bound"].violated > 0


def test_the_printed_phi_inequality_fails_along_a_log_outside_region_p():
    result = reflam.check_log(log_of(solve, valley, X0, 200, theta=0.9), **{**PAPER, "theta": 0.9})
    assert result.verdict == "conforms"
    assert result.report["phi-decrease"].violated > 0
    assert "outside region P" in result.report["phi-decrease"].caveat
    assert result.report["phi-decrease-repaired"].violated == 0


@pytest.mark.parametrize("habits", [(), ("in place",)], ids=["bit for bit", "by rounding"])
def test_a_long_log_is_judged_to_its_last_row(habits, monkeypatch):
    monkeypatch.setattr(departures, "CAUSES", ())

    def narrow(x):
        return 1e4 * (x[0] - x[1]) ** 2 + (x[0] + x[1] - 90) ** 2

    p = {**PAPER, "delta": 0.3}
    rows = log_of(solver(*habits), narrow, X0, coverage.MAX_ROWS + 600, **p)
    assert reflam.check_log(rows, **p).verdict == "conforms"
    rows[-1][0] += 1e-7
    assert reflam.check_log(rows, **p).row == len(rows)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"theta": 1}, ValueError, "theta"),
        ({"alpha0": [1, 2, 3]}, ValueError, "alpha0"),
        ({"linesearch": "old"}, ValueError, "linesearch"),
        ({"gama": 1}, TypeError, "Did you mean 'gamma'"),
        ({"digits": 0}, ValueError, "digits"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        reflam.check_log(ROWS, **arguments)
