"""A log is judged at the digits that it shows: rounding is no departure, and a mistake still is."""

import io

import numpy as np
import pytest
from forms import coco, table
from hypothesis import given, settings
from hypothesis import strategies as st
from other_solver import log_of, solve, solver, valley
from test_any_run import ORDINARY, no_lemma_is_violated, runs

import reflam

FORMATS = st.one_of(
    st.builds("%.{}g".format, st.integers(3, 17)),
    st.sampled_from(["%.3g", "%.4g", "%.5g", "%#.4g", "%G", "%.2e", "%.3e", "%+.4e", "%12.5E"]),
    st.sampled_from(["%.2f", "%.3f", "%8.4f", "%.5f", "%f", "%.12f"]),
)


def printed(rows, x_format, f_format):
    lines = [[*(x_format % t for t in row[:-1]), f_format % row[-1]] for row in rows]
    return io.StringIO(table(lines, " ", str))


@settings(max_examples=3 * settings().max_examples)
@given(runs(ORDINARY), FORMATS, st.one_of(st.none(), FORMATS), st.booleans())
def test_a_true_log_never_departs_in_any_printf_format(run, x_format, f_format, told):
    rows, options, _ = run
    log = printed(rows, x_format, f_format or x_format)
    result = reflam.check_log(log, **(options if told else {}))
    assert result.verdict != "departs"
    assert no_lemma_is_violated(result)


ROWS = log_of(solve, lambda x: valley(x) + 0.123456, [0.312345, 1.17891], 50)


@pytest.mark.parametrize("form", ["%.3g", "%.4g", "%.5g", "%.2e", "%.3e", "%.4e", "%.3f"])
def test_a_true_log_with_few_digits_conforms(form):
    assert reflam.check_log(printed(ROWS, form, form)).verdict == "conforms"


def test_a_true_log_conforms_as_coco_numpy_and_round_write_it():
    as_coco = io.StringIO(coco(ROWS, "{:+.4e}".format))
    as_numpy = io.StringIO("".join(f"{np.array(row[:-1])} {row[-1]}\n" for row in ROWS))
    for log in (as_coco, as_numpy, np.round(ROWS, 3), np.round(ROWS, 2)):
        assert reflam.check_log(log).verdict == "conforms"


@pytest.mark.parametrize("form", ["%.5g", "%.4e", "%.4f"])
@pytest.mark.parametrize("mistake", ["cumulative", "halved", "forget", "one side", "swap"])
def test_a_mistake_is_found_in_five_digits_at_the_row_where_it_shows(form, mistake):
    rows = log_of(solver(mistake), lambda x: valley(x) + 0.123456, ROWS[0][:-1], 50)
    first = next(k for k, (a, b) in enumerate(zip(rows, ROWS, strict=True), 1) if a != b)
    assert reflam.check_log(printed(rows, form, form), delta=0.5, theta=0.5).row == first


def test_small_whole_numbers_are_taken_to_three_digits():
    # The first trial is at 1, so Step 5 must try 2. Were 1 and 3 good to one digit, 3 could do.
    assert reflam.check_log([[0, 25], [1, 20], [3, 16]], delta=0.5).row == 3
    assert reflam.check_log([[0, 25], [1, 20], [3, 16]], delta=0.5, digits=1).row is None


def test_digits_that_are_vouched_for_count():
    rows = [[0, 25], [1, 20], [2.01, 16]]
    assert reflam.check_log(rows, delta=0.5).row is None  # 1.004 and 2.008 are written so.
    assert reflam.check_log(rows, delta=0.5, digits=17).row == 3


def test_a_log_of_small_whole_numbers_says_which_point_was_expected(tmp_path):
    # The step 1 was accepted, so the next trial is at 1/δ = 2.
    path = tmp_path / "mine.csv"
    path.write_text("x1,x2,f\n0,0,25\n1,0,20\n3,0,16\n7,0,32\n3,1,9\n3,3,1\n3,7,9\n")
    departure = reflam.check_log(path, delta=0.5).departure
    assert (departure.row, departure.expected) == (3, [2, 0])
    assert "at alpha = 1 was accepted, so Step 5 tries alpha/delta = 2 from y" in departure.reason
