"""How long it takes to decide a user's claim, and whether a false one is ever proved.

    python -m tests.benchmarks.own_claims time FILE [OLDER_TREE]
    python -m tests.benchmarks.own_claims spoil FILE [COUNT]

`time` audits each claim in FILE whose name starts with t_ (true) or f_ (false), and gives the CPU
time of the command and its worker. The first starts with no proofs in the cache. The first two are
also audited by the older tree, if one is given.

`spoil` makes one small change at a time to FILE. A changed claim that fails or raises in some exact
run goes to the prover, which must not prove it.
"""

import ast
import copy
import inspect
import json
import os
import random
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import hypothesis
from tabulate import tabulate

from proofs_checks.exact.run import TooLong, run_case
from proofs_checks.own_claims.outcome import ClaimProver, NoProof
from proofs_checks.search.strategies import cases
from proofs_checks.statements.entry import ANY, ClaimError
from proofs_checks.statements.user_claim import user_entry

ROOT = Path(__file__).resolve().parents[2]
SIGNS = {
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult},
    **{ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.LtE: ast.GtE, ast.And: ast.Or, ast.Not: ast.USub},
}
PAIRS = [("before", "after"), ("max", "min"), ("all", "any"), ("alpha", "alpha_bar")]
PAIRS += [("f_y", "value"), ("theta", "delta"), ("start", "end"), ("sum", "max"), ("c", "theta")]
WORDS = {**{b: a for a, b in PAIRS}, **dict(PAIRS)}


def audit(tree, claim, cache):
    """The status, and the CPU seconds."""
    command = [sys.executable, "-m", "reflam", "audit", claim, "--json", "--jobs", "1"]
    environment = {**os.environ, "PYTHONPATH": str(tree), "REFLAM_CACHE_DIR": cache}
    before = sum(os.times()[2:4])
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, check=False)
    return json.loads(done.stdout)["claims"][0]["status"], sum(os.times()[2:4]) - before


def time(file, older=None):
    names = [name for name in runpy.run_path(file) if name[:2] in ("t_", "f_")]
    rows, wrong = [], 0
    with tempfile.TemporaryDirectory() as cache:
        for name in names[:1] + names:
            claim, true = f"{Path(file).resolve()}:{name}", name.startswith("t_")
            status, seconds = audit(ROOT, claim, cache)
            wrong += status != ("proved" if true else "refuted")
            then = audit(older, claim, cache) if older and len(rows) in (1, 2) else ()
            rows.append([name + ("" if rows else ", empty cache"), status, seconds, *then])
    print(tabulate(rows, ("claim", "status", "CPU s", "older tree", "CPU s"), floatfmt=".1f"))
    return int(wrong > 0)


def spoilt(node):
    """Changes the node in place, and says whether it could."""
    match node:
        case ast.BinOp(op=sign) | ast.BoolOp(op=sign) | ast.UnaryOp(op=sign) if type(sign) in SIGNS:
            node.op = SIGNS[type(sign)]()
        case ast.Compare(ops=[sign]) if type(sign) in SIGNS:
            node.ops = [SIGNS[type(sign)]()]
        case ast.Constant(int(number)):
            node.value = number - 1
        case ast.Attribute(attr=word) if word in WORDS:
            node.attr = WORDS[word]
        case ast.Name(word, ast.Load()) if word in WORDS:
            node.id = WORDS[word]
        case ast.If():
            node.test = ast.Constant(True)
        case ast.Yield(ast.Tuple(sides)):
            sides.reverse()
        case _:
            return False
    return True


def changed_claims(file, folder):
    """In a fixed random order."""
    tree = ast.parse(Path(file).read_text(encoding="utf-8"))
    places = [
        (number, place)
        for number, line in enumerate(tree.body)
        if isinstance(line, ast.FunctionDef) and not line.name.startswith("_")
        for place, _ in enumerate(ast.walk(line))
    ]
    for number, place in random.Random(0).sample(places, len(places)):
        changed = copy.deepcopy(tree)
        if spoilt(list(ast.walk(changed.body[number]))[place]):
            path = Path(folder, f"claims_{number}_{place}.py")
            path.write_text(ast.unparse(changed), encoding="utf-8")
            yield runpy.run_path(str(path))[changed.body[number].name]


def exact_runs():
    runs = []

    @hypothesis.settings(max_examples=300, derandomize=True, database=None, deadline=None)
    @hypothesis.given(cases(ANY, any_epsilon=True))
    def draw(case):
        try:
            runs.append(run_case(case, 1000))
        except TooLong:
            hypothesis.reject()

    draw()
    return runs


def is_false(entry, runs):
    try:
        return any(check.holds is False for run in runs for check in entry.checks(run))
    except ClaimError:
        return True


def spoil(file, count=10**6):
    runs, false, proved = exact_runs(), 0, 0
    with tempfile.TemporaryDirectory() as folder:
        for claim in changed_claims(file, folder):
            entry = user_entry(claim, claim.__name__)
            if false < int(count) and is_false(entry, runs):
                false += 1
                try:
                    ClaimProver(entry, lambda step: None).prove()
                except NoProof:
                    continue
                proved += 1
                print(inspect.getsource(claim), flush=True)
    print(f"{proved} of {false} false claims were proved.")
    return int(proved > 0 or not false)


if __name__ == "__main__":
    sys.exit({"time": time, "spoil": spoil}[sys.argv[1]](*sys.argv[2:]))
