"""Each contract fires on a broken step or a wrong assumption, and each mode acts as it should."""

import math
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import islice

import icontract
import pytest
from support import BOWL, HALF, LEMMAS, Spy, all_combinations, bowl, planted

import reflam
from reflam.algorithm.assembly import LINESEARCHES
from reflam.algorithm.line import Line, Sweep
from reflam.algorithm.method import Method
from reflam.algorithm.rules import Rules
from reflam.checking import referee
from reflam.claims import CLAIMS, framework_rules, linesearch_rules
from reflam.records import Parameters, State


@pytest.fixture(params=[Fraction, float])
def x0(request):
    return [request.param(9), request.param(-4)]


def violation_of(*args, **options):
    with pytest.raises(reflam.LemmaViolation) as caught:
        reflam.minimize(*args, **options)
    return caught.value


def leave_only(monkeypatch, claim):
    """Silence every other contract, so that this one has to raise."""
    monkeypatch.setattr(referee, "CLAIMS", [each for each in CLAIMS if each.id == claim])
    monkeypatch.setattr(linesearch_rules, "postcondition", lambda *_: None)
    monkeypatch.setattr(framework_rules, "postcondition", lambda *_: None)


def wrong_test(change):
    """`change` maps the linesearch so far and the arguments of a test to other arguments."""
    return planted(
        Method, "test", lambda test, method, f, *given: test(method, f, *change(f, *given))
    )


def wrong_success(change):
    return planted(Line, "success", lambda success, f, trial: change(f, success(f, trial)))


def skipping(skips):
    def trial(true, rules, f, alpha, d, *rest):
        return None if skips(f, d) else true(rules, f, alpha, d, *rest)

    return planted(Rules, "trial", trial)


def wrong_state(change):
    def conclude(true, method, sweep, x, f_x):
        it = true(method, sweep, x, f_x)
        return it._replace(after=change(it.before, it.after))

    return planted(Method, "conclude", conclude)


NO_SUFFICIENT_TEST = planted(Rules, "required", lambda _, rules, step, p: 0 * step)
NO_SHRINKING = planted(Rules, "next_step", lambda _, rules, s, p: s.alpha or s.alpha_bar)

BROKEN_LINESEARCHES = [
    NO_SUFFICIENT_TEST,
    planted(Rules, "required", lambda true, *given: 8 * true(*given)),
    wrong_test(lambda f, alpha, d, *rest: (alpha, d if f.last else f.d, *rest)),
    wrong_test(lambda f, alpha, d, *rest: (alpha, d if f.trials else 1, *rest)),
    wrong_test(lambda f, alpha, *rest: (alpha if f.last else alpha / 2, *rest)),
    wrong_test(lambda f, alpha, *rest: (2 * alpha if f.last else alpha, *rest)),
    planted(Line, "failure", lambda true, f: true(f)._replace(d=-f.d)),
    planted(Line, "success", lambda true, f, trial: true(f, f.trials[-1])),
    wrong_success(lambda f, search: search._replace(alpha_bar=search.alpha)),
    wrong_success(lambda f, search: search._replace(alpha=search.alpha / 2)),
    wrong_success(lambda f, search: search._replace(value=f.trials[-1].value)),
    wrong_success(lambda f, search: search._replace(end=f.trials[-1].coordinate)),
    skipping(lambda f, d: f.last and f.last.alpha > f.alpha_bar),
    skipping(lambda f, d: f.box_step(d) == 3),
]
BROKEN_FRAMEWORKS = [
    NO_SHRINKING,
    planted(Rules, "first_step", lambda _, rules, alpha_tilde, max_step, p: alpha_tilde),
    planted(Rules, "next_step", lambda true, rules, s, p: min(true(rules, s, p), s.alpha_bar)),
    wrong_state(lambda before, after: after._replace(d=before.d)),
    wrong_state(lambda before, after: after._replace(x=before.x)),
    wrong_state(lambda before, after: after._replace(value=before.value)),
]


@all_combinations
@pytest.mark.parametrize(
    ("change", "contract"),
    [(change, "linesearch-postcondition") for change in BROKEN_LINESEARCHES]
    + [(change, "iteration-postcondition") for change in BROKEN_FRAMEWORKS],
)
def test_a_broken_box_fails_its_postcondition(monkeypatch, change, contract, method, x0):
    change(monkeypatch)
    options = {"gamma": 2, "c": 0.4, "alpha0": [1, 0.01], "max_iters": 60}
    violation = violation_of(bowl, x0, **options, **method)
    assert (violation.claim, violation.cause) == (contract, "implementation")


