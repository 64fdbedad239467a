"""x and f are found among other columns, or the log is refused. It is never misread."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from extras import EXTRAS, with_extras
from forms import EXPORTS, coco, optuna, pycma, table
from other_solver import log_of, solve, solver, valley

import reflam
from reflam.cli import main
from reflam.conformance.reading.source import read_log


def bowl(x):
    return valley(x) + 3 * (x[2] - 0.5) ** 2 + 1


X0 = [0.3, 1.1, -1.7]
ROWS = log_of(solve, bowl, X0, 60)
# x₁ ends on its bound, and x₂ is fixed.
BOX = [(0, 2), (1.1, 1.1), (-2, 0)]
RUNS = {
    "lam": ROWS,
    "modified": log_of(solver(framework="modified"), bowl, X0, 60),
    "n = 1": log_of(solve, lambda x: (x[0] - 2.2) ** 2 + 1, [0.3], 40),
    "n = 2, from 0": log_of(solve, valley, [0, 0], 40),
    "fixed variable": log_of(reflam.minimize, bowl, X0, 60, bounds=BOX),
    "corner": log_of(reflam.minimize, bowl, [0, 0, 0], 40, bounds=[(-1, 0.25)] * 3),
    "wrong": log_of(solver("cumulative", "one side"), bowl, X0, 60),
}
# Nothing in their names or their movement says what these are.
UNEXPLAINED = {"cpu", "i", "ok", "slack"}


def rows_of(source):
    log = read_log(io.StringIO(source) if isinstance(source, str) else source)
    return log.block(0, log.length).tolist()


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("header", ["none", "letters", "numbered"])
def test_an_extra_column_is_left_out_or_else_refused_with_the_flags(run, header):
    rows = RUNS[run]
    n = len(rows[0]) - 1
    names = [*(["x1", "x2", "x3"] if header == "numbered" else "abc")[:n], "f"]
    for extra in EXTRAS:
        if len(set(EXTRAS[extra](rows))) == 1 and extra != "host" and header != "numbered":
            continue  # It could be a fixed variable, and has a test of its own.
        for sides in (([extra], []), ([], [extra])):
            labels, lines = with_extras(rows, names, *sides)
            text = table(lines, cell=str, header=None if header == "none" else labels)
            refusal = None
            try:
                found = np.array(rows_of(text))
            except ValueError as error:
                refusal = str(error)
            if refusal is not None:
                assert extra in {*UNEXPLAINED, "k"}, sides
                assert "--x-columns and --f-column" in refusal
            else:
                # Without a header, f − 0.37 serves as well as f.
                shift = 0.37 * (extra == "gap" and found[0, -1] < rows[0][-1] and header == "none")
                assert found.shape == np.shape(rows), sides
                assert np.allclose(found + shift * np.eye(n + 1)[n], rows, rtol=0), sides


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("form", EXPORTS)
def test_the_exports_of_other_tools_give_the_rows_of_the_run(form, run):
    rows = RUNS[run]
    if form == "optuna" and run == "fixed variable":
        # Only its moves show the place of a variable, so one that is fixed comes last.
        assert rows_of(optuna(rows)) == [[a, c, b, f] for a, b, c, f in rows]
    else:
        assert rows_of(EXPORTS[form](rows)) == rows


def test_an_export_that_keeps_only_some_evaluations_is_refused():
    with pytest.raises(ValueError, match="line 3: 'evals' goes from 6 to 12"):
        rows_of(pycma(ROWS, every=6))
    with pytest.raises(ValueError, match="line 63: 'f evaluations' goes from 60 to 1"):
        rows_of(coco(ROWS) * 2)


@pytest.mark.parametrize("name", ["sigma", "time", "step", "k", "best"])
@pytest.mark.parametrize("place", [0, 2])
def test_a_coordinate_is_one_whatever_its_name(name, place):
    header = ["x1", "x2", "f"]
    header.insert(place, name)
    rows = [list(row) for row in ROWS]
    rows[30][place] += 0.4321
    result = reflam.check_log(io.StringIO(table(rows, header=header)))
    assert (result.verdict, result.row, result.columns.x) == ("departs", 31, [1, 2, 3])


def test_a_constant_column_is_a_coordinate_only_if_its_name_or_the_bounds_say_so():
    rows = RUNS["fixed variable"]
    assert reflam.check_log(rows, bounds=BOX).verdict == "conforms"
    assert reflam.check_log(io.StringIO(table(rows, header=["x1", "x2", "x3", "f"]))).row
    with pytest.raises(ValueError, match=r"column 1 never changes.*--x-columns"):
        reflam.check_log([[42, *row] for row in ROWS])
    assert reflam.check_log(ROWS[:4]).verdict == "conforms"  # x₂ and x₃ have not had their turn.


def test_a_solver_that_moves_every_coordinate_at_once_departs():
    points = np.random.default_rng(0).normal(size=(30, 3))
    assert reflam.check_log([[*x, bowl(x)] for x in points]).row == 2


def test_a_wide_log_keeps_the_coordinates_that_have_not_yet_moved():
    rows = log_of(solve, lambda x: ((x - 0.4) ** 2).sum(), [0] * 400, 500)
    assert rows_of([[k, *row, k / 7] for k, row in enumerate(rows)]) == rows


def test_every_verdict_says_which_columns_it_used(tmp_path, capsys):
    wrong = RUNS["wrong"][:12]
    for rows, verdict in ((ROWS, "conforms"), (wrong, "departs"), (ROWS[:2], "inconclusive")):
        labels, lines = with_extras(rows, [*"abc", "f"], ["eval"], ["time"])
        (tmp_path / "log.csv").write_text(table(lines, header=labels))
        main(["check", str(tmp_path / "log.csv")])
        assert "x in 2-4 (a, b, c), f in 5 (f)" in capsys.readouterr().out
        main(["check", str(tmp_path / "log.csv"), "--json"])
        result = json.loads(capsys.readouterr().out)
        assert result["verdict"] == verdict
        assert result["columns"] == {"x": [2, 3, 4], "f": 5, "names": labels}


def frames():
    labels, lines = with_extras(ROWS, [*"abc", "f"], ["note"], ["t", "best_f"])
    frame = pd.DataFrame(lines, columns=labels)
    return {
        "text and a clock": frame,
        "dates": frame.assign(when=pd.date_range("2024-05-01", periods=len(ROWS), freq="s")),
        "no names": pd.DataFrame(ROWS),
        "numbers as text": frame.astype(str),
        "missing values": frame.assign(remark=None).convert_dtypes(),
        "coordinates in the index": frame.set_index(["a", "b"]),
        "points in one column": pd.DataFrame({"x": [r[:-1] for r in ROWS], "f": frame["f"]}),
        "optuna": pd.read_csv(io.StringIO(optuna(ROWS)), dtype=str),
    }


@pytest.mark.parametrize("name", frames())
def test_a_data_frame_is_read_as_its_csv_is(name):
    frame = frames()[name]
    assert rows_of(frame) == rows_of(frame.to_csv()) == ROWS


def test_rows_in_memory_may_be_pairs_or_mappings():
    assert rows_of([(np.array(row[:-1]), row[-1]) for row in ROWS]) == ROWS
    assert rows_of([{"f": row[-1], "x": row[:-1], "state": "ok"} for row in ROWS]) == ROWS


def test_the_saved_forms_get_the_results_in_their_manifest(shared_logs):
    refusals = {"transposed.txt": "transposed", "empty_f_column.csv": "f is empty"}
    results = json.loads((shared_logs / "forms" / "manifest.json").read_text())["logs"]
    assert len(results) == 12
    for name, right in results.items():
        if name in refusals:
            with pytest.raises(ValueError, match=refusals[name]):
                reflam.check_log(shared_logs / "forms" / name)
            continue
        result = reflam.check_log(shared_logs / "forms" / name)
        assert result.verdict in right, name
        assert result.row is None or f"row {result.row}," in right
        assert "remark" not in right or "is no row" in result.remarks[0]
