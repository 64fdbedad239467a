"""`reflam conform`."""

import argparse
import contextlib
import signal
import sys
import threading
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

from reflam.cli import verdicts
from reflam.cli.method_flags import bounds_of
from reflam.cli.parsing import Exit, UsageError
from reflam.cli.progress import progress_bar
from reflam.conformance.probing.conform import EXAMPLES, TIMEOUT, check_limits, conform
from reflam.conformance.probing.program import Program
from reflam.conformance.probing.subject import read_subject
from reflam.variants.own_rules import RuleError

_TEMPLATES = {"python": "lam.py", "c": "lam.c", "fortran": "lam.f90", "octave": "lam.m"}
_SAVED = "reflam-failure.csv"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=run)
    parser.usage = "%(prog)s [options] -- COMMAND [ARGUMENT ...]"
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.description = (
        "Test a program against the paper. It is started for each probe, and reads\n\n"
        "    n gamma theta delta c max_evals x0_1 ... x0_n alpha0_1 ... alpha0_n\n\n"
        "For each evaluation it prints 'eval x_1 ... x_n', flushes, and reads a line\n"
        "with f. It must stop when its input ends."
    )
    add = parser.add_argument
    add("program", nargs="*", metavar="COMMAND", help="run without a shell")
    add("--template", choices=_TEMPLATES, help="print a program to start from, and exit")
    add(
        "--boxes",
        action="store_true",
        help="the program takes bounds, so test it on boxes too. Its first line then ends with "
        "lower_1 ... lower_n upper_1 ... upper_n",
    )
    add("--examples", type=int, default=EXAMPLES, metavar="N", help="generated problems to try")
    add("--seed", type=int, default=0, metavar="N", help="of the generated problems")
    add(
        "--timeout",
        type=float,
        default=TIMEOUT,
        metavar="SECONDS",
        help=f"to wait for each evaluation (default: {TIMEOUT:g})",
    )
    add("--save", type=Path, metavar="FILE", help=f"for a failure's log (default: {_SAVED})")
    verdicts.add_parameter_flags(parser, "Give those that the program has built in.")


def run(arguments: argparse.Namespace) -> Exit:
    if arguments.template:
        file = resources.files("reflam.conformance") / "templates" / _TEMPLATES[arguments.template]
        print(file.read_text(encoding="utf-8"), end="")
        return Exit.OK
    if not arguments.program:
        raise UsageError("give the program after --, as in: reflam conform -- python solver.py")
    given = verdicts.given_parameters(arguments)
    try:
        check_limits(arguments.examples, arguments.timeout)
        subject = read_subject({**given, "boxes": arguments.boxes, "bounds": _bounds(arguments)})
    except (TypeError, ValueError) as refusal:
        raise UsageError(refusal) from None
    try:
        with _exit_on_signals(), progress_bar(desc="probing", unit=" probes", delay=5) as bar:
            result = conform(
                Program(arguments.program, arguments.timeout, arguments.boxes),
                subject,
                examples=arguments.examples,
                seed=arguments.seed,
                destination=lambda: (arguments.save or Path(_SAVED), arguments.save is not None),
                advance=bar.update,
            )
    except RuleError as error:
        raise UsageError(error) from None
    except OSError as error:
        raise UsageError(f"cannot start {arguments.program[0]!r}: {error.strerror}") from None
    return verdicts.show(result, arguments.json)


def _bounds(arguments: argparse.Namespace) -> object:
    """One number on each side holds for any n."""
    n = max(len(arguments.lower or [0]), len(arguments.upper or [0]))
    pairs = bounds_of(arguments, n)
    return pairs[0] if pairs and n == 1 else pairs


@contextlib.contextmanager
def _exit_on_signals() -> Iterator[None]:
    """The program is in a session of its own, so a signal must unwind to the code that ends it."""
    with contextlib.ExitStack() as stack:
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and threading.current_thread() is threading.main_thread():
                before = signal.signal(number, lambda received, _: sys.exit(128 + received))
                stack.callback(signal.signal, number, before)
        yield
