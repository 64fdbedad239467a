"""One definition of each claim that a run can decide."""

from reflam.claims import complexity, gradient_bound, phi_decrease, sufficient_decrease
from reflam.claims.claim import Claim

# Those that assume nothing of f come first: if several fail at once, the first is the one raised.
CLAIMS: tuple[Claim, ...] = (
    sufficient_decrease.sufficient_decrease,
    sufficient_decrease.linesearch_decrease,
    phi_decrease.step_recursion,
    phi_decrease.psi_decrease,
    phi_decrease.phi_decrease_repaired,
    phi_decrease.phi_decrease,
    gradient_bound.gradient_bound,
    gradient_bound.gradient_bound_sharp,
    complexity.step_sum,
    complexity.iteration_bound_repaired,
    complexity.gradient_sum,
    complexity.evaluation_bound_repaired,
    complexity.lower_bound,
)

# The paper's three lemmas, as printed, and all that reflam checks beside them.
PRINTED = (
    sufficient_decrease.sufficient_decrease,
    phi_decrease.phi_decrease,
    gradient_bound.gradient_bound,
)
REPAIRS = tuple(claim for claim in CLAIMS if claim not in PRINTED)
