"""The lines of the proof of Proposition 3.2.

Where a line says that a segment holds a mean-value point u with some slope, the check takes the
most favourable point of the whole segment. A chain through such a point is checked by its ends.
"""

from collections.abc import Iterator
from fractions import Fraction

from proofs_checks.exact.check import Check, at_most, below
from proofs_checks.exact.enclosure import Value, sqrt
from proofs_checks.exact.run import Run, Visit, norm_squared
from proofs_checks.statements.entry import LAM, NEW, STANDARD, entry

_CASE_I = "proof of Proposition 3.2, case (i)"
_CASE_II = "proof of Proposition 3.2, case (ii)"
_FAILED = "proof of Proposition 3.2, a failed iteration"
_REPAIR = ("coordinate-bound",)


def _slopes(run: Run, visit: Visit, d: int, length: Fraction) -> list[Fraction]:
    """The extreme derivatives along d·eⁱ, within this length of y."""
    return [d * slope for slope in run.slopes(visit.y, visit.i, d * length)]


def _refusals(run: Run, d: int, iteration_failed: bool) -> Iterator[Check]:
    for visit in run.visits():
        if visit.search.failed and visit.it.failed == iteration_failed:
            step = visit.search.alpha_bar
            steepest = max(_slopes(run, visit, d, step))
            yield below(-steepest, run.parameters.gamma * step, visit.it.k)


def _successes(run: Run, d: int) -> Iterator[Visit]:
    return (visit for visit in run.visits() if not visit.search.failed and visit.search.d == d)


def _refused_length(run: Run, visit: Visit) -> Fraction:
    """α/δ for the standard linesearch, and (1−δ)α/δ for the new one."""
    p = run.parameters
    return p.linesearch_kind.tested_step(visit.search.alpha, p.delta)


def _mean_values(run: Run, d: int) -> Iterator[Check]:
    p = run.parameters
    for visit in _successes(run, d):
        refused = _refused_length(run, visit)
        accepted = p.delta * refused
        # As printed, both points are measured from y.
        reach = accepted if p.linesearch_kind.incremental else refused
        yield below(-max(_slopes(run, visit, d, refused)), p.gamma * refused, visit.it.k)
        yield at_most(p.gamma * accepted, -min(_slopes(run, visit, d, reach)), visit.it.k)


def _partials(run: Run) -> Iterator[tuple[Fraction, Value, int]]:
    """∂ᵢf(x_k), its printed bound and k, for each success along +eⁱ."""
    for visit in _successes(run, 1):
        x = visit.it.before.x
        distance = sqrt(norm_squared([a - b for a, b in zip(x, visit.y, strict=True)]))
        bound = (run.parameters.gamma + run.lipschitz) * _refused_length(run, visit)
        yield run.grad(x)[visit.i], bound + run.lipschitz * distance, visit.it.k


@entry(
    "failure-forward-slope",
    _CASE_I,
    "-d_i f(u) < gamma*alpha_bar for some u between y and y + alpha_bar*e_i",
    labels=("eq1",),
    scope=LAM,
)
def failure_forward_slope(run: Run) -> Iterator[Check]:
    """The mean value theorem, on the refused trial along +eⁱ."""
    return _refusals(run, 1, iteration_failed=False)


@entry(
    "failure-backward-slope",
    _CASE_I,
    "d_i f(v) < gamma*alpha_bar for some v between y and y - alpha_bar*e_i",
    labels=("eq2",),
    scope=LAM,
)
def failure_backward_slope(run: Run) -> Iterator[Check]:
    """The mean value theorem, on the refused trial along −eⁱ."""
    return _refusals(run, -1, iteration_failed=False)


@entry(
    "standard-forward-slopes",
    _CASE_II,
    "-d_i f(u) < gamma*alpha/delta and gamma*alpha <= -d_i f(u'), "
    "for some u and u' between y and y + alpha/delta*e_i",
    labels=("caseii_cond1_1",),
    scope=STANDARD,
)
def standard_forward_slopes(run: Run) -> Iterator[Check]:
    """The mean value theorem, on the last accepted trial and the refused one."""
    return _mean_values(run, 1)


@entry(
    "standard-backward-slopes",
    _CASE_II,
    "d_i f(v) < gamma*alpha/delta and gamma*alpha <= d_i f(v'), "
    "for some v and v' between y and y - alpha/delta*e_i",
    labels=("caseii_cond2_1",),
    scope=STANDARD,
)
def standard_backward_slopes(run: Run) -> Iterator[Check]:
    """The same for a success along −eⁱ."""
    return _mean_values(run, -1)


