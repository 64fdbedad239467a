"""`reflam explain` on the ids that are no claims."""

import re
import shlex

import pytest
from manual import ROOT

from reflam.cli import main
from reflam.report import changes
from reflam.variants.change import CHANGES
from reflam.variants.names import NOT_RULES, read_variant

# Words of the same shape that name a program or a package.
NO_IDS = {"cosmic-ray", "import-linter", "lint-imports", "z3-solver"}


@pytest.fixture
def explain(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")

    def printed(*words):
        code = main(["explain", *words])
        out, err = capsys.readouterr()
        assert code == 0, err
        assert max(map(len, out.splitlines())) <= 80
        return out

    return printed


def test_it_knows_every_id_that_the_docs_show(capsys):
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    shown = {
        name
        for page in pages
        for name in re.findall(
            r"`([a-z][a-z0-9]*(?:-[a-z0-9]+)+|W\d+(?:-new)?)[`:=+ ]", page.read_text("utf-8")
        )
    }
    assert {"no-coupling", "other-theta", "phi-sum", "half-square"} <= shown
    assert [name for name in sorted(shown - NO_IDS) if main(["explain", name])] == []


def test_the_list_has_every_cause(explain):
    listed = set(re.findall(r"[\w-]+", explain()))
    assert {*(change.id for change in CHANGES), *NOT_RULES} <= listed


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: f"{change.id}:{change.form}")
def test_a_cause_shows_lines_of_its_own_source_and_a_command_that_runs(change, explain):
    out = explain(f"{change.id}:{change.form}".rstrip(":"))
    added = [line.text.strip() for line in changes.of_change(change) if line.sign == "+"]
    assert added
    assert all(line[:40] in out for line in added)
    command = re.search(r"reflam (run .*(?:\n {8}.*)?)", out)[1].replace("\\\n", "")
    assert main([*shlex.split(command), "--max-iters", "1"]) in (0, 3)


@pytest.mark.parametrize(
    ("name", "removed", "added"),
    [
        ("no-coupling", "return self.max(alpha_tilde, p.c * max_step)", "return alpha_tilde"),
        ("any-decrease-accepted", "return p.gamma * step * step", "return 0 * step"),
    ],
)
def test_a_changed_line_stands_under_the_papers(name, removed, added):
    lines = [(sign, text.strip()) for sign, text in changes.of_variant(read_variant(name))]
    assert lines[1:] == [("-", removed), ("+", added)]


def test_a_joined_cause_shows_each_part_and_one_that_is_no_rule_names_its_flag(explain):
    out = explain("No_Coupling", "+", "capped-step:stored=1", "+", "other-theta")
    assert re.search(r"^no-coupling: .*^capped-step:stored=1: .*--theta", out, re.M | re.S)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("no-coupling", "It still converges.*Exact runs refute evaluation-bound-repaired[.]"),
        ("strict-inequality", "either linesearch: - It still converges.*for every lemma"),
        ("opposite-direction-not-tried", "It can stall.*x stays at.*refute gradient-bound,"),
        ("cut-step-stored-after-failure", "on a box.*It can stall.*audit --boxes"),
        ("no-coupling+box-bounds", "on a box.*It still converges"),
        ("no-coupling+steps-never-shrink", "together -+ In LAM[^.]*It can stall"),
    ],
)
def test_a_cause_says_what_its_variant_keeps_and_loses(name, said, explain):
    out = " ".join(explain(name).split())
    assert re.search(said, out)
    assert not ("still converges" in out and "can stall" in out)


def test_the_command_for_many_changes_fits_the_terminal_and_can_be_pasted(explain):
    name = "strict-inequality+no-coupling+rejected-step-stored+direction-forgotten+capped-step=4"
    command = explain(name).partition("reflam audit")[2].replace("\\\n", "")
    flag, given = shlex.split(command)
    assert (flag, read_variant(given).name) == ("--variant", name)


def test_a_file_of_rules_is_not_run(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("print('ran')", encoding="utf-8")
    assert main(["explain", f"no-coupling+{tmp_path / 'mine.py'}"]) == 2
    assert capsys.readouterr().out == ""
