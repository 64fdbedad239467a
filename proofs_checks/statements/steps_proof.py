"""The lines of the proof of Proposition 3.3. Its limits are not here: no run decides one."""

import itertools
from collections.abc import Iterator

from proofs_checks.exact.check import Check, at_most, equal
from proofs_checks.exact.run import Run, Visit
from proofs_checks.statements.entry import LAM, NEW, STANDARD, entry

_PLACE = "proof of Proposition 3.3"


def _chain(run: Run) -> Iterator[Check]:
    p = run.parameters
    # The new linesearch measures from y + δαd, and the standard one from y.
    share = 1 - p.linesearch_kind.printed_share(p.delta)
    for visit in run.visits():
        if not visit.search.failed:
            it, alpha = visit.it, visit.search.alpha
            gain = p.gamma * ((1 - share) * alpha) ** 2
            middle = run.along(visit, share * alpha) - gain
            terms = (it.after.value, visit.search.value, middle, it.before.value - gain)
            yield from (at_most(lhs, rhs, it.k) for lhs, rhs in itertools.pairwise(terms))


@entry(
    "standard-decrease-chain",
    _PLACE,
    "f(x_{k+1}) <= f(y + alpha*d) <= f(y) - gamma*alpha^2 <= f(x_k) - gamma*alpha^2",
    labels=("suffdeccond_1",),
    scope=STANDARD,
)
def standard_decrease_chain(run: Run) -> Iterator[Check]:
    """Link by link. Its two ends are sufficient-decrease."""
    return _chain(run)


@entry(
    "new-decrease-chain",
    _PLACE,
    "f(x_{k+1}) <= f(y + alpha*d) <= f(y + delta*alpha*d) - g <= f(x_k) - g, "
    "where g = gamma*(1-delta)^2*alpha^2",
    labels=("suffdeccond",),
    scope=NEW,
    true=False,
    witnesses=("W9", "W13"),
    repairs=("sufficient-decrease", "linesearch-decrease"),
)
def new_decrease_chain(run: Run) -> Iterator[Check]:
    """With no expansion, either middle link can fail. The two ends are right."""
    return _chain(run)


@entry(
    "step-after-failures",
    _PLACE,
    "alpha_tilde_{k+1} = theta^(k-m+1)*alpha_bar_m after a failure, "
    "where m is the coordinate's last success",
    labels=("relmk",),
    scope=LAM,
    true=False,
    witnesses=("W14",),
    repairs=("step-recursion", "step-sum"),
)
def step_after_failures(run: Run) -> Iterator[Check]:
    """The exponent is one too high, and the expansions and the coupling by c are left out."""
    successes: dict[int, Visit] = {}
    for visit in run.visits():
        if not visit.search.failed:
            successes[visit.i] = visit
        elif last := successes.get(visit.i):
            printed = run.parameters.theta ** (visit.it.k - last.it.k + 1) * last.search.alpha_bar
            yield equal(visit.it.after.alpha_tilde[visit.i], printed, visit.it.k)
