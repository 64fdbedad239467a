"""The unit of a search's work, and its result."""

import functools
import hashlib
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from proofs_checks.exact.case import Case
from proofs_checks.proof import definition_files

# It does not depend on the number of workers, and so neither does a result.
BATCH_SIZE = 250


class Batch(NamedTuple):
    """Run `number` of Hypothesis, of those that search one claim from one seed."""

    claim: str
    seed: int
    number: int
    size: int


@dataclass(frozen=True, kw_only=True)
class SearchResult:
    """What one batch found, or several together."""

    tried: int = 0
    cases: int = 0  # of those tried, how many met the hypothesis and were decided
    undecided: int = 0
    unfinished: int = 0  # of those tried, how many ran out of work in their first iteration
    # Whether `case` ends the search, since the claim fails or raises there.
    hit: bool = False
    # The hit, or else the tightest case, with its ratio.
    case: Case | None = None
    ratio: float | None = None

    def then(self, later: "SearchResult") -> "SearchResult":
        """With the batch that comes next. Nothing after a hit counts."""
        if self.hit:
            return self
        tighter = later.ratio is not None and (self.ratio is None or later.ratio > self.ratio)
        best = later if later.hit or tighter or self.case is None else self
        return SearchResult(
            tried=self.tried + later.tried,
            cases=self.cases + later.cases,
            undecided=self.undecided + later.undecided,
            unfinished=self.unfinished + later.unfinished,
            hit=best.hit,
            case=best.case,
            ratio=best.ratio,
        )


@functools.cache
def code_version() -> str:
    """A hash of all that a batch's outcome rests on, but for the user's own files."""
    digest = hashlib.sha256(version("hypothesis").encode())
    files = [*definition_files(), *Path(__file__).parent.glob("*.py")]
    for text in sorted(file.read_text(encoding="utf-8") for file in files):
        digest.update(text.encode())
    return digest.hexdigest()[:16]
