"""The counts of verdicts that a run reports."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["held", "inconclusive", "violated"]

# One verdict, with lhs/rhs where that ratio means something. Each iteration makes a dozen.
Finding = tuple[Verdict, float | None]

INCONCLUSIVE: Finding = ("inconclusive", None)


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
    # Why the claim may be false for this run's parameters or variant, or None.
    caveat: str | None


class Counter:
    """A tally in the making."""

    __slots__ = ("caveat", "held", "inconclusive", "skipped", "tightest", "violated")

    def __init__(self, skipped: str | None = None, caveat: str | None = None) -> None:
        self.skipped = skipped
        self.caveat = caveat
        self.held = self.violated = self.inconclusive = 0
        self.tightest: float | None = None

    def add(self, finding: Finding) -> None:
        verdict, ratio = finding
        if verdict == "held":
            self.held += 1
        elif verdict == "violated":
            self.violated += 1
        else:
            self.inconclusive += 1
        if ratio is not None and (self.tightest is None or ratio > self.tightest):
            self.tightest = ratio

    def tally(self) -> Tally:
        reached = self.held or self.violated or self.inconclusive
        unreached = None if reached else "the run ended before the first check"
        return Tally(
            held=self.held,
            violated=self.violated,
            inconclusive=self.inconclusive,
            tightest=self.tightest,
            skipped=self.skipped or unreached,
            caveat=self.caveat,
        )
