"""True claims, in the many ways that people write them. Each docstring has the reason."""

from fractions import Fraction
from itertools import pairwise


def _rho(p):
    return (1 - p.delta) / (1 + p.delta) if p.linesearch == "new" else 1


def _kappa(run):
    p, half = run.parameters, run.lipschitz / 2
    success = p.gamma + half
    if p.linesearch == "new":
        success = p.gamma * (1 - p.delta) + half * (1 + p.delta)
    return max((p.gamma + half) / p.theta, success / p.delta)


def _linesearches(run):
    return [(it, search) for it in run.iterations for search in it.searches]


def _squared(vector):
    return sum(t**2 for t in vector)


def f_never_rises(run):
    """Each accepted trial lowers f."""
    return [(it.after.value, it.before.value) for it in run.iterations]


def f_stays_below_its_first_value(run):
    """The claim above, by induction on k."""
    for it in run.iterations:
        yield it.after.value, run.iterations[0].before.value


def values_fall_from_one_iteration_to_the_next(run):
    for earlier, later in pairwise(run.iterations):
        yield later.before.value, earlier.before.value


def a_failed_iteration_shrinks_the_largest_step(run):
    """Each step becomes θᾱ, and ᾱ ≤ M_k."""
    for it in run.iterations:
        if it.failed:
            yield it.after.max_step, run.parameters.theta * it.before.max_step


def steps_stay_coupled(run):
    """ᾱ ≥ c·M_k, and the new step is at least θᾱ."""
    p = run.parameters
    for it in run.iterations:
        yield p.theta * p.c * it.before.max_step, min(it.after.alpha_tilde)


def a_standard_success_gains_gamma_alpha_squared(run):
    """It is the last accepted test."""
    if run.parameters.linesearch != "standard":
        return
    for _, search in _linesearches(run):
        if search.failed:
            continue
        yield run.parameters.gamma * search.alpha**2, search.f_y - search.value


def a_small_delta_keeps_a_fifth_of_the_gain(run):
    """ρ ≥ 1/5 for δ ≤ 2/3."""
    if run.parameters.delta <= Fraction(2, 3):
        for _, search in _linesearches(run):
            yield run.parameters.gamma * search.alpha**2 / 5, search.f_y - search.value


def a_failure_bounds_the_slope(run):
    """The descent lemma, on both refused trials."""
    for it, search in _linesearches(run):
        if search.failed:
            bound = (run.parameters.gamma + run.lipschitz / 2) * search.alpha_bar
            yield abs(run.slope(it, search)), bound


def the_slope_at_a_start_that_the_claim_tracks(run):
    """coordinate-bound, with y kept by hand."""
    for it in run.iterations:
        y = list(it.before.x)
        for search in it.searches:
            yield run.grad(y)[search.i] ** 2, (_kappa(run) * it.after.max_step) ** 2
            if run.parameters.framework == "lam" and not search.failed:
                y[search.i] = search.end


def the_slope_at_a_start_that_is_spliced(run):
    """The same, with y cut from x_k and x_{k+1}."""
    if run.parameters.framework == "lam":
        for it in run.iterations:
            for i in range(run.n):
                y = it.after.x[:i] + it.before.x[i:]
                yield run.grad(y)[i], _kappa(run) * it.after.alpha_tilde[i]


def a_success_is_not_far_uphill(run):
    """f(y + αd) ≥ f(y) + slope·α − Lα²/2, and it is below f(y)."""
    for it, search in _linesearches(run):
        if not search.failed:
            yield search.d * run.slope(it, search), run.lipschitz * search.alpha / 2


def a_failed_iteration_bounds_the_gradient(run):
    """Each partial derivative is at most (γ + L/2)·M_k."""
    for it in run.iterations:
        if it.failed:
            bound = (run.parameters.gamma + run.lipschitz / 2) * it.before.max_step
            yield _squared(run.grad(it.before.x)), run.n * bound**2


def the_norm_of_the_gradient_in_modified_lam(run):
    """coordinate-bound at each i, since y = x_k."""
    if run.parameters.framework == "modified":
        for it in run.iterations:
            norm = run.sqrt(_squared(run.grad(it.before.x)))
            yield norm, run.sqrt(run.n) * _kappa(run) * it.after.max_step


def the_gains_of_lam_add_up(run):
    """linesearch-decrease for each i, and the values telescope."""
    p = run.parameters
    if p.framework == "lam":
        for it in run.iterations:
            total = 0
            for search in it.searches:
                if not search.failed:
                    total += p.gamma * _rho(p) * search.alpha * search.alpha
            yield total, it.before.value - it.after.value


def modified_lam_gains_the_mean(run):
    """The best gain is at least the mean."""
    p = run.parameters
    for it in run.iterations:
        yield p.gamma * _rho(p) * _squared(s.alpha for s in it.searches), run.n * it.decrease


def the_step_is_the_first_one_expanded(run):
    """Each expansion divides by δ."""
    pairs = []
    for _, search in _linesearches(run):
        if not search.failed:
            pairs.append(
                (search.alpha_bar * (1 / run.parameters.delta) ** search.expansions, search.alpha)
            )
    return pairs


def a_linesearch_makes_three_trials_beside_its_expansions(run):
    """Steps 2 and 3, and the refusal in Step 5."""
    for _, search in _linesearches(run):
        yield len(search.trials), search.expansions + 3


def an_accepted_trial_is_below_its_reference(run):
    for _, search in _linesearches(run):
        yield from ((trial.value, trial.reference) for trial in search.trials if trial.accepted)


def a_step_is_paid_from_the_gap(run):
    """γρα² ≤ f(y) − f(y + αd) ≤ f(y) − f_min."""
    p = run.parameters

    def cost(step):
        return p.gamma * _rho(p) * step**2

    for _, search in _linesearches(run):
        yield cost(search.alpha), search.f_y - run.f_min


def steps_are_long_until_j_bar(run):
    """Up to j̄ the gradient is above ε, and in modified LAM it is at most √n·κ·M_{k+1}."""
    if run.parameters.framework == "modified" and run.j_bar is not None:
        for it in run.iterations[: run.j_bar + 1]:
            yield run.epsilon**2, run.n * (_kappa(run) * it.after.max_step) ** 2


def a_failed_iteration_bounds_the_gradient_by_its_steps(run):
    """Term by term. No linesearch has moved, so each y is x_k."""
    for it in run.iterations:
        if all(search.failed for search in it.searches):
            steps = _squared(search.alpha_bar for search in it.searches)
            constant = pow(run.parameters.gamma + run.lipschitz / 2, 2)
            yield _squared(run.grad(it.before.x)), constant * steps


def no_linesearch_ends_below_the_next_iterate(run):
    """In LAM the later ones go on down, and modified LAM takes the lowest."""
    for it, search in _linesearches(run):
        yield it.after.value, search.value


def the_longest_step_is_paid_for(run):
    """D_k is at least the gain of each linesearch."""
    p = run.parameters
    share = {"standard": 1, "new": (1 - p.delta) / (1 + p.delta)}[p.linesearch]
    for it in run.iterations:
        yield p.gamma * share * max(map(abs, [s.alpha for s in it.searches])) ** 2, it.decrease


at_most_n_fail = lambda run: (sum(int(s.failed) for s in run.iterations[0].searches), run.n)  # noqa: E731


def psi_falls(run):
    """psi-decrease."""
    p = run.parameters
    psi = lambda state: state.value + p.gamma * _rho(p) * (p.theta * state.max_step) ** 2  # noqa: E731
    for it in run.iterations:
        yield psi(it.after), psi(it.before)
