"""The functions' certified constants, and the enclosures."""

from decimal import Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_checks.exact.case import Case
from proofs_checks.exact.enclosure import Undecided, bounds, ceil, log, sqrt
from proofs_checks.exact.run import norm_squared
from proofs_checks.search.strategies import cases
from proofs_checks.statements.entry import ANY
from reflam.problems.piecewise import Spline, separable, through

rationals = st.fractions(-8, 8, max_denominator=6)


@given(cases(ANY), st.data())
def test_a_drawn_function_keeps_to_its_l_and_its_f_min(case, data):
    f, x = case.f, case.x0
    scale = data.draw(st.sampled_from([1, *case.alpha0]))
    step = [scale * data.draw(rationals) for _ in x]
    y = [a + b for a, b in zip(x, step, strict=True)]
    change = [a - b for a, b in zip(f.gradient(x), f.gradient(y), strict=True)]
    assert norm_squared(change) <= f.lipschitz**2 * norm_squared(step)
    linear = f.value(x) + sum(g * s for g, s in zip(f.gradient(x), step, strict=True))
    assert abs(f.value(y) - linear) <= f.lipschitz * norm_squared(step) / 2
    # A gradient step of 1/L gains at least this much, so a minimum below 0 would show.
    assert f.value(y) >= norm_squared(f.gradient(y)) / (2 * f.lipschitz)
    assert Case.from_json(case.to_json()) == case


@given(st.lists(st.tuples(rationals, rationals, rationals), min_size=1, unique_by=lambda p: p[0]))
def test_a_spline_goes_through_its_values_and_slopes(points):
    spline = through(points)
    assert len({spline.value(t) - value for t, value, _ in points}) == 1
    assert all(spline.slope(t) == slope for t, _, slope in points)


def test_the_hump_has_the_values_and_extremes_worked_out_by_hand():
    spline = Spline(tuple((Fraction(t), Fraction(g)) for t, g in ((0, 1), (3, -2), (5, 0))))
    assert [2 * spline.value(Fraction(t)) for t in (-1, 0, 1, 3, 5, 7)] == [6, 7, 8, 4, 0, 4]
    f = separable([spline])
    assert f.lipschitz == 1
    assert sorted(f.partials_along([Fraction(4)], 0, Fraction(-2))) == [
        -2,
        -1,
        -1,
    ]


@pytest.mark.parametrize("square", ["2", "0.3", "1e-90", "7e200"])
def test_an_enclosure_holds_the_root_and_the_logarithm(square):
    context = Context(prec=150)
    for ours, theirs in ((sqrt, context.sqrt), (log, context.ln)):
        low, high = bounds(ours(Fraction(square)))
        assert low <= Fraction(theirs(Decimal(square))) <= high
        assert high - low < abs(low) / 10**70


def test_a_rational_root_stays_exact_so_that_ties_are_decided():
    assert sqrt(Fraction(9, 4)) == Fraction(3, 2)
    assert ceil(2 * sqrt(Fraction(9, 4))) == 3
    assert log(1) == 0


def test_what_the_bounds_cannot_settle_is_not_guessed():
    two = sqrt(2) * sqrt(2)
    assert 1 < two < 3
    assert bounds(ceil(two)) == (2, 3)
    for question in (lambda: two <= 2, lambda: two == 2, lambda: 1 / (two - 2)):
        with pytest.raises(Undecided):
            question()
