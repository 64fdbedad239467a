"""A run's result and its tallies, as text or as JSON."""

import dataclasses
import json
import math
import textwrap
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from reflam.checking.report import Tally
from reflam.checking.violation import LemmaViolation, suspects
from reflam.claims import CLAIMS
from reflam.driver.result import Result, Vector
from reflam.numerics import show

_WIDTH = 96
_SHOWN_COORDINATES = 20
_METHOD = ("linesearch", "framework", "gamma", "theta", "delta", "c")


def as_json(
    problem: str,
    options: Mapping[str, object],
    result: Result,
    violation: LemmaViolation | None,
) -> str:
    fields = ("claim", "iteration", "lhs", "rhs", "cause")
    document = {
        "problem": problem,
        "parameters": {name: options[name] for name in (*_METHOD, "alpha0")},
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


def as_text(problem: str, options: Mapping[str, object], result: Result) -> str:
    known = [name for name in ("lipschitz", "f_min", "f_error") if options[name] is not None]
    rows = [
        ("problem", problem),
        ("method", ", ".join(f"{name} = {_number(options[name])}" for name in _METHOD)),
        ("assumed", ", ".join(f"{name} = {_number(options[name])}" for name in known) or "nothing"),
        ("status", f"{result.status.name}: {result.message}"),
        ("x", _point(result.x)),
        ("f(x)", _number(result.fun)),
    ]
    if result.best_fun < result.fun:
        rows += [("best x", _point(result.best_x)), ("best f", _number(result.best_fun))]
    rows.append(("cost", f"{result.nit} iterations, {result.nfev} evaluations"))
    summary = "\n".join(f"{label:<8} {text}" for label, text in rows)
    return "\n\n".join([summary, *tallies(result.report)])


def tallies(report: Mapping[str, Tally]) -> list[str]:
    """The table of claims and the notes on it, as paragraphs."""
    notes = [textwrap.fill(note, _WIDTH, break_on_hyphens=False) for note in _notes(report)]
    return [_table(report), *notes] if report else []


def _table(report: Mapping[str, Tally]) -> str:
    from tabulate import tabulate

    rows = [
        (name, "-", "-", "-", "-", f"skipped: {tally.skipped}")
        if tally.skipped
        else (
            name,
            tally.held,
            tally.violated,
            tally.inconclusive,
            "-" if tally.tightest is None else f"{tally.tightest:.4g}",
            "outside its region" if tally.caveat else "",
        )
        for name, tally in report.items()
    ]
    return tabulate(
        rows,
        headers=("claim", "held", "violated", "inconclusive", "tightest", "note"),
        colalign=("left", "right", "right", "right", "right", "left"),
        disable_numparse=True,
    )


def _notes(report: Mapping[str, Tally]) -> list[str]:
    notes = []
    if any(tally.tightest is not None for tally in report.values()):
        notes.append("tightest: the largest ratio of left side to right side. Above 1 it fails.")
    if any(tally.inconclusive for tally in report.values()):
        notes.append(
            "inconclusive: the recorded numbers fail the check, but rounding, f_error or a value "
            "that is not finite could explain that."
        )
    for claim in (claim for claim in CLAIMS if claim.id in report):
        tally = report[claim.id]
        if tally.violated and tally.caveat:
            iterations = tally.held + tally.violated + tally.inconclusive
            repairs = " and ".join(
                f"{name} held in {report[name].held} of {iterations} iterations"
                for name in claim.repairs
            )
            notes.append(
                f"{claim.id} ({claim.paper}) is false as printed. {tally.caveat} "
                f"Of its repairs, {repairs}."
            )
        elif tally.violated and claim.needs:
            notes.append(f"{claim.id} was violated: {suspects(claim)}.")
    return notes


def _number(value: object) -> str:
    if isinstance(value, str):
        return value
    text = show(value)
    exact = not isinstance(value, Fraction) or text == str(value)
    return text if exact else f"~{text}"


def _point(x: Vector) -> str:
    shown = [_number(entry) for entry in x[:_SHOWN_COORDINATES]]
    if len(x) > len(shown):
        shown.append(f"... (--json gives all {len(x)})")
    return f"[{', '.join(shown)}]"
