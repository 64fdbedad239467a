"""What Z3 proves of other rules, and what it must never prove."""

import re
import textwrap
from dataclasses import replace
from fractions import Fraction as F

import pytest

from proofs_checks.search import falsifier
from proofs_checks.search.batch import Batch
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.path import Unproved
from proofs_checks.smt.variants import Examination
from proofs_checks.statements.user_claim import user_entry
from reflam.claims import any_variant
from reflam.records import Parameters
from reflam.variants.names import read_variant

RHO = {"standard": 1, "new": F(4, 10)}  # for the δ below
P = {"gamma": F(5), "theta": F(2, 3), "delta": F(3, 7), "c": F(1, 11)}
FAILURE = "def next_step(search, p):\n    return {} if search.failed else search.alpha\n"


@pytest.fixture(scope="module")
def prover():
    return Prover()


@pytest.fixture
def examine(prover, tmp_path):
    def examine(rules, linesearch="standard", bounded=False, beside="", **given):
        if "def " in rules:
            (tmp_path / "mine.py").write_text(textwrap.dedent(rules))
            rules = str(tmp_path / "mine.py")
        return Examination(prover, read_variant(rules + beside), linesearch, bounded, **given)

    return examine


def values(examination):
    """The constants as they are printed, at one choice of the parameters."""
    found = examination.constants()
    return {name: eval(text.replace("^", "**"), {**P, "L": F(2)}) for name, text in found.items()}


@pytest.mark.parametrize("linesearch", RHO)
@pytest.mark.parametrize(
    ("rules", "share", "tau"),
    [
        ("no-coupling", 1, P["theta"]),
        ("shrink-only-after-failed-sweep", P["c"] ** 2, P["theta"]),
        ("rejected-step-stored", P["delta"] ** 2, P["theta"]),
        (FAILURE.format("p.theta**2 * search.alpha_bar"), 1, P["theta"] ** 2),
        ("def first_step(alpha_tilde, max_step, p): return max_step", 1, P["theta"]),
        ("def sufficient(gain, step, p): return gain > p.gamma * step**2 / 8", F(1, 8), P["theta"]),
    ],
)
def test_the_constants_are_those_of_a_calculation_by_hand(examine, rules, share, tau, linesearch):
    found = values(examine(rules, linesearch))
    assert (found["a"], found["tau"]) == (P["gamma"] * RHO[linesearch] * share, tau)


def test_the_papers_rules_in_a_file_have_the_papers_constants(examine):
    mine = examine(FAILURE.format("p.theta * search.alpha_bar"))
    printed = any_variant.printed(F(2), Parameters(**P, linesearch="standard", framework="lam"))
    assert values(mine) == {"a": printed.a, "tau": printed.tau, "kappa": 6 / P["delta"]}
    assert mine.keeps("lam-complexity")


@pytest.mark.parametrize("linesearch", RHO)
def test_a_file_joins_a_name_on_a_box(examine, linesearch):
    stricter = "def sufficient(decrease, step, p): return decrease >= 3 * p.gamma * step**2"
    mine = examine(stricter, linesearch, bounded=True, beside="+no-coupling")
    assert [mine.keeps(it) for it in ("convergence", "step-sum", "gradient-bound")] == [1, 1, 0]


def test_a_proof_may_use_the_parameters_that_are_fixed(examine):
    halving = FAILURE.format("search.alpha_bar / 2")
    assert examine(halving, fixed=(("theta", F(1, 2)),)).keeps("gradient-sum")
    assert not examine(halving, fixed=(("theta", F(1, 3)),)).keeps("step-recursion")
    assert not examine(halving).keeps("step-recursion")


# Each rule is the paper's but for one condition, under which a failure keeps its step.
@pytest.mark.parametrize(
    "condition",
    [
        "search.i == 40",
        "search.alpha_bar < 1e-200",
        "search.f_y > 10**9",
        "search.start == 12345",
        "search.d < 0",
        "0.6180339 < p.theta < 0.618034",
        "search.alpha_tilde < search.alpha_bar",
        "p.framework == 'modified'",
        "p.framework[0] == 'm'",
        "not p.framework_kind.chained",
        "len(search.trials) == 2",
        "search.failed == 1",
        "search.i % 1000 == 999",
        "search.alpha_bar.denominator == 7",
        "isinstance(search.alpha_bar, float)",
        "type(search.alpha_bar) is float",
        "search.alpha_bar.__class__ == 1.5.__class__",
        "hasattr(search.alpha_bar, 'real')",
        "search.failed is True",
        "str(search.alpha_bar) != '?'",
        "f'{search.alpha_bar}' != '?'",
        "'%s' % search.alpha_bar != '?'",
        "search.alpha_bar in {1, 2}",
        "any(trial.decrease > 0 for trial in search.trials)",
    ],
)
def test_a_rule_that_stalls_only_now_and_then_is_not_proved(examine, condition):
    mine = examine(FAILURE.format(f"(1 if {condition} else p.theta) * search.alpha_bar"))
    assert not any(map(mine.keeps, ["convergence", "step-recursion"]))


