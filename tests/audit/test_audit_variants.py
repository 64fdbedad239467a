"""The audit of a variant, on boxes, and for given dimensions and parameters."""

import json
import os
import re
import shlex
import subprocess
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import TooLong, run_case
from proofs_checks.ledger.api import falsify
from proofs_checks.search.journal import Journal
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.witnesses import STORED
from reflam.records import Walls
from reflam.variants.names import read_variant

FORMAT_1 = Path(__file__).with_name("format_1")
QUICK = ["--no-proofs", "--examples", 5]
NO_SHRINKING = "def next_step(search, p):\n    return search.alpha or search.alpha_bar\n"

BROKEN = [
    ("no-coupling", "evaluation-bound-repaired"),
    ("shrink-only-after-failed-sweep", "step-recursion"),
    ("rejected-step-stored", "step-recursion"),
    ("steps-never-grow", "gradient-bound"),
    ("step-halved-after-success", "gradient-bound"),
    ("opposite-direction-not-tried", "gradient-bound"),
    ("decrease-linear-in-step", "sufficient-decrease"),
    ("decrease-linear-in-step", "gradient-bound"),
]


@pytest.mark.parametrize("flags", [[], ["--no-witnesses"]], ids=["default", "search"])
@pytest.mark.parametrize(("variant", "claim"), BROKEN)
def test_a_lemma_that_a_variant_breaks_is_refuted_for_it_alone(claims, variant, claim, flags):
    code, found = claims(claim, "--variant", variant, "--no-proofs", *flags)
    (witness,) = found[claim]["witnesses"]
    assert (code, witness["case"]["format"], witness["case"]["variant"]) == (1, 2, variant)
    code, again = claims(*shlex.split(witness["command"])[2:])
    assert (code, again[claim]["witnesses"]) == (1, [witness])
    assert LEDGER[claim].replay(Case.from_json({**witness["case"], "variant": None})).holds


@pytest.mark.parametrize(
    ("variant", "claim"),
    [
        ("cut-step-stored-after-failure", "coordinate-bound"),
        ("cut-step-stored-after-success", "evaluation-bound-repaired"),
    ],
)
def test_a_rule_at_a_bound_breaks_its_lemma_on_boxes_alone(claims, variant, claim):
    code, found = claims(claim, "--variant", variant, "--boxes", "--no-proofs")
    (witness,) = found[claim]["witnesses"]
    assert (code, len(witness["case"]["bounds"])) == (1, len(witness["case"]["x0"]))
    assert claims(claim, "--witness", json.dumps(witness["case"]))[0] == 1
    assert claims(claim, "--variant", variant, *QUICK)[0] == 0


@pytest.mark.parametrize("flags", [["--boxes"], ["--variant", "direction-forgotten"]])
def test_the_results_and_the_repairs_stand_where_they_are_kept(claims, flags):
    code, found = claims(*flags, "--no-proofs", "--examples", 8)
    assert code == 0
    assert {claim: found[claim]["status"] for claim in found} == {
        entry.id: "tested" if entry.true else "refuted"
        for entry in LEDGER.values()
        if entry.kind != "line"
    }


def test_a_variants_table_shows_in_full_what_is_lost_and_whether_it_converges(call):
    code, out, _ = call("--variant", "no-coupling", "--no-proofs", "--examples", 2)
    headings = re.findall(r"^[\w-]+: \w+$", out, re.MULTILINE)
    assert (code, headings) == (1, ["convergence: tested", "evaluation-bound-repaired: refuted"])
    assert "46 <= ~10 is false" in out  # 1 + 2·3 + 2·ln(2√2)/ln 2, with n = 2 and K = 1
    assert "\nRuns: the variant no-coupling.\n" in out
    assert re.search(r"^phi-decrease +refuted +by W1$", out, re.MULTILINE)


def test_a_broken_finite_form_does_not_refute_a_limit(claims):
    # Halving breaks the constant of gradient-bound, and the method still converges.
    code, found = claims("convergence", "--variant", "step-halved-after-success", "--no-proofs")
    assert (code, found["convergence"]["status"]) == (0, "tested")


def test_a_variants_refutation_is_no_contradiction_of_the_ledger(call):
    code, out, _ = call("step-recursion", "--variant", "steps-never-shrink", *QUICK)
    assert (code, "contradicts" in out) == (1, False)
    assert "the variant steps-never-shrink" in out


def test_the_search_draws_every_kind_of_box_and_stays_within_it():
    seen = set()

    def claim(run):
        for i, (lower, upper) in enumerate(run.box or ()):
            x0 = run.iterations[0].before.x[i]
            seen.add(("fixed" if lower == upper else "face") if x0 in (lower, upper) else "inside")
            seen.add((lower is None) + (upper is None))
            for trial in (trial for it in run.iterations for trial in it.searches[i].trials):
                yield trial.coordinate if lower is None else lower, trial.coordinate
                yield trial.coordinate, trial.coordinate if upper is None else upper

    assert not falsify(claim, boxes=True, n=4, examples=60).refuted
    assert seen >= {"fixed", "face", "inside", 0, 1}
    assert not falsify(lambda run: (len(run.box or ()), 0), examples=20).refuted


def test_the_search_keeps_to_the_dimensions_and_parameters_given():
    seen = set()

    def claim(run):
        seen.add((run.n, *run.parameters[1::3]))
        return 0, 1

    falsify(claim, n=[5, 41], theta=0.3, linesearch="new", examples=10)
    assert seen == {(n, Fraction(3, 10), "new") for n in (5, 41)}


