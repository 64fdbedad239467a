"""From replays to a verdict, for one log or for all the probes of one program."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from reflam.checking.assumptions import Assumptions
from reflam.conformance.coverage import MAX_ROWS, cover
from reflam.conformance.diagnosis import Case, Diagnosis, diagnose
from reflam.conformance.estimates import estimate
from reflam.conformance.following import Advance, Followed, follow
from reflam.conformance.replay.premises import Method, Premises, Range
from reflam.conformance.replay.search import Outcome
from reflam.conformance.verdict import Change, Conformance


def judge(
    cases: Sequence[Case],
    methods: Sequence[Method],
    assumptions: Assumptions[Any] | None = None,
    advance: Advance = int,
    name_cause: bool = True,
) -> tuple[Conformance, int]:
    """The verdict on one method for all the cases, and the case that its details are about."""
    runs = {
        method: [follow(*case, method, assumptions, advance) for case in cases]
        for method in methods
    }
    fitting = [method for method in methods if _all(runs[method], "fits")]
    rows = sum(case.log.length for case in cases)
    if fitting:
        return _conforming(cases, methods, {method: runs[method] for method in fitting}, rows), 0

    def reach(method: Method) -> tuple[bool, int]:
        outcomes = [run.outcome for run in runs[method]]
        undecided = all(outcome.status != "departs" for outcome in outcomes)
        return undecided, sum(outcome.place.row for outcome in outcomes)

    method = max(methods, key=reach)
    if reach(method)[0]:
        row = next(run.outcome.place.row for run in runs[method] if run.outcome.status == "lost")
        message = (
            f"The log agrees with the paper up to row {row}. There its precision is too coarse to "
            "tell a departure from rounding. Write it with 17 digits, from double precision."
        )
        return Conformance(verdict="inconclusive", message=message, rows=rows), 0

    diagnosis = diagnose(cases, methods, advance) if name_cause else Diagnosis(())
    if diagnosis.outcomes and len(cases) > 1 and diagnosis.outcomes[0].method in methods:
        method = diagnosis.outcomes[0].method
    failing = [i for i, run in enumerate(runs[method]) if run.outcome.status == "departs"]
    if not failing:
        method = max(methods, key=reach)
        failing = [i for i, run in enumerate(runs[method]) if run.outcome.status == "departs"]
    index = min(failing, key=lambda i: runs[method][i].outcome.place.row)
    log, given = cases[index]
    outcome = runs[method][index].outcome
    before = follow(log.head(outcome.place.row), given, method, assumptions, advance)
    fits = [(each.premises, each.method) for each in diagnosis.outcomes[index : index + 1]] or [
        (runs[each][index].outcome.premises, each)
        for each in methods
        if reach(each) == reach(method)
    ]
    # A given method stands, also where the cause is that the program has another.
    fits = [(premises, _within(each, methods)) for premises, each in fits]
    result = Conformance(
        verdict="departs",
        row=outcome.place.row + 1,
        cause=diagnosis.cause,
        message=f"Row {outcome.place.row + 1} is the first that the paper would not have chosen.",
        rows=rows,
        departure=outcome.obstacle,
        changes=_changes(diagnosis, index),
        also_fits=list(diagnosis.rivals),
        report=before.notes.lemmas.report() if before.notes.lemmas else {},
        remarks=_remarks(cases[index : index + 1], [before]),
        **estimate(given, methods, fits)._asdict(),
    )
    if not diagnosis.exhaustive and not diagnosis.cause:
        result.remarks.append("The search for a cause was cut short. Try a shorter log.")
    return result, index


def _all(runs: Sequence[Followed], status: str) -> bool:
    return all(run.outcome.status == status for run in runs)


def _within(method: Method, methods: Sequence[Method]) -> Method:
    return max(methods, key=lambda each: (each[0] == method[0]) + (each[1] == method[1]))


def _conforming(
    cases: Sequence[Case], methods: Sequence[Method], runs: dict[Method, list[Followed]], rows: int
) -> Conformance:
    coverage = cover(cases, list(runs))
    first = next(iter(runs.values()))
    fits = [(_jointly([run.outcome for run in each]), method) for method, each in runs.items()]
    lemmas = first[0].notes.lemmas
    result = Conformance(
        verdict="conforms",
        message=f"All {rows} rows agree with the paper.",
        rows=rows,
        report=lemmas.report() if lemmas else {},
        remarks=_remarks(cases, first),
        **estimate(cases[0].premises, methods, fits)._asdict(),
        **coverage._asdict(),
    )
    if any(case.log.length > MAX_ROWS for case in cases):
        result.remarks.append(f"The rules exercised are those of the first {MAX_ROWS} rows.")
    if coverage.exercised:
        return result
    coarse = any(run.outcome.place.faint for run in first)
    message = f"No row contradicts the paper, but the log is too {'coarse' if coarse else 'short'}"
    return replace(result, verdict="inconclusive", message=f"{message} to exercise any rule.")


def _jointly(outcomes: Sequence[Outcome]) -> Premises:
    """What all the cases show of a parameter that a program has built in."""
    numbers = dict(outcomes[0].premises.numbers)
    for name in numbers:
        knowns = [outcome.premises.numbers[name] for outcome in outcomes]
        if ranges := [known for known in knowns if isinstance(known, tuple)]:
            numbers[name] = _common(ranges)
    return replace(outcomes[0].premises, numbers=numbers)


def _common(ranges: Sequence[Range]) -> Range:
    lo, hi = max(lo for lo, _ in ranges), min(hi for _, hi in ranges)
    return (lo, hi) if lo <= hi else ranges[0]


def _changes(diagnosis: Diagnosis, index: int) -> list[Change]:
    changes = []
    # The case shown comes first, for a number that differs from case to case.
    outcomes = [*diagnosis.outcomes[index:], *diagnosis.outcomes[:index]]
    for departure in diagnosis.departures:
        name, freed = departure.constant or departure.rules.freed, departure.rules.freed
        found = [
            each.premises.of(freed)[0] if freed else each.constants.get(name or "")
            for each in outcomes
        ]
        ranges = [each for each in found if isinstance(each, tuple)]
        changes.append(
            Change(
                id=departure.id,
                summary=departure.summary,
                constant=name,
                range=_common(ranges) if ranges else None,
            )
        )
    return changes


def _remarks(cases: Sequence[Case], runs: Sequence[Followed]) -> list[str]:
    log = cases[0].log
    remarks = list(log.remarks)
    x, f = log.precision.x, log.precision.f
    if x.coarse or f.coarse:
        remarks.append(f"The log was judged at its own precision. Points: {x}. Values: {f}.")
    if repeats := sum(run.outcome.place.repeats for run in runs):
        remarks.append(
            f"{_count(repeats, 'row')} a point whose value was known, such as x0 or y, again. The "
            "paper does not count such evaluations."
        )
    if faint := sum(run.outcome.place.faint for run in runs):
        remarks.append(
            f"In {faint} rows the step is too small for the log's precision. They were checked "
            "only to stay near y or to expand along one coordinate."
        )
    if doubtful := sum(run.notes.by_rounding for run in runs):
        first = f", first at row {runs[0].notes.first_by_rounding}" if len(runs) == 1 else ""
        remarks.append(
            f"Rounding could decide {doubtful} of the tests{first}. Either outcome was allowed."
        )
    return remarks


def _count(number: int, noun: str) -> str:
    return f"1 {noun} evaluates" if number == 1 else f"{number} {noun}s evaluate"
