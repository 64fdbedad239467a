"""Time and memory, as ratios measured side by side. Prints the tables of docs/benchmarks.md."""

import argparse
import contextlib
import functools
import platform
import tempfile
import timeit
from importlib.metadata import version
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import optimize
from tabulate import tabulate

import reflam
from reflam.checking.referee import Referee

from .measure import function_calls, peak_bytes, python, race

SIZES = (10, 100, 1000)
RULES = ["admits_start", "admits_search", "admits_iteration"]
LOG_PARAMETERS = {"gamma": 1e-6, "theta": 0.5, "delta": 0.5, "c": 1e-10, "alpha0": 1}


def row(what, measured, unit=""):
    return [what, f"{measured:.{0 if unit else 2}f}{unit}"]


def bowl(n):
    """f = ‖x − a‖², and the arguments that turn every check on."""
    a = np.random.default_rng(0).normal(size=n)

    def f(x):
        z = x - a
        return z @ z

    return f, {"grad": lambda x: 2 * (x - a), "lipschitz": 2, "f_min": 0}


def valley(x):
    """A quadratic so narrow that LAM is still descending after a million evaluations."""
    return 1e6 * (3 * x[0] - 4 * x[1]) ** 2 + (4 * x[0] + 3 * x[1]) ** 2


def valley_gradient(x):
    across, along = 2e6 * (3 * x[0] - 4 * x[1]), 2 * (4 * x[0] + 3 * x[1])
    return np.array([4 * along + 3 * across, 3 * along - 4 * across])


def costs(n):
    """Seconds for each evaluation. Between "off" and "checked", the checks come in one by one."""
    (f, known), x0, budget = bowl(n), np.zeros(n), max(5000, 10 * n)

    # About a third of the minimum's coordinates end on a bound.
    box = [(-1, 1)] * n

    def silent(*_):
        return True

    def lam(*silenced, **options):
        with contextlib.ExitStack() as stack:
            for name in silenced:
                stack.enter_context(mock.patch.object(Referee, name, silent))
            return reflam.minimize(f, x0, max_evals=budget, **options).nfev

    def powell():
        return optimize.minimize(f, x0, method="Powell", options={"maxfev": budget}).nfev

    def repeated(work):
        """Equally long turns: a short one is likelier to escape a disturbance."""
        done = 0
        while done < budget:
            done += work()
        return done

    rivals = {
        "f": lambda: len([f(x0) for _ in range(1000)]),
        "off": lambda: lam(checks="off"),
        "wrappers": lambda: lam(*RULES, "admits_lemmas"),
        "rules": lambda: lam("admits_lemmas"),
        "checked": lambda: lam(**known),
        "Powell": powell,
        "off on a box": lambda: lam(checks="off", bounds=box),
        "checked on a box": lambda: lam(**known, bounds=box),
    }
    return race({name: functools.partial(repeated, work) for name, work in rivals.items()}, 20)


def evaluation_rows():
    measured = {n: costs(n) for n in SIZES}
    parts = {
        "f itself": lambda t: t["f"],
        "the boxes, their records and the driver": lambda t: t["off"] - t["f"],
        "icontract's wrappers": lambda t: t["wrappers"] - t["off"],
        "the boxes' pre- and postconditions": lambda t: t["rules"] - t["wrappers"],
        "the lemmas, with `grad`": lambda t: t["checked"] - t["rules"],
        "all of a checked run": lambda t: t["checked"],
        "Powell, with f": lambda t: t["Powell"],
    }
    table = [[name, *(1e6 * part(t) for t in measured.values())] for name, part in parts.items()]
    headers = ["µs for each evaluation", *(f"n = {n}" for n in SIZES)]
    print(tabulate(table, headers, "github", floatfmt=".1f"), end="\n\n")
    ratios = {
        '`checks="off"` / Powell': ("off", "Powell"),
        "fully checked / Powell": ("checked", "Powell"),
        'on a box / without, `checks="off"`': ("off on a box", "off"),
        "on a box / without, fully checked": ("checked on a box", "checked"),
    }
    for label, (one, other) in ratios.items():
        yield [label, ", ".join(f"{t[one] / t[other]:.2f}" for t in measured.values())]


