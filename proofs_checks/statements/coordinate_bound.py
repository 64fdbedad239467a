"""The step that a linesearch leaves bounds the partial derivative where it started."""

from collections.abc import Iterator

from reflam.claims.gradient_bound import kappa_failure, kappa_success
from reflam.claims.inequality import Inequality
from reflam.reals import R
from reflam.records import Parameters


def coordinate_bound(
    partial: R, failed: bool, alpha_tilde: R, lipschitz: R, p: Parameters[R]
) -> Iterator[Inequality[R]]:
    """|∂ᵢf(y_kⁱ)| ≤ κ_f·α̃ⁱ_{k+1} after a failure, and κ_s·α̃ⁱ_{k+1} after a success."""
    kappa = kappa_failure(lipschitz, p) if failed else kappa_success(lipschitz, p)
    yield Inequality(partial, kappa * alpha_tilde)
    yield Inequality(0 - partial, kappa * alpha_tilde)
