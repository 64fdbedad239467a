"""The row at which a replay stopped: what the rules ask for there, and why."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reflam.conformance.replay.ranges import simplest
from reflam.conformance.replay.span import Span
from reflam.conformance.replay.walk import Test, Walk, WantedTrial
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
    walk: Walk, last: Iteration[Any] | None, last_tests: Sequence[Test]
) -> Obstacle:
    cursor, request = walk.cursor, walk.request
    expected = [_value(span) for span in cursor.y]
    tests = [*last_tests, *walk.tests]
    if request is None:
        i, step, tests = len(expected) - 1, 2, []
        expected = [None] * len(expected)
        reason = "No one theta gives the first trials of all this iteration's linesearches."
    else:
        i, step, alpha, d, wall = request
        known = d != 0 and _is_tight(alpha)
        along = cursor.y[i] + d * alpha
        expected[i] = _value(along, 2**-52 * max(abs(along.lo), alpha.hi)) if known else None
        reason = _reason(walk, request, last)
        if wall is not None:
            expected[i] = wall.exact
            reason += f" The bound cuts that step to {show(alpha)}."
    # A first trial rests on two tests: the one that ended the linesearch before it, and the one
    # that set this coordinate's step. If the row is on the right line, it is the second.
    row = min(cursor.row, cursor.log.length - 1)
    logged = cursor.log[row][:-1]
    if step == 2 and cursor.on_line(logged, i):
        tests = [test for test in tests if test.request.coordinate == i]
    return Obstacle(
        row=row + 1,
        line=cursor.log.line(row),
        iteration=walk.state.k,
        coordinate=i + 1,
        step=step,
        expected=expected,
        logged=logged,
        reason=reason.replace("= at most", "<=").replace("= at least", ">="),
        test=_test(tests[-1]) if tests else None,
    )


def _reason(walk: Walk, request: WantedTrial, last: Iteration[Any] | None) -> str:
    i, step, alpha, d, wall = request
    f, side = walk.line, {1: "+", -1: "-", 0: "+/-"}[d] + f"e{i + 1}"
    if f.last is not None:
        longer = alpha if wall is None else f.last.alpha / walk.p.delta
        return (
            f"The trial at alpha = {show(f.last.alpha)} was accepted, so Step 5 tries "
            f"{'' if walk.variant else 'alpha/delta = '}{show(longer)} from y along {side}."
        )
    alpha = alpha if wall is None else f.alpha_bar
    if step == 3 and f.trials:
        return f"Step 2 refused its trial, so Step 3 tries alpha = {show(alpha)} along {side}."
    opening = "A linesearch opens" if step == 2 else "Step 2 makes no trial, so Step 3 opens"
    if alpha.hi == math.inf:
        return f"{opening} along {side}, with a step that no row has shown yet."
    stored = show(walk.state.alpha_tilde[i])
    if walk.variant:
        return (
            f"{opening} along {side} with alpha_bar = {show(alpha)}, from alpha_tilde = {stored}."
        )
    if last is None:
        origin = "alpha0"
    elif (search := last.searches[i]).failed:
        origin = f"theta*{show(search.alpha_bar)}, since its last linesearch failed"
    elif not search.d:
        origin = "too small for the log to show"
    elif walk.state.alpha_tilde[i].lo > search.alpha.hi:
        origin = f"theta*{show(search.alpha_bar)}, since a bound cut its last step short"
    else:
        origin = "the step that its last linesearch accepted"
    floor = walk.p.c * walk.state.max_step
    coupled = "" if floor.hi == math.inf else f"c*M = {show(floor)} and "
    return (
        f"{opening} along {side} with alpha_bar = max(alpha_tilde, c*M) = {show(alpha)}. "
        f"Here {coupled}alpha_tilde = {stored}, which is {origin}."
    )


def _test(test: Test) -> dict[str, object]:
    (value, reference), lengths = (
        (test.decrease.value, test.decrease.reference),
        test.demand.lengths,
    )
    required = functools.reduce(Span.__mul__, lengths, test.demand.gamma)
    is_square = len(lengths) == 2 and lengths[0] is lengths[1]
    if test.decrease.scale is not None:
        required, is_square = required / test.decrease.scale, False
    return {
        "row": test.row,
        "step": test.request.step,
        "value": value.hi,
        "reference": reference.hi,
        "decrease": reference.hi - value.hi,
        "length": _value(lengths[0]) if is_square else None,
        "required": _value(required) if _is_tight(required) else None,
        "accepted": test.accepted,
        "tie": test.tie,
    }


def _is_tight(span: Span) -> bool:
    """Whether to show it as one number. A step between two 3-digit points is known to ±1%."""
    return span.hi <= 1.025 * span.lo


def _value(span: Span, slack: float = 0.0) -> float | None:
    finite = math.isfinite(span.lo) and math.isfinite(span.hi)
    return simplest(span.lo - slack, span.hi + slack) if finite else None


def show(span: Span) -> str:
    if _is_tight(span):
        return repr(simplest(span.lo, span.hi)).removesuffix(".0")
    if span.hi == math.inf:
        return "unknown" if span.lo == 0 else f"at least {span.lo:.6g}"
    return (
        f"at most {span.hi:.6g}"
        if span.lo <= 1e-20 * span.hi
        else f"{span.lo:.6g} to {span.hi:.6g}"
    )
