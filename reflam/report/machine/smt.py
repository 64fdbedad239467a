"""Z3's hypotheses and goals for a lemma, in the paper's notation. No solver runs."""

import functools
from typing import NamedTuple

from proofs_checks.smt.obligations import LEMMAS
from proofs_checks.smt.questions import Question, questions
from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.expressions import Expression
from proofs_checks.smt.runner.notation import spell
from reflam.kinds import LINESEARCH_KINDS, LinesearchName
from reflam.report.machine.names import NAMES

# By the prover's name. A fact about any other unknown is its bookkeeping.
_SYMBOLS = NAMES["z3-symbols"]
_PARAMETERS = {"gamma", "theta", "delta", "c", "L"}
_SIGNS = {"<=": r"\le", "*": r" \cdot ", "max(": r"\max(", "min(": r"\min(", " or ": "$ or $"}
_LONG = 70


class Sequent(NamedTuple):
    """One path through the code."""

    place: str
    hypotheses: tuple[Expression, ...]
    goals: tuple[Expression, ...]


class Derivation(NamedTuple):
    given: tuple[Expression, ...]  # of the parameters, in every question
    sequents: dict[LinesearchName, list[Sequent]]
    names: list[str]  # in prose


@functools.cache
def derivation(claim: str) -> Derivation | None:
    """None for the contract of a box, whose paths only a solver can find."""
    asked = {name: questions(claim, name) if claim in LEMMAS else [] for name in LINESEARCH_KINDS}
    every = [question for each in asked.values() for question in each]
    if not all(asked.values()):
        return None
    common = [fact for fact in every[0].facts if all(fact in other.facts for other in every)]
    sequents = {name: _sequents(each, common) for name, each in asked.items()}
    shown = [it for each in sequents.values() for s in each for it in (*s.hypotheses, *s.goals)]
    used = set().union(*map(_unknowns, shown))
    given = tuple(fact for fact in common if set() < _unknowns(fact) <= used & _PARAMETERS)
    text = " ".join(map(written, shown))
    names = [meaning for symbol, meaning in NAMES["z3"].items() if symbol in text]
    return Derivation(given, sequents, names)


def _sequents(asked: list[Question], common: list[Expression]) -> list[Sequent]:
    """Of the paths with the same goals, which differ in a direction, the first."""
    paths: dict[tuple[Expression, ...], list[Expression]] = {}
    for facts, goal in asked:
        paths.setdefault(facts, []).append(goal)
    found: dict[frozenset[Expression], Sequent] = {}
    for facts, goals in paths.items():
        own = [it for it in _bearing(facts, goals) if not (it in common and not _variables(it))]
        found.setdefault(frozenset(goals), Sequent(_place(facts), tuple(own), tuple(goals)))
    return list(found.values())


def _bearing(facts: tuple[Expression, ...], goals: list[Expression]) -> list[Expression]:
    """The facts that a chain of shared variables ties to the goals."""
    # These say only that equal steps have equal gains.
    same_point = {it for it in facts if it.op == "or" and it.args[0].op == "not"}
    plain = [it for it in facts if it not in same_point and set() < _unknowns(it) <= set(_SYMBOLS)]
    near = set().union(*map(_variables, goals))
    for _ in plain:
        near = near.union(*(_variables(it) for it in plain if _variables(it) & near))
    return [it for it in plain if _variables(it) <= near]


def _place(facts: tuple[Expression, ...]) -> str:
    marks = set(map(spell, facts)).union(*map(_unknowns, facts))
    return next((place for mark, place in NAMES["z3-places"].items() if mark in marks), "A path")


@functools.cache
def _unknowns(term: Expression) -> frozenset[str]:
    """But for the index of the coordinate."""
    return frozenset(spell(part) for part in e.parts(term) if part.op == "unknown") - {"i"}


def _variables(term: Expression) -> frozenset[str]:
    return _unknowns(term) - _PARAMETERS


@functools.cache
def written(fact: Expression) -> str:
    """As prose with $LaTeX$. A long inequality comes in pieces, so that it can be wrapped."""
    text = _spelt(fact)
    if len(text) > _LONG:
        text = text.replace(" <= ", "<=$ $").replace(", ", ",$ $")
    for sign, latex in _SIGNS.items():
        text = text.replace(sign, latex)
    return f"${text}$"


def _spelt(term: Expression) -> str:
    short = {part: e.make("unknown", "real", it) for part in e.parts(term) if (it := _short(part))}
    return spell(e.substitute(term, short))


@functools.cache
def _short(term: Expression) -> str | None:
    """Its symbol, if it has one. The prover has max(a, −a) for |a|."""
    if term.op == "max" and spell(e.add(*term.args)) == "0":
        return f"|{_spelt(term.args[0])}|"
    return _SYMBOLS.get(spell(term))
