"""`reflam audit`: its statuses, its exit codes and its input."""

import json
import shlex
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from support import planted

from proofs_checks.ledger import audit
from proofs_checks.proof import Proof
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.witnesses import STORED
from reflam.algorithm.rules import Rules

OWN = str(Path(__file__).with_name("own_claims.py"))
W1 = STORED["W1"].to_json()


def provers_say(monkeypatch, *proofs):
    monkeypatch.setattr(audit, "check_proofs", lambda *_: list(proofs))


def test_the_whole_audit_agrees_with_the_ledger(claims):
    code, found = claims("--no-proofs", "--examples", "20")
    assert code == 0
    assert list(found) == list(LEDGER)
    for entry in LEDGER.values():
        claim = found[entry.id]
        if entry.true:
            assert (claim["status"], claim["evidence"]) == ("tested", ["search"]), entry.id
            assert claim["cases"] > 0
            assert claim["tightest"]["ratio"] <= 1
        else:
            assert (claim["status"], claim["evidence"]) == ("refuted", ["witness"])
            assert [witness["name"] for witness in claim["witnesses"]] == list(entry.witnesses)


def test_a_refutation_shows_its_function_parameters_sides_and_command(call):
    code, out, _ = call("phi-decrease", "--no-proofs")
    assert code == 0
    for part in ("refuted", "f = x^2/2", "x0=1/2", "theta=3/4", "9/64 <= 7/128 is false"):
        assert part in out
    assert "reflam audit phi-decrease --witness W1\n" in out


def test_tested_is_not_worded_as_proof(call):
    code, out, err = call("refused-trials", "--no-proofs", "--examples", "10", "--jobs", "1")
    assert code == 0
    assert "refused-trials: tested" in out
    assert "not a proof" in out
    assert "proved" not in out
    assert err == ""


@pytest.mark.parametrize(
    ("claim", "flags", "expected"),
    [("phi-decrease", ["--no-witnesses", "--no-proofs"], 0), (f"{OWN}:steps_never_grow", [], 1)],
)
def test_the_command_of_a_witness_that_was_found_reproduces_it(claims, claim, flags, expected):
    code, found = claims(claim, *flags)
    (witness,) = found[claim]["witnesses"]
    assert (code, found[claim]["evidence"], witness["name"]) == (
        expected,
        ["witness", "search"],
        None,
    )
    code, again = claims(*shlex.split(witness["command"])[2:])
    assert (code, again[claim]["witnesses"]) == (expected, [witness])


def test_a_true_claim_that_a_broken_box_refutes_exits_with_1(call, monkeypatch):
    planted(Rules, "required", lambda true, *given: true(*given) / 2)(monkeypatch)
    case = replace(STORED["W1"], x0=(Fraction(1),)).to_json()
    code, out, _ = call("sufficient-decrease", "--witness", json.dumps(case))
    assert code == 1
    assert "1 <= 1/2 is false" in out
    assert "contradicts the ledger" in out


def test_a_status_is_computed_and_not_read_from_the_ledger(claims, monkeypatch):
    lie = replace(LEDGER["phi-decrease"], true=True, witnesses=())
    monkeypatch.setitem(LEDGER, "phi-decrease", lie)
    provers_say(monkeypatch, Proof(claim="phi-decrease", evidence="smt", outcome="proved"))
    code, found = claims("phi-decrease")
    assert (code, found["phi-decrease"]["status"]) == (1, "refuted")


def test_a_false_claim_that_nothing_refutes_exits_with_1(claims):
    code, found = claims("new-partial-upper", "--no-witnesses", "--examples", "10")
    assert (code, found["new-partial-upper"]["status"]) == (1, "tested")


def test_a_stored_witness_that_no_longer_refutes_exits_with_1(call, monkeypatch):
    monkeypatch.setitem(STORED, "W2", replace(STORED["W2"], linesearch="standard"))
    code, out, _ = call("phi-decrease", "--no-proofs")
    assert code == 1
    assert "its witness W2 does not refute it" in out


def test_a_proof_in_region_p_leaves_the_printed_claim_refuted(claims, monkeypatch):
    provers_say(
        monkeypatch,
        Proof(claim="phi-decrease", evidence="coq", outcome="proved", scope="region P"),
        Proof(claim="step-sum", evidence="coq", outcome="proved", scope="region P"),
    )
    code, found = claims("phi-decrease", "phi-decrease-region-p", "step-sum", "--examples", "5")
    assert code == 0
    assert [(claim["status"], claim["evidence"]) for claim in found.values()] == [
        ("refuted", ["witness"]),
        ("proved", ["search", "coq"]),
        ("tested", ["search"]),
    ]


