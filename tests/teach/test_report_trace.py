"""The recording behind the page, against the transcription as it really runs."""

import inspect
import json
import math
from fractions import Fraction

import pytest
from support import BOWL, Spy, all_combinations, bowl

import reflam
from proofs_checks.exact.run import run_case
from proofs_checks.witnesses import STORED
from reflam.algorithm import linesearches
from reflam.report import numbers, source
from reflam.report.page import graph, runs
from reflam.report.page.figures import FIGURES
from reflam.report.page.sampling import SPAN, Sampler, landscape
from reflam.report.page.trace import trace
from reflam.report.page.watch import record

HALF = Fraction(1, 2)
START = [Fraction(-9), Fraction(2)]
EXACT = {"gamma": Fraction(1, 4), "c": HALF, "max_iters": 5}


def played(f, x0, frames=500, iterations=50, sampler=None, **options):
    data = trace(record(f, x0, options, iterations), sampler or Sampler(None), frames)
    return json.loads(json.dumps(data, allow_nan=False, ensure_ascii=False).replace("\u2212", "-"))


@all_combinations
def test_each_frame_is_the_call_the_line_and_the_test_that_really_ran(method):
    calls, tests = [], []

    def f(x):
        lines = [f.lineno for f in inspect.stack(0) if f.filename == linesearches.__file__]
        calls.append((list(map(float, x)), lines))
        return bowl(x)

    class Listening:
        @staticmethod
        def sufficient(decrease, step, p):
            passed = decrease >= p.gamma * step**2
            tests.append((numbers.pair(decrease, p.gamma * step**2), passed))
            return passed

    reflam.minimize(f, START, variant=Listening, **EXACT, **method)
    frames = trace(record(bowl, START, EXACT | method, 50), Sampler(None), 500)["frames"]

    assert [frame["row"] for frame in frames] == list(range(1, len(calls) + 1))
    assert [frame["at"] for frame in frames] == [point for point, _ in calls]
    names = {2: "forward", 3: "backward", 5: "test"}
    for frame, (_, lines), test in zip(frames[1:], calls[1:], tests, strict=True):
        line = source.anchor(f"{method['linesearch']}.{names[frame['step']]}").first
        assert ([line], (frame["test"], frame["ok"])) == (lines, test)
    assert {frame["step"] for frame in frames[1:]} == {2, 3, 5}


@all_combinations
@pytest.mark.parametrize(
    "options",
    [
        {"variant": "opposite-direction-not-tried"},
        {"variant": "expansion-from-last-accepted-point+no-coupling"},
        {"variant": "small-step-skipped=1/2"},
        {"bounds": [(-9, -3), (0, 2)]},
        {"bounds": [(-9, -9), (None, 5)], "checks": "off"},
    ],
    ids=str,
)
def test_the_frames_of_a_variant_or_a_box_are_its_calls_of_f(method, options):
    f = Spy(bowl)
    run = played(f, START, **EXACT, **method, **options)
    assert [tuple(frame["at"]) for frame in run["frames"]] == f.points
    assert sum("x" in frame.get("end", ()) for frame in run["frames"]) > 2


@pytest.mark.parametrize(
    ("x0", "bounds"),
    [
        ([0.0, 1.0], [(-0.1, 0.2), (0.7, None)]),
        ([0.0], [(None, 0.1)]),
        ([HALF, HALF], [(Fraction(1, 3), 1), (Fraction(2, 5), Fraction(7, 10))]),
        ([HALF, Fraction(1, 3)], [(0, 1), (Fraction(1, 3), Fraction(1, 3))]),
    ],
)
def test_drawing_never_calls_f_outside_the_box(x0, bounds):
    f = Spy(bowl)
    recording = record(bowl, x0, {"bounds": bounds, "max_iters": 6}, 50)
    run = trace(recording, Sampler(f, box=recording.box), 500)
    assert len(f.points) > 100
    for point in f.points:
        for t, (lower, upper) in zip(point, bounds, strict=True):
            assert (lower is None or lower <= t) and (upper is None or t <= upper)  # noqa: PT018
    assert run["ground"]["box"] == [[end and float(end) for end in pair] for pair in bounds]


