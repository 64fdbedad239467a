"""What the commands share: exit codes, errors, and numbers on the command line."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Any, NoReturn

from reflam.display import fill

# 10**exponent is computed exactly, so an absurd one would hang.
MAX_EXPONENT = 9999

_NUMBERS = re.compile(r"([-+.\d]|inf(inity)?)([-+.\de/, ]|inf(inity)?|nan)*", re.IGNORECASE)


class Exit(IntEnum):
    OK = 0
    VIOLATION = 1
    BAD_CALL = 2
    INCONCLUSIVE = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141


class UsageError(Exception):
    """A bad call or unreadable input. Its message is all that the user sees."""


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def complain(message: str) -> None:
    """To standard error. It is wrapped for a terminal, but not for a program that reads it."""
    if sys.stderr.isatty() or "COLUMNS" in os.environ:
        message = "\n".join(
            fill(line.lstrip(), line[: len(line) - len(line.lstrip())])
            for line in message.split("\n")
        )
    print(message, file=sys.stderr)


def number(text: str) -> Fraction:
    """A decimal or a fraction, read exactly."""
    exponent = re.search(r"[eE][-+]?([\d_]+)", text)
    try:
        if exponent and int(exponent[1]) > MAX_EXPONENT:
            raise argparse.ArgumentTypeError(f"the exponent of {text!r} exceeds {MAX_EXPONENT}")
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a finite number such as 0.5, 1e-6 or 1/3"
        ) from None


def numbers(text: str) -> list[Fraction]:
    return [number(part) for part in entries(text)]


def entries(text: str) -> list[str]:
    """The words between commas or blanks, perhaps in brackets."""
    return re.split(r"\s*,\s*|\s+", text.strip("[]() "))


def join_numbers(argv: Sequence[str]) -> list[str]:
    """Turn `--x0 -1/2 3` into `--x0=-1/2 3`, because argparse would take -1/2 for a flag."""
    joined: list[str] = []
    for index, word in enumerate(argv):
        if word == "--":
            return [*joined, *argv[index:]]
        if joined and joined[-1].startswith("--") and _NUMBERS.fullmatch(word):
            joined[-1] += (" " if "=" in joined[-1] else "=") + word
        else:
            joined.append(word)
    return joined
