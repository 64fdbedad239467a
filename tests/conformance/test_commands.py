"""`reflam check` and `reflam conform`, as a user runs them."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from forms import plain
from other_solver import log_of, solve, solver, valley
from support import all_combinations

from reflam.cli import main

ROWS = log_of(solve, valley, [0.3, 1.1], 60)
PYTHON = [sys.executable, "-S"]


@pytest.fixture
def reflam(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def call(*words):
        code, (out, err) = main(list(map(str, words))), capfd.readouterr()
        return code, json.loads(out, parse_constant=pytest.fail) if "--json" in words else out + err

    return call


@pytest.mark.parametrize(
    ("rows", "code", "verdict", "row", "cause"),
    [
        (ROWS, 0, "conforms", None, None),
        (log_of(solver("cumulative"), valley, [0.3, 1.1], 60), 1, "departs", 3, "expansion"),
        (ROWS[:1], 3, "inconclusive", None, None),
    ],
)
def test_check_has_an_exit_code_for_each_verdict(reflam, tmp_path, rows, code, verdict, row, cause):
    (tmp_path / "log.csv").write_text(plain(rows))
    found, result = reflam("check", "log.csv", "--delta", "1/2", "--json")
    assert (found, result["verdict"], result["row"]) == (code, verdict, row)
    assert (result["cause"] and result["cause"].partition("-")[0]) == cause
    assert result["parameters"]["delta"] == 0.5
    assert reflam("check", "log.csv", "--delta", "1/2")[1].startswith(f"{verdict}:")


def test_check_reads_standard_input():
    command = [sys.executable, "-m", "reflam", "check", "-", "--json"]
    done = subprocess.run(command, input=plain(ROWS).encode("utf-16"), capture_output=True)
    assert (done.returncode, json.loads(done.stdout)["rows"]) == (0, len(ROWS))


@pytest.mark.parametrize("flags", [[], ["--exact", "--theta", "1/3", "--max-evals", "150"]])
def test_check_reads_the_log_that_run_writes(reflam, flags):
    reflam("run", "--log", "log.csv", "--linesearch", "new", *flags)
    code, result = reflam("check", "log.csv", "--json")
    assert (code, result["parameters"]["linesearch"]) == (0, "new")


def test_a_lemma_that_fails_along_a_conforming_log_exits_with_1(reflam, tmp_path):
    (tmp_path / "log.csv").write_text(plain(ROWS))
    (tmp_path / "mine.py").write_text("def g(x):\n    print('noise')\n    return [500, 0]\n")
    code, result = reflam("check", "log.csv", "--grad", "mine.py:g", "--lipschitz", "3", "--json")
    assert (code, result["verdict"]) == (1, "conforms")
    assert result["report"]["gradient-bound"]["violated"] > 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("check nowhere.csv", "cannot read nowhere.csv: No such file"),
        ("check .", "cannot read .: Is a directory"),
        ("check broken.csv", "broken.csv: line 3: 'x' in column 2"),
        ("check log.csv --theta 2", "theta must be"),
        ("check log.csv --f-column 9", "'9' is not one column"),
        ("check log.csv --grad mine.py:g --lipschitz 1", "ZeroDivisionError at mine.py, line 1"),
        ("conform", "give the program after --"),
        ("conform -- ./nowhere", "cannot start './nowhere'"),
        ("conform --alpha0 1,2 -- true", "alpha0 must be one number"),
        ("conform --timeout 0 -- true", "timeout must be"),
        ("conform --examples 100000 -- true", "examples must be"),
    ],
)
def test_a_bad_call_gets_one_message(reflam, tmp_path, words, message):
    (tmp_path / "log.csv").write_text(plain(ROWS))
    (tmp_path / "broken.csv").write_text("1,2,3\n2,2,1\n3,x,0\n")
    (tmp_path / "mine.py").write_text("def g(x): return 1 / 0\n")
    code, said = reflam(*words.split())
    assert (code, said.count("\n")) == (2, 1)
    assert message in said


@pytest.fixture
def template(reflam, tmp_path, system_program):
    def build(language):
        suffix = {"python": "py", "c": "c", "fortran": "f90", "octave": "m"}[language]
        source = tmp_path / f"lam.{suffix}"
        source.write_text(reflam("conform", "--template", language)[1])
        if language == "python":
            return [*PYTHON, source]
        if language == "octave":
            return [system_program("octave-cli", "octave"), "--quiet", "--norc", source]
        compiler = "gcc" if language == "c" else "gfortran"
        flags = ["-Wall", "-Werror", "-O2", "-o", "lam"]
        subprocess.run([system_program(compiler, compiler), *flags, source], check=True)
        return ["./lam"]

    return build


@all_combinations
@pytest.mark.parametrize("language", ["python", "c", "fortran", "octave"])
def test_each_template_conforms(reflam, template, language, method):
    command = [*template(language), *method.values()]
    code, result = reflam("conform", "--json", "--timeout", "120", "--", *command)
    assert (code, result["verdict"], result["parameters"]) == (0, "conforms", method)
    assert not result["not_exercised"]


def edited(template, old, new):
    *_, source = command = template("python")
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, new))
    return command


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("*map(repr, x)", '*(f"{t:g}" for t in x)'),
        ('print("eval", ', 'print("evaluating", 1)\n    print("   eval", '),
        ("sys.exit(0)", "raise EOFError"),
    ],
    ids=["six digits", "chatter", "an error at the end of input"],
)
def test_the_protocol_is_lenient_where_it_says_so(reflam, template, old, new):
    assert reflam("conform", "--timeout", "120", "--", *edited(template, old, new))[0] == 0


def test_the_python_template_takes_a_numpy_array(reflam, template):
    *_, source = edited(template, "solve(x0,", "solve(__import__('numpy').array(x0),")
    done = subprocess.run(
        [sys.executable, source],
        input="1 0.1 0.5 0.5 0.1 9 3 1\n7\n",
        capture_output=True,
        text=True,
    )
    assert done.stdout == "eval 3.0\neval 4.0\n"


def test_a_failure_is_saved_beside_older_ones(reflam, template, tmp_path):
    (tmp_path / "reflam-failure.csv").write_text("mine")
    command = edited(template, "max(steps[i], floor)", "steps[i]")
    code, result = reflam("conform", "--json", "--timeout", "120", "--", *command)
    assert (code, result["cause"], result["log"]) == (1, "no-coupling", "reflam-failure-2.csv")
    assert (tmp_path / "reflam-failure.csv").read_text() == "mine"


def test_the_words_of_the_command_reach_it_as_they_are(reflam, tmp_path):
    words = ["--gamma", "1", "$HOME; a b", "--", "-2"]
    script = "import sys; open('words', 'w').write(repr(sys.argv[1:]))"
    reflam("conform", "--", *PYTHON, "-c", script, *words)
    assert (tmp_path / "words").read_text() == repr(words)


def is_running(pid):
    """A killed process whose parent has gone may stay a zombie."""
    for _ in range(600):
        try:
            os.kill(pid, 0)
            with open(f"/proc/{pid}/stat") as stat:
                if stat.read().rpartition(") ")[2].startswith("Z"):
                    return False
        except OSError:
            return False
        time.sleep(0.05)
    return True


WITH_CHILD = """
import os, sys, time
if (child := os.fork()) == 0:
    time.sleep(600)
