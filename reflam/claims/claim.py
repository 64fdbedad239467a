"""What a claim is, and the facts of a run that it reads."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, NamedTuple, Protocol

from reflam.claims.inequality import Comparison
from reflam.reals import R
from reflam.records import Parameters


class Success(NamedTuple, Generic[R]):
    """A linesearch that returned α > 0."""

    alpha_bar: R  # or α, if a bound cut the first trial
    alpha: R
    decrease: R  # f(y) − f(y + α·d)


class Facts(NamedTuple, Generic[R]):
    """The quantities that the lemmas speak of, at the end of iteration k = K − 1.

    One that rests on an argument which the caller left out is 0. A claim that reads it lists
    that argument in `needs`, and is then skipped.

    On a box, the projected gradient G_κ stands for ∇f.
    """

    n: int
    successes: tuple[Success[R], ...]  # empty when the iteration failed
    decrease: R  # D_k
    step_before: R  # M_k
    step_after: R  # M_{k+1}

    lipschitz: R  # L
    gradient_squared: R  # ‖∇f(x_k)‖²
    least_gradient_squared: R  # its minimum over iterations 0…k
    gradient_sum: R  # and its sum over them

    iterations: int  # K
    evaluations: int  # so far, with f(x₀)
    first_step: R  # M₀
    step_sum: R  # M₁² + … + M_K²
    gap: R  # Δ = f(x₀) − f_min
    undershoot: R  # f_min − the lowest value of this iteration


class Definition(Protocol):
    """Yields the inequalities that must all hold, each with its smaller side first."""

    def __call__(self, it: Facts[R], p: Parameters[R], /) -> Iterator[Comparison[R]]: ...


def _no_caveat(p: Parameters[Fraction]) -> str | None:
    return None


@dataclass(frozen=True)
class Claim:
    id: str
    place: str  # in the paper
    labels: tuple[str, ...]  # in its LaTeX
    statement: str
    definition: Definition
    needs: tuple[str, ...]
    # Why the claim may be false for these parameters, or None inside the region where it is true.
    caveat: Callable[[Parameters[Fraction]], str | None]
    repairs: tuple[str, ...]  # the ids of the claims that stand in for a false one

    @property
    def paper(self) -> str:
        return f"{self.place}, {' and '.join(self.labels)}" if self.labels else self.place


def claim(
    claim_id: str,
    *,
    place: str,
    labels: tuple[str, ...] = (),
    statement: str,
    needs: tuple[str, ...] = (),
    caveat: Callable[[Parameters[Fraction]], str | None] = _no_caveat,
    repairs: tuple[str, ...] = (),
) -> Callable[[Definition], Claim]:
    """Make a claim of the decorated definition."""
    return lambda definition: Claim(
        claim_id, place, labels, statement, definition, needs, caveat, repairs
    )


class Breach(NamedTuple):
    """A rule of a box that a call broke, with the two numbers that the rule compares."""

    rule: str
    lhs: object
    rhs: object
