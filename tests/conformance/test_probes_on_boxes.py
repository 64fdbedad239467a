"""`conform` with bounds, variants, and solvers that keep parameters of their own."""

import functools
import json
import math
import shlex
import sys

import numpy as np
import public_codes
import pytest
from other_solver import solve
from public_codes import CODES
from support import all_combinations
from test_probes import failure

import reflam
from reflam.cli import main
from reflam.conformance.probing.dialogue import converse
from reflam.conformance.probing.function import KEYWORDS, PythonSolver
from reflam.conformance.probing.probes import probes
from reflam.conformance.probing.subject import Examinee
from reflam.testing import assert_conforms
from reflam.variants.change import CHANGES

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

# From the description of each code, as the stand-ins are.
SDBOX = {
    "no-coupling",
    "cut-step-stored-after-failure",
    "cut-step-stored-after-success",
    "expansion-refused-on-bound",
    "zero-length-trial",
}
DFL = {"strict-inequality", "no-coupling", "step-halved-after-success", "small-step-skipped"}
PORT = {"strict-inequality", "max-over-updated-steps"}


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def causes(solver, **options):
    return set((failure(solver, save="log.csv", examples=1, **options).cause or "").split(" + "))


@pytest.mark.parametrize("subject", [Examinee(boxes=True), Examinee(bounds=[(0.0, 10.0)])])
def test_every_form_of_every_variant_changes_the_points_of_some_probe(subject):
    fixed = list(probes(subject, 0, 0))

    @functools.cache
    def points(index, variant=None):
        method = {"linesearch": "new", "framework": "modified", "step_tol": 0, "variant": variant}
        solver = PythonSolver(
            functools.partial(reflam.minimize, **method), [*KEYWORDS, "bounds"], 60
        )
        dialogue = converse(solver, fixed[index])
        assert dialogue.fault is None
        return dialogue.rows

    short_first = sorted(range(len(fixed)), key=lambda index: fixed[index].max_evals)
    for change in CHANGES:
        name = f"{change.id}:{change.form}".rstrip(":")
        assert any(points(index, name) != points(index) for index in short_first), name


@all_combinations
def test_reflam_conforms_on_boxes(method):
    result = assert_conforms(functools.partial(reflam.minimize, **method), boxes=True)
    assert result.parameters == method


@pytest.mark.parametrize(
    "bounds",
    [(0, 10), (0.1, 0.3), (1e3, None), (None, 0), [(0, 1), (2, 2), (None, -7.3)], [(-1, 1)]],
    ids=str,
)
def test_every_probe_stays_within_bounds_that_are_built_in(bounds):
    def solver(f, x0, **parameters):
        pairs = bounds if isinstance(bounds, list) else [bounds] * len(x0)
        lower, upper = np.array(pairs, dtype=float).T
        assert not np.any((x0 < lower) | (x0 > upper))
        reflam.minimize(f, x0, bounds=pairs, **parameters)

    assert assert_conforms(solver, bounds=bounds, examples=1).verdict == "conforms"


def test_a_solver_that_takes_bounds_and_ignores_them_departs():
    result = failure(
        lambda f, x0, bounds, max_evals, **p: solve(f, x0, **p), boxes=True, save="log"
    )
    assert result.verdict == "departs"


def test_sdbox_departs_only_in_its_coupling_until_it_is_given_boxes():
    assert causes(CODES["sdbox"]) == {"no-coupling"}
    assert causes(CODES["sdbox"], boxes=True) == SDBOX


def test_the_zero_step_of_sdbox_is_found_within_its_own_bounds():
    def solver(f, x0, gamma, theta, delta, c, alpha0):
        CODES["sdbox"](f, x0, gamma, theta, delta, c, alpha0, [(0, 10)] * len(x0))

    result = failure(solver, bounds=(0, 10), save="log.csv", examples=1)
    assert set(result.cause.split(" + ")) == SDBOX
    assert result.guarantees.convergence == "lost"


