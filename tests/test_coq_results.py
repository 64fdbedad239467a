"""What `check` reports when Coq is absent or stops, and what it is given. These need no Coq."""

import re
import shutil
from pathlib import Path

import pytest

import reflam
from proofs_checks import coq, proof
from proofs_checks.coq import kernel, samples
from proofs_checks.coq.theorems import STATED, THEORIES
from proofs_checks.coq.traces import accepted
from proofs_checks.coq.workspace import Coq, workspace

ROOT = Path(reflam.__file__).parents[1]


@pytest.fixture(autouse=True)
def cache(monkeypatch, tmp_path):
    monkeypatch.setenv("REFLAM_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def stand_in(monkeypatch, tmp_path):
    """Puts on the PATH a coqc of this version that runs these shell commands on any file."""

    def install(commands, version="8.16.1"):
        program = tmp_path / "coqc"
        greeting = f'[ "$1" = --version ] && echo "Coq, version {version}" && exit'
        program.write_text(f"#!/bin/sh\n{greeting}\n{commands}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return install


def test_without_coq_each_claim_says_which_package_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    proofs = coq.check()
    assert {p.claim for p in proofs} >= {theorem.claim for theorem in coq.THEOREMS}
    assert all(p.outcome == "unavailable" and "the package coq" in p.detail for p in proofs)
    assert {p.outcome for p in coq.of_variants()} == {"unavailable"}
    assert coq.recall() == ()


NO_LIBRARY = "echo 'Error: No applicable tactic.' >&2; exit 1"
NO_PROOF = f'[ "$5" = Install.v ] && exit; {NO_LIBRARY}'


@pytest.mark.parametrize(
    ("commands", "version", "outcome", "detail"),
    [
        (NO_PROOF, "8.16.1", "failed", "Statements.v: Error: No applicable tactic"),
        (NO_PROOF, "8.20.0", "unavailable", "written for Coq 8.16"),
        (NO_LIBRARY, "8.16.1", "unavailable", "cannot use its own library"),
        ("kill -9 $$", "8.16.1", "unavailable", "status -9"),
        ("echo 'Error: Out of memory.' >&2; exit 1", "8.16.1", "unavailable", "Out of memory"),
        ("exit 0", "8.16.1", "unavailable", "Python.out"),
        ("exit 0", "", "unavailable", "which version"),
    ],
)
def test_a_build_that_stops_proves_nothing(stand_in, cache, commands, version, outcome, detail):
    stand_in(commands, version)
    proofs = coq.check()
    assert len(proofs) >= len(coq.THEOREMS)
    assert all(p.outcome == outcome and detail in p.detail for p in proofs)
    assert list(cache.glob("*")) == []


def test_an_interrupted_build_leaves_nothing(stand_in, cache):
    def interrupt(step):
        if step == "Coq: Theorems.v":
            raise KeyboardInterrupt

    stand_in("exit 0")
    with pytest.raises(KeyboardInterrupt):
        coq.check(progress=interrupt)
    assert list(cache.iterdir()) == []


def test_two_builds_at_once_share_no_directory(cache):
    with workspace(Coq("", "")) as one, workspace(Coq("", "")) as other:
        assert one.directory != other.directory
        assert one.directory.parent == other.directory.parent == cache


def test_a_cache_that_cannot_be_made_does_not_stop_a_build(cache):
    cache.write_text("a file in the way")
    with workspace(Coq("", "")) as space:
        assert space.directory.is_dir()


@pytest.mark.parametrize(
    "edited",
    [
        "proofs_checks/coq/theories/Gradient.v",
        "proofs_checks/coq/samples.py",
        "proofs_checks/statements/coordinate_bound.py",
        "reflam/algorithm/linesearches.py",
        "reflam/claims/complexity.py",
        "reflam/claims/any_variant.py",
        "reflam/variants/on_a_box.py",
        "proofs_checks/statements/constants.py",
        "proofs_checks/symbolic/reader.py",
        "proofs_checks/own_claims/premises.py",
        "reflam/kinds.py",
        "reflam/records.py",
        "the version of Coq",
    ],
)
def test_a_stored_success_ends_with_any_change(stand_in, monkeypatch, tmp_path, edited):
    for package in ("reflam", "proofs_checks"):
        shutil.copytree(ROOT / package, tmp_path / package)
    monkeypatch.setattr(coq, "__file__", str(tmp_path / "proofs_checks/coq/__init__.py"))
    monkeypatch.setattr(proof, "__file__", str(tmp_path / "proofs_checks/proof.py"))
    monkeypatch.setattr(coq, "THEORIES", tmp_path / "proofs_checks/coq/theories")
    monkeypatch.setattr(coq, "check_everything", lambda *arguments: {})
    stand_in("exit 1")
    assert coq.check() == coq.recall()

    if edited == "the version of Coq":
        stand_in("exit 1", version="8.16.2")
    else:
        with (tmp_path / edited).open("a") as file:
            file.write("\n")
    assert coq.recall() == ()


def test_each_theorem_points_at_its_statement():
    for theorem in STATED:
        path, line = theorem.source.split(":")
        lines = (ROOT / path).read_text(encoding="utf-8").splitlines()[int(line) - 1 :]
        assert lines[0].startswith(f"Definition {theorem.name} :=")
        assert "\n".join(lines).startswith(theorem.statement)
        assert theorem.statement.endswith(".")
        assert ("region_P" in theorem.statement) == (theorem.scope == "region P")


def test_every_file_is_built_and_every_statement_is_checked():
    assert set(kernel.FILES) == {*kernel.WRITTEN, *(file.stem for file in THEORIES.glob("*.v"))}
    for family in ("", "Box", "Variant"):
        text = (THEORIES / f"{family}Theorems.v").read_text(encoding="utf-8")
        proved = re.findall(r"^Theorem (\w+)", text, re.MULTILINE)
        assert sorted(proved) == sorted(it.name for it in STATED if it.family == family)


def test_each_theorem_has_one_form_on_a_box(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    on_a_box = sorted((it.claim, it.scope) for it in coq.check(boxes=True))
    assert on_a_box == sorted((it.claim, it.scope) for it in coq.THEOREMS)


def test_not_even_an_unused_lemma_is_admitted():
    """Print Assumptions sees only what a theorem uses."""
    for file in THEORIES.glob("*.v"):
        words = set(re.findall(r"\w+", file.read_text(encoding="utf-8")))
        assert not words & {"Admitted", "admit", "Axiom", "Conjecture", "Parameter"}, file.name


@pytest.mark.parametrize("output", ["", "Error", "Axioms:\nTheory:\nSet is impredicative"])
def test_unfamiliar_output_of_print_assumptions_is_no_pass(output):
    assert kernel.assumed(output)


def features(trace):
    """The kinds of step that a trace has, found from its records and the paper's tests."""
    p = trace.p
    for before, searches in zip(trace.states, trace.searches, strict=False):
        values = [search.value for search in searches]
        if min(values) < before.value and values.count(min(values)) > 1:
            yield "equal end points"
        if all(search.failed for search in searches):
            yield "failed iteration"
        for search, step, d in zip(searches, before.alpha_tilde, before.d, strict=True):
            if search.alpha_bar > step:
                yield "coupling"
            if search.failed:
                continue
            opening = search.trials[int(search.d != d)]
            turn = "reversal" if search.d != d else "forward"
            yield turn
            if search.f_y - opening.value == p.gamma * opening.alpha**2:
                yield f"{turn} tie"
            if search.alpha > search.alpha_bar:
                yield "expansion" if search.alpha * p.delta == opening.alpha else "expansions"
                earlier, last = search.trials[-3:-1]
                if p.linesearch == "standard":
                    gain, length = search.f_y - last.value, last.alpha
                else:
                    gain, length = earlier.value - last.value, last.alpha - earlier.alpha
                if gain == p.gamma * length**2:
                    yield "expansion tie"


@pytest.mark.parametrize("framework", ["lam", "modified"])
def test_the_samples_have_every_kind_of_step(linesearch, framework):
    traces = [t for t in samples.genuine() if t.p[-2:] == (linesearch, framework)]
    traces = [t for t in traces if not t.box]
    found = {feature for trace in traces for feature in features(trace)}
    assert found >= {
        *("forward", "reversal", "expansion", "expansions", "coupling", "failed iteration"),
        *("forward tie", "reversal tie", "expansion tie"),
        *(["equal end points"] if framework == "modified" else []),
    }
    assert {len(trace.states[0].x) for trace in traces} == {1, 3, 4}


def features_at_a_wall(trace):
    for searches in trace.searches:
        for search, walls in zip(searches, trace.box, strict=True):
            if not search.trials:
                yield "fixed variable"
            elif search.start in walls:
                yield "start on a wall"
            if 0 < search.alpha < trace.p.theta * search.alpha_bar:
                yield "short success"
            step, kind = search.alpha_bar, "first trial"
            for trial in search.trials:
                if trial.alpha < step:
                    yield f"cut {kind} {'accepted' if trial.accepted else 'refused'}"
                    if trial.decrease == trace.p.gamma * trial.step**2:
                        yield f"cut {kind} tie"
                elif trial.coordinate in walls and trial.accepted:
                    yield "wall reached uncut"
                if trial.accepted:
                    step, kind = trial.alpha / trace.p.delta, "expansion"


@pytest.mark.parametrize("framework", ["lam", "modified"])
def test_the_samples_meet_a_wall_in_every_way(linesearch, framework):
    traces = [t for t in samples.genuine() if t.box and t.p[-2:] == (linesearch, framework)]
    assert {feature for trace in traces for feature in features_at_a_wall(trace)} >= {
        *("fixed variable", "start on a wall", "short success", "wall reached uncut"),
        *("cut first trial accepted", "cut first trial refused"),
        *("cut expansion accepted", "cut expansion refused", "cut expansion tie"),
    }


def test_a_trace_with_a_linesearch_too_many_is_not_passed_on():
    trace = samples.genuine()[0]
    longer = (*trace.searches[:-1], trace.searches[-1] * 2)
    with pytest.raises(ValueError, match="differ in length"):
        accepted(None, [trace._replace(searches=longer)])
