"""Writes the page of `reflam report`, and loses no file in doing so."""

import os
import sys
import tempfile
from pathlib import Path

from reflam.cli.parsing import UsageError


def check(path: Path, inputs: list[Path]) -> None:
    """Refuse before the run, which may be long."""
    if os.path.isdir(path):
        raise UsageError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(path.parent):
        raise UsageError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.exists(path) and any(os.path.exists(p) and path.samefile(p) for p in inputs):
        raise UsageError(f"-o {path} would overwrite the input")


def write(path: Path, html: str) -> None:
    """An older page is replaced only by a whole new one."""
    # A file name that is not valid text arrives with surrogates in it.
    data = html.encode("utf-8", errors="replace")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
        else:
            target = path.resolve()
            with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
                draft = Path(scratch, "page")
                draft.write_bytes(data)
                draft.replace(target)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    print(f"wrote {path} ({len(data) / 1e6:.1f} MB)", file=sys.stderr)
