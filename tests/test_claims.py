"""Each claim's two sides, against values worked out by hand."""

import math
from fractions import Fraction as F

import pytest
from support import HALF, LEMMAS

from reflam.claims import CLAIMS
from reflam.claims.claim import Facts, Success
from reflam.claims.gradient_bound import drift_squared
from reflam.claims.inequality import LogInequality, RootInequality
from reflam.claims.phi_decrease import outside_region_p
from reflam.numerics import log, root, show
from reflam.records import Parameters

BY_ID = {claim.id: claim for claim in CLAIMS}

# With these, ρ is 1 (standard) or 3/5 (new), c̃ = 1/2, κ_f = 12, and κ_s = 16.
P = Parameters(gamma=F(2), theta=F(1, 3), delta=F(1, 4), c=HALF)
FACTS = Facts(
    n=9,
    successes=(Success(F(1), F(4), F(50)), Success(F(2), F(2), F(10))),
    decrease=F(60),
    step_before=F(2),
    step_after=F(4),
    lipschitz=F(4),
    gradient_squared=F(49),
    least_gradient_squared=F(5),
    gradient_sum=F(90),
    iterations=3,
    evaluations=70,
    first_step=F(3),
    step_sum=F(29),
    gap=F(72),
    undershoot=F(-1),
)
FAILED = FACTS._replace(successes=(), decrease=F(0), step_after=F(2, 3))
NEW = P._replace(linesearch="new")
MODIFIED = P._replace(framework="modified")

SIDES = [
    ("sufficient-decrease", FACTS, P, [(32, 60)]),
    ("sufficient-decrease", FACTS, NEW, [(18, 60)]),
    ("linesearch-decrease", FACTS, P, [(32, 50), (8, 10)]),
    ("linesearch-decrease", FACTS, NEW, [(20, 50), (8, 10)]),
    ("step-recursion", FACTS, P, [(16, 30)]),
    ("step-recursion", FACTS, NEW, [(16, 50)]),
    ("step-recursion", FAILED, P, [(F(4, 9), F(4, 9))]),
    ("psi-decrease", FACTS, P, [(F(256, 9), 60 - F(24, 9))]),
    ("psi-decrease", FACTS, NEW, [(F(256, 15), 60 - F(8, 5))]),
    ("phi-decrease", FACTS, NEW, [(8, 57)]),
    ("phi-decrease", FACTS, P._replace(c=F(9, 10)), [(F(476, 25), 60 - F(243, 25))]),
    # The constant is each of its three terms in turn: c², ρ(1 − c²/2), and the failure's.
    ("phi-decrease-repaired", FACTS, P, [(8, 57)]),
    ("phi-decrease-repaired", FACTS, NEW._replace(c=F(4, 5)), [(F(1632, 125), 60 - F(576, 125))]),
    ("phi-decrease-repaired", FACTS, NEW._replace(theta=F(3, 4)), [(F(28, 15), 60 - F(9, 5))]),
    # 3·(2 + 4·4)/(1/4)·4, and 3·(2 + 4)/(1/3)·(2/3).
    ("gradient-bound", FACTS, P, [(7, 864)]),
    ("gradient-bound", FACTS, P._replace(theta=F(1, 8)), [(7, 1728)]),
    ("gradient-bound", FAILED, P, [(7, 36)]),
    # C = 16 + 4·√4 for LAM, and 16 for modified LAM.
    ("gradient-bound-sharp", FACTS, P, [(7, 288)]),
    ("gradient-bound-sharp", FACTS, MODIFIED, [(7, 192)]),
    ("gradient-bound-sharp", FACTS, MODIFIED._replace(theta=F(1, 8)), [(7, 384)]),
    # κ_s = (2·3/4 + 8·5/8)·4 = 26, above κ_f = 18.
    ("gradient-bound-sharp", FACTS._replace(lipschitz=F(8)), NEW, [(7, 3 * 42 * 4)]),
    ("gradient-bound-sharp", FAILED, P, [(7, 24)]),
    # E = (1 + 36)·9/8, or (1 + 60)·9/8.
    ("step-sum", FACTS, P, [(29, F(333, 8))]),
    ("step-sum", FACTS, NEW, [(29, F(549, 8))]),
    ("iteration-bound-repaired", FACTS, P, [(15, 9 * 24**2 * F(333, 8))]),
    ("gradient-sum", FACTS, P, [(90, 9 * 20**2 * F(333, 8))]),
    ("gradient-sum", FACTS, MODIFIED, [(90, 9 * 16**2 * F(333, 8))]),
    ("lower-bound", FACTS, P, [(-1, 0)]),
]


