"""The counts of verdicts that a run reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reflam.display import html_table

CheckResult = Literal["held", "inconclusive", "violated"]

# One verdict, with lhs/rhs where that ratio means something. Each iteration makes a dozen.
Ruling = tuple[CheckResult, float | None]

INCONCLUSIVE: Ruling = ("inconclusive", None)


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


def tallies_as_html(report: Mapping[str, Tally]) -> str:
    """For a notebook. The claims that were never checked share a row for each reason."""
    rows: list[tuple[object, ...]] = [
        (name, tally.held, tally.violated, tally.inconclusive, tally.caveat or "")
        for name, tally in report.items()
        if not tally.skipped
    ]
    for reason in dict.fromkeys(tally.skipped for tally in report.values() if tally.skipped):
        names = [name for name, tally in report.items() if tally.skipped == reason]
        rows.append(("\n".join(names), "", "", "", f"skipped: {reason}"))
    return html_table(rows, ("claim", "held", "violated", "inconclusive", "note")) if rows else ""


class Counter:
    """A tally in the making."""

    __slots__ = ("caveat", "held", "inconclusive", "skipped", "tightest", "violated")

    def __init__(self, skipped: str | None = None, caveat: str | None = None) -> None:
        self.skipped = skipped
        self.caveat = caveat
        self.held = self.violated = self.inconclusive = 0
        self.tightest: float | None = None

    def add(self, ruling: Ruling) -> None:
        verdict, ratio = ruling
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
