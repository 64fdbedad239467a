"""One coordinate of a box, and of the projected gradient. An infinite bound is None."""

from collections.abc import Iterator

from reflam.claims.inequality import Inequality
from reflam.reals import R


def within(x: R, lower: R | None, upper: R | None) -> Iterator[Inequality[R]]:
    """l ≤ x ≤ u."""
    if lower is not None:
        yield Inequality(lower, x)
    if upper is not None:
        yield Inequality(x, upper)


def projected(partial: R, x: R, lower: R | None, upper: R | None, scale: R) -> R:
    """A coordinate of G_λ(x) = λ·(x − P(x − ∇f(x)/λ)), where `scale` is λ > 0.

    It is the partial derivative, but no larger than λ times the room downhill.
    """
    if lower is not None:
        partial = min(partial, scale * (x - lower))
    if upper is not None:
        partial = max(partial, scale * (x - upper))
    return partial
