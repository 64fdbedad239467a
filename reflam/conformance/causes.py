"""A diagnosis in the user's terms: each change with its number, and what to do about it."""

import math
from collections.abc import Sequence
from fractions import Fraction

from reflam.conformance.attempts import Attempt
from reflam.conformance.departures import BOX, FREED, KINDS
from reflam.conformance.fields import ChangedRule
from reflam.conformance.replay.ranges import Range, common, ends_of, simplest, value_of
from reflam.records import Box
from reflam.variants.variant import Part, Variant

# How to restore the paper's rule. At a bound, it is the rule of LAM on a box.
_REPAIRS = {
    "strict-inequality": "Accept a trial whose decrease equals what the test asks for.",
    "no-coupling": "Open each linesearch with alpha_bar = max(alpha_tilde, c*max(alpha_tilde)).",
    "max-over-updated-steps": "Take max(alpha_tilde) once, at the start of the iteration.",
    "shrink-only-after-failed-sweep": "Store theta*alpha_bar after each failed linesearch.",
    "steps-never-shrink": "Store theta*alpha_bar after a failure.",
    "expansion-from-last-accepted-point": "Try y + (alpha/delta)*d, from the linesearch's start y.",
    **dict.fromkeys(
        (
            "steps-never-grow",
            "step-halved-after-success",
            "rejected-step-stored",
            "step-halved-on-bound",
            "cut-expansion-stored",
        ),
        "Store the accepted step alpha after a success.",
    ),
    "direction-forgotten": "Open with the direction that last succeeded along this coordinate.",
    "direction-swapped-after-failure": "Keep d after a failure.",
    "opposite-direction-not-tried": "Try -d before a linesearch fails.",
    "last-of-equal-best-points": "Take the lowest i among equal best points.",
    "other-reference-value": "Measure an expansion from f(y) in the standard linesearch, and from "
    "the last accepted value in the new one.",
    "decrease-linear-in-step": "Ask for a decrease of gamma*alpha^2.",
    "any-decrease-accepted": "Ask for a decrease of gamma*alpha^2.",
    "capped-expansions": "Expand until a test fails.",
    "capped-step": "Remove the cap.",
    "small-step-skipped": "Search along every coordinate, however small its step.",
    "other-gamma-in-one-test": "Use one gamma, and the box's own lengths, at Steps 2, 3 and 5.",
    "expansion-refused-on-bound": "Accept an expansion that ends on a bound if it passes the test.",
    "cut-step-stored-after-failure": "After a failure store alpha_tilde = theta*alpha_bar, where "
    "alpha_bar is the step before any bound cut it.",
    "cut-step-stored-after-success": "After a success store max(alpha, theta*alpha_bar).",
    "cut-expansion-asks-too-little": "Ask for gamma*rho*(beta^2 - alpha^2), with "
    "rho = (1-delta)/(1+delta).",
    "zero-length-trial": "Make no trial along a direction that has no room.",
    "snapped-to-bound": "Cut a trial only if it passes the bound.",
    "small-cut-step-skipped": "Try the bound, however near it is.",
}


def changed_rules(attempt: Attempt, names: Sequence[str], shown: int) -> list[ChangedRule]:
    """`shown` is the case to speak of, for a parameter that differs from case to case."""
    return [_changed_rule(attempt, name, shown) for name in names]


def _changed_rule(attempt: Attempt, name: str, shown: int) -> ChangedRule:
    guess, constant, ends = attempt.guess, None, None
    if name in KINDS:
        kind = name.removeprefix("other-")
        summary = f"it uses the other {kind}"
        repair = f"Declare it with --{kind} {guess.method[KINDS.index(name)]}."
    elif name == BOX:
        summary = "it keeps its trials within bounds"
        repair = f"Declare them with {box_flags(attempt.outcomes[shown].premises.box or ())}."
    elif name in FREED:
        constant = FREED[name]
        summary = f"{constant} is not the one given"
        ends, repair = _parameter(attempt, constant, shown)
    else:
        change = next(part.change for part in guess.variant.parts if part.id == name)
        summary, repair = change.summary, _REPAIRS.get(name, "Restore the paper's rule.")
        if change.constant is not None:
            constant, ends = change.constant.name, attempt.constant(change.constant.name)
            constant = constant.replace("_", " ")
    return ChangedRule(id=name, summary=summary, constant=constant, range=ends, repair=repair)


def _parameter(attempt: Attempt, name: str, shown: int) -> tuple[Range, str]:
    cases = [list(map(ends_of, outcome.premises.of(name))) for outcome in attempt.outcomes]
    if ends := common([each for case in cases for each in case]):
        value = value_of(ends)
        return ends, f"Declare it with --{name}{'' if value is None else f' {value:.10g}'}."
    values = list(map(value_of, cases[shown]))
    if len(cases) == 1 and all(values):
        repair = f"Declare it with --alpha0 {','.join(f'{value:.10g}' for value in values)}."
    else:
        repair = "Declare with --alpha0 own that the program chooses it, for example from x0."
    return cases[shown][0], repair


def box_flags(box: Box[float]) -> str:
    flags = []
    for side, (flag, none) in enumerate((("lower", -math.inf), ("upper", math.inf))):
        bounds = [none if walls[side] is None else walls[side] for walls in box]
        if set(bounds) != {none}:
            shown = bounds[:1] if len(set(bounds)) == 1 else bounds
            flags.append(f"--{flag}={','.join(repr(each).removesuffix('.0') for each in shown)}")
    return " ".join(flags)


def with_numbers(attempt: Attempt) -> Variant:
    """The guess's variant, with a number that fits for each that was left open.

    That is the usual one, or else the simplest. But where 0 fits, nothing may rest on more.
    """

    def numbered(part: Part) -> Part:
        constant = part.change.constant
        if constant is None or part.number is not None:
            return part
        lo, hi = attempt.constant(constant.name) or (0.0, 0.0)
        usual = lo <= constant.default <= hi and not (constant.may_be_zero and lo == 0)
        return part._replace(number=constant.default if usual else Fraction(repr(simplest(lo, hi))))

    return Variant(tuple(map(numbered, attempt.guess.variant.parts)), attempt.guess.variant.own)
