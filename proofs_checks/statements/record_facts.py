"""What the contracts say of the records of an unbounded run, as conditions that all hold.

A contract is a procedure that looks for a breach. These are in the form that a proof can assume.
Z3 proves them of the code together with the contracts, and the proof of a user's claim starts here.
"""

from collections.abc import Callable, Iterator

from reflam.reals import R
from reflam.records import Iteration, Parameters, Search, Trial


def true_value(record: Search[R] | Trial[R], along: Callable[[R], R]) -> Iterator[bool]:
    """`along(t)` is f(y + t·eⁱ)."""
    yield record.value == along(record.d * record.alpha)


def result(search: Search[R], d: int) -> Iterator[bool]:
    """d is the direction that the linesearch was given."""
    yield search.alpha_bar > 0
    yield search.d == 1 or search.d == -1
    yield search.end == search.start + search.d * search.alpha
    if search.failed:
        yield search.alpha == 0 * search.alpha_bar and search.value == search.f_y
        yield search.d == d
    else:
        yield search.alpha >= search.alpha_bar and search.value < search.f_y


def ends(search: Search[R], count: int, d: int) -> Iterator[bool]:
    """The first of `count` trials is Step 2. A success returns the one before the last."""
    yield count >= 2
    first, kept, last = search.trials[0], search.trials[count - 2], search.trials[count - 1]
    yield first.alpha == search.alpha_bar and first.d == d
    yield first.reference == search.f_y and first.step == search.alpha_bar
    yield not last.accepted
    if search.failed:
        yield count == 2 and not first.accepted
    else:
        yield kept.accepted
        yield kept.alpha == search.alpha and kept.d == search.d and kept.value == search.value


def tested(search: Search[R], trial: Trial[R], p: Parameters[R]) -> Iterator[bool]:
    """Of any trial."""
    yield trial.alpha >= search.alpha_bar and (trial.d == 1 or trial.d == -1)
    yield trial.coordinate == search.start + trial.d * trial.alpha
    yield trial.decrease == trial.reference - trial.value
    required = p.gamma * trial.step * trial.step
    if trial.accepted:
        yield trial.decrease >= required
    else:
        yield trial.decrease <= 0 or trial.decrease < required


def later(search: Search[R], j: int, count: int, p: Parameters[R]) -> Iterator[bool]:
    """Trial j, for 0 < j < count, is Step 5 if the one before it was accepted, and else Step 3."""
    before, trial, kind = search.trials[j - 1], search.trials[j], p.linesearch_kind
    yield j == count - 1 or trial.accepted
    if before.accepted:
        yield trial.alpha == before.alpha / p.delta and trial.d == before.d
        yield trial.reference == (before.value if kind.incremental else search.f_y)
        yield trial.step == kind.tested_step(before.alpha, p.delta)
    else:
        yield j == 1
        yield trial.alpha == search.alpha_bar and trial.d == -before.d
        yield trial.reference == search.f_y and trial.step == search.alpha_bar


def steps(it: Iteration[R], i: int, p: Parameters[R]) -> Iterator[bool]:
    """What coordinate i is given, and what it stores."""
    before, search, after = it.before, it.searches[i], it.after
    yield search.i == i and search.alpha_tilde == before.alpha_tilde[i]
    yield search.start == before.x[i]
    yield before.alpha_tilde[i] > 0
    yield before.d[i] == 1 or before.d[i] == -1
    yield search.alpha_bar == max(before.alpha_tilde[i], p.c * before.max_step)
    yield after.alpha_tilde[i] == (p.theta * search.alpha_bar if search.failed else search.alpha)
    yield after.d[i] == search.d


def chain(it: Iteration[R], i: int, n: int, p: Parameters[R]) -> Iterator[bool]:
    """Where linesearch i starts, and what x_{k+1} keeps of it."""
    before, search, after = it.before, it.searches[i], it.after
    yield search.f_y - search.value <= it.decrease
    if p.framework_kind.chained:
        yield search.f_y == (it.searches[i - 1].value if i > 0 else before.value)
        yield after.x[i] == search.end
        yield i < n - 1 or after.value == search.value
    else:
        yield search.f_y == before.value
        yield after.x[i] == search.start or after.x[i] == search.end
        yield after.value == min([each.value for each in it.searches])
