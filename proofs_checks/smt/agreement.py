"""Checks that a claim's entry in the ledger says no more than Z3 proves.

Z3 proves a claim's function, of the quantities that lemmas/goals.py gives it. The audit evaluates
the entry, which calls that function. Both are read into goals, and the entry's must be among Z3's.
"""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import replace

from proofs_checks.exact.check import Check, decided
from proofs_checks.exact.run import Run
from proofs_checks.smt.obligations import SCOPES
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.coordinate_bound import coordinate_bound
from proofs_checks.statements.entry import Scope
from proofs_checks.statements.results import CONTRACTS
from proofs_checks.symbolic.formulas import Unreadable
from proofs_checks.symbolic.run import goals
from reflam.claims.claim import Claim
from reflam.claims.phi_decrease import region_p
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS


def objection(claim: str, boxes: bool) -> str | None:
    """Why Z3's proof of this lemma is not one of its entry, or None."""
    stated = functools.partial(_of_each_linesearch, boxes)
    if claim in CONTRACTS:
        stated = functools.partial(_of_each_iteration, CONTRACTS[claim], claim in SCOPES)
    for entry in LEDGER.values():
        if entry.true and entry.proved_as == (claim, SCOPES.get(claim, "")):
            proved = replace(entry, definition=stated, scope=Scope(boxes=boxes))
            for method in itertools.product(LINESEARCH_KINDS, FRAMEWORK_KINDS):
                try:
                    if set(goals(entry.under(boxes=boxes), *method)) - set(goals(proved, *method)):
                        return f"the ledger's {entry.id} is not the claim that Z3 proves"
                except Unreadable as error:
                    return f"its Python definition has no formula: it has {error}"
    return None


def _of_each_iteration(claim: Claim, in_region: bool, run: Run) -> Iterator[Check]:
    if not in_region or all(limit.holds() for limit in region_p(run.parameters)):
        for k, facts in enumerate(run.facts):
            yield from (decided(it, k) for it in claim.definition(facts, run.parameters))


def _of_each_linesearch(boxes: bool, run: Run) -> Iterator[Check]:
    for it, i, y, search in run.visits():
        given = run.projected_grad(y)[i], search.failed, it.after.alpha_tilde[i], run.lipschitz
        yield from (decided(each, it.k) for each in coordinate_bound(*given, run.parameters, boxes))
