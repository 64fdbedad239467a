"""How the command and `falsify` report the proof of a user's claim."""

from pathlib import Path

import own_claims
import pytest

from proofs_checks.ledger.gather import EXAMPLES_IF_TRUE
from reflam import falsify

OWN = str(Path(__file__).with_name("own_claims.py"))


def test_a_proved_claim_says_what_it_used_and_gets_the_short_search():
    finding = falsify(own_claims.standard_gain)
    assert (finding.proved, finding.refuted) == (True, False)
    assert 0 < finding.cases <= EXAMPLES_IF_TRUE
    assert "it used        linesearch-decrease\n" in str(finding)


def test_the_json_has_the_proof_or_the_reason(claims):
    true, late = f"{OWN}:standard_gain", f"{OWN}:fails_for_n_41"
    code, found = claims(true, late, "--examples", 10)
    keys = ("status", "evidence", "used", "proved_for")
    assert [found[true][key] for key in keys] == [
        *("proved", ["search", "smt"], ["linesearch-decrease"], None)
    ]
    assert [found[late][key] for key in keys] == ["tested", ["search"], [], "n <= 3"]
    assert (code, found[true]["unproved"], found[late]["proofs"]) == (0, None, [])
    assert "no proof" in found[late]["unproved"]


@pytest.mark.parametrize("flags", [["--variant", "no-coupling"], ["--boxes"], ["--no-proofs"]])
def test_the_proof_for_the_paper_is_not_reported_of_other_runs(claims, flags):
    claim = f"{OWN}:f_never_rises"
    found = claims(claim, *flags, "--examples", 10)[1][claim]
    assert (found["status"], found["proofs"], found["used"]) == ("tested", [], [])
    assert found["proved_for"] is None
    assert (found["unproved"] is None) == (flags == ["--no-proofs"])


def test_a_hypothesis_that_no_run_meets_proves_nothing():
    def claim(run):
        if run.parameters.theta > 1:
            yield 1, 0

    with pytest.raises(ValueError, match="met its hypothesis"):
        falsify(claim, examples=10)
