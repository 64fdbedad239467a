"""The time and memory of `reflam check`, against one check of a short true log.

Run `python -m tests.benchmarks.checking`. Each figure is the CPU time of a new process.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from tabulate import tabulate

import reflam
from tests.conformance.other_solver import log_of, solver
from tests.conformance.public_codes import CODES

GIVEN = "--gamma 1e-6 --theta 0.5 --c 1e-10 --alpha0 1 --linesearch standard --framework lam"
# A child inherits the peak memory of its parent, so a small process has to start it.
_LAUNCHER = """
import json, resource, subprocess, sys
said = json.loads(subprocess.run(sys.argv[1:], stdout=subprocess.PIPE).stdout)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([used.ru_utime + used.ru_stime, used.ru_maxrss, said["cause"] or said["verdict"]]))
"""


def bowl(x):
    centre = 3 * np.cos(np.arange(len(x)))
    return float((x - centre) @ (x - centre) + 0.4 * x[:-1] @ x[1:])


def narrow(x):
    return 1e5 * (x[0] - x[1]) ** 2 + (x[0] + x[1] - 900) ** 2


def logs():
    """The name, the rows, and the flags."""
    x0, box = [0.3, 1.1, -0.7, 0.9, 0.2], [(-1, 2)] * 5
    yield "true, 100 rows", log_of(reflam.minimize, bowl, x0[:2], 100), ""
    for name, code in CODES.items():
        yield f"{name}, 399 rows at most", log_of(code, bowl, x0, 399), ""
    for name in ("sdbox", "dfl", "port-lam1"):
        yield (
            f"{name} on a box that is not given",
            log_of(CODES[name], bowl, x0, 399, bounds=box),
            "",
        )
    spoilt = log_of(reflam.minimize, bowl, x0, 399)
    spoilt[390][0] += 0.01
    yield "one wrong point at row 391", spoilt, ""
    wide = log_of(reflam.minimize, bowl, np.linspace(-1, 1, 1000), 4000)
    yield "true, 4,000 rows, n = 1,000", wide, ""
    yield "the same, with the parameters given", wide, f"{GIVEN} --delta 0.5"
    for rows in (10_000, 40_000):
        rounded = log_of(solver("in place"), narrow, x0[:2], rows, delta=0.3)
        yield f"differs by rounding, {rows:,} rows", rounded, f"{GIVEN} --delta 0.3"


def measure(rows, flags, file):
    np.savetxt(file, rows, "%.17g", ",")
    command = [sys.executable, "-m", "reflam", "check", file, "--json", *flags.split()]
    done = subprocess.run([sys.executable, "-Sc", _LAUNCHER, *command], stdout=subprocess.PIPE)
    seconds, peak, answer = json.loads(done.stdout)
    return seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024), answer


def main():
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for name, rows, flags in logs():
            seconds, megabytes, answer = measure(rows, flags, Path(folder, "log.csv"))
            unit = table[0][1] if table else seconds
            table.append((name, seconds, seconds / unit, megabytes, answer))
    print(tabulate(table, ("log", "seconds", "ratio", "MB", "answer"), floatfmt=".2f"))


if __name__ == "__main__":
    main()
