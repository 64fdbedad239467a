"""The boxes' pre- and postconditions, on records written by hand: what they report, and when."""

import math
from fractions import Fraction as F
from itertools import islice

import numpy as np
import pytest
from support import HALF, all_combinations, bowl

import reflam
from reflam.claims import framework_rules, linesearch_rules
from reflam.records import Iteration, Parameters, Search, State, Trial, Walls

# Names as they come from a file: equal to the literals, but other objects.
STANDARD, LAM = b"standard".decode(), b"lam".decode()
P = Parameters(gamma=F(2), theta=F(1, 3), delta=F(2, 5), c=F(1, 4), linesearch=STANDARD)
NEW = P._replace(linesearch="new")
TINY = F(1, 1000)


@pytest.mark.parametrize("d", [1, -1])
@pytest.mark.parametrize("size", [TINY, 1 - TINY])
def test_the_precondition_admits_all_data_of_the_box(d, size):
    p = P._replace(gamma=size, delta=size)
    assert linesearch_rules.precondition(F(-7), size, d, p) is None
    assert linesearch_rules.precondition(0.0, size, d, p) is None


@pytest.mark.parametrize(
    ("change", "breach"),
    [
        *[({"gamma": v}, ("0 < gamma", 0, v)) for v in (0, -HALF, math.nan)],
        *[({"delta": v}, ("0 < delta < 1", v, 1)) for v in (0, -HALF, 1, F(3, 2))],
        *[({"d": v}, ("|d| = 1", abs(v), 1)) for v in (0, 2, -3, HALF)],
        *[({"f_y": v}, ("f(y) is finite", v, v)) for v in (math.inf, -math.inf, math.nan)],
        *[({"alpha_bar": v}, ("0 < alpha_bar", 0, v)) for v in (0, -HALF, math.nan)],
    ],
)
def test_the_precondition_names_the_datum_outside_the_box(change, breach):
    data = {"f_y": 1, "alpha_bar": 1, "d": 1, "gamma": 1, "delta": HALF} | change
    p = P._replace(gamma=data.pop("gamma"), delta=data.pop("delta"))
    assert linesearch_rules.precondition(**data, p=p) == breach


def tried(alpha, d, value, accepted):
    """A trial from y = 7. The rules work out its test anew, so the record's own is left out."""
    return Trial(alpha, d, value, 7 + d * alpha, None, None, None, accepted)


def search(*trials, failed=False, d=1, last=-2):
    """A linesearch from f(7) = 1000 with ᾱ = 4 along d. A trial is its α·d and its decrease.

    Unless it failed, it accepted the trials along its last direction, up to the one at `last`.
    """
    signs = [d if t > 0 else -d for t, _ in trials]
    last = last % len(trials)
    made = tuple(
        tried(abs(F(t)), sign, 1000 - F(gain), not failed and sign == signs[last] and j <= last)
        for j, ((t, gain), sign) in enumerate(zip(trials, signs, strict=True))
    )
    end = tried(F(0), d, F(1000), False) if failed else made[last]
    return Search(F(1000), F(4), made, failed, *end[:3], 0, F(4), F(7), end.coordinate)


def judge(record, p=P, d=1, lower=None, upper=None):
    return linesearch_rules.postcondition(F(1000), F(4), d, p, record, Walls(lower, upper))


# The steps are 4, 10, 25 and 62.5. The standard box asks 2α² of them: 32, 200, 1250 and 7812.5.
# The new one asks 2·(1.5α)² more than the step α before gave: 72, 450 and 2812.5.
FAILURE = [(4, 32 - TINY), (-4, 32 - TINY)]
FORWARD = [(4, 32), (10, 200), (25, 1250), (62.5, 7812.5 - TINY)]
BACKWARD = [(4, 32 - TINY), (-4, 32), (-10, 200), (-25, 1250 - TINY)]
STEPWISE = [(4, 32), (10, 104), (25, 554), (62.5, 3366.5 - TINY)]


@pytest.mark.parametrize("d", [1, -1])
def test_the_postcondition_admits_each_way_through_a_box_at_its_limits(d):
    assert judge(search(*FAILURE, failed=True, d=d), d=d) is None
    assert judge(search(*FORWARD, d=d), d=d) is None
    assert judge(search(*BACKWARD, d=d), d=d) is None
    assert judge(search(*STEPWISE, d=d), NEW, d) is None
    assert judge(search((4, 33), (10, -5), d=d), d=d) is None
    assert judge(search((4, -5), (-4, 33), (-10, 0), d=d), d=d) is None