with open("pids.part", "w") as pids:
    print(os.getpid(), child, file=pids)
os.rename("pids.part", "pids")
"""


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("time.sleep(600)", "neither asked for a value nor stopped"),
        ("os.close(1); time.sleep(600)", "neither asked for a value nor stopped"),
        ("sys.exit('bad luck')", "crashed with exit code 1 after 0 evaluations. Its last words"),
        ("os.abort()", "crashed with signal 6"),
        ("while True: print('x' * 9999)", "flooded its output"),
        ("while True: sys.stderr.write('x' * 9999)", "flooded its output"),
        ("print('eval one two')", "not 'eval' and numbers"),
        ("print('eval 1')", "2 finite numbers are due"),
        ("print('eval 1 nan')", "2 finite numbers are due"),
        ("print('hello')", "evaluated nothing"),
        ("while True: print('eval 0.3 0.9', flush=True)", "did not stop when its input ended"),
    ],
)
def test_a_program_that_misbehaves_never_conforms_and_is_ended(reflam, tmp_path, script, message):
    timeout = 3 if "neither" in message else 120
    command = [*PYTHON, "-c", WITH_CHILD + script]
    code, result = reflam("conform", "--json", "--timeout", timeout, "--", *command)
    assert (code, result["verdict"]) == (3, "inconclusive")
    assert message in result["message"]
    assert not any(is_running(int(pid)) for pid in (tmp_path / "pids").read_text().split())


def test_a_crash_in_a_late_probe_is_no_pass(reflam, template):
    command = edited(template, "    n = int(", "    assert numbers[0] != 3\n    n = int(")
    code, result = reflam("conform", "--json", "--timeout", "120", "--", *command)
    assert (code, result["probe"]) == (3, "the coupling")


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_the_program_is_ended_when_reflam_is(tmp_path, sent):
    script = WITH_CHILD + "time.sleep(600)"
    command = [sys.executable, "-m", "reflam", "conform", "--timeout", "120", "--", *PYTHON]
    with subprocess.Popen(
        [*command, "-c", script],
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (tmp_path / "pids").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(sent)
    assert process.returncode == 128 + sent
    assert not any(is_running(int(pid)) for pid in (tmp_path / "pids").read_text().split())