COUNTERS = {
    "a global": "n = 0\ndef _tick():\n    global n\n    n += 1\n    return n",
    "a list": "seen = []\ndef _tick():\n    seen.append(1)\n    return len(seen)",
    "a default": "def _tick(seen=[]):\n    seen.append(1)\n    return len(seen)",
    "a tuple's entry": "t = ([],)\ndef _tick():\n    t[0].append(1)\n    return len(t[0])",
    "an attribute": "def _tick():\n    _tick.a.append(1)\n    return len(_tick.a)\n_tick.a = []",
    "a class": "class C:\n    a = []\ndef _tick():\n    C.a.append(1)\n    return len(C.a)",
    "an iterator": "import itertools\n_tick = itertools.count().__next__",
    "a closure": "def _make(a):\n    return lambda: a.append(1) or len(a)\n_tick = _make([])",
    "chance": "import random\ndef _tick():\n    return 10**9 * (random.random() < 1e-9)",
    "the clock": "from time import time\ndef _tick():\n    return time() - 1e11",
    "a late import": "def _tick():\n    import os\n    return len(os.environ)",
    "a handler": "def _tick():\n    try:\n        return 1\n    except OSError:\n        return 2",
}


@pytest.mark.parametrize("counter", COUNTERS)
def test_a_rule_with_state_is_not_proved_and_the_reason_names_it(examine, counter):
    rule = FAILURE.format("(1 if _tick() > 10**8 else p.theta) * search.alpha_bar")
    with pytest.raises(Unproved, match="no proof can follow these rules: the rule next_step"):
        examine(f"{COUNTERS[counter]}\n{rule}").route("sufficient-decrease")


def test_constants_and_helpers_in_a_file_are_followed(examine):
    rules = """
        from fractions import Fraction
        SHARE = Fraction(1, 3)
        def _shrunk(step, factor=SHARE):
            return min(factor * step, abs(step))
        def next_step(search, p):
            return search.alpha or _shrunk(search.alpha_bar)
    """
    assert examine(rules).keeps("convergence")


@pytest.mark.parametrize(
    "rule",
    [
        "def sufficient(decrease, step, p): return True",
        "def sufficient(decrease, step, p): return False",
        "def sufficient(decrease, step, p): return decrease - p.gamma * step**2",
        "def sufficient(decrease, step, p): return abs(decrease) >= p.gamma * step**2",
        "def sufficient(decrease, step, p): return p.gamma * step**2 <= decrease < 10**30",
        "def first_step(alpha_tilde, max_step, p): return 0 * alpha_tilde",
        "def first_step(alpha_tilde, max_step, p): return -alpha_tilde",
        "def first_step(alpha_tilde, max_step, p): return alpha_tilde + 1e-30",
        "def first_step(alpha_tilde, max_step, p): return alpha_tilde / (max_step != 7)",
        "def next_step(search, p): return search.alpha",
        "def next_step(search, p): return None",
        "def next_step(search, p): raise ValueError",
        "def next_direction(search, p): return 0",
        "def next_direction(search, p): return search.d * p.theta",
    ],
)
def test_a_wild_rule_is_not_proved_to_converge(examine, rule):
    assert not examine(rule).keeps("convergence")


def three_conditions(constants):
    """As a user's claim about exact runs, with the constants as they are printed."""

    def claim(run):
        p = run.parameters
        gap = run.iterations[0].before.value - run.f_min
        given = {**p._asdict(), "L": run.lipschitz, "Delta": gap, "F": F}
        given |= run.case.variant.constants(F)
        texts = [re.sub(r"[\d.]+", r"F('\g<0>')", it) for it in constants.values()]
        found = any_variant.Constants(*(eval(it.replace("^", "**"), given) for it in texts))
        for it, i, y, search in run.visits():
            step = it.before.max_step, it.decrease, found
            yield from any_variant.pay(search.alpha, search.f_y - search.value, found)
            yield from any_variant.shrink(it.after.alpha_tilde[i], *step)
            yield from any_variant.slope(run.projected_grad(y)[i], *step)

    return lambda run: [it.sides() for it in claim(run)]


def search_against(constants, name, linesearch, bounded, cases):
    entry = user_entry(three_conditions(constants), "conditions").under(read_variant(name), bounded)
    entry = replace(entry, scope=entry.scope._replace(linesearches=(linesearch,)))
    return falsifier.search(entry, Batch("conditions", 0, 0, cases))


@pytest.mark.parametrize(
    ("name", "linesearch", "bounded"),
    [("shrink-only-after-failed-sweep", "new", False), ("capped-step:cut", "standard", True)],
)
def test_exact_runs_meet_the_conditions_that_are_proved(examine, name, linesearch, bounded):
    constants = examine(name, linesearch, bounded).constants()
    result = search_against(constants, name, linesearch, bounded, 40)
    assert (result.hit, result.cases > 20) == (False, True)
    assert search_against(constants | {"tau": "theta/2"}, name, linesearch, bounded, 40).hit
