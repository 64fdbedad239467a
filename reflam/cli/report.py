"""`reflam report`."""

import argparse
import inspect
import os
import sys
import tempfile
from pathlib import Path

from reflam.cli import run
from reflam.cli.parsing import Exit, UsageError
from reflam.cli.user_code import UserCode, explain
from reflam.driver.result import Status
from reflam.numerics import is_finite
from reflam.problems.builtin import BUILTINS
from reflam.report.numbers import text
from reflam.report.page import MAX_ITERATIONS, page
from reflam.report.sampling import Sampler
from reflam.report.watch import Watch

# Drawing f may take about this long, judged by how long its calls took in the run.
SAMPLING_SECONDS = 20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=report)
    parser.description = "Write one HTML page: a run to step through, the code, and the proofs."
    add = parser.add_argument
    add(
        "problem",
        nargs="?",
        metavar="PROBLEM",
        help=f"a built-in name, FILE.py:FUNCTION, or a log (default: {run.DEFAULT_PROBLEM})",
    )
    add("-o", "--output", type=Path, required=True, metavar="FILE.html", help="the page to write")
    add("--no-curves", action="store_true", help="do not call f again to draw it")
    run.add_problem_flags(parser)


def report(arguments: argparse.Namespace) -> Exit:
    arguments.problem = arguments.problem or run.DEFAULT_PROBLEM
    return _of_run(arguments)


def _of_run(arguments: argparse.Namespace) -> Exit:
    code = UserCode()
    f, x0, options = run.pose_problem(arguments, code)
    _check_output(arguments.output, code.paths)
    try:
        watch = Watch(f, x0, options, MAX_ITERATIONS)
    except (TypeError, ValueError) as refusal:
        raise UsageError(refusal) from None
    result, error = run.attempt(watch.f, x0, watch.options, None, code)

    # An error at x₀ leaves nothing to show.
    if is_finite(result.fun):
        builtin = BUILTINS.get(arguments.problem)
        about = builtin.summary if builtin else (inspect.getdoc(f) or "").split("\n\n")[0]
        summary = (
            f"{about.rstrip('.')[:300] + '. ' if about else ''}"
            f"The run ends with f = {text(result.fun)}, at evaluation {result.nfev:,}: "
            f"{result.message}."
        )
        notices = []
        if error is not None:
            own = result.status is Status.VIOLATION
            notices.append(str(error) if own else explain(error, code.paths))
        draws = not (arguments.no_curves or isinstance(error, KeyboardInterrupt))
        calls = SAMPLING_SECONDS * result.nfev / max(watch.seconds, 1e-9)
        sampler = Sampler(f if draws else None, calls)
        html = page(watch.finish(result), sampler, arguments.problem, summary, notices)
        _write(arguments.output, html)
    return run.conclude(result, error, watch.settings, code)


def _check_output(path: Path, inputs: list[Path]) -> None:
    """Refuse before the run, which may be long."""
    if os.path.isdir(path):
        raise UsageError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(path.parent):
        raise UsageError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.exists(path) and any(os.path.exists(p) and path.samefile(p) for p in inputs):
        raise UsageError(f"-o {path} would overwrite the input")


def _write(path: Path, html: str) -> None:
    """An older page is replaced only by a whole new one."""
    # A file name that is not valid text arrives with surrogates in it.
    data = html.encode("utf-8", errors="replace")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
        else:
            target = path.resolve()
            with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
                draft = Path(scratch, "page")
                draft.write_bytes(data)
                draft.replace(target)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    print(f"wrote {path} ({len(data) / 1e6:.1f} MB)", file=sys.stderr)
