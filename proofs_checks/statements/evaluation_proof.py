"""Proposition 4.2, and the lines of its proof. f(x_j̄) is read as f_min, which favours them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from proofs_checks.exact.check import Check, at_most, equal
from proofs_checks.exact.enclosure import Value
from proofs_checks.exact.run import Run
from proofs_checks.statements import constants
from proofs_checks.statements.entry import LAM, NEW_TO_EPSILON, STANDARD, STANDARD_TO_EPSILON, entry
from reflam.records import Iteration

Iterations = Sequence[Iteration[Fraction]]

_PLACE = "proof of Proposition 4.2"
_REPAIR = ("evaluation-bound-repaired",)
_LIMIT = "n*c_1^2*(f(x_0) - f_min)/(c^2*gamma*epsilon^2)"
_FAILURES = "2*n*ceil(n*c_1^2*(Phi_0 - f_min)/(c_tilde*epsilon^2))"


def evaluations(iterations: Iterations) -> int:
    """Nf, which leaves out f(x₀)."""
    return sum(len(search.trials) for it in iterations for search in it.searches)


def _accepted(run: Run, iterations: Iterations) -> int:
    """Nfˢ."""
    return sum(visit.accepted for visit in run.visits(iterations))


def _expansions(run: Run, iterations: Iterations) -> Fraction:
    """Σ δ^(−2h), over the successes."""
    counts = [visit.accepted - 1 for visit in run.visits(iterations) if visit.accepted]
    return sum((run.parameters.delta ** (-2 * h) for h in counts), Fraction(0))


def _least_gain(run: Run) -> Value:
    """γc²ε²/(n·c₁²)."""
    return run.parameters.gamma * run.parameters.c**2 * constants.least_step_squared(run)


@entry(
    "evaluation-bound-standard",
    "Proposition 4.2",
    f"Nf <= {_FAILURES} + ceil(phi_star*{_LIMIT})",
    labels=("Nf_standard",),
    kind="result",
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W6", "W8", "W5"),
    repairs=_REPAIR,
)
def evaluation_bound_standard(run: Run) -> Iterator[Check]:
    """As printed. A tiny first step costs expansions that it does not count."""
    yield at_most(evaluations(run.until_j_bar), constants.evaluation_limit(run))


@entry(
    "evaluation-bound-new",
    "Proposition 4.2",
    f"Nf <= {_FAILURES} + ceil({_LIMIT}*delta^2/(1-delta)^2)",
    labels=("Nf_new",),
    kind="result",
    scope=NEW_TO_EPSILON,
    true=False,
    witnesses=("W7", "W5-new"),
    repairs=_REPAIR,
)
def evaluation_bound_new(run: Run) -> Iterator[Check]:
    """As printed, and false for the same cause."""
    yield at_most(evaluations(run.until_j_bar), constants.evaluation_limit(run))


@entry(
    "failed-iteration-cost",
    _PLACE,
    "a failed iteration calls f 2*n times",
    labels=("nfku_app",),
    scope=LAM,
)
def failed_iteration_cost(run: Run) -> Iterator[Check]:
    """Each coordinate is tried both ways."""
    return (equal(evaluations([it]), 2 * run.n, it.k) for it in run.iterations if it.failed)


@entry(
    "refused-trials",
    _PLACE,
    "a successful iteration refuses at most 2*n trials",
    labels=("nfksbar_app",),
    scope=LAM,
)
def refused_trials(run: Run) -> Iterator[Check]:
    """A linesearch refuses at most its first direction and its last trial."""
    for it in run.iterations:
        if not it.failed:
            yield at_most(evaluations([it]) - _accepted(run, [it]), 2 * run.n, it.k)


@entry(
    "expansion-decrease",
    _PLACE,
    "sum gamma*(c*M_k/delta^h)^2 <= sum gamma*(alpha_bar/delta^h)^2 <= f(x_k) - f(x_{k+1}), "
    "over the successes of iteration k",
    labels=("suff_dec_w_exp_app",),
    scope=STANDARD,
)
def expansion_decrease(run: Run) -> Iterator[Check]:
    """A success with h expansions has α = ᾱ/δʰ."""
    p = run.parameters
    for it in run.iterations:
        if not it.failed:
            visits = [visit for visit in run.visits([it]) if visit.accepted]
            middle = p.gamma * sum(
                (visit.search.alpha_bar / p.delta ** (visit.accepted - 1)) ** 2 for visit in visits
            )
            floor = p.gamma * (p.c * it.before.max_step) ** 2
            yield at_most(middle, it.decrease, it.k)
            yield at_most(floor * _expansions(run, [it]), middle, it.k)


@entry(
    "expansion-decrease-epsilon",
    _PLACE,
    "gamma*c^2*epsilon^2/(n*c_1^2)*sum delta^(-2h) <= f(x_k) - f(x_{k+1}) for k <= j",
    labels=("suff_dec_eps_app",),
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W17",),
    repairs=_REPAIR,
)
def expansion_decrease_epsilon(run: Run) -> Iterator[Check]:
    """It needs a lower bound on M_k, and at k = 0 there is none."""
    gain = _least_gain(run)
    for it in run.until_j_bar:
        if not it.failed:
            yield at_most(gain * _expansions(run, [it]), it.decrease, it.k)


@entry(
    "expansion-total-decrease",
    _PLACE,
    "gamma*c^2*epsilon^2/(n*c_1^2)*sum delta^(-2h) <= f(x_0) - f_min, over iterations 0 to j",
    labels=("bound_exp_app",),
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W17",),
    repairs=_REPAIR,
)
def expansion_total_decrease(run: Run) -> Iterator[Check]:
    """The sum of suff_dec_eps_app."""
    yield at_most(_least_gain(run) * _expansions(run, run.until_j_bar), constants.gap(run))


@entry(
    "expansion-sum",
    _PLACE,
    f"sum delta^(-2h) <= {_LIMIT}, over iterations 0 to j",
    labels=("bound_success_app",),
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W17",),
    repairs=_REPAIR,
)
def expansion_sum(run: Run) -> Iterator[Check]:
    """bound_exp_app, rearranged."""
    yield at_most(_expansions(run, run.until_j_bar), constants.expansion_limit(run))


@entry(
    "accepted-trials-standard",
    _PLACE,
    f"Nf^s <= phi_star*sum delta^(-2h) <= phi_star*{_LIMIT}",
    labels=("h_plus_1_app",),
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W17",),
    repairs=_REPAIR,
)
def accepted_trials_standard(run: Run) -> Iterator[Check]:
    """The first link is right. The second is bound_success_app."""
    middle = constants.phi_star(run.parameters.delta) * _expansions(run, run.until_j_bar)
    yield at_most(_accepted(run, run.until_j_bar), middle)
    yield at_most(middle, constants.accepted_limit(run))


@entry(
    "iteration-count",
    f"{_PLACE}, the display before Nf_standard",
    "2*n*(|U| + |S|) <= 2*n*j",
    scope=STANDARD_TO_EPSILON,
    true=False,
    witnesses=("W16",),
    repairs=_REPAIR,
)
def iteration_count(run: Run) -> Iterator[Check]:
    """A slip of index: iterations 0…j̄ are j̄ + 1 in number."""
    yield at_most(2 * run.n * len(run.until_j_bar), 2 * run.n * run.until_j_bar[-1].k)


@entry(
    "accepted-trials-new",
    f"{_PLACE}, the display before Nf_new",
    f"Nf^s <= {_LIMIT}*delta^2/(1-delta)^2",
    scope=NEW_TO_EPSILON,
    true=False,
    witnesses=("W18",),
    repairs=_REPAIR,
)
def accepted_trials_new(run: Run) -> Iterator[Check]:
    """A linesearch's first accepted trial gains γᾱ², without the factor (1−δ)²/δ²."""
    yield at_most(_accepted(run, run.until_j_bar), constants.accepted_limit(run))
