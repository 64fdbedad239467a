"""Logs of other implementations get the answers in their manifest."""

import json

import numpy as np
import pytest
from other_solver import log_of

import reflam

# The manifest gives each cause in words.
CAUSES = {
    "bds_ls_lam_quad2.csv": "shrink-only-after-failed-sweep + steps-never-grow",
    "bds_main_quad2.csv": "expansion-from-last-accepted-point",
    "bds_paper_exact_quad2.csv": "shrink-only-after-failed-sweep",
    "sdbox_py_stiff3.csv": "no-coupling",
}


@pytest.fixture(scope="module")
def manifest(shared_logs):
    return json.loads((shared_logs / "manifest.json").read_text())


def entries(manifest, verdict):
    found = [
        entry
        for entry in manifest["logs"]
        if entry["expected"]["verdict"] == verdict and not entry["expected"]["rounding_dependent"]
    ]
    assert found
    return found


def test_every_log_gets_the_answer_in_the_manifest(shared_logs, manifest):
    assert manifest["logs"]
    for entry in manifest["logs"]:
        name, expected = entry["log"], entry["expected"]
        result = reflam.check_log(shared_logs / name, **entry["parameters"])
        assert result.rows == entry["rows"]
        if expected["rounding_dependent"]:
            assert result.verdict == "conforms", name
            assert any("Rounding could decide" in remark for remark in result.remarks), name
        else:
            assert (result.verdict, result.row) == (expected["verdict"], expected["row"]), name
            assert result.cause == CAUSES.get(name, result.cause), name
            assert (result.cause is None) == (result.verdict == "conforms"), name


def test_reflam_reproduces_the_logs_bit_for_bit_up_to_any_departure(shared_logs, manifest):
    for entry in entries(manifest, "conforms") + entries(manifest, "departs"):
        rows = np.loadtxt(shared_logs / entry["log"], delimiter=",", skiprows=1).tolist()
        values = iter([row[-1] for row in rows])
        options = {**entry["parameters"], "step_tol": 0}
        own = log_of(
            reflam.minimize, lambda x, v=values: next(v), entry["x0"], len(rows), **options
        )
        differing = [
            number
            for number, pair in enumerate(zip(own, rows, strict=True), 1)
            if pair[0] != pair[1]
        ]
        assert min(differing, default=None) == entry["expected"]["row"], entry["log"]


def test_the_parameters_of_the_conforming_logs_are_inferred(shared_logs, manifest):
    for entry in entries(manifest, "conforms"):
        result, true = reflam.check_log(shared_logs / entry["log"]), entry["parameters"]
        assert result.verdict == "conforms"
        for name in ("linesearch", "framework", "theta", "delta"):
            assert result.parameters[name] == true[name], entry["log"]
        assert result.parameters["alpha0"] == [true["alpha0"]] * len(entry["x0"])
        for name in ("gamma", "c"):
            assert result.ranges[name][0] <= true[name] <= result.ranges[name][1]


def test_every_saved_form_gives_the_result_of_its_original(shared_logs, manifest):
    originals = {entry["log"]: entry for entry in manifest["logs"]}
    assert manifest["saved"]
    for entry in manifest["saved"]:
        original = originals[entry["same_as"]]
        result = reflam.check_log(shared_logs / entry["log"], **original["parameters"])
        assert (result.verdict, result.rows) == ("conforms", original["rows"]), entry["log"]


def test_the_departures_are_still_found_at_six_digits(shared_logs, manifest):
    for entry in entries(manifest, "departs"):
        rows = np.loadtxt(shared_logs / entry["log"], delimiter=",", skiprows=1)
        rounded = [[float(f"{number:g}") for number in row] for row in rows]
        result = reflam.check_log(rounded, **entry["parameters"])
        assert result.row == entry["expected"]["row"], entry["log"]
