"""From bytes to lines of text."""

import codecs
import re
from collections.abc import Iterable, Iterator

from reflam.conformance.reading.options import MAX_LINE, LogError
from reflam.user_files import WIDE_MARKS

_NOT_LOGS = {
    b"PK\x03\x04": "a zip archive, such as .xlsx or .npz",
    b"\x1f\x8b": "compressed with gzip",
    b"\xd0\xcf\x11\xe0": "an .xls workbook",
    b"MATLAB ": "a MAT-file",
    b"\x89HDF": "an HDF5 file",
}
_LINE_END = re.compile(r"\r\n|\r|\n")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Numbers read the same in every legacy code page, so the choice touches only titles."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("reflam-legacy", _as_windows_1252)


def encoding_of(head: bytes) -> str:
    for signature, kind in _NOT_LOGS.items():
        if head.startswith(signature):
            raise LogError(f"the file is {kind}. Save the log as CSV or .npy")
    for mark, encoding in {**WIDE_MARKS, codecs.BOM_UTF8: "utf-8-sig"}.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(head[:400]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    return codecs.iterdecode(chunks, encoding, "reflam-legacy")


def read_lines(pieces: Iterable[str]) -> Iterator[str]:
    """Lines without their ends, whichever system wrote them."""
    count, rest = 0, ""
    for piece in pieces:
        text = rest + piece
        # A carriage return at the very end may be half of a line end.
        held = "\r" if text.endswith("\r") else ""
        text = text.removesuffix(held)
        *lines, rest = _LINE_END.split(text) if "\r" in text else text.split("\n")
        if len(text) > MAX_LINE or "\0" in text:
            for number, line in enumerate([*lines, rest], count + 1):
                if len(line) > MAX_LINE:
                    raise LogError(f"it is longer than {MAX_LINE:,} characters", number)
                if "\0" in line:
                    raise LogError("it holds a NUL byte, so the file is not a text log", number)
        count += len(lines)
        rest += held
        yield from lines
    if last := rest.rstrip("\r\x1a"):
        yield last
