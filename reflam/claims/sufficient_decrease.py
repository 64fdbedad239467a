"""What a successful linesearch takes off f."""

from collections.abc import Iterator

from reflam.claims.claim import Facts, claim
from reflam.claims.inequality import Inequality
from reflam.reals import R
from reflam.records import Parameters


def rho(p: Parameters[R]) -> R:
    """The share of γα² that a success is sure to gain."""
    return p.linesearch_kind.rho(p.delta)


@claim(
    "sufficient-decrease",
    place="proof of Proposition 3.3",
    labels=("suffdeccond_1", "suffdeccond"),
    statement="gamma*alpha^2 <= f(x_k) - f(x_{k+1}), with (1-delta)*alpha for the new linesearch",
)
def sufficient_decrease(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """Each success with step α lowers f over the iteration. The longest step decides."""
    alpha = max([success.alpha for success in it.successes], default=0 * p.one)
    step = p.linesearch_kind.printed_share(p.delta) * alpha
    yield Inequality(p.gamma * step**2, it.decrease)


@claim(
    "linesearch-decrease",
    place="repair of Case 2 in the proof of Proposition 4.1",
    statement="gamma*(rho*alpha^2 + (1-rho)*alpha_bar^2) <= f(y) - f(y + alpha*d)",
)
def linesearch_decrease(it: Facts[R], p: Parameters[R]) -> Iterator[Inequality[R]]:
    """The accepted tests of one linesearch add up to a geometric series."""
    share = rho(p)
    for alpha_bar, alpha, decrease in it.successes:
        yield Inequality(p.gamma * (share * alpha**2 + (1 - share) * alpha_bar**2), decrease)
