"""The Coq proofs check, and each way of cheating or drifting is caught. These tests run Coq."""

import shutil
from fractions import Fraction

import pytest
from support import break_boxes

from proofs_checks import coq
from proofs_checks.coq import kernel, samples, verify
from proofs_checks.coq.theorems import THEORIES
from proofs_checks.coq.traces import accepted
from proofs_checks.coq.workspace import Refused, Workspace, find_coq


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
    assert {p.claim for p in proofs} >= {theorem.claim for theorem in coq.THEOREMS}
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
    """`check` from the built library, with these files replaced, and for no claim of Python's."""

    def check(files):
        def build(space, theories, progress):
            shutil.copytree(built.directory, space.directory, dirs_exist_ok=True)
            for name, text in files.items():
                space.compile(name, text)

        monkeypatch.setattr(kernel, "build", build)
        monkeypatch.setattr(verify, "scripts", list)
        return coq.check()

    return check


def test_an_admitted_lemma_fails_the_check_and_is_not_cached(check_from, cache):
    cheat = "Lemma later : False. Admitted." + BY_FALSE.format("later")
    files = {
        "Theorems": changed("Theorems", STEP_SUM, cheat),
        "Lines": "",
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
