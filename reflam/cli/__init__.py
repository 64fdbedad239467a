"""The `reflam` command."""

import io
import os
import sys
from collections.abc import Sequence

from reflam.cli import run
from reflam.cli.parsing import Exit, Parser, UsageError, join_numbers


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # An exact run can reach fractions longer than Python prints by default.
    sys.set_int_max_str_digits(0)

    parser = Parser(prog="reflam", description="LAM, with the paper's lemmas checked as it runs.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run.configure(commands.add_parser("run", help="minimise a function, and report on each lemma"))
    try:
        arguments = parser.parse_args(join_numbers(sys.argv[1:] if argv is None else argv))
        code = arguments.command(arguments)
        sys.stdout.flush()
    except UsageError as error:
        print(f"reflam: error: {error}", file=sys.stderr)
        return Exit.BAD_CALL
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        # The reader has gone. Without this, Python's last flush would complain too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    return int(code)
