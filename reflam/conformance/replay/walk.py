"""One iteration of the boxes along a log: trials are rows, and tests allow for doubt."""

import inspect
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from reflam.algorithm.assembly import FRAMEWORKS, LINESEARCHES
from reflam.algorithm.line import Line, Sweep
from reflam.algorithm.method import Method
from reflam.algorithm.rules import Rules
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.choices import Choices
from reflam.conformance.replay.cursor import Cursor, End, Place
from reflam.conformance.replay.decrease import Decrease, Demand, LoggedValue, ceiling, odds
from reflam.conformance.replay.on_spans import SpanState, parameters_on_spans, rules_on_spans
from reflam.conformance.replay.premises import Kinds, Premises
from reflam.conformance.replay.rows import LogRow
from reflam.conformance.replay.span import DEPTH, Arithmetic, Mismatch, Span, greatest
from reflam.conformance.replay.walls import Aim, Coordinate, Wall
from reflam.records import Iteration, Search, State, Trial
from reflam.user_files import explain
from reflam.variants.on_a_box import OnABox
from reflam.variants.own_rules import RuleError
from reflam.variants.trials import CutToCap, Omits

_FAR = 10  # a margin on the least step that a log shows


class WantedTrial(NamedTuple):
    """The trial that a box has asked for."""

    coordinate: int
    step: int  # of the box: 2, 3 or 5
    alpha: Span
    d: int
    wall: Wall | None = None  # that cut it


class Test(NamedTuple):
    request: WantedTrial
    decrease: Decrease
    demand: Demand
    accepted: bool
    row: int  # of the trial, counted from 1
    tie: bool
    by_rounding: bool  # no allowed γ settles it


class _Faint(Exception):
    """The step of this linesearch is too small for the log to show."""


