"""Runs a solver on every probe, judges the logs together, and shrinks a failure."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from reflam.conformance.departures import Sample
from reflam.conformance.diagnosis import diagnose
from reflam.conformance.following import follow
from reflam.conformance.judgement import judge
from reflam.conformance.probing.dialogue import Dialogue, Speaker, converse
from reflam.conformance.probing.probes import probes
from reflam.conformance.probing.saving import flags_for, save
from reflam.conformance.probing.subject import Examinee
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.precision import LogPrecision, shared_precision
from reflam.conformance.replay.premises import NUMBERS, Kinds, Premises, methods
from reflam.conformance.verdict import Conformance
from reflam.driver.bounds import read_box
from reflam.driver.values import show_point

EXAMPLES = 4
TIMEOUT = 10.0
MAX_EXAMPLES = 1000
_ROWS_AFTER = 3  # kept beyond a departure, so that a repeated point is not mistaken for it


def check_limits(examples: int, timeout: float) -> None:
    if not isinstance(examples, int) or not 0 <= examples <= MAX_EXAMPLES:
        raise ValueError(f"examples must be a whole number, 0 to {MAX_EXAMPLES}, got {examples!r}")
    if not 0 < timeout < 1e6:
        raise ValueError(f"timeout must be a positive number of seconds, got {timeout!r}")


def conform(
    solver: Speaker,
    subject: Examinee,
    *,
    examples: int = EXAMPLES,
    seed: int = 0,
    destination: Callable[[], tuple[Path, bool]],
    advance: Callable[[int], object] = int,
) -> Conformance:
    """`destination` gives the path for a failure's log, and whether to replace a file there."""
    exam = _Examination(solver, subject)
    dialogues: list[Dialogue] = []
    for probe in probes(subject, examples, seed):
        dialogues.append(converse(solver, probe))
        advance(1)
        if dialogues[-1].fault is not None:
            break
    last = dialogues[-1]
    fault = last.fault and f"The solver {last.fault.rstrip('.')}."
    if fault and not any(len(dialogue.rows) > 1 for dialogue in dialogues):
        rows = sum(len(dialogue.rows) for dialogue in dialogues)
        return Conformance(verdict="inconclusive", message=fault, rows=rows, probe=last.probe.name)

    dialogues = [dialogue for dialogue in dialogues if dialogue.rows]
    cases = exam.cases(dialogues)
    result, index = exam.wrong_start(dialogues) or judge(cases, exam.methods)
    result = _without_probe_values(result, {*subject.built_in, *subject.hidden})
    if result.verdict != "departs":
        if fault:
            return Conformance(
                verdict="inconclusive", message=fault, rows=result.rows, probe=last.probe.name
            )
        message = result.message.replace("rows", f"rows of {len(cases)} probes", 1)
        result.remarks.append("Only the points are judged, and not when the program stops.")
        return replace(result, message=message)

    result.remarks.extend([fault] if fault else [])
    dialogue = dialogues[index]
    # What is explained in part needs all its rows.
    if result.row != 1 and result.partial is None:
        dialogue, shrunk = exam.shrink(dialogue, result)
        result = replace(result, row=shrunk.row, departure=shrunk.departure, message=shrunk.message)
        result = replace(result, bounds=shrunk.bounds or result.bounds)
    parameters = {**result.parameters, **exam.values(dialogue)}
    result = replace(result, probe=dialogue.probe.name, parameters=parameters)
    known = {name: value for name, value in parameters.items() if name not in subject.hidden}
    flags = flags_for(known, subject.variant, dialogue.probe.bounds)
    try:
        path = save(dialogue.rows, exam.precision.x.digits, flags, *destination())
    except OSError as error:
        result.remarks.append(f"The log could not be saved as {error.filename}: {error.strerror}.")
        return result
    return replace(result, log=str(path))


def _without_probe_values(result: Conformance, constant: Collection[str]) -> Conformance:
    """Leave out the parameters that change from probe to probe."""
    kept = ("linesearch", "framework", *constant)
    parameters = {name: value for name, value in result.parameters.items() if name in kept}
    return replace(result, parameters=parameters)


