"""What a verdict says of the guarantees, and how it is shown."""

import json
import subprocess

import pytest
from other_solver import log_of, solver, valley
from public_codes import CODES

import reflam
from reflam.cli import main

PAPER = {"gamma": 1e-6, "theta": 0.5, "delta": 0.5, "linesearch": "standard", "framework": "lam"}
BOX = [(0, 10)] * 2
FROZEN = log_of(
    CODES["sdbox"], lambda x: (x[0] - 0.3) ** 2 + (x[1] - 2.6) ** 2, [0, 3], 40, bounds=BOX
)


def checked(variant, rows=80, **given):
    log = log_of(reflam.minimize, valley, [0.3, 1.1], rows, variant=variant, checks="off")
    return reflam.check_log(log, **{**PAPER, **given})


@pytest.fixture(scope="module")
def frozen():
    return reflam.check_log(FROZEN, bounds=BOX)


def test_the_zero_step_of_sdbox_is_named_from_its_bounds_alone(frozen):
    assert "cut-step-stored-after-failure" in frozen.cause.split(" + ")
    assert frozen.guarantees.convergence == "lost"
    said = " ".join(str(frozen).split())
    assert "For a stall, cut-step-stored-after-failure is enough." in said
    assert "After a failure store alpha_tilde = theta*alpha_bar" in said


def test_the_variant_of_a_cause_can_be_declared(frozen):
    again = reflam.check_log(FROZEN, bounds=BOX, variant=frozen.guarantees.variant)
    assert (again.verdict, again.guarantees) == ("conforms", None)


def test_the_lemmas_are_counted_past_the_departure(frozen):
    # Five rows make the first iteration, and at most five each later one.
    tally = frozen.report["step-recursion"]
    assert frozen.row == 8
    assert tally.held + tally.violated + tally.inconclusive >= 7


# From the analysis of each rule: see docs/proofs.md.
@pytest.mark.parametrize(
    ("variant", "convergence", "lost"),
    [
        ("direction-forgotten", "kept", None),
        ("rejected-step-stored", "kept", "step-recursion"),
        ("opposite-direction-not-tried", "lost", "gradient-bound"),
    ],
)
def test_a_cause_comes_with_what_it_keeps_and_loses(variant, convergence, lost):
    found = checked(variant).guarantees
    assert (found.variant, found.convergence) == (variant, convergence)
    assert lost in found.lost if lost else not found.lost
    assert found.command == f"reflam audit --variant {variant} --linesearch standard"


def test_a_cause_that_changes_no_rule_keeps_the_papers_guarantees():
    found = checked(None, theta=0.6).guarantees
    assert (found.variant, found.convergence, found.lost) == (None, "kept", [])


def test_nothing_is_promised_of_a_gamma_that_may_be_zero():
    result = checked("any-decrease-accepted", gamma=5)
    assert (result.cause, result.guarantees.convergence) == ("other-gamma", "unknown")


def test_a_log_that_is_explained_in_part_gets_its_row_and_no_guarantees():
    rows = log_of(solver("swap"), valley, [0.3, 1.1], 80)
    rows[60][0] += 0.123
    result = reflam.check_log(rows, **PAPER, c=1e-10, alpha0=1)
    assert [change.id for change in result.partial.changes] == ["direction-swapped-after-failure"]
    assert (result.partial.row, result.cause, result.guarantees) == (61, None, None)


def test_a_linesearch_that_the_rows_do_not_show_is_left_open_beside_a_cause():
    # x₀ is the minimiser, so there is no expansion.
    result = reflam.check_log(log_of(solver("swap"), lambda x: x @ x, [0, 0], 20))
    assert result.cause == "direction-swapped-after-failure"
    assert {"linesearch", "framework"} <= set(result.open)
    assert "--linesearch" not in result.guarantees.command


def test_a_verdict_fits_80_columns_and_a_shell_reads_its_command(frozen, system_program, capsys):
    lines = str(frozen).splitlines()
    assert max(map(len, lines)) <= 80
    first = next(j for j, line in enumerate(lines) if line.startswith("evidence"))
    last = next(j for j in range(first, len(lines)) if not lines[j].endswith("\\"))
    assert last > first
    script = "\n".join(lines[first : last + 1]).replace("evidence", "printf '%s\\n'", 1)
    said = subprocess.check_output([system_program("sh", "dash"), "-c", script], text=True)
    words = said.splitlines()
    assert ["".join(word.split()) for word in words] == frozen.guarantees.command.split()
    main([*words[1:], "convergence", "--no-proofs", "--examples", "1", "--jobs", "1", "--json"])
    (claim,) = json.loads(capsys.readouterr().out)["claims"]
    assert claim["status"] == "refuted"


def test_a_notebook_shows_a_verdict_with_the_users_text_as_text(tmp_path):
    (tmp_path / "log.csv").write_text("<b>x</b>,f\n0,9\n1,4\n2,1\n4,1\n8,25\n")
    page = reflam.check_log(tmp_path / "log.csv")._repr_html_()
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "<b>" not in page
    assert "conforms" in page
    assert "step-recursion" in page


def test_a_log_that_fits_a_harmless_cause_and_a_fatal_one_gives_no_comfort():
    # From x = 1 it tries only upwards, just as it would on a lower bound of 1.
    one_sided = "opposite-direction-not-tried"
    rows = log_of(reflam.minimize, lambda x: x @ x / 2, [1], 12, variant=one_sided, checks="off")
    result = reflam.check_log(rows)
    assert (result.cause, result.guarantees.convergence) == (one_sided, "unknown")
    assert "box-bounds" in result.also_fits
    assert "cannot tell" in result.consequences[0]
    assert "kept with box-bounds" in result.consequences[0]