@pytest.mark.parametrize(
    ("change", "method"),
    [
        (
            planted(Rules, "sufficient", lambda _, rules, gain, step, p: gain > p.gamma * step**2),
            {"gamma": 16.4},
        ),
        (wrong_test(lambda f, alpha, d, _, step: (alpha, d, f.f_y, step)), {"linesearch": "new"}),
        (
            wrong_test(
                lambda f, alpha, d, f_y, step: (alpha, d, f.last.value if f.last else f_y, step)
            ),
            {},
        ),
        (
            planted(Rules, "best", lambda _, rules, ends: max(ends, key=lambda end: end.value)),
            {"framework": "modified"},
        ),
        (
            planted(
                Line,
                "__init__",
                lambda true, f, oracle, sweep, i, _, step: true(
                    f, oracle, sweep, i, sweep.state.value, step
                ),
            ),
            {},
        ),
    ],
)
def test_a_rule_of_one_box_alone_is_enforced(monkeypatch, change, method):
    change(monkeypatch)
    assert violation_of(bowl, [Fraction(9), -4], **method).claim.endswith("postcondition")


@pytest.mark.parametrize(
    ("given", "rule"),
    [
        ({"alpha_bar": -1.0}, "0 < alpha_bar"),
        ({"alpha_bar": Fraction(0)}, "0 < alpha_bar"),
        ({"d": 2}, "|d| = 1"),
        ({"f_y": math.nan}, "finite"),
        ({"f_y": math.inf}, "finite"),
        ({"gamma": 0.0}, "0 < gamma"),
        ({"delta": 1.0}, "delta < 1"),
    ],
)
def test_a_linesearch_refuses_data_outside_its_box(linesearch, given, rule):
    data = {"f_y": 1.0, "alpha_bar": 1.0, "d": 1, "gamma": 1.0, "delta": 0.5} | given
    p = Parameters(data.pop("gamma"), 0.5, data.pop("delta"), 0.5, linesearch)
    sweep = Sweep(State(0, (0.0,), 1.0, (1.0,), (data.pop("d"),)), 1.0, [])
    box = LINESEARCHES[linesearch]
    with pytest.raises(reflam.LemmaViolation) as caught:
        box(Line(None, sweep, 0, **data), Method(p, Rules(), box, referee.Referee(p)))
    assert caught.value.claim == "linesearch-precondition"
    assert rule in str(caught.value)


@all_combinations
@pytest.mark.parametrize(
    ("claim", "change"),
    [(claim, NO_SUFFICIENT_TEST) for claim in LEMMAS[:6]]
    + [(claim, NO_SHRINKING) for claim in LEMMAS[2:6]],
)
def test_a_lemma_about_steps_fires_on_a_broken_step(monkeypatch, claim, change, method, x0):
    change(monkeypatch)
    leave_only(monkeypatch, claim)
    violation = violation_of(bowl, x0, gamma=1000, c=0.4, max_iters=60, **method)
    assert (violation.claim, violation.cause) == (claim, "implementation")
    assert violation.lhs > violation.rhs


@all_combinations
@pytest.mark.parametrize(
    ("claim", "wrong"),
    [
        ("gradient-bound", {"lipschitz": 0.01}),
        ("gradient-bound", {"grad": lambda x: x + 1}),
        ("gradient-bound-sharp", {"lipschitz": 0.01}),
        ("step-sum", {"f_min": 94.17, "gamma": 0.1}),
        ("iteration-bound-repaired", {"lipschitz": 0, "gamma": 1e-9}),
        ("gradient-sum", {"lipschitz": 0, "gamma": 1e-9}),
        ("evaluation-bound-repaired", {"f_min": 95, "c": 0.5, "alpha0": 1e-6}),
        ("lower-bound", {"f_min": 0.001}),
    ],
)
def test_a_lemma_about_f_fires_on_a_wrong_assumption(monkeypatch, claim, wrong, method, x0):
    leave_only(monkeypatch, claim)
    violation = violation_of(bowl, x0, **BOWL | wrong, **method)
    assert (violation.claim, violation.cause) == (claim, "assumption")
    assert violation.lhs > violation.rhs
    assert f"`{next(iter(wrong))}`" in str(violation)


def test_both_forms_of_the_gradient_bound_fire_with_their_own_constant():
    def f(x):
        return x[0] ** 2 / 2

    known = {"grad": lambda x: x, "lipschitz": Fraction(1, 100), "gamma": Fraction(1, 100)}
    # From 1/4 both trials fail: (γ + L)/θ·(θ·1). From 1 the step 1 succeeds: (γ + 2L)/(1/2)·1.
    failed, succeeded = (violation_of(f, [x], **known) for x in (Fraction(1, 4), Fraction(1)))
    assert (failed.lhs, failed.rhs) == (Fraction(1, 4), Fraction(2, 100))
    assert (succeeded.lhs, succeeded.rhs) == (1, Fraction(6, 100))
    assert (failed.claim, succeeded.claim, failed.iteration) == (*["gradient-bound"] * 2, 0)


