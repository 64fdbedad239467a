"""What to say of parameters that a log has narrowed to intervals."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reflam.conformance.replay.premises import NUMBERS, PLAUSIBLE, UNKNOWN, Kinds, Premises
from reflam.conformance.replay.ranges import Known, Range
from reflam.conformance.replay.ranges import value_of as value_of
from reflam.driver.minimize import DEFAULTS
from reflam.records import Parameters


class Estimates(NamedTuple):
    parameters: dict[str, object]  # None where there is no one value
    inferred: list[str]
    open: list[str]
    ranges: dict[str, Range]


def representative(premises: Premises, method: Kinds) -> Parameters[float]:
    """Parameters that fit the log, for the lemmas: reflam's defaults where those do."""

    def pick(name: str) -> float:
        known = premises.numbers[name]
        if not isinstance(known, tuple):
            return known
        lo, hi = known
        value = value_of(known) or DEFAULTS[name]
        if not lo <= value <= hi:
            value = 2 * lo if hi == math.inf else lo / 2 + hi / 2
        return float(min(max(value, 1e-300), math.nextafter(UNKNOWN[name][1], 0)))

    gamma, theta, delta, c = map(pick, NUMBERS)
    return Parameters(gamma, theta, delta, c, *method)


def estimate(
    given: Premises, allowed: Sequence[Kinds], fits: Sequence[tuple[Premises, Kinds]]
) -> Estimates:
    """What holds of the parameters whichever of `fits` is the true one."""
    found = Estimates({}, [], [], {})
    for index, name in enumerate(("linesearch", "framework")):
        left = {method[index] for _, method in fits}
        found.parameters[name] = min(left) if len(left) == 1 else None
        if len({method[index] for method in allowed}) > 1:
            (found.inferred if len(left) == 1 else found.open).append(name)
    for name in NUMBERS:
        known = given.numbers[name]
        if isinstance(known, tuple):
            known = _hull([premises.numbers[name] for premises, _ in fits])
            least, most = PLAUSIBLE.get(name, UNKNOWN[name])
            blank = known[0] <= least and known[1] >= most
            (found.open if blank else found.inferred).append(name)
            found.ranges[name] = known
        found.parameters[name] = value_of(known)
    steps = list(map(value_of, given.alpha0))
    if not given.knows("alpha0"):
        columns = zip(*(premises.alpha0 for premises, _ in fits), strict=True)
        steps = [value_of(_hull(column)) for column in columns]
        (found.inferred if all(steps) else found.open).append("alpha0")
    found.parameters["alpha0"] = steps
    return found


def _hull(knowns: Sequence[Known]) -> Range:
    ends = [end for known in knowns for end in (known if isinstance(known, tuple) else (known,))]
    return min(ends), max(ends)
