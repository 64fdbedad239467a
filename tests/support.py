"""Helpers that several test files use."""

import inspect
from fractions import Fraction

import pytest

from reflam.algorithm import frameworks, linesearches
from reflam.driver import run

HALF = Fraction(1, 2)

all_combinations = pytest.mark.parametrize(
    "method",
    [
        pytest.param({"linesearch": search, "framework": frame}, id=f"{search}-{frame}")
        for search in ("standard", "new")
        for frame in ("lam", "modified")
    ],
)

LEMMAS = [
    "sufficient-decrease",
    "linesearch-decrease",
    "step-recursion",
    "psi-decrease",
    "phi-decrease-repaired",
    "phi-decrease",
    "gradient-bound",
    "gradient-bound-sharp",
    "step-sum",
    "iteration-bound-repaired",
    "evaluation-bound-repaired",
    "lower-bound",
]


class Spy:
    """A function that keeps the points it was called at."""

    def __init__(self, f):
        self.f = f
        self.points = []

    def __call__(self, x):
        self.points.append(tuple(x))
        return self.f(x)


def bowl(x):
    """L = 2, and the minimum is 0, at 3/10 in each coordinate. Exact on Fractions."""
    return sum((10 * t - 3) ** 2 for t in x) / 100


def bowl_gradient(x):
    return [(10 * t - 3) / 5 for t in x]


BOWL = {"grad": bowl_gradient, "lipschitz": 2, "f_min": 0}


def break_boxes(monkeypatch, old, new):
    """Make the driver run the boxes with one piece of their source replaced, contracts and all."""
    sources = [inspect.getsource(module) for module in (linesearches, frameworks)]
    assert any(old in source for source in sources), f"{old!r} is not in the boxes"
    names = {}
    for source in sources:
        exec(source.replace(old, new), names)
    for table in (run.LINESEARCHES, run.FRAMEWORKS):
        for key, box in table.items():
            monkeypatch.setitem(table, key, names[box.__name__])