def test_proved_counts_the_printed_claim_outside_its_region_and_the_repairs_hold(x0):
    result = reflam.minimize(bowl, x0, theta=0.9, step_tol=1e-3, **BOWL)
    failures = sum(it.failed for it in islice(reflam.iterate(bowl, x0, theta=0.9), result.nit))
    printed = result.report["phi-decrease"]
    assert printed.violated == failures > 0
    assert "region P" in printed.caveat
    # c̃M² against ½c²γ(1/θ² − 1)M².
    assert printed.tightest == pytest.approx(2 * 0.81 / 0.19)
    assert all(result.report[name].held == result.nit for name in LEMMAS if name != "phi-decrease")


def test_printed_raises_outside_the_region(x0):
    violation = violation_of(bowl, x0, theta=0.9, checks="printed")
    assert (violation.claim, violation.cause) == ("phi-decrease", "paper")
    assert "eq:bound_Phikkm1" in str(violation)
    assert violation.reflam_result.status is reflam.Status.VIOLATION
    assert violation.reflam_result.nit == violation.iteration + 1
    assert violation.reflam_result.report["phi-decrease"].violated == 1


def test_the_printed_claim_is_decided_on_each_side_of_its_boundary_in_floats():
    below = math.sqrt(1 / 3)
    above = math.nextafter(below, 1)
    assert Fraction(below) ** 2 < Fraction(1, 3) < Fraction(above) ** 2
    held, violated = (
        reflam.minimize(lambda x: 1e6, [0], theta=theta, max_iters=9).report["phi-decrease"]
        for theta in (below, above)
    )
    assert (held.held, violated.violated) == (9, 9)


def test_report_counts_every_kind_of_violation_and_goes_on(monkeypatch):
    NO_SUFFICIENT_TEST(monkeypatch)
    wrong = BOWL | {"f_min": 1}
    result = reflam.minimize(bowl, [9, -4], gamma=1000, theta=0.9, checks="report", **wrong)
    assert result.status is reflam.Status.CONVERGED
    for name in ("linesearch-postcondition", "psi-decrease", "phi-decrease", "lower-bound"):
        assert result.report[name].violated > 0


@all_combinations
def test_the_mode_does_not_change_the_calls_of_f(method):
    spies = {checks: Spy(bowl) for checks in ("proved", "printed", "report", "off")}
    for checks, f in spies.items():
        assert reflam.minimize(f, [9, -4], checks=checks, **BOWL, **method).nfev == len(f.points)
    assert all(f.points == spies["off"].points for f in spies.values())


def test_off_evaluates_nothing_and_says_so():
    grad = Spy(lambda x: x)
    result = reflam.minimize(bowl, [9, -4], checks="off", grad=grad, lipschitz=0, f_min=1e9)
    assert grad.points == []
    assert {(t.held, t.violated, t.skipped) for t in result.report.values()} == {
        (0, 0, 'checks="off"')
    }


def test_a_check_that_cannot_run_is_skipped_with_the_reason():
    report = reflam.minimize(bowl, [1], lipschitz=2).report
    assert report["gradient-bound"].skipped == "needs grad"
    assert report["iteration-bound-repaired"].skipped == "needs grad, f_min"
    assert report["phi-decrease"].skipped is None
    assert "before" in reflam.minimize(bowl, [1], max_evals=1).report["phi-decrease"].skipped


def test_a_violation_is_an_icontract_error_that_survives_pickling():
    violation = violation_of(bowl, [HALF], **BOWL | {"f_min": 1})
    copy = pickle.loads(pickle.dumps(violation))
    assert isinstance(copy, icontract.ViolationError)
    assert (str(copy), copy.claim, copy.lhs) == (str(violation), violation.claim, violation.lhs)
    assert copy.reflam_result.nfev == violation.reflam_result.nfev


def test_contracts_stay_on_under_python_optimise():
    program = (
        "import reflam\n"
        "try: reflam.minimize(lambda x: x @ x, [0], theta=0.9, checks='printed')\n"
        "except reflam.LemmaViolation as e:\n"
        "    print(__debug__, e.claim, min(t.held + t.violated for n, t in "
        "e.reflam_result.report.items() if n.endswith('condition')))"
    )
    done = subprocess.run(
        [sys.executable, "-O", "-c", program], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["False", "phi-decrease", "1"]
