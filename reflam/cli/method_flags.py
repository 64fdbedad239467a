"""The flags that change the method: its boxes, a variant, and bounds."""

import argparse
import math
import re

from reflam.cli.parsing import UsageError, entries, number
from reflam.driver.bounds import paired
from reflam.numerics import Number

# What each choice of a flag means.
CHOICES = {
    "linesearch": "standard measures each longer step against the start of the linesearch, and "
    "new against the last step that it accepted",
    "framework": "lam starts each linesearch where the last one ended; modified starts them all "
    "at one point, and moves to the best end",
    "checks": "proved stops when a proved lemma fails; printed also stops when a statement that "
    "is false as printed does; report only counts failures; off checks nothing",
}


def add_variant_flag(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument(
        "--variant",
        metavar="NAME[+NAME...]",
        help=f"{purpose}. A NAME is a cause id such as no-coupling, or your own RULES.py",
    )


def add_box_flags(parser: argparse.ArgumentParser) -> None:
    for side, none in (("lower", "-inf"), ("upper", "inf")):
        parser.add_argument(
            f"--{side}",
            type=_bounds,
            metavar="X,...",
            help=f"one {side} bound for all coordinates, or one for each (default: {none})",
        )


def bounds_of(arguments: argparse.Namespace, n: int) -> list[tuple[object, object]] | None:
    """What --lower and --upper say, as `bounds=` takes it."""
    if arguments.lower is None and arguments.upper is None:
        return None
    try:
        return paired(arguments.lower or [-math.inf], arguments.upper or [math.inf], n)
    except ValueError as refusal:
        raise UsageError(refusal) from None


def _bounds(text: str) -> list[Number]:
    """NaN is let through, to be refused with its coordinate."""
    special = re.compile(r"[-+]?(inf(inity)?|nan)", re.IGNORECASE)
    return [float(word) if special.fullmatch(word) else number(word) for word in entries(text)]
