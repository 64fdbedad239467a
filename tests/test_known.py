"""What is known of a variant without a prover: what it keeps, what it loses, and its stalls."""

import itertools
import math
import random
import re
from fractions import Fraction as F
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import LEMMAS

import reflam
from reflam.records import Parameters
from reflam.variants import known
from reflam.variants.bowl import Start
from reflam.variants.names import read_variant
from reflam.variants.scaled import DependsOnScale, Scaled
from reflam.variants.stalls import find_stall, stall_from
from reflam.variants.variant import NAMED

SDBOX = "no-coupling+expansion-refused-on-bound+zero-length-trial+cut-step-stored-after-success"


def parameters(linesearch="standard", framework="lam", c=1e-10):
    return Parameters(1e-6, 0.5, 0.5, c, linesearch, framework)


@pytest.mark.parametrize("linesearch", ["standard", "new"])
@pytest.mark.parametrize(
    ("name", "lemma", "convergence"),
    [
        ("strict-inequality", None, "kept"),
        ("direction-forgotten", None, "kept"),
        ("direction-swapped-after-failure", None, "kept"),
        ("max-over-updated-steps", None, "kept"),
        ("no-coupling", "evaluation-bound-repaired", "kept"),
        ("shrink-only-after-failed-sweep", "step-recursion", "kept"),
        ("rejected-step-stored", "step-recursion", "kept"),
        ("steps-never-grow", "gradient-bound", "kept"),
        ("step-halved-after-success", "gradient-bound", "kept"),
        ("opposite-direction-not-tried", "gradient-bound", "lost"),
        ("decrease-linear-in-step", "sufficient-decrease", "lost"),
        ("steps-never-shrink", "step-recursion", "lost"),
        ("small-step-skipped", "gradient-bound-sharp", "lost"),
        ("capped-step=3", "gradient-bound-sharp", "kept"),
        ("capped-expansions", "gradient-bound-sharp", "unknown"),
    ],
)
def test_what_each_change_does_to_the_guarantees(name, lemma, convergence, linesearch):
    asked = read_variant(name), parameters(linesearch), False
    assert known.convergence(*asked) == convergence
    assert lemma in known.lost(*asked) if lemma else known.lost(*asked) == ()


def test_the_manual_says_of_each_name_what_is_known():
    page = (Path(__file__).parents[1] / "docs/variants.md").read_text("utf-8")
    said = {
        name: fate
        for fate, names in re.findall(r"^\| (kept.*?|lost|open) \| (.*)", page, re.MULTILINE)
        for name in re.findall("`(.*?)`", names)
    }
    for name, linesearch in itertools.product(NAMED, ["standard", "new"]):
        variant, p = read_variant(name), parameters(linesearch)
        if not known.in_effect(variant, False):
            stalls = name in ("cut-step-stored-after-failure", "snapped-to-bound")
            assert known.convergence(variant, p, True) == ("lost" if stalls else "kept")
            continue
        assert known.convergence(variant, p, False) == said[name][:4].replace("open", "unknown")
        missing = set(LEMMAS) - known.kept(variant, p, False)
        if "every lemma" in said[name]:
            assert missing == ({"evaluation-bound-repaired"} if "but" in said[name] else set())
        elif "breaks" in said[name]:
            assert known.lost(variant, p, False)


def test_sdbox_stalls_on_a_box_by_one_rule_alone():
    whole, p = read_variant(f"{SDBOX}+cut-step-stored-after-failure"), parameters()
    assert known.convergence(whole, p, True) == "lost"
    assert "coordinate-bound" in known.lost(whole, p, True)
    assert known.convergence(whole, p, False) == "kept"
    assert known.convergence(read_variant(SDBOX), p, True) == "kept"


def test_nothing_is_kept_because_its_parts_are():
    name = "no-coupling+shrink-only-after-failed-sweep"
    assert known.convergence(read_variant(name), parameters(), False) != "kept"


def test_a_proof_for_positive_numbers_says_nothing_of_zero():
    some, none = (read_variant(f"other-gamma-in-one-test:steps-2-3={it}") for it in (5, 0))
    assert known.convergence(some, parameters(), False) == "kept"
    assert known.kept(none, parameters(), False) == {"lower-bound"}


