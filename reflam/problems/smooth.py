"""Smooth functions of n variables, and combinators that carry L and f_min along.

All data are rational, and L and f_min are worked out from them exactly. A function computes in
floats when it is given a float array, and exactly when it is given an array of Fractions.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.driver.result import Array
from reflam.problems.profiles import Profile

Rational = Fraction | int
Matrix = Sequence[Sequence[Rational]]


@dataclass(frozen=True)
class Smooth:
    formula: str
    n: int
    value: Callable[[Array], Any]
    gradient: Callable[[Array], Array]
    lipschitz: Fraction
    f_min: Fraction  # a lower bound, which need not be reached
    rational: bool


class _Data:
    """A rational array, kept in floats too."""

    def __init__(self, entries: Rational | Sequence[Rational] | Matrix) -> None:
        self.exact: Array = np.array(entries, dtype=object) * Fraction(1)
        self._rounded = np.array(entries, dtype=float)[()]

    def like(self, x: Array) -> Any:
        return self.exact if x.dtype == object else self._rounded


def separable(profile: Profile, weights: Sequence[Rational]) -> Smooth:
    """Σ wᵢ·φ(xᵢ), with wᵢ ≥ 0. Its Hessian is diagonal, so L is the largest wᵢ·|φ″|."""
    if min(weights) < 0:
        raise ValueError("weights must not be negative")
    w = _Data(weights)

    def each(function: Callable[[Any], object], x: Array) -> Array:
        return np.array([function(t) for t in x.tolist()], dtype=x.dtype)

    return Smooth(
        f"{profile.name}{_show(weights)}",
        len(weights),
        lambda x: w.like(x) @ each(profile.value, x),
        lambda x: w.like(x) * each(profile.slope, x),
        Fraction(max(weights) * profile.curvature),
        Fraction(0),
        profile.rational,
    )


def add(g: Smooth, h: Smooth) -> Smooth:
    if g.n != h.n:
        raise ValueError(f"cannot add functions of {g.n} and {h.n} variables")
    return Smooth(
        f"add({g.formula}, {h.formula})",
        g.n,
        lambda x: g.value(x) + h.value(x),
        lambda x: g.gradient(x) + h.gradient(x),
        g.lipschitz + h.lipschitz,
        g.f_min + h.f_min,
        g.rational and h.rational,
    )


def scale(g: Smooth, factor: Rational) -> Smooth:
    if factor < 0:
        raise ValueError("a negative factor would lose the lower bound")
    s = _Data(factor)
    return replace(
        g,
        formula=f"scale({g.formula}, {factor})",
        value=lambda x: s.like(x) * g.value(x),
        gradient=lambda x: s.like(x) * g.gradient(x),
        lipschitz=factor * g.lipschitz,
        f_min=factor * g.f_min,
    )


def shift(g: Smooth, origin: Sequence[Rational], offset: Rational = 0) -> Smooth:
    """g(x − origin) + offset."""
    o, b = _Data(origin), _Data(offset)
    return replace(
        g,
        formula=f"shift({g.formula}, {_show(origin)}, {offset})",
        value=lambda x: g.value(x - o.like(x)) + b.like(x),
        gradient=lambda x: g.gradient(x - o.like(x)),
        f_min=g.f_min + offset,
    )


def linear_map(g: Smooth, matrix: Matrix) -> Smooth:
    """g(Ax). L grows by at most ‖A‖²."""
    a = _Data(matrix)
    if len(matrix) != g.n:
        raise ValueError(f"the matrix needs {g.n} rows, and has {len(matrix)}")
    return replace(
        g,
        formula=f"linear_map({g.formula}, [{', '.join(map(_show, matrix))}])",
        n=len(matrix[0]),
        value=lambda x: g.value(a.like(x) @ x),
        gradient=lambda x: g.gradient(a.like(x) @ x) @ a.like(x),
        lipschitz=g.lipschitz * _norm_squared_bound(a.exact),
    )


def reflection(normal: Sequence[Rational]) -> Matrix:
    """A rational orthogonal matrix: I − 2vvᵀ/vᵀv. It turns a function and leaves L as it is."""
    length = sum(entry * entry for entry in normal)
    return [
        [(i == j) - Fraction(2 * a * b) / length for j, b in enumerate(normal)]
        for i, a in enumerate(normal)
    ]


def _norm_squared_bound(a: Array) -> Fraction:
    """‖A‖² is the top eigenvalue of AᵀA and of AAᵀ: at most the trace, and Gershgorin's bound."""
    row_sums = [np.abs(gram).sum(axis=1).max() for gram in (a.T @ a, a @ a.T)]
    return Fraction(min((a * a).sum(), *row_sums))


def _show(entries: Sequence[Rational]) -> str:
    return f"[{', '.join(map(str, entries))}]"
