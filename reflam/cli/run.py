"""`reflam run`."""

import argparse
import contextlib
import os
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, get_args

from reflam.checking.referee import CheckMode
from reflam.checking.violation import LemmaViolation
from reflam.cli import output
from reflam.cli.log import Logged
from reflam.cli.method_flags import CHOICES, add_box_flags, add_variant_flag, bounds_of
from reflam.cli.parsing import Exit, UsageError, complain, number, numbers
from reflam.cli.user_code import UserCode, prints_to_stderr
from reflam.display import fill
from reflam.driver.minimize import DEFAULTS, minimize
from reflam.driver.result import Result, Status
from reflam.driver.settings import Function, Settings, read_settings
from reflam.numerics import is_finite, to_float
from reflam.problems.builtin import BUILTINS, MAX_DIMENSION
from reflam.problems.problem import pose
from reflam.records import FrameworkName, LinesearchName
from reflam.user_files import explain
from reflam.variants.own_rules import RuleError

DEFAULT_PROBLEM = "ripples"

_CHOICES = {"linesearch": LinesearchName, "framework": FrameworkName, "checks": CheckMode}
_NUMBERS = {
    "gamma": "weight of the sufficient decrease, > 0",
    "theta": "shrinks a step after a failure, in (0, 1)",
    "delta": "an expansion divides the step by it, in (0, 1)",
    "c": "no trial step is below c times the largest, in (0, 1)",
    "lipschitz": "a Lipschitz constant of the gradient, for the checks",
    "f_min": "a lower bound on f, for the checks",
    "f_error": "a bound on the error in a value of f, for the checks",
    "step_tol": "stop once the largest step is this small",
    "max_evals": "the most calls of f",
    "max_iters": "the most iterations",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=run)
    parser.description = fill("Minimise a function with LAM, and check each lemma of the paper.")
    add = parser.add_argument
    add(
        "problem",
        nargs="?",
        default=DEFAULT_PROBLEM,
        metavar="PROBLEM",
        help=f"a built-in name, or FILE.py:FUNCTION (default: {DEFAULT_PROBLEM})",
    )
    add("--log", type=Path, metavar="FILE", help="write each call of f to a CSV file")
    add("--json", action="store_true", help="print one JSON object")
    add_problem_flags(parser)


