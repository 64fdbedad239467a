"""The paper's figures and the counterexamples, as runs for the player."""

import functools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, get_args

from proofs_checks.exact.case import Case
from reflam.numerics import Number
from reflam.records import LinesearchName
from reflam.report import evidence
from reflam.report.page.figures import FIGURES
from reflam.report.page.sampling import Sampler
from reflam.report.page.trace import trace
from reflam.report.page.watch import record
from reflam.report.topics import TOPICS, Topic

_ITERATIONS = 20
_FRAMES = 200
# Past this, the fractions of a run have hundreds of digits.
_EXACT_ITERATIONS = 100


def figures() -> Iterator[dict[str, Any]]:
    for figure in FIGURES:
        for linesearch in get_args(LinesearchName):
            yield {
                "id": f"figure-{figure.number}-{linesearch}",
                "title": f"Figure {figure.number}, {linesearch} linesearch",
                "summary": f"{figure.title}.",
                **trace(figure.run(linesearch), Sampler(figure.f), _FRAMES),
            }


def counterexamples() -> Iterator[dict[str, Any]]:
    for topic in TOPICS.values():
        for refutation in evidence.refutations(topic):
            yield _counterexample(topic, refutation)


def _counterexample(topic: Topic, refutation: evidence.Refutation) -> dict[str, Any]:
    name, case, check = refutation
    played = _witness(case)
    ends = {f["k"]: index for index, f in enumerate(played["frames"]) if "x" in f.get("end", ())}
    return {
        **played,
        "id": f"{topic.id}/{name}",
        "title": f"{name} against {topic.id}",
        "flaw": topic.flaw(name).code,
        # A claim about the whole run fails at its end.
        "failing": ends[case.iterations - 1 if check.k is None else check.k],
    }


@functools.cache
def _witness(case: Case) -> dict[str, Any]:
    def f(x: Any) -> Number:
        value = case.f.value(list(map(Fraction, x)))
        return value if x.dtype == object else float(value)

    options = {
        **case.parameters._asdict(),
        "alpha0": case.alpha0,
        "max_iters": case.iterations,
        "grad": case.f.gradient,
        "lipschitz": case.f.lipschitz,
        "f_min": 0,
    }
    summary = "A counterexample to what the paper prints."
    if case.iterations <= _EXACT_ITERATIONS:
        recording = record(f, case.x0, options, _ITERATIONS)
    else:
        options["grad"] = lambda x: list(map(float, case.f.gradient(list(map(Fraction, x)))))
        recording = record(f, list(map(float, case.x0)), options, _ITERATIONS)
        summary += " Its verdict is exact. The player shows it in floats, because it is long."
    return {**trace(recording, Sampler(f), _FRAMES), "summary": summary}
