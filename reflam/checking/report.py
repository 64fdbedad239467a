"""The counts of verdicts that a run reports."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["held", "inconclusive", "violated"]


class Finding(NamedTuple):
    """One verdict, with lhs/rhs where that ratio means something."""

    verdict: Verdict
    ratio: float | None = None


HELD = Finding("held")
INCONCLUSIVE = Finding("inconclusive")
VIOLATED = Finding("violated")


@dataclass(frozen=True, kw_only=True)
class Tally:
    """How one claim fared over a run."""

    held: int
    violated: int
    inconclusive: int
    # The largest ratio of the two sides among the conclusive checks. Above 1 is a violation.
    tightest: float | None
    # Why the claim was never checked, or None.
    skipped: str | None
    # Why the claim may be false for this run's parameters, or None.
    caveat: str | None


class Counter:
    """A tally in the making."""

    def __init__(self, skipped: str | None = None, caveat: str | None = None) -> None:
        self.skipped = skipped
        self.caveat = caveat
        self.counts: dict[Verdict, int] = {"held": 0, "violated": 0, "inconclusive": 0}
        self.tightest: float | None = None

    def add(self, finding: Finding) -> None:
        verdict, ratio = finding
        self.counts[verdict] += 1
        if ratio is not None and (self.tightest is None or ratio > self.tightest):
            self.tightest = ratio

    def tally(self) -> Tally:
        unreached = None if any(self.counts.values()) else "the run ended before the first check"
        return Tally(
            held=self.counts["held"],
            violated=self.counts["violated"],
            inconclusive=self.counts["inconclusive"],
            tightest=self.tightest,
            skipped=self.skipped or unreached,
            caveat=self.caveat,
        )
