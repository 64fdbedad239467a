"""Somebody else's LAM: it shares no code with reflam, and can make each known mistake."""

import contextlib
import functools

import numpy as np

# The mistake, and the cause that should be named for it.
MISTAKES = {
    "strict": "strict-inequality",
    "strict expansion": "strict-inequality",
    "no coupling": "no-coupling",
    "updated max": "max-over-updated-steps",
    "sweep": "shrink-only-after-failed-sweep",
    "never grow": "steps-never-grow",
    "cumulative": "expansion-from-last-accepted-point",
    "stop at 8": "capped-step",
    "stop at 1e6": "capped-step",
    "clip to 5": "capped-step",
    "store at most 2": "capped-step",
    "3 expansions": "capped-expansions",
    "no expansion": "capped-expansions",
    "50 expansions": "capped-expansions",
    "halved": "step-halved-after-success",
    "rejected": "rejected-step-stored",
    "forget": "direction-forgotten",
    "swap": "direction-swapped-after-failure",
    "one side": "opposite-direction-not-tried",
    "skip absolute": "small-step-skipped",
    "skip relative": "small-step-skipped",
    "no gamma in expansion": "other-gamma-in-one-test",
    "double gamma in expansion": "other-gamma-in-one-test",
    "half gamma in step 2": "other-gamma-in-one-test",
    "double gamma in step 3": "other-gamma-in-one-test",
    "linear": "decrease-linear-in-step",
    "reference": "other-reference-value",
    "last best": "last-of-equal-best-points",
}
# Not mistakes: other ways to write the same algorithm.
HABITS = ["in place", "again", "theta on tilde", "incremental"]


class Enough(Exception):
    pass


def solve(
    f,
    x0,
    gamma=1e-6,
    theta=0.5,
    delta=0.5,
    c=1e-10,
    alpha0=1.0,
    *,
    linesearch="standard",
    framework="lam",
    quirks=(),
    real=float,
    tolerance=0.0,
):
    has = set(quirks).__contains__
    gamma, theta, delta, c = map(real, (gamma, theta, delta, c))
    x = [real(t) for t in x0]
    n = len(x)
    steps = [real(t) for t in np.broadcast_to(alpha0, n)]
    directions = [1] * n

    def at(i, move):
        if has("in place"):
            x[i] += move
            value = real(f(list(x)))
            x[i] -= move
            return value
        return real(f([*x[:i], x[i] + move, *x[i + 1 :]]))

    def passes(step, value, reference, length):
        factor = {
            2: 0.5 if has("half gamma in step 2") else 1,
            3: 2 if has("double gamma in step 3") else 1,
            5: 0 if has("no gamma in expansion") else 2 if has("double gamma in expansion") else 1,
        }[step]
        bound = reference - factor * gamma * length * (1 if has("linear") else length)
        strict = has("strict") or (has("strict expansion") and step == 5)
        return value < bound if strict else value <= bound

    def search(i, f_y, alpha, d):
        """The distance moved, the step to store, the direction and the value."""
        value = at(i, d * alpha)
        if not passes(2, value, f_y, alpha):
            if has("one side") or not passes(3, value := at(i, -d * alpha), f_y, alpha):
                return 0, 0, -d if has("swap") else d, f_y
            d = -d
        distance, count = alpha, 0
        limit = 0 if has("no expansion") else 3 if has("3 expansions") else np.inf
        while count < (50 if has("50 expansions") else limit):
            longer = alpha + (1 / delta - 1) * alpha if has("incremental") else alpha / delta
            if (has("stop at 8") and longer > 8) or (has("stop at 1e6") and longer > 1e6):
                break
            if has("clip to 5"):
                if alpha >= 5:
                    break
                longer = min(longer, 5)
            further = distance + longer if has("cumulative") else longer
            if has("again"):
                at(i, d * distance if linesearch == "new" else 0)
            trial = at(i, d * further)
            length = (1 / delta - 1) * alpha if linesearch == "new" else longer
            reference = value if (linesearch == "new") != has("reference") else f_y
            if not passes(5, trial, reference, length):
                break
            alpha, distance, value, count = longer, further, trial, count + 1
        return distance, alpha, d, value

    f_x = at(0, 0)
    while max(steps) > tolerance:
        top, ends, bars = max(steps), [], []
        for i in range(n):
            top = max(steps) if has("updated max") else top
            bars.append(steps[i] if has("no coupling") else max(steps[i], c * top))
            if (has("skip absolute") and bars[i] < 1e-5) or (
                has("skip relative") and bars[i] <= 1e-3 * min(1, max(steps))
            ):
                ends.append((f_x, i, 0))
                continue
            if has("again"):
                at(i, 0)
            distance, alpha, d, value = search(i, f_x, bars[i], directions[i])
            if not distance:
                steps[i] = theta * (steps[i] if has("theta on tilde") else bars[i])
                steps[i] = bars[i] if has("sweep") else steps[i]
            elif has("never grow"):
                steps[i] = bars[i]
            else:
                steps[i] = (
                    alpha / 2 if has("halved") else alpha / delta if has("rejected") else alpha
                )
                steps[i] = min(steps[i], 2) if has("store at most 2") else steps[i]
            directions[i] = 1 if has("forget") else d
            ends.append((value, i, d * distance))
            if framework == "lam":
                x[i], f_x = x[i] + d * distance, value
        if has("sweep") and not any(move for _, _, move in ends):
            steps = [theta * step for step in steps]
        if has("skip absolute") and max(bars) < 1e-5:
            return
        if framework == "modified":
            if has("again"):
                for _, i, move in ends:
                    at(i, move)
            f_x, i, move = min(ends[::-1] if has("last best") else ends, key=lambda end: end[0])
            x[i] += move


def solver(*quirks, **options):
    return functools.partial(solve, quirks=quirks, **options)


def log_of(solver, f, x0, rows=300, **parameters):
    """The rows x1 ... xn, f of a run."""
    log = []

    def logged(x):
        if len(log) == rows:
            raise Enough
        x = [float(t) for t in x]
        log.append([*x, float(f(np.array(x)))])
        return log[-1][-1]

    with contextlib.suppress(Enough), np.errstate(all="ignore"):
        solver(logged, x0, **parameters)
    return log


def valley(x):
    u, v = x[0] - 4.21, x[1] + 1.87
    return 1.1 * u * u + 0.9 * u * v + 0.35 * v * v
