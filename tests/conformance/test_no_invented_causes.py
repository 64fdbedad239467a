"""A rule that has no name gets no cause, and a hint is never given as a fact."""

import pytest
from other_solver import log_of
from public_codes import CODES
from test_probes import failure

import reflam

GIVEN = {"gamma": 1e-6, "theta": 0.5, "delta": 0.5, "c": 1e-10}


class ConstantDecrease:
    @staticmethod
    def sufficient(decrease, step, p):
        return decrease >= p.gamma


class StepReset:
    @staticmethod
    def next_step(search, p):
        return p.theta * search.alpha_bar if search.failed else 1.0


class StepFloor:
    @staticmethod
    def next_step(search, p):
        return max(p.theta * search.alpha_bar, 1e-3) if search.failed else search.alpha


def bowl(x):
    return (x[0] - 7.3) ** 2 + 2 * (x[1] + 0.4) ** 2 + 0.5 * x[0] * x[1]


@pytest.mark.parametrize("given", [{}, GIVEN], ids=["inferred", "given"])
@pytest.mark.parametrize("rules", [ConstantDecrease, StepReset, StepFloor])
def test_a_log_with_an_unnamed_rule_gets_neither_cause_nor_hint(rules, given):
    rows = log_of(reflam.minimize, bowl, [0.3, 0.1], 150, variant=rules, checks="off", step_tol=0)
    result = reflam.check_log(rows, **given)
    assert (result.verdict, result.cause, result.partial) == ("departs", None, None)
    assert ("may be wrong" in " ".join(str(result).split())) == (not given)


def test_a_parameter_is_not_blamed_if_no_one_value_of_it_fits_the_probes(tmp_path):
    def floored(f, x0, **parameters):
        reflam.minimize(f, x0, variant=StepFloor, checks="off", step_tol=0, **parameters)

    result = failure(floored, examples=0, save=tmp_path / "log.csv")
    assert (result.verdict, result.cause, result.partial) == ("departs", None, None)


def test_a_trial_of_length_0_is_no_departure_whether_the_bounds_are_given_or_not():
    box = [(-10, 1)]
    rows = log_of(CODES["sdbox"], lambda x: (x[0] - 0.9) ** 2, [1], 30, bounds=box)
    assert reflam.check_log(rows, bounds=box, digits=17).verdict == "conforms"
    assert reflam.check_log(rows, digits=17).cause == "box-bounds"


def test_a_point_outside_the_given_bounds_is_said_to_be_so():
    rows = log_of(reflam.minimize, bowl, [0.3, 0.1], 20)  # x₁ is 0.3, 1.3, 2.3 and 4.3
    message = reflam.check_log(rows, bounds=[(-3, 3)] * 2).message
    assert "Row 4 is outside the bounds: x1 = 4.3 is past 3" in message


def test_a_solver_that_leaves_out_trials_past_a_bound_has_no_cap_and_no_threshold():
    def walled(x):
        return bowl(x) if max(abs(x)) <= 2.1 else float("inf")

    rows = [r for r in log_of(reflam.minimize, walled, [0.3, 0.1], 150) if r[-1] < float("inf")]
    result = reflam.check_log(rows, bounds=[(-2.1, 2.1)] * 2, **GIVEN)
    assert (result.verdict, result.cause, result.partial) == ("departs", None, None)


def test_a_bound_for_each_column_says_that_a_frozen_one_is_a_coordinate():
    rows = [[x, 1, f] for x, f in log_of(reflam.minimize, lambda x: (x[0] - 0.3) ** 2, [2], 20)]
    assert reflam.check_log(rows, bounds=[(-9, 9)] * 2, alpha0=1).departure.coordinate == 2
