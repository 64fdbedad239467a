"""Names the cause of the first departure, goes on with it in place, and repeats."""

import contextlib
import heapq
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, count
from typing import NamedTuple

from reflam.conformance.attempts import Attempt, Bench, OutOfBudget
from reflam.conformance.departures import BOX, CAUSES, FREED, Guess, Move, Sample, Suspects
from reflam.conformance.replay.premises import Kinds
from reflam.conformance.replay.ranges import Known, ends_of, simplest, value_of
from reflam.records import Walls
from reflam.variants.variant import NAMED

# The rows that a change must explain to be believed where it does not explain them all. A change
# with a free number gets further by chance.
_PRICE, _PRICE_OF_A_BOX, _PRICE_OF_A_NUMBER = 8, 16, 40
_PRICE_IN_PART = 24  # more for each change, since a rule with no name may mimic it for a while
_FEW = 3  # changes that are believed at any price, if they fit and have one number at most
_DEBT = 50  # how far short of its price a guess may fall, and still be built on
_PATIENCE, _PATIENCE_A_ROW = 12_000, 40  # rows replayed since anything more was explained

# These explain rows that no replay objects to: steps too small to see, and repeats of a point.
_ZERO = "zero-length-trial"
_UNCOUPLED = Move("no-coupling", "")
_QUIET = {"faint": [_UNCOUPLED], "repeats": [Move(_ZERO, "first"), Move(_ZERO, "all")]}


class Diagnosis(NamedTuple):
    attempt: Attempt | None = None  # the best one, if it explains anything
    changes: Sequence[str] = ()
    dropped: Sequence[str] = ()  # what the declared variant has, and the program has not
    rivals: Sequence[tuple[str, Attempt]] = ()  # other causes that fit with as few changes
    exhaustive: bool = True
    peers: Sequence[Attempt] = ()  # the same changes, with another method that does as well

    @property
    def cause(self) -> str | None:
        return (" + ".join(self.changes) or None) if self.attempt and self.attempt.fits else None


def diagnose(
    cases: Sequence[Sample], methods: Sequence[Kinds], advance: Callable[[int], object] = int
) -> Diagnosis:
    suspects = Suspects(cases, methods)
    bench = Bench(cases, suspects, advance)
    search = _Search(cases, suspects, bench)
    best = search.run([Guess(method, suspects.declared) for method in methods])
    if best is None:
        return Diagnosis(exhaustive=bench.budget >= 0)
    if best.fits and _pin(suspects, best):
        # An inferred parameter is blurred, and so would hide a tie that the program refuses.
        again = _Search(cases, suspects, bench).run([best.guess], keep_roots=True)
        best = again if again is not None and again.fits else best
    suspects.pins = [{} for _ in cases]
    rivals = search.rivals(best) if best.fits else []
    # A bound or a method is inferred only once it has been ruled out that it is idle.
    exhaustive, bench.budget = bench.budget >= 0, sys.maxsize
    if [name for name in suspects.changes(best.guess) if name in NAMED] == [_ZERO]:
        # By itself it is no departure: with the bounds declared, these rows conform.
        best = search.as_good(suspects.without(best.guess, _ZERO), best) or best
    changes, dropped = suspects.changes(best.guess), suspects.dropped(best.guess)
    best = search.with_fewest_walls(best)
    others = (best.guess._replace(method=each) for each in methods if each != best.guess.method)
    alike = (guess for guess in others if suspects.changes(guess) == changes)
    peers = [peer for guess in alike if (peer := search.as_good(guess, best))]
    return Diagnosis(best, changes, dropped, rivals, exhaustive, peers)


def _pin(suspects: Suspects, attempt: Attempt) -> bool:
    """Take a freed parameter to be a short decimal, if the logs all but say so."""

    def pinned(known: Known) -> Known:
        lo, hi = ends_of(known)
        value = simplest(lo, hi)
        return value if hi < lo * (1 + 1e-9) and float(f"{value:.6g}") == value else known

    for pins, outcome in zip(suspects.pins, attempt.outcomes, strict=True):
        for name in attempt.guess.freed:
            if (values := tuple(map(pinned, outcome.premises.of(name)))) != outcome.premises.of(
                name
            ):
                pins[name] = values
    return any(suspects.pins)