def growth_rows():
    def run(budget):
        known = {"grad": valley_gradient, "lipschitz": 5e7, "f_min": 0}
        assert reflam.minimize(valley, [1, 2], max_evals=budget, **known).nfev == budget
        return 1

    times = race({1: lambda: sum(run(2000) for _ in range(10)), 10: lambda: run(20_000)}, 25)
    yield row("20,000 / 2,000 evaluations: time", times[10] / times[1])
    both = [functools.partial(run, budget) for budget in (2000, 20_000)]
    short, long = map(function_calls, both)
    yield row("the same: function calls", long / short)
    short, long = map(peak_bytes, both)
    yield row(f"the same: memory, {long / 1e3:.1f} / {short / 1e3:.1f} kB", long / short)

    def peak(n):
        f, known = bowl(n)
        return peak_bytes(lambda: reflam.minimize(f, np.zeros(n), max_iters=3, **known))

    small, large = peak(1000), peak(10_000)
    label = f"n = 10,000 / 1,000: memory, {large / 1e6:.1f} / {small / 1e6:.2f} MB"
    yield row(label, large / small)


def write_log(path, rows):
    with path.open("w") as log:

        def f(x):
            point = x.tolist()
            value = valley(point)
            log.write(f"{point[0]!r},{point[1]!r},{value!r}\n")
            return value

        options = {"max_evals": rows, "step_tol": 0, "checks": "off", **LOG_PARAMETERS}
        result = reflam.minimize(f, [1, 2], **options)
    assert result.nfev == rows


def log_rows():
    flags = [f"--{name}={value}" for name, value in LOG_PARAMETERS.items()]
    check = ["-m", "reflam", "check", "--linesearch=standard", "--framework=lam", *flags]
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short.csv"), Path(folder, "long.csv")
        write_log(short, 10**5)
        write_log(long, 10**6)
        shorts, longs, loads = [], [], []
        for _ in range(2):
            loads += timeit.repeat(lambda: np.loadtxt(long, delimiter=","), number=1, repeat=2)
            shorts.append(python(*check, short))
            longs.append(python(*check, long))
    short, long, load = min(shorts), min(longs), min(loads)
    label = f"`reflam check` / `numpy.loadtxt`, 10⁶ rows, {long.seconds:.1f} / {load:.2f} s"
    yield row(label, long.seconds / load)
    yield row("the same: peak memory", long.megabytes, " MB")
    yield ["the same: progress bar", "shown" if "%|" in long.terminal else "absent"]
    yield row("10⁶ / 10⁵ rows: time", long.seconds / short.seconds)
    yield row("the same: peak memory", long.megabytes / short.megabytes)


def start_rows():
    commands = {
        "import numpy": ["-c", "import numpy"],
        "import reflam": ["-c", "import reflam"],
        "reflam --help": ["-m", "reflam", "--help"],
    }
    rounds = [{name: python(*line).seconds for name, line in commands.items()} for _ in range(9)]
    best = {name: min(times[name] for times in rounds) for name in commands}
    for name in ("import reflam", "reflam --help"):
        yield row(f"`{name}` / `import numpy`", best[name] / best["import numpy"])


PARTS = {"evaluation": evaluation_rows, "growth": growth_rows, "log": log_rows, "start": start_rows}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parts = parser.parse_args().only
    versions = [f"{name} {version(name)}" for name in ("numpy", "scipy", "icontract")]
    print(f"Python {platform.python_version()}", *versions, sep=", ", end="\n\n")
    rows = [line for part in parts for line in PARTS[part]()]
    print(tabulate(rows, ["What", "Measured"], "github", disable_numparse=True))


if __name__ == "__main__":
    main()