@pytest.mark.parametrize(
    ("code", "options", "cause"),
    [
        ("sdbox-c", {"boxes": True}, {*SDBOX, "capped-step"}),
        ("dfl", {"alpha0": "own"}, DFL),
        (
            "dfbox",
            {"alpha0": "own", "boxes": True},
            {*DFL, "cut-step-stored-after-success", "snapped-to-bound", "small-cut-step-skipped"},
        ),
        ("port-lam1", {}, PORT),
        # Its largest step is the same all through a sweep, so it does not matter when it is read.
        (
            "port-lam",
            {},
            {"strict-inequality", "shrink-only-after-failed-sweep", "steps-never-grow"},
        ),
        (
            "bds-lam",
            {},
            {"strict-inequality", "expansion-from-last-accepted-point", "other-gamma-in-one-test"},
        ),
        ("sdpen", {"alpha0": "own"}, {""}),  # One of its rules has no name.
        ("direct-search", {}, {""}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_rules_of_a_public_code_are_all_named(code, options, cause):
    assert causes(CODES[code], **options) == cause


def test_a_declared_variant_conforms_and_the_paper_departs_from_it():
    assert assert_conforms(CODES["sdbox"], variant="+".join(SDBOX), boxes=True, examples=1)
    assert failure(solve, variant="no-coupling", save="log.csv", examples=0).verdict == "departs"
    assert causes(CODES["sdbox-c"], variant="no-coupling") == {"capped-step"}


@pytest.mark.parametrize(
    ("name", "value"), [("gamma", 1e-6), ("theta", 0.5), ("delta", 0.25), ("alpha0", 1)]
)
def test_an_ignored_parameter_is_named_with_its_flag_and_the_diagnosis_goes_on(name, value):
    def deaf(f, x0, max_evals, **parameters):
        solve(f, x0, **{**parameters, name: value}, quirks=["forget"])

    result = failure(deaf, save="log.csv", examples=1)
    assert set(result.cause.split(" + ")) == {f"other-{name}", "direction-forgotten"}
    assert f"--{name}" in str(result)
    assert causes(deaf, **{name: value}) == {"direction-forgotten"}


def test_first_steps_that_depend_on_x0_can_be_declared():
    def solver(f, x0, max_evals, alpha0=None, **parameters):
        solve(f, x0, alpha0=np.clip(abs(x0), 1e-3, 1), **parameters)

    result = failure(solver, save="log.csv", examples=1)
    assert result.cause == "other-alpha0"
    assert "--alpha0 own" in " ".join(str(result).split())
    assert not assert_conforms(solver, alpha0="own").not_exercised


def test_a_failure_on_a_box_is_saved_with_the_command_that_checks_it(capsys):
    program = [sys.executable, "-S", public_codes.__file__, "sdbox"]
    declared = "+".join(SDBOX - {"cut-step-stored-after-failure"})
    flags = ["--boxes", "--variant", declared, "--examples", "0", "--timeout", "120", "--json"]
    assert main(["conform", *flags, "--", *program]) == 1
    result = json.loads(capsys.readouterr().out)
    assert result["cause"] == "cut-step-stored-after-failure"
    with open(result["log"]) as log:
        assert main([*shlex.split(log.readline())[2:], "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["row"] == result["row"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"boxes": True, "bounds": (0, 1)}, ValueError, "give one of them"),
        ({"boxes": [(0, 1)]}, TypeError, "True or False"),
        ({"bounds": (1, 0)}, ValueError, "above its upper bound"),
        ({"bounds": (1, 1)}, ValueError, "fix every coordinate"),
        ({"bounds": [(0, math.inf)] * 101}, ValueError, "100 coordinates"),
        ({"variant": "no-couplin"}, ValueError, "Did you mean no-coupling"),
    ],
)
def test_a_bad_declaration_is_named(options, error, message):
    with pytest.raises(error, match=message):
        assert_conforms(reflam.minimize, **options)


def test_boxes_need_a_solver_that_takes_bounds():
    with pytest.raises(TypeError, match="must take the keyword bounds"):
        assert_conforms(solve, boxes=True)
