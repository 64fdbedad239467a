"""Worst cases by cone programs, their exact witnesses, and where a witness says that it fails."""

import itertools
import json
import math
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import own_claims
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import norm_squared, run_case
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.user_claim import user_entry
from proofs_checks.tightness import logarithm
from proofs_checks.tightness.worst_cases import best_constants, hunt
from reflam.problems.interpolant import Datum, Interpolant
from reflam.problems.piecewise import PARABOLA, separable
from reflam.records import Parameters
from reflam.variants.names import read_variant

OWN = str(Path(__file__).with_name("own_claims.py"))
HALF = Fraction(1, 2)

rationals = st.fractions(-4, 4, max_denominator=3)
vectors = st.tuples(rationals, rationals)

# The largest |∇f(x_k)|/(√n·M_{k+1}) in an iteration with a success, for L = 1 and n = 1, 2, 3,
# from another implementation of the cone programs. For n = 1 it is κ_s, by hand.
B = {
    ("1e-6", "1/2", "1/2"): [(1, 1.0327, 1.1440), (1.5, 1.5, 1.5)],
    ("1", "1/2", "1/2"): [(3, 3, 3), (2.5, 2.7613, 2.8595)],
    ("1e-6", "0.9", "0.9"): [(0.5556, 0.8167, 0.9649), (1.0556, 1.0556, 1.1688)],
    ("1", "0.9", "1/4"): [(6, 6, 6), (5.5, 5.5, 5.5)],
}


@given(st.lists(st.builds(Datum, vectors, rationals, vectors), min_size=1, max_size=6), st.data())
def test_an_interpolant_is_l_smooth_with_minimum_0_whatever_its_data(data, more):
    f = Interpolant(tuple(data), more.draw(st.sampled_from([HALF, Fraction(3)])))
    x, y = more.draw(vectors), more.draw(st.one_of(vectors, st.just(data[0].x)))
    step, change = np.subtract(y, x), np.subtract(f.gradient(y), f.gradient(x))
    assert norm_squared(change) <= f.lipschitz**2 * norm_squared(step)
    linear = f.value(x) + np.dot(f.gradient(x), step)
    assert abs(f.value(y) - linear) <= f.lipschitz * norm_squared(step) / 2
    assert f.value(x) >= norm_squared(f.gradient(x)) / (2 * f.lipschitz)
    # A gradient step from one of the data reaches the minimum.
    assert min(f.value(np.subtract(z, np.divide(g, f.lipschitz))) for z, _, g in data) == 0
    case = Case(f=f, x0=x, alpha0=(HALF, HALF))
    assert Case.from_json(json.loads(json.dumps(case.to_json()))) == case


@given(st.lists(vectors, min_size=1, max_size=6, unique=True))
def test_an_interpolant_goes_through_the_data_of_a_smooth_function(points):
    # x₁·x₂ has L = 1.
    f = Interpolant(tuple(Datum((a, b), a * b, (b, a)) for a, b in points), Fraction(1))
    assert len({f.value((a, b)) - a * b for a, b in points}) == 1
    assert all(f.gradient((a, b)) == (b, a) for a, b in points)


@pytest.mark.parametrize("numbers", B)
def test_the_audit_reaches_the_best_constants_of_the_gradient_bound(claims, numbers):
    flags = itertools.chain(*zip(("--gamma", "--theta", "--delta"), numbers, strict=True))
    code, found = claims("gradient-bound", *flags, "--no-proofs", "--examples", 50)
    assert code == 0
    gamma, theta, delta = (float(Fraction(number)) for number in numbers)
    assert len(found["gradient-bound"]["worst_cases"]) == 12
    for worst in found["gradient-bound"]["worst_cases"]:
        case = Case.from_json(worst["case"])
        n, (it,) = case.f.n, run_case(case).iterations
        reached = math.sqrt(norm_squared(case.f.gradient(case.x0)) / n) / it.after.max_step
        if it.failed:
            best, printed = (gamma + 1 / 2) / theta, (gamma + 1) / theta
        else:
            best = B[numbers][case.linesearch == "new"][n - 1]
            printed = (gamma + math.sqrt(n) + 1) / min(theta, delta)
        assert (worst["failed"], case.f.lipschitz) == (it.failed, 1)
        assert [reached, worst["constant"]] == pytest.approx([best, best], abs=3e-4)
        assert worst["ratio"] == pytest.approx(best / printed, abs=3e-4)
        assert worst["ratio"] <= found["gradient-bound"]["tightest"]["ratio"] + 1e-4


def test_a_claim_that_fails_only_with_coupled_coordinates_is_refuted(claims):
    claim = f"{OWN}:little_drift"
    code, found = claims(claim, "--no-proofs", "--examples", 50)
    (witness,) = found[claim]["witnesses"]
    assert (code, len(witness["case"]["x0"]), witness["iteration"]) == (1, 2, 0)
    assert Fraction(witness["lhs"]) > Fraction(witness["rhs"])
    # At the witness's parameters, the worst cases show in which dimensions it fails.
    failing = {len(it["case"]["x0"]) for it in found[claim]["worst_cases"] if it["ratio"] > 1}
    assert failing == {2, 3}
    code, again = claims(*shlex.split(witness["command"])[2:])
    assert (code, again[claim]["witnesses"]) == (1, [witness])


def test_a_worst_case_that_needs_expansions_is_found_in_every_dimension():
    def claim(run):
        for search in run.iterations[0].searches:
            yield run.parameters.gamma * search.alpha**2, search.f_y - search.value

    # With δ = 1/2, ties up to the step 8 gain γ·(1 + 1 + 4 + 16), against γ·64.
    entry = user_entry(claim, "claim")
    entry = replace(entry, scope=entry.scope._replace(linesearches=("new",), gamma=Fraction(1, 10)))
    ratios = [worst.check.ratio for worst in best_constants(entry) if not worst.failed]
    assert ratios == pytest.approx([64 / 22] * 3, abs=1e-3)


