"""What `reflam audit` reads: the claims that were picked, a variant, and a witness."""

import argparse
import hashlib
import json
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import cast

import cloudpickle

from proofs_checks.exact.case import Case
from proofs_checks.search.confinement import CONFINING, confine
from proofs_checks.statements.catalogue import LEDGER, look_up
from proofs_checks.statements.entry import Entry
from proofs_checks.statements.user_claim import UserClaim, user_entry
from proofs_checks.witnesses import STORED
from reflam.cli.parsing import UsageError
from reflam.cli.user_code import UserCode
from reflam.variants.names import read_variant
from reflam.variants.variant import PAPER, Variant

MAX_WITNESS_BYTES = 1_000_000


class Request:
    """The claims that the command line names, once each, about the runs that it asks for."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._code = UserCode()
        before = list(sys.path)
        named = [self._entry(name) for name in dict.fromkeys(arguments.claims)]
        try:
            variant = None if arguments.variant is None else read_variant(arguments.variant)
        except (ValueError, TypeError) as refusal:
            raise UsageError(refusal) from None
        # Workers inherit the path, where a user's hypothesis.py must not hide the library.
        sys.path.sort(key=lambda folder: folder not in before)
        self.source = self._send_by_value(variant)

        self.witness = None if arguments.witness is None else _witness(arguments, variant)
        boxes = arguments.boxes
        if self.witness is not None:
            variant, boxes = self.witness[1].variant, boxes or self.witness[1].box is not None
        # The lines of the paper's proofs are about its own rules.
        listed = [e for e in LEDGER.values() if e.kind != "line" or not (variant or boxes)]
        self.entries: list[Entry] = []
        for entry in named or listed:
            try:
                confined = confine(entry, variant or PAPER, boxes, vars(arguments))
            except ValueError as refusal:
                raise UsageError(refusal) from None
            if confined is not None:
                self.entries.append(confined)
            elif named:
                raise UsageError(f"{entry.id} does not speak of that linesearch or framework")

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

    def _send_by_value(self, variant: Variant | None) -> str:
        """A worker on another machine lacks the user's files, and the neighbours they import.

        Returns a hash of them all.
        """
        paths = set(self._code.paths)
        if variant is not None and variant.own is not None:
            paths.add(Path(os.path.realpath(variant.own.name)))
        folders, files = {path.parent for path in paths}, set(paths)
        for name, module in list(sys.modules.items()):
            file = Path(getattr(module, "__dict__", {}).get("__file__") or "")
            if file in paths or (file.suffix == ".py" and file.parent in folders):
                if getattr(module, "__name__", None) == name:
                    cloudpickle.register_pickle_by_value(module)
                files.add(file)
        contents = sorted(file.read_bytes() for file in files if file.is_file())
        return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]


def _witness(arguments: argparse.Namespace, variant: Variant | None) -> tuple[str | None, Case]:
    """A stored witness with its name, or a case in JSON, given as text or as a file."""
    spec = arguments.witness
    if not arguments.claims:
        raise UsageError("--witness needs a claim, as in: reflam audit phi-decrease --witness W1")
    if flags := [name for name in CONFINING if getattr(arguments, name) is not None]:
        raise UsageError(f"--{flags[0]} confines a search, and a witness brings its own")
    if spec in STORED:
        return spec, replace(STORED[spec], variant=variant or PAPER)
    try:
        text = spec if spec.lstrip().startswith("{") else _read(spec)
        # A decimal stays text, to be read exactly. From bytes, json tells the encoding.
        return None, Case.from_json(json.loads(text, parse_float=str), variant)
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
