"""Mutation testing of reflam/algorithm/ and reflam/claims/.

Each mutant is imported in a forked process, so no file is changed. The exit code is 1 unless the
survivors are exactly the mutants that equivalent.toml lists.
"""

import argparse
import contextlib
import hashlib
import sys
import tempfile
import tomllib
from pathlib import Path

from tabulate import tabulate
from tqdm import tqdm

from .mutants import mutants
from .substitution import passes, prepare

ROOT = Path(__file__).resolve().parents[2]
TESTS = ["claims", "claim_edges", "box_rules", "traces", "number_types", "contracts"]


def tests_for(path):
    """The same files for every mutant, the likeliest to kill it first."""
    if path.parent.name == "algorithm":
        first = "traces"
    else:
        first = "box_rules" if path.stem.endswith("_rules") else "claims"
    return [ROOT / f"tests/test_{name}.py" for name in sorted(TESTS, key=lambda n: n != first)]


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
    # No run evaluates it. The provers do.
    everything.remove(ROOT / "reflam/claims/any_variant.py")
    paths = sorted(path.resolve() for path in arguments.files or everything)

    prepare()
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
