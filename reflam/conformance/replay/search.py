"""Replays a whole log, and backtracks over the outcomes that its numbers leave open."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from reflam.conformance.reading.log import Log
from reflam.conformance.reading.precision import DOUBLE
from reflam.conformance.replay.choices import Choices
from reflam.conformance.replay.cursor import End, Place
from reflam.conformance.replay.obstacle import Obstacle, describe_obstacle
from reflam.conformance.replay.on_spans import SpanState, as_span
from reflam.conformance.replay.premises import NUMBERS, Kinds, Premises
from reflam.conformance.replay.ranges import Known, Range
from reflam.conformance.replay.span import Mismatch, Origin, Span
from reflam.conformance.replay.walk import Test, Walk
from reflam.conformance.replay.walls import Coordinate
from reflam.records import Iteration, State

# A test's outcome shows in the very next trial, so one that this many rows bear out is final.
_MEMORY = 16
_MAX_FRAMES = 64
# Tries that get no further. Giving up on a departure only leaves it unnamed, so that comes sooner.
_MAX_RETRIES = 2000
_MAX_RETRIES_OF_DEPARTURE = 60
_MAX_RETRIES_FURTHER_BACK = 200
_MAX_IDLE = 3  # iterations that take no row

# Told of each whole iteration, once no backtracking can reach it, and of the rows it ends at.
Observer = Callable[[Iteration[Any], Sequence[Test], Place], None]


# "lost": the log is too coarse to follow, or has too many open outcomes to try them all.
Fit = Literal["fits", "departs", "lost"]


class Bookmark(NamedTuple):
    """The start of an iteration, in plain numbers, from which other rules can be tried."""

    k: int
    place: Place
    x: list[tuple[float, float, float]]  # the ends, and the exact value
    value: Range
    steps: list[Known]
    d: tuple[int, ...]


class ReplayResult(NamedTuple):
    status: Fit
    place: Place  # `place.row` rows were reproduced
    method: Kinds
    premises: Premises  # narrowed by those rows
    obstacle: Obstacle | None
    bookmark: Bookmark | None  # some iterations before a departure, if there are that many
    met: frozenset[tuple[int, int]]  # the bounds that stopped a trial, by coordinate and side
    work: int  # about how many rows were replayed, retries included


@dataclass
class _Frame:
    """One iteration, with all that is needed to try it again."""

    state: State[Any]
    place: Place
    choices: Choices = field(default_factory=lambda: Choices([]))
    trail: list[tuple[Span, float, float, Origin]] = field(default_factory=list)
    record: Iteration[Any] | None = None
    tests: Sequence[Test] = ()
    end: Place = field(default_factory=Place)


def replay(
    log: Log,
    premises: Premises,
    method: Kinds,
    observe: Observer | None = None,
    *,
    thorough: bool = True,
    start: Bookmark | None = None,
) -> ReplayResult:
    """`observe` hears of every whole iteration if the log fits, and otherwise of only some.

    A replay that is not `thorough` gives up sooner, and does not describe what stopped it.
    """
    return _Replayer(Walk(log, premises, method), premises, observe, thorough, start).run()


def replay_further_back(log: Log, premises: Premises, method: Kinds) -> ReplayResult:
    """Where a rule leaves out the trial after a test, the outcome may show only much later."""
    replayer = _Replayer(Walk(log, premises, method), premises, None, False, None)
    replayer.memory, replayer.limit = log.length, _MAX_RETRIES_FURTHER_BACK
    return replayer.run()


class _Replayer:
    def __init__(
        self,
        walk: Walk,
        premises: Premises,
        observe: Observer | None,
        thorough: bool,
        start: Bookmark | None,
    ) -> None:
        self._premises, self._observe, self._thorough = premises, observe, thorough
        self._walk, self._arithmetic, cursor = walk, walk.arithmetic, walk.cursor
        first = cursor.log[0]
        if start is None:
            # The first row may itself be rounded from what the program went on with.
            x0 = [(*cursor.around(each), cursor.exact(each)) for each in first[:-1]]
            start = Bookmark(0, Place(), x0, (first[-1],) * 2, [*premises.alpha0], (1,) * len(x0))
        x = tuple(Coordinate(walk.arithmetic, *each) for each in start.x)
        self._first_steps = [as_span(step, walk.arithmetic) for step in start.steps]
        value = walk.value_in(first)
        value.lo, value.hi = start.value
        state = SpanState(start.k, x, value, tuple(self._first_steps), start.d)
        self._frames = deque([_Frame(state, start.place)])
        self._work, self.memory = 0, _MEMORY
        self.limit = _MAX_RETRIES if thorough else _MAX_RETRIES_OF_DEPARTURE

    def run(self) -> ReplayResult:
        frames, cursor = self._frames, self._walk.cursor
        farthest: ReplayResult | None = None
        retries, limit = 0, self.limit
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
                if not self._backtrack(farthest.place.judged - self.memory):
                    return farthest._replace(work=self._work)

    def _advance(self, frame: _Frame) -> None:
        frames, walk = self._frames, self._walk
        self._arithmetic.trail = frame.trail
        frame.record, frame.tests = None, ()
        try:
            it = walk.iteration(frame.state, frame.place, frame.choices)
        finally:
            self._work += max(walk.cursor.row - frame.place.row, 0) + 2
            if frame.state.k == 0:
                self._first_steps[: len(walk.alpha_bars)] = walk.alpha_bars
        frame.record, frame.tests, frame.end = it, walk.tests, walk.cursor.place
        idle = len(frames) > _MAX_IDLE and frames[-_MAX_IDLE].place.row == frame.end.row
        if idle or all(search.failed and not search.trials for search in it.searches):
            walk.cursor.peek()
            raise Mismatch
        frames.append(_Frame(it.after, frame.end))
        while len(frames) > _MAX_IDLE + 1 and (
            frames[0].end.judged < frame.end.judged - self.memory or len(frames) > _MAX_FRAMES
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
        steps += [trial.alpha for trial in walk.line.trials]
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
                self._observe(frame.record, frame.tests, frame.end)

    def _outcome(self, status: Fit) -> ReplayResult:
        walk, before, frames = self._walk, self._premises, self._frames
        premises = replace(
            before,
            numbers={
                name: _learnt(before.numbers[name], getattr(walk.p, name)) for name in NUMBERS
            },
            alpha0=tuple(map(_learnt, before.alpha0, self._first_steps)),
            constants={
                name: _ends(getattr(walk.rules, name))
                for name, known in before.known_constants().items()
                if isinstance(known, tuple)
            },
        )
        obstacle = bookmark = None
        if status == "departs" and self._thorough:
            # Before the first iteration there is none, and the open frame has no record yet.
            last = frames[max(len(frames) - 2, 0)]
            obstacle = describe_obstacle(walk, last.record, last.tests)
        if status != "fits" and (state := frames[0].state).k:
            x = [(*_ends(each), each.exact) for each in state.x]
            steps: list[Known] = [_ends(step) for step in state.alpha_tilde]
            bookmark = Bookmark(state.k, frames[0].place, x, _ends(state.value), steps, state.d)
        met = frozenset(
            (i, wall.side)
            for i, walls in enumerate(getattr(walk.rules, "box", None) or ())
            for wall in walls
            if wall is not None and wall.met
        )
        method, place = (walk.p.linesearch, walk.p.framework), walk.cursor.place
        return ReplayResult(status, place, method, premises, obstacle, bookmark, met, self._work)


def _ends(span: Span) -> Range:
    return span.lo, span.hi


def _learnt(known: Known, span: Span) -> Known:
    return _ends(span) if isinstance(known, tuple) else known
