"""`reflam report`."""

import argparse
import inspect
import os
from collections.abc import Iterable
from pathlib import Path

from reflam.cli import check, page_file, run, verdicts
from reflam.cli.method_flags import bounds_of
from reflam.cli.parsing import Exit, UsageError
from reflam.cli.user_code import UserCode
from reflam.conformance.reading.options import ReadingOptions
from reflam.display import fill
from reflam.driver.result import Status
from reflam.numerics import is_finite
from reflam.problems.builtin import BUILTINS
from reflam.report.numbers import text
from reflam.report.page.document import MAX_ITERATIONS, Captions, page
from reflam.report.page.from_log import replayed
from reflam.report.page.sampling import Sampler
from reflam.report.page.watch import watch
from reflam.user_files import explain
from reflam.variants.names import read_variant

# Drawing f may take about this long, judged by how long its calls took in the run.
SAMPLING_SECONDS = 20

_FOR_A_RUN = ("x0", "exact", "checks", "f_min", "step_tol", "max_evals", "max_iters")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=report)
    parser.description = fill(
        "Write one HTML page: a run to step through, the code, and the proofs."
    )
    add = parser.add_argument
    add(
        "problem",
        nargs="?",
        metavar="PROBLEM",
        help=f"a built-in name, FILE.py:FUNCTION, or a log (default: {run.DEFAULT_PROBLEM}). "
        "With no PROBLEM and no option, the page opens on its classroom run",
    )
    add("-o", "--output", type=Path, required=True, metavar="FILE.html", help="the page to write")
    add("--log", metavar="FILE", help="a log to read, in place of PROBLEM; it is never written")
    add("--no-curves", action="store_true", help="do not call f again to draw it")
    run.add_problem_flags(parser)
    check.add_reading_flags(parser)


def report(arguments: argparse.Namespace) -> Exit:
    if arguments.log is not None:
        if arguments.problem is not None:
            raise UsageError("give PROBLEM or --log, not both. `reflam run --log` writes a log")
        return _of_log(arguments.log, arguments)
    asked = _given(arguments, vars(arguments).keys() - {"command", "output", "no_curves"})
    spec = arguments.problem = arguments.problem or run.DEFAULT_PROBLEM
    if spec in BUILTINS or (":" in spec and not os.path.exists(spec)):
        return _of_run(arguments, "yours" if asked else "classroom")
    if spec.endswith(".py") or not (spec == "-" or os.path.exists(spec)):
        raise UsageError(
            f"{spec!r} is not a log that exists, FILE.py:FUNCTION, or one of {', '.join(BUILTINS)}"
        )
    return _of_log(spec, arguments)


def _of_run(arguments: argparse.Namespace, opening: str) -> Exit:
    _refuse(arguments, ReadingOptions.__dataclass_fields__, "a problem, only to a log")
    code = UserCode()
    f, x0, options = run.pose_problem(arguments, code)
    page_file.check(arguments.output, code.paths)
    settings = run.settle(f, x0, options)
    watched = watch(settings, MAX_ITERATIONS)
    result, error = watched.result, watched.error

    # An error at x₀ leaves nothing to show.
    if is_finite(result.fun):
        builtin = BUILTINS.get(arguments.problem)
        about = f"f is {builtin.summary}" if builtin else (inspect.getdoc(f) or "").split("\n\n")[0]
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
        calls = SAMPLING_SECONDS * result.nfev / max(watched.seconds, 1e-9)
        sampler = Sampler(f if draws else None, calls, settings.box)
        captions = Captions(arguments.problem, summary, notices)
        html = page(watched.recording, sampler, captions, opening=opening)
        page_file.write(arguments.output, html)
    return run.conclude(result, error, settings, code)


def _of_log(path: str, arguments: argparse.Namespace) -> Exit:
    _refuse(arguments, _FOR_A_RUN, "a log, which holds its own run")
    code = UserCode()
    given = check.given_arguments(arguments, code)
    page_file.check(arguments.output, [Path(path), *code.paths])
    log = check.load_log(path, arguments)
    try:
        # A file of rules is run once.
        given |= {"variant": read_variant(arguments.variant), "bounds": bounds_of(arguments, log.n)}
    except (TypeError, ValueError) as refusal:
        raise UsageError(refusal) from None
    verdict = check.verdict_on(log, given, code)
    with check.explaining_errors(code):
        recording, notices = replayed(log, given, verdict, MAX_ITERATIONS)
    summary = "A log has no f, so its trials are drawn without curves or contours."
    html = page(
        recording, Sampler(None, box=recording.box), Captions(path, summary, notices), verdict
    )
    page_file.write(arguments.output, html)
    return verdicts.show(verdict, as_json=False)


def _given(arguments: argparse.Namespace, names: Iterable[str]) -> list[str]:
    values = {name: getattr(arguments, name) for name in names}
    return [
        name
        for name, value in values.items()
        if value is not None and value is not False and (name, value) != ("skip", 0)
    ]


def _refuse(arguments: argparse.Namespace, names: Iterable[str], subject: str) -> None:
    for name in _given(arguments, names):
        raise UsageError(f"--{name.replace('_', '-')} does not apply to {subject}")
