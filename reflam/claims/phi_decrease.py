"""The fall of Φ as printed, the region where that is true, and its repairs."""

from collections.abc import Iterator
from fractions import Fraction

from reflam.claims.claim import Facts, claim
from reflam.claims.inequality import Inequality
from reflam.claims.sufficient_decrease import rho
from reflam.numerics import show
from reflam.reals import R
from reflam.records import Parameters


def c_tilde(p: Parameters[R]) -> R:
    """The paper's ctildedef."""
    return p.gamma * min(p.c**2, 1 - p.c**2 / 2)


def fall(it: Facts[R], weight: R) -> R:
    """How far f(x) + weight·M² falls over the iteration."""
    # Term by term: in floats, f would swallow the step's share.
    return it.decrease + weight * (it.step_before - it.step_after) * (
        it.step_before + it.step_after
    )


def region_p(p: Parameters[R]) -> Iterator[Inequality[R]]:
    """Where the printed inequality is true: a limit on θ², and for the new linesearch on c²."""
    yield Inequality(p.theta**2, max(p.one / 3, p.c**2 / 2))
    if p.linesearch_kind.incremental:
        yield Inequality(p.c**2, 2 * rho(p) / 3)


def in_region_p(p: Parameters[R]) -> bool:
    return all(limit.holds() for limit in region_p(p))


_PAST_A_LIMIT = (
    "theta^2 = {} exceeds max(1/3, c^2/2) = {}. "
    "A failed iteration leaves f as it is and shrinks the steps by theta, so Phi falls by "
    "less than c_tilde*M^2: c_tilde omits the constant of the failure case.",
    "c^2 = {} exceeds 2*rho/3 = {}. Case 2 of the proof "
    "assumes a decrease of gamma*alpha^2, and the new linesearch gives only "
    "gamma*rho*alpha^2, with rho = (1-delta)/(1+delta).",
)


def outside_region_p(p: Parameters[Fraction]) -> str | None:
    """Why the printed inequality may fail for these parameters, or None inside region P."""
    if in_region_p(p):
        return None
    reasons = [
        reason.format(show(limit.lhs, 6), show(limit.rhs, 6))
        for limit, reason in zip(region_p(p), _PAST_A_LIMIT, strict=False)
        if not limit.holds()
    ]
    return " ".join(["These parameters are outside region P.", *reasons])


@claim(
    "phi-decrease",
    place="Proposition 4.1",
    labels=("eq:bound_Phikkm1",),
    statement="c_tilde*M_{k+1}^2 <= Phi_k - Phi_{k+1}",
    caveat=outside_region_p,
    repairs=("phi-decrease-repaired", "psi-decrease"),
)
def phi_decrease(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """As printed: Φ = f + ½c²γM² falls by at least c̃·max α̃² in every iteration."""
    yield Inequality(c_tilde(p) * it.step_after**2, fall(it, p.c**2 * p.gamma / 2))


@claim(
    "phi-decrease-repaired",
    place="repair of Proposition 4.1",
    labels=("eq:bound_Phikkm1",),
    statement=(
        "gamma*min(c^2, rho*(1-c^2/2), rho*c^2*(1-theta^2)/(2*theta^2))*M_{k+1}^2 "
        "<= the fall of f + rho*gamma*c^2*M^2/2"
    ),
)
def phi_decrease_repaired(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """The paper's own cases, each with its right constant."""
    weight = rho(p) * p.c**2 / 2
    step_did_not_grow = p.c**2
    step_grew = rho(p) * (1 - p.c**2 / 2)
    failure = weight * (1 - p.theta) * (1 + p.theta) / p.theta**2
    constant = p.gamma * min(step_did_not_grow, step_grew, failure)
    yield Inequality(constant * it.step_after**2, fall(it, p.gamma * weight))


@claim(
    "step-recursion",
    place="repair of relmk in the proof of Proposition 3.3",
    statement="M_{k+1}^2 <= max(theta^2*M_k^2, D_k/(gamma*rho))",
)
def step_recursion(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """The largest step comes from a failure or from a success."""
    from_failure = (p.theta * it.step_before) ** 2
    from_success = it.decrease / (p.gamma * rho(p))
    yield Inequality(it.step_after**2, max(from_failure, from_success))


@claim(
    "psi-decrease",
    place="repair of Proposition 4.1",
    labels=("eq:bound_Phikkm1",),
    statement="gamma*rho*(1-theta^2)*M_{k+1}^2 <= Psi_k - Psi_{k+1}",
)
def psi_decrease(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """Ψ = f + γρθ²M² falls by a constant that is free of c."""
    rate = p.gamma * rho(p)
    promised = rate * (1 - p.theta) * (1 + p.theta) * it.step_after**2
    yield Inequality(promised, fall(it, rate * p.theta**2))
