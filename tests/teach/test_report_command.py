"""`reflam report`: its arguments, its exit codes, and the files that it touches."""

import json
import re

import pytest

from reflam.cli import main, report

SOURCE = """\
calls = 0

def f(x):
    global calls
    calls += 1
    with open("calls", "w") as count:
        count.write(str(calls))
    return (x[0] - 1) ** 2

def interrupted(x):
    if calls == 5:
        raise KeyboardInterrupt
    return f(x)

def nothing(x):
    pass
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "mine.py").write_text(SOURCE, encoding="utf-8")
    (tmp_path / "page.html").write_text("older", encoding="utf-8")
    return tmp_path


def own_run(folder):
    html = (folder / "page.html").read_text(encoding="utf-8")
    return json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])["runs"][0]


def test_the_page_holds_the_run_of_reflam_run(folder, capsys):
    words = "sinusoids --x0 -1,2 --linesearch new --framework modified --theta 0.9 --max-iters 9"
    assert main(["run", *words.split(), "--json", "--log", "log.csv"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert main(["report", *words.split(), "-o", "page.html"]) == 0
    run = own_run(folder)
    rows = (folder / "log.csv").read_text().splitlines()[1:]
    assert [f["at"] for f in run["frames"]] == [list(map(float, r.split(",")[:2])) for r in rows]
    for name, tally in result["report"].items():
        assert run["tallies"][name]["counts"] == [
            tally[v] for v in ("held", "violated", "inconclusive")
        ]
    verdicts = [row["lemmas"]["phi-decrease"][0] for row in run["iterations"]]
    assert verdicts.count("violated") == result["report"]["phi-decrease"]["violated"] > 0


def test_a_violation_ends_the_run_with_1_and_is_on_the_page(folder, capsys):
    assert main(["report", "valley", "--lipschitz", "1e-9", "-o", "page.html"]) == 1
    run = own_run(folder)
    assert "gradient-bound" in capsys.readouterr().err
    assert "`lipschitz` is too small" in run["notices"][0]
    assert run["iterations"][-1]["lemmas"]["gradient-bound"][0] == "violated"


@pytest.mark.parametrize(
    ("words", "code", "seconds"),
    [("mine.py:f --no-curves", 0, 20), ("mine.py:f", 0, 0), ("mine.py:interrupted", 130, 20)],
)
def test_f_is_not_called_again_if_unwanted_slow_or_interrupted(
    folder, monkeypatch, words, code, seconds
):
    monkeypatch.setattr(report, "SAMPLING_SECONDS", seconds)
    assert (
        main(["report", *words.split(), "--x0", "4", "--max-iters", "3", "-o", "page.html"]) == code
    )
    assert int((folder / "calls").read_text()) == own_run(folder)["rows"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "-o"),
        ("-o absent/page.html", "there is no folder absent"),
        ("-o .", "it is a folder"),
        ("mine.py:f --x0 1 -o mine.py", "would overwrite"),
        ("--theta 2 -o page.html", "theta must be"),
        ("riples -o page.html", "ripples"),
        ("mine.py:nothing --x0 1 -o page.html", "returned None"),
    ],
)
def test_a_bad_call_names_its_cause_and_loses_nothing(folder, capsys, words, cause):
    assert main(["report", *words.split()]) == 2
    assert cause in capsys.readouterr().err
    assert (folder / "page.html").read_text() == "older"
    assert (folder / "mine.py").read_text() == SOURCE
