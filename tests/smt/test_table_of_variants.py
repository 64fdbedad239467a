"""Each entry of reflam/variants/known.toml is proved here, for that very combination."""

from proofs_checks.smt.prover import Prover
from proofs_checks.smt.table import rows
from proofs_checks.smt.variants import Examination
from reflam.variants import known


def test_z3_proves_all_that_the_table_keeps():
    prover, unchecked = Prover(), dict(known.table())
    for variant, linesearch, bounded in rows():
        if keeps := unchecked.pop((known.key(variant), known.column(linesearch, bounded)), None):
            examination = Examination(prover, variant, linesearch, bounded, any_numbers=True)
            proved = set(filter(examination.keeps, sorted(keeps)))
            assert proved == keeps, (variant.name, linesearch, bounded)
    assert not unchecked