@entry(
    "standard-partial-lower",
    _CASE_II,
    "-d_i f(x_k) < (gamma + L)*alpha/delta + L*|x_k - y| after a success along +e_i",
    labels=("bound1_left_1",),
    scope=STANDARD,
)
def standard_partial_lower(run: Run) -> Iterator[Check]:
    """The refused trial's slope, carried back to x_k."""
    return (below(-partial, bound, k) for partial, bound, k in _partials(run))


@entry(
    "standard-partial-upper",
    _CASE_II,
    "d_i f(x_k) <= (gamma + L)*alpha/delta + L*|x_k - y| after a success along +e_i",
    labels=("bound1_right_1",),
    scope=STANDARD,
)
def standard_partial_upper(run: Run) -> Iterator[Check]:
    """The accepted trial's slope, carried back to x_k."""
    return (at_most(*sides) for sides in _partials(run))


@entry(
    "new-previous-trial",
    f"{_CASE_II}, the display before caseii_cond1",
    "f(y + alpha*d) + gamma*(1-delta)^2*alpha^2 <= f(y + delta*alpha*d)",
    scope=NEW,
    true=False,
    witnesses=("W9",),
    repairs=_REPAIR,
)
def new_previous_trial(run: Run) -> Iterator[Check]:
    """With no expansion, the point y + δαd was never tried."""
    p = run.parameters
    for visit in run.visits():
        if not visit.search.failed:
            alpha = visit.search.alpha
            promised = visit.search.value + p.gamma * ((1 - p.delta) * alpha) ** 2
            yield at_most(promised, run.along(visit, p.delta * alpha), visit.it.k)


@entry(
    "new-forward-slopes",
    _CASE_II,
    "-d_i f(u) < gamma*s for some u between y and y + s*e_i, and gamma*delta*s <= -d_i f(u') "
    "for some u' between y and y + delta*s*e_i, where s = (1-delta)*alpha/delta",
    labels=("caseii_cond1",),
    scope=NEW,
    true=False,
    witnesses=("W10",),
    repairs=_REPAIR,
)
def new_forward_slopes(run: Run) -> Iterator[Check]:
    """The mean-value point of the refused trial lies beyond y + αd, not next to y."""
    return _mean_values(run, 1)


@entry(
    "new-backward-slopes",
    _CASE_II,
    "d_i f(v) < gamma*s for some v between y and y - s*e_i, and gamma*delta*s <= d_i f(v') "
    "for some v' between y and y - delta*s*e_i, where s = (1-delta)*alpha/delta",
    labels=("caseii_cond2",),
    scope=NEW,
    true=False,
    witnesses=("W11",),
    repairs=_REPAIR,
)
def new_backward_slopes(run: Run) -> Iterator[Check]:
    """The same for a success along −eⁱ."""
    return _mean_values(run, -1)


@entry(
    "new-partial-lower",
    _CASE_II,
    "-d_i f(x_k) < (gamma + L)*(1-delta)*alpha/delta + L*|x_k - y| after a success along +e_i",
    labels=("bound1_left",),
    scope=NEW,
    true=False,
    witnesses=("W10",),
    repairs=_REPAIR,
)
def new_partial_lower(run: Run) -> Iterator[Check]:
    """It inherits the misplaced point of caseii_cond1."""
    return (below(-partial, bound, k) for partial, bound, k in _partials(run))


@entry(
    "new-partial-upper",
    _CASE_II,
    "d_i f(x_k) <= (gamma + L)*(1-delta)*alpha/delta + L*|x_k - y| after a success along +e_i",
    labels=("bound1_right",),
    scope=NEW,
    true=False,
    witnesses=("W12",),
    repairs=_REPAIR,
)
def new_partial_upper(run: Run) -> Iterator[Check]:
    """f may rise at y, and yet be lower a whole step away."""
    return (at_most(*sides) for sides in _partials(run))


@entry(
    "failed-iteration-forward-slope",
    _FAILED,
    "-d_i f(u) < gamma*alpha_bar for some u between x_k and x_k + alpha_bar*e_i",
    labels=("eq1_1",),
    scope=LAM,
)
def failed_iteration_forward_slope(run: Run) -> Iterator[Check]:
    """eq1 with y = x_k. The paper writes ᾱ as α̃_{k+1}/θ."""
    return _refusals(run, 1, iteration_failed=True)


@entry(
    "failed-iteration-backward-slope",
    _FAILED,
    "d_i f(v) < gamma*alpha_bar for some v between x_k and x_k - alpha_bar*e_i",
    labels=("eq2_1",),
    scope=LAM,
)
def failed_iteration_backward_slope(run: Run) -> Iterator[Check]:
    """eq2 with y = x_k."""
    return _refusals(run, -1, iteration_failed=True)
