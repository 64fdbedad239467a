"""`reflam check`."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from reflam.cli import verdicts
from reflam.cli.method_flags import bounds_of
from reflam.cli.parsing import Exit, UsageError, number
from reflam.cli.progress import progress_bar
from reflam.cli.user_code import UserCode, prints_to_stderr
from reflam.conformance.check import check, read_given
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.options import LogError, ReadingOptions
from reflam.conformance.reading.source import read_log
from reflam.conformance.verdict import Conformance
from reflam.user_files import explain
from reflam.variants.own_rules import RuleError

_QUIET = 2  # seconds before a progress bar appears


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=run)
    parser.description = (
        "Say whether a log of evaluations is a run of the paper's algorithm, and if not, where and "
        "why. A log has one row for each call of f, in order: x1 ... xn, then f."
    )
    parser.add_argument("log", metavar="LOG", help="a text or .npy file, or - for standard input")
    verdicts.add_parameter_flags(parser, "Those left out are inferred from the log.")
    add = parser.add_argument_group("for the gradient bounds").add_argument
    add("--grad", metavar="FILE.py:FUNCTION", help="the gradient of f")
    add("--lipschitz", type=number, metavar="X", help="a Lipschitz constant of the gradient")
    add("--f-error", "--f_error", type=number, metavar="X", help="a bound on the error in f")
    add_reading_flags(parser)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a log that is ambiguous").add_argument
    add("--f-column", metavar="COLUMN", help="a name, or a number from 1")
    add("--x-columns", metavar="COLUMNS", help="such as 2-4, or a,b,c")
    add("--skip", type=int, default=0, metavar="N", help="pass over the first N lines")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--digits", type=int, metavar="N", help="the significant digits that are right; 17 is all")
    add("--empty-is-nan", action="store_true", help="an empty f means NaN")


def load_log(path: str, arguments: argparse.Namespace) -> Log:
    """Read the log at `path`, as the flags of `add_reading_flags` direct."""
    name = "standard input" if path == "-" else path
    try:
        options = ReadingOptions(
            **{key: getattr(arguments, key) for key in ReadingOptions.__dataclass_fields__}
        )
        size = None if path == "-" else os.path.getsize(path) or None
        with progress_bar(
            desc="reading", total=size, unit="B", unit_scale=True, delay=_QUIET
        ) as bar:
            return read_log(sys.stdin.buffer if path == "-" else path, options, bar.update)
    except OSError as error:
        raise UsageError(f"cannot read {name}: {error.strerror}") from None
    except ValueError as error:
        raise UsageError(f"{name}: {error}") from None


def given_arguments(arguments: argparse.Namespace, code: UserCode) -> dict[str, Any]:
    grad = None if arguments.grad is None else code.function(arguments.grad)
    assumed = {"grad": grad, "lipschitz": arguments.lipschitz, "f_error": arguments.f_error}
    return {**verdicts.given_parameters(arguments), **assumed}


@contextlib.contextmanager
def explaining_errors(code: UserCode) -> Iterator[None]:
    """An error in the user's gradient becomes one line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if not code.paths:
            raise
        raise UsageError(explain(error, code.paths)) from None


def verdict_on(log: Log, given: Mapping[str, Any], code: UserCode) -> Conformance:
    try:
        # A file of rules is run once.
        given = {**given, "variant": read_given(log[0][:-1], given)[1].variant}
    except (TypeError, ValueError) as refusal:
        raise UsageError(refusal) from None
    rows = {"total": log.length, "unit": " rows", "unit_scale": True}
    with explaining_errors(code), progress_bar(desc="replaying", delay=_QUIET, **rows) as bar:
        try:
            return check(log, given, bar.update)
        except (RuleError, LogError) as error:
            raise UsageError(error) from None


def run(arguments: argparse.Namespace) -> Exit:
    code = UserCode()
    with prints_to_stderr() if arguments.json else contextlib.nullcontext():
        given = given_arguments(arguments, code)
        log = load_log(arguments.log, arguments)
        if len(arguments.lower or ()) > 1 or len(arguments.upper or ()) > 1:
            log.idle = {}  # A bound for each column says that each is a coordinate.
        result = verdict_on(log, {**given, "bounds": bounds_of(arguments, log.n)}, code)
    return verdicts.show(result, arguments.json)
