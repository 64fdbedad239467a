"""The claims at numbers with no coincidences, and their comparisons at the limits."""

import dataclasses
import itertools
import random
from fractions import Fraction as F
from math import ceil, log, log2, sqrt

import pytest
from support import HALF

from reflam.claims import CLAIMS
from reflam.claims import claim as claim_module
from reflam.claims.claim import Facts, Success
from reflam.claims.inequality import Inequality, LogInequality, RootInequality
from reflam.claims.phi_decrease import outside_region_p
from reflam.claims.projection import projected, within
from reflam.records import Parameters

TINY = F(1, 10**60)


def stated(it, p):
    """The two sides of every claim, from the formulas of docs/claims.md."""
    gamma, theta, delta, c, linesearch, framework = p
    n, big_l, k, decrease = it.n, it.lipschitz, it.iterations, it.decrease
    m0, m, m1, new = it.first_step, it.step_before, it.step_after, linesearch == "new"
    rho = (1 - delta) / (1 + delta) if new else 1
    kappa_f = (gamma + big_l / 2) / theta
    kappa_s = (gamma * (1 - delta) + big_l * (1 + delta) / 2 if new else gamma + big_l / 2) / delta
    drift = min(sqrt((n - 1) / 2), ceil(log2(n))) if framework == "lam" else 0
    big_c = max(kappa_f, kappa_s) + big_l * drift
    big_e = (theta**2 * m0**2 + it.gap / (gamma * rho)) / (1 - theta**2)
    big_a = max(m0, sqrt(it.gap / (gamma * rho)))
    c1 = (gamma + big_l * (sqrt(n) + 1)) / min(theta, delta)
    alpha = max([s.alpha for s in it.successes] or [0])
    repaired = min(c**2, rho * (1 - c**2 / 2), rho * c**2 * (1 - theta**2) / (2 * theta**2))
    calls = n * k * max(3, 2 + log(theta) / log(delta)) + n * log(big_a / c / m0) / log(1 / delta)
    gradient, reach = sqrt(it.gradient_squared), sqrt(n) * m1

    def fall(weight):
        return decrease + weight * m**2 - weight * m1**2

    return {
        "sufficient-decrease": [gamma * (1 - new * delta) ** 2 * alpha**2, decrease],
        "linesearch-decrease": [
            side
            for s in it.successes
            for side in (gamma * (rho * s.alpha**2 + (1 - rho) * s.alpha_bar**2), s.decrease)
        ],
        "step-recursion": [m1**2, max(theta**2 * m**2, decrease / (gamma * rho))],
        "psi-decrease": [gamma * rho * (1 - theta**2) * m1**2, fall(gamma * rho * theta**2)],
        "phi-decrease-repaired": [gamma * repaired * m1**2, fall(rho * gamma * c**2 / 2)],
        "phi-decrease": [gamma * min(c**2, 1 - c**2 / 2) * m1**2, fall(gamma * c**2 / 2)],
        "gradient-bound": [gradient, reach * (c1 if it.successes else (gamma + big_l) / theta)],
        "gradient-bound-sharp": [gradient, reach * (big_c if it.successes else kappa_f)],
        "step-sum": [it.step_sum, big_e],
        "iteration-bound-repaired": [k * it.least_gradient_squared, n * big_c**2 * big_e],
        "gradient-sum": [
            it.gradient_sum,
            n * (max(kappa_f, kappa_s) + big_l * (framework == "lam")) ** 2 * big_e,
        ],
        "evaluation-bound-repaired": [it.evaluations, 1 + calls],
        "lower-bound": [it.undershoot, 0],
    }


def read_in(name):
    """A name as it comes from a file: equal to the literal, but another object."""
    return name.encode().decode()


def drawn(number):
    """Facts and parameters at random, so that no two terms of a formula agree by accident."""
    draw = random.Random(0)

    def size():
        return number(draw.randint(1, 999)) / number(draw.choice([7, 97, 997]))

    cases = itertools.product(["standard", "new"], ["lam", "modified"], [0, 2], [1, 2, 7, 300, 999])
    for linesearch, framework, successes, n in cases:
        unit = [number(draw.randint(1, 100)) / 101 for _ in range(3)]
        numbers = {name: size() for name in Facts._fields}
        counts = {"n": n, "iterations": draw.randint(2, 50), "evaluations": draw.randint(9, 999)}
        steps = tuple(Success(size(), size(), size()) for _ in range(successes))
        facts = Facts(**numbers | counts | {"successes": steps})
        yield facts, Parameters(size(), *unit, read_in(linesearch), read_in(framework))


@pytest.mark.parametrize(("number", "method"), [(float, "estimate"), (F, "sides")])
def test_every_claim_has_the_sides_that_the_manual_states(number, method):
    for facts, p in drawn(number):
        expected = stated(facts, p)
        for claim in CLAIMS:
            found = [side for c in claim.definition(facts, p) for side in getattr(c, method)()]
            assert found == pytest.approx(expected[claim.id], rel=1e-11, abs=0), claim.id
            assert number is float or {type(side) for side in found} <= {F}


def test_each_claim_needs_the_arguments_whose_facts_it_reads():
    reads = {
        "grad": ["gradient_squared", "least_gradient_squared", "gradient_sum"],
        "lipschitz": ["lipschitz"],
        "f_min": ["gap", "undershoot"],
    }
    for claim, (argument, fields) in itertools.product(CLAIMS, reads.items()):
        left_out = dict.fromkeys(fields, 0.0)
        matters = any(
            list(claim.definition(facts, p))
            != list(claim.definition(facts._replace(**left_out), p))
            for facts, p in drawn(float)
        )
        assert matters == (argument in claim.needs), (claim.id, argument)


