"""Mutation testing of reflam/algorithm/ and reflam/claims/.

Each mutant is imported in a forked process, so no file is changed. The exit code is 1 unless the
survivors are exactly the mutants that equivalent.toml lists.
"""

import argparse
import contextlib
import hashlib
import importlib
import os
import resource
import signal
import sys
import tempfile
import tomllib
import warnings
from importlib.machinery import SourceFileLoader
from pathlib import Path

import pytest
from tabulate import tabulate
from tqdm import tqdm

from .mutants import mutants

ROOT = Path(__file__).resolve().parents[2]
# For one test. The slowest takes a tenth of this, so a mutant that overruns is in an endless loop.
CPU_SECONDS = 2
MEMORY = 2**31

TESTS = ["claims", "claim_edges", "box_rules", "traces", "number_types", "contracts"]


def tests_for(path):
    """The same files for every mutant, the likeliest to kill it first."""
    if path.parent.name == "algorithm":
        first = "traces"
    else:
        first = "box_rules" if path.stem.endswith("_rules") else "claims"
    return [ROOT / f"tests/test_{name}.py" for name in sorted(TESTS, key=lambda n: n != first)]


class Watchdog:
    """A pytest plugin. Nothing handles the timer's signal, so it ends the process."""

    def pytest_runtest_setup(self):
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)


def passes(test, path, source):
    """Whether a file of tests passes when `source` stands in for the file at `path`."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    code = 1
    try:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        warnings.simplefilter("ignore")
        mutated, get_code = compile(source, path, "exec"), SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            mutated if loader.path == str(path) else get_code(loader, name)
        )
        flags = ["-xq", "--tb=no", "--assert=plain", "-p", "no:cacheprovider"]
        code = pytest.main([str(test), *flags], plugins=[Watchdog()])
    finally:
        os._exit(code)


def survives(path, source, cache):
    """A kill is remembered for as long as the file that was mutated stays the same."""
    mark = cache / hashlib.sha256(source.encode()).hexdigest()
    if not mark.exists() and all(passes(test, path, source) for test in tests_for(path)):
        return True
    mark.touch()
    return False


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default, both packages")
    parser.add_argument("--cache", type=Path, help="a folder in which to remember the kills")
    arguments = parser.parse_args()
    everything = [*ROOT.glob("reflam/algorithm/*.py"), *ROOT.glob("reflam/claims/*.py")]
    paths = sorted(path.resolve() for path in arguments.files or everything)

    os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OMP_NUM_THREADS": "1"}
    for module in ("numpy", "icontract", "hypothesis"):
        importlib.import_module(module)
    if not all(passes(test, paths[0], paths[0].read_text()) for test in tests_for(paths[0])):
        sys.exit("The tests fail with no mutant.")
    if passes(tests_for(paths[0])[0], ROOT / "reflam/records.py", ""):
        sys.exit("The tests do not import reflam from this checkout.")

    groups = tomllib.loads(Path(__file__).with_name("equivalent.toml").read_text())["equivalent"]
    listed = {name for group in groups for name in group["mutants"]}
    rows, faults = [], []
    with contextlib.ExitStack() as stack:
        cache = arguments.cache or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        cache.mkdir(parents=True, exist_ok=True)
        sys.dont_write_bytecode, sys.pycache_prefix = False, str(cache / "bytecode")
        for path in paths:
            every = list(mutants(path))
            progress = tqdm(every, path.name, disable=None)
            alive = {name for name, source in progress if survives(path, source, cache)}
            excused = {name for name in listed if name.startswith(f"{path.stem}.")}
            found = [f"survived: {name}" for name in sorted(alive - excused)]
            found += [f"listed, but no survivor: {name}" for name in sorted(excused - alive)]
            print(*found, sep="\n", end="\n" * bool(found), flush=True)
            faults += found
            counts = (len(every), len(every) - len(alive), len(alive & excused))
            rows.append([path.parent.name, *counts, len(alive - excused)])

    totals = [
        [f"`reflam/{package}/`", *(sum(r[j] for r in rows if r[0] == package) for j in range(1, 5))]
        for package in sorted({row[0] for row in rows})
    ]
    print(tabulate(totals, ["", "Mutants", "Killed", "Equivalent", "Other survivors"], "github"))
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
