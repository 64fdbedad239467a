"""`reflam explain`, and the lessons behind it."""

import os
import re
import subprocess
import sys

import pytest

from proofs_checks import coq, smt
from proofs_checks.proof import Proof
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.witnesses import STORED
from reflam.cli import main
from reflam.report import evidence, examples, source
from reflam.report.explain import claims as explain
from reflam.report.explain.layout import fitted, spell_out
from reflam.report.machine.coq import listing
from reflam.report.topics import TOPICS, look_up
from reflam.report.typeset import as_html, as_text


@pytest.fixture(autouse=True)
def nothing_checked(monkeypatch, tmp_path):
    monkeypatch.setenv("REFLAM_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("COLUMNS", "80")
    evidence._recalled.cache_clear()
    yield
    evidence._recalled.cache_clear()


def statuses(capsys):
    evidence._recalled.cache_clear()
    assert main(["explain"]) == 0
    rows = re.findall(r"^  (\S+)  +(\S+(?: \S+)*)", capsys.readouterr().out, re.MULTILINE)
    return dict(rows)


def test_the_list_has_every_claim_and_says_proved_of_none_that_was_not_checked(capsys):
    listed = statuses(capsys)
    assert set(LEDGER) < set(listed) == set(TOPICS)
    assert {name for name in listed if listed[name] == "refuted"} == {
        entry.id for entry in LEDGER.values() if not entry.true
    }
    assert "proved" not in listed.values()
    assert listed["gradient-bound"] == listed["iteration-postcondition"] == "has a proof"
    assert listed["lower-bound"] == "assumed"


def test_a_proof_counts_once_it_is_checked_and_coq_counts_only_with_z3(capsys, monkeypatch):
    def proof(claim, prover, scope=""):
        return Proof(claim=claim, evidence=prover, outcome="proved", scope=scope)

    theorems = [proof(theorem.claim, "coq", theorem.scope) for theorem in coq.THEOREMS]
    monkeypatch.setattr(coq, "recall", lambda: theorems)
    assert "proved" not in statuses(capsys).values()

    contracts = [proof(name, "smt") for name, topic in TOPICS.items() if "condition" in name]
    contracts.append(proof("step-conditions", "smt"))
    monkeypatch.setattr(smt, "recall", lambda: contracts)
    listed = statuses(capsys)
    assert listed["convergence"] == listed["phi-decrease-region-p"] == "proved"
    assert listed["phi-decrease"] == listed["iteration-bound"] == "refuted"
    assert listed["failed-iteration-cost"] == "has a proof"

    monkeypatch.setattr(coq, "recall", tuple)
    listed = statuses(capsys)
    assert (listed["convergence"], listed["iteration-postcondition"]) == (
        "has a proof",
        "proved",
    )


def test_a_witness_that_no_longer_fails_refutes_nothing(monkeypatch):
    # W16 lies inside region P.
    monkeypatch.setattr(evidence, "_run", lambda name: evidence.run_case(STORED["W16"]))
    monkeypatch.setattr(evidence, "refutation", evidence.refutation.__wrapped__)
    assert evidence.status(TOPICS["phi-decrease"]).word == "not reproduced"


@pytest.mark.parametrize("name", TOPICS)
def test_every_place_that_a_lesson_prints_holds_the_source_shown(name):
    text = explain.lesson(TOPICS[name])
    places = re.findall(r"^ +((?:reflam|proofs_checks)/\S+):(\d+)\s+(.*)", text, re.MULTILINE)
    assert any(path.startswith("reflam/algorithm/") for path, _, _ in places)
    for path, number, shown in places:
        lines = (source.ROOT / path).read_text(encoding="utf-8").splitlines()
        assert lines[int(number) - 1].strip() == shown
    for encoding in ("utf-8", "ascii"):
        assert max(map(len, fitted(text, encoding).splitlines())) <= 80
    assert "\\" not in text.partition("\nContract\n")[0], "some LaTeX was left as it is"
    assert "".join(map(spell_out, text)).count("?") == text.count("?")


@pytest.mark.parametrize("name", LEDGER)
def test_a_lesson_leads_from_the_paper_to_the_definition_and_to_the_evidence(name):
    entry, text = LEDGER[name], " ".join(explain.lesson(TOPICS[name]).split())
    assert all(place in text for place in (entry.place, *entry.labels))
    assert all(f" {other}" in text for other in entry.through)
    assert entry.through or re.search(r"Contract -+ .*\.py:\d+ def ", text)
    assert all(f"--witness {witness}" in text for witness in entry.witnesses)
    assert entry.witnesses or re.search(r"Formal proof -+ .*proofs_checks/\S+:\d+", text)


@pytest.mark.parametrize("name", LEDGER)
def test_a_claim_fares_in_its_exact_run_as_the_ledger_says(name):
    shown = examples.example(TOPICS[name])
    text = " ".join([*(cell for row in shown.rows for cell in row), *shown.conclusions])
    if LEDGER[name].true:
        assert " holds" in text
    assert ("FALSE" in text) == (not LEDGER[name].true)


def test_a_coq_script_is_followed_down_to_both_halves_of_the_gradient_bound():
    (proof,) = evidence.formal(TOPICS["gradient-bound"])
    found = listing(proof.source)
    script = "\n".join(line for block in found.script for line in block.lines)
    assert all(f"* {constant} * M (S k)" in script for constant in ("c_success", "c_failure"))
    assert any(name.startswith("`c_success` is") for name in found.names)


def test_the_small_run_is_the_one_worked_by_hand():
    # x₁: 1, 2 and 4 gain 9/2, 8 and 12, and 8 gains 8 < 16. x₂: −2 gains 3/2 ≥ γ·4.
    first = examples.example(TOPICS["sufficient-decrease"]).rows[0]
    plain = [cell.replace("\N{MINUS SIGN}", "-") for cell in first]
    assert plain == ["0", "(-5, 7/4)", "449/32", "(1, 1)", "(4, -2)", "8", "4 ≤ 27/2 holds"]


@pytest.mark.parametrize("name", source.ANCHORS)
def test_an_anchor_is_found_in_the_source(name):
    function, text = source.ANCHORS[name]
    assert sum(text in line for line in source.of_function(function).lines) == 1


def test_the_lessons_agree_with_the_ledger():
    for topic in TOPICS.values():
        blamed = [name for step in topic.steps for name in step.broken_by]
        assert sorted(blamed) == sorted(topic.witnesses), topic.id
        assert bool(topic.part_of) == (topic.kind == "line"), topic.id
        assert bool(topic.grid) == (topic.kind in ("result", "repair")), topic.id
        if not topic.witnesses:
            assert all(LEDGER[name].true for name in topic.rests_on), topic.id
        prose = " ".join([topic.statement, *(step.text for step in topic.steps)])
        assert set(re.findall(r"`(\w+-[\w-]+)`", prose)) <= set(TOPICS), topic.id


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("Proposition 1", "gradient-bound"),
        ("prop. 3.2", "gradient-bound"),
        (r"\ref{bound_grad}", "gradient-bound"),
        ("eq:bound_Phikkm1", "phi-decrease"),
        ("PHI_DECREASE", "phi-decrease"),
        ("Proposition 3.3", "steps-vanish"),
        ("Corollary 3.4", "convergence"),
        ("Proposition 4.1", "iteration-bound"),
        ("Proposition 4.2", "evaluation-bound-standard evaluation-bound-new"),
        ("suffdeccond", "sufficient-decrease new-decrease-chain"),
        ("eq1_1", "failed-iteration-forward-slope"),
        ("W1", "phi-decrease"),
    ],
)
def test_a_name_leads_to_its_claims(name, ids):
    assert [topic.id for topic in look_up(name)] == ids.split()


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("gradiant-bound", "Did you mean 'gradient-bound'"),
        ("Propositon 1", "Did you mean 'Proposition 1'"),
        ("no-cupling", "Did you mean 'no-coupling'"),
        ("capped-step:cit", "Its forms are"),
        ("psi", "Did you mean 'psi-decrease'"),
        ("", "`reflam explain` lists them"),
        ("z" * 100_000, "`reflam explain` lists them"),
    ],
    ids=lambda value: value[:20],
)
def test_an_unknown_name_is_refused_with_advice(name, advice, capsys):
    assert main(["explain", name]) == 2
    printed = capsys.readouterr()
    assert (printed.out, advice in printed.err) == ("", True)


