"""A stall as a witness. No run decides a limit, but a run that provably stops for ever does."""

import functools
import itertools
from dataclasses import replace
from fractions import Fraction
from typing import Any

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check, at_most
from proofs_checks.exact.run import projected_gradient
from proofs_checks.statements.entry import Entry, Scope
from reflam.problems.piecewise import PARABOLA, separable
from reflam.variants.bowl import Start
from reflam.variants.known import CONVERGENCE
from reflam.variants.stalls import find_stall, stall_from

_STEPS_VANISH = "steps-vanish"
_OF_ALL_GRADIENTS = (CONVERGENCE, "gradient-sum")
# A small gradient before the stall would meet these.
_OF_THE_LEAST_GRADIENT = (
    *("lam-complexity", "modified-complexity"),
    *("iteration-bound", "iteration-bound-region-p", "iteration-bound-repaired"),
)
_SETTINGS: tuple[dict[str, Any], ...] = (
    {},
    {"gamma": Fraction(1, 10**6), "c": Fraction(1, 10**10)},
)

_find_stall = functools.lru_cache(maxsize=16)(find_stall)


def may_refute(entry: Entry) -> bool:
    ids = (_STEPS_VANISH, *_OF_ALL_GRADIENTS, *_OF_THE_LEAST_GRADIENT)
    return bool(entry.scope.variant) and entry.kind != "user" and entry.id in ids


def on_the_bowl(start: Start, iterations: int = 1) -> Case:
    p, x0, alpha0, box = start
    f = separable([PARABOLA] * len(x0))
    return Case(f=f, x0=x0, alpha0=alpha0, box=box, iterations=iterations, **p._asdict())


def stalling_case(scope: Scope) -> Case | None:
    """A run within the scope that stalls, if one is found."""
    for numbers, linesearch, framework in itertools.product(
        _SETTINGS, scope.linesearches, scope.frameworks
    ):
        case = replace(Case(linesearch=linesearch, framework=framework), **numbers | scope.fixed)
        stall = scope.admits(case) and _find_stall(scope.variant, case.parameters, scope.boxes)
        if not stall:
            continue
        p, x0, alpha0, box = stall.start
        # Further coordinates repeat the last. The replay proves the stall anew.
        if n := next((n for n in scope.n or [len(x0)] if n >= len(x0)), None):
            more = n - len(x0)
            x0, alpha0 = x0 + x0[-1:] * more, alpha0 + alpha0[-1:] * more
            case = on_the_bowl(Start(p, x0, alpha0, box and box + box[-1:] * more))
            slope = _steepest(case, x0) if scope.epsilon else 0
            return replace(case, variant=scope.variant, epsilon=Fraction(min(slope or 1, 1), 2))
    return None


def refutation(entry: Entry, case: Case) -> tuple[Check, str] | None:
    """If a stall of this case refutes the claim: a size that never gets small, and the reason."""
    if case.f != separable([PARABOLA] * case.f.n) or not entry.scope.admits(case):
        return None
    stall = stall_from(Start(case.parameters, case.x0, case.alpha0, case.box), case.variant)
    if stall is None or (stall.k and entry.id in _OF_THE_LEAST_GRADIENT):
        return None
    size = stall.least_step if entry.id == _STEPS_VANISH else _steepest(case, stall.x)
    check = at_most(size, case.epsilon * entry.scope.epsilon, stall.k)
    return None if check.holds else (check, stall.why)


def _steepest(case: Case, x: tuple[Fraction, ...]) -> Fraction:
    return max(map(abs, projected_gradient(case, x)))
