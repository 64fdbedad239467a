"""A run's result, as text or as JSON."""

import dataclasses
import json
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.checking.violation import LemmaViolation
from reflam.cli.tallies import most_telling, summary
from reflam.cli.tallies import tallies as tallies
from reflam.display import fill
from reflam.driver.result import Array, Result
from reflam.driver.settings import Settings
from reflam.numerics import show
from reflam.records import Box
from reflam.variants.known import CONVERGENCE, kept

_SHOWN_COORDINATES = 20
_NUMBERS = ("gamma", "theta", "delta", "c")


def as_json(
    problem: str, settings: Settings, result: Result, violation: LemmaViolation | None
) -> str:
    fields = ("claim", "iteration", "lhs", "rhs", "cause")
    p = settings.parameters
    parameters = {name: getattr(p, name) for name in ("linesearch", "framework", *_NUMBERS)}
    document = {
        "problem": problem,
        "parameters": {**parameters, "alpha0": settings.alpha0},
        "variant": settings.variant.name or None,
        "bounds": settings.box and _sides(settings.box),
        **vars(result),
        "status": int(result.status),
        "status_name": result.status.name,
        "report": {name: dataclasses.asdict(tally) for name, tally in result.report.items()},
        "violation": violation
        and {**{name: getattr(violation, name) for name in fields}, "message": str(violation)},
    }
    return strict_json(document)


def strict_json(document: Mapping[str, object]) -> str:
    return json.dumps(_plain(document), allow_nan=False, indent=2)


def _plain(value: object) -> object:
    """Strict JSON has no fractions and no infinities, so they become strings."""
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(entry) for entry in value]
    if isinstance(value, Fraction) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value


def as_text(problem: str, settings: Settings, result: Result) -> str:
    """The answer, how it was reached, the checks, and what to try next."""
    p, box = settings.parameters, settings.box
    numbers = ", ".join(f"{name}={_number(getattr(p, name))}" for name in _NUMBERS)
    known = {name: getattr(settings, name) for name in ("lipschitz", "f_min", "f_error")}
    assumed = [f"{name}={_number(value)}" for name, value in known.items() if value is not None]
    rows = [
        ("problem", problem),
        ("method", f"{p.framework_kind.title} with the {p.linesearch_kind.title}; {numbers}"),
    ]
    if settings.variant:
        rows.append(("variant", settings.variant.name))
    if box is not None:
        rows += [(side, _point(bounds)) for side, bounds in _sides(box).items()]
    rows += [
        ("assumed", ", ".join(assumed) or "nothing"),
        ("status", f"{result.status.name}: {result.message}"),
        ("cost", f"{result.nit} iterations, {result.nfev} evaluations"),
    ]
    if result.best_fun < result.fun:
        rows += [("best x", _point(result.best_x)), ("best f", _number(result.best_fun))]
    if not result.success:
        verb = "Stopped, without converging, at"
    elif CONVERGENCE in kept(settings.variant, p, box is not None):
        verb = "Converged to"
    else:
        verb = "The steps became small at"
    answer = f"{verb} x = {_point(result.x)}, where f(x) = {_number(result.fun)}."
    paragraphs = [
        f"{fill(answer)}\n{fill(summary(result.report))}",
        "\n".join(fill(text, f"{label:<9}") for label, text in rows),
        *tallies(result.report),
        f"To see a lemma beside its proof and its code, try:\n"
        f"  reflam explain {most_telling(result.report)}",
    ]
    return "\n\n".join(paragraphs)


def _sides(box: Box[Any]) -> dict[str, list[object]]:
    return {
        "lower": [-math.inf if walls.lower is None else walls.lower for walls in box],
        "upper": [math.inf if walls.upper is None else walls.upper for walls in box],
    }


def _number(value: object) -> str:
    text = show(value)
    exact = not isinstance(value, Fraction) or text == str(value)
    return text if exact else f"~{text}"


def _point(x: Array | Sequence[object]) -> str:
    shown = [_number(entry) for entry in x[:_SHOWN_COORDINATES]]
    if len(x) > len(shown):
        shown.append(f"... (--json gives all {len(x)})")
    return f"[{', '.join(shown)}]"
