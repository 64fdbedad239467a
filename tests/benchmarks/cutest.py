"""Runs reflam and SciPy on the CUTEst problems: a hunt for faults, then data profiles."""

import argparse
import math
import statistics
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy import optimize
from scipy.stats import binomtest
from tabulate import tabulate
from tqdm import tqdm

import reflam

from . import profiles, runs, s2mpj
from .runs import COMBINATIONS, PROFILE_BUDGET, SCIPY

# No step falls far behind the largest, and the run goes on to finer scales.
CAREFUL = {"c": 0.01, "step_tol": 1e-12}
TOLERANCES = (1e-1, 1e-3, 1e-5, 1e-7)
DUELS = [
    ("LAM, new", "LAM, standard"),
    ("modified, new", "modified, standard"),
    ("modified, standard", "LAM, standard"),
    ("modified, new", "LAM, new"),
]


def stopped_short(problem, run):
    """Whether a step along one coordinate, from 6 times step_tol up to 2⁻⁷, still lowers f."""
    steps = [sign * 2.0**-k for k in range(7, 25) for sign in (1, -1)]
    goal = run["fun"] - 1e-8 * abs(run["fun"]) - 1e-12
    points = (run["x"] + h * e for e in np.eye(problem.n) for h in steps)
    return any(problem.f(np.clip(x, problem.lower, problem.upper)) < goal for x in points)


def downhill(problem, x):
    """−∇f(x), cut off at the bounds."""
    return np.clip(-problem.grad(x), problem.lower - x, problem.upper - x)


def still_steep(problem, run):
    """Whether the gradient is above 10⁻³·max{1, ‖∇f(x₀)‖}."""
    first, last = (np.linalg.norm(downhill(problem, x)) for x in (problem.x0, run["x"]))
    return last > 1e-3 * max(1, first)


def further_fall(problem, run):
    """How far Nelder-Mead lowers f, from a small simplex at x."""
    inwards = np.where(run["x"] == problem.upper, -1e-6, 1e-6)
    simplex = run["x"] + inwards * np.eye(problem.n + 1, problem.n, -1)
    options = {"initial_simplex": simplex, "maxfev": PROFILE_BUDGET * (problem.n + 1)}
    options |= {"xatol": 1e-10, "fatol": math.inf}
    lowest = optimize.minimize(
        problem.f, run["x"], method="Nelder-Mead", bounds=problem.bounds, options=options
    ).fun
    return run["fun"] - lowest


def findings(problem, run):
    """The rows of the table of faults that this run counts in, each with its count."""
    success = run["status"] == "CONVERGED"
    doubted = "; " in run["message"]
    further = further_fall(problem, run) if success else 0
    fall = problem.f(problem.x0) - run["fun"]
    return {
        "runs": 1,
        "with `f_min`": run["has_f_min"],
        "with `grad` and the true L": run["has_lipschitz"],
        "met NaN or an infinity": run["not_finite"] > 0,
        "calls outside the box": run["outside"],
        "checks that held": run["held"],
        "inconclusive checks": run["inconclusive"],
        "true alarms": run["alarm"] == "true",
        "false alarms": run["alarm"] not in (None, "true"),
        **{f"`{s.name}`": run["status"] == s.name for s in reflam.Status},
        "successes with a doubt in `message`": success and doubted,
        "successes that stopped short": success and stopped_short(problem, run),
        "successes that are still steep": success and still_steep(problem, run),
        "successes that Nelder-Mead improves": further > 1e-3 * abs(run["fun"]) + 1e-6,
        "successes that it improves by 10⁻⁵ of their fall": further > 1e-5 * fall + 1e-12,
    }


