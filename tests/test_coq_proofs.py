"""The Coq proofs check, and each way of cheating or drifting is caught. These tests run Coq."""

from fractions import Fraction

import pytest
from benchmarks.proved import NO_STEP_IN_PHI, WIDER_REGION, Slip, by_coq, made
from support import planted

from proofs_checks import coq, smt
from proofs_checks.coq import agreement, kernel, samples, verify
from proofs_checks.coq.theorems import THEORIES
from proofs_checks.coq.traces import accepted
from proofs_checks.coq.workspace import Refused
from proofs_checks.ledger.audit import proofs_of
from proofs_checks.ledger.gather import replay_stored
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.smt import chain, obligations
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.coordinate_bound import coordinate_bound
from reflam.algorithm.method import Method
from reflam.algorithm.rules import Rules
from reflam.kinds import New
from reflam.records import Walls
from reflam.variants.on_a_box import OnABox


@pytest.fixture
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("REFLAM_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def changed(name, old, new):
    text = (THEORIES / f"{name}.v").read_text(encoding="utf-8")
    assert text.count(old) == 1
    return text.replace(old, new)


def test_every_entry_is_proved_or_refuted_and_its_proofs_are_then_recalled(prebuilt, cache):
    assert coq.recall() == ()
    steps = []
    proofs = coq.check(progress=steps.append)
    assert [(p.claim, p.detail) for p in proofs if not p.proved] == []
    assert {p.claim: p.scope for p in proofs if p.scope} == {
        "phi-decrease": "region P",
        "iteration-bound": "region P",
    }
    assert "Coq: types and assumptions" in steps

    steps.clear()
    assert coq.check(progress=steps.append) == coq.recall() == proofs
    general = coq.of_variants(progress=steps.append)
    assert [(p.claim, p.proved) for p in general] == [(t.claim, True) for t in coq.VARIANT_THEOREMS]
    assert steps == []
    assert [entry.suffix for entry in cache.iterdir()] == [".json"]

    # tests/smt shows that Z3 proves its link.
    for boxes in (False, True):
        link_1 = [smt.result(claim, "proved", boxes) for claim in obligations.CLAIMS]
        both = chain.combine(link_1, coq.check(boxes=boxes))
        # The lines of the paper's proofs say nothing of bounds.
        for entry in (it for it in LEDGER.values() if not (boxes and it.kind == "line")):
            found = Assessment(entry := entry.under(boxes=boxes))
            found.proofs = proofs_of(entry, both.get(entry.proved_as[0], ()))
            if not entry.true:
                replay_stored(found)
            assert found.status == ("proved" if entry.true else "refuted"), (entry.id, boxes)


@pytest.mark.parametrize("slip", [WIDER_REGION, NO_STEP_IN_PHI], ids=lambda slip: slip.claim)
def test_a_claim_that_is_made_false_in_python_is_no_longer_proved(space, slip):
    (proof,) = by_coq(space, slip)
    assert proof.outcome == "failed"
    assert proof.detail == "Coq could not derive the claim as Python defines it"


def test_a_claim_that_is_false_on_a_box_alone_loses_its_proof_there_alone(space):
    """A success that stops at a bound may leave a slope above κ_s·α̃."""
    own = [it for it in agreement.scripts() if it.entry.id == "coordinate-bound"]
    with made(Slip("coordinate-bound", "if on_a_box", "if False", coordinate_bound)):
        proofs = coq._results("proved", "", agreement.derive(space, own).objections)
    assert [(it.claim, it.boxes) for it in proofs if not it.proved] == [("coordinate-bound", True)]


STEP_SUM = "Theorem step_sum : Statements.step_sum.\nProof. instance @steps_summable. Qed."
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
def no_claims(monkeypatch):
    """The check derives none of Python's claims, which takes most of its time."""
    monkeypatch.setattr(verify, "scripts", list)


def test_an_admitted_lemma_fails_the_check_and_is_not_cached(prebuilt, no_claims, cache):
    cheat = "Lemma later : False. Admitted." + BY_FALSE.format("later")
    prebuilt |= {"Theorems": changed("Theorems", STEP_SUM, cheat), "Lines": ""}
    proofs = coq.check()
    assert {p.outcome for p in proofs} == {"failed"}
    assert "Theorems.later : False" in proofs[0].detail
    assert list(cache.iterdir()) == []


def test_a_proof_that_does_not_check_is_named_by_file_and_line(space):
    text = changed("Theorems", "@steps_summable", "@no_such_lemma")
    line = text[: text.index("@no_such_lemma")].count("\n") + 1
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
        # x₀ is (1/2, 3, −2).
        alone._replace(box=(Walls(1, None), Walls(), Walls())),
        alone._replace(box=(Walls(), Walls(), Walls(None, -3))),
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


def _from_y(true, method, f, alpha, d, reference, step):
    return true(method, f, alpha, d, f.f_y, step)


def _with_step(wrong):
    """`wrong` has the step of the last accepted trial, and that of the expansion."""

    def test(true, method, f, alpha, d, reference, step):
        step = wrong(f.last.alpha, alpha) if f.last else step
        return true(method, f, alpha, d, reference, step)

    return planted(Method, "test", test)


def _cut_step_shrunk(true, rules, s, p):
    return p.theta * s.trials[-1].alpha if s.failed and s.trials else true(rules, s, p)


BROKEN_CODE = {
    "gamma halved": planted(Rules, "required", lambda true, *given: true(*given) / 2),
    "a tie refused": planted(
        Rules, "sufficient", lambda _, rules, decrease, step, p: decrease > p.gamma * step**2
    ),
    "theta after a success": planted(
        Rules, "next_step", lambda _, rules, s, p: p.theta * max(s.alpha, s.alpha_bar)
    ),
    "the coupling dropped": planted(Rules, "first_step", lambda _, rules, step, *rest: step),
    "a reversal forgotten": planted(Rules, "next_direction", lambda *given: 1),
    "the last of equals": planted(Rules, "best", lambda true, rules, all: true(rules, all[::-1])),
    "the new test from f(y)": planted(Method, "test", _from_y),
    "the new test's step": _with_step(lambda last, longer: longer),
    "the standard test's step": _with_step(lambda last, longer: last),
    "a step past the wall skipped": planted(OnABox, "trial_at_wall", lambda *given: None),
    "a cut expansion tested without rho": planted(
        New, "cut_test", lambda _, kind, decrease, alpha, beta, delta: (decrease, beta - alpha)
    ),
    "a failure's cut step shrunk": planted(Rules, "next_step", _cut_step_shrunk),
    "a short success stored": planted(OnABox, "was_cut_short", lambda *given: False),
}


def test_each_one_line_change_to_the_code_gives_a_trace_that_coq_rejects(space, monkeypatch):
    original, first_to_differ = [trace.states for trace in samples.genuine()], {}
    for name, plant in BROKEN_CODE.items():
        with monkeypatch.context() as patch:
            plant(patch)
            differ = [trace for trace in samples.genuine() if trace.states not in original]
        assert differ, name
        first_to_differ[name] = differ[0]
    answers = dict(zip(BROKEN_CODE, accepted(space, [*first_to_differ.values()]), strict=True))
    assert answers == dict.fromkeys(BROKEN_CODE, False)


def test_code_that_departs_fails_every_claim(prebuilt, no_claims, cache, monkeypatch):
    BROKEN_CODE["the coupling dropped"](monkeypatch)
    proofs = coq.check()
    assert {p.outcome for p in proofs} == {"failed"}
    assert "rejects the code's trace on a quartic (standard, lam)" in proofs[0].detail


def test_code_that_never_leaves_a_linesearch_is_refused(space, monkeypatch):
    planted(Rules, "sufficient", lambda *given: True)(monkeypatch)
    with pytest.raises(Refused, match="more than 200 calls of f"):
        verify.check_traces(space)