def test_a_false_claim_confined_to_where_it_is_true_is_no_contradiction(claims):
    code, found = claims("phi-decrease", "--theta", "1/2", "--linesearch", "standard", *QUICK)
    assert (code, found["phi-decrease"]["status"]) == (0, "tested")


@pytest.mark.parametrize("columns", [50, 80])
def test_a_command_that_is_broken_into_lines_still_runs(call, monkeypatch, tmp_path, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.chdir(tmp_path)
    Path("it's mine.py").write_text(NO_SHRINKING)
    case = replace(Case(x0=(Fraction(0),)), gamma=Fraction(1, 3**400)).to_json()
    words = ["step-recursion", "--variant", "it's mine.py", "--witness"]
    code, out, _ = call(*words, json.dumps(case))
    assert (code, max(map(len, out.splitlines())) <= columns) == (1, True)
    script = "printf '%s\\0' " + out.partition("reproduce")[2].partition("\n\n")[0]
    read = subprocess.run(["sh", "-c", script], capture_output=True, text=True, check=True).stdout
    *given, witness = read.split("\0")[2:-1]
    assert (given, json.loads(witness)) == (words, {**case, "format": 2, "variant": "it's mine.py"})


@pytest.mark.parametrize("words", [["--help"], ["--no-proofs", "--examples", 2, "--n", "1,2"]])
def test_the_output_fits_80_columns(call, capfd, monkeypatch, words):
    monkeypatch.setenv("COLUMNS", "80")
    try:
        _, out, err = call(*words)
    except SystemExit:
        out, err = capfd.readouterr()
    assert 60 < max(map(len, (out + err).splitlines())) <= 80


def test_a_witness_never_runs_the_file_that_it_names(call, tmp_path):
    rules, marker = tmp_path / "rules.py", tmp_path / "it ran"
    rules.write_text(f"open({str(marker)!r}, 'w').close()\n{NO_SHRINKING}")
    for name in (str(rules), f"no-coupling + {rules} "):
        case = json.dumps({**STORED["W1"].to_json(), "format": 2, "variant": name})
        code, _, err = call("step-recursion", "--witness", case)
        assert (code, "--variant" in err, marker.exists()) == (2, True, False)
    assert call("step-recursion", "--witness", case, "--variant", rules)[0] == 1
    assert marker.exists()


def test_a_campaign_serves_one_variant_and_one_kind_of_run(call, tmp_path):
    rules = tmp_path / "rules.py"
    words = ["step-sum", "--no-witnesses", *QUICK, "--save", tmp_path / "c.jsonl"]
    runs = [[], ["--boxes"], ["--n", 1], ["--variant", "no-coupling"], *[["--variant", rules]] * 2]
    for count, flags in enumerate(runs):
        rules.write_text(f"def next_direction(search, p):\n    return {(-1) ** count}\n")
        first, again = call(*words, *flags), call(*words, *flags)
        assert count == 0 or f"used 0 of {count} saved" in first[2]
        assert f"used 1 of {count + 1} saved" in again[2]
        assert first[:2] == again[:2]


@pytest.mark.parametrize(
    ("body", "message"),
    [("1 / 0", "raised ZeroDivisionError"), ("-1", "not negative"), ("0.5", "needs a Fraction")],
)
@pytest.mark.parametrize("flags", [[], ["--no-witnesses"]])
def test_a_broken_rule_gets_one_message(call, tmp_path, body, message, flags):
    rules = tmp_path / "rules.py"
    rules.write_text(f"def next_step(search, p):\n    return {body}\n")
    code, out, err = call("--variant", rules, *QUICK, *flags)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_variant_that_never_stops_expanding_ends_at_the_budget():
    greedy = SimpleNamespace(sufficient=lambda decrease, step, p: True)
    with pytest.raises(ValueError, match="ever stop expanding"):
        falsify("sufficient-decrease", variant=greedy, examples=5)


def test_steps_that_explode_unseen_by_f_end_at_the_budget():
    squares = SimpleNamespace(next_step=lambda search, p: search.alpha_tilde**2)
    fixed = Case(variant=read_variant(squares), box=(Walls(1, 1),), iterations=10_000)
    with pytest.raises(TooLong):
        run_case(fixed)


def test_the_witnesses_of_the_first_release_give_the_same_sides(claims):
    for stored in json.loads((FORMAT_1 / "replays.json").read_text()):
        _, found = claims(stored["claim"], "--witness", json.dumps(stored["case"]))
        (claim,) = found.values()
        (replay,) = claim["witnesses"] or [claim["tightest"]]
        assert (replay["lhs"], replay["rhs"]) == (stored["lhs"], stored["rhs"])
        assert Case.from_json(stored["case"]).to_json() == stored["case"]


def test_a_campaign_of_the_first_release_opens_whole_and_is_only_added_to(call, tmp_path):
    saved, file = (FORMAT_1 / "campaign.jsonl").read_bytes(), tmp_path / "c.jsonl"
    file.write_bytes(saved)
    assert len(Journal(file)) == saved.count(b"\n") - 1 == 3
    assert call("step-sum", *QUICK, "--save", os.fspath(file))[0] == 0
    assert file.read_bytes().startswith(saved)
    assert len(Journal(file)) == 4


@pytest.mark.filterwarnings("ignore:nxt_step")
@pytest.mark.parametrize(
    ("name", "replaced"), [("next_step", "next_step"), ("nxt_step", "no rule")]
)
def test_the_audit_says_which_rules_a_file_replaces(call, tmp_path, name, replaced):
    path = tmp_path / "mine.py"
    path.write_text(NO_SHRINKING.replace("next_step", name))
    _, out, _ = call("sufficient-decrease", "--variant", path, "--json", *QUICK)
    assert json.loads(out)["notes"] == [f"{path} replaces {replaced}."]
