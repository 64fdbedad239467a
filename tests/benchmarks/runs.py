"""One solver on one CUTEst problem, cached on disk until the code behind it changes."""

import contextlib
import functools
import hashlib
import json
import math
import warnings
from importlib.metadata import version
from pathlib import Path

import numpy as np
from scipy import optimize

import reflam

from . import s2mpj

# Evaluations, in units of n + 1.
PROFILE_BUDGET = 200
FAULT_BUDGET = 2000

COMBINATIONS = {
    "LAM, standard": {"framework": "lam", "linesearch": "standard"},
    "LAM, new": {"framework": "lam", "linesearch": "new"},
    "modified, standard": {"framework": "modified", "linesearch": "standard"},
    "modified, new": {"framework": "modified", "linesearch": "new"},
}
# Tolerances as tight as reflam's step_tol, so that none stops early. Powell's xtol is left alone:
# it sets the accuracy of each linesearch, and a smaller one only costs evaluations.
SCIPY = {
    "Powell": {"ftol": 1e-14},
    "Nelder-Mead": {"xatol": 1e-8, "fatol": math.inf},
    "COBYQA": {"final_tr_radius": 1e-8},
}

problem = functools.lru_cache(maxsize=1)(s2mpj.Problem)


class Recorder:
    """f, with the list of [evaluations, value] at each new lowest value within the bounds."""

    def __init__(self, problem):
        self._problem = problem
        self.calls = self.not_finite = self.outside = 0
        self.records = []
        self.best_x = None

    def __call__(self, x):
        self.calls += 1
        p = self._problem
        value = p.f(x)
        if p.bounds and not np.all((p.lower <= x) & (x <= p.upper)):
            self.outside += 1
        elif not math.isfinite(value):
            self.not_finite += 1
        elif not self.records or value < self.records[-1][1]:
            self.records.append([self.calls, value])
            self.best_x = x.copy()
        return value


def cached(folder, stamp, name, compute):
    path = folder / hashlib.sha256(repr(stamp).encode()).hexdigest()[:16] / f"{name}.json"
    if not path.exists():
        with warnings.catch_warnings(action="ignore"):
            text = json.dumps(compute())
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_text(text)
        path.with_suffix(".part").replace(path)
    return json.loads(path.read_text())


def scipy_run(folder, name, method):
    def compute():
        p = problem(name)
        f, budget = Recorder(p), PROFILE_BUDGET * (p.n + 1)
        # Powell gives up with this error when f falls without end along a line.
        with contextlib.suppress(RuntimeError):
            options = {"maxfev": budget, **SCIPY[method]}
            optimize.minimize(f, p.x0, method=method, bounds=p.bounds, options=options)
        p.confirm(f.best_x)
        return {"n": p.n, "records": f.records, "outside": f.outside}

    stamp = (method, SCIPY[method], PROFILE_BUDGET, version("scipy"), version("optiprofiler"))
    return cached(folder, stamp, name, compute)


def lam_run(folder, name, combination, **parameters):
    """A fully checked run. Its first evaluations are those of a run with the profiles' budget."""
    chosen = COMBINATIONS[combination] | parameters

    def compute():
        p = problem(name)
        f, options = Recorder(p), {"f_min": p.f_min, "bounds": p.bounds, **chosen}
        if (lipschitz := p.lipschitz()) is not None:
            options |= {"grad": p.grad, "lipschitz": lipschitz}
        options["max_evals"] = FAULT_BUDGET * (p.n + 1)
        alarm = None
        try:
            result = reflam.minimize(f, p.x0, **options)
        except reflam.LemmaViolation as violation:
            # A value below f_min, once S2MPJ confirms it, shows that the problem's bound is wrong.
            p.confirm(f.best_x)
            rightly = "`f_min` is too high" in str(violation) and f.records[-1][1] < p.f_min - 1e-6
            alarm = "true" if rightly else f"false: {violation}"
            f = Recorder(p)
            changed = {"f_min": None} if rightly else {"checks": "report"}
            result = reflam.minimize(f, p.x0, **options | changed)
        p.confirm(f.best_x)
        tallies = result.report.values()
        return {
            "n": p.n,
            "records": [record for record in f.records if record[0] <= PROFILE_BUDGET * (p.n + 1)],
            "has_lipschitz": lipschitz is not None,
            "has_f_min": p.f_min is not None,
            "status": result.status.name,
            "message": result.message,
            "x": result.x.tolist(),
            "fun": result.fun,
            "nfev": result.nfev,
            "not_finite": f.not_finite,
            "outside": f.outside,
            "alarm": alarm,
            "held": sum(tally.held for tally in tallies),
            "inconclusive": sum(tally.inconclusive for tally in tallies),
        }

    stamp = (chosen, PROFILE_BUDGET, FAULT_BUDGET, version("optiprofiler"))
    return cached(folder, (*stamp, solver_source()), name, compute)


@functools.cache
def solver_source():
    package = Path(reflam.__file__).parent
    patterns = (
        "algorithm/*.py",
        "checking/*.py",
        "claims/*.py",
        "driver/*.py",
        "variants/on_a_box.py",
        "kinds.py",
        "numerics.py",
        "records.py",
    )
    paths = sorted(path for pattern in patterns for path in package.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