def test_a_terminal_without_greek_gets_words():
    done = subprocess.run(
        [sys.executable, "-m", "reflam", "explain", "Proposition", "4.1"],
        env=os.environ | {"PYTHONIOENCODING": "ascii", "COLUMNS": "80"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "c_tilde = gamma min{c^2, 1 - c^2/2}" in done.stdout
    assert "12 <= 11" in done.stdout
    assert "\\" not in done.stdout


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"\frac{a+b}{cd} M_{k+1}^2", "(a + b)/(cd)·M_{k+1}²"),
        (r"\frac{a}{b^2} \le -\sqrt{n-1} L", "a/b² ≤ -√(n - 1)·L"),
        (r"\frac{1}{\ln(1/x)}", "1/(ln(1/x))"),
        (r"n \frac{\ln a}{2} (\log n)^{2a}", "n ln a/2·(log n)^{2a}"),
        (r"c_1 M_k x^{-2}", "c₁M_k x^{-2}"),
    ],
)
def test_a_formula_in_plain_text_keeps_its_meaning(latex, plain):
    ((text, displayed),) = as_text(f"$${latex}$$")
    assert (text.replace("\N{MINUS SIGN}", "-"), displayed) == (plain, True)


def test_every_character_of_our_mathematics_is_known_to_be_in_the_font():
    prose = [text for t in TOPICS.values() for text in (t.statement, t.brief, *t.notation)]
    prose += [step.text for topic in TOPICS.values() for step in topic.steps]
    formulas = re.findall(r"<math.*?</math>", "".join(map(as_html, prose)), re.DOTALL)
    used = set(re.sub(r"<.*?>", "", "".join(formulas)))
    listed = (source.ROOT / "reflam/report/page/assets/math-licence.txt").read_text(
        encoding="utf-8"
    )
    assert {c for c in used if not (c.isascii() or c.isspace() or "Α" <= c <= "ω")} <= set(listed)  # noqa: RUF001
