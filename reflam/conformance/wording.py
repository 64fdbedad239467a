"""A verdict as text."""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from reflam.conformance.coverage import RULES
from reflam.conformance.fields import ChangedRule, ConformanceFields
from reflam.conformance.replay.obstacle import Obstacle
from reflam.conformance.replay.premises import NUMBERS
from reflam.conformance.replay.ranges import Range, value_of
from reflam.display import fill, width
from reflam.variants.names import split
from reflam.variants.variant import NAMED

_MARGIN = 15
_EVIDENCE = "evidence"
_SHOWN_COORDINATES = 8
_GUESSED = (
    "So the inferred values, and the account above, are only those that follow the log furthest, "
    "and may be wrong. Give the parameters that you know."
)
_MIMICKED = "Take that as a hint only: a rule that reflam does not know may give the same rows."

_LIMITS = {
    "capped-expansions": "no cap below {lo:.0f} expansions",
    "capped-step": "no cap below a step of {lo:.3g}",
    "small-step-skipped": "no fixed threshold above {hi:.3g} for skipping a coordinate",
    "small-share-skipped": "no threshold above {hi:.3g}*M for skipping a coordinate",
    "other-gamma-in-one-test": "Step 5's gamma is {lo:.5g} to {hi:.5g} times the given one",
}


def entries(result: ConformanceFields) -> list[Iterator[tuple[str, str]]]:
    """The labels and texts of each paragraph."""
    remarks = (("remark", remark) for remark in result.remarks)
    return [
        *(each(result) for each in (_departure, _consequences, _parameters, _coverage)),
        remarks,
    ]


def as_text(result: ConformanceFields) -> str:
    blocks = ["\n".join(_line(*entry) for entry in section) for section in entries(result)]
    return "\n\n".join(filter(None, [fill(result.message, f"{result.verdict}: ", ""), *blocks]))


def _line(label: str, text: str) -> str:
    opening = f"{label} ".ljust(_MARGIN)
    return _command(text, opening) if label == _EVIDENCE else fill(text, opening)


def _command(command: str, opening: str) -> str:
    """On lines that a shell joins again. A variant may have blanks round its +."""
    if len(opening + command) <= width() or "'" in command:
        return opening + command
    text = re.sub(r"\S+\+\S+", lambda name: f'"{" + ".join(split(name[0]))}"', command)
    lines = textwrap.wrap(
        text, width() - _MARGIN - 2, break_on_hyphens=False, break_long_words=False
    )
    return opening + f" \\\n{' ' * _MARGIN}".join(lines)


def _departure(result: ConformanceFields) -> Iterator[tuple[str, str]]:
    if result.probe:
        yield "probe", result.probe
    if (at := result.departure) is not None:
        line = f" (line {at.line})" if at.line else ""
        place = f"iteration {at.iteration}, coordinate {at.coordinate}, Step {at.step}"
        yield "where", f"row {at.row}{line}, {place}"
        expected = _point(at.expected, at)
        yield "expected", expected + ", where ? rests on a parameter not given" * ("?" in expected)
        yield "logged", _point(at.logged, at)
        yield "because", at.reason
        if at.test is not None:
            yield "test", _test(at.test)
        yield from _cause(result)
    if result.log:
        yield "saved as", result.log


def _cause(result: ConformanceFields) -> Iterator[tuple[str, str]]:
    partial = result.partial
    if partial or not (result.changes or result.absent):
        yield "cause", "none that reflam knows reproduces the log"
        if not partial and {*NUMBERS} & {*result.inferred, *result.open}:
            yield "", _GUESSED
        if result.columns and result.columns.x[1:] and result.row == 2:
            yield "", "If it searches the coordinates in another order, give that as --x-columns."
    label, changes = ("in part", partial.changes) if partial else ("cause", result.changes)
    yield from ((label, f"it does not have {name}, which was declared.") for name in result.absent)
    yield from ((label, _change(change)) for change in changes)
    if count := len(changes) + len(result.absent):
        rows = "every row."
        if partial and partial.row:
            rows = f"the rows before {partial.row}, and not the rest. {_MIMICKED}"
        elif partial:
            rows = f"this probe, but not all the others. {_MIMICKED}"
        yield (
            "",
            f"With {'this change' if count == 1 else 'these changes'}, a replay reproduces {rows}",
        )
    if result.also_fits:
        yield "also fits", "; ".join(result.also_fits)


def _consequences(result: ConformanceFields) -> Iterator[tuple[str, str]]:
    for index, text in enumerate(result.consequences):
        yield "" if index else "guarantees", text
    if result.guarantees:
        yield _EVIDENCE, result.guarantees.command
    changes = result.changes
    if result.partial:  # Nobody should edit their code on a guess, but a flag does no harm.
        changes = [change for change in result.partial.changes if change.id not in NAMED]
    for index, change in enumerate(changes):
        name = f"{change.id}: " if len(changes) > 1 else ""
        yield "" if index else "to conform", name + change.repair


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
    sides = [] if test["length"] is None else [f"gamma*{_number(test['length'])}^2"]
    sides += [] if test["required"] is None else [f"{test['required']:.6g}"]
    outcome = "accepted" if test["accepted"] else "refused"
    tie = ", an exact tie" if test["tie"] else ""
    return (
        f"Step {test['step']} {outcome} row {test['row']}: the decrease is {decrease}, against "
        f"{' = '.join(sides) or 'an amount that is not known'}{tie}."
    )


def _change(change: ChangedRule) -> str:
    number = f" ({change.constant}: {_range(change.range)})" if change.range else ""
    return f"{change.id}: {change.summary}{number}."


def _parameters(result: ConformanceFields) -> Iterator[tuple[str, str]]:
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
    if walls := [
        _walls(i, *pair) for i, pair in enumerate(result.bounds or ()) if pair != (None, None)
    ]:
        more = f", and {len(walls) - _SHOWN_COORDINATES} more" * (len(walls) > _SHOWN_COORDINATES)
        yield "bounds", ", ".join(walls[:_SHOWN_COORDINATES]) + more
    if result.open:
        yield "left open", ", ".join(result.open)
    if result.columns:
        yield "columns", str(result.columns)


def _walls(i: int, lower: float | None, upper: float | None) -> str:
    if upper is None and lower is not None:
        return f"x{i + 1} >= {_number(lower)}"
    below = "" if lower is None else f"{_number(lower)} <= "
    return f"{below}x{i + 1} <= {_number(math.inf if upper is None else upper)}"


def _coverage(result: ConformanceFields) -> Iterator[tuple[str, str]]:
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
