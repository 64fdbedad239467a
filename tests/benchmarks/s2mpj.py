"""The CUTEst problems that optiprofiler ships, unconstrained or on a box, with a quicker f.

S2MPJ evaluates f one element at a time, through `eval` and sparse row slices, which would make the
experiments take hours. `Problem.f` calls the same element and group functions, on all the members
of a type at once. `Problem.confirm` compares it with S2MPJ's own f.
"""

import importlib
import math
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from optiprofiler.problem_libs import s2mpj

SOURCE = Path(s2mpj.__file__).parent / "src"


def names(bounded=False):
    return sorted(s2mpj.s2mpj_select({"ptype": "b" if bounded else "u", "maxdim": 10}))


def entry(native, table, index, default):
    """An entry of one of S2MPJ's tables, which may be absent, short or hold None."""
    column = getattr(native, table, ())
    return default if index >= len(column) or column[index] is None else column[index]


class Batch:
    """The elements or groups that share one function. Their arguments lie on the last axis."""

    def __init__(self, native, kind, members, table, arguments):
        self.members = np.array(members)
        self._native, self._function = native, getattr(native, kind)
        # The functions read their parameters as table[member][j]: member 0 now stands for all.
        self._all = object.__new__(type(native))
        parameters = [entry(native, table, member, ()) for member in members]
        vars(self._all).update(vars(native), **{table: [np.array(parameters, dtype=float).T]})
        try:
            self._together = len(members) > 2 and np.allclose(
                self._at_once(arguments), self._in_turn(arguments), rtol=1e-13, atol=0
            )
        except (TypeError, ValueError):
            # The function branches on its argument, or stores it in a scalar.
            self._together = False

    def __call__(self, arguments):
        return self._at_once(arguments) if self._together else self._in_turn(arguments)

    def _at_once(self, arguments):
        return self._function(self._all, 1, arguments, 0)

    def _in_turn(self, arguments):
        return [
            np.asarray(self._function(self._native, 1, arguments[..., j][()], member)).item()
            for j, member in enumerate(self.members.tolist())
        ]


class Problem:
    """f(x) = ½xᵀHx + Σ group(aᵀx − constant + Σ weight·element(x))/scale."""

    def __init__(self, name):
        if str(SOURCE) not in sys.path:
            sys.path.append(str(SOURCE))
        self.name = name
        self._native = native = getattr(importlib.import_module(f"python_problems.{name}"), name)()
        native.getglobs()
        # S2MPJ writes 1e20 or more for a missing bound.
        self.lower, self.upper = (
            np.where(abs(side) < 1e20, side, np.copysign(np.inf, side)).ravel()
            for side in (native.xlower, native.xupper)
        )
        self.x0 = np.clip(native.x0.ravel().astype(float), self.lower, self.upper)
        bounded = np.isfinite([self.lower, self.upper]).any()
        self.bounds = list(zip(self.lower, self.upper, strict=True)) if bounded else None
        self.n = len(self.x0)
        self.f_min = getattr(native, "objlower", None)

        groups = [int(group) for group in getattr(native, "objgrps", ())]
        assert groups == list(range(len(groups))), "only a constraint has another group"
        self._constants = np.array([np.ravel(entry(native, "gconst", g, 0.0))[0] for g in groups])
        scales = np.array([np.ravel(entry(native, "gscale", g, 1.0))[0] for g in groups], float)
        self._scales = np.where(abs(scales) > 1e-15, scales, 1.0)
        self._linear = np.zeros((len(groups), self.n))
        if hasattr(native, "A"):
            self._linear[: native.A.shape[0], : native.A.shape[1]] = native.A.toarray()

        uses = [
            (group, element, 1.0 if weights is None else weights[j])
            for group in groups
            for weights in [entry(native, "grelw", group, None)]
            for j, element in enumerate(entry(native, "grelt", group, ()))
        ]
        self._user, self._used = (np.array([use[j] for use in uses], dtype=int) for j in (0, 1))
        self._weights = np.array([use[2] for use in uses], dtype=float)
        self._elements = []
        for kind, members in _by_kind(native, "elftype", sorted(set(self._used.tolist()))):
            variables = np.array([native.elvar[m] for m in members], dtype=int).T[:, None, :]
            batch = Batch(native, kind, members, "elpar", self.x0[variables] + 0.1)
            self._elements.append((batch, variables))
        inner = self._inner(self.x0 + 0.1)
        self._groups = [
            Batch(native, kind, members, "grpar", inner[members])
            for kind, members in _by_kind(native, "grftype", groups)
        ]

    def _inner(self, x):
        values = np.zeros(self._used.max(initial=-1) + 1)
        for batch, variables in self._elements:
            values[batch.members] = batch(x[variables])
        inner = self._linear @ x - self._constants
        np.add.at(inner, self._user, self._weights * values[self._used])
        return inner

    def f(self, x):
        try:
            values = self._inner(x)
            for batch in self._groups:
                values[batch.members] = batch(values[batch.members])
        except (ArithmeticError, ValueError):
            return math.nan
        quadratic = x @ (self._native.H @ x) / 2 if hasattr(self._native, "H") else 0.0
        return float(quadratic + (values / self._scales).sum())

    def grad(self, x):
        return self._native.fgx(np.array(x))[1].ravel()

    def hessian(self, x):
        matrix = self._native.fgHx(np.array(x))[2]
        return np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix)

    def lipschitz(self):
        """The true L if the Hessian is the same at x₀ and at two random points, or else None."""
        first, random = self.hessian(self.x0), np.random.default_rng(0)
        for scale in (1, 100):
            other = self.hessian(self.x0 + scale * random.normal(size=self.n))
            if not np.allclose(first, other, rtol=1e-13, atol=0):
                return None
        return float(np.linalg.norm(first, 2)) * (1 + 1e-12)

    def confirm(self, x):
        """Raise unless f agrees with S2MPJ's at x, as far as a shift of x by rounding allows."""
        ours, theirs = self.f(x), float(self._native.fx(np.array(x)))
        shifts = 1e-13 * np.random.default_rng(0).normal(size=(8, self.n))
        rounding = max(abs(self.f(x * (1 + shift)) - ours) for shift in shifts)
        if not abs(ours - theirs) <= rounding + 1e-10 * abs(theirs) + 1e-14:
            raise AssertionError(f"{self.name}: f is {ours}, but S2MPJ gives {theirs}, at {x}")


def _by_kind(native, table, members):
    kinds = defaultdict(list)
    for member in members:
        kinds[str(entry(native, table, member, "TRIVIAL"))].append(member)
    return [(kind, found) for kind, found in kinds.items() if kind != "TRIVIAL"]