def test_a_cut_expansion_is_drawn_against_what_the_bound_asks():
    # From α = 2 the bound cuts 4 to β = 3. That must gain γρ(β² − α²) = 5/12, and gains 1/3.
    values = {0: 0, 1: -1, 2: -2, 3: Fraction(-7, 3)}
    options = {**EXACT, "linesearch": "new", "bounds": [(0, 3)], "max_iters": 1}
    run = played(lambda x: values[x[0]], [Fraction(0)], **options)
    frame, view = run["frames"][-1], run["views"][-1]
    assert (frame["ok"], frame["notes"]) == (False, ["from-last", "cut", "scaled"])
    dot = view["dots"][-1]
    (t, height), (origin, reference) = dot["at"], dot["from"]
    asked = dot["bend"] * (t - origin) ** 2
    assert asked / (reference - height) == pytest.approx(5 / 4, abs=0.01)


def test_w1_shows_the_sides_that_the_paper_gives():
    known = {"grad": lambda x: x, "lipschitz": 1, "f_min": 0}
    options = {"gamma": 1, "theta": Fraction(3, 4), "c": HALF, "max_iters": 1}
    (row,) = played(lambda x: x[0] ** 2 / 2, [HALF], **known, **options)["iterations"]
    assert row["lemmas"]["phi-decrease"] == ["violated", "9/64", "7/128"]
    # (γ + L)/θ·M₁ = 2, and (γ + L/2)/θ·M₁ = 3/2.
    assert row["lemmas"]["gradient-bound"] == ["held", "1/2", "2"]
    assert row["logs"]["gradient-bound-sharp"] == pytest.approx([math.log10(0.5), 0.1761], abs=1e-4)
    # Φ₀ = 1/8 + 1/8, and Ψ₀ = 1/8 + 9/16, which falls by exactly its promise.
    assert row["phi"] == [1 / 4, 1 / 4 - 7 / 128, 1 / 4 - 9 / 64]
    assert row["psi"] == [11 / 16, 113 / 256, 113 / 256]


@pytest.mark.parametrize(("number", "trial", "accepts"), [(1, 6, "new"), (2, 2, "standard")])
def test_the_figures_show_what_the_paper_says(number, trial, accepts, linesearch):
    figure = FIGURES[number - 1]
    it = next(reflam.iterate(figure.f, [0.0], gamma=0.5, alpha0=trial / 2, linesearch=linesearch))
    assert it.after.x[0] == (trial if linesearch == accepts else trial / 2)
    test = figure.expansion(linesearch)
    assert (test.trial.alpha, test.trial.accepted) == (trial, linesearch == accepts)


@all_combinations
def test_a_trial_is_drawn_on_f_and_under_the_curve_just_when_it_passes(method):
    run = played(bowl, START, sampler=Sampler(bowl), **EXACT, **method)
    for frame in run["frames"][1:]:
        view = run["views"][frame["view"]]
        dot = view["dots"][frame["dot"]]
        (t, height), (origin, reference) = dot["at"], dot["from"]
        assert (height <= reference - dot["bend"] * (t - origin) ** 2) == frame["ok"] == dot["ok"]
        index = (t - view["x"][0]) / (view["x"][1] - view["x"][0]) * (len(view["curve"]) - 1)
        left, right = view["curve"][int(index) : int(index) + 2]
        assert height == pytest.approx(left + (right - left) * (index % 1), abs=0.01)


def test_the_contours_of_a_bowl_are_circles():
    ground = landscape([[-2, -2], [2, 2]], 2, Sampler(bowl))
    assert len(ground["contours"]) > 10
    (left, right), (bottom, top) = ground["x"], ground["y"]
    for line in ground["contours"]:
        radii = [
            math.hypot(
                left + (right - left) * u / SPAN - 0.3, bottom + (top - bottom) * v / SPAN - 0.3
            )
            for u, v in zip(line[::2], line[1::2], strict=True)
        ]
        assert max(radii) - min(radii) < 0.03


@pytest.mark.parametrize("budget", [1, 2, 4, 5, 7])
def test_a_run_that_ends_inside_a_linesearch_shows_each_evaluation(budget):
    f = Spy(bowl)
    run = played(f, [-9.0, 2.0], max_evals=budget, **BOWL)
    assert [tuple(frame["at"]) for frame in run["frames"]] == f.points
    assert (run["rows"], run["iterations"], run["notices"]) == (budget, [], [])


