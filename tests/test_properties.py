"""Every contract, over generated problems and parameters, for all four combinations."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import LEMMAS, Spy, all_combinations

import reflam
from reflam.problems import lam_parameters, smooth_problems


def checked_run(problem, **options):
    known = {"grad": problem.grad, "lipschitz": problem.lipschitz, "f_min": problem.f_min}
    f = Spy(problem.f)
    result = reflam.minimize(f, problem.x0, bounds=problem.bounds, **known, **options)
    for column, (lower, upper) in zip(
        zip(*f.points, strict=True), problem.bounds or (), strict=False
    ):
        assert lower is None or lower <= min(column)
        assert upper is None or max(column) <= upper
    for name in LEMMAS:
        tally = result.report[name]
        assert tally.held + tally.violated + tally.inconclusive == result.nit
        assert tally.violated == 0 or (name == "phi-decrease" and tally.caveat)
        assert (tally.violated > 0) <= ((tally.tightest or 0) >= 1)
    assert problem.f(result.x) == result.fun >= result.best_fun == problem.f(result.best_x)
    return result


@all_combinations
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("boxes", [False, True])
def test_the_contracts_hold_for_any_parameters(method, exact, boxes):
    reports = []

    @given(st.data())
    def check(data):
        problem = data.draw(smooth_problems(exact, boxes))
        parameters = data.draw(lam_parameters(len(problem.x0), exact))
        budget = {"step_tol": 0, "max_evals": 80 if exact else 500}
        reports.append(checked_run(problem, **budget, **parameters, **method).report)

    check()
    for name in reports[0]:
        held = sum(report[name].held for report in reports)
        inconclusive = sum(report[name].inconclusive for report in reports)
        assert held > inconclusive, name
        assert not (exact and inconclusive), name


@all_combinations
@given(smooth_problems() | smooth_problems(boxes=True))
def test_the_printed_claims_hold_at_the_defaults_down_to_rounding(method, problem):
    result = checked_run(problem, checks="printed", step_tol=1e-13, max_evals=1500, **method)
    assert result.report["gradient-bound"].held > 0 or result.nfev == 1