class Walk:
    """Stands in for f, and decides the tests."""

    line: Line[Any]  # the latest linesearch

    def __init__(self, log: Log, premises: Premises, method: Kinds) -> None:
        self.arithmetic = arithmetic = Arithmetic(log.precision.x.epsilon)
        arithmetic.pick = self._pick
        self.cursor = Cursor(log, arithmetic)
        self.variant = premises.variant
        self.p = p = parameters_on_spans(premises, method, arithmetic)
        self.rules = rules = rules_on_spans(premises, arithmetic, self.cursor, self._best)
        self.request: WantedTrial | None = None
        self._precision = log.precision
        # Without their contracts, which compare concrete numbers.
        self._framework = inspect.unwrap(FRAMEWORKS[p.framework])
        self._linesearch = inspect.unwrap(LINESEARCHES[p.linesearch])
        self._boxes = Method(p, rules, self._search)
        self._fewest_trials = 1 if isinstance(rules, Omits | OnABox) else 2
        self._reads_first_steps = bool(premises.known_constants()) and not isinstance(
            rules, CutToCap
        )
        self._coupled = all(
            getattr(type(rules), rule) is getattr(Rules, rule)
            for rule in ("first_step", "largest_step")
        )

    def value_in(self, row: LogRow) -> LoggedValue:
        return LoggedValue(self.arithmetic, row, self._passes)

    def iteration(self, state: State[Any], place: Place, choices: Choices) -> Iteration[Any]:
        self.state, self._choices = state, choices
        self.cursor.start(place, state.x)
        self.arithmetic.answers = {}
        self.searches: list[Search[Any]] = []
        self.alpha_bars: list[Span] = []
        self.tests: list[Test] = []
        self._faint_steps: dict[int, Span] = {}
        self._faint_bound, self._storing = 0.0, False
        self._learning_theta = self.p.theta.hi > 1.001 * self.p.theta.lo
        try:
            before, searches, after = self._framework(self, state, self._boxes)
            steps = [self.arithmetic.of(step) for step in after.alpha_tilde]
        except Exception as error:
            if isinstance(error, End | Mismatch) or self.variant.own is None:
                raise
            raise RuleError(
                f"a rule of {self.variant.own.name} raised {explain(error)}. A replay runs the "
                "rules on intervals, which have arithmetic, comparisons, abs, min and max"
            ) from error
        if self._faint_steps:
            self._allow_for_faint(steps)
        if self._coupled and all(search.d and search.trials for search in searches):
            # The largest ᾱ is M itself, since c < 1. Intervals alone would not see that.
            top = greatest([search.alpha_bar for search in searches])
            try:
                state.max_step.narrow(top.lo, top.hi)
                if not state.k:  # Only now is M known, and with it what the floor c·M says of c.
                    lowest = min(search.alpha_bar.hi for search in searches)
                    (self.p.c * state.max_step).narrow(0.0, lowest)
            except Mismatch:
                self.cursor.row, self.request = self._opening_row, None
                raise
        for search in searches:
            search.alpha_bar.origin = None
            for trial in search.trials:
                trial.alpha.origin, trial.value.row = None, ()
        return Iteration(before, searches, SpanState(*after._replace(alpha_tilde=tuple(steps))))

    def _allow_for_faint(self, steps: list[Span]) -> None:
        """A faint linesearch counted as a success. The rules may store other steps if it failed."""
        span, faint = self.arithmetic.span, self._faint_steps
        if self.variant:
            failed = [s._replace(failed=True) if s.i in faint else s for s in self.searches]
            others = self.rules.next_steps(Sweep(self.state, self.state.max_step, failed), self.p)
            for i, (one, other) in enumerate(
                zip(steps, map(self.arithmetic.of, others), strict=True)
            ):
                if other.hi < one.lo or one.hi < other.lo:
                    steps[i] = span(min(one.lo, other.lo), max(one.hi, other.hi))
        for i, step in faint.items():
            steps[i] = span(0.0, max(step.hi, steps[i].hi))

    def _pick(self, options: int) -> int:
        if options == 1:
            return 0
        self.cursor.peek()  # A choice that no row follows could never be put right.
        # A stored step shows only when its coordinate comes up again.
        later = 4 * len(self.state.x) if self._storing else 0
        return self._choices.pick(options, self.cursor.judged + later)

    def _search(self, f: Line[Any], boxes: Method[Any]) -> Search[Any]:
        """A linesearch. One that the log cannot follow returns the direction 0."""
        cursor, i, d, delta = self.cursor, f.i, f.d, self.p.delta
        alpha_bar = self.arithmetic.of(f.alpha_bar)
        if alpha_bar is self.state.alpha_tilde[i]:
            alpha_bar = greatest(alpha_bar)
        self.line, self.request = f, WantedTrial(i, 2, alpha_bar, d)
        self.alpha_bars.append(alpha_bar)
        cursor.drift, self._opening_row = 0.0, cursor.row
        if self._learning_theta:
            # To look through M takes O(n) time, and the first linesearches show all that it can.
            alpha_bar.refresh(DEPTH if i < 20 else 2)
        visible = alpha_bar.hi == 0 or (d != 0 and cursor.visible(i, alpha_bar.lo, delta))
        if self._faint_bound and cursor.place.owed and not visible:
            # A faint linesearch may have taken whole iterations, and changed M in them.
            alpha_bar, d = self.arithmetic.span(0.0, max(alpha_bar.hi, self._faint_bound)), 0
        side = 1 if visible else cursor.opening(i, delta)
        if side and not visible and alpha_bar.hi == math.inf and self._reads_first_steps:
            self._read_first_step(i, alpha_bar)
        elif not side and not cursor.place.owed:
            side = self._unseen_opening(i, alpha_bar, d)
        f.alpha_bar, f.d, self._is_faint = alpha_bar, d or side or 1, not side
        try:
            search: Search[Any] = self._linesearch(f, boxes)
            search = search if search.trials else search._replace(d=d)
        except _Faint:
            step = cursor.faint_search(i, alpha_bar, delta, f.f_y, self._fewest_trials)
            self._faint_steps[i], self._faint_bound = step, max(self._faint_bound, step.hi)
            # What the rules make of this linesearch is not kept, so they get a copy.
            step = self.arithmetic.span(step.lo, step.hi)
            trial = Trial[Any](step, 0, f.f_y, f.start, f.f_y, 0 * step, step, True)
            search = f.success(trial)._replace(alpha_bar=step, trials=(trial,))
        cursor.settle(i)
        self.searches.append(search := search._replace(end=self._end(f)))
        return search

    def _unseen_opening(self, i: int, alpha_bar: Span, d: int) -> int:
        """No trial shows. Either the step is tiny, which gives 0, or the rules leave trials out.

        Whichever is taken must hold of the parameters too, or any log would fit a θ near 0.
        """
        least = self.cursor.least_visible(i, self.p.delta)
        faint = _FAR * least / (self.p.delta.lo or 0.01)
        if not alpha_bar.hi > faint:
            return 0
        sides = [] if self._fewest_trials == 2 else [d] if d else [1, -1]
        sides += [0] if alpha_bar.lo <= faint or not sides else []
        side = sides[self._pick(len(sides))]
        alpha_bar.narrow(*((least, math.inf) if side else (0.0, faint)))
        return side

    def _read_first_step(self, i: int, alpha_bar: Span) -> None:
        """A rule that compares an unknown step with an unknown threshold could only guess."""
        cursor = self.cursor
        row, y = cursor.glance(), cursor.y[i]
        walls = self.rules.box[i] if isinstance(self.rules, OnABox) else ()
        lo, hi = cursor.around(row[i], 4 * self.arithmetic.epsilon * (abs(row[i]) + abs(y.hi)))
        if cursor.on_line(row, i) and not any(
            wall is not None and lo <= wall.hi and wall.lo <= hi for wall in walls
        ):
            alpha_bar.narrow(max(lo - y.hi, y.lo - hi), max(hi - y.lo, y.hi - lo))

    def _end(self, f: Line[Any]) -> Coordinate:
        """A new interval, which the next linesearches narrow."""
        end = exact = f.start
        if f.last is not None:
            end = exact = f.last.coordinate
            if isinstance(end, Aim):
                end = Aim(f.start, end.alpha, end.d)
        return Coordinate(self.arithmetic, end.lo, end.hi, exact.exact)

    def value(self, i: int, coordinate: Aim | Wall) -> LoggedValue:
        f, cursor = self.line, self.cursor
        if self._is_faint:
            raise _Faint
        if isinstance(coordinate, Wall):
            alpha, d, wall = coordinate.room(f.start), coordinate.side, coordinate
        else:
            alpha, d, wall = coordinate.alpha, coordinate.d, None
        self.request = WantedTrial(i, f.box_step(d), alpha, d, wall)
        f_y: LoggedValue = f.f_y
        if wall is None and alpha.hi == 0:
            cursor.stand_still()
            return f_y
        accepted = f.last and f.last.value.row
        row = cursor.trial(i, alpha if wall is None else wall, d, len(f.trials) + 1, f_y, accepted)
        if isinstance(coordinate, Aim):
            coordinate.lo, coordinate.hi = cursor.around(row[i], cursor.drift)
            coordinate.exact = cursor.exact(row[i])
        return self.value_in(row)

    def move(self, i: int, coordinate: Coordinate, value: LoggedValue) -> None:
        search, self._storing = self.searches[i], len(self.searches) == len(self.state.x)
        self.cursor.move(i, coordinate, value.row if search.d and not search.failed else None)
        if not self.p.framework_kind.chained and value is self.state.value:
            self.cursor.allow_faint_moves()

    def _passes(self, decrease: Decrease, demand: Demand, strict: bool) -> bool:
        if self.tests and _asks_the_same(last := self.tests[-1], decrease, demand):
            self.tests[-1] = last._replace(accepted=not strict) if last.tie else last
            return self.tests[-1].accepted
        assert self.request is not None
        gamma, row, i, d = demand.gamma, decrease.value.row, self.request.coordinate, self.request.d
        passes_to, fails_from, tie = odds(decrease, demand, self._precision, self.cursor.drift)
        may_pass, may_fail = gamma.lo <= passes_to, fails_from < math.inf and fails_from <= gamma.hi
        by_rounding = not tie and gamma.hi <= passes_to and fails_from <= gamma.lo
        if tie:
            accepted = not strict
        elif self._has_not_moved(decrease):
            accepted = by_rounding = False
        elif may_pass and may_fail:
            # Try first what the next row suggests: an accepted trial is followed by a longer one.
            accepted = (bool(row) and self.cursor.goes_on(i, d, row)) != bool(self._pick(2))
            gamma.narrow(*((0.0, passes_to) if accepted else (fails_from, math.inf)))
        else:
            accepted = may_pass
        outcome = (accepted, self.cursor.row, tie, by_rounding)
        self.tests.append(Test(self.request, decrease, demand, *outcome))
        return accepted

    def _has_not_moved(self, decrease: Decrease) -> bool:
        """A start that is logged on a bound is on it, if a trial there changes no digit of f."""
        if self.state.k or self.request is None or (wall := self.request.wall) is None:
            return False
        same = decrease.lo == 0 == decrease.hi and not self._precision.f.coarse
        return same and self.cursor.log[0][self.request.coordinate] == wall.exact

    def _best(self, searches: Sequence[Search[Any]]) -> Search[Any]:
        """The first of the lowest. Searches that found nothing share f(x_k), and count as one."""
        ends = [each.value.row for each in self.searches if each.d and not each.failed]
        repeats = self.cursor.count_again(ends)
        if repeats and self._pick(2) == 0:
            self.cursor.pass_over_end_points(repeats)
        distinct: dict[int, Search[Any]] = {}
        for search in searches:
            distinct.setdefault(id(search.value), search)
        top = min(ceiling(each.value, self._precision) for each in distinct.values())
        lowest = [each for each in distinct.values() if not each.value.lo > top]
        moved = all(each.value is not self.state.value for each in lowest)
        if moved and len({each.value.lo for each in lowest}) == 1 and self._precision.true_ties:
            return lowest[0]
        return lowest[self._pick(len(lowest))]


def _asks_the_same(test: Test, decrease: Decrease, demand: Demand) -> bool:
    if test.decrease is not decrease:
        return False
    asked, now = (list(map(id, (each.gamma, *each.lengths))) for each in (test.demand, demand))
    return asked == now