def print_faults(results):
    found = {
        (name, solver): findings(runs.problem(name), row[solver])
        for name, row in results.items()
        for solver in COMBINATIONS
    }
    table, lists = [], []
    for label in next(iter(found.values())):
        counts = [sum(found[name, solver][label] for name in results) for solver in COMBINATIONS]
        if any(counts) or not label.startswith("`"):
            table.append([label, *map(int, counts)])
        if 0 < sum(counts) <= 30:
            lists += [
                f"{label}: {name} ({solver}): {results[name][solver]['message']}"
                for (name, solver), row in found.items()
                if row[label]
            ]
    print(tabulate(table, ["", *COMBINATIONS], "github", intfmt=","), "", *lists, "", sep="\n")
    return any(row["false alarms"] or row["calls outside the box"] for row in found.values())


def print_profiles(tables, results):
    shares = [
        [
            solver,
            *(f"{profiles.share(t, solver, PROFILE_BUDGET):.0%}" for t in tables.values()),
            sum(row[solver]["outside"] for row in results.values()),
        ]
        for solver in next(iter(results.values()))
    ]
    headers = [f"τ = {tau:.0e}" for tau in tables]
    print(tabulate(shares, ["Solved", *headers, "Calls outside"], "github"), end="\n\n")
    duels = [[f"{a} : {b}", *(_duel(table, a, b) for table in tables.values())] for a, b in DUELS]
    print(tabulate(duels, ["Fewer evaluations", *headers], "github"))


def _duel(table, one, other):
    wins, losses = profiles.duel(table, one, other)
    both = [row[one] / row[other] for row in table if max(row[one], row[other]) <= PROFILE_BUDGET]
    ratio = statistics.geometric_mean(both) if both else math.nan
    p = binomtest(wins, wins + losses).pvalue if wins + losses else 1
    return f"{wins} : {losses}, {ratio:.2f}, p = {p:.1g}"


def draw(tables, path):
    figure = Figure(figsize=(9, 7), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    budgets = range(PROFILE_BUDGET + 1)
    styles = [("C0", "-"), ("C0", "--"), ("C1", "-"), ("C1", "--")]
    styles += [("C2", "-."), ("C4", "-."), ("black", ":")]
    for axes, (tau, table) in zip(panels.flat, tables.items(), strict=True):
        for solver, (color, line) in zip([*COMBINATIONS, *SCIPY], styles, strict=True):
            heights = [profiles.share(table, solver, budget) for budget in budgets]
            axes.step(budgets, heights, line, where="post", color=color, label=solver)
        axes.set(title=f"τ = {tau:.0e}", xlim=(0, PROFILE_BUDGET), ylim=(0, 1))
        axes.grid(alpha=0.3)
    figure.supxlabel("evaluations / (n + 1)")
    figure.supylabel("share of problems solved")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help="by default, all with n <= 10")
    parser.add_argument("--figure", type=Path, help="where to draw the profiles")
    parser.add_argument(
        "--cache", type=Path, default=Path(tempfile.gettempdir(), "reflam-benchmarks")
    )
    parser.add_argument("--careful", action="store_true", help=f"hunt alone, with {CAREFUL}")
    parser.add_argument("--bounded", action="store_true", help="take the problems on a box")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")

    parameters, rivals = (CAREFUL, []) if arguments.careful else ({}, SCIPY)
    if arguments.bounded:
        rivals = [solver for solver in rivals if solver != "Nelder-Mead"]
    results = {
        name: {
            each: runs.lam_run(arguments.cache, name, each, **parameters) for each in COMBINATIONS
        }
        | {solver: runs.scipy_run(arguments.cache, name, solver) for solver in rivals}
        for name in tqdm(arguments.problems or s2mpj.names(arguments.bounded), disable=None)
    }
    false_alarm = print_faults(results)
    if arguments.careful:
        return int(false_alarm)
    tables = {
        tau: [profiles.costs(row, tau, PROFILE_BUDGET) for row in results.values()]
        for tau in TOLERANCES
    }
    print_profiles(tables, results)
    if arguments.figure:
        draw(tables, arguments.figure)
    return int(false_alarm)


if __name__ == "__main__":
    sys.exit(main())