@pytest.mark.parametrize("name", ["W5", "W5-new"])
def test_a_counterexample_that_is_played_in_floats_makes_the_exact_runs_calls(name):
    exact = run_case(STORED[name]).iterations
    run = runs._witness(STORED[name])
    assert "in floats" in run["summary"]
    assert run["rows"] == 1 + sum(len(s.trials) for it in exact for s in it.searches)
    assert run["frames"][-1]["end"]["x"][0] == pytest.approx(float(exact[-1].after.x[0]))


def test_thinning_keeps_the_opening_the_end_and_the_first_violation():
    calls = iter(range(10**6))
    # The gradient is wrong in iteration 333 alone.
    known = {**BOWL, "grad": lambda x: [1e9 if next(calls) == 333 else 0.0]}
    run = played(bowl, [2.0], frames=100, iterations=20, theta=0.99, max_iters=501, **known)
    plotted = [row["k"] for row in run["iterations"]]
    assert plotted[:10] == list(range(10))
    assert (plotted[-1], len(plotted) <= 22) == (500, True)
    assert max(b - a for a, b in zip(plotted, plotted[1:], strict=False)) <= 64  # noqa: RUF007
    assert run["iterations"][plotted.index(333)]["lemmas"]["gradient-bound"][0] == "violated"
    assert run["tallies"]["gradient-bound"]["counts"] == [500, 1, 0]
    assert 333 in [frame.get("k") for frame in run["frames"]]
    assert run["frames"][-1]["row"] == run["rows"]
    assert f"{len(run['frames'])} of its {run['rows']:,} evaluations" in run["notices"][0]


@pytest.mark.parametrize(
    ("x0", "options"), [([2.0] * 300, {}), ([2.0], {"delta": 0.99, "alpha0": 1e-9})]
)
def test_one_long_iteration_is_cut_too(x0, options):
    run = played(bowl, x0, frames=100, max_iters=2, **options)
    assert len(run["frames"]) <= 100 < 1000 < run["rows"] == run["frames"][-1]["row"]


@pytest.mark.parametrize(
    ("f", "x0", "options"),
    [
        (lambda x: math.nan if x[0] < 0 else x[0] ** 2, [0.3], {}),
        (lambda x: math.inf if x[1] > 0.5 else bowl(x), [0.0, 0.0], {}),
        (lambda x: -math.inf if x[0] > 3 else -x[0], [0.0], {}),
        (lambda x: -(x[0] ** 2), [1.0], {}),
        (lambda x: 0, [0.0, 0.0], {}),
        (lambda x: 1.0, [1e308, -1e308], {"alpha0": 1e308}),
        (bowl, [1.0, 1.0], {"alpha0": [5e-324, 1e-320]}),
        (bowl, [Fraction(10**400)], {"alpha0": Fraction(1, 10**400), "max_evals": 30}),
        (bowl, [1.0], {**BOWL, "grad": lambda x: [math.nan]}),
        (bowl, [1.0], {**BOWL, "checks": "off"}),
    ],
)
@pytest.mark.filterwarnings("ignore:overflow")
def test_an_awkward_run_still_gives_strict_json(f, x0, options):
    run = played(f, x0, frames=60, sampler=Sampler(f), **{"max_iters": 4, **options})
    assert run["frames"][-1]["row"] == run["rows"] > 2
    assert not any("failed" in notice for notice in run["notices"])


def test_sampling_keeps_to_its_budget_and_survives_an_error():
    f = Spy(lambda x: 1 / int(x[0] > 0))
    run = played(bowl, [0.5], sampler=Sampler(f, 200), max_iters=9)
    assert 120 < len(f.points) <= 200
    assert "slow" in run["notices"][0]
    assert "ZeroDivisionError" in run["notices"][1]


def test_no_two_nodes_of_the_graph_overlap_and_arrows_lead_down():
    for a in graph.NODES.values():
        for b in graph.NODES.values():
            assert a is b or a.y != b.y or abs(a.x - b.x) > graph.NODE[0]
    assert all(graph.NODES[edge.source].y < graph.NODES[edge.target].y for edge in graph.EDGES)


@pytest.mark.parametrize(
    ("left", "right", "shown"),
    [
        (Fraction(9, 64), Fraction(7, 128), ("9/64", "7/128")),
        (1.0000001, 1.0, ("1.0000001", "1")),
        (1 + Fraction(1, 10**30), Fraction(1), ("1.0", "1")),
    ],
)
def test_two_different_sides_never_look_the_same(left, right, shown):
    assert numbers.pair(left, right) == shown
