"""Has Coq prove each claim in the very form that its Python definition yields.

So a theorem counts for a claim only while it has the same constants, and assumes no more of f than
the claim's `needs`.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from proofs_checks.coq.terms import DIMENSION, Term, on_terms, term
from proofs_checks.coq.theorems import REGION_P, THEOREMS, Theorem
from proofs_checks.coq.traces import FRAMEWORKS, LINESEARCHES
from proofs_checks.coq.workspace import Workspace
from proofs_checks.statements.coordinate_bound import coordinate_bound
from reflam.claims import CLAIMS
from reflam.claims.claim import Claim, Facts, Success
from reflam.claims.inequality import Inequality, LogInequality, RootInequality
from reflam.records import Parameters

_MODULE = "Python"
_SEARCH = "forall i, (i < n)%nat -> failed (searches k i) = {}"

# A claim treats every success alike, so one that stands for any of them is enough.
_SUCCESS: Success[Any] = Success(
    alpha_bar=Term("alpha_bar (searches k i)"),
    alpha=Term("alpha (searches k i)"),
    decrease=Term("f (y k i) - f (move (y k i) i (shift (searches k i)))"),
)

_FACTS: dict[str, Any] = {
    "n": DIMENSION,
    "decrease": Term("D k"),
    "step_before": Term("M k"),
    "step_after": Term("M (S k)"),
    "lipschitz": Term("L"),
    "gradient_squared": Term("G k ^ 2"),
    "least_gradient_squared": Term("minimum (S k) (fun j => G j ^ 2)"),
    "iterations": Term("INR (S k)"),
    "evaluations": Term("evaluations (S k)"),
    "first_step": Term("M 0"),
    "step_sum": Term("sum (S k) (fun j => M (S j) ^ 2)"),
    "gap": Term("Delta"),
    "undershoot": None,
}


_Cases = Iterator[tuple[str, object]]


class Definition(NamedTuple):
    """A claim in Python. `cases` yields each hypothesis, with an inequality that follows it."""

    claim: str
    needs: tuple[str, ...]
    cases: Callable[[Parameters[Any]], _Cases]


def of_claim(claim: Claim) -> Definition:
    def cases(p: Parameters[Any]) -> _Cases:
        for outcome, successes in (("fails k", ()), (_SEARCH.format("false"), (_SUCCESS,))):
            facts = Facts(successes=successes, **_FACTS)
            yield from ((outcome, it) for it in on_terms(claim.definition)(facts, p))

    return Definition(claim.id, claim.needs, cases)


def _each_coordinate(p: Parameters[Any]) -> _Cases:
    partial, step = Term("grad (y k i) i"), Term("alpha_tilde (states (S k)) i")
    for failed in (True, False):
        outcome = _SEARCH.format(str(failed).lower())
        sides = on_terms(coordinate_bound)(partial, failed, step, Term("L"), p)
        yield from ((outcome, it) for it in sides)


DEFINITIONS = (
    *map(of_claim, CLAIMS),
    Definition("coordinate-bound", ("grad", "lipschitz"), _each_coordinate),
)


class Agreement(NamedTuple):
    """Whether a theorem gives the Python claim, and the name of the Coq term that shows it."""

    holds: bool
    evidence: str


def agreements(space: Workspace, definitions: Sequence[Definition]) -> dict[str, Agreement]:
    """By claim id, for each of the definitions that has a theorem."""
    pairs = [(it, t) for it in definitions for t in THEOREMS if t.claim == it.claim]
    lines = ["From Reflam Require Import Agreement."]
    for definition, t in pairs:
        # `Some proof` or `None`, so that one claim's disagreement leaves the others standing.
        lines += [
            f"Definition {t.name} : option ({_statement(definition, t)}).",
            f"Proof. first [apply Some; abstract python_from Theorems.{t.name} | exact None].",
            "Defined.",
        ]
    tests = [f"if {t.name} then true else false" for _, t in pairs]
    answers = space.decide(_MODULE, "\n".join(lines), tests)
    return {
        t.claim: Agreement(answer, f"{_MODULE}.{t.name}")
        for (_, t), answer in zip(pairs, answers, strict=True)
    }


def _statement(definition: Definition, theorem: Theorem) -> str:
    """What the claim says of iteration k, for each linesearch, framework and outcome."""
    hypotheses = (
        ("smooth", {"grad", "lipschitz"} <= set(definition.needs)),
        ("bounded_below", "f_min" in definition.needs),
        ("region_P", theorem.scope == REGION_P),
    )
    assumed = "".join(f"{name} -> " for name, applies in hypotheses if applies)
    constants: list[Any] = [Term(name) for name in ("gamma", "theta", "delta", "c")]
    parts = [
        f"(linesearch = {LINESEARCHES[linesearch]} -> framework = {FRAMEWORKS[framework]} -> "
        f"{outcome} -> {_inequality(it)})"
        for linesearch, framework in itertools.product(LINESEARCHES, FRAMEWORKS)
        for outcome, it in definition.cases(Parameters._make([*constants, linesearch, framework]))
    ]
    if not parts:
        raise ValueError(f"{definition.claim} yields no inequality")
    return f"in_every_run {assumed}forall k : nat,\n" + " /\\\n".join(parts)


def _inequality(it: object) -> str:
    """Each shape as its class's docstring reads it."""
    match it:
        case Inequality(lhs, rhs):
            return f"{term(lhs)} <= {term(rhs)}"
        case RootInequality(square, a, b, r, m):
            right = f"sqrt {term(m)} * ({term(a)} + {term(b)} * sqrt {term(r)})"
            return f"sqrt {term(square)} <= {right}"
        case LogInequality(count, constant, terms, base):
            total = " + ".join(f"{term(weight)} * ln {term(value)}" for weight, value in terms)
            return f"{term(count)} <= {term(constant)} + ({total}) / ln {term(base)}"
    raise TypeError(f"no Coq statement for a {type(it).__name__}")
