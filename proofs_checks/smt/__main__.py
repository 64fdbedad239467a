"""`python -m proofs_checks.smt` checks each obligation afresh, and prints what it took."""

import sys
import time

from tabulate import tabulate
from tqdm import tqdm

from proofs_checks.smt.obligations import obligations
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.limit import LIMIT
from proofs_checks.smt.runner.path import Unproved


def main() -> int:
    prover, rows, failures = Prover(), [], []
    everything = dict.fromkeys([*obligations(), *obligations(bounded=True)])
    for obligation in tqdm(everything, disable=None, leave=False):
        start, prover.algebra.most_work = time.process_time(), 0
        try:
            solver = prover.discharge(obligation)
        except Unproved as error:
            failures.append(f"FAILED {obligation}: {error}")
            continue
        share, seconds = solver.most_work / LIMIT, time.process_time() - start
        rows.append((str(obligation), f"{share:.1%}", f"{seconds:.2f}"))
    print(tabulate(rows, ("proved", "of the limit", "CPU s")), *failures, sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
