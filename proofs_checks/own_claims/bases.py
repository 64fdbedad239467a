"""Follows the premises of a proof down to what they rest on, and has all that checked."""

from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

from proofs_checks import coq, smt
from proofs_checks.own_claims.premises import DEFINED, THE_CONTRACTS, Derived, Premise
from proofs_checks.own_claims.prover import GoalProver
from proofs_checks.own_claims.reading import Setup, premise_goals
from proofs_checks.own_claims.solving import Budget
from proofs_checks.proof import Progress, Proof, cached, definition_files
from proofs_checks.smt.chain import combine
from proofs_checks.smt.obligations import CONTRACTS
from proofs_checks.statements.catalogue import LEDGER


def check_bases(
    used: Iterable[tuple[Premise, Setup]], fresh: bool, progress: Progress
) -> tuple[list[str], Proof | None]:
    """The names of the bases, and the first thing in them that is not proved here, if any."""
    every = {each for premise, setup in used for each in _beneath(premise, setup)}
    names = {premise.basis for premise, _ in every if isinstance(premise.basis, str)} - {DEFINED}
    needed = [*CONTRACTS, *sorted(names & LEDGER.keys())]

    first = smt.check(fresh=fresh, progress=progress)
    only_coq = set(needed) - {proof.claim for proof in first}
    by_claim = combine(first, coq.check(fresh=fresh, progress=progress) if only_coq else ())
    proofs = [by_claim[claim][0] for claim in needed]
    for premise, setup in {(premise, _alike(premise, setup)) for premise, setup in every}:
        if isinstance(premise.basis, Derived):
            proofs += _derive(premise, premise.basis, setup, fresh)
    in_order = sorted(names, key=lambda name: (name != THE_CONTRACTS, name not in LEDGER, name))
    return in_order, next((proof for proof in proofs if not proof.proved), None)


def _beneath(premise: Premise, setup: Setup) -> Iterator[tuple[Premise, Setup]]:
    yield premise, setup
    for given in premise.basis.given if isinstance(premise.basis, Derived) else ():
        yield from _beneath(given, setup)


def _alike(premise: Premise, setup: Setup) -> Setup:
    """One derivation serves both frameworks if its formulas are the same, and have no y."""
    if not isinstance(premise.basis, Derived):
        return setup
    other = setup._replace(framework="lam")
    parts = [it.definition for it in (premise, *premise.basis.given)]
    here, there = ([g for it in parts for g in premise_goals(it, at)] for at in (setup, other))
    return other if here == there and not any("y" in goal.ops for goal in here) else setup


def _derive(premise: Premise, basis: Derived, setup: Setup, fresh: bool) -> tuple[Proof, ...]:
    """For every n and all parameters."""
    name = "-".join(["premise", premise.definition.__name__, *setup])

    def check() -> Iterator[Proof]:
        prover, goals = GoalProver(setup, Budget()), premise_goals(premise.definition, setup)
        if all(prover.follows(goal, *basis) for goal in goals):
            yield Proof(claim=name, evidence="smt", outcome="proved")
        else:
            yield Proof(claim=name, evidence="smt", outcome="failed", detail="Z3 found no proof")

    files = [*Path(__file__).parent.glob("*.py"), *definition_files()]
    return cached(name, files, check, versions=[version("z3-solver")], fresh=fresh)
