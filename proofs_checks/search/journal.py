"""A campaign's file: a header, and then one line of JSON for each finished batch."""

import contextlib
import json
import math
from pathlib import Path

from proofs_checks.exact.case import Case
from proofs_checks.search.batch import Batch, SearchResult
from reflam.variants.variant import PAPER

FORMAT = 1
_KIND = "reflam campaign"
_MAX_HEADER = 1000


class Journal:
    """Lines are only ever added. One that is torn, or is from other code, is passed over."""

    def __init__(self, path: Path) -> None:
        """Raises OSError, or ValueError if the file holds anything else."""
        self._path = path
        self._outcomes: dict[tuple[str, Batch], SearchResult] = {}
        self.recalled = 0
        if path.exists() and not path.is_file():
            raise ValueError("it is not an ordinary file")
        with path.open("a+b") as stream:
            stream.seek(0)
            line = stream.readline(_MAX_HEADER)
            if not line:
                stream.write(json.dumps({"kind": _KIND, "format": FORMAT}).encode() + b"\n")
                return
            _check_header(line)
            for line in stream:
                with contextlib.suppress(ValueError, TypeError, KeyError, RecursionError):
                    self._read(line)
            if not line.endswith(b"\n"):
                stream.write(b"\n")

    def __len__(self) -> int:
        return len(self._outcomes)

    def recall(self, version: str, batch: Batch) -> SearchResult | None:
        found = self._outcomes.get((version, batch))
        self.recalled += found is not None
        return found

    def record(self, version: str, batch: Batch, outcome: SearchResult) -> None:
        finite = outcome.ratio is not None and math.isfinite(outcome.ratio)
        line = {
            "version": version,
            **batch._asdict(),
            **vars(outcome),
            "ratio": outcome.ratio if finite else None,
            "case": outcome.case and outcome.case.to_json(),
        }
        with self._path.open("a", encoding="utf-8") as stream:
            stream.write(json.dumps(line) + "\n")

    def _read(self, line: bytes) -> None:
        """A case is read without its variant, which the search gives back. So no file is run."""
        data = json.loads(line)
        self._outcomes[data["version"], Batch(*(data[name] for name in Batch._fields))] = (
            SearchResult(
                tried=int(data["tried"]),
                cases=int(data["cases"]),
                undecided=int(data["undecided"]),
                unfinished=int(data.get("unfinished", 0)),
                hit=bool(data["hit"]),
                case=None if data["case"] is None else Case.from_json(data["case"], PAPER),
                ratio=None if data["ratio"] is None else float(data["ratio"]),
            )
        )


def _check_header(line: bytes) -> None:
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("kind") != _KIND:
        raise ValueError("it is not a campaign's file as reflam wrote it, so it was left alone")
    if header.get("format") != FORMAT:
        raise ValueError(f"it has format {header.get('format')!r}, and this reflam reads {FORMAT}")
