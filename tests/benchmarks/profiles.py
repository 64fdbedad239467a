"""Data profiles: the share of problems that a solver has solved within a budget.

A run is a dict with `n` and `records`, the list of [evaluations, value] at each new lowest value.
It solves its problem once f ≤ f_L + τ·(f(x₀) − f_L), where f_L is the lowest value of any solver.
"""

import math


def costs(runs, tau, budget):
    """For each solver of one problem, the evaluations to solve it, in units of n + 1, or inf."""
    within = {
        solver: [(calls / (run["n"] + 1), value) for calls, value in run["records"]]
        for solver, run in runs.items()
    }
    within = {solver: [r for r in records if r[0] <= budget] for solver, records in within.items()}
    first = next(iter(within.values()))[0][1]
    lowest = min(records[-1][1] for records in within.values())
    goal = lowest + tau * (first - lowest)
    return {
        solver: next((cost for cost, value in records if value <= goal), math.inf)
        for solver, records in within.items()
    }


def share(table, solver, budget):
    """The height of a data profile. `table` holds the `costs` of each problem."""
    return sum(row[solver] <= budget for row in table) / len(table)


def duel(table, one, other):
    """On how many problems each of two solvers needs fewer evaluations than the other."""
    return sum(row[one] < row[other] for row in table), sum(row[other] < row[one] for row in table)
