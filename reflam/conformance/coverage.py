"""Which rules some logs exercise. A rule counts only if breaking it fails to reproduce a log."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reflam.conformance.departures import DEPARTURES, Departure
from reflam.conformance.diagnosis import Case
from reflam.conformance.replay.premises import Method, Range
from reflam.conformance.replay.search import replay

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
}
# Each is tried in its usual form. A threshold that is a share of M hides where a fixed one shows.
_BREAKERS = {departure.id: departure for departure in reversed(DEPARTURES)}
_BREAKERS["small-share-skipped"] = next(
    each for each in DEPARTURES if "threshold*M" in each.summary
)


class Coverage(NamedTuple):
    exercised: list[str]
    not_exercised: list[str]
    # For a departure with a number, such as a cap: the values that the logs do not rule out.
    limits: dict[str, Range]


def cover(cases: Sequence[Case], methods: Sequence[Method]) -> Coverage:
    """`methods` are those that fit the cases."""
    coverage = Coverage([], [], {})
    heads = [case._replace(log=case.log.head(MAX_ROWS)) for case in cases]
    for name in RULES:
        departure = _BREAKERS[name]
        if departure.rules.last_among_equals and all(frame == "lam" for _, frame in methods):
            continue
        ranges = [found for method in methods if (found := _survives(heads, method, departure))]
        if not ranges:
            coverage.exercised.append(name)
            continue
        span = min(lo for lo, _ in ranges), max(hi for _, hi in ranges)
        if span == (0, math.inf):
            coverage.not_exercised.append(name)
        else:
            coverage.limits[name] = span
    return coverage


def _survives(cases: Sequence[Case], method: Method, departure: Departure) -> Range | None:
    """The values of its number with which the departure fits every case, or None."""
    lo, hi = 0.0, math.inf
    for case in cases:
        outcome = replay(*case, method, departure.rules)
        if outcome.status == "departs":
            return None
        least, most = outcome.constants.get(departure.constant or "", (0.0, math.inf))
        if departure.rules.test is not None and departure.constant:
            # A gamma means something only beside the one that the case has.
            gamma = case.premises.numbers["gamma"]
            if isinstance(gamma, tuple):
                continue
            least, most = least / gamma, most / gamma
        lo, hi = max(lo, least), min(hi, most)
    return lo, hi
