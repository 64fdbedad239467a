"""How columns are named: by a flag, in a message, and in a verdict."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from reflam.conformance.reading.options import LogError, quote

SETTLE = "Name the columns with --x-columns and --f-column"
_SHOWN = 6


@dataclass(frozen=True)
class Columns:
    """The columns that a log was read from. They count from 1, as the flags do."""

    x: list[int]
    f: int
    names: list[str] | None = None  # of all the columns

    def __str__(self) -> str:
        runs = [
            [number for _, number in run]
            for _, run in groupby(enumerate(self.x), lambda pair: pair[1] - pair[0])
        ]
        x = ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
        return f"x in {x}{self._named(self.x)}, f in {self.f}{self._named([self.f])}"

    def _named(self, columns: Sequence[int]) -> str:
        names = [self.names[j - 1] for j in columns] if self.names else []
        if not any(names):
            return ""
        shown = [name if name.isidentifier() else quote(name) for name in names[:_SHOWN]]
        return f" ({', '.join(shown)}{', ...' * (len(names) > _SHOWN)})"


def describe(j: int, labels: Sequence[str]) -> str:
    return quote(labels[j]) if labels[j] else str(j + 1)


def find(column: str | int, labels: Sequence[str]) -> int:
    wanted = str(column).strip()
    if re.fullmatch(r"\d{1,9}", wanted) and 1 <= int(wanted) <= len(labels):
        return int(wanted) - 1
    found = [j for j, label in enumerate(labels) if label and label.lower() == wanted.lower()]
    if len(found) != 1:
        known = f", or one of {', '.join(map(quote, labels[:12]))}" if any(labels) else ""
        raise LogError(
            f"{quote(wanted)} is not one column: give a number from 1 to {len(labels)}{known}"
        )
    return found[0]


def find_all(columns: str | Sequence[str | int], labels: Sequence[str]) -> list[int]:
    found: list[int] = []
    for part in columns.split(",") if isinstance(columns, str) else columns:
        match = re.fullmatch(r"\s*(\d+)-(\d+)\s*", str(part))
        ends = [find(end, labels) for end in (match.groups() if match else [part])]
        found += range(min(ends), max(ends) + 1)
    if not found:
        raise LogError("--x-columns names no column")
    return found