class _Examination:
    def __init__(self, solver: Speaker, subject: Examinee) -> None:
        self._solver, self._subject = solver, subject
        self.methods = methods(*map(subject.built_in.get, ("linesearch", "framework")))
        self.precision = LogPrecision()

    def values(self, dialogue: Dialogue) -> dict[str, Any]:
        probe = dialogue.probe
        values = {name: getattr(probe, name) for name in NUMBERS}
        values["alpha0"] = list(map(float, probe.alpha0))
        return {name: value for name, value in values.items() if name not in self._subject.hidden}

    def cases(self, dialogues: Sequence[Dialogue]) -> list[Sample]:
        """One program wrote them all, so what one log shows of its precision holds for each."""
        points = [row[:-1] for dialogue in dialogues for row in dialogue.rows]
        self.precision = shared_precision(points)
        return list(map(self._case, dialogues))

    def _case(self, dialogue: Dialogue) -> Sample:
        log = Log(len(dialogue.probe.x0))
        for row in dialogue.rows:
            log.add(numeral.value for numeral in row)
        log.precision = self.precision
        box = read_box(dialogue.probe.bounds, log.n, exact=False)
        values = {**self.values(dialogue), "variant": self._subject.variant, "box": box}
        # A step that a replay infers is an interval, and no tie is exact on intervals.
        if dialogue.probe.ties and "alpha0" not in values and (step := dialogue.common_first_step):
            values["alpha0"] = [step] * log.n
        return Sample(log, Premises.given(log.n, values))

    def wrong_start(self, dialogues: Sequence[Dialogue]) -> tuple[Conformance, int] | None:
        """A log is taken at its word for x₀, but here it is known."""
        grain = self.precision.x
        for index, dialogue in enumerate(dialogues):
            x0, first = dialogue.probe.x0, [numeral.value for numeral in dialogue.rows[0][:-1]]
            if not all(
                math.isclose(a, b, rel_tol=grain.epsilon, abs_tol=2 * grain.error(b))
                for a, b in zip(x0, first, strict=True)
            ):
                message = f"The first point must be x0 = {show_point(x0)}, not {show_point(first)}."
                message += " If the solver has bounds built in, give --lower and --upper."
                rows = sum(len(each.rows) for each in dialogues)
                return Conformance(verdict="departs", row=1, message=message, rows=rows), index
        return None

    def shrink(self, dialogue: Dialogue, whole: Conformance) -> tuple[Dialogue, Conformance]:
        """Fewer coordinates, and then fewer rows, while the log departs for the same cause."""
        names = [whole.parameters.get(name) for name in ("linesearch", "framework")]
        allowed = methods(*(name if isinstance(name, str) else None for name in names))
        assert whole.departure is not None
        guilty, n = whole.departure.coordinate - 1, len(dialogue.probe.x0)
        # The largest step is the one that the others are coupled to.
        others = [i for i in range(n) if i != guilty]
        partner = max(others, key=dialogue.probe.alpha0.__getitem__, default=guilty)
        smaller = [kept for kept in ([guilty], sorted({partner, guilty})) if len(kept) < n]
        smaller = smaller if self._subject.any_n else []
        candidates = (converse(self._solver, dialogue.probe.only(kept)) for kept in smaller)
        for candidate in candidates:
            if candidate.fault is None and (found := self._shortened(candidate, allowed, whole)):
                return found
        return self._shortened(dialogue, allowed, whole) or (dialogue, whole)

    def _shortened(
        self, dialogue: Dialogue, allowed: Sequence[Kinds], whole: Conformance
    ) -> tuple[Dialogue, Conformance] | None:
        outcomes = [follow(*self._case(dialogue), method).outcome for method in allowed]
        if any(outcome.status != "departs" for outcome in outcomes):
            return None
        row = max(outcome.place.row for outcome in outcomes) + 1
        if row > (whole.row or 0):
            return None
        length = row + _ROWS_AFTER
        while True:
            cut = replace(dialogue, rows=dialogue.rows[:length])
            case = self._case(cut)
            cause = diagnose([case], allowed).cause if whole.cause else None
            # One probe need not show every part of a cause.
            if cause == whole.cause or (cause and _parts(cause) <= _parts(whole.cause or "")):
                return cut, judge([case], allowed, name_cause=False)[0]
            if length >= len(dialogue.rows):
                return None
            length *= 2


def _parts(cause: str) -> set[str]:
    return set(cause.split(" + "))
