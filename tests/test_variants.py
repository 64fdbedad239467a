"""Variants in `minimize` and `iterate`: by name, from a file, and from an object."""

import math
from fractions import Fraction as F
from itertools import islice
from types import SimpleNamespace

import pytest
from scipy import optimize
from support import BOWL, HALF, LEMMAS, Spy, bowl

import reflam
from reflam.variants.change import CHANGES
from reflam.variants.names import read_variant

EVERY_FORM = [change.id + (change.form and f":{change.form}") for change in CHANGES]

PAPERS_RULES = """
def first_step(alpha_tilde, max_step, p):
    return max(alpha_tilde, p.c * max_step)

def sufficient(decrease, step, p):
    return decrease >= p.gamma * step**2

def next_step(search, p):
    return p.theta * search.alpha_bar if search.failed else search.alpha
"""


def calls(variant, f=lambda x: (x[0] - 5) ** 2, iterations=2, x0=(0,), **options):
    f = Spy(f)
    options = {"gamma": 1, "c": HALF, "max_iters": iterations} | options
    reflam.minimize(f, list(map(F, x0)), variant=variant, **options)
    return [point if len(point) > 1 else point[0] for point in f.points[1:]]


# On (x − 5)² from 0 the paper accepts 1, 2 and 4, refuses 8, and then fails at 4 ± 4.
@pytest.mark.parametrize(
    ("variant", "points"),
    [
        (None, [1, 2, 4, 8, 8, 0]),
        ("opposite-direction-not-tried", [1, 2, 4, 8, 8]),
        ("rejected-step-stored", [1, 2, 4, 8, 12, -4]),
        ("step-halved-after-success", [1, 2, 4, 8, 6, 2]),
        ("steps-never-grow", [1, 2, 4, 8, 5, 6]),
        ("any-decrease-accepted", [1, 2, 4, 8, 16, 16, 0]),
        ("decrease-linear-in-step", [1, 2, 4, 8, 16, 16, 0]),
        ("capped-expansions=1", [1, 2, 4, 6]),
        ("capped-step:stored=1", [1, 2, 4, 8, 5, 6]),
        ("capped-step:cut=3", [1, 2, 3, 6, 0]),
        ("steps-never-grow + strict-inequality", [1, 2, 4, 8, 5, 3]),
    ],
)
def test_a_named_variant_makes_the_calls_worked_out_by_hand(variant, points):
    assert calls(variant) == points


@pytest.mark.parametrize("variant", EVERY_FORM)
@pytest.mark.parametrize("bounds", [None, [(-1, 9), (-4, -4), (HALF, None)]])
def test_every_form_makes_the_same_calls_in_floats_and_fractions(variant, bounds, linesearch):
    def f(x):
        return (x[0] - 0.375) ** 2 + 2 * (x[2] + x[1] / 2) ** 2

    spies = Spy(f), Spy(f)
    options = {"bounds": bounds, "linesearch": linesearch, "gamma": 0.25, "c": 0.125}
    for spy, number in zip(spies, (float, F), strict=True):
        x0 = [number(9), number(-4), number(7)]
        reflam.minimize(spy, x0, variant=variant, max_iters=6, **options)
    assert spies[0].points == spies[1].points
    assert not bounds or all(-1 <= a <= 9 and b == -4 and c >= HALF for a, b, c in spies[0].points)
    assert read_variant(read_variant(variant).name) == read_variant(variant)


@pytest.mark.parametrize("bounds", [None, [(HALF, 9), (-4, 0)]])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_with_the_papers_rules_is_the_paper(tmp_path, encoding, bounds, linesearch):
    file = tmp_path / "my+rules.py"
    file.write_text(PAPERS_RULES, encoding=encoding, newline="\r\n")
    options = {
        "f": bowl,
        "x0": [9, -4],
        "iterations": 9,
        "linesearch": linesearch,
        "bounds": bounds,
    }
    assert calls(file, **options) == calls(str(file), **options) == calls(None, **options)
    capped = calls("capped-expansions=1", **options)
    assert calls(f"{file}+capped-expansions=1", **options) == capped != calls(None, **options)


def test_an_object_may_hold_the_rules_and_scipy_passes_it_on():
    class Squared:
        def next_step(self, search, p):
            return p.theta**2 * search.alpha_bar if search.failed else search.alpha

    assert calls(Squared(), iterations=3)[-4:] == [8, 0, 5, 6]
    options = {"variant": Squared(), "maxiter": 3, "gamma": 1}
    result = optimize.minimize(
        lambda x: (x[0] - 5) ** 2, 0, method=reflam.scipy_method, options=options
    )
    assert result.x == [5]


