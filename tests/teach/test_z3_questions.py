"""The hypotheses and goals that the page shows are those that Z3 gets."""

import subprocess
import sys

import pytest

from proofs_checks.smt import questions
from proofs_checks.smt.obligations import LEMMAS, own
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.algebra import Algebra
from proofs_checks.smt.runner.code import Code, read_sources
from reflam.report.machine import smt
from reflam.report.typeset import as_text


class Overheard(Algebra):
    def __init__(self):
        super().__init__()
        self.asked = []

    def proves(self, facts, goal, name=""):
        self.asked.append((name, tuple(facts), goal))
        return super().proves(facts, goal, name)


@pytest.fixture(scope="module")
def prover():
    prover = Prover()
    prover.algebra = Overheard()
    return prover


@pytest.mark.parametrize("claim", LEMMAS)
def test_z3_gets_these_questions_and_needs_only_the_hypotheses_that_are_shown(claim, prover):
    shown = smt.derivation(claim)
    for obligation in own(claim):
        linesearch = obligation.arguments[0]
        prover.algebra.asked.clear()
        prover.discharge(obligation)
        asked = [(facts, goal) for name, facts, goal in prover.algebra.asked if name == claim]
        assert asked == questions.questions(claim, linesearch)
        sequents = shown.sequents[linesearch]
        assert {goal for it in sequents for goal in it.goals} == {goal for _, goal in asked}
        for _, hypotheses, goals in sequents:
            facts = [*shown.given, *hypotheses]
            assert prover.algebra.has_example(facts)
            assert all(prover.algebra.proves(facts, goal) for goal in goals)
            # No two unknowns share a symbol.
            names = {name for fact in (*facts, *goals) for name in smt._unknowns(fact)}
            assert len({smt._SYMBOLS[name] for name in names}) == len(names)


def plain(facts):
    letters = {"\u03b3": "y", "\u03b1\u0304": "A", "\u03b1": "a", "\u2212": "-"}
    texts = [as_text(smt.written(fact))[0][0].replace("\xa0", " ") for fact in facts]
    for letter, stand_in in letters.items():
        texts = [text.replace(letter, stand_in) for text in texts]
    return texts


def test_a_question_reads_as_the_paper_has_it():
    paths = {it.place: it for it in smt.derivation("coordinate-bound").sequents["standard"]}
    assert plain(paths["After Step 3"].goals) == ["s ≤ (y + L/2)·A", "-s ≤ (y + L/2)·A"]
    assert "|w₁ - s·A| ≤ L·A²/2" in plain(paths["After Step 3"].hypotheses)
    paths = {it.place: it for it in smt.derivation("sufficient-decrease").sequents["new"]}
    assert "y·((1/δ - 1)·a)² ≤ w₃ - w" in plain(paths["In Step 5"].hypotheses)
    assert plain(paths["After a failure"].goals) == ["0 ≤ D_k"]
    assert "θ² ≤ max(1/3, c²/2)" in plain(smt.derivation("phi-decrease").given)


def test_code_that_the_prover_cannot_follow_has_no_questions(monkeypatch):
    sources = read_sources()
    rules = sources["reflam.algorithm.rules"]
    sources["reflam.algorithm.rules"] = rules.replace("* step * step", "* float(step)")
    monkeypatch.setattr(questions, "_code", lambda: Code(sources))
    monkeypatch.setattr(questions, "_lemmas", questions._lemmas.__wrapped__)
    assert questions.questions.__wrapped__("psi-decrease", "standard") == []


def test_they_are_shown_without_z3():
    script = "import sys; sys.modules['z3'] = None; from reflam.cli import main; exit(main())"
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script, "explain", "sufficient-decrease"],
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert "show  0 ≤ D_k" in done.stdout
