"""The shell command that replays a witness."""

import json
import os
import re
import shlex
import sys

from proofs_checks.ledger.verdict import Replay
from proofs_checks.statements.entry import Entry
from reflam.display import width

_UP_TO_A_COMMA = re.compile(r'(?:"(?:\\.|[^"\\])*"|[^,"])+,?')  # but for one in a string


def command(entry: Entry, replay: Replay) -> list[str]:
    """The words of the command that replays a case. Only the command can name a file of rules."""
    case = replay.case
    variant = ["--variant", _no_flag(case.variant.name)] if case.variant else []
    witness = replay.name or json.dumps(case.to_json(), separators=(",", ":")).replace(
        "'", r"\u0027"
    )
    return ["reflam", "audit", _no_flag(entry.id), *variant, "--witness", witness]


def in_lines(command: str, first: str) -> list[str]:
    """On a terminal it is broken into lines, in such a way that a shell still reads it."""
    whole, words = first + command, shlex.split(command)
    if len(whole) <= width() or not (sys.stdout.isatty() or "COLUMNS" in os.environ):
        return [whole]
    lines, room = [first[:-1]], width() - 2
    for word in words:
        # Within its quotes, JSON may break after any comma.
        is_json = word.startswith("{") and word is words[-1]
        pieces = _UP_TO_A_COMMA.findall(f"'{word}'") if is_json else [shlex.quote(word)]
        for index, piece in enumerate(pieces):
            gap = "" if index else " "
            if len(lines[-1] + gap + piece) > room:
                lines[-1] += "" if index else " \\"
                lines.append(" " * len(first))
                gap = ""
            lines[-1] += gap + piece
            # A very long number goes on in the margin: the shell joins quoted text that touches.
            while is_json and len(lines[-1]) > room + 1:
                lines[-1:] = [lines[-1][: room - 1] + "'\\", "'" + lines[-1][room - 1 :]]
    return lines


def _no_flag(path: str) -> str:
    return f"./{path}" if path.startswith("-") else path
