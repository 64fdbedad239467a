"""Given the values that other implementations logged, reflam asks for the same points."""

import json

import numpy as np

import reflam


class Departure(Exception):
    pass


def first_departure(folder, entry):
    """The first row whose point reflam would not have chosen, or None."""
    rows = np.loadtxt(folder / entry["log"], delimiter=",", skiprows=1)
    remaining = iter(rows)

    def f(x):
        *point, value = next(remaining)
        if list(x) != point:
            raise Departure
        return value

    try:
        result = reflam.minimize(
            f, entry["x0"], step_tol=0, max_evals=len(rows), **entry["parameters"]
        )
    except Departure as departure:
        return departure.reflam_result.nfev
    assert result.nfev == entry["rows"]
    return None


def entries(folder, verdict):
    logs = json.loads((folder / "manifest.json").read_text())["logs"]
    found = [
        entry
        for entry in logs
        if entry["expected"]["verdict"] == verdict and not entry["expected"]["rounding_dependent"]
    ]
    assert found
    return found


def test_conforming_logs_are_reproduced_bit_for_bit(shared_logs):
    for entry in entries(shared_logs, "conforms"):
        assert first_departure(shared_logs, entry) is None, entry["log"]


def test_departing_logs_are_reproduced_up_to_the_row_where_they_depart(shared_logs):
    for entry in entries(shared_logs, "departs"):
        assert first_departure(shared_logs, entry) == entry["expected"]["row"], entry["log"]
