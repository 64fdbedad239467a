"""Stand-ins for public relatives of LAM, written from a description of their rules.

They share no code with reflam or with the originals. Each is called as `assert_conforms` calls a
solver. With `alpha0=None`, `dfl` takes its first steps from x0, as the DFL codes do.
`python public_codes.py NAME` runs one of CODES as a program for `reflam conform`.
"""

import functools
import itertools
import math
import sys


class Walk:
    """A point in a box, its value, and a step and a direction for each coordinate."""

    def __init__(self, f, x0, alpha0, bounds):
        self.f, self.x = f, [float(t) for t in x0]
        self.n = len(self.x)
        self.steps = [float(t) for t in alpha0] if hasattr(alpha0, "__len__") else [alpha0] * self.n
        self.bounds = [(-math.inf, math.inf)] * self.n if bounds is None else list(bounds)
        self.d = [1] * self.n
        self.value = f(list(self.x))

    def room(self, i):
        lower, upper = self.bounds[i]
        return upper - self.x[i] if self.d[i] > 0 else self.x[i] - lower

    def at(self, i, step):
        return self.f([*self.x[:i], self.x[i] + self.d[i] * step, *self.x[i + 1 :]])

    def move(self, i, step, value):
        self.x[i] += self.d[i] * step
        self.value = value

    def snapped(self, i, step):
        """The step, or the room if the step comes within 1e-6 of it; and which of the two."""
        return (step, False) if step - self.room(i) < -1e-6 else (self.room(i), True)


def sdbox(f, x0, gamma=1e-6, theta=0.5, delta=0.5, c=0, alpha0=1.0, bounds=None, cap=math.inf):
    """SDBOX at d6778ac. It has no c. Its C version stores at most a step of 1."""
    w = Walk(f, x0, alpha0, bounds)

    def passes(value, step):
        return step > 0 and value <= w.value - gamma * step * step

    while max(w.steps) > 1e-6:
        for i in range(w.n):
            for _ in range(2):
                step = min(w.steps[i], w.room(i))
                if passes(value := w.at(i, step), step):
                    break
                w.d[i] *= -1
            else:
                w.steps[i] = theta * step
                continue
            while True:
                longer = min(step / delta, w.room(i))
                if not passes(further := w.at(i, longer), longer) or longer == w.room(i):
                    break
                step, value = longer, further
            w.steps[i] = min(step, cap)
            w.move(i, step, value)


def dfl(
    f, x0, gamma=1e-6, theta=0.5, delta=0.5, c=0, alpha0=None, bounds=None, *, wary=False, again=0
):
    """DFBOX_IMPR, DFL on continuous variables, and SDPEN. They have no c.

    SDPEN is `wary`: it does not expand after n failures in a row. DFBOX evaluates `again`: x0 twice
    more, and its result once.
    """
    for _ in range(2 * again):
        f(list(x0))
    w = Walk(f, x0, [max(1e-3, min(1, abs(t))) for t in x0] if alpha0 is None else alpha0, bounds)

    def linesearch(i, expands):
        least, skipped = 1e-3 * min(1, max(w.steps)), 0
        for _ in range(2):
            step, on_bound = w.snapped(i, w.steps[i])
            if step <= least:
                skipped += 1
            elif (value := w.at(i, step)) < w.value - gamma * step * step:
                break
            w.d[i] *= -1
        else:
            w.steps[i] *= 1 if skipped == 2 else theta
            return False
        while expands and not on_bound:
            longer, on_bound = w.snapped(i, step / delta)
            if not (further := w.at(i, longer)) < w.value - gamma * longer * longer:
                break
            step, value = longer, further
        w.steps[i] = step / 2
        if step >= 1e-12:
            w.move(i, step, value)
        return True

    failures = 0
    # Where every trial is skipped, nothing changes, and only the limit on iterations ends the run.
    for i in itertools.islice(itertools.cycle(range(w.n)), 100_000):
        failures = 0 if linesearch(i, not wary or failures < w.n) else failures + 1
        if max(w.steps) <= 1e-6:
            break
    if again:
        f(w.x)


def port(f, x0, gamma=1e-6, theta=0.5, delta=0.5, c=1e-10, alpha0=1.0, bounds=None, *, lam1=True):
    """LAM1 and LAM in the port of bds at 11ca2b15."""
    w = Walk(f, x0, alpha0, bounds)

    def linesearch(i, opening):
        """The step that a success stores, or None."""
        for _ in range(2):
            step, on_bound = w.snapped(i, opening)
            if (value := w.at(i, step)) < w.value - gamma * step * step:
                break
            w.d[i] *= -1
        else:
            return None
        while not on_bound:
            longer, on_bound = w.snapped(i, step / delta)
            if not (further := w.at(i, longer)) < value - gamma * (longer - step) ** 2:
                w.move(i, step, value)
                return delta * longer
            step, value = longer, further
        w.move(i, step, value)
        return step / 2

    while max(w.steps) > 1e-10:
        moved = False
        for i in range(w.n):
            w.steps[i] = max(w.steps[i], c * max(w.steps))
            stored = linesearch(i, w.steps[i])
            moved |= stored is not None
            if lam1:
                w.steps[i] = stored or theta * w.steps[i]
        if not (lam1 or moved):
            w.steps = [theta * step for step in w.steps]


def bds_lam(f, x0, gamma=1e-6, theta=0.5, delta=0.5, c=1e-8, alpha0=0.5):
    """The LAM of bds at 81c3ef7. Each expansion starts from the last accepted point."""
    w = Walk(f, x0, alpha0, None)
    while max(w.steps) > 1e-10:
        floor = c * max(w.steps)
        for i in range(w.n):
            step = max(w.steps[i], floor)
            for _ in range(2):
                if (value := w.at(i, step)) < w.value - gamma * step * step:
                    break
                w.d[i] *= -1
            else:
                w.steps[i] = theta * step
                continue
            while True:
                w.move(i, step, value)
                w.steps[i], step = step, step / delta
                if not (value := w.at(i, step)) < w.value - gamma * ((1 / delta - 1) * step) ** 2:
                    break


def direct_search(f, x0, gamma=1e-5, theta=0.5, delta=0.5, c=0, alpha0=1.0):
    """No LAM: it has one step, and takes the first of the 2n neighbours that is better."""
    w = Walk(f, x0, alpha0, None)
    step = max(w.steps)
    while step > 1e-10:
        for d, i in itertools.product((1, -1), range(w.n)):
            if (value := w.at(i, d * step)) < w.value - gamma * min(1, step * step):
                w.move(i, d * step, value)
                step /= delta
                break
        else:
            step *= theta


CODES = {
    "sdbox": sdbox,
    "sdbox-c": functools.partial(sdbox, cap=1),
    "dfl": dfl,
    "dfbox": functools.partial(dfl, again=1),
    "sdpen": functools.partial(dfl, wary=True),
    "port-lam1": port,
    "port-lam": functools.partial(port, lam1=False),
    "bds-lam": bds_lam,
    "direct-search": direct_search,
}


def ask(x):
    print("eval", *x, flush=True)
    return float(sys.stdin.readline() or sys.exit())


if __name__ == "__main__":
    n, *numbers = map(float, sys.stdin.readline().split())
    x0, alpha0, *sides = (numbers[j : j + int(n)] for j in range(5, len(numbers), int(n)))
    box = {"bounds": list(zip(*sides, strict=True))} if sides else {}
    CODES[sys.argv[1]](ask, x0, *numbers[:4], None if "own-steps" in sys.argv else alpha0, **box)
