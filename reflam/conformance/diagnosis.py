"""Finds the fewest named departures under which the boxes reproduce some logs, whole."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from reflam.conformance.departures import DEPARTURES, Departure
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.premises import Method, Premises, Range
from reflam.conformance.replay.rules import PAPER, Rules
from reflam.conformance.replay.search import Outcome, replay

MAX_CHANGES = 3
_BREADTH = 8  # partial explanations that are built on, at each depth


class Case(NamedTuple):
    log: Log
    premises: Premises


class Diagnosis(NamedTuple):
    departures: tuple[Departure, ...]  # empty if nothing known fits
    outcomes: Sequence[Outcome] = ()  # one for each case
    rivals: Sequence[str] = ()  # other causes that fit with as few changes
    exhaustive: bool = True

    @property
    def cause(self) -> str | None:
        return " + ".join(departure.id for departure in self.departures) or None


class _Attempt(NamedTuple):
    changes: tuple[int, ...]  # places in DEPARTURES
    rules: Rules
    method: Method
    fitted: int = 0  # cases that it reproduces
    lead: int = 0  # the first case that it does not
    row: int = 0  # how far it gets in that one


def _promise(attempt: _Attempt) -> tuple[int, int, int]:
    """A change with a free number can get far by chance, so those without one go first."""
    departures = [DEPARTURES[change] for change in attempt.changes]
    free = sum(bool(each.constant or each.rules.freed) for each in departures)
    return free, -attempt.fitted, -attempt.row


def _is_contrived(outcome: Outcome) -> bool:
    """Whether it needs c = 1, which the paper rules out, or a γ that only rounding makes fit."""
    c, gamma = (outcome.premises.numbers[name] for name in ("c", "gamma"))
    on_an_edge = isinstance(gamma, tuple) and 0 < gamma[1] < gamma[0] * (1 + 1e-9)
    return on_an_edge or (isinstance(c, tuple) and c[0] > 0.999)


class _OutOfBudget(Exception):
    pass


def diagnose(
    cases: Sequence[Case], methods: Sequence[Method], advance: Callable[[int], object] = int
) -> Diagnosis:
    search = _Search(cases, methods, advance)
    exhaustive = True
    try:
        search.run()
    except _OutOfBudget:
        exhaustive = False
    if not search.found:
        return Diagnosis((), exhaustive=exhaustive)
    best, *others = (search.found[changes] for changes in sorted(search.found))
    rivals = dict.fromkeys(str(other.cause) for other in others if other.cause != best.cause)
    return best._replace(rivals=list(rivals))


class _Search:
    def __init__(
        self, cases: Sequence[Case], methods: Sequence[Method], advance: Callable[[int], object]
    ) -> None:
        self._cases, self._methods, self._advance = cases, methods, advance
        # The rows to replay before giving up. A long log leaves room for a few whole replays.
        rows = sum(case.log.length for case in cases)
        self._budget = 100_000 + min(50 * rows, 500_000) + 3 * rows
        self._tried: set[tuple[tuple[int, ...], Method]] = set()
        self.found: dict[tuple[int, ...], Diagnosis] = {}

    def run(self) -> None:
        """A change is worth building on only if it takes the replay further."""
        roots = [self._try(_Attempt((), PAPER, method)) for method in self._methods]
        level = [root for root in roots if root is not None]
        self.found.clear()
        harmless: list[_Attempt] = []
        for depth in range(1, MAX_CHANGES + 1):
            further = []
            for parent in sorted(level, key=_promise)[:_BREADTH]:
                if self.found and depth > 1:
                    return
                for child in self._extend(parent, range(len(DEPARTURES))):
                    if (child.lead, child.row) != (parent.lead, parent.row):
                        further.append(child)
                    elif depth == 1:
                        harmless.append(child)
            if depth == 2 and not self.found:
                further += self._hidden_pairs(harmless)
            if self.found:
                return
            level = further

    def _hidden_pairs(self, harmless: list[_Attempt]) -> Iterator[_Attempt]:
        """Two changes may first show at one row, where neither helps without the other."""
        usual = {(DEPARTURES[a.changes[0]].id, a.method): a for a in reversed(harmless)}
        for b, a in combinations(usual.values(), 2):
            if a.method == b.method == harmless[0].method:
                children = self._extend(a, b.changes)
                yield from (each for each in children if (each.lead, each.row) != (a.lead, a.row))

    def _extend(self, parent: _Attempt, indices: Sequence[int]) -> Iterator[_Attempt]:
        """The parent with one more change, wherever that reproduces no fewer rows."""
        for index in indices:
            changes = tuple(sorted((*parent.changes, index)))
            rules = parent.rules.together_with(DEPARTURES[index].rules)
            ids = {DEPARTURES[change].id for change in changes}
            if rules is None or len(ids) < len(changes) or not self._applies(DEPARTURES[index]):
                continue
            if (changes, parent.method) not in self._tried:
                self._tried.add((changes, parent.method))
                if child := self._try(parent._replace(changes=changes, rules=rules)):
                    yield child

    def _applies(self, departure: Departure) -> bool:
        """What was not given is inferred, so it cannot be at fault."""
        rules = departure.rules
        if rules.other_linesearch or rules.other_framework:
            return len({method[bool(rules.other_framework)] for method in self._methods}) == 1
        return rules.freed is None or self._cases[0].premises.knows(rules.freed)

    def _try(self, attempt: _Attempt) -> _Attempt | None:
        """Replay until a case fails. The one that stopped the parent comes first."""
        outcomes: dict[int, Outcome] = {}
        shared: dict[str, Range] = {}
        for index in sorted(range(len(self._cases)), key=lambda index: index != attempt.lead):
            outcome = self._replay(self._cases[index], attempt, shared)
            if index == attempt.lead and outcome.place.row < attempt.row:
                return None
            if attempt.changes and _is_contrived(outcome):
                return None
            if outcome.status != "fits":
                return attempt._replace(fitted=len(outcomes), lead=index, row=outcome.place.row)
            outcomes[index] = outcome
            # A program has one cap or threshold. Its other γ may follow the given one.
            shared = {name: ends for name, ends in outcome.constants.items() if "gamma" not in name}
        departures = tuple(DEPARTURES[change] for change in attempt.changes)
        in_order = [outcomes[index] for index in sorted(outcomes)]
        freed = attempt.rules.freed
        # Inferring a parameter blurs it. That explains nothing if the given value still fits.
        telling = outcomes if len(departures) > 1 else [attempt.lead]
        if freed is None or not all(
            outcomes[index].premises.allows(freed, self._cases[index].premises) for index in telling
        ):
            self.found.setdefault(attempt.changes, Diagnosis(departures, in_order))
        return None

    def _replay(self, case: Case, attempt: _Attempt, constants: dict[str, Range]) -> Outcome:
        """What late rows show of a parameter must fit the early rows too, hence a second pass."""
        premises = case.premises.without(attempt.rules.freed)
        rules = dataclasses.replace(attempt.rules, freed=None)
        for _ in range(1 if premises.complete else 2):
            if self._budget < 0:
                raise _OutOfBudget
            outcome = replay(case.log, premises, attempt.method, rules, constants=constants)
            self._budget -= outcome.work
            self._advance(outcome.place.row)
            if outcome.status != "fits":
                break
            premises = outcome.premises
        return outcome
