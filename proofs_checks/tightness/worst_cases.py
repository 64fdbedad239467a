"""Worst cases by computation: a witness that a random search would miss, and the best constants."""

import itertools
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import run_case
from proofs_checks.statements.entry import Entry, Scope
from reflam.driver.minimize import DEFAULTS
from reflam.problems.interpolant import MAX_DIMENSION
from reflam.records import Parameters

# Parameters, and an L.
Hint = tuple[Parameters[Fraction], Fraction]

_ONE = Fraction(1)
# γ, θ and δ, for L = 1. Coupled coordinates gain most where γ is small, and θ and δ are near 1.
_GRID = (
    ("1/1000", "9/10", "9/10"),
    ("1/1000", "1/2", "1/2"),
    ("1", "1/2", "1/2"),
    ("1", "9/10", "1/4"),
    ("1/1000", "1/4", "9/10"),
    ("1/1000", "99/100", "99/100"),
    ("10", "9/10", "9/10"),
)
_READABLE = (Fraction(1, 10), Fraction(1, 100), Fraction(1, 1000))
# Their left side is ‖∇f(x_k)‖, and their right side is √n·M_{k+1} times a constant.
_GRADIENT_BOUNDS = ("gradient-bound", "gradient-bound-sharp", "gradient-bound-c1")


class WorstCase(NamedTuple):
    """One iteration that has been run exactly, and the check with the largest ratio in it."""

    case: Case
    check: Check
    failed: bool  # whether every linesearch failed
    constant: float | None  # for a gradient bound, ‖∇f(x_k)‖/(√n·M_{k+1})


def is_about_one_iteration(entry: Entry) -> bool:
    """As far as is known. A user's claim may be."""
    runs_on = entry.contract is not None and "f_min" in entry.contract.needs
    return not (entry.through or entry.scope.epsilon or runs_on)


def hunt(entry: Entry, hints: Iterable[Hint], attempts: int) -> Case | None:
    """A case that should refute the claim, or else the closest. The caller must replay it."""
    # The solver takes a while to import.
    from proofs_checks.tightness.climbing import highest

    summits = []
    for p, lipschitz, n in itertools.islice(_attempts(entry.scope, hints), attempts):
        if (summit := highest(entry, p, lipschitz, n)) is None:
            continue
        summits.append(summit)
        if summit.refutes:
            for case in filter(None, (*map(summit.case, _READABLE), summit.case())):
                check = entry.replay(case)
                if check is not None and check.holds is False:
                    return case
    return max(summits, key=lambda summit: summit.ratio).case() if summits else None


def best_constants(entry: Entry, witness: Case | None = None) -> Iterator[WorstCase]:
    """For n = 1, 2 and 3 and L = 1, at the parameters of the scope, the witness or `minimize`."""
    from proofs_checks.tightness.climbing import highest

    scope = entry.scope
    usual = {name: Fraction(repr(DEFAULTS[name])) for name in ("gamma", "theta", "delta", "c")}
    if witness is not None:
        # Dividing f and γ by L leaves the run as it is.
        usual = {name: getattr(witness, name) for name in usual}
        usual["gamma"] /= witness.f.lipschitz
    numbers: dict[str, Any] = usual | scope.fixed
    dimensions = [n for n in scope.n or (1, 2, 3) if n <= MAX_DIMENSION]
    for n, linesearch, failed in itertools.product(dimensions, scope.linesearches, (False, True)):
        methods = (
            Parameters(**numbers, linesearch=linesearch, framework=f) for f in scope.frameworks
        )
        summit = next(filter(None, (highest(entry, p, _ONE, n, failed) for p in methods)), None)
        if summit is None or (case := summit.case()) is None:
            continue
        run = run_case(case)
        rated = [c for c in entry.checks(run) if c.holds is not None and c.ratio is not None]
        (it,) = run.iterations
        if rated and it.failed == failed:
            check, constant = max(rated, key=lambda check: check.ratio or 0), None
            if entry.id in _GRADIENT_BOUNDS and it.after.max_step:
                constant = float(check.lhs.value / it.after.max_step) / math.sqrt(n)
            yield WorstCase(case, check, failed, constant)


def _attempts(
    scope: Scope, hints: Iterable[Hint]
) -> Iterator[tuple[Parameters[Fraction], Fraction, int]]:
    """The hints, and then the grid, with the cheap dimensions first."""
    fixed: dict[str, Any] = scope.fixed
    grid = [
        (
            Parameters(Fraction(gamma), Fraction(theta), Fraction(delta), _ONE / 4, search, frame),
            _ONE,
        )
        for frame in scope.frameworks
        for gamma, theta, delta in _GRID
        for search in scope.linesearches
    ]
    valid = [(p, L) for p, L in hints if min(L, *p[:4]) > 0 and max(p[1:4]) < 1]
    rounds = [(valid, (1, 2, 3)), (grid, (1, 2)), (grid, (3,)), (grid[:4], (5, 8))]
    if scope.n:
        rounds = [(valid + grid, tuple(n for n in scope.n if n <= MAX_DIMENSION))]
    attempts = (
        (p._replace(**fixed), lipschitz, n)
        for settings, dimensions in rounds
        for p, lipschitz in settings
        for n in dimensions
    )
    return iter(dict.fromkeys(attempts))