def add_problem_flags(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "built-in problems:\n" + "\n".join(
        fill(builtin.summary, f"  {name:<13}") for name, builtin in BUILTINS.items()
    )
    add = parser.add_argument
    add("--x0", type=numbers, metavar="X,...", help="the starting point, such as -1.2,1/3")
    add("--exact", action="store_true", help="compute in rationals")
    for name, choices in _CHOICES.items():
        add(
            f"--{name}",
            choices=get_args(choices),
            help=f"{CHOICES[name]} (default: {DEFAULTS[name]})",
        )
    add("--alpha0", type=numbers, metavar="X,...", help="one first step, or n (default: 1)")
    add_box_flags(parser)
    add_variant_flag(parser, "run this variant of LAM")
    add("--grad", metavar="[FILE.py:]FUNCTION", help="the gradient, for the checks")
    for name, text in _NUMBERS.items():
        flags = dict.fromkeys([f"--{name.replace('_', '-')}", f"--{name}"])
        default = "" if DEFAULTS[name] is None else f" (default: {DEFAULTS[name]})"
        add(*flags, type=number, metavar="X", help=text + default)


def run(arguments: argparse.Namespace) -> Exit:
    code = UserCode()
    with prints_to_stderr() if arguments.json else contextlib.nullcontext():
        f, x0, options = pose_problem(arguments, code)
        settings = settle(f, x0, options)
        result, error = attempt(f, settings.x0, options, arguments.log, code)

    # An error at x₀ leaves nothing to show.
    if is_finite(result.fun):
        if arguments.json:
            own = error if result.status is Status.VIOLATION else None
            violation = own if isinstance(own, LemmaViolation) else None
            print(output.as_json(arguments.problem, settings, result, violation))
        else:
            builtin = BUILTINS.get(arguments.problem)
            title = arguments.problem + (f" ({builtin.summary})" if builtin else "")
            print(output.as_text(title, settings, result))
        sys.stdout.flush()
    return conclude(result, error, settings, code)


def settle(f: Function, x0: Any, options: dict[str, Any]) -> Settings:
    """Check the arguments. `options` then holds the variant as read, so its file runs once."""
    try:
        settings = read_settings(f, x0, options)
    except (TypeError, ValueError) as refusal:
        raise UsageError(refusal) from None
    options["variant"] = settings.variant
    return settings


def conclude(
    result: Result, error: BaseException | None, settings: Settings, code: UserCode
) -> Exit:
    """The exit code of a run, or the error to end with."""
    if error is None:
        return _exit_code(result, budget_given=settings.max_evals is not None)
    if result.status is Status.VIOLATION:
        complain(f"\nreflam: {error}")
        return Exit.VIOLATION
    if isinstance(error, KeyboardInterrupt | UsageError):
        raise error
    if isinstance(error, RuleError):
        raise UsageError(error)
    raise UsageError(explain(error, code.paths))


def pose_problem(
    arguments: argparse.Namespace, code: UserCode
) -> tuple[Function, Any, dict[str, Any]]:
    """The arguments of `minimize`: flags first, then what a built-in knows, then the defaults."""
    options = dict(DEFAULTS)
    spec: str = arguments.problem
    x0: list[Fraction] | None = arguments.x0
    f: Function
    if spec in BUILTINS:
        x0 = x0 or list(BUILTINS[spec].x0)
        if len(x0) > MAX_DIMENSION:
            raise UsageError(f"a built-in takes at most {MAX_DIMENSION} coordinates in --x0")
        g = BUILTINS[spec].build(len(x0))
        if arguments.exact and not g.rational:
            raise UsageError(f"{spec} has irrational values, so it cannot run with --exact")
        problem = pose(g, [0] * g.n, arguments.exact)
        f = problem.f
        options.update(grad=problem.grad, lipschitz=problem.lipschitz, f_min=problem.f_min)
    elif ":" not in spec:
        raise UsageError(
            f"unknown problem {spec!r}: give FILE.py:FUNCTION, or one of {', '.join(BUILTINS)}"
        )
    else:
        f = code.function(spec)
    if x0 is None:
        raise UsageError(f"{spec} needs a starting point, such as --x0 1,2")

    for name in (*_CHOICES, *_NUMBERS):
        if getattr(arguments, name) is not None:
            options[name] = getattr(arguments, name)
    if (alpha0 := arguments.alpha0) is not None:
        options["alpha0"] = alpha0[0] if len(alpha0) == 1 else alpha0
    options.update(variant=arguments.variant, bounds=bounds_of(arguments, len(x0)))
    if (grad := arguments.grad) is not None:
        beside_f = ":" not in grad and ":" in spec
        options["grad"] = code.function(f"{spec.rpartition(':')[0]}:{grad}" if beside_f else grad)
    return f, x0 if arguments.exact else list(map(to_float, x0)), options


def attempt(
    f: Function, x0: Any, options: dict[str, Any], log: Path | None, code: UserCode
) -> tuple[Result, BaseException | None]:
    """The result of the run, and the exception that ended it, if one did."""
    with contextlib.ExitStack() as stack:
        if log is not None:
            if os.path.exists(log) and any(log.samefile(path) for path in code.paths):
                raise UsageError(f"--log {log} would overwrite the file that holds the function")
            f = stack.enter_context(contextlib.closing(Logged(f, log)))
        try:
            return minimize(f, x0, **options), None
        except BaseException as error:
            if "reflam_result" not in vars(error):
                raise
            return vars(error)["reflam_result"], error


def _exit_code(result: Result, budget_given: bool) -> Exit:
    tallies = result.report.values()
    if any(tally.violated and not tally.caveat for tally in tallies):
        return Exit.VIOLATION
    ended_as_asked = result.status in (Status.CONVERGED, Status.MAX_ITERS) or (
        result.status is Status.MAX_EVALS and budget_given
    )
    undecided = any(t.inconclusive and not (t.held or t.violated) for t in tallies)
    return Exit.OK if ended_as_asked and not undecided else Exit.INCONCLUSIVE