def test_no_table_speaks_of_a_users_rules():
    mine = read_variant(SimpleNamespace(next_direction=lambda search, p: 1))
    assert known.kept(mine, parameters(), False) == {"lower-bound"}


def test_a_stall_is_for_the_parameters_given():
    # With c above the threshold, no step is ever skipped.
    variant = read_variant("small-step-skipped:relative-failure=0.001")
    assert find_stall(variant, parameters(), False)
    assert not find_stall(variant, parameters(c=0.01), False)


@pytest.mark.parametrize(
    ("name", "bounded"),
    [
        ("opposite-direction-not-tried", False),
        ("decrease-linear-in-step", False),
        ("small-step-skipped:capped-failure", False),
        ("cut-step-stored-after-failure", True),
        ("snapped-to-bound", True),
    ],
)
def test_a_long_exact_run_bears_out_a_stall(name, bounded):
    stall = find_stall(read_variant(name), parameters(), bounded)
    p, x0, alpha0, box = stall.start
    given = {**p._asdict(), "alpha0": list(alpha0), "bounds": box, "variant": name}
    result = reflam.minimize(
        lambda x: sum(it * it for it in x) / 2, list(x0), **given, step_tol=0, max_iters=200
    )
    assert tuple(result.x) == stall.x != (0,) * len(x0)


@pytest.mark.parametrize("wait", [F(1, 2**10), F(1, 2**5000)])
def test_a_long_wait_is_no_stall(wait):
    def sufficient(decrease, step, p):
        return step < wait and decrease >= p.gamma * step**2

    assert not find_stall(read_variant(SimpleNamespace(sufficient=sufficient)), parameters(), False)


def test_a_rule_that_counts_its_calls_has_no_stall():
    calls = []

    def sufficient(decrease, step, p):
        calls.append(step)
        return len(calls) > 10**5 and decrease >= p.gamma * step**2

    assert not find_stall(read_variant(SimpleNamespace(sufficient=sufficient)), parameters(), False)


def test_resting_at_a_solution_on_a_bound_is_no_stall():
    p = Parameters(*[F(1, 2)] * 4, "standard", "lam")
    start = Start(p, (F(1),), (F(1),), (reflam.records.Walls(F(1), None),))
    assert not stall_from(start, read_variant("steps-never-shrink"))


def test_a_scaled_comparison_holds_for_every_scale_or_is_refused():
    rng, decided = random.Random(1), 0
    for _ in range(500):
        number = Scaled((power, F(rng.randint(-4, 4))) for power in range(-1, 3))
        try:
            sign = (number > 0) - (number < 0)
        except DependsOnScale:
            continue
        decided += 1
        for t in (F(1, 10**9), F(1, 2), F(999, 1000)):
            value = sum(factor * t**power for power, factor in number.terms)
            assert (value > 0) - (value < 0) == sign
    assert 100 < decided < 500


def rows():
    for (name, column), keeps in known.table().items():
        linesearch, box, _ = column.partition("-on-a-box")
        yield name, linesearch, bool(box), keeps


def test_no_run_refutes_what_the_table_keeps():
    for name, linesearch, bounded, keeps in itertools.islice(rows(), 0, None, 13):
        asked = read_variant(name), parameters(linesearch, "modified"), bounded
        assert not keeps & set(known.lost(*asked)), name
        assert not ("convergence" in keeps and find_stall(*asked)), name


def test_a_float_run_enforces_what_is_kept_with_no_false_alarm():
    rng = random.Random(2)

    def f(x):
        return sum(it * it / 2 + math.cos(2 * it) for it in x) + 1e3

    facts = {"grad": lambda x: [it - 2 * math.sin(2 * it) for it in x], "lipschitz": 5, "f_min": 0}
    for name, linesearch, bounded, keeps in rows():
        given = {key: rng.uniform(0.05, 0.95) for key in ("gamma", "theta", "delta", "c")}
        given |= {"linesearch": linesearch, "framework": rng.choice(["lam", "modified"])}
        given |= {"bounds": [(-1, 7), (0.3, 9)] if bounded else None, "alpha0": [0.01, 3]}
        report = reflam.minimize(f, [6.9, 5], variant=name, max_iters=8, **given, **facts).report
        for lemma in keeps - {"convergence", "phi-decrease"}:
            assert (report[lemma].caveat, report[lemma].violated) == (None, 0), (name, lemma)
