"""`reflam explain`."""

import argparse
import sys

from reflam.cli.parsing import Exit, UsageError
from reflam.report.explain import claims as text
from reflam.report.topics import look_up


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=explain)
    parser.description = (
        "Show a claim's statement, each step of its proof beside the code that makes it true, "
        "its contract, its evidence and a small exact run. With no CLAIM, list them all."
    )
    parser.add_argument(
        "claim",
        nargs="*",
        metavar="CLAIM",
        help='an id, a LaTeX label, a name such as "Proposition 1", or a witness such as W1',
    )


def explain(arguments: argparse.Namespace) -> Exit:
    if not arguments.claim:
        shown = text.index()
    else:
        try:
            topics = look_up(" ".join(arguments.claim))
        except ValueError as error:
            raise UsageError(error) from None
        shown = "\n\n\n".join(map(text.lesson, topics))
    try:
        shown.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        shown = "".join(map(text.spell_out, shown))
    print(shown)
    return Exit.OK
