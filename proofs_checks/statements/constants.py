"""The constants and bounds of Section 4, as printed. f(x_j̄) is read as f_min, which is lower."""

from fractions import Fraction

from proofs_checks.exact.enclosure import E, Value, ceil, log, sqrt
from proofs_checks.exact.run import Run
from reflam.claims.phi_decrease import c_tilde
from reflam.records import Parameters, State


def c_1(run: Run) -> Value:
    """c1def."""
    p, lipschitz = run.parameters, run.lipschitz
    success = (p.gamma + lipschitz * (sqrt(run.n) + 1)) / min(p.theta, p.delta)
    return max(success, (p.gamma + lipschitz) / p.theta)


def phi(state: State[Fraction], p: Parameters[Fraction]) -> Fraction:
    return state.value + p.c**2 * p.gamma * state.max_step**2 / 2


def phi_star(delta: Fraction) -> Value:
    """max{1, φ(a*)}. In φ(a*) = −δ^(−2 − 1/ln δ)/(2 ln δ), the factor δ^(−1/ln δ) is 1/e."""
    peak = 1 / (E * log(1 / delta) * (2 * delta**2))
    return peak if peak > 1 else Fraction(1)


def gap(run: Run) -> Fraction:
    """Δ = f(x₀) − f_min."""
    return run.iterations[0].before.value - run.f_min


def least_step_squared(run: Run) -> Value:
    """ε²/(n·c₁²), the square of the right side of bound_maxalpha1."""
    return run.case.epsilon**2 / (run.n * c_1(run) ** 2)


def iteration_limit(run: Run) -> Value:
    """The right side of bound_on_iterations."""
    p = run.parameters
    height = phi(run.iterations[0].before, p) - run.f_min
    return ceil(height / (c_tilde(p) * least_step_squared(run)))


def expansion_limit(run: Run) -> Value:
    """n·c₁²·Δ/(c²γε²), the right side of bound_success_app."""
    p = run.parameters
    return gap(run) / (p.c**2 * p.gamma * least_step_squared(run))


def accepted_limit(run: Run) -> Value:
    """The printed bound on Nfˢ, for the run's linesearch."""
    delta = run.parameters.delta
    incremental = run.parameters.linesearch_kind.incremental
    return expansion_limit(run) * ((delta / (1 - delta)) ** 2 if incremental else phi_star(delta))


def evaluation_limit(run: Run) -> Value:
    """The right side of Nf_standard or of Nf_new."""
    return 2 * run.n * iteration_limit(run) + ceil(accepted_limit(run))
