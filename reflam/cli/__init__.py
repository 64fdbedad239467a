"""The `reflam` command."""

import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from reflam.cli.parsing import Exit, Parser, UsageError, complain, join_numbers

# Each is a module of this package, loaded only when it is called.
_COMMANDS = {
    "run": "minimise a function, and report on each lemma",
    "check": "check a log of evaluations against the paper",
    "conform": "test a running program against the paper",
    "audit": "say which of the paper's claims are true, with the evidence",
    "explain": "show a claim's statement, proof and code side by side",
    "report": "write one HTML page, with a run to step through",
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # An exact run can reach fractions longer than Python prints by default.
    sys.set_int_max_str_digits(0)

    parser = Parser(prog="reflam", description="LAM, with the paper's lemmas checked as it runs.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    words = list(sys.argv[1:] if argv is None else argv)
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary)
        if name in words[:1]:
            importlib.import_module(f"reflam.cli.{name}").configure(command)
    try:
        arguments = parser.parse_args(join_numbers(words))
        with warnings.catch_warnings():
            warnings.filterwarnings("default", module=r"reflam\.")
            warnings.showwarning = _show_warning
            code = arguments.command(arguments)
        sys.stdout.flush()
    except UsageError as error:
        complain(f"reflam: error: {error}")
        return Exit.BAD_CALL
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:
        # The reader has gone. Without this, Python's last flush would complain too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    return int(code)


def _show_warning(
    message: Warning | str,
    category: type[Warning],
    filename: str,
    lineno: int,
    file: object = None,
    line: object = None,
) -> None:
    ours = os.path.dirname(os.path.dirname(__file__))
    place = "" if filename.startswith(ours) else f"{os.path.basename(filename)}, line {lineno}: "
    complain(f"reflam: warning: {place}{message}")
