"""A run of any variant is checked as that variant, and gets it back as a cause."""

import functools
import itertools
import os
import random
from fractions import Fraction

import numpy as np
import pytest
from other_solver import log_of

import reflam
from reflam.variants.on_a_box import OnABox
from reflam.variants.variant import NAMED, Part

RUNS = int(os.environ.get("REFLAM_RUNS_OF_A_VARIANT", "1"))
# Numbers that show within a short run.
NUMBERS = {"threshold": "0.05", "cut_threshold": "0.3", "tolerance": "0.1", "other_gamma": "3"}


@functools.cache
def problem(seed):
    """Every other one is in small whole numbers, where ties are common."""
    draw = random.Random(seed)
    n, whole = draw.choice([2, 3]), seed % 2
    number = draw.randint if whole else draw.uniform
    centre, weights = (np.array([number(*ends) for _ in range(n)]) for ends in ((-9, 9), (1, 3)))

    def f(x):
        u = x - centre
        return weights @ abs(u) if whole else weights @ u**2 + 0.9 * u[0] * u[1]

    options = {
        "gamma": 1 if whole else draw.uniform(0.1, 2),
        "theta": 0.5 if whole else draw.uniform(0.6, 0.8),
        "delta": 0.5 if whole else draw.uniform(0.3, 0.45),
        "c": 0.25 if whole else draw.uniform(0.1, 0.6) / (1 if seed % 4 else 100),
        "alpha0": [draw.choice([1, 2] if whole else [0.03, 0.3, 1.7]) for _ in range(n)],
        "linesearch": draw.choice(["standard", "new"]),
        "framework": draw.choice(["lam", "modified"]),
    }
    return f, [0] * n, options, [(-number(0, 7), number(1, 7)) for _ in range(n)]


@functools.cache
def run(seed, variant, bounded):
    f, x0, options, box = problem(seed)
    options = {**options, "bounds": box if bounded else None}
    rows = log_of(reflam.minimize, f, x0, 70, **options, variant=variant, checks="off")
    return rows, {**options, "digits": 17, "x_columns": f"1-{len(x0)}"}


def runs_that_show(variant, bounded):
    """Those in which it evaluates a point that the paper's rules would not, and then goes on."""
    for seed in range(400):
        rows, options = run(seed, variant, bounded)
        paper = run(seed, None, bounded)[0]
        if any(a != pytest.approx(b) for a, b in zip(rows[:-20], paper, strict=False)):
            yield rows, options


def name_of(change):
    constant = change.constant
    number = constant and Fraction(NUMBERS.get(constant.name, constant.default))
    return Part(change.id, change.form, number).name


@pytest.mark.parametrize("change", list(itertools.chain(*NAMED.values())), ids=name_of)
def test_each_form_of_each_named_variant_comes_back_as_a_cause_that_fits(change):
    variant = name_of(change)
    shown = runs_that_show(variant, issubclass(change.definition, OnABox))
    for rows, options in [next(shown) for _ in range(RUNS)]:
        assert reflam.check_log(rows, **options, variant=variant).verdict == "conforms"
        result = reflam.check_log(rows, **options)
        if change.id == "zero-length-trial":
            # It only evaluates y again, which is no departure.
            assert result.verdict == "conforms"
            assert "again" in str(result)
        else:
            assert change.id in [result.cause, *result.also_fits]


def test_random_runs_on_a_box_conform_and_name_the_box_if_it_is_not_given():
    named = 0
    for seed in range(12 * RUNS):
        rows, options = run(seed, None, True)
        assert reflam.check_log(rows, **options).verdict == "conforms"
        assert reflam.check_log(rows, bounds=options["bounds"]).verdict == "conforms"
        result = reflam.check_log(rows, **{**options, "bounds": None})
        if rows == run(seed, None, False)[0]:
            assert result.verdict == "conforms"
        elif result.verdict == "departs":
            named += 1
            assert "box-bounds" in [result.cause, *result.also_fits]
            for found, true in zip(result.bounds or (), options["bounds"], strict=False):
                assert all(bound in (None, wall) for bound, wall in zip(found, true, strict=True))
    assert named >= 9 * RUNS