def test_a_hint_leads_into_a_narrow_window_of_theta():
    def claim(run):
        if Fraction(6100, 10**4) < run.parameters.theta < Fraction(6101, 10**4):
            yield from own_claims.steps_never_grow(run)

    entry = user_entry(claim, "claim")
    hint = Parameters(Fraction(3), Fraction(61005, 10**5), HALF, HALF), Fraction(7)
    assert hunt(entry, [], 4) is None
    assert entry.replay(hunt(entry, [hint], 4)).holds is False


def test_z3_points_the_audit_to_a_narrow_window_of_theta(claims):
    claim = f"{OWN}:narrow_window"
    assert claims(claim, "--examples", 50, "--n", 1, "--no-proofs")[0] == 0
    code, found = claims(claim, "--examples", 50, "--n", 1)
    (witness,) = found[claim]["witnesses"]
    assert code == 1
    assert Fraction("0.61") < Fraction(witness["case"]["theta"]) < Fraction("0.6101")


def test_the_worst_case_follows_a_users_own_test():
    # With 4γ in the test, a failure leaves a slope of up to (4γ + L/2)·ᾱ, against (γ + L/2)·ᾱ.
    rules = SimpleNamespace(sufficient=lambda decrease, step, p: decrease >= 4 * p.gamma * step**2)
    entry = LEDGER["coordinate-bound"].under(read_variant(rules))
    entry = replace(entry, scope=entry.scope._replace(n=(1,), gamma=Fraction(1)))
    ratios = [worst.check.ratio for worst in best_constants(entry) if worst.failed]
    assert ratios == pytest.approx([3, 3], abs=1e-3)


@pytest.mark.parametrize(
    "fixed",
    [{"gamma": Fraction(10**400)}, {"delta": 1 - Fraction(1, 10**30)}, {"theta": HALF**200}],
)
def test_parameters_past_the_reach_of_floats_raise_nothing(fixed):
    entry = LEDGER["gradient-bound-sharp"]
    entry = replace(entry, scope=entry.scope._replace(n=(1, 2), **fixed))
    assert all(worst.check.holds for worst in best_constants(entry))


def each_linesearch(run):
    for search in [search for it in run.iterations for search in it.searches]:
        yield search.alpha, 0


def each_iteration(run):
    for it in run.iterations:
        total = 0
        for search in it.searches:
            total += search.alpha
        yield total, 0


def the_whole_run(run):
    return run.iterations[0].before.value, run.iterations[-1].after.value


@pytest.mark.parametrize(
    ("claim", "coordinate"), [(each_linesearch, 1), (each_iteration, None), (the_whole_run, None)]
)
def test_a_witness_has_the_fewest_iterations_and_says_where_it_fails(claim, coordinate):
    # Only x₂ is off its minimum. From 1, the steps 4 and 2 fail, and 1 passes in iteration 2.
    x0, alpha0 = (Fraction(0), Fraction(1), Fraction(0)), (Fraction(4),) * 3
    verdict = Assessment(user_entry(claim, "claim"))
    verdict.replay(Case(f=separable([PARABOLA] * 3), x0=x0, alpha0=alpha0, iterations=9))
    (witness,) = verdict.witnesses
    assert (witness.case.iterations, witness.check.k, witness.i) == (3, 2, coordinate)


@pytest.mark.parametrize(
    ("claim", "name"),
    [("linesearch-decrease", "any-decrease-accepted"), ("coordinate-bound", "steps-never-grow")],
)
def test_a_witness_to_a_lemma_names_its_coordinate(claim, name):
    # x₁ stays at its minimum. From 9, x₂ takes a step of 16 that gains 16, or stores a step of 1.
    variant = read_variant(name)
    case = Case(
        f=separable([PARABOLA] * 2),
        x0=(Fraction(0), Fraction(9)),
        alpha0=(Fraction(1),) * 2,
        gamma=Fraction(1),
        variant=variant,
    )
    verdict = Assessment(LEDGER[claim].under(variant))
    verdict.replay(case)
    assert [(witness.check.k, witness.i) for witness in verdict.witnesses] == [(0, 1)]


def test_the_quadratic_with_the_logarithm_has_a_minimum_and_l_1():
    n = 16
    hessian = np.array([[logarithm.hessian(i, j) for j in range(n)] for i in range(n)])
    assert (hessian == hessian.T).all()
    # Exact elimination: a matrix is positive definite if each pivot is above 0.
    for matrix in (hessian, np.eye(n, dtype=int) - hessian):
        while matrix.size:
            assert matrix[0, 0] > 0
            matrix = matrix[1:, 1:] - np.outer(matrix[1:, 0], matrix[0, 1:]) / matrix[0, 0]


def test_the_gradient_bound_needs_its_logarithm(linesearch):
    it = logarithm.first_iteration(32, linesearch)
    assert (it.after.x, it.after.max_step) == ((1, 1, -1, -1) * 8, 1)
    for n in (2, 8, 64):
        # |bᵢ|, from the closed form: the odd harmonic sum adds to p or takes from it by turns.
        odd = [sum(1 / k for k in range(1, i + 1, 2)) for i in range(n)]
        b = [0.250002 + (1 if i % 2 else -1) * 7 / 22 * odd[i] for i in range(n)]
        assert logarithm.constant(n) == pytest.approx(math.hypot(*b) / math.sqrt(n))
    assert logarithm.constant(64) - logarithm.constant(32) == pytest.approx(0.096, abs=1e-3)