def test_the_postcondition_takes_numpy_scalars_at_their_value():
    for record in (search(*FAILURE, failed=True), search(*FORWARD), search(*BACKWARD)):
        trials = tuple(t._replace(value=np.float64(t.value)) for t in record.trials)
        data = np.float64(1000), F(4), np.int64(1), P._replace(gamma=2.0)
        assert (
            linesearch_rules.postcondition(*data, record._replace(trials=trials), Walls()) is None
        )


def test_the_postcondition_admits_a_linesearch_of_any_length():
    steps = [4 * F(5, 2) ** h for h in range(300)]
    trials = [(step, 2 * step**2) for step in steps[:-1]]
    assert judge(search(*trials, (steps[-1], 0))) is None


def test_a_decrease_counts_however_small_it_is_but_none_does_not():
    # γα² underflows to 0, so the sign of the decrease alone decides.
    p, step = Parameters(1.0, 0.5, 0.5, 0.5), 1e-200

    def failure(value):
        trials = (tried(step, 1, value, False), tried(step, -1, 0.0, False))
        record = Search(0.0, step, trials, True, 0.0, 1, 0.0, 0, step, 7.0, 7.0)
        return linesearch_rules.postcondition(0.0, step, 1, p, record, Walls())

    assert failure(0.0) is None
    assert failure(-1e-300) == (f"Step 2: {REFUSED}", 1e-300, 0)


ACCEPTED = "an accepted trial has required <= decrease"
REFUSED = "a refused trial has decrease < required"


@pytest.mark.parametrize(
    ("trials", "p", "index", "gain", "breach"),
    [
        (FAILURE, P, 0, 32, (f"Step 2: {REFUSED}", 32, 32)),
        (FAILURE, P, 1, 40, (f"Step 3: {REFUSED}", 40, 32)),
        (FORWARD, P, 0, 31, (f"Step 2: {ACCEPTED}", 32, 31)),
        (FORWARD, P, 1, 199, (f"Step 5: {ACCEPTED}", 200, 199)),
        (FORWARD, P, 2, 1249, (f"Step 5: {ACCEPTED}", 1250, 1249)),
        (FORWARD, P, 3, 8000, (f"Step 5: {REFUSED}", 8000, 7812.5)),
        (BACKWARD, P, 0, 40, (f"Step 2: {REFUSED}", 40, 32)),
        (BACKWARD, P, 1, 31, (f"Step 3: {ACCEPTED}", 32, 31)),
        (BACKWARD, P, 2, 199, (f"Step 5: {ACCEPTED}", 200, 199)),
        (STEPWISE, NEW, 1, 103, (f"Step 5: {ACCEPTED}", 72, 71)),
        (STEPWISE, NEW, 3, 3554, (f"Step 5: {REFUSED}", 3000, 2812.5)),
    ],
)
def test_a_trial_that_was_wrongly_judged_is_reported(trials, p, index, gain, breach):
    changed = [(t, gain if j == index else g) for j, (t, g) in enumerate(trials)]
    assert judge(search(*changed, failed=trials is FAILURE), p) == breach


@pytest.mark.parametrize("d", [1, -1])
@pytest.mark.parametrize(("index", "step"), [(0, 2), (1, 3), (3, 5)])
@pytest.mark.parametrize("factor", [F(9, 10), F(11, 10), -1])
def test_a_trial_at_the_wrong_point_is_reported(d, index, step, factor):
    record, right = search(*BACKWARD, d=d), d * BACKWARD[index][0]

    def changed(**fields):
        trials = list(record.trials)
        trials[index] = trials[index]._replace(**fields)
        return judge(record._replace(trials=tuple(trials)), d=d)

    wrong = factor * right
    rule = f"Step {step}: the trial's alpha*d is the paper's"
    assert changed(alpha=abs(wrong), d=wrong / abs(wrong)) == (rule, wrong, right)
    rule = f"Step {step}: the trial is at y + alpha*d"
    assert changed(coordinate=7 + wrong) == (rule, 7 + wrong, 7 + right)


@pytest.mark.parametrize(
    ("record", "least"),
    [
        (search(*FAILURE[:1], failed=True), 2),
        (search(*FAILURE, (-10, 0), failed=True), 2),
        (search(*FORWARD[:1]), 2),
        (search(*BACKWARD[:2], last=1), 3),
        (search(*FORWARD)._replace(trials=()), 1),
        (search((4, 32), (10, 0), (25, 0), last=0), 2),
    ],
)
def test_too_few_or_too_many_trials_are_reported(record, least):
    assert judge(record) == ("the number of trials fits the result", len(record.trials), least)


