"""What people log beside x and f: a column for each, from the rows of a run."""

import itertools
import random


def _moved(rows):
    """The coordinate that each row tries, as far as it shows."""
    i = 0
    for before, row in itertools.pairwise([rows[0], *rows]):
        changed = [j for j in range(len(row) - 1) if row[j] != before[j] and j != i]
        i = changed[0] if changed else i
        yield i


def _sweeps(rows):
    wraps = (b < a for a, b in itertools.pairwise([0, *_moved(rows)]))
    return list(itertools.accumulate(map(int, wraps)))


def _best(rows):
    return list(itertools.accumulate((row[-1] for row in rows), min))


def _noise(rows):
    generator = random.Random(len(rows))
    return [round(generator.uniform(0.001, 0.02), 5) for _ in rows]


# By the name that a header would give them.
EXTRAS = {
    "eval": lambda rows: range(1, len(rows) + 1),
    "k": _sweeps,
    "budget": lambda rows: range(1000, 1000 - len(rows), -1),
    "t": lambda rows: [round(t, 5) for t in itertools.accumulate(_noise(rows))],
    "time": lambda rows: [1.7e9 + k // 3 for k in range(len(rows))],
    "best_f": _best,
    "record": _best,
    "gap": lambda rows: [row[-1] - 0.37 for row in rows],
    "note": lambda rows: [
        "up" if b < r[-1] else "down" for r, b in zip(rows, _best(rows), strict=True)
    ],
    "host": lambda rows: ["node7"] * len(rows),
    "cpu": _noise,
    "i": lambda rows: [i + 1 for i in _moved(rows)],
    "ok": lambda rows: [int(b == r[-1]) for r, b in zip(rows, _best(rows), strict=True)],
    "slack": lambda rows: [sum(t * t for t in row[:-1]) - 4 for row in rows],
    "seed": lambda rows: [42] * len(rows),
}


def with_extras(rows, names, before, after):
    """The header and the rows, with these extras before the columns of the run and after them."""
    left, right = ([list(EXTRAS[name](rows)) for name in side] for side in (before, after))
    columns = [*left, *zip(*rows, strict=True), *right]
    return [*before, *names, *after], list(map(list, zip(*columns, strict=True)))
