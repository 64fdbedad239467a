"""What a variant of LAM must do to keep its convergence, and the bounds that follow.

Coq proves the bounds from the conditions, for any n, either framework and any box. The conditions
are on each linesearch of each iteration. Linesearch i of iteration k starts at a point y, and ends
at y + move·eⁱ. The point x_k and that end lie `within` the box. The `gain` is f(y) − f(end), so
both it and `move` are 0 after a failure. `max_step` is M_k, and `decrease` is D_k.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple

from reflam.claims.gradient_bound import kappa, kappa_failure
from reflam.claims.inequality import Inequality
from reflam.claims.sufficient_decrease import rho
from reflam.reals import R, magnitude
from reflam.records import Parameters


class Constants(NamedTuple, Generic[R]):
    """They are the same in every iteration of a run."""

    a: R
    tau: R
    kappa: R


def positive(constants: Constants[R]) -> tuple[R, ...]:
    """The constants will do if each of these numbers is above 0."""
    return constants.a, 1 - constants.tau**2, constants.kappa


# The three conditions.


def pay(move: R, gain: R, constants: Constants[R]) -> Iterator[Inequality[R]]:
    """A linesearch that moves by α lowers f by at least a·α²."""
    yield Inequality(constants.a * move**2, gain)


def shrink(
    next_step: R, max_step: R, decrease: R, constants: Constants[R]
) -> Iterator[Inequality[R]]:
    """The stored step α̃ⁱ_{k+1} is smaller than M_k by a factor, or the iteration paid for it."""
    yield Inequality(next_step**2, max((constants.tau * max_step) ** 2, decrease / constants.a))


def slope(partial: R, max_step: R, decrease: R, constants: Constants[R]) -> Iterator[Inequality[R]]:
    """`partial` is ∂ᵢf(y). On a box it is `projected`, with one λ for the whole run."""
    yield Inequality(partial**2, constants.kappa**2 * max(max_step**2, decrease / constants.a))


# How the linesearches are chained.


def start(x: R, move: R, earlier: bool, p: Parameters[R]) -> R:
    """Coordinate j of y, from that of x_k and the move of linesearch j. `earlier` is j < i."""
    return x + move if earlier and p.framework_kind.chained else x


def conclude(f_next: R, f_end: R, last: bool, p: Parameters[R]) -> Iterator[Inequality[R]]:
    """x_{k+1} is no worse than the last linesearch's end, and in modified LAM than every end."""
    if last or not p.framework_kind.chained:
        yield Inequality(f_next, f_end)


def grow(alpha: R, longer: R, least: R) -> Iterator[Inequality[R]]:
    """An accepted expansion from α that ends off the wall adds at least `least`.

    If that is one positive number for the whole linesearch, and `pay` holds at each accepted trial,
    then the linesearch ends.
    """
    yield Inequality(alpha + least, longer)


# What keeps the lemmas as printed: `pay` and `shrink` with the paper's constants, and three more.
# VariantStatements.v says which lemma needs which.


def printed(lipschitz: R, p: Parameters[R]) -> Constants[R]:
    """The constants of the paper's rules."""
    return Constants(p.gamma * rho(p), p.theta, kappa(lipschitz, p))


def certify(
    partial: R, failed: bool, next_step: R, lipschitz: R, p: Parameters[R]
) -> Iterator[Inequality[R]]:
    """The stored step bounds ∂ᵢf(y). On a box `partial` is `projected`, with λ = κ."""
    bound = (kappa_failure(lipschitz, p) if failed else kappa(lipschitz, p)) * next_step
    yield Inequality(partial, bound)
    yield Inequality(0 - partial, bound)


def cover(move: R, failed: bool, next_step: R) -> Iterator[Inequality[R]]:
    """A failure does not move, and a success moves no further than the step that it stores."""
    bound = 0 * next_step if failed else next_step
    yield Inequality(move, bound)
    yield Inequality(0 - move, bound)


def afford(
    power: R, alpha_tilde: R, max_step: R, next_step: R, p: Parameters[R]
) -> Iterator[Inequality[R]]:
    """Calls of f beyond the first few make the stored step grow. `power` is δ to the calls."""
    alpha_bar = max(alpha_tilde, p.c * max_step)
    yield Inequality(min(p.theta, p.delta) * p.delta**2 * alpha_bar, power * next_step)


# What follows.


def share(gain: R, decrease: R) -> Iterator[Inequality[R]]:
    """From `pay` and the chain alone, so a proof of `shrink` or of `slope` may assume it."""
    yield Inequality(0 * gain, gain)
    yield Inequality(gain, decrease)


def descent(near: R, far: R, gain: R, slope: R, lipschitz: R) -> Iterator[Inequality[R]]:
    """All that a proof of the conditions may assume of a smooth f, along a direction d from y.

    f falls by `gain` from y + near·d to y + far·d, and at the rate `slope` at y. Either `near` is
    0, or 0 ≤ near ≤ far.
    """
    error = gain - slope * (far - near)
    yield Inequality(magnitude(error), lipschitz * (far**2 - near**2) / 2)


def step_budget(first_step: R, gap: R, constants: Constants[R]) -> R:
    """E′, which bounds M₀² + M₁² + …. `first_step` is M₀, and `gap` is Δ = f(x₀) − f_min."""
    return (first_step**2 + gap / constants.a) / (1 - constants.tau**2)


def gradient_budget(
    n: int, lipschitz: R, first_step: R, gap: R, constants: Constants[R], p: Parameters[R]
) -> R:
    """B, which bounds ‖G(x₀)‖² + ‖G(x₁)‖² + …, where G is ∇f, or G_λ on a box.

    So G(x_k) tends to 0, and ‖G(x_K)‖ ≤ ε for some K ≤ B/ε².
    """
    constant = constants.kappa + lipschitz if p.framework_kind.chained else constants.kappa
    return 2 * n * constant**2 * step_budget(first_step, gap, constants)
