"""Replays a whole log, and backtracks over the outcomes that its numbers leave open."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from reflam.conformance.reading.log import Log
from reflam.conformance.reading.precision import DOUBLE
from reflam.conformance.replay.choices import Choices
from reflam.conformance.replay.cursor import End, Place
from reflam.conformance.replay.obstacle import Obstacle, describe_obstacle
from reflam.conformance.replay.premises import (
    NUMBERS,
    Method,
    Premises,
    Range,
    as_span,
    learnt,
)
from reflam.conformance.replay.rules import PAPER, Rules
from reflam.conformance.replay.span import Arithmetic, Mismatch, Origin, Span
from reflam.conformance.replay.walk import Decision, SpanState, Walk
from reflam.records import Iteration, State

# A test's outcome shows in the very next trial, so one that this many rows bear out is final.
_MEMORY = 16
_MAX_FRAMES = 64
# Tries that get no further. Giving up on a departure only leaves it unnamed, so that comes sooner.
_MAX_RETRIES = 2000
_MAX_RETRIES_OF_DEPARTURE = 60
_MAX_IDLE = 3  # iterations that take no row

# Told of each whole iteration, once no backtracking can reach it, and of the rows it ends at.
Observer = Callable[[Iteration[Any], Sequence[Decision], Place], None]


# "lost": the log is too coarse to follow, or has too many open outcomes to try them all.
Status = Literal["fits", "departs", "lost"]


class Outcome(NamedTuple):
    status: Status
    place: Place  # `place.row` rows were reproduced
    method: Method
    premises: Premises  # narrowed by those rows
    constants: dict[str, Range]
    obstacle: Obstacle | None
    work: int  # about how many rows were replayed, retries included


@dataclass
class _Frame:
    """One iteration, with all that is needed to try it again."""

    state: State[Any]
    place: Place
    choices: Choices = field(default_factory=lambda: Choices([]))
    trail: list[tuple[Span, float, float, Origin]] = field(default_factory=list)
    record: Iteration[Any] | None = None
    decisions: Sequence[Decision] = ()
    end: Place = field(default_factory=Place)


def replay(
    log: Log,
    premises: Premises,
    method: Method,
    rules: Rules = PAPER,
    observe: Observer | None = None,
    constants: Mapping[str, Range] | None = None,
) -> Outcome:
    """`observe` hears of every whole iteration if the log fits, and otherwise of only some."""
    return _Replay(log, premises.without(rules.freed), method, rules, observe).run(constants or {})


class _Replay:
    def __init__(
        self, log: Log, premises: Premises, method: Method, rules: Rules, observe: Observer | None
    ) -> None:
        self._premises, self._observe, self._explains = premises, observe, rules is PAPER
        self._arithmetic = arithmetic = Arithmetic(log.precision.x.epsilon)
        self._walk = Walk(log, arithmetic, premises.parameters(arithmetic, method, rules), rules)
        *x0, value = log[0]
        # The first row may itself be rounded from what the program went on with.
        x = tuple(arithmetic.span(*self._walk.cursor.around(coordinate)) for coordinate in x0)
        steps = tuple(as_span(step, arithmetic) for step in premises.alpha0)
        start = SpanState(0, x, arithmetic.span(value, value), steps, (1,) * log.n)
        self._frames = deque([_Frame(start, Place())])
        self._first_steps = list(steps)
        self._work = 0

    def run(self, constants: Mapping[str, Range]) -> Outcome:
        self._walk.constants.update(
            {name: self._walk.span(*ends) for name, ends in constants.items()}
        )
        frames, cursor = self._frames, self._walk.cursor
        farthest: Outcome | None = None
        retries, limit = 0, _MAX_RETRIES if self._explains else _MAX_RETRIES_OF_DEPARTURE
        while True:
            try:
                self._advance(frames[-1])
            except End:
                self._report(list(frames))
                return self._outcome("fits")
            except Mismatch:
                if farthest is None or cursor.row > farthest.place.row:
                    farthest, retries = self._outcome("lost" if self._in_fog() else "departs"), 0
                retries += 1
                if retries > limit or self._work > limit * (50 + cursor.log.length // 10):
                    return farthest._replace(status="lost", work=self._work)
                if not self._backtrack(farthest.place.judged - _MEMORY):
                    return farthest._replace(work=self._work)

    def _advance(self, frame: _Frame) -> None:
        frames, walk = self._frames, self._walk
        self._arithmetic.trail = frame.trail
        frame.record, frame.decisions = None, ()
        try:
            it = walk.iteration(frame.state, frame.place, frame.choices)
        finally:
            self._work += max(walk.cursor.row - frame.place.row, 0) + 2
            if frame.state.k == 0:
                self._first_steps[: len(walk.alpha_bars)] = walk.alpha_bars
        frame.record, frame.decisions, frame.end = it, walk.decisions, walk.cursor.place
        if len(frames) > _MAX_IDLE and frames[-_MAX_IDLE].place.row == frame.end.row:
            walk.cursor.peek()
            raise Mismatch
        frames.append(_Frame(it.after, frame.end))
        while len(frames) > _MAX_IDLE + 1 and (
            frames[0].end.judged < frame.end.judged - _MEMORY or len(frames) > _MAX_FRAMES
        ):
            self._report([frames.popleft()])

    def _in_fog(self) -> bool:
        """Whether a row that does not fit may only show that faint steps were misread.

        That takes a coarse log, faint rows just before, and a row within a few steps of y.
        """
        walk, cursor, recent = self._walk, self._walk.cursor, list(self._frames)[-3:][0]
        grain = cursor.log.precision.x
        if cursor.faint == recent.place.faint or not (grain.coarse or grain.epsilon > DOUBLE):
            return False
        steps = [*walk.state.alpha_tilde, *(search.alpha for search in walk.searches)]
        steps += [trial.alpha for trial in walk.trials]
        reach = 10 * max(step.hi for step in steps) / (walk.p.delta.lo or 0.01)
        row = cursor.log[min(cursor.row, cursor.log.length - 1)]
        return all(y.lo - reach <= x <= y.hi + reach for x, y in zip(row, cursor.y, strict=False))

    def _backtrack(self, since: int) -> bool:
        """Go back to the latest choice that has another outcome, if there is one."""
        frames = self._frames
        for depth, frame in enumerate(reversed(frames)):
            if (script := frame.choices.next_script(since)) is not None:
                for _ in range(depth):
                    self._arithmetic.trail = frames.pop().trail
                    self._arithmetic.undo()
                self._arithmetic.trail = frame.trail
                self._arithmetic.undo()
                frame.choices = Choices(script)
                return True
        return False

    def _report(self, frames: Sequence[_Frame]) -> None:
        for frame in frames:
            if frame.record is not None and self._observe is not None:
                self._observe(frame.record, frame.decisions, frame.end)

    def _outcome(self, status: Status) -> Outcome:
        walk, before = self._walk, self._premises
        premises = Premises(
            {name: learnt(before.numbers[name], getattr(walk.p, name)) for name in NUMBERS},
            tuple(map(learnt, before.alpha0, self._first_steps)),
        )
        obstacle = None
        if status == "departs" and self._explains:
            # Before the first iteration there is none, and the open frame has no record yet.
            last = self._frames[max(len(self._frames) - 2, 0)]
            obstacle = describe_obstacle(walk, last.record, last.decisions)
        constants = {name: (span.lo, span.hi) for name, span in walk.constants.items()}
        method = (walk.p.linesearch, walk.p.framework)
        return Outcome(status, walk.cursor.place, method, premises, constants, obstacle, self._work)
