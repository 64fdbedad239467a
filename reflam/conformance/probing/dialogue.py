"""What passes between reflam and a solver in one probe."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from reflam.conformance.probing.probe import Probe
from reflam.conformance.reading.numerals import FULL, Numeral
from reflam.driver.values import show_point


class Misbehaviour(Exception):
    """The solver broke the protocol. The message continues "The solver …"."""


@dataclass
class Dialogue:
    probe: Probe
    rows: list[list[Numeral]] = field(default_factory=list)
    fault: str | None = None

    @property
    def spent(self) -> bool:
        return len(self.rows) >= self.probe.max_evals

    @property
    def common_first_step(self) -> float | None:
        """The step of the first trials, if all coordinates share it and it has few bits."""
        x0, steps = self.probe.x0, dict[int, float]()
        for row in self.rows:
            for i, start in enumerate(x0):
                if (z := row[i].value) != start:
                    # One that ends on a bound may have been cut.
                    steps.setdefault(i, math.nan if z in self.probe.bounds[i] else z - start)
        if list(steps) != list(range(len(x0))) or len(set(steps.values())) > 1:
            return None
        return steps[0] if steps[0] > 0 and (256 * math.frexp(steps[0])[0]).is_integer() else None

    def evaluate(self, point: Sequence[Numeral]) -> float:
        x, n = [numeral.value for numeral in point], len(self.probe.x0)
        if len(x) != n or not all(map(math.isfinite, x)):
            raise Misbehaviour(f"asked for f at {show_point(x)}, where {n} finite numbers are due")
        try:
            with np.errstate(all="ignore"):
                value = self.probe.f(x)
        except (OverflowError, ValueError):
            value = math.inf
        if not self.rows and not math.isfinite(value):
            raise Misbehaviour(f"began at {show_point(x)}, and not at x0")
        self.rows.append([*point, Numeral(value, FULL)])
        return value


# Runs a solver on the dialogue's probe until it stops. It may raise Misbehaviour.
Speaker = Callable[[Dialogue], None]


def converse(solver: Speaker, probe: Probe) -> Dialogue:
    dialogue = Dialogue(probe)
    try:
        solver(dialogue)
    except Misbehaviour as fault:
        dialogue.fault = str(fault)
    if not dialogue.rows and dialogue.fault is None:
        dialogue.fault = "evaluated nothing"
    return dialogue
