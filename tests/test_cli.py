"""`reflam run`, as a process."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest
from support import LEMMAS

SOURCE = """\
# Größe of the error
def f(x):
    return (x[0] - 1) ** 2 + (x[1] + 2) ** 2

def g(x):
    return 2 * (x[0] - 1), 2 * (x[1] + 2)

def linear(x):
    return x[0]

def fragile(x):
    return f(x) if x[1] > -1.5 else 1 / 0

def interrupted(x):
    if x[1] < -1.5:
        raise KeyboardInterrupt
    return f(x)

def chatty(x):
    import os
    print("from Python")
    os.write(1, b"from the descriptor")
    return f(x)

def nothing(x):
    pass
"""
W1 = "half-square --exact --x0 1/2 --gamma 1 --theta 3/4 --c 1/2 --max-iters 1"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "mine.py").write_text(SOURCE, encoding="utf-8")

    def run(words="", *more, **environment):
        command = [sys.executable, "-m", "reflam", "run", *words.split(), *more]
        env = os.environ | environment
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


def strict_json(done, code=0):
    assert done.returncode == code, done.stderr
    return json.loads(done.stdout, parse_constant=pytest.fail)


def table(done):
    rows = [line.split() for line in done.stdout.splitlines()]
    return {row[0]: row[1:] for row in rows if len(row) == 5 and row[2].isdigit()}


def test_the_plain_command_solves_its_problem_and_checks_every_lemma(run):
    done = run(PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
    assert "non-convex" in done.stdout
    answer, checks, *_, advice = lines = done.stdout.splitlines()
    assert answer.startswith("Converged to x = [0.3333333")
    assert checks.endswith("checks along the way held.")
    assert advice.split() == ["reflam", "explain", "phi-decrease"]
    assert list(table(done))[:3] == ["sufficient-decrease", "phi-decrease", "gradient-bound"]
    assert "holds here, but as printed it is false in general" in " ".join(lines)
    assert table(done)["step-recursion"][3] == "sharp"
    for name in LEMMAS:
        held, violated, inconclusive, _ = table(done)[name]
        assert (int(held) > 0, violated, inconclusive) == (True, "0", "0")


@pytest.mark.parametrize("columns", [60, 80])
@pytest.mark.parametrize(
    "words",
    [
        "--help",
        "--lipschitz 0.001 --theta 0.9",
        "mine.py:f --x0 9,9 --upper 1 --variant steps-never-shrink+no-coupling --max-iters 9",
        "--x0 " + ",".join(["1/3"] * 30) + " --max-iters 2",
        "--variant no-copling",
    ],
)
def test_all_output_fits_the_terminal(run, words, columns):
    done = run(words, COLUMNS=str(columns))
    assert columns / 2 < max(map(len, (done.stdout + done.stderr).splitlines())) <= columns


def test_bounds_and_a_variant_reach_the_run_and_its_json(run):
    words = "mine.py:f --x0 9,0 --lower -inf,-1/2 --upper 1/4 --exact --variant capped-step=2"
    done = run(f"{words} --json")
    document = strict_json(done)
    assert (document["x"], document["success"]) == (["1/4", "-1/2"], True)
    assert document["bounds"] == {"lower": ["-inf", "-1/2"], "upper": ["1/4", "1/4"]}
    assert document["variant"] == "capped-step=2"
    assert done.stderr.count("warning: x0 is outside the bounds") == 1


def test_a_lemma_that_a_variant_breaks_is_not_blamed_on_the_paper_or_on_f(run):
    done = run("half-square --x0 1 --variant opposite-direction-not-tried")
    text = " ".join(done.stdout.split())
    assert (done.returncode, int(table(done)["gradient-bound"][1]) > 0) == (0, True)
    assert "failed under rules that are not the paper's" in text
    assert "`lipschitz` is too small" not in text


def test_a_large_theta_shows_the_printed_claim_failing_and_says_why(run):
    done = run("--theta 0.9")
    rows = table(done)
    assert done.returncode == 0
    assert int(rows["phi-decrease"][1]) > 0
    assert rows["phi-decrease-repaired"][1:3] == rows["psi-decrease"][1:3] == ["0", "0"]
    assert "theta^2 = 0.81 exceeds" in " ".join(done.stdout.split())


def test_w1_is_exact_in_json(run):
    assert strict_json(run(f"{W1} --json"))["violation"] is None
    document = strict_json(run(f"{W1} --json --checks printed"), code=1)
    violation = document["violation"]
    assert (violation["lhs"], violation["rhs"], violation["cause"]) == ("9/64", "7/128", "paper")
    assert (document["x"], document["fun"]) == (["1/2"], "1/8")


def test_an_infinite_ratio_is_still_strict_json(run):
    w3 = "half-square --linesearch new --alpha0 1/8 --gamma 4 --c 0.9 --delta 0.9 --json"
    assert strict_json(run(w3))["report"]["phi-decrease"]["tightest"] == "inf"


@pytest.mark.parametrize("x0", ["--x0 -1/2,3", "--x0 -0.5 3", "--x0=-5e-1,3", "--x0 [-.5,3]"])
def test_x0_may_be_written_in_several_ways(run, x0):
    assert strict_json(run(f"{x0} mine.py:f --max-iters 0 --json"))["x"] == [-0.5, 3]


def test_a_users_function_is_checked_with_its_gradient(run):
    document = strict_json(run("mine.py:f --x0 0,0 --grad g --lipschitz 2 --f_min 0 --json"))
    assert (document["x"], document["success"], document["status"]) == ([1, -2], True, 0)
    assert {document["report"][name]["held"] for name in LEMMAS} == {document["nit"]}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_file_gives_the_same_result_however_it_was_saved(run, tmp_path, encoding):
    (tmp_path / "my file.py").write_text(SOURCE, encoding=encoding, newline="\r\n")
    assert strict_json(run("--x0 0,0 --json", "my file.py:f"))["x"] == [1, -2]


def test_a_file_may_import_its_neighbour_and_its_main_block_is_not_run(run, tmp_path):
    folder = tmp_path / "deep"
    folder.mkdir()
    (folder / "helper.py").write_text(SOURCE, encoding="utf-8")
    (folder / "json.py").write_text("from helper import f\nif __name__ == '__main__': 1 / 0")
    assert strict_json(run("deep/json.py:f --x0 0,0 --json"))["x"] == [1, -2]


def test_what_f_prints_stays_out_of_the_json(run):
    done = run("mine.py:chatty --x0 0,0 --json")
    assert strict_json(done)["success"]
    assert "from Python" in done.stderr
    assert "from the descriptor" in done.stderr


@pytest.mark.parametrize(("flag", "number"), [("", float), ("--exact", Fraction)])
def test_the_log_has_each_call_in_order_with_every_digit(run, tmp_path, flag, number):
    (tmp_path / "out.csv").write_text("an older log")
    document = strict_json(run(f"mine.py:f --x0 1/3,0 --log out.csv --json {flag}"))
    header, *lines = (tmp_path / "out.csv").read_text().splitlines()
    rows = [[number(cell) for cell in line.split(",")] for line in lines]
    third = number(Fraction(1, 3))
    assert (header, len(rows)) == ("x1,x2,f", document["nfev"])
    assert [row[:2] for row in rows[:2]] == [[third, 0], [third + 1, 0]]
    assert all(value == (a - 1) ** 2 + (b + 2) ** 2 for a, b, value in rows)


@pytest.mark.parametrize("words", ["--theta 2", "mine.py:f --x0 1", "mine.py:nothing --x0 1"])
def test_a_run_that_fails_to_start_leaves_an_older_log_alone(run, tmp_path, words):
    (tmp_path / "out.csv").write_text("precious")
    assert run(f"{words} --log out.csv").returncode == 2
    assert (tmp_path / "out.csv").read_text() == "precious"


@pytest.mark.parametrize(("name", "code"), [("fragile", 2), ("interrupted", 130)])
def test_a_run_that_dies_keeps_its_best_point_and_its_log(run, tmp_path, name, code):
    done = run(f"mine.py:{name} --x0 0,0 --json --log out.csv")
    assert strict_json(done, code)["best_x"] == [1, -1]
    assert (tmp_path / "out.csv").read_text().splitlines()[-1] == "1.0,-1.0,1.0"
    assert "Traceback" not in done.stderr
    assert ("ZeroDivisionError at mine.py, line 12" in done.stderr) == (name == "fragile")


@pytest.mark.parametrize(
    ("words", "code", "text"),
    [
        ("--lipschitz 0.001", 1, "`lipschitz` is too small"),
        ("--lipschitz 0.001 --checks report", 1, "gradient-bound was violated"),
        ("--theta 0.9 --checks printed", 1, "false as printed"),
        ("--theta 0.9 --checks report", 0, "false as printed"),
        ("--checks off", 0, "skipped"),
        ("--max-evals 9", 0, "MAX_EVALS"),
        ("--exact --linesearch new --framework modified", 0, "CONVERGED"),
        ("sinusoids --x0 1,2,3", 0, "CONVERGED"),
        ("mine.py:linear --x0 0", 3, "unbounded"),
        ("--x0 1e30,1", 3, "alpha0"),
    ],
)
def test_the_exit_code_tells_the_outcome(run, words, code, text):
    done = run(words)
    assert done.returncode == code
    assert text in " ".join((done.stdout + done.stderr).split())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ripple", "ripples"),
        ("--theta 1", "theta must be in the open interval (0, 1)"),
        ("--gamma -1e-3", "gamma must be positive"),
        ("--theta 1/0", "--theta"),
        ("--gamma 1e999999999", "exponent"),
        ("--thet 0.5", "--thet"),
        ("--x0 1,,2", "--x0"),
        ("--x0 nan", "--x0"),
        ("--x0 " + ",".join(["1"] * 51), "at most 50"),
        ("--alpha0 1,2,3", "alpha0"),
        ("sinusoids --exact", "--exact"),
        ("mine.py:f", "--x0"),
        ("mine.py --x0 1", "FILE.py:FUNCTION"),
        ("missing.py:f --x0 1", "cannot read missing.py"),
        ("mine.py:h --x0 1", "no function 'h'"),
        ("mine.py:f --x0 1", "IndexError at mine.py, line 3"),
        ("mine.py:nothing --x0 1", "returned None"),
        ("broken.py:f --x0 1", "SyntaxError"),
        ("--lower 2 --upper 3,1", "coordinate 2"),
        ("--lower 0,nan", "coordinate 2"),
        ("--upper 1,2,3", "no coordinate 3"),
        ("--variant no-copling", "Did you mean no-coupling?"),
        ("--variant other-theta", "--theta"),
        ("--variant broken.py", "SyntaxError"),
        ("--log missing/out.csv", "cannot write the log"),
        ("mine.py:f --x0 0,0 --log ./mine.py", "would overwrite"),
    ],
)
def test_a_bad_call_gets_one_message_that_names_the_cause(run, tmp_path, words, cause):
    (tmp_path / "broken.py").write_text("def f(x:\n")
    done = run(f"{words} --json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr
