"""The numbers in docs/errata.md and docs/audit.md are the audit's."""

import re
from fractions import Fraction
from pathlib import Path

from growth import measure
from test_worst_cases import B

from proofs_checks.exact.case import spell
from proofs_checks.ledger.wording import ratio_text
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.tightness.extremes import EXTREMES
from proofs_checks.witnesses import STORED

DOCS = Path(__file__).parents[2] / "docs"


def rows(page, header):
    """The cells of each row, in ASCII, of the tables whose header starts so."""
    text = (DOCS / page).read_text(encoding="utf-8")
    for table in re.findall(rf"^\| {re.escape(header)} .*\n.*\n((?:\|.*\n)+)", text, re.MULTILINE):
        for line in (
            table.replace("\N{MINUS SIGN}", "-").replace("≤", "<=").replace("`", "").splitlines()
        ):
            yield [cell.strip() for cell in line.split("|")[1:-1]]


def test_the_errata_list_every_witness_with_its_data_and_its_sides():
    listed = []
    for claim, name, linesearch, *numbers, asserts in rows("errata.md", "Claim | Name"):
        entry, case = LEDGER[claim], STORED[name]
        data = [*case.x0, *case.alpha0, *case.parameters[:4], *[case.epsilon] * entry.scope.epsilon]
        assert [linesearch, *filter(None, numbers)] == [case.linesearch, *map(spell, data)]
        assert asserts == str(entry.replay(case))
        assert case.f.lipschitz == 1
        assert (str(case.f) == "x^2/2") == (name not in ("W12", "W13"))
        listed.append((claim, name))
    assert sorted(listed) == sorted((e.id, name) for e in LEDGER.values() for name in e.witnesses)


def test_the_errata_name_the_repairs_of_every_false_claim():
    text = (DOCS / "errata.md").read_text(encoding="utf-8")
    repairs = {repair for entry in LEDGER.values() for repair in entry.repairs}
    assert {repair for repair in repairs if f"`{repair}`" not in text} <= {"sufficient-decrease"}


def test_the_manual_gives_the_ratios_of_the_extremes():
    table = rows("audit.md", "Bound")
    listed = {claim: ratio for claims, ratio in table for claim in claims.split(", ")}
    assert listed == {
        claim: ratio_text(max(LEDGER[claim].replay(case).ratio for case in cases))
        for claim, cases in EXTREMES.items()
        if LEDGER[claim].kind != "line"
    }
    assert len(EXTREMES) - len(listed) == 10


def test_the_manual_gives_the_best_constants_to_three_digits():
    listed = {tuple(numbers.split(", ")): cells for numbers, *cells in rows("audit.md", "G, T, D")}
    assert listed == {
        numbers: [", ".join(f"{value:#.3g}" for value in values) for values in both]
        for numbers, both in B.items()
    }


def test_the_manual_gives_the_measured_growth():
    table = [[int(cell.replace(",", "")) for cell in row] for row in rows("errata.md", "n | 1/ε")]
    assert table
    for n, inverse, *counts in table:
        iterations, evaluations = measure(n, Fraction(1, inverse))
        assert counts == [*iterations, *evaluations]
