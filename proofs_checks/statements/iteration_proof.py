"""Proposition 4.1, and the lines of its proof."""

from collections.abc import Iterator

from proofs_checks.exact.check import Check, at_most
from proofs_checks.exact.enclosure import sqrt
from proofs_checks.exact.run import Run, norm_squared
from proofs_checks.statements.constants import c_1, iteration_limit, least_step_squared, phi
from proofs_checks.statements.entry import LAM, LAM_TO_EPSILON, entry, in_region
from reflam.claims.phi_decrease import c_tilde

_PLACE = "proof of Proposition 4.1"


@entry(
    "iteration-bound",
    "Proposition 4.1",
    "j <= ceil(n*c_1^2*(Phi_0 - f_min)/(c_tilde*epsilon^2))",
    labels=("bound_on_iterations",),
    kind="result",
    scope=LAM_TO_EPSILON,
    true=False,
    witnesses=("W4", "W5"),
    repairs=("iteration-bound-repaired", "iteration-bound-region-p"),
)
def iteration_bound(run: Run) -> Iterator[Check]:
    """As printed. The gradient is above ε up to x_j̄, and within it at the next point."""
    yield at_most(run.until_j_bar[-1].k, iteration_limit(run))


iteration_bound_in_region = in_region(iteration_bound)


@entry(
    "gradient-bound-c1",
    "proofs of Propositions 4.1 and 4.2",
    "|grad f(x_k)| <= c_1*sqrt(n)*M_{k+1}",
    labels=("bound_maxalpha", "bound_maxalpha_success_app"),
    scope=LAM,
)
def gradient_bound_c1(run: Run) -> Iterator[Check]:
    """Proposition 3.2, with one constant for both forms."""
    constant = c_1(run) * sqrt(run.n)
    for it in run.iterations:
        norm = sqrt(norm_squared(run.grad(it.before.x)))
        yield at_most(norm, constant * it.after.max_step, it.k)


@entry(
    "step-lower-bound",
    _PLACE,
    "epsilon/(c_1*sqrt(n)) <= M_{k+1} for k <= j",
    labels=("bound_maxalpha1",),
    scope=LAM_TO_EPSILON,
)
def step_lower_bound(run: Run) -> Iterator[Check]:
    """It bounds M₁ and the later steps, and says nothing of M₀."""
    least = sqrt(least_step_squared(run))
    return (at_most(least, it.after.max_step, it.k) for it in run.until_j_bar)


@entry("phi-lower-bound", _PLACE, "f_min <= Phi_k", labels=("eq:lowerbound_Phi",), scope=LAM)
def phi_lower_bound(run: Run) -> Iterator[Check]:
    """Φ is f plus a square."""
    for state in (run.iterations[0].before, *(it.after for it in run.iterations)):
        yield at_most(run.f_min, phi(state, run.parameters), state.k)


@entry(
    "phi-failure-case",
    f"{_PLACE}, the last display of the failure case",
    "Phi_{k+1} - Phi_k <= -c^2*gamma*(1-theta^2)/(2*theta^2)*M_{k+1} if the iteration failed",
    scope=LAM,
    true=False,
    witnesses=("W15",),
    repairs=("phi-decrease-repaired",),
)
def phi_failure_case(run: Run) -> Iterator[Check]:
    """A misprint: the max is not squared."""
    p = run.parameters
    rate = p.c**2 * p.gamma * (1 - p.theta**2) / (2 * p.theta**2)
    for it in run.iterations:
        if it.failed:
            yield at_most(phi(it.after, p) - phi(it.before, p), -rate * it.after.max_step, it.k)


@entry(
    "phi-case-2",
    f"{_PLACE}, the first display of decrease in Case 2",
    "gamma*M_{k+1}^2 <= f(y) - f(y + alpha*d) for a linesearch with alpha = M_{k+1} > M_k",
    scope=LAM,
    true=False,
    witnesses=("W2",),
    repairs=("linesearch-decrease",),
)
def phi_case_2(run: Run) -> Iterator[Check]:
    """True of the standard linesearch. The new one is sure of γρα² alone."""
    for it in run.iterations:
        step = it.after.max_step
        if step > it.before.max_step:
            best = max(search.f_y - search.value for search in it.searches if search.alpha == step)
            yield at_most(run.parameters.gamma * step**2, best, it.k)


@entry(
    "phi-sum",
    _PLACE,
    "f_min - Phi_0 <= Phi_j - Phi_0 <= -c_tilde*(M_1^2 + ... + M_{j+1}^2)",
    labels=("eq:bound_diff_Phi",),
    scope=LAM_TO_EPSILON,
    true=False,
    witnesses=("W16",),
    repairs=("step-sum",),
)
def phi_sum(run: Run) -> Iterator[Check]:
    """A slip of index, even inside region P: the sum reaches Φ at j̄ + 1."""
    p, iterations = run.parameters, run.until_j_bar
    start = phi(iterations[0].before, p)
    change = phi(iterations[-1].before, p) - start
    yield at_most(run.f_min - start, change)
    yield at_most(change, -c_tilde(p) * sum(it.after.max_step**2 for it in iterations))
