"""Which rules some logs exercise. A rule counts only if breaking it fails to reproduce a log."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reflam.conformance.departures import KINDS, Sample, needs_a_box
from reflam.conformance.replay.premises import ANY, Kinds
from reflam.conformance.replay.ranges import Range
from reflam.conformance.replay.search import replay
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS
from reflam.variants.variant import NAMED, Part, Variant

MAX_ROWS = 5000  # of each log

# The paper's rules, by the departure that breaks each.
RULES = {
    "other-linesearch": "which linesearch it is",
    "other-framework": "which framework it is",
    "strict-inequality": "an exact tie is accepted",
    "no-coupling": "the floor c*M under alpha_bar",
    "max-over-updated-steps": "M is taken at the start of the iteration",
    "shrink-only-after-failed-sweep": "each failure shrinks its own step",
    "steps-never-grow": "an expanded step is stored",
    "expansion-from-last-accepted-point": "expansions are measured from y",
    "step-halved-after-success": "an accepted step is stored whole",
    "rejected-step-stored": "the rejected step is not stored",
    "direction-forgotten": "a reversed direction is kept",
    "direction-swapped-after-failure": "a failure keeps the direction",
    "opposite-direction-not-tried": "Step 3 tries -d",
    "last-of-equal-best-points": "the first of equal best points wins",
    "other-reference-value": "the reference value at Step 5",
    "decrease-linear-in-step": "the decrease is quadratic in the step",
    "capped-expansions": "any number of expansions",
    "capped-step": "steps of any length",
    "small-step-skipped": "no coordinate is skipped",
    "small-share-skipped": "no coordinate is skipped beside a larger step",
    "other-gamma-in-one-test": "gamma at Step 5",
    "expansion-refused-on-bound": "an expansion may end on a bound",
    "cut-expansion-asks-too-little": "the decrease that a cut expansion must give",
    "cut-step-stored-after-failure": "a failure stores theta times its uncut step",
    "cut-step-stored-after-success": "a success that was cut short stores no less than a failure",
    "step-halved-on-bound": "a step that ends on a bound is stored whole",
    "cut-expansion-stored": "a refused expansion that was cut is not stored",
}
# Each is broken in its usual form. But a threshold that is a share of M hides where a fixed one
# shows, and a γ means something only beside the one that a case has.
_BREAKERS = {
    **{name: Part(name, NAMED[name][0].form) for name in RULES if name in NAMED},
    "small-share-skipped": Part("small-step-skipped", "relative"),
    "other-gamma-in-one-test": Part("other-gamma-in-one-test", "step-5-times"),
}
_IN_THE_TESTS = {
    "strict-inequality",
    "other-reference-value",
    "decrease-linear-in-step",
    "other-gamma-in-one-test",
    "expansion-from-last-accepted-point",
    "cut-expansion-asks-too-little",
}
# Few logs show these, so one replay breaks a whole group. Its members do not affect each other.
_OFTEN_HIDDEN = (
    ("strict-inequality", "no-coupling", "capped-expansions", "capped-step", "small-step-skipped"),
    ("max-over-updated-steps", "small-share-skipped"),
)


class Coverage(NamedTuple):
    exercised: list[str]
    not_exercised: list[str]
    # For a departure with a number, such as a cap: the values that the logs do not rule out.
    limits: dict[str, Range]


def cover(cases: Sequence[Sample], methods: Sequence[Kinds], met_a_bound: bool) -> Coverage:
    """`methods` are those that fit the cases. A rule that their variant changes is left out."""
    declared = cases[0].premises.variant
    heads = [case._replace(log=case.log.head(MAX_ROWS)) for case in cases]
    applies = {
        "last-of-equal-best-points": any(not FRAMEWORK_KINDS[m[1]].chained for m in methods),
        "cut-expansion-asks-too-little": any(LINESEARCH_KINDS[m[0]].incremental for m in methods),
    }
    breakers = {
        name: part
        for name, part in _BREAKERS.items()
        if _with(declared, [part]) != declared
        and (met_a_bound or not needs_a_box(part))
        and applies.get(name, True)
    }

    def survivors(names: Sequence[str]) -> dict[str, Range]:
        """For each, the values of its number with which they fit together. Empty if they do not."""
        variant = _with(declared, [breakers[name] for name in names])
        # Where both linesearches fit, they have made the same trials.
        tried = methods if set(names) & _IN_THE_TESTS else {m[1]: m for m in methods}.values()
        found: dict[str, Range] = {}
        for method in tried if variant != declared else ():
            if (constants := _survives(heads, method, variant)) is not None:
                for name in names:
                    constant = breakers[name].change.constant
                    lo, hi = constants[constant.name] if constant else ANY
                    least, most = found.get(name, (lo, hi))
                    found[name] = min(lo, least), max(hi, most)
                if set(found.values()) == {ANY}:
                    break
        return found

    ranges = {
        name: ANY
        for name in KINDS
        for other in (_other(method, name) for method in methods)
        if other in methods or _survives(heads, other, declared) is not None
    }
    for group in _OFTEN_HIDDEN if len(cases) == 1 else ():
        ranges |= survivors([name for name in group if name in breakers])
    for name in breakers.keys() - ranges.keys():
        ranges |= survivors([name])
    names = [name for name in RULES if name in breakers or name in KINDS]
    return Coverage(
        [name for name in names if name not in ranges],
        [name for name in names if ranges.get(name) == ANY],
        {name: ranges[name] for name in names if ranges.get(name, ANY) != ANY},
    )


def unseen(cases: Sequence[Sample], method: Kinds) -> list[str]:
    """The parts of their variant without which the cases are reproduced as well."""
    heads = [case._replace(log=case.log.head(MAX_ROWS)) for case in cases]
    parts, own = cases[0].premises.variant.parts, cases[0].premises.variant.own
    smaller = {part.id: Variant(tuple(set(parts) - {part}), own) for part in parts}
    smaller |= {} if own is None else {own.name: Variant(parts)}
    return [
        name for name, variant in smaller.items() if _survives(heads, method, variant) is not None
    ]


def _other(method: Kinds, name: str) -> Kinds:
    linesearch, framework = method
    if name == "other-linesearch":
        return next(each for each in LINESEARCH_KINDS if each != linesearch), framework
    return linesearch, next(each for each in FRAMEWORK_KINDS if each != framework)


def _with(variant: Variant, parts: Sequence[Part]) -> Variant:
    try:
        return Variant((*variant.parts, *parts), variant.own)
    except ValueError:
        return variant


def _survives(cases: Sequence[Sample], method: Kinds, variant: Variant) -> dict[str, Range] | None:
    """The values of its open numbers with which the variant fits every case, or None."""
    found: dict[str, Range] = {}
    for log, premises in cases:
        outcome = replay(log, replace(premises, variant=variant), method, thorough=False)
        if outcome.status == "departs":
            return None
        for name, (lo, hi) in outcome.premises.constants.items():
            least, most = found.get(name, ANY)
            found[name] = max(lo, least), min(hi, most)
    return found
