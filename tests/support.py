"""Helpers that several test files use."""

from fractions import Fraction

import pytest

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
    "gradient-sum",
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


def planted(owner, name, fault):
    """A fault to plant in the paper's code. `fault` gets the true method, then its arguments."""

    def plant(monkeypatch):
        true = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *arguments: fault(true, *arguments))

    return plant
