"""The two sides of each lemma at a recorded iteration, from the claims' own definitions."""

from fractions import Fraction
from typing import Any, NamedTuple

from reflam.checking.judge import convert
from reflam.checking.report import Verdict
from reflam.claims import CLAIMS
from reflam.claims.sufficient_decrease import rho
from reflam.numerics import to_float, to_fraction
from reflam.records import Parameters, State
from reflam.report import numbers
from reflam.report.page.recording import Kept

_PLOTTED = ("phi-decrease", "psi-decrease", "gradient-bound", "gradient-bound-sharp")


class Reading(NamedTuple):
    verdict: Verdict
    sides: tuple[Fraction, Fraction] | None  # None if the claim has nothing to compare here


def readings(kept: Kept, p: Parameters[Any]) -> dict[str, Reading]:
    """The run's own verdicts. Of several inequalities, the one nearest to failing gives sides."""
    found = {}
    exact_p = convert(p, to_fraction)
    for claim in CLAIMS:
        if kept.facts is None or claim.id not in kept.verdicts:
            continue
        verdict = kept.verdicts[claim.id]
        sides = [comparison.sides() for comparison in claim.definition(kept.facts, exact_p)]
        # A gradient that is not finite stands as 0 in the facts.
        if verdict == "inconclusive" and "grad" in claim.needs and not kept.facts.gradient_squared:
            sides = []
        found[claim.id] = Reading(verdict, max(sides, key=_tightness, default=None))
    return found


def _tightness(sides: tuple[Fraction, Fraction]) -> tuple[bool, Fraction]:
    lhs, rhs = sides
    return lhs > rhs, lhs / rhs if rhs > 0 else lhs - rhs


def row(kept: Kept, p: Parameters[Any]) -> dict[str, Any]:
    """A finished iteration, for the table of lemmas and for the plots."""
    assert kept.after is not None
    found, lemmas, logs = readings(kept, p), {}, {}
    for name, (verdict, sides) in found.items():
        lemmas[name] = [verdict, *(_texts(sides, verdict, p) if sides else ())]
        if sides and name in _PLOTTED:
            logs[name] = [numbers.log10(side) for side in sides]
    return {
        "k": kept.before.k,
        "lemmas": lemmas,
        "logs": {**logs, "step": [numbers.log10(to_fraction(kept.after.max_step))]},
        **_potentials(kept.before, kept.after, convert(p, to_fraction), found),
    }


def _texts(
    sides: tuple[Fraction, Fraction], verdict: Verdict, p: Parameters[Any]
) -> tuple[str, str]:
    lhs, rhs = sides if isinstance(p.gamma, Fraction) else map(to_float, sides)
    # Further digits of a float equality would show only the rounding of θ·M.
    return (numbers.text(lhs), numbers.text(rhs)) if verdict == "held" else numbers.pair(lhs, rhs)


def _potentials(
    start: State[Any], end: State[Any], p: Parameters[Fraction], found: dict[str, Reading]
) -> dict[str, list[float | None]]:
    """Φ and Ψ before and after the iteration, and the most that each was promised to be."""
    weights = {"phi": p.gamma * p.c**2 / 2, "psi": p.gamma * rho(p) * p.theta**2}
    potentials = {}
    for name, weight in weights.items():
        before, after = (
            to_fraction(state.value) + weight * to_fraction(state.max_step) ** 2
            for state in (start, end)
        )
        sides = found[f"{name}-decrease"].sides if found else None
        ceiling = numbers.finite(before - sides[0]) if sides else None
        potentials[name] = [numbers.finite(before), numbers.finite(after), ceiling]
    return potentials
