"""Every way of saving a log gives the same rows, and a bad file gets its line and its cause."""

import io
import itertools
import json
import math

import numpy as np
import pytest
from forms import EXACT, npy, plain, table
from other_solver import log_of, solve, valley

import reflam
from reflam.conformance.reading.numerals import read_numeral
from reflam.conformance.reading.options import MAX_DIMENSION, MAX_LINE, ReadingOptions
from reflam.conformance.reading.source import read_log

ROWS = log_of(solve, valley, [0.3, 1.1], 40)
ODD = [*ROWS, [1e-120, -2.5e200, math.nan], [1.0, 2.0, math.inf], [1.0, 3.0, -math.inf]]


def read(data, **options):
    log = read_log(
        io.BytesIO(data.encode() if isinstance(data, str) else data), ReadingOptions(**options)
    )
    return np.concatenate(list(log.blocks()))


@pytest.mark.parametrize("form", EXACT)
def test_every_form_gives_the_same_rows(form):
    np.testing.assert_array_equal(read(EXACT[form](ODD)), ODD)


@pytest.mark.parametrize(
    "form",
    [
        "commas",
        "decimal commas",
        "fortran",
        "index",
        "npy by column",
        "one json array",
        "one array of objects",
    ],
)
def test_a_log_longer_than_any_buffer_is_read_whole(form):
    rows = np.random.default_rng(0).normal(size=(12_000, 3)).tolist()
    rows[9000][2] = math.nan
    np.testing.assert_array_equal(read(EXACT[form](rows)), rows)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("1.5D+02", 150), ("1.0-100", 1e-100), ("-.5q0", -0.5), ("+5.", 5), ("\u22122", -2)],
        *[("0x1.8p1", 3), ("-3/4", -0.75), ("1//8", 0.125)],
        *[(text, math.nan) for text in ("NaN", "-nan(ind)", "1.#QNAN", "-1.#IND00", "NA", "#N/A")],
        *[(text, math.inf) for text in ("Inf", "+Infinity", "1.#INF", "∞", "1e999")],
    ],
)
def test_numbers_in_their_usual_spellings(text, value):
    np.testing.assert_equal(read_numeral(text).value, value)


@pytest.mark.parametrize(
    "text", ["", ".", "1-100", "1_0", "1/0", "0x", "1e", "1.2.3", "****", "--1"]
)
def test_what_is_not_a_number(text):
    assert read_numeral(text) is None


def test_a_fraction_may_have_thousands_of_digits():
    assert read(f"1{'0' * 6000}/4{'0' * 6000},1\n").tolist() == [[0.25, 1]]


def test_an_expansion_that_looks_like_a_counter_stays_a_coordinate():
    assert read("0,5,9\n1,5,8\n2,5,7\n").shape == (3, 3)


