"""Proposition 3.2 ("Proposition 1"): the steps bound the gradient. And a sharper form."""

from collections.abc import Iterator

from reflam.claims.claim import Facts, claim
from reflam.claims.inequality import RootInequality
from reflam.reals import R
from reflam.records import Parameters


def kappa_failure(lipschitz: R, p: Parameters[R]) -> R:
    return (p.gamma + lipschitz / 2) / p.theta


def kappa_success(lipschitz: R, p: Parameters[R]) -> R:
    return p.linesearch_kind.kappa_success(p.gamma, p.delta, lipschitz)


def kappa(lipschitz: R, p: Parameters[R]) -> R:
    return max(kappa_failure(lipschitz, p), kappa_success(lipschitz, p))


def drift_squared(n: int, p: Parameters[R]) -> R:
    """The r in C = κ + L·√r. It pays for y_kⁱ ≠ x_k, so modified LAM has none."""
    if not p.framework_kind.chained:
        return 0 * p.one
    ceil_log2 = (n - 1).bit_length()
    return p.one * min(n - 1, 2 * ceil_log2**2) / 2


@claim(
    "gradient-bound",
    place="Proposition 3.2",
    labels=("bound_grad",),
    statement=(
        "|grad f(x_k)| <= sqrt(n)*(gamma + L*(sqrt(n)+1))/min(theta, delta)*M_{k+1}, "
        "or sqrt(n)*(gamma + L)/theta*M_{k+1} if the iteration failed"
    ),
    needs=("grad", "lipschitz"),
)
def gradient_bound(it: Facts[R], p: Parameters[R]) -> Iterator[RootInequality[R]]:
    """As printed, with the right side multiplied out to a + b·√n."""
    if it.successes:
        step = it.step_after / min(p.theta, p.delta)
        a = it.n * it.lipschitz * step
    else:
        step = it.step_after / p.theta
        a = 0 * step
    yield RootInequality(it.gradient_squared, a, (p.gamma + it.lipschitz) * step, it.n * p.one)


@claim(
    "gradient-bound-sharp",
    place="sharpens Proposition 3.2",
    labels=("bound_grad",),
    statement="|grad f(x_k)| <= sqrt(n)*C*M_{k+1}, with kappa_f for C if the iteration failed",
    needs=("grad", "lipschitz"),
)
def gradient_bound_sharp(it: Facts[R], p: Parameters[R]) -> Iterator[RootInequality[R]]:
    """The descent lemma, in place of the mean value theorem, halves L."""
    if it.successes:
        constant, r = kappa(it.lipschitz, p), drift_squared(it.n, p)
    else:
        constant, r = kappa_failure(it.lipschitz, p), 0 * p.one
    a, b = constant * it.step_after, it.lipschitz * it.step_after
    yield RootInequality(it.gradient_squared, a, b, r, m=it.n)
