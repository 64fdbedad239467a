"""What `check` and `conform` share: the flags for LAM's parameters, and how a verdict is shown."""

import argparse
import dataclasses
from typing import Any, get_args

from reflam.cli import output
from reflam.cli.method_flags import CHOICES, add_box_flags, add_variant_flag
from reflam.cli.parsing import Exit, number, numbers
from reflam.conformance.check import OWN, PARAMETERS
from reflam.conformance.replay.premises import NUMBERS
from reflam.conformance.verdict import Conformance
from reflam.records import FrameworkName, LinesearchName

_EXITS = {"conforms": Exit.OK, "departs": Exit.VIOLATION, "inconclusive": Exit.INCONCLUSIVE}


def add_parameter_flags(parser: argparse.ArgumentParser, description: str) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("parameters", description).add_argument
    add("--linesearch", choices=get_args(LinesearchName), help=CHOICES["linesearch"])
    add("--framework", choices=get_args(FrameworkName), help=CHOICES["framework"])
    for name in NUMBERS:
        add(f"--{name}", type=number, metavar="X")
    add(
        "--alpha0",
        type=first_steps,
        metavar="X,...",
        help=f"the first steps, or '{OWN}' if the program chooses them, for example from x0",
    )
    add_variant_flag(parser, "ask whether the program is this variant of LAM, and not the paper's")
    add_box_flags(parser)


def first_steps(text: str) -> object:
    return OWN if text == OWN else numbers(text)


def given_parameters(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in (*PARAMETERS, "variant")}
    if given["alpha0"] is not None and len(given["alpha0"]) == 1:
        given["alpha0"] = given["alpha0"][0]
    return given


def show(result: Conformance, as_json: bool) -> Exit:
    if as_json:
        print(output.strict_json(dataclasses.asdict(result)))
    else:
        print("\n\n".join([str(result), *output.tallies(result.report)]))
    if any(tally.violated and not tally.caveat for tally in result.report.values()):
        return Exit.VIOLATION
    return _EXITS[result.verdict]