@pytest.mark.parametrize("error", [1, -1])
def test_a_record_that_misstates_its_data_or_its_result_is_reported(error):
    failure, success = search(*FAILURE, failed=True), search(*BACKWARD)
    given = "the record holds the given f(y) and alpha_bar"
    assert judge(success._replace(alpha_bar=4 + error)) == (given, 4 + error, 4)
    assert judge(success._replace(f_y=1000 + error)).rule == given
    for record, step, alpha, value in [(failure, 4, 0, 1000), (success, 6, 10, 800)]:
        rule = f"Step {step}: alpha is the last accepted step, or 0"
        assert judge(record._replace(alpha=alpha + error)) == (rule, alpha + error, alpha)
        rule = f"Step {step}: the value is f(y + alpha*d)"
        assert judge(record._replace(value=value + error)) == (rule, value + error, value)
        rule, end = f"Step {step}: the end point is y + alpha*d", 7 - alpha
        assert judge(record._replace(end=end + error)) == (rule, end + error, end)
        assert judge(record._replace(failed=not record.failed)).rule.startswith(f"Step {step}")
    turned = search(*FAILURE, failed=True, d=error)._replace(d=-error)
    rule = "Step 4: d is the accepted direction, or unchanged"
    assert judge(turned, d=error) == (rule, -error, error)


@pytest.mark.parametrize("d", [1, -1])
def test_the_postcondition_admits_each_way_that_a_bound_cuts_a_linesearch(d):
    def on_box(record, behind, ahead, p=P):
        lower, upper = (7 - behind, 7 + ahead) if d > 0 else (7 - ahead, 7 + behind)
        return judge(record, p, d, lower, upper)

    # A first trial that is cut to 3 must gain 18. One that is cut to 1 must gain 2.
    assert on_box(search((3, 18), d=d, last=0), 1, 3) is None
    assert on_box(search((3, 18 - TINY), (-1, 2), d=d, last=1), 1, 3) is None
    assert on_box(search((3, 18 - TINY), (-1, 2 - TINY), d=d, failed=True), 1, 3) is None
    assert on_box(search((3, 17), d=d, last=0), 1, 3) == (f"Step 2: {ACCEPTED}", 18, 17)
    # A side with no room gets no trial, and a trial that lands on the bound is the last.
    assert on_box(search((-1, 0), d=d, failed=True), 1, 0) is None
    assert on_box(search((4, 0), d=d, failed=True), 0, 9) is None
    assert on_box(search((4, 0), d=d, failed=True)._replace(trials=()), 0, 0) is None
    assert on_box(search((4, 32), (10, 200), d=d, last=1), 0, 10) is None
    assert on_box(search((4, 32), (10, 200), (10, 0), d=d), 0, 10).rule.startswith("the number")
    # An expansion from 4 that is cut to 6 must gain 72 in all, or else γρ(36 − 16) = 120/7 more.
    for p, gain in [(P, 72), (NEW, 32 + F(120, 7))]:
        assert on_box(search((4, 32), (6, gain), d=d, last=1), 0, 6, p) is None
        assert on_box(search((4, 32), (6, gain - TINY), d=d), 0, 6, p) is None
        assert on_box(search((4, 32), (6, gain), d=d), 0, 6, p).rule == f"Step 5: {REFUSED}"
    assert on_box(search((4, 32), (10, 0), d=d), 0, 6)[1:] == (10 * d, 6 * d)
    # Short of the bound, an accepted trial must be followed by another.
    assert on_box(search((4, 32), (10, 200), d=d, last=1), 0, 11)[1:] == (2, 3)


@pytest.mark.parametrize("d", [1, -1])
def test_a_step_that_only_rounds_onto_the_bound_is_not_cut(d):
    y, alpha, wall = 1.5 * d, 1.25 * 2**-52, (1.5 + 2**-52) * d
    trial = Trial(alpha, d, -1.0, wall, None, None, None, True)
    record = Search(0.0, alpha, (trial,), False, alpha, d, -1.0, 0, alpha, y, wall)
    walls = Walls(upper=wall) if d > 0 else Walls(lower=wall)
    assert linesearch_rules.postcondition(0.0, alpha, d, P, record, walls) is None


def test_a_trial_whose_point_has_overflowed_to_nan_is_no_breach():
    inf = math.inf
    trials = tuple(Trial(inf, d, 0.0, inf + d * inf, None, None, None, False) for d in (1, -1))
    record = Search(0.0, inf, trials, True, 0.0, 1, 0.0, 0, inf, inf, inf)
    # Both trials pass. Only Step 4 objects, since 0·ᾱ is NaN too.
    breach = linesearch_rules.postcondition(0.0, inf, 1, P, record, Walls())
    assert breach.rule.startswith("Step 4")


