"""The two sides of each lemma at a recorded iteration, from the claims' own definitions."""

from fractions import Fraction
from typing import Any, NamedTuple

from reflam.checking.judge import convert
from reflam.checking.report import CheckResult
from reflam.claims import CLAIMS
from reflam.claims.sufficient_decrease import rho
from reflam.numerics import Number, to_float
from reflam.records import Parameters, State
from reflam.report import numbers
from reflam.report.page.recording import Kept, NumberType, Recording

_PLOTTED = ("phi-decrease", "psi-decrease", "gradient-bound", "gradient-bound-sharp")


class Sides(NamedTuple):
    verdict: CheckResult
    values: tuple[Any, Any] | None  # None if the claim has nothing to compare here


def rows(recording: Recording) -> list[dict[str, Any]]:
    """The finished iterations, for the table of lemmas and for the plots."""
    p, number = convert(recording.p, recording.number), recording.number
    exact = isinstance(recording.p.gamma, Fraction)
    return [_row(kept, kept.after, p, number, exact) for kept in recording.kept if kept.after]


def _row(
    kept: Kept, after: State[Any], p: Parameters[Any], number: NumberType, exact: bool
) -> dict[str, Any]:
    found, lemmas, logs = _sides(kept, p), {}, {}
    for name, (verdict, sides) in found.items():
        lemmas[name] = [verdict, *(_texts(sides, verdict, exact) if sides else ())]
        if sides and name in _PLOTTED:
            logs[name] = [numbers.log10(side) for side in sides]
    ends = [(number(state.value), number(state.max_step)) for state in (kept.before, after)]
    return {
        "k": kept.before.k,
        "lemmas": lemmas,
        "logs": {**logs, "step": [numbers.log10(ends[1][1])]},
        **_potentials(ends, p, found),
    }


def _sides(kept: Kept, p: Parameters[Any]) -> dict[str, Sides]:
    """The run's own verdicts. Of several inequalities, the one nearest to failing gives sides."""
    found = {}
    for claim in CLAIMS:
        if kept.facts is None or claim.id not in kept.verdicts:
            continue
        verdict, comparisons = kept.verdicts[claim.id], claim.definition(kept.facts, p)
        sides = [c.estimate() if isinstance(p.gamma, float) else c.sides() for c in comparisons]
        # A gradient that is not finite stands as 0 in the facts.
        if verdict == "inconclusive" and "grad" in claim.needs and not kept.facts.gradient_squared:
            sides = []
        found[claim.id] = Sides(verdict, max(sides, key=_tightness, default=None))
    return found


def _tightness(sides: tuple[Number, Number]) -> tuple[bool, Number]:
    lhs, rhs = sides
    return lhs > rhs, lhs / rhs if rhs > 0 else lhs - rhs


def _texts(sides: tuple[Number, Number], verdict: CheckResult, exact: bool) -> tuple[str, str]:
    lhs, rhs = sides if exact else map(to_float, sides)
    # Further digits of a float equality would show only the rounding of θ·M.
    return (numbers.text(lhs), numbers.text(rhs)) if verdict == "held" else numbers.pair(lhs, rhs)


def _potentials(
    ends: list[tuple[Number, Number]], p: Parameters[Any], found: dict[str, Sides]
) -> dict[str, list[float | None]]:
    """Φ and Ψ before and after the iteration, and the most that each was promised to be."""
    weights = {"phi": p.gamma * p.c**2 / 2, "psi": p.gamma * rho(p) * p.theta**2}
    potentials = {}
    for name, weight in weights.items():
        before, after = (value + weight * step**2 for value, step in ends)
        sides = found[f"{name}-decrease"].values if found else None
        ceiling = numbers.finite(before - sides[0]) if sides else None
        potentials[name] = [numbers.finite(before), numbers.finite(after), ceiling]
    return potentials
