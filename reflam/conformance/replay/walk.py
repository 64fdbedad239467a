"""One iteration of the boxes along a log: trials are rows, and tests allow for doubt."""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from reflam.algorithm.line import Line
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.boxes import Boxes
from reflam.conformance.replay.choices import Choices
from reflam.conformance.replay.cursor import Cursor, Place, Row
from reflam.conformance.replay.decrease import Test, ceiling, odds
from reflam.conformance.replay.rules import Rules
from reflam.conformance.replay.span import Arithmetic, Mismatch, Span, greatest
from reflam.records import Iteration, Parameters, Search, State, Trial


class SpanState(State[Any]):
    @functools.cached_property
    def max_step(self) -> Span:
        return greatest(self.alpha_tilde)


class Decision(NamedTuple):
    test: Test
    accepted: bool
    row: int  # of the trial, counted from 1
    coordinate: int
    tie: bool
    by_rounding: bool  # no allowed γ settles it


class Request(NamedTuple):
    """The trial that a box has asked for."""

    coordinate: int
    step: int
    alpha: Span
    d: int


class _LoggedLine(Line[Any]):
    def __init__(self, walk: "Walk") -> None:
        self._trials = walk.trials
        self._evaluate = walk.evaluate

    def at(self, alpha: Span, d: int) -> Trial[Any]:
        self._trials.append(self._evaluate(alpha, d))
        return self._trials[-1]


