"""Claims as a user would write them, good and bad."""

import os
from fractions import Fraction
from pathlib import Path


def steps_never_grow(run):
    """The largest step never grows."""
    for it in run.iterations:
        yield it.after.max_step, it.before.max_step


def f_never_rises(run):
    for it in run.iterations:
        yield it.after.value, it.before.value


def failures_bound_the_gradient(run):
    """True: it is the second form of Proposition 3.2."""
    p = run.parameters
    for it in run.iterations:
        if it.failed:
            norm = run.sqrt(sum(g * g for g in run.grad(it.before.x)))
            yield norm, run.sqrt(run.n) * (p.gamma + run.lipschitz) * it.before.max_step


def chatty(run):
    print("a line from the claim")
    return 0, 1


def raises(run):
    yield 1 / (run.n - 1), 1


def never_applies(run):
    if run.n > 100:
        yield 1, 0


def returns_false(run):
    yield 0, 1
    return False


def asserts_a_falsehood(run):
    assert run.n < 0


def asserts_a_truth(run):
    assert run.n > 0


def always_dies(run):
    os._exit(9)


def dies_once(run):
    marker = Path(os.environ["MARKER"])
    if run.n == 2 and marker.exists():
        marker.unlink(missing_ok=True)
        os._exit(9)
    return f_never_rises(run)


def little_drift(run):
    """True for n = 1. It fails if the coordinates are coupled, and theta and delta are near 1."""
    p, lipschitz = run.parameters, run.lipschitz
    if p.linesearch == "standard":
        constant = (p.gamma + lipschitz / 2) / min(p.theta, p.delta) + lipschitz / 5
        for it in run.iterations:
            squared = sum(g * g for g in run.grad(it.before.x))
            yield squared, run.n * (constant * it.after.max_step) ** 2


def narrow_window(run):
    """A failed iteration has M_{k+1} = theta*M_k, so this fails between the two roots."""
    theta = run.parameters.theta
    factor = theta + (theta - Fraction(61, 100)) * (theta - Fraction(6101, 10000))
    for it in run.iterations:
        if it.failed:
            yield it.after.max_step, factor * it.before.max_step


def standard_gain(run):
    if run.parameters.linesearch == "standard":
        for it in run.iterations:
            for search in it.searches:
                if not search.failed:
                    yield run.parameters.gamma * search.alpha**2, search.f_y - search.value


def fails_for_n_41(run):
    yield (run.n == 41) + 0, 0