def test_a_misspelt_rule_gets_a_warning_with_the_nearest_name(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("from math import sqrt\ndef _aid(): ...\ndef nextstep(search, p): ...\n")
    with pytest.warns(UserWarning, match="nextstep .* Did you mean next_step") as caught:
        assert calls(file) == calls(None)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("variant", "text"),
    [
        ("no-copling", "Did you mean no-coupling"),
        ("no-coupling+", "unknown variant ''"),
        ("no-coupling=3", "takes no number"),
        ("capped-step:kept", "Its forms are"),
        ("capped-step=-1", "a number > 0"),
        ("capped-expansions=1.5", "a whole number"),
        ("other-theta", "give --theta"),
        ("box-bounds", "give --lower and --upper"),
        ("steps-never-grow+rejected-step-stored", "both set the step stored after a success"),
        ("capped-step=1+capped-step:stored=2", "both are forms of capped-step"),
        ("missing.py", "cannot read missing.py"),
        (SimpleNamespace(sufficient=lambda decrease: True), r"\(decrease, step, p\)"),
        (["no-coupling"], "variant must be a name"),
    ],
)
def test_a_bad_variant_is_refused_before_f_is_called(variant, text):
    with pytest.raises((ValueError, TypeError), match=text):
        reflam.minimize(pytest.fail, [1], variant=variant)


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ({"next_step": lambda search, p: -1}, "next_step.* returned -1, but a step is finite"),
        ({"first_step": lambda alpha, most, p: 0.5}, "returned 0.5, but an exact run needs"),
        ({"first_step": lambda alpha, most, p: None}, "returned None, but a step is a real"),
        ({"sufficient": lambda decrease, step, p: decrease}, "must return True or False"),
        ({"sufficient": lambda decrease, step, p: p.eta}, "raised AttributeError"),
        ({"next_direction": lambda search, p: 0}, "a direction is 1 or -1"),
    ],
)
def test_a_rule_that_returns_nonsense_gets_one_message_and_the_run_so_far(rules, text):
    with pytest.raises(ValueError, match=text) as caught:
        calls(SimpleNamespace(**rules))
    assert caught.value.reflam_result.best_fun <= 25


def test_a_step_that_is_nan_is_refused():
    with pytest.raises(ValueError, match="returned nan"):
        reflam.minimize(bowl, [1], variant=SimpleNamespace(next_step=lambda search, p: math.nan))


@pytest.mark.parametrize(
    ("budget", "nfev"), [({"max_evals": 3000}, 3000), ({"max_iters": 1}, 40_001)]
)
def test_a_variant_that_never_stops_expanding_ends_at_the_budget(budget, nfev):
    endless = SimpleNamespace(sufficient=lambda decrease, step, p: True)
    result = reflam.minimize(lambda x: 1.0, [0], variant=endless, **budget)
    assert (result.status, result.nfev, result.nit) == (reflam.Status.MAX_EVALS, nfev, 0)


def test_a_variant_that_stops_calling_f_still_ends():
    result = reflam.minimize(bowl, [9, -4], variant="small-step-skipped=0.001")
    assert (result.status, "made no trial" in result.message) == (reflam.Status.STEP_LOST, True)


def test_a_lemma_that_the_variant_may_lose_is_counted_and_never_blamed_on_the_assumptions():
    options = {"variant": "opposite-direction-not-tried", **BOWL}
    result = reflam.minimize(bowl, [1], **options)
    assert result.x == [1]
    assert "need not mean a small gradient" in result.message
    assert result.report["gradient-bound"].violated > 0
    assert "opposite-direction-not-tried" in result.report["gradient-bound"].caveat
    assert {
        sum(vars(result.report[name])[key] for key in ("held", "violated", "inconclusive"))
        for name in LEMMAS
    } == {result.nit}
    with pytest.raises(reflam.LemmaViolation) as caught:
        reflam.minimize(bowl, [1], checks="printed", **options)
    assert (caught.value.cause, "lipschitz" in str(caught.value)) == ("variant", False)


def test_iterate_takes_a_variant():
    run = reflam.iterate(bowl, [F(3, 10)], variant="steps-never-shrink")
    assert [it.after.alpha_tilde for it in islice(run, 3)] == [(1,)] * 3
    assert run.report["step-recursion"].violated == 3


@pytest.mark.parametrize(
    "rules",
    [
        {"sufficient": lambda decrease, step, p: step < 1e200},
        {"sufficient": lambda decrease, step, p: False},
        {"next_step": lambda search, p: 0},
        {"next_step": lambda search, p: min(1e308, 1e50 * search.alpha_bar)},
        {"first_step": lambda alpha_tilde, max_step, p: 0},
    ],
)
def test_wild_rules_are_counted_without_a_crash(rules):
    def f(x):
        return math.cos(x[0]) if math.isfinite(x[0]) else math.nan

    known = {"grad": lambda x: [-math.sin(x[0])], "lipschitz": 1, "f_min": -1}
    result = reflam.minimize(f, [1], variant=SimpleNamespace(**rules), max_iters=20, **known)
    assert result.nit == result.report["lower-bound"].held > 0


@pytest.mark.parametrize(
    "required",
    [
        lambda step, p: 1.0 * p.gamma * step**2,
        lambda step, p: abs(-step) ** 2.0 / 3.0 + 0.5 - 0.5,
    ],
)
@pytest.mark.parametrize(("short", "accepted"), [(0, True), (F(1, 10**30), False)])
def test_a_float_in_a_users_test_does_not_round_an_exact_run(required, short, accepted):
    # The first trial must gain 1/3, which no float equals.
    rules = SimpleNamespace(sufficient=lambda decrease, step, p: decrease >= required(step, p))
    run = reflam.iterate(lambda x: (short - F(1, 3)) * x[0], [F(0)], gamma=F(1, 3), variant=rules)
    assert next(run).searches[0].trials[0].accepted is accepted
