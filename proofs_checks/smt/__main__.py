"""`python -m proofs_checks.smt` checks each obligation afresh, and prints what it took."""

import sys
import time

from tabulate import tabulate
from tqdm import tqdm

from proofs_checks.smt.code import read_sources
from proofs_checks.smt.obligations import OBLIGATIONS
from proofs_checks.smt.path import Unproved
from proofs_checks.smt.prover import discharge
from proofs_checks.smt.solver import LIMIT


def main() -> int:
    rows, failures = [], []
    for obligation in tqdm(OBLIGATIONS, disable=None, leave=False):
        start = time.process_time()
        try:
            done = discharge(obligation, read_sources())
        except Unproved as error:
            failures.append(f"FAILED {obligation}: {error}")
            continue
        share, seconds = done.solver.most_work / LIMIT, time.process_time() - start
        rows.append((str(obligation), done.paths, done.goals, f"{share:.1%}", f"{seconds:.2f}"))
    headers = ("proved", "paths", "goals", "most of the limit used", "CPU s")
    print(tabulate(rows, headers), *failures, sep="\n")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
