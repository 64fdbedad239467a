"""The Coq proofs check, and each way of cheating or drifting is caught. These tests run Coq."""

import dataclasses
import inspect
import re
import shutil
from fractions import Fraction

import pytest
from support import break_boxes

from proofs_checks import coq
from proofs_checks.coq import agreement, kernel, samples, verify
from proofs_checks.coq.theorems import THEORIES
from proofs_checks.coq.traces import LINESEARCHES, accepted
from proofs_checks.coq.workspace import Refused, Workspace, find_coq
from proofs_checks.exact.case import Case
from proofs_checks.exact.enclosure import bounds
from proofs_checks.exact.run import run_case
from proofs_checks.statements.constants import iteration_limit
from reflam.claims import CLAIMS, complexity, gradient_bound, phi_decrease, sufficient_decrease
from reflam.claims.claim import Claim
from reflam.problems.piecewise import PARABOLA, separable
from reflam.records import Parameters


@pytest.fixture(scope="module")
def built(system_program, tmp_path_factory):
    system_program("coqc", "coq")
    space = Workspace(find_coq(), tmp_path_factory.mktemp("coq"))
    kernel.build(space, THEORIES, lambda step: None)
    return space


@pytest.fixture
def space(built, tmp_path):
    """A copy of the built library, to change at will."""
    return Workspace(built.coq, shutil.copytree(built.directory, tmp_path / "library"))


