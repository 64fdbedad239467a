"""From replays to a verdict, for one log or for all the probes of one program."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from reflam.checking.assumptions import Assumptions
from reflam.conformance.causes import changed_rules
from reflam.conformance.consequences import with_consequences
from reflam.conformance.coverage import MAX_ROWS, cover, unseen
from reflam.conformance.departures import Sample
from reflam.conformance.diagnosis import Diagnosis, diagnose
from reflam.conformance.estimates import estimate
from reflam.conformance.fields import Partial
from reflam.conformance.following import Advance, Followed, follow
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.premises import Kinds, Premises
from reflam.conformance.replay.ranges import common
from reflam.conformance.replay.search import ReplayResult
from reflam.conformance.verdict import Conformance
from reflam.numerics import show


def judge(
    cases: Sequence[Sample],
    methods: Sequence[Kinds],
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

    def reach(method: Kinds) -> tuple[bool, int]:
        outcomes = [run.outcome for run in runs[method]]
        undecided = all(outcome.status != "departs" for outcome in outcomes)
        return undecided, sum(outcome.place.row for outcome in outcomes)

    method = max(methods, key=reach)
    if reach(method)[0]:
        row = next(run.outcome.place.row for run in runs[method] if run.outcome.status == "lost")
        message = (
            f"The log agrees with {_rules(cases)} up to row {row}. There its precision is too "
            "coarse to tell a departure from rounding. Write it with 17 digits, from double "
            "precision."
        )
        return Conformance(verdict="inconclusive", message=message, rows=rows), 0

    diagnosis = diagnose(cases, methods, advance) if name_cause else Diagnosis()
    if diagnosis.attempt and len(cases) > 1 and diagnosis.attempt.guess.method in methods:
        method = diagnosis.attempt.guess.method
    if not any(run.outcome.status == "departs" for run in runs[method]):
        method = max(methods, key=reach)
    failing = [i for i, run in enumerate(runs[method]) if run.outcome.status == "departs"]
    if (found := diagnosis.attempt) is not None and not found.fits:
        # It is shown in a case where it explains something.
        helped = [
            i for i in failing if found.outcomes[i].place.row > runs[method][i].outcome.place.row
        ]
        failing, diagnosis = (helped, diagnosis) if helped else (failing, Diagnosis())
    # An early departure in a short probe is the easiest to follow.
    index = min(failing, key=lambda i: runs[method][i].outcome.place.row + cases[i].log.length / 10)
    (log, given), stopped = cases[index], runs[method][index].outcome

    # The lemmas and the parameters are those of as many rows as have been explained.
    outcomes = [runs[each][index].outcome for each in methods if reach(each) == reach(method)]
    premises = given
    if diagnosis.attempt is not None:
        outcomes = [each.outcomes[index] for each in (diagnosis.attempt, *diagnosis.peers)]
        method, premises = outcomes[0].method, outcomes[0].premises
    explained = log.head((outcomes[0] if diagnosis.attempt else stopped).place.row)
    whole = follow(explained, premises, method, assumptions, advance, premises is not given)
    # A given method stands, also where the cause is that the program has another.
    fits = [(each.premises, _within(each.method, methods)) for each in outcomes]
    row = stopped.place.row + 1
    message = f"Row {row} is the first that {_rules(cases[index:][:1])} would not have chosen."
    result = Conformance(
        verdict="departs",
        row=row,
        message=f"{message} {outside(log, given, row) or ''}".strip(),
        rows=rows,
        departure=stopped.obstacle,
        bounds=_bounds(premises),
        report=whole.notes.lemmas.report() if whole.notes.lemmas else {},
        remarks=_remarks(cases[index : index + 1], [whole]),
        **estimate(given, methods, fits)._asdict(),
    )
    if result.report and explained.length < log.length:
        result.remarks.append(f"The lemmas are counted up to row {explained.length} only.")
    return _with_diagnosis(result, diagnosis, index), index


def _with_diagnosis(result: Conformance, diagnosis: Diagnosis, index: int) -> Conformance:
    attempt = diagnosis.attempt
    if not diagnosis.exhaustive and not diagnosis.cause:
        result.remarks.append("The search for a cause was cut short. Try a shorter log.")
    if attempt is None:
        return result
    changes = changed_rules(attempt, diagnosis.changes, index)
    result = replace(result, absent=list(diagnosis.dropped))
    if not attempt.fits:
        outcome = attempt.outcomes[index]
        row = None if outcome.status == "fits" else outcome.place.row + 1
        return replace(result, partial=Partial(changes=changes, row=row))
    rivals = dict(diagnosis.rivals)
    result = replace(result, cause=diagnosis.cause, changes=changes, also_fits=list(rivals))
    fits = [attempt, *diagnosis.peers]
    return with_consequences(result, fits, rivals, index) if changes else result


def outside(log: Log, premises: Premises, row: int) -> str | None:
    grain = log.precision.x
    for i, (x, (lower, upper)) in enumerate(
        zip(log[min(row, log.length) - 1], premises.box or (), strict=False)
    ):
        for side, bound in ((-1, lower), (1, upper)):
            if bound is not None and side * (x - bound) > grain.error(x) + 4 * grain.epsilon * abs(
                x
            ):
                where = f"x{i + 1} = {show(x)} is past {show(bound)}"
                return f"Row {row} is outside the bounds: {where}."
    return None


def _rules(cases: Sequence[Sample]) -> str:
    """What the logs are held against."""
    if cases[0].premises.variant:
        return "the variant"
    boxed = {bool(case.premises.box) for case in cases}
    if len(boxed) > 1:
        return "the paper, or where there are bounds with LAM on a box"
    return "LAM on this box" if any(boxed) else "the paper"


def _bounds(premises: Premises) -> list[tuple[float | None, float | None]] | None:
    return None if premises.box is None else [(lower, upper) for lower, upper in premises.box]


def _all(runs: Sequence[Followed], status: str) -> bool:
    return all(run.outcome.status == status for run in runs)


def _within(method: Kinds, methods: Sequence[Kinds]) -> Kinds:
    return max(methods, key=lambda each: (each[0] == method[0]) + (each[1] == method[1]))


def _conforming(
    cases: Sequence[Sample],
    methods: Sequence[Kinds],
    runs: dict[Kinds, list[Followed]],
    rows: int,
) -> Conformance:
    first = next(iter(runs.values()))
    met = any(run.outcome.met for run in first)
    coverage = cover(cases, list(runs), met)
    fits = [(_jointly([run.outcome for run in each]), method) for method, each in runs.items()]
    lemmas = first[0].notes.lemmas
    result = Conformance(
        verdict="conforms",
        message=f"All {rows} rows agree with {_rules(cases)}.",
        rows=rows,
        bounds=_bounds(cases[0].premises) if len(cases) == 1 else None,
        report=lemmas.report() if lemmas else {},
        remarks=_remarks(cases, first),
        **estimate(cases[0].premises, methods, fits)._asdict(),
        **coverage._asdict(),
    )
    if any(case.log.length > MAX_ROWS for case in cases):
        result.remarks.append(f"The rules exercised are those of the first {MAX_ROWS} rows.")
    if hidden := unseen(cases, next(iter(runs))):
        result.remarks.append(
            f"No row tests {' or '.join(hidden)}: the paper's rule gives the same points."
        )
    if coverage.exercised:
        return result
    coarse = any(run.outcome.place.faint for run in first)
    message = f"No row contradicts {_rules(cases)}, but the log is too"
    message += f" {'coarse' if coarse else 'short'} to exercise any rule."
    return replace(result, verdict="inconclusive", message=message)


def _jointly(outcomes: Sequence[ReplayResult]) -> Premises:
    """What all the cases show of a parameter that a program has built in."""
    numbers = dict(outcomes[0].premises.numbers)
    for name in numbers:
        knowns = [outcome.premises.numbers[name] for outcome in outcomes]
        if ranges := [known for known in knowns if isinstance(known, tuple)]:
            numbers[name] = common(ranges) or ranges[0]
    return replace(outcomes[0].premises, numbers=numbers)


def _remarks(cases: Sequence[Sample], runs: Sequence[Followed]) -> list[str]:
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
            f"In {faint} of the rows the step is too small for the log's precision. Those are "
            "checked only to stay near y or to expand along one coordinate."
        )
    if doubtful := sum(run.notes.by_rounding for run in runs):
        first = f", first at row {runs[0].notes.first_by_rounding}" if len(runs) == 1 else ""
        remarks.append(
            f"Rounding could decide {doubtful} of the tests{first}. Either outcome was allowed."
        )
    return remarks


def _count(number: int, noun: str) -> str:
    return f"1 {noun} evaluates" if number == 1 else f"{number} {noun}s evaluate"
