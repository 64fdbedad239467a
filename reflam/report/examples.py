"""A small exact run for each claim, as the rows of a table."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_checks.exact.case import Case, spell
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import run_case
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import ANY, worst
from reflam.driver.minimize import minimize
from reflam.problems.piecewise import PARABOLA, separable
from reflam.records import Parameters, Search
from reflam.report import evidence
from reflam.report.numbers import pair, text
from reflam.report.topics import Topic

# Within four iterations it expands, turns round, fails on one coordinate, and fails on both.
_SMALL = Case(
    f=separable([PARABOLA, PARABOLA]),
    x0=(Fraction(-5), Fraction(7, 4)),
    alpha0=(Fraction(1), Fraction(1)),
    gamma=Fraction(1, 4),
    epsilon=Fraction(3, 4),
    iterations=4,
)
_ROWS = 6
_SYMBOLS = {"gamma": "\N{GREEK SMALL LETTER GAMMA}", "theta": "θ", "delta": "δ", "c": "c"}


class Example(NamedTuple):
    setting: str
    headers: list[str]
    rows: list[list[str]]
    conclusions: list[str]  # about the run as a whole


def example(topic: Topic) -> Example:
    """A false claim gets its first counterexample."""
    refuted = next(filter(None, (evidence.refutation(topic, w) for w in topic.witnesses)), None)
    case = refuted.case if refuted else _small(topic)
    run = run_case(case)
    headers = ["k", "x_k", "f(x_k)", "steps", "moves", "calls"]
    rows = [
        [
            str(it.k),
            _vector(map(text, it.before.x)),
            text(it.before.value),
            _vector(map(text, it.before.alpha_tilde)),
            _vector(map(_move, it.searches)),
            str(sum(len(search.trials) for search in it.searches)),
        ]
        for it in run.iterations
    ]
    conclusions = [] if topic.entry else [_tally(topic, case)]
    for name in topic.through or ([topic.id] if topic.entry else []):
        checks = list(LEDGER[name].checks(run))
        if any(check.k is not None for check in checks):
            headers.append(name)
            for k, row in enumerate(rows):
                found = worst(check for check in checks if check.k == k)
                row.append(verdict(found) if found else "")
        elif found := worst(checks):
            conclusions.append(f"{name}, over the run: {verdict(found)}")
    if len(rows) > _ROWS:
        rows[_ROWS - 3 : -2] = [["…"] * len(headers)]
    return Example(setting(topic, case), headers, rows, conclusions)


def describe(p: Parameters[Any]) -> str:
    values = ", ".join(f"{symbol} = {text(getattr(p, name))}" for name, symbol in _SYMBOLS.items())
    return f"{p.framework_kind.title}, {p.linesearch} linesearch, {values}"


def setting(topic: Topic, case: Case) -> str:
    return f"{data(topic, case)}; {describe(case.parameters)}"


def data(topic: Topic, case: Case) -> str:
    """The function, the start, and ε if the claim speaks of it."""
    steps = "\N{GREEK SMALL LETTER ALPHA}\N{COMBINING TILDE}₀"
    start = f"x₀ = {_vector(map(spell, case.x0))}, {steps} = {_vector(map(spell, case.alpha0))}"
    epsilon = f", ε = {case.epsilon}" if topic.entry and topic.entry.scope.epsilon else ""
    formula = re.sub(r"x(\d)", lambda index: f"x{'₀₁₂₃₄₅₆₇₈₉'[int(index[1])]}", str(case.f))
    return f"f = {formula.replace('^2', '²')}; {start}{epsilon}"


def sides(check: Check) -> str:
    """The inequality as the claim has it, true or not."""
    left, right = pair(check.lhs.value, check.rhs.value)
    return f"{left} {check.relation.replace('<=', '≤')} {right}"


def verdict(check: Check) -> str:
    word = {True: "holds", False: "is FALSE", None: "is undecided"}[check.holds]
    return f"{sides(check)} {word}"


def _small(topic: Topic) -> Case:
    scope = topic.entry.scope if topic.entry else ANY
    return replace(_SMALL, linesearch=topic.linesearch, framework=scope.frameworks[0])


def _tally(topic: Topic, case: Case) -> str:
    options = {"alpha0": case.alpha0, "max_iters": case.iterations, **case.parameters._asdict()}
    result = minimize(lambda x: case.f.value(list(x)), case.x0, f_min=0, checks="report", **options)
    tally = result.report[topic.id]
    return f"{topic.id} held {tally.held} times, and was violated {tally.violated} times"


def _move(search: Search[Fraction]) -> str:
    return "fail" if search.failed else text(search.d * search.alpha)


def _vector(entries: Iterable[str]) -> str:
    parts = list(entries)
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