class Walk:
    """Stands in for f and for the tests. The named departures read its public attributes."""

    def __init__(self, log: Log, arithmetic: Arithmetic, p: Parameters[Any], rules: Rules) -> None:
        self.p = p
        self.span = arithmetic.span
        self.cursor = Cursor(log, arithmetic)
        # The one number of a departure, such as a cap. The log narrows it like a parameter.
        self.constants: dict[str, Span] = {}
        self._rules = rules
        self._precision = log.precision
        self.boxes = Boxes(
            p.framework,
            p.linesearch,
            sufficient=self._sufficient,
            trial_steps=self._trial_steps,
            conclude=self._conclude,
            max=greatest,
            min=self._best,
            State=SpanState,
        )
        self.request: Request | None = None

    def iteration(self, state: State[Any], place: Place, choices: Choices) -> Iteration[Any]:
        self.state, self._choices = state, choices
        self.cursor.start(place, state.x)
        self.searches: list[Search[Any]] = []
        self._faint_bound = 0.0
        self.alpha_bars: list[Span] = []
        self.decisions: list[Decision] = []
        self._accepted_rows: list[Row | None] = []
        self._learning_theta = self.p.theta.hi > 1.001 * self.p.theta.lo
        it: Iteration[Any] = self.boxes.framework(self, state, self._search, self.p, None)
        if self._rules.trial_steps is None and all(s.d and s.trials for s in it.searches):
            # The largest ᾱ is M itself, since c < 1. Intervals alone would not see that.
            top = greatest([search.alpha_bar for search in it.searches])
            try:
                state.max_step.narrow(top.lo, top.hi)
            except Mismatch:
                self.cursor.row, self.request = self._opening_row, None
                raise
        for search in it.searches:
            for span in (search.alpha_bar, *(trial.alpha for trial in search.trials)):
                span.origin = None
        return it

    def constant(self, name: str) -> Span:
        return self.constants.setdefault(name, self.span(0.0, math.inf))

    def exceeds(self, a: Span, b: Span) -> bool:
        """Whether a > b. Where both may be, the log will tell."""
        options = [outcome for outcome, may in ((False, a.lo <= b.hi), (True, a.hi > b.lo)) if may]
        outcome = options[self._pick(len(options))]
        low, high = (b, a) if outcome else (a, b)
        low.narrow(0.0, math.nextafter(high.hi, 0) if outcome else high.hi)
        high.narrow(low.lo, math.inf)
        return outcome

    def _pick(self, options: int) -> int:
        if options > 1:
            self.cursor.peek()  # A choice that no row follows could never be put right.
        return self._choices.pick(options, self.cursor.judged)

    def _trial_steps(self, state: SpanState, p: Parameters[Any]) -> Iterable[Span]:
        if self._rules.trial_steps is not None:
            return self._rules.trial_steps(self)
        return list(self.boxes.trial_steps(state, p))

    def _search(
        self, line: object, f_y: Span, alpha_bar: Span, d: int, p: Parameters[Any], referee: None
    ) -> Search[Any]:
        """A linesearch. One that the log cannot follow returns the direction 0."""
        cursor, i = self.cursor, len(self.searches)
        self.trials: list[Trial[Any]] = []
        self.request = Request(i, 2, alpha_bar, d)
        self.alpha_bars.append(alpha_bar)
        self.f_y, self._base = f_y, self.span(0.0, 0.0)
        self._accepted_row: Row | None = None
        cursor.drift, self._opening_row = 0.0, cursor.row
        if self._learning_theta:
            alpha_bar.refresh()
        visible = d != 0 and cursor.visible(i, alpha_bar.lo, p.delta)
        if self._faint_bound and cursor.place.owed and not visible:
            # A faint linesearch may have taken whole iterations, and changed M in them.
            alpha_bar, d = self.span(0.0, max(alpha_bar.hi, self._faint_bound)), 0
        search: Search[Any]
        if self._rules.skips is not None and self._rules.skips(self, alpha_bar):
            search = Search(f_y, alpha_bar, (), True, 0 * alpha_bar, d, f_y)
        elif visible:
            search = self.boxes.linesearch(_LoggedLine(self), f_y, alpha_bar, d, p, referee)
        elif side := cursor.opening(i, p.delta):
            search = self.boxes.linesearch(_LoggedLine(self), f_y, alpha_bar, d or side, p, referee)
        else:
            least = 2 if self._rules.trial is None else 1
            bound = cursor.faint_search(i, alpha_bar, p.delta, f_y, least)
            search = Search(f_y, alpha_bar, (), False, bound, 0, f_y)
            self._faint_bound = max(self._faint_bound, bound.hi)
        if self._rules.cumulative and self._accepted_row is not None:
            search = search._replace(alpha=self._base)
        cursor.settle(i)
        self.searches.append(search)
        self._accepted_rows.append(self._accepted_row)
        return search

    def evaluate(self, alpha: Span, d: int) -> Trial[Any]:
        i = len(self.searches)
        step = 5 if self._accepted_row is not None else 3 if self.trials else 2
        self.request = Request(i, step, alpha, d)
        self._row: Row | None = None
        if self._rules.trial is not None:
            instead = self._rules.trial(self, step, alpha)
            if instead is None:
                return Trial[Any](alpha, d, self.span(math.nan, math.nan))
            alpha = instead
        self._offset = offset = self._base + alpha if self._rules.cumulative else alpha
        number = len(self.trials) + 1
        self._row = row = self.cursor.trial(i, offset, d, number, self.f_y, self._accepted_row)
        if self._rules.cumulative:
            alpha.narrow(offset.lo - self._base.hi, offset.hi - self._base.lo)
        return Trial[Any](alpha, d, self.span(row[-1], row[-1]))

    def _sufficient(self, decrease: Span, gamma: Span, length: Span) -> bool:
        if self._row is None or self.request is None:
            return False
        assert decrease.origin is not None
        reference, value = decrease.origin[1]
        test = Test(self.request.step, value, reference, gamma, length, length)
        if self._rules.test is not None:
            test = self._rules.test(self, test)
        accepted = self._rules.overrule(self, test) if self._rules.overrule else None
        if accepted is None:
            accepted = self._decide(test, self._row, self.request)
        if accepted:
            self._accepted_row, self._base = self._row, self._offset
        return accepted

    def _decide(self, test: Test, row: Row, request: Request) -> bool:
        gamma, (i, _, _, d) = test.gamma, request
        passes_to, fails_from, tie = odds(test, self._precision, self.cursor.drift)
        may_pass, may_fail = gamma.lo <= passes_to, fails_from < math.inf and fails_from <= gamma.hi
        by_rounding = not tie and gamma.hi <= passes_to and fails_from <= gamma.lo
        if tie:
            accepted = test.step not in (self._rules.strict or ())
        elif may_pass and may_fail:
            # Try first what the next row suggests: an accepted trial is followed by a longer one.
            after = self.cursor.peek()
            goes_on = (after[i] - row[i]) * d > 0 and after[i + 1 : -1] == row[i + 1 : -1]
            accepted = (goes_on and after[:i] == row[:i]) != bool(self._pick(2))
            gamma.narrow(*((0.0, passes_to) if accepted else (fails_from, math.inf)))
        else:
            accepted = may_pass
        self.decisions.append(Decision(test, accepted, self.cursor.row, i, tie, by_rounding))
        return accepted

    def _best(
        self, pairs: Iterable[tuple[int, Search[Any]]], key: Callable[[Any], Span]
    ) -> tuple[int, Search[Any]]:
        """`min`, for modified LAM. Searches that found nothing share f(x_k), and count as one."""
        repeats = self.cursor.count_again([row for row in self._accepted_rows if row is not None])
        if repeats and self._pick(2) == 0:
            self.cursor.pass_over_end_points(repeats)
        distinct: list[tuple[int, Search[Any]]]
        distinct = list({id(key(pair)): pair for pair in reversed(list(pairs))}.values())
        distinct.sort(key=lambda pair: pair[0], reverse=bool(self._rules.last_among_equals))
        top = min(ceiling(key(pair), self._precision) for pair in distinct)
        lowest = [pair for pair in distinct if not key(pair).lo > top]
        values = list(map(key, lowest))
        equal = len({value.lo for value in values}) == 1 and self.state.value not in values
        if equal and self._precision.true_ties:
            lowest = lowest[:1]
        return lowest[self._pick(len(lowest))]

    def move(self, i: int, coordinate: Span, value: Span) -> None:
        self.cursor.move(i, coordinate, self._accepted_rows[i])
        if self.p.framework == "modified" and value is self.state.value:
            self.cursor.allow_faint_moves()

    def _conclude(
        self, state: SpanState, searches: Sequence[Search[Any]], x: Any, f_x: Span, p: Any
    ) -> Iteration[Any]:
        return self.updated(self.boxes.conclude(state, searches, x, f_x, p))

    def updated(self, it: Iteration[Any]) -> Iteration[Any]:
        """The iteration, with the steps and directions that the rules store."""
        rules, steps, d = self._rules, list(it.after.alpha_tilde), list(it.after.d)
        for i, search in enumerate(it.searches):
            store = rules.after_failure if search.failed else rules.after_success
            store = store if search.trials else rules.after_skip if search.failed else None
            if store is not None:
                steps[i] = store(self, it, i, steps[i])
            if rules.direction is not None:
                d[i] = rules.direction(search)
        return it._replace(after=it.after._replace(alpha_tilde=tuple(steps), d=tuple(d)))
