"""The flags of `reflam audit`."""

import argparse
import contextlib
from collections.abc import Callable
from pathlib import Path

from proofs_checks.exact.case import MAX_DIMENSION
from proofs_checks.ledger import gather
from proofs_checks.search.confinement import NUMBERS
from reflam.cli.method_flags import CHOICES, add_variant_flag
from reflam.cli.parsing import entries, number
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS

MAX_JOBS = 1024


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "claims",
        nargs="*",
        metavar="CLAIM",
        help="an id, or your own FILE.py:NAME (default: every id, or with --variant or --boxes "
        "the results and the repairs)",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--witness", metavar="CASE", help="replay one case: a name such as W1, JSON, or its file")
    add_variant_flag(parser, "audit LAM with these rules changed")
    add("--boxes", action="store_true", help="audit LAM with bounds, on any box")

    add = parser.add_argument_group("confine the search (default: any value)").add_argument
    dimension = _whole(1, MAX_DIMENSION)
    add(
        "--n",
        type=lambda text: list(map(dimension, entries(text))),
        metavar="N,...",
        help="only these numbers of variables",
    )
    for name in NUMBERS:
        add(f"--{name}", type=number, metavar="X", help=f"only this {name}")
    for name, kinds in (("linesearch", LINESEARCH_KINDS), ("framework", FRAMEWORK_KINDS)):
        add(f"--{name}", choices=list(kinds), help=CHOICES[name])

    add = parser.add_argument_group("the evidence").add_argument
    add("--no-witnesses", action="store_true", help="use no stored case: the search must find all")
    add("--no-proofs", action="store_true", help="run neither Z3 nor Coq")
    add("--fresh", action="store_true", help="check the proofs again, even if no file has changed")
    add(
        "--examples",
        type=_whole(1, 10**12),
        metavar="N",
        help=f"cases to try for each claim (default: {gather.EXAMPLES_IF_TRUE} for a true one, "
        f"{gather.EXAMPLES_IF_FALSE} for a false one, and if there is no proof, "
        f"{gather.EXAMPLES_IF_OWN} for your own and {gather.EXAMPLES_IF_VARIANT} for a variant, "
        f"whose claims share {gather.EXAMPLES_FOR_A_VARIANT})",
    )

    add = parser.add_argument_group("long searches").add_argument
    add("--seed", type=_whole(0, 2**128), default=0, metavar="N", help="default: 0")
    add("--jobs", type=_whole(1, MAX_JOBS), metavar="N", help="workers (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="search on this Dask cluster")
    add("--save", type=Path, metavar="FILE", help="keep finished work here, and resume from it")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        with contextlib.suppress(ValueError):
            if least <= int(text) <= most:
                return int(text)
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")

    return read
