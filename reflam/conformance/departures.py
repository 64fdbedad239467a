"""The departures that a diagnosis can name, and the guesses that it makes of them.

Their rules are those of `reflam.variants`. Any named variant is a possible cause.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reflam.conformance.reading.log import Log
from reflam.conformance.replay.premises import PLAUSIBLE, Kinds, Premises, methods
from reflam.conformance.replay.ranges import Known
from reflam.kinds import LINESEARCH_KINDS
from reflam.records import Box, Walls
from reflam.variants.on_a_box import OnABox
from reflam.variants.variant import NAMED, Part, Variant

BOX = "box-bounds"
FREED = {f"other-{name}": name for name in ("theta", "delta", "alpha0", "c", "gamma")}
KINDS = ("other-linesearch", "other-framework")
_UNUSED = {"no-coupling": "c", "any-decrease-accepted": "gamma"}

# Where several causes fit a log, the earliest is named. One with a free number can fit more, so
# those come late, and so does a variant that is not listed.
_LISTED = (
    *KINDS,
    "strict-inequality",
    "no-coupling",
    "max-over-updated-steps",
    "shrink-only-after-failed-sweep",
    "steps-never-shrink",
    "steps-never-grow",
    "expansion-from-last-accepted-point",
    "step-halved-after-success",
    "rejected-step-stored",
    "direction-forgotten",
    "direction-swapped-after-failure",
    "opposite-direction-not-tried",
    BOX,
    "expansion-refused-on-bound",
    "last-of-equal-best-points",
    "other-reference-value",
    "decrease-linear-in-step",
    "cut-expansion-asks-too-little",
    "cut-step-stored-after-failure",
    "cut-step-stored-after-success",
    "step-halved-on-bound",
    "cut-expansion-stored",
    "zero-length-trial",
    "capped-expansions",
    "capped-step",
    "small-step-skipped",
    "snapped-to-bound",
    "small-cut-step-skipped",
    *FREED,
    "other-gamma-in-one-test",
)
CAUSES = (*_LISTED, *(name for name in NAMED if name not in _LISTED))


class Sample(NamedTuple):
    log: Log
    premises: Premises


class Guess(NamedTuple):
    """A program that may have written the logs. A part with no number leaves it to them."""

    method: Kinds
    variant: Variant
    freed: frozenset[str] = frozenset()  # given parameters to infer instead
    box: Box[float] | None = None  # an inferred one


class Move(NamedTuple):
    """One step from a guess to another. With an id of a variant and no form, it drops that part."""

    id: str
    form: str | None = None

    @property
    def forerunner(self) -> "Move":
        """A form that first shows wherever this one does. If it changes nothing, nor will this."""
        if self.id == "strict-inequality":
            return Move(self.id, "all")
        return Move(
            self.id, self.form and self.form.removesuffix("-failure").removesuffix("-times")
        )


def needs_a_box(part: Part) -> bool:
    return issubclass(part.change.definition, OnABox)


class Suspects:
    """The guesses about one program. `allowed` are the methods that agree with what is given."""

    def __init__(self, cases: Sequence[Sample], allowed: Sequence[Kinds]) -> None:
        self._cases, self._allowed = cases, allowed
        self.declared = cases[0].premises.variant
        self._bounded = any(case.premises.box for case in cases)
        self._hull = None if self._bounded else _hull([case.log for case in cases])
        # For each case, the values that the program has turned out to use for freed parameters.
        self.pins: list[dict[str, tuple[Known, ...]]] = [{} for _ in cases]

    def premises(self, guess: Guess, index: int) -> Premises:
        log, premises = self._cases[index]
        for name in guess.freed:
            pinned = self.pins[index].get(name)
            premises = premises.having(name, pinned) if pinned else premises.without(name)
        for name, ends in PLAUSIBLE.items():
            premises = premises if premises.knows(name) else premises.having(name, (ends,))
        box = premises.box if guess.box is None else guess.box[: log.n]
        return replace(premises, variant=guess.variant, box=box)

    def changes(self, guess: Guess) -> list[str]:
        """The ids of what it has beyond what was given. What was inferred cannot be at fault."""
        found = {part.id for part in guess.variant.parts if part not in self.declared.parts}
        found |= {f"other-{name}" for name in guess.freed} | ({BOX} if guess.box else set())
        for index, kind in enumerate(KINDS):
            if all(method[index] != guess.method[index] for method in self._allowed):
                found.add(kind)
        return sorted(found, key=CAUSES.index)

    def dropped(self, guess: Guess) -> list[str]:
        """The parts of the declared variant that it lacks."""
        ids, own = {part.id for part in guess.variant.parts}, self.declared.own
        lost = [own.name] if own is not None and guess.variant.own is None else []
        return lost + [part.id for part in self.declared.parts if part.id not in ids]

    def moves(self, guess: Guess) -> Iterator[Move]:
        if guess.variant.own is not None:
            yield Move(guess.variant.own.name)
        yield from (Move(part.id) for part in guess.variant.parts if part in self.declared.parts)
        for name in CAUSES:
            if name not in NAMED:
                yield Move(name)
                continue
            # A form with no number says more than one that the log must supply a number for.
            for change in sorted(NAMED[name], key=lambda change: change.constant is not None):
                yield Move(name, change.form)

    def after(self, guess: Guess, move: Move) -> Guess | None:
        """None if the move changes nothing."""
        if move.id in KINDS:
            kept = 1 - KINDS.index(move.id)
            others = (each for each in methods(None, None) if each != guess.method)
            return guess._replace(method=next(m for m in others if m[kept] == guess.method[kept]))
        if move.id == BOX:
            return None if guess.box or not self._hull else guess._replace(box=self._hull)
        if (name := FREED.get(move.id)) is not None:
            given = name not in guess.freed and all(c.premises.knows(name) for c in self._cases)
            given = given and name not in _unused(guess.variant)
            return guess._replace(freed=guess.freed | {name}) if given else None
        if move.form is None:
            return self.without(guess, move.id)
        part = Part(move.id, move.form)
        if part in guess.variant.parts or not self._can_show(part, guess):
            return None
        # It takes the place of any part that it cannot be combined with.
        variant = Variant((part,))
        for other in guess.variant.parts:
            with contextlib.suppress(ValueError):
                variant = Variant((*variant.parts, other))
        with contextlib.suppress(ValueError):
            variant = Variant(variant.parts, guess.variant.own)
        return guess._replace(variant=variant, freed=guess.freed - _unused(variant))

    def without(self, guess: Guess, name: str) -> Guess:
        if name in KINDS:
            return self.after(guess, Move(name)) or guess
        parts = tuple(part for part in guess.variant.parts if part.id != name)
        own = guess.variant.own if name in CAUSES else None
        box = None if name == BOX else guess.box
        return Guess(guess.method, Variant(parts, own), guess.freed - {FREED.get(name)}, box)

    def _can_show(self, part: Part, guess: Guess) -> bool:
        if part.form == "new-step":
            # The standard linesearch has the new step in its test already.
            return LINESEARCH_KINDS[guess.method[0]].incremental
        return self._bounded or guess.box is not None or not needs_a_box(part)


def _unused(variant: Variant) -> set[str]:
    """The parameters that its rules never read."""
    return {_UNUSED[part.id] for part in variant.parts if part.id in _UNUSED}


def _hull(logs: Sequence[Log]) -> Box[float]:
    """The least box around the rows. A bound that a run has met is one of its faces."""
    n = max(log.n for log in logs)
    lower, upper = np.full(n, np.inf), np.full(n, -np.inf)
    for log in logs:
        for block in log.blocks():
            lower[: log.n] = np.fmin(lower[: log.n], np.fmin.reduce(block[:, :-1]))
            upper[: log.n] = np.fmax(upper[: log.n], np.fmax.reduce(block[:, :-1]))
    return tuple(
        Walls(*(float(end) if np.isfinite(end) else None for end in ends))
        for ends in zip(lower, upper, strict=True)
    )