@pytest.fixture
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("REFLAM_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def changed(name, old, new):
    text = (THEORIES / f"{name}.v").read_text(encoding="utf-8")
    assert text.count(old) == 1
    return text.replace(old, new)


def test_every_claim_is_proved_and_then_recalled(system_program, cache):
    system_program("coqc", "coq")
    assert coq.recall() == ()
    steps = []
    proofs = coq.check(progress=steps.append)
    assert [(p.claim, p.detail) for p in proofs if not p.proved] == []
    assert [p.claim for p in proofs] == [theorem.claim for theorem in coq.THEOREMS]
    assert {p.claim: p.scope for p in proofs if p.scope} == {
        "phi-decrease": "region P",
        "iteration-bound": "region P",
    }
    assert "Coq: Theorems.v" in steps

    steps.clear()
    assert coq.check(progress=steps.append) == coq.recall() == proofs
    assert steps == []
    assert [entry.suffix for entry in cache.iterdir()] == [".json"]


STEP_SUM = "Theorem step_sum : Statements.step_sum.\nProof. exact @steps_summable. Qed."
BY_FALSE = "\nTheorem step_sum : Statements.step_sum. Proof. destruct {}. Qed."


@pytest.mark.parametrize(
    ("cheat", "complaint"),
    [
        pytest.param(
            "Axiom luck : False." + BY_FALSE.format("luck"), "Theorems.luck : False", id="axiom"
        ),
        pytest.param(
            "Module Classical_Prop. Axiom classic : False. End Classical_Prop."
            + BY_FALSE.format("Classical_Prop.classic"),
            "Theorems.Classical_Prop.classic",
            id="axiom-with-an-allowed-name",
        ),
        pytest.param(
            "Unset Guard Checking. Fixpoint loop (m : nat) : False := loop m. Set Guard Checking."
            + BY_FALSE.format("(loop O)"),
            "loop is assumed to be guarded",
            id="endless-recursion",
        ),
        pytest.param(
            "Theorem step_sum : False -> Statements.step_sum. Proof. easy. Qed.",
            'expected to have type "Statements.step_sum"',
            id="extra-hypothesis",
        ),
        pytest.param("", "Theorems.step_sum was not found", id="missing-theorem"),
    ],
)
def test_a_cheat_that_compiles_is_caught(space, cheat, complaint):
    space.compile("Theorems", changed("Theorems", STEP_SUM, cheat))
    with pytest.raises(Refused, match=complaint):
        kernel.check_theorems(space)


@pytest.fixture
def check_from(built, cache, monkeypatch):
    """`check` from the built library, with these files replaced and one claim's definition."""

    def check(files, definition=agreement.DEFINITIONS[0]):
        def build(space, theories, progress):
            shutil.copytree(built.directory, space.directory, dirs_exist_ok=True)
            for name, text in files.items():
                space.compile(name, text)

        monkeypatch.setattr(kernel, "build", build)
        monkeypatch.setattr(verify, "DEFINITIONS", [definition])
        return coq.check()

    return check


def test_an_admitted_lemma_fails_the_check_and_is_not_cached(check_from, cache):
    cheat = "Lemma later : False. Admitted." + BY_FALSE.format("later")
    files = {
        "Theorems": changed("Theorems", STEP_SUM, cheat),
        "Agreement": (THEORIES / "Agreement.v").read_text(encoding="utf-8"),
    }
    proofs = check_from(files)
    assert {p.outcome for p in proofs} == {"failed"}
    assert "Theorems.later : False" in proofs[0].detail
    assert list(cache.iterdir()) == []


def test_a_proof_that_does_not_check_is_named_by_file_and_line(space):
    text = changed("Theorems", "exact @steps_summable", "exact @M_vanishes")
    line = text[: text.index("exact @M_vanishes")].count("\n") + 1
    with pytest.raises(Refused, match=f'Theorems.v", line {line},'):
        space.compile("Theorems", text)


def test_the_rules_of_the_first_state_and_of_the_parameters_are_checked(space):
    trace = samples.genuine()[0]
    start = trace.states[0]
    alone = trace._replace(states=(start,), searches=())
    wrong = [
        *(
            alone._replace(states=(start._replace(**change),))
            for change in ({"d": (1, -1, 1)}, {"alpha_tilde": (1, 0, 1)}, {"value": 0})
        ),
        *(
            alone._replace(p=trace.p._replace(**change))
            for change in ({"gamma": 0}, {"theta": 1}, {"delta": 0}, {"c": 1})
        ),
        trace._replace(p=trace.p._replace(framework="modified")),
        trace._replace(f=(*trace.f, (Fraction(1, 1000), (0, 0)))),
    ]
    assert accepted(space, [trace, alone, *wrong]) == [True, True] + [False] * len(wrong)


def test_a_tampered_trace_is_rejected_wherever_the_change_is(space):
    trace = samples.genuine()[0]
    wrong = []
    for k in range(1, len(trace.states)):
        head = trace._replace(states=trace.states[: k + 1], searches=trace.searches[:k])
        wrong += [
            it._replace(
                states=it.states + trace.states[k + 1 :], searches=it.searches + trace.searches[k:]
            )
            for it in samples.tampered(head)
        ]
    assert accepted(space, [trace, *wrong]) == [True] + [False] * 75


def test_the_check_fails_if_a_tampered_trace_gets_through(space, monkeypatch):
    monkeypatch.setattr(samples, "tampered", lambda trace: [trace._replace(name="the same")])
    with pytest.raises(Refused, match="accepts a tampered trace: the same"):
        verify.check_traces(space)


BROKEN_CODE = {
    "gamma halved": ("decrease >= gamma *", "decrease >= gamma / 2 *"),
    "a tie refused": ("decrease >= gamma *", "decrease > gamma *"),
    "theta on the wrong step": ("if s.failed else s.alpha", "if s.failed else p.theta * s.alpha"),
    "the coupling dropped": ("max(alpha_tilde, floor)", "alpha_tilde"),
    "a reversal forgotten": ("d = [s.d for s in searches]", "d = state.d"),
    "the last of equals chosen": ("pair: pair[1].value", "pair: (pair[1].value, -pair[0])"),
    "the new test from f(y)": ("sufficient(trial.value -", "sufficient(f_y -"),
    "the new test's step": ("(1 / p.delta - 1) * trial.alpha", "longer.alpha"),
    "the standard test's step": ("p.gamma, longer.alpha)", "p.gamma, trial.alpha)"),
}


def test_each_one_line_change_to_the_code_gives_a_trace_that_coq_rejects(space, monkeypatch):
    original, first_to_differ = samples.genuine(), {}
    for name, (old, new) in BROKEN_CODE.items():
        with monkeypatch.context() as patch:
            break_boxes(patch, old, new)
            differ = [trace for trace in samples.genuine() if trace not in original]
        assert differ, name
        first_to_differ[name] = differ[0]
    answers = dict(zip(BROKEN_CODE, accepted(space, [*first_to_differ.values()]), strict=True))
    assert answers == dict.fromkeys(BROKEN_CODE, False)


def test_code_that_departs_fails_every_claim(check_from, monkeypatch):
    break_boxes(monkeypatch, *BROKEN_CODE["the coupling dropped"])
    proofs = check_from({})
    assert {p.outcome for p in proofs} == {"failed"}
    assert "rejects the code's trace on a quartic (standard, lam)" in proofs[0].detail


def test_code_that_never_leaves_a_linesearch_is_refused(space, monkeypatch):
    break_boxes(monkeypatch, "while sufficient(", "while not sufficient(")
    with pytest.raises(Refused, match="more than 200 calls of f"):
        verify.check_traces(space)


def edited_claims(*edits):
    """The claims, from their source with each (old, new) replaced."""
    modules = (sufficient_decrease, gradient_bound, phi_decrease, complexity)
    source = "\n".join(map(inspect.getsource, modules))
    # One namespace for all, in which no import may bring an unedited helper back.
    source = re.sub(r"from reflam.claims.(gradient_bound|sufficient_decrease) .*", "", source)
    for old, new in edits:
        assert old in source
        source = source.replace(old, new)
    names = {"__name__": "reflam.claims.edited"}
    exec(source, names)
    return {it.id: agreement.of_claim(it) for it in names.values() if isinstance(it, Claim)}


def test_a_theorem_does_not_count_for_a_claim_with_another_constant(space):
    edits = {
        "sufficient-decrease": ("else (1 - p.delta) * alpha", "else alpha"),
        "phi-decrease": ("min(p.c**2, 1 - p.c**2 / 2)", "max(p.c**2, 1 - p.c**2 / 2)"),
        "gradient-bound": ("a = it.n * it.lipschitz * step", "a = it.lipschitz * step"),
        "gradient-bound-sharp": ("2 * ceil_log2**2", "ceil_log2**2"),
        "evaluation-bound-repaired": ("1 + 2 * searches", "2 * searches"),
    }
    claims = edited_claims(*edits.values())
    found = agreement.agreements(space, [claims[name] for name in (*edits, "step-recursion")])
    assert {name: it.holds for name, it in found.items()} == {
        **dict.fromkeys(edits, False),
        "step-recursion": True,
    }


def test_a_theorem_that_assumes_more_than_its_claim_fails_that_claim_alone(check_from, cache):
    claim = dataclasses.replace(complexity.step_sum, needs=())
    proofs = check_from({}, agreement.of_claim(claim))
    assert {p.claim: p.outcome for p in proofs if not p.proved} == {"step-sum": "failed"}
    assert list(cache.iterdir()) == []


def test_region_p_is_the_same_on_both_sides_of_each_border(space):
    # θ² = 1/3 at 0.57735. With c = 9/10, θ² = c²/2 at 0.63640.
    # With δ = 5/11, ρ = 3/8, and c² = 2ρ/3 at exactly 1/2.
    points = [
        ("0.5773", "1/2", "standard", True),
        ("0.5774", "1/2", "standard", False),
        ("0.6363", "9/10", "standard", True),
        ("0.6364", "9/10", "standard", False),
        ("1/2", "1/2", "new", True),
        ("1/2", "0.5001", "new", False),
        ("0.5774", "1/2", "new", False),
    ]
    caveat = next(claim.caveat for claim in CLAIMS if claim.id == "phi-decrease")
    lines = ["From Reflam Require Import Sums."]
    for theta, c, linesearch, inside in points:
        p = Parameters(Fraction(1), Fraction(theta), Fraction(5, 11), Fraction(c), linesearch)
        assert (caveat(p) is None) == inside
        method = f"Build_Method 1 1 ({p.theta}) (5/11) ({p.c}) {LINESEARCHES[linesearch]} LAM"
        lines += [
            f"Goal {'' if inside else '~'} @region_P ({method}).",
            "unfold region_P, rho, Rmax; simpl; destruct (Rle_dec _ _).",
            "all: intuition (discriminate || lra). Qed.",
        ]
    space.compile("Region", "\n".join(lines))


def test_the_printed_iteration_bound_has_the_ledgers_value(space):
    # n = 4, L = 1, γ = θ = 1/2, δ = 1/4 and c = 1/2 give c₁ = (1/2 + 3)/(1/4) = 14 and c̃ = 1/8.
    # Φ₀ = 2 + (1/16)·1, so with ε = 1/2 the bound is 4·196·(33/16)·8·4 = 51744.
    half, ones = Fraction(1, 2), (Fraction(1),) * 4
    constants = {"gamma": half, "theta": half, "delta": half / 2, "c": half, "epsilon": half}
    case = Case(f=separable([PARABOLA] * 4), x0=ones, alpha0=ones, **constants)
    assert bounds(iteration_limit(run_case(case))) == (51744, 51744)
    bound = "INR n * c_1 ^ 2 * (Phi 0 - f_min) / c_tilde / eps ^ 2"
    assert f"INR j <= ceiling ({bound})." in coq.Theorem("iteration-bound").statement
    space.compile(
        "Printed",
        f"""From Reflam Require Import Sums.
        #[local] Instance method : Method := Build_Method 4 (1/2) (1/2) (1/4) (1/2) Standard LAM.
        Goal forall (o : Objective) (r : Run) eps,
          L = 1 -> f_min = 0 -> f (x 0) = 2 -> M 0 = 1 -> eps = 1/2 -> {bound} = 51744.
        intros o r eps HL Hmin Hf HM ->. unfold c_1, c_success, c_failure, c_tilde, Phi.
        rewrite HL, Hmin, Hf, HM. cbn [n gamma theta delta c method].
        replace (INR 4) with (2 * 2) by (simpl; ring).
        rewrite sqrt_square, (Rmin_right (1/2)), Rmin_left, Rmax_left by lra. field. Qed.""",
    )
