"""The float shortcuts of the checks find what the decision in rationals finds."""

import math
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from support import BOWL, bowl

import reflam
from reflam.checking.history import SquareSum, norm_key
from reflam.checking.judge import Judge
from reflam.checking.noise import Digits

RUNS = {
    "f reaches f_min, and the gradient 0": (lambda x: x @ x, {"grad": lambda x: 2 * x}),
    "rounding hides the gradient": (lambda x: bowl(x) + 1e6, {"f_min": 1e6}),
    "L is too small": (bowl, {"lipschitz": 0.02}),
    "f_min is too high": (bowl, {"f_min": 1e-9}),
    "the gradient is wrong": (bowl, {"grad": lambda x: x + 1}),
    "the gradient underflows when squared": (lambda x: x @ x, {"grad": lambda x: 2 * x + 1e-200}),
}


@pytest.mark.parametrize("name", RUNS)
def test_the_report_is_the_same_without_the_shortcuts(monkeypatch, name):
    f, known = RUNS[name]

    def report():
        # The steps underflow to 0 within 200 failures.
        run = reflam.iterate(f, [4, -1], theta=0.01, checks="report", **BOWL | known)
        assert len(list(islice(run, 200))) == 200
        return run.report

    quick = report()
    monkeypatch.setattr(Judge, "_clearly_holds", lambda *_: None)
    monkeypatch.setattr(Judge, "_at_the_minimum", lambda *_: None)
    for claim, tally in report().items():
        ratio = None if tally.tightest is None else pytest.approx(tally.tightest, rel=1e-9)
        assert vars(quick[claim]) == vars(tally) | {"tightest": ratio}, claim


@pytest.mark.parametrize("number", [float, Fraction])
def test_the_sum_of_squared_steps_is_exact(number):
    steps = [number(step) for step in (3.0, 0.1, 1e150, 5e-324, 0.0, 0.75)]
    total = SquareSum()
    for step in steps:
        total.add(step)
    assert total.exact() == sum(Fraction(step) ** 2 for step in steps)
    assert total.estimate == pytest.approx(1e300)


def test_a_gradient_is_finite_even_if_its_norm_overflows():
    assert norm_key([1.7e308, 1.7e308]) == math.inf
    assert norm_key([3.0, np.float64(4)]) == 5
    assert norm_key([1.0, math.inf]) is norm_key([Fraction(1), math.nan]) is None


def test_the_grid_follows_the_finest_digit_of_any_value():
    digits = Digits()
    digits.add([2.0**30 + 1])
    digits.add([2.0**52 + 1, 0.0])
    assert digits.grid == 1
    digits.add([-(2.0**52 - 0.5)])
    assert digits.grid == 0.5
