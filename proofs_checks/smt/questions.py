"""The questions that the proof of a lemma puts to Z3, written down and not answered."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from proofs_checks.smt.lemmas.coordinate import Subject
from proofs_checks.smt.lemmas.goals import StepLemmas
from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.code import Code, read_sources
from proofs_checks.smt.runner.expressions import Expression
from proofs_checks.smt.runner.path import Unproved
from reflam.records import LinesearchName

# Valid parameters, inside region P.
_EXAMPLE = {
    e.make("unknown", "real", name): e.number(Fraction(1, 4))
    for name in ("gamma", "theta", "delta", "c", "L")
}


class Question(NamedTuple):
    facts: tuple[Expression, ...]
    goal: Expression


class _Scribe:
    """Stands in for Z3, and grants each goal but "false". Nothing that it does is a proof."""

    linear = False

    def __init__(self) -> None:
        self.asked: list[tuple[str, Question]] = []

    def proves(self, facts: Sequence[Expression], goal: Expression, name: str = "") -> bool:
        self.asked.append((name, Question(tuple(facts), goal)))
        # A question with no name is about the constants, and may expect a no.
        return (goal if name else e.substitute(goal, _EXAMPLE)) is not e.FALSE

    def has_example(self, facts: Sequence[Expression]) -> bool:
        return True


@cache
def _lemmas(linesearch: LinesearchName) -> tuple[StepLemmas, _Scribe]:
    scribe = _Scribe()
    return StepLemmas(Subject(_code(), scribe, linesearch)), scribe


@cache
def _code() -> Code:
    return Code(read_sources())


@cache
def questions(claim: str, linesearch: LinesearchName) -> list[Question]:
    """For the paper's rules without bounds. There are none if the prover cannot follow the code."""
    try:
        lemmas, scribe = _lemmas(linesearch)
        scribe.asked.clear()
        lemmas.prove(claim)
    except Unproved:
        return []
    return [question for name, question in scribe.asked if name == claim]
