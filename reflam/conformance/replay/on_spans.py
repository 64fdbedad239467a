"""The parameters and the rules of a replay: a variant's own rules, with intervals for numbers."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from reflam.algorithm.line import Sweep
from reflam.algorithm.rules import Rules
from reflam.conformance.replay.cursor import Cursor
from reflam.conformance.replay.decrease import Rate
from reflam.conformance.replay.premises import NUMBERS, Kinds, Premises
from reflam.conformance.replay.ranges import Known
from reflam.conformance.replay.span import Arithmetic, Count, Span, Threshold, greatest, least
from reflam.conformance.replay.walls import Wall
from reflam.records import Parameters, Search, State, Walls

Chooser = Callable[[Sequence[Search[Any]]], Search[Any]]


class SpanState(State[Any]):
    @functools.cached_property
    def max_step(self) -> Span:
        return greatest(self.alpha_tilde)


class _OnSpans(Rules[Any]):
    arithmetic: Arithmetic
    choose: Chooser
    _searches: object = None
    _steps: list[Span]

    def sufficient(self, decrease: Any, step: Any, p: Parameters[Any]) -> bool:
        """In floats a program may accept no decrease at all, so `decrease > 0` is not asked."""
        return bool(decrease >= self.required(step, p))

    def next_steps(self, sweep: Sweep[Any], p: Parameters[Any]) -> list[Any]:
        """Each is worked out once, though a rule may ask after every linesearch."""
        if self._searches is not sweep.searches:
            self._searches, self._steps = sweep.searches, []
        fresh = sweep._replace(searches=sweep.searches[len(self._steps) :])
        self._steps += super().next_steps(fresh, p)
        return self._steps.copy()

    def best(self, searches: Sequence[Search[Any]]) -> Search[Any]:
        return self.choose(searches)

    def max(self, *given: Any) -> Span:
        if len(given) != 2:
            return greatest(map(self.arithmetic.of, given[0] if len(given) == 1 else given))
        a, b = map(self.arithmetic.of, given)
        # The usual case, that the floor c·M is far below the step, in a tenth of the time.
        return Span(self.arithmetic, a.lo, a.hi, ("max", (a,))) if b.hi < a.lo else greatest(a, b)

    def min(self, *given: Any) -> Span:
        return functools.reduce(least, map(self.arithmetic.of, given))


def as_span(known: Known, arithmetic: Arithmetic, name: str = "", whole: bool = False) -> Span:
    ends = known if isinstance(known, tuple) else (known, known)
    if whole or "gamma" in name:
        # The tests allow for the rounding of a γ themselves.
        return (Count if whole else Rate)(arithmetic, *ends)
    if not isinstance(known, tuple):
        return arithmetic.of(known)
    return (Threshold if name.endswith(("threshold", "tolerance")) else Span)(arithmetic, *known)


def parameters_on_spans(
    premises: Premises, method: Kinds, arithmetic: Arithmetic
) -> Parameters[Any]:
    gamma, theta, delta, c = (as_span(premises.numbers[name], arithmetic, name) for name in NUMBERS)
    return Parameters[Any](gamma, theta, delta, c, *method)


def rules_on_spans(
    premises: Premises, arithmetic: Arithmetic, cursor: Cursor, choose: Chooser
) -> Rules[Any]:
    """`choose` stands for the argmin of modified LAM."""

    def wall(i: int, side: int, bound: float | None) -> Wall | None:
        if bound is None:
            return None
        span = arithmetic.span(*cursor.around(bound, 4 * arithmetic.epsilon * abs(bound)))
        return Wall(span, bound, side, functools.partial(cursor.is_next, i))

    known = premises.known_constants()
    constants = {
        each.name: as_span(known[each.name], arithmetic, each.name, each.whole)
        for part in premises.variant.parts
        if (each := part.change.constant) is not None
    }
    box = premises.box and tuple(
        Walls[Any](wall(i, -1, lower), wall(i, 1, upper))
        for i, (lower, upper) in enumerate(premises.box)
    )
    rules: Rules[Any] = premises.variant.rules(constants, box, _OnSpans)
    vars(rules).update(arithmetic=arithmetic, choose=choose)
    return rules
