"""A smooth function with a starting point, in the form that `reflam.minimize` takes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.driver.result import Array
from reflam.numerics import Number
from reflam.problems.smooth import Rational, Smooth


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """∇f is `lipschitz`-Lipschitz in the Euclidean norm, and f ≥ `f_min`, on the whole space."""

    description: str
    f: Callable[[Any], Number] = field(repr=False)
    grad: Callable[[Any], Array] = field(repr=False)
    lipschitz: Number
    f_min: Number
    x0: Array
    # As `bounds=` takes them. x0 lies within them.
    bounds: list[tuple[Number | None, Number | None]] | None = None


def pose(g: Smooth, x0: Sequence[Rational], exact: bool) -> Problem:
    if exact and not g.rational:
        raise ValueError(f"{g.formula} is not rational, so it cannot be evaluated exactly")

    def point(x: object) -> Array:
        array = np.asarray(x)
        if exact and array.dtype.kind != "f":
            return np.array([Fraction(entry) for entry in array.tolist()], dtype=object)
        return np.asarray(array, dtype=np.float64)

    return Problem(
        description=g.formula,
        f=lambda x: g.value(point(x)),
        grad=lambda x: g.gradient(point(x)),
        lipschitz=g.lipschitz if exact else _rounded_up(g.lipschitz),
        f_min=g.f_min if exact else 0.0 - _rounded_up(-g.f_min),
        x0=point(np.array(x0, dtype=object)),
    )


def _rounded_up(bound: Fraction) -> float:
    nearest = float(bound)
    return nearest if nearest >= bound else math.nextafter(nearest, math.inf)
