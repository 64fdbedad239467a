"""The row at which a replay stopped: what the paper asks for there, and why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reflam.conformance.replay.span import Span, simplest
from reflam.conformance.replay.walk import Decision, Request, Walk
from reflam.records import Iteration


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """Its fields are keys of the JSON. Rows and coordinates count from 1, iterations from 0."""

    row: int
    line: int | None
    iteration: int
    coordinate: int
    step: int  # of the linesearch's box
    expected: list[float | None]  # None where it rests on a parameter that is not known
    logged: list[float]
    reason: str
    test: dict[str, object] | None


def describe_obstacle(
    walk: Walk, last: Iteration[Any] | None, last_decisions: Sequence[Decision]
) -> Obstacle:
    cursor, request = walk.cursor, walk.request
    expected = [_value(span) for span in cursor.y]
    decisions = [*last_decisions, *walk.decisions]
    if request is None:
        i, step, decisions = len(expected) - 1, 2, []
        expected = [None] * len(expected)
        reason = "No one theta gives the first trials of all this iteration's linesearches."
    else:
        i, step, alpha, d = request
        known = d != 0 and _is_tight(alpha)
        along = cursor.y[i] + d * alpha
        expected[i] = _value(along, 2**-52 * max(abs(along.lo), alpha.hi)) if known else None
        reason = _reason(walk, request, last)
    # A first trial rests on two tests: the one that ended the linesearch before it, and the one
    # that set this coordinate's step. If the row is on the right line, it is the second.
    row = min(cursor.row, cursor.log.length - 1)
    logged = cursor.log[row][:-1]
    if step == 2 and cursor.on_line(logged, i):
        decisions = [decision for decision in decisions if decision.coordinate == i]
    return Obstacle(
        row=row + 1,
        line=cursor.log.line(row),
        iteration=walk.state.k,
        coordinate=i + 1,
        step=step,
        expected=expected,
        logged=logged,
        reason=reason,
        test=_test(decisions[-1]) if decisions else None,
    )


def _reason(walk: Walk, request: Request, last: Iteration[Any] | None) -> str:
    i, step, alpha, d = request
    side = {1: "+", -1: "-", 0: "+/-"}[d] + f"e{i + 1}"
    if step == 3:
        return f"Step 2 refused its trial, so Step 3 tries alpha = {show(alpha)} along {side}."
    if step == 5:
        return (
            f"The trial at alpha = {show(walk.trials[-1].alpha)} was accepted, so Step 5 tries "
            f"alpha/delta = {show(alpha)} from y along {side}."
        )
    if last is None:
        origin = "alpha0"
    elif (search := last.searches[i]).failed:
        origin = f"theta*{show(search.alpha_bar)}, since its last linesearch failed"
    elif search.d:
        origin = "the step that its last linesearch accepted"
    else:
        origin = "too small for the log to show"
    return (
        f"A linesearch opens along {side} with alpha_bar = max(alpha_tilde, c*M) = {show(alpha)}. "
        f"Here c*M = {show(walk.p.c * walk.state.max_step)} and alpha_tilde = "
        f"{show(walk.state.alpha_tilde[i])}, which is {origin}."
    )


def _test(decision: Decision) -> dict[str, object]:
    step, value, reference, gamma, length, _ = decision.test
    required = gamma * (length * length)
    return {
        "row": decision.row,
        "step": step,
        "value": value.hi,
        "reference": reference.hi,
        "decrease": reference.hi - value.hi,
        "length": _value(length),
        "required": _value(required) if _is_tight(required) else None,
        "accepted": decision.accepted,
        "tie": decision.tie,
    }


def _is_tight(span: Span) -> bool:
    return span.hi <= 1.01 * span.lo


def _value(span: Span, slack: float = 0.0) -> float | None:
    finite = math.isfinite(span.lo) and math.isfinite(span.hi)
    return simplest(span.lo - slack, span.hi + slack) if finite else None


def show(span: Span) -> str:
    if _is_tight(span):
        return repr(simplest(span.lo, span.hi)).removesuffix(".0")
    if span.hi == math.inf:
        return "unknown" if span.lo == 0 else f"at least {span.lo:.6g}"
    return f"at most {span.hi:.6g}" if span.lo == 0 else f"{span.lo:.6g} to {span.hi:.6g}"
