"""A verdict as text."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from reflam.conformance.coverage import RULES
from reflam.conformance.estimates import value_of
from reflam.conformance.replay.obstacle import Obstacle
from reflam.conformance.replay.premises import Range
from reflam.conformance.verdict import Change, Conformance

_WIDTH = 100
_MARGIN = 15
_SHOWN_COORDINATES = 8

_LIMITS = {
    "capped-expansions": "no cap below {lo:.0f} expansions",
    "capped-step": "no cap below a step of {lo:.3g}",
    "small-step-skipped": "no fixed threshold above {hi:.3g} for skipping a coordinate",
    "small-share-skipped": "no threshold above {hi:.3g}*M for skipping a coordinate",
    "other-gamma-in-one-test": "Step 5's gamma is {lo:.5g} to {hi:.5g} times the given one",
}


def as_text(result: Conformance) -> str:
    sections = [_departure(result), _parameters(result), _coverage(result)]
    sections.append(("remark", remark) for remark in result.remarks)
    blocks = ["\n".join(_line(*entry) for entry in section) for section in sections]
    return "\n\n".join(filter(None, [_line(f"{result.verdict}:", result.message, 0), *blocks]))


def _line(label: str, text: str, margin: int = _MARGIN) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=f"{label} ".ljust(margin),
        subsequent_indent=" " * margin,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _departure(result: Conformance) -> Iterator[tuple[str, str]]:
    if result.probe:
        yield "probe", result.probe
    if (at := result.departure) is not None:
        line = f" (line {at.line})" if at.line else ""
        place = f"iteration {at.iteration}, coordinate {at.coordinate}, Step {at.step}"
        yield "where", f"row {at.row}{line}, {place}"
        yield "expected", _point(at.expected, at)
        yield "logged", _point(at.logged, at)
        yield "because", at.reason
        if at.test is not None:
            yield "test", _test(at.test)
        yield from (("cause", _change(change)) for change in result.changes)
        if result.changes:
            changed = "this change" if len(result.changes) == 1 else "these changes"
            yield "", f"With {changed}, a replay reproduces every row."
        else:
            yield "cause", "none that reflam knows reproduces the log"
        if result.also_fits:
            yield "also fits", "; ".join(result.also_fits)
    if result.log:
        yield "saved as", result.log


def _point(x: Sequence[float | None], at: Obstacle) -> str:
    """The whole point, or for a long one the coordinates where the two differ."""
    shown = ["?" if entry is None else _number(entry) for entry in x]
    if len(x) <= _SHOWN_COORDINATES:
        return f"[{', '.join(shown)}]"
    gaps = [abs(a - b) if a is not None else 0 for a, b in zip(at.expected, at.logged, strict=True)]
    widest = sorted(range(len(x)), key=lambda j: gaps[j] != gaps[j] or gaps[j])[-2:]
    return (
        ", ".join(f"x{j + 1} = {shown[j]}" for j in sorted({at.coordinate - 1, *widest})) + ", ..."
    )


def _test(test: dict[str, Any]) -> str:
    decrease = f"{_number(test['reference'])} - {_number(test['value'])} = {test['decrease']:.6g}"
    square = "length^2" if test["length"] is None else f"{_number(test['length'])}^2"
    required = "" if test["required"] is None else f" = {test['required']:.6g}"
    outcome = "accepted" if test["accepted"] else "refused"
    tie = ", an exact tie" if test["tie"] else ""
    return (
        f"Step {test['step']} {outcome} row {test['row']}: the decrease is {decrease}, against "
        f"gamma*{square}{required}{tie}."
    )


def _change(change: Change) -> str:
    number = f" ({change.constant}: {_range(change.range)})" if change.range else ""
    return f"{change.id}: {change.summary}{number}."


def _parameters(result: Conformance) -> Iterator[tuple[str, str]]:
    def entry(name: str) -> str:
        value = result.parameters[name]
        if isinstance(value, list):
            steps = ["?" if step is None else _number(step) for step in value]
            more = ", ..." if len(steps) > _SHOWN_COORDINATES else ""
            whole = f"[{', '.join(steps[:_SHOWN_COORDINATES])}{more}]"
            return f"{name} = {steps[0] if len(set(steps)) == 1 else whole}"
        if value is None:
            return f"{name} {_range(result.ranges[name])}"
        return f"{name} = {_number(value) if isinstance(value, float) else value}"

    given = [name for name in result.parameters if name not in (*result.inferred, *result.open)]
    for label, names in (("given", given), ("inferred", result.inferred)):
        if names:
            yield label, ", ".join(map(entry, names))
    if result.open:
        yield "left open", ", ".join(result.open)


def _coverage(result: Conformance) -> Iterator[tuple[str, str]]:
    limits = [_LIMITS[name].format(lo=lo, hi=hi) for name, (lo, hi) in result.limits.items()]
    for label, entries in (
        ("exercised", [RULES[name] for name in result.exercised]),
        ("in part", limits),
        ("not exercised", [RULES[name] for name in result.not_exercised]),
    ):
        for index, text in enumerate(entries):
            yield "" if index else label, text


def _range(ends: Range) -> str:
    lo, hi = ends
    if (value := value_of(ends)) is not None:
        return f"{value:.10g}"
    if hi == 0 or hi == math.inf:
        return f"at least {lo:.4g}" if hi else "0"
    return f"at most {hi:.4g}" if lo == 0 else f"between {lo:.4g} and {hi:.4g}"


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")
