"""What `reflam audit` reads: the claims that were picked, and a witness."""

import hashlib
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import cast

import cloudpickle

from proofs_checks.exact.case import Case
from proofs_checks.statements.catalogue import LEDGER, look_up
from proofs_checks.statements.entry import Entry
from proofs_checks.statements.user_claim import UserClaim, user_entry
from proofs_checks.witnesses import STORED
from reflam.cli.parsing import UsageError
from reflam.cli.user_code import UserCode

MAX_WITNESS_BYTES = 1_000_000


class Claims:
    """Those named on the command line, once each, or else the whole ledger."""

    def __init__(self, names: Sequence[str]) -> None:
        self._code = UserCode()
        before = list(sys.path)
        self.entries = [self._entry(name) for name in dict.fromkeys(names or LEDGER)]
        # Workers inherit the path, where a user's hypothesis.py must not hide the library.
        sys.path.sort(key=lambda folder: folder not in before)
        self._sources = self._send_by_value()

    def source(self, entry: Entry) -> str:
        """A hash of the user's code that the claim may rest on."""
        return self._sources if entry.kind == "user" else ""

    def _entry(self, name: str) -> Entry:
        if name.endswith(".py"):
            raise UsageError(f"name the claim in that file too, as {name}:NAME")
        # Some of the paper's labels have a colon too.
        if ":" in name and not any(name in entry.labels for entry in LEDGER.values()):
            return user_entry(cast(UserClaim, self._code.function(name)), name)
        try:
            return look_up(name)
        except ValueError as error:
            raise UsageError(error) from None

    def _send_by_value(self) -> str:
        """A worker on another machine lacks the user's files, and the neighbours they import."""
        folders = {path.parent for path in self._code.paths}
        contents = []
        for module in list(sys.modules.values()):
            file = Path(getattr(module, "__dict__", {}).get("__file__") or "")
            if file in self._code.paths or (file.suffix == ".py" and file.parent in folders):
                cloudpickle.register_pickle_by_value(module)
                contents.append(file.read_bytes())
        return hashlib.sha256(b"\0".join(sorted(contents))).hexdigest()[:16]


def read_witness(spec: str) -> tuple[str | None, Case]:
    """A stored witness with its name, or a case in JSON, given as text or as a file."""
    if spec in STORED:
        return spec, STORED[spec]
    try:
        text = spec if spec.lstrip().startswith("{") else _read(spec)
        # A decimal stays text, to be read exactly. From bytes, json tells the encoding.
        return None, Case.from_json(json.loads(text, parse_float=str))
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise UsageError(f"the witness is not JSON: {error}") from None
    except ValueError as error:
        raise UsageError(f"cannot use the witness: {error}") from None


def _read(file: str) -> bytes:
    try:
        with open(file, "rb") as stream:
            data = stream.read(MAX_WITNESS_BYTES + 1)
    except OSError as error:
        raise UsageError(
            f"cannot read {file}: {error.strerror}. The stored witnesses are {', '.join(STORED)}"
        ) from None
    if len(data) > MAX_WITNESS_BYTES:
        raise UsageError(f"{file} is larger than {MAX_WITNESS_BYTES:,} bytes")
    return data