def test_the_claims_are_defined_when_the_steps_have_underflowed_to_0():
    facts, p = next(drawn(float))
    facts = facts._replace(step_before=0.0, step_after=0.0)
    expected = stated(facts, p)
    for claim in CLAIMS:
        found = [side for c in claim.definition(facts, p) for side in c.estimate()]
        assert found == pytest.approx(expected[claim.id]), claim.id


def test_a_claim_cannot_be_altered():
    with pytest.raises(dataclasses.FrozenInstanceError):
        CLAIMS[0].needs = ()


def test_a_plain_inequality_holds_up_to_a_tie():
    assert [Inequality(F(3) + e, F(3)).holds() for e in (-TINY, 0, TINY)] == [True, True, False]


@pytest.mark.parametrize("a", [F(0), F(2, 7), F(5)])
@pytest.mark.parametrize("b", [F(0), F(3, 11), F(7)])
@pytest.mark.parametrize("root", [F(0), F(1, 3), F(13, 2)])
def test_a_root_inequality_holds_up_to_a_tie(a, b, root):
    tie = 3 * (a + b * root) ** 2
    for lhs_squared in (0 * tie, tie / 2, tie * (1 - TINY), tie, tie + TINY, 2 * tie + 1):
        assert RootInequality(lhs_squared, a, b, root**2, m=3).holds() == (lhs_squared <= tie)


@pytest.mark.parametrize(
    ("a", "b", "r", "holds"),
    [(-HALF, 0, 0, False), (0, -HALF, HALF, False), (0, -HALF, 0, True), (-3, -3, 3, False)],
)
def test_no_root_is_below_a_negative_side(a, b, r, holds):
    assert RootInequality(F(0), F(a), F(b), F(r)).holds() == holds


@pytest.mark.parametrize("constant", [0, 7, 11])
@pytest.mark.parametrize("error", [F(1, 3), F(1, 10**7), F(1, 10**12), F(1, 10**17), TINY, 0])
def test_a_log_inequality_holds_up_to_a_tie(constant, error):
    # 3·5 + 2·4 powers of the base. The logarithms round up for some bases, and down for others.
    for base, factor in itertools.product([F(k, 3) for k in range(5, 15)], (1 - error, 1 + error)):
        terms = ((3, base**5 * factor), (2, base**4))
        assert LogInequality(constant + 23, constant, terms, base).holds() == (factor >= 1)


class NoPowers(F):
    def __pow__(self, exponent):
        raise AssertionError("the powers of a long run are too large to take")


@pytest.mark.parametrize("excess", [-(10**9), -1000, 1000, 10**9])
def test_a_log_inequality_that_is_no_near_tie_is_decided_without_powers(excess):
    comparison = LogInequality(3 * 10**9 + excess, 0, ((10**9, NoPowers(8)),), NoPowers(2))
    assert comparison.holds() == (excess < 0)


def caveat(theta, c, delta=HALF, linesearch="standard"):
    return outside_region_p(Parameters(F(1), theta, delta, c, read_in(linesearch)))


def test_region_p_is_the_set_that_the_manual_states():
    grid = [F(k, 23) for k in range(1, 23)]
    for theta, c, delta in itertools.product(grid, grid, [F(1, 7), F(5, 7)]):
        inside = 6 * theta**2 <= max(2, 3 * c**2)
        assert (caveat(theta, c, delta) is None) == inside
        inside &= 3 * c**2 * (1 + delta) <= 2 * (1 - delta)
        assert (caveat(theta, c, delta, "new") is None) == inside


def test_the_caveat_gives_the_numbers_of_each_condition_that_fails():
    text = caveat(F(9, 10), F(5, 6), F(1, 4), "new")
    assert "theta^2 = 81/100 exceeds max(1/3, c^2/2) = 25/72. " in text
    assert "c^2 = 25/36 exceeds 2*rho/3 = 2/5. " in text
    text = caveat(F("0.91234567"), F("0.8765"), F("0.1234567"), "new")
    assert "theta^2 = 0.832375 exceeds max(1/3, c^2/2) = 0.384126. " in text
    assert "c^2 = 0.768252 exceeds 2*rho/3 = 0.520147. " in text


def test_a_claim_is_declared_with_its_texts_by_name():
    with pytest.raises(TypeError, match="positional"):
        claim_module.claim("an-id", "a place in the paper", "a statement")


@pytest.mark.parametrize(
    ("lower", "upper"), [(None, None), (F(2, 3), None), (None, 11), (F(-5, 7), 11)]
)
@pytest.mark.parametrize("partial", [F(-99), F(-1, 9), F(0), F(1, 9), F(99)])
def test_the_projected_gradient_is_the_step_to_the_nearest_point_of_the_box(partial, lower, upper):
    x, scale = F(13, 5), F(7, 2)
    walls = [-1000 if lower is None else lower, 1000 if upper is None else upper]
    nearest = sorted([x - partial / scale, *walls])[1]
    assert projected(partial, x, lower, upper, scale) == scale * (x - nearest)
    inside = all(side.holds() for side in within(x - partial, lower, upper))
    assert inside == (walls[0] <= x - partial <= walls[1])