class _Search:
    """Best first. A change is built on only if it takes the replay further."""

    def __init__(self, cases: Sequence[Sample], suspects: Suspects, bench: Bench) -> None:
        self._cases, self._suspects, self._bench = cases, suspects, bench
        # An attempt, the case to get further in, and for a second round the moves to pair up.
        self._queue: list[tuple[tuple[int, ...], Attempt, int, list[Move] | None]] = []
        self._order = count()
        self._tried: set[tuple[Guess, int]] = set()
        self._reached: dict[tuple[str, ...], int] = {}
        self._paired: set[int] = set()
        self._helpful: dict[Move, None] = {}
        self._fitting: list[Attempt] = []  # as they come up
        self._found: list[Attempt] = []  # and once they have been tidied
        self._partial: Attempt | None = None

    def run(self, guesses: Sequence[Guess], keep_roots: bool = False) -> Attempt | None:
        """One that fits, or else the one that explains most."""
        with contextlib.suppress(OutOfBudget):
            roots = [root for guess in guesses if (root := self._bench.attempt(guess))]
            if any(root.fits for root in roots):
                return roots[0] if keep_roots else None
            self._start = self._best_score = max(map(self._score, roots))
            self._open(roots)
            patience = _PATIENCE + _PATIENCE_A_ROW * sum(case.log.length for case in self._cases)
            limit = self._bench.budget - patience
            while not self._settled() and self._queue and self._bench.budget > limit:
                before = self._best_score
                self._round(*heapq.heappop(self._queue)[1:])
                limit = self._bench.budget - patience if self._best_score > before else limit
        self._settled()
        return min(self._found, key=self._rank, default=None) or (
            self._partial and self._pruned(self._partial)
        )

    def _open(self, roots: list[Attempt]) -> None:
        """Every single change to the method that gets furthest, and those that help to the rest."""
        first, *others = sorted(roots, key=lambda root: -root.reach)
        ahead = {root.guess.method[1] for root in roots if root.reach == first.reach}
        self._outrun = {root.guess.method[1] for root in others} - ahead  # frameworks
        lead, *later = first.failing()
        self._round(first, lead, None)
        self._put(first, later)
        for root in others:
            # Under the wrong linesearch, the other's reference value is no help.
            for move in [*self._helpful, Move("other-reference-value", "")]:
                self._extend(root, root.failing()[0], [move])
            # One that stops at the same row comes up again, as half of a pair.
            self._put(root, root.failing() if root.reach < first.reach else [])

    def _round(self, parent: Attempt, lead: int, harmless: list[Move] | None) -> None:
        """Two changes may first show at one row, where neither helps without the other."""
        if harmless is not None:
            for pair in combinations(harmless, 2):
                self._extend(parent, lead, pair)
            return
        usual: dict[str, Move] = {}
        idle: set[Move] = set()
        present = {part.id for part in parent.guess.variant.parts}
        for move in self._suspects.moves(parent.guess):
            if move.id not in present and move.forerunner in idle:
                continue
            if self._extend(parent, lead, [move]) == 0:
                usual.setdefault(move.id, move)
                idle.add(move)
        if self._score(parent) >= self._best_score and parent.reach not in self._paired:
            self._paired.add(parent.reach)
            self._put(parent, [lead], list(usual.values()))

    def _put(self, attempt: Attempt, leads: list[int], harmless: list[Move] | None = None) -> None:
        for place, lead in enumerate(leads):
            score = self._score(attempt) - (0 if harmless is None else 3 * _PRICE)
            key = (-score, place, next(self._order))
            heapq.heappush(self._queue, (key, attempt, lead, harmless))

    def _extend(self, parent: Attempt, lead: int, moves: Iterable[Move]) -> int:
        """How much further than the parent these moves get."""
        guess: Guess | None = parent.guess
        for move in moves:
            guess = guess and self._suspects.after(guess, move)
        if guess is None or (guess, lead) in self._tried:
            return -1
        self._tried.add((guess, lead))
        if (gain := self._bench.glance(guess, parent, lead)) is not None and gain <= 0:
            return gain
        child = self._bench.attempt(guess, parent, lead)
        if child is None or child.reach == parent.reach:
            return -1 if child is None else 0
        if not all(self._differs(child, lead, name) for name in guess.freed - parent.guess.freed):
            return -1
        self._helpful.update(dict.fromkeys(moves))
        self._take(child)
        return child.reach - parent.reach

    def _differs(self, attempt: Attempt, index: int, name: str) -> bool:
        """Inferring a parameter blurs it. That explains nothing if the given value still fits."""
        learnt, given = attempt.outcomes[index].premises, self._cases[index].premises
        return any(
            not ends[0] <= value <= ends[1] if isinstance(ends, tuple) else ends != value
            for ends, value in zip(learnt.of(name), given.of(name), strict=True)
            if not isinstance(value, tuple)
        )

    def _take(self, attempt: Attempt) -> None:
        score, names = self._score(attempt), tuple(self._names(attempt))
        if attempt.fits:
            real = attempt.names_its_numbers() and not attempt.has_a_second_gamma_in_doubt()
            few = len(names) <= _FEW and len(attempt.numbers()) < 2
            if real and (few or score > self._start):
                self._fitting.append(attempt)
        elif attempt.reach > self._reached.get(names, 0) and score > self._best_score - _DEBT:
            # Other forms of these changes that get no further are one move away.
            self._reached[names] = attempt.reach
            self._queue = [each for each in self._queue if tuple(self._names(each[1])) != names]
            heapq.heapify(self._queue)
            self._put(attempt, attempt.failing())
            if score > self._best_score and attempt.names_its_numbers():
                self._best_score = score
            if score > self._score(self._partial or attempt) or self._partial is None:
                self._partial = attempt if self._is_credible(attempt) else self._partial

    def _is_credible(self, attempt: Attempt) -> bool:
        """Whether to speak of one that does not reproduce every row. Its numbers must be exact."""
        price = _PRICE_IN_PART + (_PRICE_OF_A_NUMBER if len(self._cases) > 1 else 0)
        margin = price * len(self._names(attempt))
        return (
            self._score(attempt) > self._start + margin
            and attempt.guess.method[1] not in self._outrun
            and attempt.names_its_numbers()
            and all(ends and value_of(ends) for ends in attempt.numbers().values())
        )

    def _names(self, attempt: Attempt) -> list[str]:
        return self._suspects.changes(attempt.guess) + self._suspects.dropped(attempt.guess)

    def _score(self, attempt: Attempt) -> int:
        free = {*FREED, *(part.id for part in attempt.guess.variant.parts if part.change.constant)}
        special = {BOX: _PRICE_OF_A_BOX, **dict.fromkeys(free, _PRICE_OF_A_NUMBER)}
        prices = (special.get(name, _PRICE) for name in self._names(attempt))
        # A probe may be short, and one that is reproduced to its end is no accident.
        whole = len(self._cases) - len(attempt.failing()) if len(self._cases) > 1 else 0
        return attempt.count("judged") + _PRICE_OF_A_NUMBER * whole - sum(prices)

    def _shortest(self) -> list[Attempt]:
        """The first form that fits, for each of the causes with the fewest changes."""
        firsts: dict[tuple[str, ...], Attempt] = {}
        for each in self._fitting:
            firsts.setdefault(tuple(self._names(each)), each)
        self._fitting = []
        return [each for names, each in firsts.items() if len(names) == min(map(len, firsts))]

    def _settled(self) -> bool:
        """Whether a cause has been found, and leaves too few repeated points for a better one."""
        self._found += [self._with_quiet_changes(self._pruned(each)) for each in self._shortest()]
        return any(each.count("repeats") <= _PRICE * len(self._cases) for each in self._found)

    def _rank(self, attempt: Attempt) -> tuple[int, int, list[int]]:
        """A repeated point is no departure, but a cause that accounts for it is the likelier."""
        loud, repeats = set(self._names(attempt)) - {_ZERO}, attempt.count("repeats")
        changes = [CAUSES.index(name) for name in self._suspects.changes(attempt.guess)]
        return _PRICE * len(loud) + repeats, len(loud), changes

    def as_good(self, guess: Guess | None, attempt: Attempt) -> Attempt | None:
        with contextlib.suppress(OutOfBudget):
            other = guess and self._bench.attempt(guess, attempt)
            if other and other.outcomes is attempt.outcomes:  # it stopped at the same row
                other = self._bench.attempt(other.guess)
            if other and other.reach >= attempt.reach and other.fits >= attempt.fits:
                return other if other.names_its_numbers() else None
        return None

    def _pruned(self, attempt: Attempt) -> Attempt:
        """A later change may explain all that an earlier one did, and a c that may be 0 is none."""
        if "c" in attempt.guess.freed:
            attempt = (
                self.as_good(self._suspects.after(attempt.guess, _UNCOUPLED), attempt) or attempt
            )
        for name in reversed(self._suspects.changes(attempt.guess)):
            if len(self._names(attempt)) > 1:
                smaller = self._suspects.without(attempt.guess, name)
                attempt = self.as_good(smaller, attempt) or attempt
        return attempt

    def _with_quiet_changes(self, attempt: Attempt) -> Attempt:
        """Each is added if it accounts for most rows of its kind."""
        for kind, moves in _QUIET.items():
            fewest = attempt.count(kind) / 2
            for move in moves:
                guess = self._suspects.after(attempt.guess, move) if fewest else None
                if (other := self.as_good(guess, attempt)) and other.count(kind) < fewest:
                    attempt, fewest = other, other.count(kind)
        return attempt

    def rivals(self, best: Attempt) -> list[tuple[str, Attempt]]:
        """The other causes that were found, and those that have one change in place of another."""
        changes = self._suspects.changes(best.guess)
        found = [each for each in self._found if self._rank(each)[1] <= self._rank(best)[1]]
        causes: dict[str, Attempt] = {}
        for each in (*found, *(self._neighbours(best, changes) if len(changes) > 1 else ())):
            causes.setdefault(" + ".join(self._suspects.changes(each.guess)), each)
        return [each for each in causes.items() if each[0] not in ("", " + ".join(changes))]

    def _neighbours(self, best: Attempt, changes: list[str]) -> Iterator[Attempt]:
        for name in changes:
            smaller, seen = self._suspects.without(best.guess, name), set(changes)
            if name == _ZERO or self.as_good(smaller, best):
                continue
            for move in self._helpful:
                guess = None if move.id in seen else self._suspects.after(smaller, move)
                if other := self.as_good(guess, best):
                    seen.add(move.id)
                    yield other

    def with_fewest_walls(self, attempt: Attempt) -> Attempt:
        """An inferred box starts as the least one around the rows. Most faces are no bounds."""
        if (hull := attempt.guess.box) is None:
            return attempt

        def keeping(walls: set[tuple[int, int]]) -> Attempt | None:
            box = tuple(
                Walls(lower if (i, -1) in walls else None, upper if (i, 1) in walls else None)
                for i, (lower, upper) in enumerate(hull)
            )
            return self.as_good(attempt.guess._replace(box=box), attempt)

        met = {wall for outcome in attempt.outcomes for wall in outcome.met}
        if fewer := keeping(met):
            return fewer
        walls = {(i, side) for i in range(len(hull)) for side in (-1, 1)}
        for wall in sorted(walls - met):
            if other := keeping(walls - {wall}):
                fewer, walls = other, walls - {wall}
        return fewer or attempt
