"""Has Coq derive each claim in the very form that the audit evaluates.

An entry's `checks` are read into goals, with its region and its other tests as hypotheses. So a
theorem counts for a claim only while it gives all that the claim's Python definition says.
"""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from proofs_checks.coq.terms import proposition
from proofs_checks.coq.theorems import STATED, THEORIES, Family
from proofs_checks.coq.traces import FRAMEWORKS, LINESEARCHES
from proofs_checks.coq.workspace import Workspace
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import Entry
from proofs_checks.symbolic.formulas import Goal, Unreadable
from proofs_checks.symbolic.run import goals
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS

_MODULE = "Python"
_NOT_DERIVED = "Coq could not derive the claim as Python defines it"

# By a claim and the family of its theorem, why it was not derived.
Objections = dict[tuple[str, Family], str]


class _Setting(NamedTuple):
    """The runs that a family of theorems is about, in the words of its statements."""

    opening: str
    smooth: str = "smooth_in_box"
    bounded: str = "bounded_in_box"
    first: str = ""  # a tactic that comes before `python_from`


_SETTINGS: dict[Family, _Setting] = {
    "": _Setting("in_every_run", "smooth", "bounded_below"),
    "Box": _Setting("on_every_box let G := G_kappa in"),
    "Variant": _Setting(
        "of_every_variant let G := G_kappa in valid ->",
        first="intros ? ? ? ? H; pose proof (proj1 VariantTheorems.variant_form H); ",
    ),
}

# What a goal may assume, if it reads one of these quantities. So a claim that does not read L or
# the gradient holds for an f that is not smooth, as a run without them takes for granted.
_SLOPES = {"least_slope", "most_slope"}
_GRADIENT = {"grad", "projected", "gradient_squared", "least_gradient_squared", "gradient_sum"}
_ASSUMPTIONS = {
    "{0.smooth} ->": {"L", *_GRADIENT, *_SLOPES},
    "{0.bounded} ->": {"f_min", "gap"},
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
    family: Family = ""
    premises: tuple[str, ...] = ()  # what its theorem asks of a variant

    @property
    def key(self) -> tuple[str, Family]:
        return self.entry.proved_as[0], self.family

    def goals(self) -> list[str]:
        """The claim's Python definition, as propositions of Coq. Raises `Unreadable`."""
        return list(_propositions(self, _cases(self)))


def script(entry: Entry) -> Script | None:
    """It is found by the claim's id. This runs no Coq."""
    if entry.kind == "user":
        return None
    own = None if entry.scope.variant else _script(entry, "Box" if entry.scope.boxes else "")
    return own or _script(entry, "Variant")


def scripts() -> list[Script]:
    """What the ledger's true claims are derived from. A general theorem serves every run."""
    found: list[Script | None] = []
    for entry in LEDGER.values():
        if entry.true:
            general = _script(entry, "Variant")
            found += [general] if general else [_script(entry, ""), _script(entry, "Box")]
    return [it for it in found if it]


def _script(entry: Entry, family: Family) -> Script | None:
    for it in STATED:
        if (it.claim, it.scope, it.family) == (*entry.proved_as, family):
            tactic = f"{_SETTINGS[family].first}python_from {family}Theorems.{it.name}"
            asked = (rf"\b{premise.__name__}\b.*?->" for premise in it.premises if family)
            premises = tuple(text for each in asked for text in re.findall(each, it.statement))
            return Script(entry, it.name, tactic, it.statement, it.source, family, premises)
    name, text = entry.id.replace("-", "_"), (THEORIES / "Lines.v").read_text(encoding="utf-8")
    found = re.search(rf"^Ltac {name} :=.*?\.$", text, re.MULTILINE | re.DOTALL)
    if found is None or family:
        return None
    line = text.count("\n", 0, found.start()) + 1
    return Script(entry, name, name, found[0], f"proofs_checks/coq/theories/Lines.v:{line}")


class Agreement(NamedTuple):
    objections: Objections
    evidence: list[str]  # the terms of Coq that derive the others


def derive(space: Workspace, wanted: Sequence[Script]) -> Agreement:
    """A limit or an order counts only if the finite claims that a run tests for it are derived."""
    objections: Objections = {}
    read: dict[tuple[str, Family], set[_Case]] = {}
    asked: dict[tuple[str, Family], str] = {}
    lines = ["From Reflam Require Import Lines VariantStatements."]
    for it in wanted:
        try:
            cases = _cases(it)
            statement = " /\\\n".join(f"({each})" for each in _propositions(it, cases))
        except Unreadable as error:
            objections[it.key] = f"its Python definition has no formula: it has {error}"
            continue
        read[it.key] = set(cases)
        if not cases:
            objections[it.key] = "its Python definition yields no inequality"
        elif not it.entry.through:
            asked[it.key] = name = f"claim{len(asked)}"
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
    family: Family


def _cases(it: Script) -> list[_Case]:
    # An unbounded run is one on a box with no bound.
    runs = {"": [False], "Box": [True], "Variant": [False, True]}[it.family]
    return [
        _Case(goal, LINESEARCHES[linesearch], FRAMEWORKS[framework], it.family)
        for boxes in runs
        for linesearch, framework in itertools.product(LINESEARCH_KINDS, FRAMEWORK_KINDS)
        for goal in goals(it.entry.under(boxes=boxes), linesearch, framework)
    ]


def _propositions(it: Script, cases: Sequence[_Case]) -> Iterator[str]:
    setting = _SETTINGS[it.family]
    for goal in dict.fromkeys(case.goal for case in cases):
        assumed = [text.format(setting) for text, read in _ASSUMPTIONS.items() if read & goal.ops]
        pairs = [(case.linesearch, case.framework) for case in cases if case.goal == goal]
        for method in _methods(pairs):
            yield " ".join([setting.opening, *it.premises, *method, *assumed, proposition(goal)])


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
