"""The small rules of the boxes that a named departure may replace. None is the paper's."""

import dataclasses
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from reflam.conformance.replay.decrease import Test
from reflam.conformance.replay.span import Span
from reflam.records import Iteration, Search

if TYPE_CHECKING:
    from reflam.conformance.replay.walk import Walk

# The step to store for one coordinate, given the one that the rules before it would store.
Store = Callable[["Walk", Iteration[Any], int, Span], Span]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Rules:
    # The ᾱ of each coordinate, drawn just before its linesearch.
    trial_steps: Callable[["Walk"], Iterable[Span]] | None = None
    # Whether to leave out the linesearch with this ᾱ.
    skips: Callable[["Walk", Span], bool] | None = None
    # The α to try in place of this one at a step of the box, or None to stop without a trial.
    trial: Callable[["Walk", int, Span], Span | None] | None = None
    # Whether an expansion is added to the last accepted point, and not to y.
    cumulative: bool | None = None
    test: Callable[["Walk", Test], Test] | None = None
    # An outcome forced on a test, or None.
    overrule: Callable[["Walk", Test], bool | None] | None = None
    # The steps of the box at which an exact tie is refused.
    strict: tuple[int, ...] | None = None
    after_success: Store | None = None
    after_failure: Store | None = None
    after_skip: Store | None = None
    direction: Callable[[Search[Any]], int] | None = None
    last_among_equals: bool | None = None
    # A given parameter to infer instead, and a given box to exchange for the other.
    freed: str | None = None
    other_linesearch: bool | None = None
    other_framework: bool | None = None

    def together_with(self, other: "Rules") -> "Rules | None":
        """Both sets of changes, or None if they replace the same rule."""
        mine, theirs = (
            {name: rule for name, rule in vars(rules).items() if rule is not None}
            for rules in (self, other)
        )
        return None if mine.keys() & theirs.keys() else Rules(**mine, **theirs)


PAPER = Rules()
