"""The answer of `check` and of `conform`."""

from dataclasses import dataclass, field
from typing import Literal

from reflam.checking.report import Tally
from reflam.conformance.replay.obstacle import Obstacle
from reflam.conformance.replay.premises import Range


@dataclass(frozen=True, kw_only=True)
class Change:
    """One rule that the program has changed."""

    id: str
    summary: str
    # The rule's number, such as a cap, and the values of it that reproduce the log.
    constant: str | None
    range: Range | None


@dataclass(frozen=True, kw_only=True)
class Conformance:
    """The fields are the keys of the JSON. docs/validate.md describes them."""

    verdict: Literal["conforms", "departs", "inconclusive"]
    row: int | None = None
    cause: str | None = None
    parameters: dict[str, object] = field(default_factory=dict)
    message: str
    rows: int
    departure: Obstacle | None = None
    changes: list[Change] = field(default_factory=list)
    also_fits: list[str] = field(default_factory=list)
    inferred: list[str] = field(default_factory=list)
    open: list[str] = field(default_factory=list)
    ranges: dict[str, Range] = field(default_factory=dict)
    exercised: list[str] = field(default_factory=list)
    not_exercised: list[str] = field(default_factory=list)
    limits: dict[str, Range] = field(default_factory=dict)
    report: dict[str, Tally] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    # `conform` alone: the probe that failed, and where its log was saved.
    probe: str | None = None
    log: str | None = None

    def __str__(self) -> str:
        from reflam.conformance.wording import as_text

        return as_text(self)
