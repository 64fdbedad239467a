"""What the answer of `check` and of `conform` holds."""

from dataclasses import dataclass, field
from typing import Literal

from reflam.checking.report import Tally
from reflam.conformance.reading.columns import Columns
from reflam.conformance.replay.obstacle import Obstacle
from reflam.conformance.replay.ranges import Range


@dataclass(frozen=True, kw_only=True)
class ChangedRule:
    """One rule that the program has changed."""

    id: str
    summary: str
    # The rule's number, such as a cap, and the values of it that reproduce the log.
    constant: str | None
    range: Range | None
    repair: str  # how to restore the paper's rule, or the flag that declares the change


@dataclass(frozen=True, kw_only=True)
class Partial:
    """Changes that explain the first departure and the rows after it, but not every row."""

    changes: list[ChangedRule]
    row: int | None  # the first that they do not explain. None if that is in another probe


@dataclass(frozen=True)
class Guarantees:
    """What is known of the program's variant of LAM."""

    variant: str | None  # None if the cause changes no rule
    convergence: Literal["kept", "lost", "unknown"]
    lost: list[str]
    command: str


@dataclass(frozen=True, kw_only=True)
class ConformanceFields:
    """They are the keys of the JSON. docs/validate.md describes them."""

    verdict: Literal["conforms", "departs", "inconclusive"]
    row: int | None = None
    cause: str | None = None
    parameters: dict[str, object] = field(default_factory=dict)
    message: str
    rows: int
    departure: Obstacle | None = None
    changes: list[ChangedRule] = field(default_factory=list)
    also_fits: list[str] = field(default_factory=list)
    partial: Partial | None = None
    absent: list[str] = field(default_factory=list)  # declared by `variant`, and not in the program
    guarantees: Guarantees | None = None
    consequences: list[str] = field(default_factory=list)  # the guarantees, in words
    bounds: list[tuple[float | None, float | None]] | None = None  # given or inferred
    inferred: list[str] = field(default_factory=list)
    open: list[str] = field(default_factory=list)
    ranges: dict[str, Range] = field(default_factory=dict)
    exercised: list[str] = field(default_factory=list)
    not_exercised: list[str] = field(default_factory=list)
    limits: dict[str, Range] = field(default_factory=dict)
    report: dict[str, Tally] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    columns: Columns | None = None  # `check` alone
    # `conform` alone: the probe that failed, and where its log was saved.
    probe: str | None = None
    log: str | None = None
