"""Running bounds: the finite statements behind Propositions 3.3, 4.1 and 4.2."""

from collections.abc import Iterator

from reflam.claims.claim import Facts, claim
from reflam.claims.gradient_bound import drift_squared, kappa
from reflam.claims.inequality import Inequality, LogInequality, RootInequality
from reflam.claims.sufficient_decrease import rho
from reflam.reals import R
from reflam.records import Parameters


def step_budget(it: Facts[R], p: Parameters[R]) -> R:
    """E = (θ²M₀² + Δ/(γρ)) / (1 − θ²)."""
    available = (p.theta * it.first_step) ** 2 + it.gap / (p.gamma * rho(p))
    return available / ((1 - p.theta) * (1 + p.theta))


@claim(
    "step-sum",
    place="repair of the proof of Proposition 3.3",
    statement="M_1^2 + ... + M_K^2 <= E",
    needs=("f_min",),
)
def step_sum(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """psi-decrease telescopes, so the steps vanish."""
    yield Inequality(it.step_sum, step_budget(it, p))


@claim(
    "iteration-bound-repaired",
    place="repair of Proposition 4.1",
    labels=("bound_on_iterations",),
    statement="K*min_k |grad f(x_k)|^2 <= n*C^2*E",
    needs=("grad", "lipschitz", "f_min"),
)
def iteration_bound_repaired(it: Facts[R], p: Parameters[R]) -> Iterator[RootInequality[R]]:
    """gradient-bound-sharp and step-sum together, with C² = (κ + L·√r)² multiplied out."""
    constant, r = kappa(it.lipschitz, p), drift_squared(it.n, p)
    budget = it.n * step_budget(it, p)
    yield RootInequality(
        (it.iterations * it.least_gradient_squared) ** 2,
        a=budget * (constant**2 + it.lipschitz**2 * r),
        b=budget * 2 * constant * it.lipschitz,
        r=r,
    )


@claim(
    "gradient-sum",
    place="sharpens Proposition 4.1",
    labels=("bound_on_iterations",),
    statement=(
        "|grad f(x_0)|^2 + ... + |grad f(x_{K-1})|^2 <= n*(kappa + L)^2*E, "
        "or n*kappa^2*E for modified LAM"
    ),
    needs=("grad", "lipschitz", "f_min"),
)
def gradient_sum(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """In LAM the linesearches' decreases add up, and so they pay for the drift of y from x_k."""
    drift = it.lipschitz if p.framework_kind.chained else 0 * it.lipschitz
    constant = kappa(it.lipschitz, p) + drift
    yield Inequality(it.gradient_sum, it.n * constant**2 * step_budget(it, p))


@claim(
    "evaluation-bound-repaired",
    place="repair of Proposition 4.2",
    labels=("Nf_standard", "Nf_new"),
    statement="nfev <= 1 + n*K*max(3, 2 + ln(theta)/ln(delta)) + n*ln(A/(c*M_0))/ln(1/delta)",
    needs=("f_min",),
)
def evaluation_bound_repaired(it: Facts[R], p: Parameters[R]) -> Iterator[LogInequality[R]]:
    """No step exceeds A, so failures must pay for expansions. Squares keep A rational."""
    a_squared = max(it.first_step**2, it.gap / (p.gamma * rho(p)))
    searches = it.n * it.iterations
    # max{3, 2 + ln θ/ln δ} = 2 + ln(min{θ, δ})/ln δ.
    per_search = (searches, 1 / min(p.theta, p.delta) ** 2)
    first_climb = (it.n, a_squared / (p.c * it.first_step) ** 2)
    yield LogInequality(it.evaluations, 1 + 2 * searches, (per_search, first_climb), 1 / p.delta**2)


@claim(
    "lower-bound",
    place="the hypothesis of Proposition 4.1 behind eq:lowerbound_Phi",
    statement="f_min - f(x) <= 0 at every point evaluated",
    needs=("f_min",),
)
def lower_bound(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """The bounds above have slack, so a wrong f_min could pass them unnoticed."""
    yield Inequality(it.undershoot, 0 * p.one)