def test_a_proof_that_fails_exits_with_1(call, monkeypatch):
    provers_say(
        monkeypatch, Proof(claim="step-sum", evidence="coq", outcome="failed", detail="why")
    )
    code, out, _ = call("step-sum", "--examples", "5", "--jobs", "1")
    assert code == 1
    assert "step-sum: tested" in out
    assert "coq did not prove step-sum: why" in out


def test_what_a_claim_prints_stays_out_of_the_json(call):
    code, out, err = call(f"{OWN}:chatty", "--json", "--examples", "3", "--jobs", "1")
    assert (code, json.loads(out)["claims"][0]["status"]) == (0, "tested")
    assert "a line from the claim" in err


@pytest.mark.parametrize(
    ("name", "expected", "message"),
    [
        ("raises", 2, "raised ZeroDivisionError at own_claims.py, line"),
        ("never_applies", 3, "none of the 20 cases tried met its hypothesis"),
    ],
)
def test_a_claim_that_cannot_be_judged_does_not_pass(call, name, expected, message):
    code, out, err = call(f"{OWN}:{name}", "--json", "--examples", "20", "--jobs", "1")
    assert (code, json.loads(out)["claims"][0]["status"]) == (expected, "inconclusive")
    assert message in err
    assert "Traceback" not in err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_witness_file_is_read_however_it_was_saved(claims, tmp_path, encoding):
    file = tmp_path / "w.json"
    text = json.dumps(
        {**W1, "theta": 0.75, "gamma": 1, "format": "1", "iterations": 1.0}, indent=1
    ).replace("\n", "\r\n")
    file.write_bytes(text.encode(encoding))
    code, found = claims("phi-decrease", "--witness", str(file))
    assert (code, found["phi-decrease"]["witnesses"][0]["rhs"]) == (0, "7/128")


def witness_with(**changes):
    return ["phi-decrease", "--witness", json.dumps({**W1, **changes})]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["phi-decrese"], "Did you mean phi-decrease"),
        (["eq:bound_Phikkm1"], "Did you mean phi-decrease"),
        ([OWN], "own_claims.py:NAME"),
        ([f"{OWN}:absent"], "has no function 'absent'"),
        (["--examples", "0"], "not a whole number"),
        (["--jobs", "two"], "not a whole number"),
        (["--witness", "W1"], "needs a claim"),
        (["phi-decrease", "--witness", "W99"], "The stored witnesses are W1,"),
        (["phi-decrease", "--witness", "{"], "not JSON"),
        (["phi-decrease", "--witness", "{}"], '"format"'),
        (["phi-decrease", "--witness", '{"format": 1}'], "the key 'f' is missing"),
        (witness_with(format=3), "has format 3"),
        (witness_with(theta="1"), "theta must be in the open interval"),
        (witness_with(gamma="1/0"), "is not a number"),
        (witness_with(gamma="1e999999999"), "is not a number"),
        (witness_with(x0=["1", "2"]), "one dimension"),
        (witness_with(f=[{"direction": ["1"], "slopes": [["0", "0"]], "tail": "-1"}]), "tail"),
        (witness_with(f=["x^2"]), "list of objects"),
        (witness_with(bounds=[["1", None]]), "coordinate 1 of x0 is not within its bounds"),
        (witness_with(bounds=[[None, None]] * 2), "one pair for each coordinate"),
        (witness_with(bounds=["0", "1"]), "a list of pairs"),
        (witness_with(variant="no-copling"), "Did you mean no-coupling"),
        (witness_with(variant=["no-coupling"]), "variant must be a name"),
        (witness_with(f={"lipschitz": "1", "points": []}), "1 to 200 points"),
        ([*witness_with(), "--n", "2"], "--n confines a search"),
        (["--variant", "other-theta"], "give --theta"),
        (["--variant", "absent.py"], "cannot read absent.py"),
        (["--theta", "1"], "theta must be in the open interval"),
        (["--n", "65"], "not a whole number from 1 to 64"),
        (["new-partial-upper", "--linesearch", "standard"], "does not speak of that linesearch"),
        (witness_with(iterations=10**30), "iterations must be"),
        (witness_with(x0=["1e900"], gamma="1e-900", delta="0.999999"), "units of work"),
    ],
)
def test_a_bad_call_gets_one_message(call, words, message):
    code, out, err = call(*words)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_only_a_terminal_gets_a_progress_bar(call, monkeypatch):
    words = ["refused-trials", "--examples", "5", "--no-proofs"]
    assert call(*words)[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "searching" in call(*words)[2]