def test_the_claim_ids_are_the_public_ones():
    assert list(BY_ID) == LEMMAS


@pytest.mark.parametrize(("claim", "facts", "p", "sides"), SIDES)
def test_a_claim_has_the_sides_worked_out_by_hand(claim, facts, p, sides):
    assert [each.sides() for each in BY_ID[claim].definition(facts, p)] == sides


@pytest.mark.parametrize(
    ("theta", "bound"), [(F(1, 3), 1 + 27 * 3 + 9), (F(1, 16), 1 + 27 * 4 + 9)]
)
def test_the_evaluation_bound_is_decided_exactly_at_a_tie(theta, bound):
    # A = 6, so ln(A/(cM₀))/ln(1/δ) = ln 4/ln 4.
    def comparison(evaluations):
        facts, p = FACTS._replace(evaluations=evaluations), P._replace(theta=theta)
        return next(BY_ID["evaluation-bound-repaired"].definition(facts, p))

    assert comparison(bound).sides() == pytest.approx((bound, bound))
    assert comparison(bound).holds()
    assert not comparison(bound + 1).holds()


def test_logarithms_and_roots_are_decided_beyond_the_precision_of_floats():
    tiny = F(1, 10**60)
    assert not LogInequality(3, 0, ((1, 8 - tiny),), F(2)).holds()
    assert LogInequality(3, 0, ((1, 8 + tiny),), F(2)).holds()
    # √18 = √2·(1 + √4), and √2 = 0 + 1·√2.
    assert RootInequality(F(18), F(1), F(1), F(4), m=2).holds()
    assert not RootInequality(18 + tiny, F(1), F(1), F(4), m=2).holds()
    assert RootInequality(F(2), F(0), F(1), F(2)).holds()
    assert not RootInequality(2 + tiny, F(0), F(1), F(2)).holds()
    assert not RootInequality(F(0), F(-1), F(-1), F(2)).holds()


@pytest.mark.parametrize(("n", "r"), [(1, 0), (2, HALF), (64, F(63, 2)), (256, 64), (257, 81)])
def test_the_drift_is_the_smaller_of_the_root_and_the_logarithm(n, r):
    assert drift_squared(n, P) == r


@pytest.mark.parametrize(
    ("theta", "c", "delta", "linesearch", "inside"),
    [
        (F(577, 1000), HALF, HALF, "standard", True),
        (F(578, 1000), HALF, HALF, "standard", False),
        (F(636, 1000), F(9, 10), HALF, "standard", True),
        (F(637, 1000), F(9, 10), HALF, "standard", False),
        # δ = 5/11 gives ρ = 3/8, so c² = 2ρ/3 exactly.
        (HALF, HALF, F(5, 11), "new", True),
        (HALF, F(501, 1000), F(5, 11), "new", False),
    ],
)
def test_region_p_ends_where_it_should(theta, c, delta, linesearch, inside):
    assert (outside_region_p(Parameters(F(1), theta, delta, c, linesearch)) is None) == inside


def test_numbers_far_outside_the_range_of_floats_are_handled():
    assert root(F(1, 10**1000)) == F(1, 10**500)
    assert float(log(F(10**1000))) == pytest.approx(1000 * math.log(10), rel=1e-14)
    assert log(1 + F(1, 10**400)) == F(1, 10**400)
    assert show(F(1, 4 * 10**5000)) == "2.5e-5001"


def test_a_claim_gives_its_place_in_the_paper_with_its_labels():
    places = {claim.id: claim.paper for claim in CLAIMS}
    printed = "proof of Proposition 3.3, suffdeccond_1 and suffdeccond"
    assert places["sufficient-decrease"] == printed
    assert places["linesearch-decrease"] == "repair of Case 2 in the proof of Proposition 4.1"
