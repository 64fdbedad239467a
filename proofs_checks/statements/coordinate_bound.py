"""The step that a linesearch leaves bounds the partial derivative where it started."""

from collections.abc import Iterator

from reflam.claims.gradient_bound import kappa, kappa_failure, kappa_success
from reflam.claims.inequality import Inequality
from reflam.reals import R
from reflam.records import Parameters


def coordinate_bound(
    partial: R, failed: bool, alpha_tilde: R, lipschitz: R, p: Parameters[R], on_a_box: bool = False
) -> Iterator[Inequality[R]]:
    """|∂ᵢf(y_kⁱ)| ≤ κ_f·α̃ⁱ_{k+1} after a failure, and κ_s·α̃ⁱ_{k+1} after a success.

    On a box, `partial` is that of G_κ, and a success has κ, as it may have stopped at a bound.
    """
    success = kappa(lipschitz, p) if on_a_box else kappa_success(lipschitz, p)
    constant = kappa_failure(lipschitz, p) if failed else success
    yield Inequality(partial, constant * alpha_tilde)
    yield Inequality(0 - partial, constant * alpha_tilde)
