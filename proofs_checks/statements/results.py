"""The entries of the claims that every run checks, and of the limits that follow from them."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from proofs_checks.exact.check import Check, decided
from proofs_checks.exact.run import Run
from proofs_checks.statements.coordinate_bound import coordinate_bound
from proofs_checks.statements.entry import LAM, Entry, Scope, entry, in_region
from reflam.claims import CLAIMS, PRINTED, complexity
from reflam.claims.claim import Claim
from reflam.claims.gradient_bound import gradient_bound
from reflam.claims.phi_decrease import phi_decrease

CONTRACTS = {claim.id: claim for claim in CLAIMS}


def each_iteration(claims: tuple[Claim, ...], run: Run) -> Iterator[Check]:
    """The contracts' own definitions, on the facts of each iteration."""
    for k, facts in enumerate(run.facts):
        for claim in claims:
            for comparison in claim.definition(facts, run.parameters):
                yield decided(comparison, k)


def _of_contract(claim: Claim) -> Entry:
    return Entry(
        id=claim.id,
        definition=functools.partial(each_iteration, (claim,)),
        statement=claim.statement,
        place=claim.place,
        labels=claim.labels if claim in PRINTED else (),
        kind="result" if claim in PRINTED else "repair",
        contract=claim,
    )


def _limit(claim_id: str, place: str, statement: str, *through: Claim) -> Entry:
    return Entry(
        id=claim_id,
        definition=functools.partial(each_iteration, through),
        statement=statement,
        place=place,
        kind="result",
        through=tuple(claim.id for claim in through),
    )


# lower-bound is the caller's hypothesis, and phi-decrease is false.
TRUE_CONTRACTS = [
    _of_contract(claim) for claim in CLAIMS if claim not in (complexity.lower_bound, phi_decrease)
]

steps_vanish = replace(
    _limit("steps-vanish", "Proposition 3.3", "M_k tends to 0", complexity.step_sum),
    labels=("prop:tildealphatozero",),
)
convergence = replace(
    _limit(
        "convergence",
        "Corollary 3.4",
        "|grad f(x_k)| tends to 0",
        gradient_bound,
        complexity.step_sum,
    ),
    labels=("corollary:convergence",),
)
printed_phi_decrease = replace(
    _of_contract(phi_decrease),
    place="proof of Proposition 4.1",
    true=False,
    scope=LAM,
    witnesses=("W1", "W2", "W3"),
    repairs=(*phi_decrease.repairs, "phi-decrease-region-p"),
)
phi_decrease_in_region = in_region(printed_phi_decrease)
modified_complexity = replace(
    _limit(
        "modified-complexity",
        "Section 5, Conclusions",
        "modified LAM takes O(n/epsilon^2) iterations and O(n^2/epsilon^2) evaluations",
        complexity.iteration_bound_repaired,
        complexity.evaluation_bound_repaired,
    ),
    labels=("sec:conclusion",),
    scope=Scope(frameworks=("modified",)),
)
lam_complexity = replace(
    _limit(
        "lam-complexity",
        "sharpens the orders in Section 5",
        "LAM takes O(n/epsilon^2) iterations and O(n^2/epsilon^2) evaluations",
        complexity.gradient_sum,
        complexity.evaluation_bound_repaired,
    ),
    kind="repair",
    scope=LAM,
)


@entry(
    "coordinate-bound",
    "repair of the proof of Proposition 3.2",
    "|d_i f(y)| <= kappa_f*alpha_tilde_{k+1} after a failure, with kappa_s after a success",
    kind="repair",
)
def each_coordinate(run: Run) -> Iterator[Check]:
    """coordinate_bound, on each linesearch."""
    for it, i, y, search in run.visits():
        partial, step = run.projected_grad(y)[i], it.after.alpha_tilde[i]
        sides = coordinate_bound(
            partial, search.failed, step, run.lipschitz, run.parameters, run.box is not None
        )
        yield from (decided(comparison, it.k) for comparison in sides)
