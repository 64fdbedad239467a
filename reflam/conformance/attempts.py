"""Tries a guess on the logs, and says whether its fit is a real one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from reflam.conformance.departures import Guess, Sample, Suspects
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.premises import Kinds, Premises
from reflam.conformance.replay.ranges import Known, Range, common, ends_of
from reflam.conformance.replay.search import Bookmark, ReplayResult, replay
from reflam.variants.variant import PAPER, Part

_LARGE_SHARE = 0.45
_WIDEST = 1e6  # the ratio between the ends of a range that still names a number


class OutOfBudget(Exception):
    pass


class Attempt(NamedTuple):
    guess: Guess
    outcomes: list[ReplayResult]  # one for each case

    @property
    def fits(self) -> bool:
        return all(outcome.status == "fits" for outcome in self.outcomes)

    @property
    def reach(self) -> int:
        return sum(outcome.place.row for outcome in self.outcomes)

    def count(self, kind: str) -> int:
        """The rows of a kind that a `Place` counts."""
        return sum(getattr(outcome.place, kind) for outcome in self.outcomes)

    def failing(self) -> list[int]:
        """The cases that it does not reproduce. The plainest probes come first."""
        return [i for i, outcome in enumerate(self.outcomes) if outcome.status != "fits"]

    def constant(self, name: str) -> Range | None:
        """A program has one cap or threshold, whatever the case."""
        return common([outcome.premises.constants[name] for outcome in self.outcomes])

    def constants_for(self, guess: Guess) -> dict[str, Range]:
        """What the cases that it reproduces show of the numbers that it shares with `guess`."""
        known = [each.premises.constants for each in self.outcomes if each.status == "fits"]
        parts = set(self.guess.variant.parts) & set(guess.variant.parts) if known else ()
        return {
            constant.name: ends
            for part in parts
            if (constant := part.change.constant) is not None and part.number is None
            if (ends := common([each[constant.name] for each in known]))
        }

    def numbers(self) -> dict[str, Range | None]:
        """Those that it takes from the logs, but for α̃₀. None where no one value fits them all."""
        found = {name: self.constant(name) for name in self.outcomes[0].premises.constants}
        for name in self.guess.freed - {"alpha0"}:
            found[name] = common([ends_of(each.premises.numbers[name]) for each in self.outcomes])
        return found

    def names_its_numbers(self) -> bool:
        """Whether each is one that a program could hold, and is known to within some magnitudes.

        One that may be 0, as γ may, needs an upper limit alone.
        """
        constants = (part.change.constant for part in self.guess.variant.parts)
        may_be_zero = {
            "gamma",
            "c",
            *(each.name for each in constants if each and each.may_be_zero),
        }
        if any(self._skips_long_steps(part) for part in self.guess.variant.parts):
            return False
        steps = (step for each in self.outcomes for step in each.premises.alpha0)
        return all(
            ends is not None and _is_definite(ends, name in may_be_zero)
            for name, ends in self.numbers().items()
        ) and ("alpha0" not in self.guess.freed or any(_is_definite(a, False) for a in steps))

    def _skips_long_steps(self, part: Part) -> bool:
        """A threshold that is most of the largest step stands in for some other rule."""
        constant = part.change.constant
        if constant is None or part.number is not None or part.form.startswith("fixed"):
            return False
        ends = self.constant(constant.name)
        return constant.name.endswith("threshold") and ends is not None and ends[0] > _LARGE_SHARE

    def has_a_second_gamma_in_doubt(self) -> bool:
        """Whether the γ of one test may be that of the others, or both are only fitted."""
        numbers = self.numbers()
        if ends := numbers.get("gamma_factor"):
            gammas = [(1.0, 1.0)]
        elif ends := numbers.get("other_gamma"):
            gammas = [ends_of(each.premises.numbers["gamma"]) for each in self.outcomes]
        else:
            return False
        fitted = "gamma" in numbers and len(self.outcomes) == 1
        return fitted or not any(_exceeds(ends, gamma) or _exceeds(gamma, ends) for gamma in gammas)


def _exceeds(larger: Range, smaller: Range) -> bool:
    """The two may touch, as they do where a test was a tie."""
    return larger[0] > smaller[1] or (
        larger[0] > 0.999 * smaller[1] and larger[1] > 1.01 * smaller[0]
    )


def _is_definite(known: Known, may_be_zero: bool) -> bool:
    lo, hi = ends_of(known)
    return hi < math.inf and (hi <= _WIDEST * lo or (may_be_zero and lo == 0))


def _fixed(attempt: Attempt) -> int:
    numbers = (known for each in attempt.outcomes for known in each.premises.numbers.values())
    return sum(hi <= 1.01 * lo for lo, hi in map(ends_of, numbers))


def _is_contrived(premises: Premises) -> bool:
    """Whether it needs a δ near 0, or a γ that only rounding makes fit."""
    for name, known in {**premises.numbers, **premises.constants}.items():
        if not isinstance(known, tuple):
            continue
        lo, hi = known
        if "gamma" in name and 0 < hi < lo * (1 + 1e-9):
            return True
        if name == "delta" and hi < 1e-6:
            return True
    return False


class Bench:
    """Raises OutOfBudget once it has replayed a number of rows in proportion to the logs."""

    def __init__(
        self, cases: Sequence[Sample], suspects: Suspects, advance: Callable[[int], object]
    ) -> None:
        self._cases, self._suspects, self._advance = cases, suspects, advance
        rows = sum(case.log.length for case in cases)
        self.budget = 20_000 + min(200 * rows, 300_000) + 10 * rows

    def attempt(self, guess: Guess, rival: Attempt | None = None, lead: int = 0) -> Attempt | None:
        """None if it is contrived, or reproduces less than `rival` does."""
        outcomes: dict[int, ReplayResult] = {}
        shared = {} if rival is None or rival.fits else rival.constants_for(guess)
        for index in sorted(range(len(self._cases)), key=lambda index: index != lead):
            given = replace(self._suspects.premises(guess, index), constants=shared)
            outcome = self._replay(self._cases[index].log, given, guess.method, rival is None)
            outcomes[index] = outcome
            if rival is not None:
                before = rival.outcomes[index]
                gain = outcome.place.row - before.place.row
                # In a case that it does not reproduce, the rival may have got further by luck.
                worse = gain < 0 and (index == lead or before.status == "fits")
                if worse or _is_contrived(outcome.premises):
                    return None
                if index == lead and outcome.status != "fits" and not gain:
                    return rival._replace(guess=guess)
            if outcome.status == "fits":
                shared = dict(outcome.premises.constants)
        found = Attempt(guess, [outcomes[index] for index in sorted(outcomes)])
        found = self._again(found, rival is None) if found.fits else found
        if rival is not None and (
            found.reach < rival.reach or any(_is_contrived(o.premises) for o in found.outcomes)
        ):
            return None
        return found

    def glance(self, guess: Guess, parent: Attempt, lead: int) -> int | None:
        """How many more rows it takes than its parent, by a replay of the last iterations alone.

        None if those cannot tell, since the state that they start from may not be this guess's.
        """
        before, stopped = parent.guess, parent.outcomes[lead]
        if (
            stopped.bookmark is None
            or (guess.method, guess.variant.own) != (before.method, before.variant.own)
            or not set(guess.variant.parts) >= set(before.variant.parts)
        ):
            return None
        premises = self._suspects.premises(guess, lead)
        premises = replace(premises, constants=stopped.premises.constants)
        # What the parent has learnt of γ and c may rest on the very rule that is wrong.
        for name in {"theta", "delta"} - (guess.freed - before.freed):
            premises = premises.having(name, stopped.premises.of(name))
        log = self._cases[lead].log.head(stopped.place.row + 2)
        outcome = self._replay(log, premises, guess.method, False, stopped.bookmark)
        return outcome.place.row - stopped.place.row + (outcome.status == "fits")

    def _again(self, attempt: Attempt, thorough: bool) -> Attempt:
        """What late rows show of a parameter must fit the early rows too, hence a second pass."""
        outcomes = [
            outcome
            if replace(outcome.premises, variant=PAPER).complete
            else self._replay(case.log, outcome.premises, outcome.method, thorough)
            for case, outcome in zip(self._cases, attempt.outcomes, strict=True)
        ]
        again = attempt._replace(outcomes=outcomes)
        # A parameter that only this pass has fixed needs one more.
        return (
            self._again(again, thorough)
            if again.fits and _fixed(again) > _fixed(attempt)
            else again
        )

    def _replay(
        self,
        log: Log,
        premises: Premises,
        method: Kinds,
        thorough: bool,
        start: Bookmark | None = None,
    ) -> ReplayResult:
        if self.budget < 0:
            raise OutOfBudget
        outcome = replay(log, premises, method, thorough=thorough, start=start)
        self.budget -= outcome.work + log.n
        self._advance(outcome.work)
        return outcome
