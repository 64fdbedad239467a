"""Has Coq derive each claim in the very form that the audit evaluates.

An entry's `checks` are read into goals, with its region and its other tests as hypotheses. So a
theorem counts for a claim only while it gives all that the claim's Python definition says.
"""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from proofs_checks.coq.terms import proposition
from proofs_checks.coq.theorems import THEOREMS, THEORIES
from proofs_checks.coq.traces import FRAMEWORKS, LINESEARCHES
from proofs_checks.coq.workspace import Workspace
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import Entry
from proofs_checks.symbolic.formulas import Goal, Unreadable
from proofs_checks.symbolic.run import goals
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS

_MODULE = "Python"
_NOT_DERIVED = "Coq could not derive the claim as Python defines it"

# What a goal may assume, if it reads one of these quantities. So a claim that does not read L or
# the gradient holds for an f that is not smooth, as a run without them takes for granted.
_SLOPES = {"least_slope", "most_slope"}
_GRADIENT = {"grad", "gradient_squared", "least_gradient_squared", "gradient_sum"}
_ASSUMPTIONS = {
    "smooth ->": {"L", *_GRADIENT, *_SLOPES},
    "bounded_below ->": {"f_min", "gap"},
    "forall least_slope most_slope, brackets least_slope most_slope ->": _SLOPES,
    "forall K : nat,": {"K"},
    "forall J eps, 0 < eps -> (forall k, (k < J)%nat -> eps < G k) ->": {"J", "epsilon"},
}


class Script(NamedTuple):
    """The proof that comes with a claim: a theorem, or for a line of the paper, a tactic."""

    entry: Entry
    name: str
    tactic: str  # what proves each goal
    text: str
    source: str  # path:line

    def goals(self) -> list[str]:
        """The claim's Python definition, as propositions of Coq. Raises `Unreadable`."""
        return list(_propositions(_cases(self.entry)))


def script(entry: Entry) -> Script | None:
    """It is found by the claim's id. This runs no Coq."""
    if entry.kind == "user" or entry.scope.variant or entry.scope.boxes:
        return None
    for it in THEOREMS:
        if (it.claim, it.scope) == entry.proved_as:
            return Script(
                entry, it.name, f"python_from Theorems.{it.name}", it.statement, it.source
            )
    name, text = entry.id.replace("-", "_"), (THEORIES / "Lines.v").read_text(encoding="utf-8")
    found = re.search(rf"^Ltac {name} :=.*?\.$", text, re.MULTILINE | re.DOTALL)
    if found is None:
        return None
    line = text.count("\n", 0, found.start()) + 1
    return Script(entry, name, name, found[0], f"proofs_checks/coq/theories/Lines.v:{line}")


def scripts() -> list[Script]:
    """Those of the ledger's true claims."""
    return [found for entry in LEDGER.values() if entry.true and (found := script(entry))]


class Agreement(NamedTuple):
    objections: dict[str, str]  # by id, why a claim was not derived
    evidence: list[str]  # the terms of Coq that derive the others


def derive(space: Workspace, wanted: Sequence[Script]) -> Agreement:
    """A limit or an order counts only if the finite claims that a run tests for it are derived."""
    objections: dict[str, str] = {}
    read: dict[str, set[_Case]] = {}
    asked: dict[str, str] = {}
    lines = ["From Reflam Require Import Lines."]
    for it in wanted:
        try:
            cases = _cases(it.entry)
            statement = " /\\\n".join(f"({each})" for each in _propositions(cases))
        except Unreadable as error:
            objections[it.entry.id] = f"its Python definition has no formula: it has {error}"
            continue
        read[it.entry.id] = set(cases)
        if not cases:
            objections[it.entry.id] = "its Python definition yields no inequality"
        elif not it.entry.through:
            asked[it.entry.id] = name = f"claim{len(asked)}"
            # `Some proof` or `None`, so that one claim's disagreement leaves the others standing.
            lines += [
                f"Definition {name} : option ({statement}).",
                f"first [apply Some; abstract (repeat apply conj; {it.tactic}) | exact None].",
                "Defined.",
            ]
    tests = [f"if {name} then true else false" for name in asked.values()]
    answers = space.decide(_MODULE, "\n".join(lines), ["true", *tests])[1:]
    derived = [claim for claim, answer in zip(asked, answers, strict=True) if answer]
    known = {case for claim in derived for case in read[claim]}
    objections |= {claim: _NOT_DERIVED for claim, cases in read.items() if not cases <= known}
    return Agreement(objections, [f"{_MODULE}.{asked[claim]}" for claim in derived])


class _Case(NamedTuple):
    """A goal, and the linesearch and the framework for which Python yields it, by Coq's names."""

    goal: Goal
    linesearch: str
    framework: str


def _cases(entry: Entry) -> list[_Case]:
    return [
        _Case(goal, LINESEARCHES[linesearch], FRAMEWORKS[framework])
        for linesearch, framework in itertools.product(LINESEARCH_KINDS, FRAMEWORK_KINDS)
        for goal in goals(entry, linesearch, framework)
    ]


def _propositions(cases: Sequence[_Case]) -> Iterator[str]:
    for goal in dict.fromkeys(case.goal for case in cases):
        assumed = [text for text, quantities in _ASSUMPTIONS.items() if quantities & goal.ops]
        for method in _methods(
            (case.linesearch, case.framework) for case in cases if case.goal == goal
        ):
            yield " ".join(["in_every_run", *method, *assumed, proposition(goal)])


def _methods(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, ...]]:
    """Hypotheses that cover these pairs. They leave open a choice that makes no difference."""
    given = set(pairs)
    found = set()
    for linesearch, framework in given:
        both = {(other, framework) for other in LINESEARCHES.values()} <= given
        first = () if both else (f"linesearch = {linesearch} ->",)
        named = LINESEARCHES.values() if both else [linesearch]
        either = set(itertools.product(named, FRAMEWORKS.values())) <= given
        found.add(first if either else (*first, f"framework = {framework} ->"))
    return sorted(found)
