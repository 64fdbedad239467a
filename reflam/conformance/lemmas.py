"""The paper's lemmas, checked along a replayed log at that log's precision."""

import math
from fractions import Fraction
from typing import Any, TypeVar

from reflam.checking.assumptions import Assumptions
from reflam.checking.history import History
from reflam.checking.judge import Judge, convert
from reflam.checking.referee import OtherRules
from reflam.checking.report import INCONCLUSIVE, Counter, Tally
from reflam.claims import CLAIMS
from reflam.claims.claim import Claim
from reflam.conformance.reading.precision import LogPrecision
from reflam.conformance.replay.span import Span
from reflam.numerics import to_fraction
from reflam.records import Iteration, Parameters, Search, State, Trial
from reflam.variants.known import kept
from reflam.variants.variant import Variant

Record = TypeVar("Record", Search[Any], Trial[Any])


class Lemmas:
    """The running bounds are left out: they need every iteration, and a log may blur some."""

    def __init__(
        self,
        p: Parameters[float],
        variant: Variant,
        assumptions: Assumptions[Any],
        precision: LogPrecision,
    ) -> None:
        self._variant = variant
        rules = OtherRules(variant.name, kept(variant, p, assumptions.box is not None))
        self._p, self._exact_p = p, convert(p, to_fraction)
        self._assumptions, self._precision = assumptions, precision
        self._judge: Judge[float] | None = None
        self._counters: dict[str, Counter] = {}
        self._checked: list[tuple[Claim, Counter]] = []
        for claim in CLAIMS:
            if "f_min" not in claim.needs:
                missing = assumptions.missing(claim.needs)
                skipped = f"needs {', '.join(missing)}" if missing else None
                caveat = (rules.doubt(claim) if variant else None) or claim.caveat(self._exact_p)
                counter = self._counters[claim.id] = Counter(skipped, caveat)
                self._checked += [] if missing else [(claim, counter)]

    def hear_spans(self, it: Iteration[Any]) -> None:
        """Take an iteration in intervals, by their middles."""
        spans = [it.before.value, it.after.value, *it.before.x]
        spans += [span for search in it.searches for span in (search.alpha_bar, search.alpha)]
        if not all(search.d for search in it.searches) or not all(
            math.isfinite(span.hi - span.lo) for span in spans
        ):
            for _, counter in self._checked:
                counter.add(INCONCLUSIVE)
            return
        searches = tuple(map(_middle, it.searches))
        # With ᾱ for α̃, the paper's state has the same M and gives the same iteration.
        steps = [search.alpha_bar for search in searches]
        if self._variant:
            steps = list(map(_nearest, it.before.alpha_tilde, ([step] for step in steps)))
        stored = list(map(self._stored, it.after.alpha_tilde, searches, it.searches))
        self.hear(Iteration(_state(it.before, steps), searches, _state(it.after, stored)), it)

    def _stored(self, step: Span, search: Search[float], spans: Search[Any]) -> float:
        """Where the log allows it, just what the paper would store, since some lemmas are tight."""
        shrunk = self._p.theta * search.alpha_bar
        if step is spans.alpha or (search.failed and not self._variant):
            return shrunk if search.failed else search.alpha
        return _nearest(step, [shrunk, search.alpha, search.alpha_bar])

    def hear(self, it: Iteration[float], spans: Iteration[Any] | None = None) -> None:
        if self._judge is None:
            self._history = History(it.before, self._assumptions, self._p)
            self._judge = Judge(self._history, self._p)
        self._judge.hear(it)
        for claim, counter in self._checked:
            verdict, _ = ruling = self._judge.decide(claim)
            if verdict == "violated" and spans and self._excused(claim, it, spans):
                ruling = INCONCLUSIVE
            counter.add(ruling)

    def report(self) -> dict[str, Tally]:
        return {name: counter.tally() for name, counter in self._counters.items()}

    def _excused(self, claim: Claim, it: Iteration[float], spans: Iteration[Any]) -> bool:
        """Whether the claim is true of the most favourable numbers that the log allows."""
        grain, n, delta = self._precision.f, len(it.searches), self._p.delta
        values = [it.before.value, *(search.value for search in it.searches)]
        size = max(map(abs, values))
        vague = max(span.hi - span.lo for span in (spans.before.value, spans.after.value))
        error = 4 * (grain.error(size) + grain.epsilon * size + grain.tiny + vague)
        steps = [s.alpha_bar if s.failed else s.alpha for s in spans.searches]
        blur = max(_width(step) for step in steps) + 16 * self._precision.x.epsilon
        shifts = [span.hi - span.lo for span in spans.before.x]
        shortest = min(step.lo for step in steps) * min(1.0, 1 / delta - 1)
        if not shortest > 0 or not math.isfinite(error + blur):
            return True
        # A program may also take the length in a test from its points.
        loose = Fraction(1 + (8 * blur + 8 * max(shifts) / shortest) / (1 - delta))

        facts = self._history.facts(to_fraction)
        trials = max(len(search.trials) for search in it.searches)
        gain = trials * Fraction(error)
        hidden = math.sqrt(n) * error / shortest + float(facts.lipschitz) * math.hypot(*shifts)
        sure = max(math.hypot(*self._history.gradient or ()) - hidden, 0.0)
        favoured = facts._replace(
            successes=tuple(
                each._replace(decrease=(each.decrease + gain) * loose) for each in facts.successes
            ),
            decrease=(facts.decrease + len(facts.successes) * gain) * loose,
            gradient_squared=(Fraction(sure) / loose) ** 2,
        )
        if not facts.successes and not claim.needs and not self._variant:
            return False  # Both sides are multiples of M², whatever the log's precision.
        if self._variant:
            # Its stored steps need not be those that the lemmas were fitted to.
            shorter = favoured._replace(step_after=facts.step_after / loose)
            if all(each.holds() for each in claim.definition(shorter, self._exact_p)):
                return True
        return all(each.holds() for each in claim.definition(favoured, self._exact_p))


def _width(span: Span) -> float:
    return (span.hi - span.lo) / span.lo if span.lo > 0 else math.inf


def _nearest(span: Span, likely: list[float]) -> float:
    slack = (span.hi - span.lo) + 1e-15 * span.lo
    return next(
        (each for each in likely if span.lo - slack <= each <= span.hi + slack), span.middle
    )


def _state(state: State[Any], steps: list[float]) -> State[float]:
    x = tuple(span.middle for span in state.x)
    return State(state.k, x, state.value.middle, tuple(steps), state.d)


def _middles(record: Record) -> Record:
    numbers: list[Any] = [each.middle if isinstance(each, Span) else each for each in record]
    return type(record)(*numbers)


def _middle(search: Search[Any]) -> Search[float]:
    return _middles(search)._replace(trials=tuple(map(_middles, search.trials)))
