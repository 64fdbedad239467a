"""Proves that a variant does not converge, by a run that stops for ever where f has a slope.

A long run without progress is no proof. Either the whole state comes back, or the next iterations
are run with the steps scaled by an unknown t in (0, 1), and give the same state with another t.
"""

import contextlib
import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from reflam.claims.projection import projected
from reflam.numerics import show, to_fraction
from reflam.records import Parameters, State, Walls
from reflam.variants.bowl import Start
from reflam.variants.purity import impurity
from reflam.variants.scaled import Scaled
from reflam.variants.variant import Variant

_LEAD_IN = 4  # the most iterations before a stall
_TINY = Fraction(1, 10**18)


class Stall(NamedTuple):
    """A run on f = ‖x‖²/2. From iteration `k` on it stays at `x`, where f has a slope."""

    start: Start
    k: int
    x: tuple[Fraction, ...]
    steps: str  # why it stays
    least_step: Fraction  # M is known never to fall below this again

    @property
    def why(self) -> str:
        x = _spell(self.x)
        return f"from k = {self.k} on, x stays at {x} for ever, where grad f = {x}: {self.steps}"

    def __str__(self) -> str:
        _, x0, alpha0, box = self.start
        sides = [
            f"[{'-inf' if low is None else show(low)}, {'inf' if high is None else show(high)}]"
            for low, high in box or ()
        ]
        walled = any(wall is not None for walls in box or () for wall in walls)
        f = "f = x^2/2" if len(x0) == 1 else "f = |x|^2/2"
        f += f" on {' x '.join(sides)}" if walled else ""
        return f"For {f}, x0 = {_spell(x0)} and alpha0 = {_spell(alpha0)}: {self.why}."


def find_stall(
    variant: Variant, p: Parameters[float] | Parameters[Fraction], bounded: bool
) -> Stall | None:
    """One that has just been proved for these very rules and parameters, or None."""
    gamma, theta, delta, c = map(to_fraction, p[:4])
    exact = Parameters(gamma, theta, delta, c, p.linesearch, p.framework)
    stalls = (stall_from(start, variant) for start in _starts(variant, exact, bounded))
    return next(filter(None, stalls), None)


def stall_from(start: Start, variant: Variant) -> Stall | None:
    """The stall that this run reaches in its first few iterations, if one can be proved."""
    if impurity(variant):
        return None
    # A user's rule may fail in any way. Other runs report that.
    with contextlib.suppress(Exception):
        still: list[State[Fraction]] = []
        for it in itertools.islice(start.iterations(variant, start.state, Fraction), _LEAD_IN):
            still = [*still, it.before] if it.after.x == it.before.x else []
            if still and _has_a_slope(it.after.x, start):
                at, least = (start, still[0].k, it.after.x), min(each.max_step for each in still)
                if any(state[1:] == it.after[1:] for state in still):
                    return Stall(*at, "the same steps come back", least)
                if _scales_for_ever(it.before, start, variant, 1):
                    return Stall(*at, "no smaller step is accepted either", Fraction(0))
                if _scales_for_ever(it.before, start, variant, -1):
                    return Stall(*at, "the steps grow, and no longer one is accepted", Fraction(0))
    return None


def _has_a_slope(x: tuple[Fraction, ...], start: Start) -> bool:
    box = start.box or [Walls[Fraction]()] * len(x)
    return any(projected(x_i, x_i, *walls, Fraction(1)) for x_i, walls in zip(x, box, strict=True))


def _scales_for_ever(state: State[Fraction], start: Start, variant: Variant, power: int) -> bool:
    """The steps are multiples of t to this power, and the state itself is that for t = 1/2.

    The directions may need two iterations to come back.
    """
    x, units = (
        tuple(map(Scaled.of, state.x)),
        [it * Fraction(2) ** power for it in state.alpha_tilde],
    )
    steps = tuple(Scaled([(power, unit)]) for unit in units)
    scaled = State(state.k, x, Scaled.of(state.value), steps, state.d)
    with contextlib.suppress(ArithmeticError):
        for it in itertools.islice(start.iterations(variant, scaled, Scaled.of), 2):
            if it.after.x != x:
                return False
            scale = Scaled.of(it.after.alpha_tilde[units.index(max(units))]) / max(units)
            alike = list(it.after.alpha_tilde) == [scale * unit for unit in units]
            if it.after.d == state.d and alike and (0 < scale < 1 if power > 0 else scale > 1):
                return True
    return False


def _starts(variant: Variant, p: Parameters[Fraction], bounded: bool) -> Iterator[Start]:
    """A stall needs a slope, a step or a room that is small beside some number in the rules."""
    one, numbers = Fraction(1), list(filter(None, variant.constants(Fraction).values()))

    def start(x0: list[Fraction], alpha0: list[Fraction], *walls: Walls[Fraction]) -> Start:
        box = walls or (Walls[Fraction](),) * len(x0)
        return Start(p, tuple(x0), tuple(alpha0), box if bounded else None)

    yield start([one], [one / 2])
    yield start([one], [4 * one])
    if bounded:
        yield start([-one], [4 * one], Walls(-one, None))
    for small in dict.fromkeys([p.gamma / 2, *numbers, _TINY]):
        yield start([small], [small / 4])
        yield start([small], [4 * small])
        yield start([one], [min(small, one) / 4])
        yield start([one, 0 * one], [min(small, one) / 16, one / 4])
        if bounded:
            yield start([-small / 8], [small / 16], Walls(None, small / 2))


def _spell(vector: tuple[Fraction, ...]) -> str:
    text = ", ".join(map(show, vector))
    return text if len(vector) == 1 else f"({text})"
