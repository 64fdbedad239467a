"""The arithmetic and the gauges behind docs/benchmarks.md. Nothing here is timed."""

import math

import pytest
from benchmarks import measure, profiles, speed

import reflam

# n + 1 = 4, f(x₀) = 110, and the lowest value within 5·4 evaluations is 10.
RUNS = {
    "quick": {"n": 3, "records": [[1, 110], [6, 20], [20, 19]]},
    "deep": {"n": 3, "records": [[1, 110], [8, 21], [12, 10]]},
    "late": {"n": 3, "records": [[1, 110], [21, -1000]]},
}


def test_a_problem_is_solved_at_the_first_value_within_tau_of_the_lowest():
    coarse, fine = (profiles.costs(RUNS, tau, budget=5) for tau in (0.1, 0.01))
    assert coarse == {"quick": 1.5, "deep": 3, "late": math.inf}
    assert fine == {"quick": math.inf, "deep": 3, "late": math.inf}
    table = [coarse, fine, fine]
    assert [profiles.share(table, "quick", budget) for budget in (1, 1.5, 5)] == [0, 1 / 3, 1 / 3]
    assert profiles.duel(table, "quick", "deep") == (1, 2)
    assert profiles.duel(table, "quick", "late") == (1, 0)


def test_a_measured_process_has_a_terminal_and_must_succeed():
    program = "import sys; print(sys.stderr.isatty(), file=sys.stderr)"
    assert measure.python("-Sc", program).terminal.strip() == "True"
    with pytest.raises(RuntimeError, match="no such log"):
        measure.python("-Sc", "raise SystemExit('no such log')")


def test_the_benchmarks_long_run_passes_the_checks_it_is_timed_with():
    known = {"grad": speed.valley_gradient, "lipschitz": 5e7, "f_min": 0}
    result = reflam.minimize(speed.valley, [1, 2], max_evals=500, **known)
    assert result.report["gradient-bound-sharp"].held == result.nit > 0
