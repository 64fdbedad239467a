"""`reflam report` on a log."""

import json
import re

import pytest
from support import BOWL, Spy, all_combinations, bowl

import reflam
from reflam.cli import main
from reflam.conformance.check import check
from reflam.conformance.reading.options import ReadingOptions
from reflam.conformance.reading.source import read_log
from reflam.report.page.from_log import replayed
from reflam.report.page.sampling import Sampler
from reflam.report.page.trace import trace

GIVEN = {"gamma": 0.01, "theta": 0.4, "delta": 0.6, "c": 0.3, "alpha0": 0.7}


def rows_of(**options):
    f = Spy(bowl)
    reflam.minimize(f, [-9.1, 2.3], **{**GIVEN, "max_evals": 60, **options})
    return [[*map(float, x), float(bowl(x))] for x in f.points]


def played(source, **given):
    log = read_log(source, ReadingOptions())
    verdict = check(log, given)
    recording, notices = replayed(log, given, verdict, 400)
    return trace(recording, Sampler(None), 1500), " ".join(notices), verdict


def save(path, rows, digits=17):
    path.write_text("".join(",".join(f"{v:.{digits}g}" for v in row) + "\n" for row in rows))
    return path


@all_combinations
@pytest.mark.parametrize("given", [GIVEN, {}], ids=["given", "inferred"])
def test_every_row_of_a_right_log_is_a_frame(method, given):
    rows = rows_of(**method)
    run, notices, _ = played(rows, **given)
    assert (run["linesearch"], run["framework"]) == tuple(method.values())
    assert [frame["at"] for frame in run["frames"]] == [pytest.approx(row[:2]) for row in rows]
    assert ("does not fix" in notices) == (not given)
    assert {row["lemmas"]["psi-decrease"][0] for row in run["iterations"]} == {"held"}


@pytest.mark.parametrize(
    "method",
    [{"variant": "opposite-direction-not-tried"}, {"bounds": [(-10, -4.5), (1, None)]}],
    ids=str,
)
def test_a_log_is_played_under_the_variant_or_the_bounds_that_are_given(method):
    rows = rows_of(**method)
    run, notices, verdict = played(rows, **GIVEN, **method, linesearch="standard")
    assert (verdict.verdict, notices) == ("conforms", "")
    assert [frame["at"] for frame in run["frames"]] == [pytest.approx(row[:2]) for row in rows]


def test_a_log_that_starts_outside_its_bounds_gets_a_page_of_one_row(tmp_path):
    log, page = save(tmp_path / "log.csv", rows_of()), tmp_path / "page.html"
    assert main(["report", str(log), "--lower", "0", "-o", str(page)]) == 1
    html = page.read_text(encoding="utf-8")
    run = json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])["runs"][0]
    assert (run["rows"], run["ground"]["box"]) == (1, [[0, None], [0, None]])


def test_repeated_points_are_passed_over_and_rows_keep_their_numbers():
    rows = rows_of()
    run, notices, _ = played([rows[0], *rows], **GIVEN)
    assert ([frame["row"] for frame in run["frames"]], notices) == ([1, *range(3, 62)], "")


def test_a_rounded_log_is_played_while_it_can_be_and_raises_no_false_alarm(tmp_path):
    rows = rows_of(max_evals=400)
    known = {"grad": BOWL["grad"], "lipschitz": 2}
    run, notices, verdict = played(save(tmp_path / "log", rows, 6), **GIVEN, **known)
    assert verdict.verdict == "conforms"
    assert 50 < run["rows"] < len(rows)
    assert f"stops at row {run['rows']}." in notices
    assert run["tallies"]["gradient-bound"]["skipped"]
    assert not any(tally["counts"][1] for tally in run["tallies"].values())
    whole = played(rows, **GIVEN, **known)[0]
    assert whole["tallies"]["gradient-bound"]["counts"] == [len(whole["iterations"]), 0, 0]


def test_the_logs_of_other_programs_play_up_to_their_departure(shared_logs):
    for entry in json.loads((shared_logs / "manifest.json").read_text())["logs"]:
        path, expected = shared_logs / entry["log"], entry["expected"]
        if expected["rounding_dependent"]:
            continue
        run = played(path, **entry["parameters"])[0]
        log = read_log(path, ReadingOptions())
        for frame in run["frames"]:
            assert frame["at"] == pytest.approx(log[frame["row"] - 1][:2]), path.name
        assert run["rows"] == (expected["row"] or entry["rows"] + 1) - 1, path.name


def test_a_departure_exits_with_1_and_is_marked_on_the_page(tmp_path, capsys):
    rows = rows_of(max_evals=6)
    paper, rows[5][0] = rows[5][:2], 5.0
    log, page = save(tmp_path / "my <log>.csv", rows), tmp_path / "page.html"
    before = log.read_bytes()
    known = [f"--{name}={value}" for name, value in GIVEN.items()]
    assert main(["report", "--log", str(log), *known, "-o", str(page)]) == 1
    assert "Row 6 is the first" in capsys.readouterr().out
    html = page.read_text(encoding="utf-8")
    run = json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])["runs"][0]
    assert run["marks"] == {"the paper": pytest.approx(paper), "the log": rows[5][:2]}
    assert (run["rows"], "<log>" in html, log.read_bytes()) == (5, False, before)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("log.csv -o log.csv", "would overwrite"),
        ("valley --log log.csv -o page.html", "not both"),
        ("log.csv --max-iters 0 -o page.html", "--max-iters does not apply to a log"),
        ("valley --skip 2 -o page.html", "--skip does not apply"),
        ("log.csv --theta 2 -o page.html", "theta must be"),
        ("absent.csv -o page.html", "not a log that exists"),
        ("--log absent.csv -o page.html", "cannot read absent.csv"),
        ("broken.csv -o page.html", "line 4"),
    ],
)
def test_a_bad_call_names_its_cause_and_keeps_the_log(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    before = save(tmp_path / "log.csv", rows_of()).read_bytes()
    save(tmp_path / "broken.csv", [*rows_of()[:3], [1.5], *rows_of()[3:]])
    assert main(["report", *words.split()]) == 2
    assert cause in capsys.readouterr().err
    assert ((tmp_path / "log.csv").read_bytes(), (tmp_path / "page.html").exists()) == (
        before,
        False,
    )
