"""The ledger's entries for the claims that the contracts check. Their definitions are reused."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from proofs_checks.exact.check import Check, decided
from proofs_checks.exact.run import Run
from proofs_checks.statements.coordinate_bound import coordinate_bound
from proofs_checks.statements.entry import ANY, LAM, Entry, Kind, Scope, entry
from proofs_checks.statements.iteration_proof import iteration_bound
from reflam.claims import CLAIMS

CONTRACTS = {claim.id: claim for claim in CLAIMS}


def each_iteration(claim_ids: tuple[str, ...], run: Run) -> Iterator[Check]:
    """The contracts' own definitions, on the facts of each iteration."""
    for k, facts in enumerate(run.facts):
        for claim_id in claim_ids:
            for comparison in CONTRACTS[claim_id].definition(facts, run.parameters):
                yield decided(comparison, k)


def _contract(claim_id: str, kind: Kind, place: str, *labels: str) -> Entry:
    return Entry(
        id=claim_id,
        definition=functools.partial(each_iteration, (claim_id,)),
        statement=CONTRACTS[claim_id].statement,
        place=place,
        labels=labels,
        kind=kind,
    )


def _limit(
    claim_id: str, place: str, statement: str, through: tuple[str, ...], scope: Scope, *labels: str
) -> Entry:
    return Entry(
        id=claim_id,
        definition=functools.partial(each_iteration, through),
        statement=statement,
        place=place,
        labels=labels,
        kind="result",
        scope=scope,
        through=through,
    )


def _in_region_p(printed: Entry) -> Entry:
    return Entry(
        id=f"{printed.id}-region-p",
        definition=printed.definition,
        statement=f"{printed.statement}, for parameters in region P",
        place=f"{printed.id}, where it is true",
        kind="repair",
        scope=ANY._replace(epsilon=printed.scope.epsilon, region_p=True),
    )


sufficient_decrease = _contract(
    "sufficient-decrease", "result", "proof of Proposition 3.3", "suffdeccond_1", "suffdeccond"
)
gradient_bound = _contract("gradient-bound", "result", "Proposition 3.2", "bound_grad")
steps_vanish = _limit(
    "steps-vanish", "Proposition 3.3", "M_k tends to 0", ("step-sum",), ANY, "prop:tildealphatozero"
)
convergence = _limit(
    "convergence",
    "Corollary 3.4",
    "|grad f(x_k)| tends to 0",
    ("gradient-bound", "step-sum"),
    ANY,
    "corollary:convergence",
)
phi_decrease = replace(
    _contract("phi-decrease", "result", "proof of Proposition 4.1", "eq:bound_Phikkm1"),
    true=False,
    scope=LAM,
    witnesses=("W1", "W2", "W3"),
    repairs=(*CONTRACTS["phi-decrease"].repairs, "phi-decrease-region-p"),
)
modified_complexity = _limit(
    "modified-complexity",
    "Section 5, Conclusions",
    "modified LAM takes O(n/epsilon^2) iterations and O(n^2/epsilon^2) evaluations",
    ("iteration-bound-repaired", "evaluation-bound-repaired"),
    Scope(frameworks=("modified",)),
    "sec:conclusion",
)


@entry(
    "coordinate-bound",
    "repairs the proof of Proposition 3.2",
    "|d_i f(y)| <= kappa_f*alpha_tilde_{k+1} after a failure, with kappa_s after a success",
    kind="repair",
)
def each_coordinate(run: Run) -> Iterator[Check]:
    """coordinate_bound, on each linesearch."""
    for it, i, y, search in run.visits():
        sides = coordinate_bound(
            run.grad(y)[i], search.failed, it.after.alpha_tilde[i], run.lipschitz, run.parameters
        )
        yield from (decided(comparison, it.k) for comparison in sides)


REPAIRS = (
    _contract("linesearch-decrease", "repair", "repairs Case 2 in the proof of Proposition 4.1"),
    each_coordinate,
    _contract("gradient-bound-sharp", "repair", "sharpens Proposition 3.2"),
    _contract("step-recursion", "repair", "repairs the proof of Proposition 3.3"),
    _contract("psi-decrease", "repair", "repairs phi-decrease"),
    _contract("phi-decrease-repaired", "repair", "repairs phi-decrease"),
    _in_region_p(phi_decrease),
    _contract("step-sum", "repair", "repairs the proof of Proposition 3.3"),
    _contract("iteration-bound-repaired", "repair", "repairs Proposition 4.1"),
    _in_region_p(iteration_bound),
    _contract("evaluation-bound-repaired", "repair", "repairs Proposition 4.2"),
    replace(
        modified_complexity,
        id="lam-complexity",
        place="sharpens the orders in Section 5",
        statement="LAM takes O(n*log(n)^2/epsilon^2) iterations, and n times as many evaluations",
        labels=(),
        kind="repair",
        scope=LAM,
    ),
)
