"""The stand-ins for public codes evaluate the points in the logs of the originals."""

import json

import numpy as np
import pytest
from other_solver import log_of
from public_codes import CODES

import reflam

# The one other log has integer variables, which no stand-in has.
STAND_INS = {
    "sdbox_f_powell_shipped": "sdbox",
    "sdbox_f_quad_box": "sdbox",
    "sdbox_f_1d_box": "sdbox",
    "sdbox_f_1d_zero_step": "sdbox",
    "sdbox_f_frozen_1d": "sdbox",
    "sdbox_f_frozen_2d": "sdbox",
    "sdbox_c_quad3_box": "sdbox-c",
    "dfbox_f_quad_box": "dfbox",
    "dfbox_f_powell_shipped": "dfbox",
    "dfl_m_quad3_box": "dfl",
    "dfl_m_quad3_free": "dfl",
    "sdpen_m_rosen_free": "sdpen",
    "port_lam1_quad_box": "port-lam1",
    "port_lam_quad3_free": "port-lam",
    "bdslam_quad3_free": "bds-lam",
    "directsearch_quad3_free": "direct-search",
}


@pytest.mark.parametrize("name", STAND_INS)
def test_a_stand_in_reproduces_every_row_of_its_original(shared_logs, name):
    entries = json.loads((shared_logs / "bounded" / "manifest.json").read_text())["logs"]
    (box,) = [entry["bounds"] for entry in entries if entry["log"] == f"{name}.csv"]
    rows = np.loadtxt(shared_logs / "bounded" / f"{name}.csv", delimiter=",")
    x0, values = rows[0, :-1], iter(rows[:, -1])
    bounds = {"bounds": [(box["lower"], box["upper"])] * len(x0)} if box else {}
    own = log_of(CODES[STAND_INS[name]], lambda x: next(values), x0, len(rows), **bounds)
    np.testing.assert_allclose(own, rows, rtol=0, atol=1e-14)


# The rules that each description has at a bound.
AT_A_BOUND = {
    "SDBOX": "zero-length-trial expansion-refused-on-bound cut-step-stored-after-failure",
    "DFL": "snapped-to-bound small-cut-step-skipped",
    "port": "snapped-to-bound zero-length-trial step-halved-on-bound cut-expansion-stored",
}
# Each has a rule with no name.
UNEXPLAINED = {"sdpen_m_rosen_free", "directsearch_quad3_free", "dfl_f_mixed_integer_shipped"}


@pytest.mark.parametrize("name", [*STAND_INS, "dfl_f_mixed_integer_shipped"])
def test_a_public_log_gets_only_causes_that_its_code_has(shared_logs, name):
    entries = json.loads((shared_logs / "bounded" / "manifest.json").read_text())["logs"]
    (entry,) = [entry for entry in entries if entry["log"] == f"{name}.csv"]
    given = dict(entry["parameters"])
    if isinstance(given["alpha0"], str):
        given["alpha0"] = list(map(float, given["alpha0"].split(",")))
    result = reflam.check_log(shared_logs / "bounded" / entry["log"], **given)
    assert result.verdict == entry["verdict_without_bounds"]
    assert (result.cause is None) == (result.verdict != "departs" or name in UNEXPLAINED)

    rules = {text.split()[0] for text in entry["departures_in_its_source"]}
    if entry["first_row_changed_by_bounds"]:
        rules |= {"box-bounds", "cut-step-stored-after-success"}
        rules |= set(AT_A_BOUND[entry["bound_rule"]].split())
    named = {each.id for each in (result.partial.changes if result.partial else result.changes)}
    assert named <= rules
    if result.cause:
        assert ("box-bounds" in named) == bool(entry["first_row_changed_by_bounds"])
        assert (result.guarantees.convergence == "lost") == entry["stalls"]
    for lower, upper in result.bounds or ():
        assert lower in (None, entry["bounds"]["lower"])
        assert upper in (None, entry["bounds"]["upper"])