def with_line(number, text):
    lines = plain(ROWS).splitlines()
    lines[number - 1] = text
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "empty"),
        ("x1,x2,f\n", "line 1: no row of numbers"),
        ("1\n2\n", "line 2: no row of numbers"),
        (with_line(7, "1,2"), "line 7: it has 2 fields, and the first row .line 2. has 3"),
        (with_line(7, "1,2,3,4"), "line 7: it has 4 fields"),
        (with_line(7, "1,abc,3"), "line 7: 'abc' in column 2 is not a number"),
        (with_line(7, "x1,x2,f"), "line 7: 'x1,x2,f' is no row of numbers, and more follow"),
        (with_line(7, "1,,3"), "line 7: column 2 is empty"),
        (with_line(2, "0.3,oops,7"), "line 2: 'oops'"),
        (with_line(2, "oops,oops,7"), "line 2: .* neither a header nor a row"),
        (with_line(2, "0.3,1.1,"), "line 2: f is empty"),
        ("x1 x2 f\n*** 1.1 7\n1.3 1.1 3\n", "line 2: .* neither a header nor a row"),
        (with_line(2, "#DIV/0!,1.1,7"), "line 2: '#DIV/0!' in column 1"),
        (with_line(7, "1,(0.9),3"), "line 7: '.0.9.' in column 2"),
        ("x1;x2;f\n1;2;3\n1;(0,9);3\n", "line 3: '.0,9.' in column 2"),
        ("x1,x2,f\n1,2\n2,2\n", "line 1: it names 3 columns, and the rows fill 2"),
        ("x1,x2,f\n1,2,\n2,2,\n", "line 2: f is empty"),
        (table([r[:-1] for r in ROWS], end=",\n"), "line 1: f is empty in every row"),
        (table([r[:-1] for r in ROWS[:3]], end=",\n"), "line 1: f is empty in every row"),
        ("0.3,\n1.3,\n", "f is empty"),
        (table([r[:-1] for r in ROWS]), "column 2 should be f, but does not move as f does"),
        (table(zip(*ROWS, strict=True)), "transposed"),
        (table([[r[0] for r in ROWS], [r[2] for r in ROWS]]), "transposed"),
        (npy(np.array(ROWS).T), "transposed"),
        ("0,1\nnext run\n" + table(ROWS), "line 2: 'next run' is no row"),
        (plain(ROWS) + "4.25,1e", "line 42: it has 2 fields"),
        (plain(ROWS) + "4.25,oops,1", "line 42: 'oops' in column 2"),
        (
            "a,b,f\n" + "".join(f"{a},{b}mm,{v}\n" for a, b, v in ROWS),
            "line 2: '1.1mm' in column 2",
        ),
        (json.dumps(ROWS)[:-9], "the array is not closed"),
        ("[[1, 2],\n [2, 3],\n ...,\n [4, 5]]", "'.*' is no row of the array"),
        (json.dumps({"x": [r[:-1] for r in ROWS], "f": [1, 2]}), "'f' has many values"),
        (with_line(2, "0.3,1.1,nan"), "line 2: .* finite f"),
        (with_line(7, "1,2\0,3"), "line 7: it holds a NUL byte"),
        ('{"x": [1], "f": 2}\n{"x": [1], "f": ', "line 2: it is not one whole JSON object"),
        ('{"x": [1], "f": 2}\n{"x": [1, 2], "f": 3}', "line 2: it has 'x2'"),
        ('{"x": [1], "f": 2}\n{"x": [1]}', "line 2: 'f' is missing"),
        (b"PK\x03\x04rest", "zip archive"),
        (npy(np.array([[{}, 1]], dtype=object)), "holds object"),
        (npy(np.zeros(4)), "shape"),
        (npy(np.zeros((4, 3)))[:-5], "cut short"),
        (b"\x93NUMPY\x01\x00\x04\x00{'a(", "header is broken"),
        (table([[0.5] * (MAX_DIMENSION + 2)]), "line 1: .* limit is 10,000"),
        ("1," * 400_000, "line 1: it has too many fields"),
    ],
    ids=lambda value: (
        value if len(value) < 60 and isinstance(value, str) and "\0" not in value else ""
    ),
)
def test_a_broken_log_gets_its_line_and_its_cause(data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


def test_an_endless_line_is_refused_without_reading_on():
    reads = itertools.count()

    class Endless:
        def read(self, size):
            assert next(reads) * size < 2 * MAX_LINE
            return b"1" * size

    with pytest.raises(ValueError, match="line 1: it is longer than 1,000,000"):
        reflam.check_log(Endless())


@pytest.mark.parametrize(
    ("text", "flag", "options"),
    [
        (table([r[-1:] + r[:-1] for r in ROWS]), "--f-column", {"f_column": 1}),
        (
            table([[*r, r[0] * r[1]] for r in ROWS], header=["x1", "x2", "e", "t"]),
            "--f-column",
            {"f_column": "E"},
        ),
        (table([[r[0] * r[1], *r] for r in ROWS]), "--x-columns", {"x_columns": "2-3"}),
        ("0,1,2\n" + table(ROWS), "--skip 1", {"skip": 1}),
        (
            table([r[::-1] for r in ROWS], header=["f", "h", "w"]),
            "--x-columns",
            {"x_columns": "w,h"},
        ),
        ("My run\n" + json.dumps(ROWS), "--skip", {"skip": 1}),
        ("2 40\n" + table(ROWS, " "), "--skip", {"skip": 1}),
    ],
    ids=[
        "f first",
        "two candidates",
        "a constraint",
        "numbered columns",
        "order",
        "title",
        "numeric title",
    ],
)
def test_an_ambiguous_log_names_the_flag_that_settles_it(text, flag, options):
    with pytest.raises(ValueError, match=flag):
        read(text)
    assert read(text, **options).tolist() == ROWS


def test_two_decimal_marks_need_a_flag_unless_one_can_only_group_thousands():
    assert read("1,234.5;2\n1,234;0.5\n").tolist() == [[1234.5, 2], [1234, 0.5]]
    with pytest.raises(ValueError, match=r"line 2: .*--decimal"):
        read("1,234;2\n1.234;5\n")
    assert read("1,234;2\n1.234;5\n", decimal="comma").tolist() == [[1.234, 2], [1234, 5]]


def test_an_empty_f_is_nan_only_from_pandas_or_on_request():
    assert math.isnan(read(",x1,f\n0,5,1\n1,7,\n")[1, 1])
    with pytest.raises(ValueError, match=r"line 3: .*--empty-is-nan"):
        read("x1,f\n5,1\n7,\n")
    assert math.isnan(read("x1,f\n5,1\n7,\n", empty_is_nan=True)[1, 1])


def test_a_footer_is_left_out_with_a_remark():
    log = read_log(io.StringIO(table(ROWS, " ") + ">> diary off\n"))
    assert log.length == 40
    assert log.remarks == ["Line 41 is no row, and was left out: '>> diary off'."]


def test_one_array_may_be_longer_than_a_line_may():
    rows = [[*row, 'a note with ] and \\" in it ' * 50] for row in ROWS * 20]
    text = json.dumps([dict(zip(["x1", "x2", "f", "note"], row, strict=True)) for row in rows])
    assert len(text) > MAX_LINE
    assert read(text).tolist() == ROWS * 20


def test_an_array_as_numpy_prints_it_is_read_over_its_wrapped_lines():
    rows = np.tile(np.arange(30) / 8, (3, 1))
    rows[1:, 0], rows[1:, -1] = [1, 2], [3, 4]
    for text in (str(rows), repr(rows)):
        assert text.count("\n") > 2
        assert read(text).tolist() == rows.tolist()


def test_labels_round_a_long_point_take_no_number_with_them():
    rows = [[float(i + (i == k)) for i in range(9)] + [-1.5 * k] for k in range(-1, 9)]
    assert read("".join(f"x = {r[:-1]} f = {r[-1]}\n" for r in rows)).tolist() == rows