def ended(f_y, alpha_bar, alpha, d, value, start):
    """The framework's rules read no trial."""
    return Search(
        f_y, alpha_bar, (), not alpha, alpha, d, value, None, None, start, start + d * alpha
    )


def iteration(framework):
    """M_k = 8, so the least trial step is 2. The ends are a success, the best, and a failure."""
    before = State(5, (F(10), F(20), F(30)), F(100), (F(8), F(1), F(3)), (1, 1, -1))
    sweeps = framework == "lam"
    starts = (100, 90, 70) if sweeps else (100, 100, 100)
    searches = (
        ended(starts[0], F(8), F(20), 1, F(90), F(10)),
        ended(starts[1], F(2), F(5), -1, F(70), F(20)),
        ended(starts[2], F(3), F(0), -1, F(starts[2]), F(30)),
    )
    after = State(6, (F(30 if sweeps else 10), F(15), F(30)), F(70), (20, 5, 1), (1, -1, -1))
    return Iteration(before, searches, after), P._replace(framework=framework)


def shifted(entries, i, error):
    return tuple(entry + error * (j == i) for j, entry in enumerate(entries))


@pytest.fixture(params=[LAM, "modified"])
def framework(request):
    return request.param


def test_the_postcondition_admits_an_iteration_worked_out_by_hand(framework):
    assert framework_rules.postcondition(*iteration(framework)) is None


@pytest.mark.parametrize("n", [1, 2, 300])
def test_the_postcondition_admits_a_move_along_the_last_of_any_number_of_coordinates(framework, n):
    before = State(0, (F(0),) * n, F(9), (F(3),) * n, (1,) * n)
    failure, success = ended(F(9), F(3), 0, 1, F(9), 0), ended(F(9), F(3), F(3), 1, F(1), 0)
    after = State(1, (0,) * (n - 1) + (3,), F(1), (1,) * (n - 1) + (3,), (1,) * n)
    it = Iteration(before, (failure,) * (n - 1) + (success,), after)
    assert framework_rules.postcondition(it, P._replace(framework=framework)) is None


@pytest.mark.parametrize("error", [2, -2])
@pytest.mark.parametrize("i", range(3))
def test_each_wrong_number_of_an_iteration_is_reported(framework, i, error):
    it, p = iteration(framework)

    def check(wrong, rule, right):
        breach = framework_rules.postcondition(wrong, p)
        assert breach.rule.startswith(f"coordinate {i + 1}: {rule}")
        assert (breach.lhs, breach.rhs) == (right + error, right)

    for field, rule in [("alpha_tilde", "the next alpha_tilde"), ("d", "d_{k+1}"), ("x", "x_{k")]:
        entries = getattr(it.after, field)
        after = it.after._replace(**{field: shifted(entries, i, error)})
        check(it._replace(after=after), rule, entries[i])
    for field, rule in [
        ("alpha_bar", "alpha_bar = max"),
        ("f_y", "the linesearch starts from"),
        ("start", "the linesearch starts at"),
    ]:
        searches, right = list(it.searches), getattr(it.searches[i], field)
        searches[i] = searches[i]._replace(**{field: right + error})
        check(it._replace(searches=searches), rule, right)

    breach = framework_rules.postcondition(
        it._replace(after=it.after._replace(value=70 + error)), p
    )
    assert breach == ("f(x_{k+1}) is the value at the point chosen", 70 + error, 70)


@pytest.mark.parametrize("count", [2, 4])
def test_a_missing_or_a_spare_linesearch_is_reported(framework, count):
    it, p = iteration(framework)
    after = it.after._replace(x=(it.after.x * 2)[:count])
    breach = framework_rules.postcondition(
        Iteration(it.before, (it.searches * 2)[:count], after), p
    )
    assert breach == ("there is one linesearch for each coordinate", count, 3)


@all_combinations
def test_every_call_of_a_box_meets_its_contracts(method):
    run = reflam.iterate(bowl, [9, -4, 2], **method)
    assert [(it.k, it.after.k) for it in islice(run, 4)] == [(0, 1), (1, 2), (2, 3), (3, 4)]
    calls = {
        "linesearch-precondition": 12,
        "linesearch-postcondition": 12,
        "iteration-postcondition": 4,
        "sufficient-decrease": 4,
    }
    assert {name: run.report[name].held for name in calls} == calls


def test_a_linesearch_whose_step_has_underflowed_fails_with_step_0(linesearch):
    run = reflam.iterate(bowl, [0.3], alpha0=5e-324, theta=0.25, linesearch=linesearch)
    (last,) = list(islice(run, 2))[-1].searches
    assert (last.alpha_bar, last.failed, last.alpha) == (0, True, 0)
    assert run.report["linesearch-postcondition"].held == 2
