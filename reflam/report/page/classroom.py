"""The classroom runs: one recording for each combination of the choices that the page offers."""

import functools
import itertools
import shlex
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from proofs_checks.statements.coordinate_bound import coordinate_bound
from reflam.kinds import LINESEARCH_KINDS
from reflam.problems.builtin import BUILTINS
from reflam.problems.problem import Problem, pose
from reflam.report.numbers import text
from reflam.report.page.recording import Recording
from reflam.report.page.sampling import Sampler, landscape
from reflam.report.page.trace import trace
from reflam.report.page.watch import record

PROBLEM = "ripples"
_ITERATIONS = 8
_FRAMES = 200
# With this c, region P asks of both linesearches just that θ² ≤ 1/3.
_FIXED = {"c": 0.4, "max_iters": _ITERATIONS}
# Far above what rounding can do to a slope in these runs.
_ROUNDING = 1e-6


class Knob(NamedTuple):
    label: str
    options: dict[str, str]  # what each is called on the page. The page opens on the first.


_STARTS = {
    "far": {"x0": (-4.0, 5.0), "alpha0": (0.5, 0.5)},
    "lopsided": {"x0": (3.0, -2.0), "alpha0": (0.5, 1e-6)},
}

KNOBS = {
    "theta": Knob("θ", {value: value for value in ("0.5", "0.6", "0.9")}),
    # At reflam's default γ the curve that a trial must get under is too flat to see.
    "gamma": Knob("\N{GREEK SMALL LETTER GAMMA}", {value: value for value in ("0.1", "0.5")}),
    "linesearch": Knob("Linesearch", {name: name for name in LINESEARCH_KINDS}),
    "start": Knob("Start", {"far": "upper left", "lopsided": "lower right, with a tiny step"}),
    "variant": Knob(
        "Break a rule",
        {
            "": "none",
            "any-decrease-accepted": "accept any decrease",
            "opposite-direction-not-tried": "never try the other way",
            "steps-never-shrink": "never shrink a step",
            "no-coupling": "let a step stay tiny",
        },
    ),
}


class Classroom(NamedTuple):
    runs: list[dict[str, Any]]
    grounds: list[dict[str, Any]]  # the pictures of f. A run's "ground" is an index here.


@functools.cache
def classroom() -> Classroom:
    builtin = BUILTINS[PROBLEM]
    problem = pose(builtin.build(2), builtin.x0, exact=False)
    problem = replace(problem, f=_remembering(problem.f), grad=_remembering(problem.grad))
    sampler = Sampler(problem.f)
    combinations = itertools.product(*(knob.options for knob in KNOBS.values()))
    runs = [_run(problem, dict(zip(KNOBS, each, strict=True)), sampler) for each in combinations]
    runs[0]["id"] = "classroom"
    # A close view for each start, and a wide one for the runs that a broken rule leads astray.
    paper = [run for run in runs if not run["variant"]]
    groups = [[run for run in paper if run["choices"]["start"] == start] for start in _STARTS]
    grounds = [landscape(_path(*group), 2, sampler) for group in (*groups, runs)]
    for run in runs:
        run["ground"] = next(j for j, ground in enumerate(grounds) if _shows(ground, _path(run)))
    return Classroom(runs, grounds)


def _remembering(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The runs share most of their points."""
    at = functools.cache(function)
    return lambda x: at(tuple(map(float, x)))


def _path(*runs: dict[str, Any]) -> list[list[float]]:
    return [f["at"] for run in runs for f in run["frames"] if f.get("ok", True)]


def _shows(ground: dict[str, Any], points: list[list[float]]) -> bool:
    (left, right), (bottom, top) = ground["x"], ground["y"]
    return all(left < x < right and bottom < y < top for x, y in points)


def _run(problem: Problem, choices: dict[str, str], sampler: Sampler) -> dict[str, Any]:
    flags: dict[str, Any] = {
        **_STARTS[choices["start"]],
        **{name: float(choices[name]) for name in ("theta", "gamma")},
        **{name: choices[name] for name in ("linesearch", "variant") if choices[name]},
        **_FIXED,
    }
    known = {name: getattr(problem, name) for name in ("grad", "lipschitz", "f_min")}
    recording = record(problem.f, flags["x0"], flags | known, _ITERATIONS, number=float)
    run = trace(recording, sampler, _FRAMES, with_ground=False)

    # No contract checks this claim, which needs the gradient at each linesearch's start.
    slopes = list(_slopes(recording, problem.grad, problem.lipschitz))
    for row, reading in zip(run["iterations"], slopes, strict=True):
        row["lemmas"]["coordinate-bound"] = reading
    counts = [sum(r[0] == v for r in slopes) for v in ("held", "violated", "inconclusive")]
    run["tallies"]["coordinate-bound"] = {"skipped": None, "counts": counts}

    broken = choices["variant"]
    return {
        **run,
        "id": "/".join(["classroom", *choices.values()]),
        "title": f"The classroom run{f', with {broken}' if broken else ''}",
        "summary": f"f is {BUILTINS[PROBLEM].summary}.",
        "command": _command(flags),
        "choices": choices,
    }


def _slopes(
    recording: Recording, grad: Callable[[Any], Any], lipschitz: Any
) -> Iterator[list[str]]:
    """For each iteration, the verdict on coordinate-bound and its two sides."""
    for kept in recording.kept:
        before, after = kept.before, kept.after
        assert after is not None
        bounds = [
            bound
            for i, search in enumerate(kept.searches)
            for bound in coordinate_bound(
                float(grad(after.x[:i] + before.x[i:])[i]),
                search.failed,
                after.alpha_tilde[i],
                lipschitz,
                recording.p,
            )
        ]
        worst = max(bounds, key=lambda bound: bound.lhs - bound.rhs)
        excess = worst.lhs - worst.rhs
        verdict = "held" if excess <= 0 else "violated" if excess > _ROUNDING else "inconclusive"
        yield [verdict, text(worst.lhs), text(worst.rhs)]


def _command(flags: dict[str, Any]) -> str:
    words = ["reflam", "run", PROBLEM, "--checks", "report"]
    for name, value in flags.items():
        shown = ",".join(f"{entry:g}" for entry in value) if isinstance(value, tuple) else value
        words += [f"--{name.replace('_', '-')}", str(shown)]
    return shlex.join(words)
