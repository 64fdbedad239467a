"""Any run of reflam conforms however it is saved, and departs where a point is moved."""

import io

import pytest
from forms import EXACT, ROUNDED
from hypothesis import assume, given
from hypothesis import strategies as st
from other_solver import log_of

import reflam
from reflam.conformance import departures
from reflam.problems import lam_parameters, smooth_problems

METHODS = st.fixed_dictionaries(
    {
        "linesearch": st.sampled_from(["standard", "new"]),
        "framework": st.sampled_from(["lam", "modified"]),
    }
)
UNIT = st.integers(1, 19).map(lambda k: k / 20)
# Steps that 17 digits can show. `lam_parameters` goes far past that.
ORDINARY = st.fixed_dictionaries(
    {
        "gamma": st.sampled_from([1e-6, 0.01, 1]),
        "theta": UNIT,
        "delta": UNIT,
        "c": st.one_of(UNIT, st.just(1e-10)),
        "alpha0": st.sampled_from([1, 0.3, 0.01, 7]),
    }
)


@st.composite
def runs(draw, parameters):
    problem, options = draw(smooth_problems()), {**draw(parameters), **draw(METHODS)}
    rows = log_of(reflam.minimize, problem.f, problem.x0, draw(st.integers(8, 90)), **options)
    return rows, options, problem


def no_lemma_is_violated(result):
    return not any(tally.violated and not tally.caveat for tally in result.report.values())


@given(runs(ORDINARY), st.sampled_from(sorted(EXACT)), st.booleans())
def test_a_run_conforms_in_any_form_that_keeps_its_digits(run, form, told):
    rows, options, problem = run
    known = {"grad": problem.grad, "lipschitz": problem.lipschitz, **(options if told else {})}
    result = reflam.check_log(io.BytesIO(EXACT[form](rows)), **known)
    assert (result.verdict, result.rows) == ("conforms", len(rows))
    assert no_lemma_is_violated(result)


@given(runs(st.one_of(ORDINARY, lam_parameters())), st.sampled_from(["commas", *ROUNDED]))
@pytest.mark.filterwarnings("ignore:overflow encountered in cast")
def test_a_run_never_departs_at_any_precision_or_with_any_parameters(run, form):
    rows, options, problem = run
    data = io.BytesIO({**EXACT, **ROUNDED}[form](rows))
    result = reflam.check_log(data, **options, grad=problem.grad, lipschitz=problem.lipschitz)
    assert result.verdict != "departs"
    assert no_lemma_is_violated(result)


@given(runs(ORDINARY), st.sampled_from(sorted(EXACT)), st.data())
def test_a_run_departs_at_the_row_whose_point_is_moved(run, form, data):
    rows, options, problem = run
    row = data.draw(st.integers(2, len(rows)))
    coordinate = data.draw(st.integers(0, len(problem.x0) - 1))
    assume(abs(rows[row - 1][coordinate]) < 1e4)
    rows[row - 1][coordinate] += data.draw(st.sampled_from([1e-7, -0.0123, 31.7]))
    # 2.0000001 among other short numerals could as well come from a log with 8 digits.
    if all(float(f"{x:.15g}") == x for each in rows for x in each[:-1]):
        options = {**options, "digits": 17}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(departures, "CAUSES", ())  # the search for a cause only takes time here
        result = reflam.check_log(io.BytesIO(EXACT[form](rows)), **options)
    assert (result.verdict, result.row) == ("departs", row)
