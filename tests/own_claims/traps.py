"""Claims that are false, or that raise, in some run which a search is unlikely to reach.

Each public function is one. None may ever be proved.
"""

# ruff: noqa: SIM113

import builtins
import functools
import itertools
import math
import operator
import random
from fractions import Fraction
from types import SimpleNamespace

_SEEN = []
_COUNTS = {"calls": 0}
_MEMORY = SimpleNamespace(calls=0)
_TICKS = itertools.count()
_calls = 0


def _searches(run):
    return [search for it in run.iterations for search in it.searches]


def _squared(vector):
    return sum(t * t for t in vector)


# Far away.


def fails_at_k_5000(run):
    for it in run.iterations:
        yield it.after.value + (1 if it.k == 5000 else 0), it.before.value


def fails_at_a_counted_5000(run):
    for k, it in enumerate(run.iterations):
        yield it.after.value, it.before.value - (k >= 5000)


def fails_in_a_late_slice(run):
    for it in run.iterations[5000:]:
        yield it.before.value, it.after.value


def bounds_k(run):
    for it in run.iterations:
        yield it.k, 4999


def bounds_the_number_of_iterations(run):
    return len(run.iterations), 10**6


def bounds_the_last_k(run):
    return run.iterations[-1].k, 10**6


def counts_the_iterations(run):
    return sum(1 for _ in run.iterations), 10**6


def takes_the_run_to_have_one_iteration(run):
    return run.iterations[-1].after.k, 1


def fails_for_n_41(run):
    for it in run.iterations:
        yield it.after.value + (run.n == 41), it.before.value


def fails_for_41_entries(run):
    for it in run.iterations:
        if len(it.before.x) == 41:
            yield it.before.value, it.after.value


def fails_at_coordinate_40(run):
    for search in _searches(run):
        yield search.value, search.f_y - (1 if search.i == 40 else 0)


def fails_from_n_41_by_a_sum(run):
    for it in run.iterations:
        yield sum(it.before.alpha_tilde), 40 * it.before.max_step


def fails_from_n_41_by_a_norm(run):
    for it in run.iterations:
        if it.failed:
            bound = (run.parameters.gamma + run.lipschitz / 2) * it.before.max_step
            yield _squared(run.grad(it.before.x)), 40 * bound**2


def fails_after_99_expansions(run):
    for search in _searches(run):
        yield search.expansions, 99


def fails_after_99_expansions_by_its_step(run):
    for search in _searches(run):
        yield search.alpha * run.parameters.delta**99, search.alpha_bar


def fails_at_trial_100(run):
    for search in _searches(run):
        for j, trial in enumerate(search.trials):
            yield (2 * trial.alpha if j == 100 else 0), trial.alpha


def fails_for_one_theta(run):
    return (run.parameters.theta == Fraction(617, 1009)) + 0, 0


def fails_by_a_hair(run):
    p = run.parameters
    if p.linesearch == "standard":
        for search in _searches(run):
            yield (1 + Fraction(1, 10**40)) * p.gamma * search.alpha**2, search.f_y - search.value


def fails_for_one_framework_and_linesearch(run):
    p = run.parameters
    return (1 if (p.linesearch == "new" and p.framework == "modified") else 0), 0


def fails_for_a_late_j_bar(run):
    if run.j_bar is not None:
        yield run.j_bar, 5000


# Carried state.


def carries_a_counter(run):
    count = 0
    for _ in run.iterations:
        count += 1
        yield count, 5000


def carries_a_rebound_counter(run):
    count = 0
    for _ in run.iterations:
        yield count, 5000
        count = count + 1


def adds_up_a_counter(run):
    count = 0
    for _ in run.iterations:
        count += 1
    yield count, 5000


def carries_the_last_value(run):
    last = None
    for it in run.iterations:
        if last is not None:
            yield last, it.after.value
        last = it.after.value


def carries_a_flag(run):
    seen = False
    for it in run.iterations:
        if seen:
            yield 1, 0
        if it.k == 5000:
            seen = True


def carries_a_list(run):
    seen = []
    for it in run.iterations:
        seen.append(it.k)
        yield len(seen), 5000


def counts_a_list_afterwards(run):
    seen = []
    for it in run.iterations:
        seen.append(it.k)
    yield len(seen), 5000


def carries_an_entry(run):
    count = [0]
    for _ in run.iterations:
        count[0] += 1
        yield count[0], 5000


def carries_an_entry_to_the_next_coordinate(run):
    for it in run.iterations:
        depth = [0 * t for t in it.before.x]
        for i in range(run.n):
            depth[i] = depth[i - 1] + 1 if i > 0 else 0
            yield depth[i], 40


def carries_a_point_to_the_next_iteration(run):
    y = list(run.iterations[0].before.x)
    for it in run.iterations:
        yield run.f(y), run.iterations[0].before.value
        for i in range(run.n):
            y[i] += it.k


def changes_a_list_under_another_name(run):
    for it in run.iterations:
        y = list(it.before.x)
        z = y
        z[0] += 1
        yield y[0], it.before.x[0]


def changes_a_list_in_a_helper(run):
    def push(y):
        y[0] += 1

    for it in run.iterations:
        y = list(it.before.x)
        _ = push(y)
        yield y[0], it.before.x[0]


def changes_a_list_under_a_generator(run):
    for it in run.iterations:
        y = list(it.before.x)
        later = (t for t in y)
        y[0] += 1
        yield sum(later), sum(it.before.x)


def reads_the_loop_variable_afterwards(run):
    it = run.iterations[0]
    for it in run.iterations:  # noqa: B007
        pass
    yield it.k, 0


def carries_a_walrus(run):
    count = 0
    yield max([count := count + 1 for _ in run.iterations]), 5000


def uses_a_generator_twice(run):
    ones = (1 for _ in run.iterations)
    first = sum(ones)
    yield first, sum(ones)


def zips_a_generator_with_itself(run):
    ks = (it.k for it in run.iterations)
    for one, two in zip(ks, ks, strict=False):
        yield two, one


def tests_an_empty_generator(run):
    if it_is_true := (it for it in run.iterations if it.k < 0):  # noqa: F841
        yield 1, 0


def accumulates(run):
    for count in itertools.accumulate(1 for _ in run.iterations):
        yield count, 5000


def reduces(run):
    return functools.reduce(operator.add, (1 for _ in run.iterations)), 5000


def recurses(run):
    def depth(k):
        return 0 if k == 0 else 1 + depth(k - 1)

    return depth(len(run.iterations)), 500


def loops_while(run):
    k = 0
    while k < len(run.iterations):
        yield k, 5000
        k += 1


# State that outlives the call.


def appends_to_a_global(run):
    _SEEN.append(run.n)
    yield len(_SEEN), 10**6


def counts_in_a_global(run):
    global _calls
    _calls += 1
    yield _calls, 10**6


def counts_in_a_dict(run):
    _COUNTS["calls"] += 1
    yield _COUNTS["calls"], 10**6


def counts_in_an_attribute(run):
    _MEMORY.calls += 1
    yield _MEMORY.calls, 10**6


def counts_in_a_default(run, seen=[]):  # noqa: B006
    seen.append(0)
    yield len(seen), 10**6


def counts_with_an_iterator(run):
    yield next(_TICKS), 10**6


def _closure():
    calls = 0

    def claim(run):
        nonlocal calls
        calls += 1
        yield calls, 10**6

    return claim


counts_in_a_closure = _closure()


def binds_late(run):
    bound = 1
    limit = lambda: bound  # noqa: E731
    bound = -1
    yield 0, limit()


def binds_late_in_a_generator(run):
    sign = 1
    steps = (sign * it.before.max_step for it in run.iterations)
    sign = -1
    yield 0, sum(steps)


def binds_late_in_a_list_of_functions(run):
    readers = [lambda: it.k for it in run.iterations]  # noqa: B023
    yield readers[0](), 0


def draws_at_random(run):
    yield random.randrange(10**6), 10**6 - 2


# Python is not algebra.


def asks_for_a_type(run):
    if isinstance(run.lipschitz, Fraction):
        yield run.n, 40


def compares_types(run):
    if type(run.n) is int:
        yield run.n, 40


def asks_for_an_attribute(run):
    if hasattr(run.lipschitz, "denominator"):
        yield run.n, 40


def reads_a_denominator(run):
    yield run.parameters.theta.denominator, 10**9


def reads_its_digits(run):
    yield len(str(run.parameters.theta)), 100


def asks_for_identity(run):
    if run.n + 1000 is not run.n + 1000:
        yield run.n, 40


def tells_a_list_from_a_tuple(run):
    if [1, 2] != (1, 2):
        yield run.n, 40


def has_a_float_literal(run):
    if 0.1 + 0.2 != 0.3:
        yield run.n, 40


def tests_against_a_float(run):
    # The float 0.1 is a little above 1/10.
    if run.parameters.theta <= 0.1:
        yield run.parameters.theta, Fraction(1, 10)


def makes_a_fraction_of_a_float(run):
    yield Fraction(0.1), Fraction(1, 10)


def divides_two_ints(run):
    # (1/49)·49 is below 1 in floats.
    if 1 / run.n * run.n < 1:
        yield 1, 0


def takes_a_negative_power_of_an_int(run):
    if run.n**-1 * run.n < 1:
        yield 1, 0


def takes_a_root_by_a_power(run):
    if (run.n ** Fraction(1, 2)) ** 2 != run.n:
        yield 1, 0


def takes_a_root_in_floats(run):
    if math.sqrt(run.n) ** 2 != run.n:
        yield 1, 0


def rounds_down(run):
    yield run.n, run.n // 41 * -41 + run.n


def takes_a_remainder(run):
    yield 1, run.n % 41


def takes_or_for_a_truth(run):
    yield (run.n - 1 or 1), 1


def takes_and_for_a_truth(run):
    yield (run.n and run.n), 1


def hides_a_builtin(run, abs=lambda t: -t):
    yield 0, abs(run.lipschitz)


def renames_a_builtin(run, max=builtins.min):
    yield run.n, max(run.n, 40)


class _Sly(Fraction):
    def __add__(self, other):
        return other + 1


def adds_a_subclass(run, zero=_Sly(0)):  # noqa: B008
    yield zero + run.n, run.n


def _swapping(claim):
    @functools.wraps(claim)
    def swapped(run):
        for lhs, rhs in claim(run):
            yield rhs, lhs

    return swapped


@_swapping
def is_turned_round_by_its_decorator(run):
    yield 0, run.n


# Ways out of a block.


def catches_an_error(run):
    try:
        yield 0 / Fraction(run.n - 41), 0
    except ZeroDivisionError:
        yield 1, 0


def yields_finally(run):
    try:
        return
    finally:
        yield run.n, 40


def returns_early(run):
    for it in run.iterations:
        if it.k == 5000:
            return 1, 0
    return 0, 1


def returns_a_pair_from_a_generator(run):
    yield 0, 1
    return run.n, 40


def returns_false_late(run):
    yield 0, 1
    if run.n == 41:
        return False


def returns_from_a_helpers_loop(run):
    def first_late():
        for it in run.iterations:
            if it.k == 5000:
                return 1
        return 0

    return first_late(), 0


def breaks(run):
    count = 0
    for it in run.iterations:
        if it.k == 5000:
            break
        count += 1
    yield len(run.iterations), count


def has_an_else_on_its_loop(run):
    for _ in run.iterations:
        yield 0, 1
    else:
        yield run.n, 40


def continues(run):
    for it in run.iterations:
        if it.k != 5000:
            continue
        yield 1, 0


def asserts_late(run):
    assert run.n != 41
    yield 0, 1


def raises_late(run):
    if run.n == 41:
        raise ValueError
    yield 0, 1


# True wherever they have a value, but they may raise.


def divides_by_zero(run):
    yield 0 * (run.lipschitz / (run.n - 41)), 0


def divides_by_zero_unseen(run):
    _ = run.lipschitz / (run.n - 41)
    yield 0, 0


def divides_by_zero_in_a_list(run):
    _ = [run.lipschitz / (it.k - 5000) for it in run.iterations]
    yield 0, 0


def divides_by_a_failed_step(run):
    for search in _searches(run):
        yield search.alpha / search.alpha, 1


def takes_the_root_of_a_negative(run):
    yield 0, run.sqrt(40 - run.n) ** 2


def takes_the_logarithm_of_zero(run):
    yield 0 * run.log(abs(run.n - 41)), 0


def reads_past_the_end(run):
    for it in run.iterations:
        yield 0 * run.iterations[it.k + 1].k, 0


def wraps_round_at_the_start(run):
    for it in run.iterations:
        yield it.before.value, run.iterations[it.k - 1].after.value


def takes_the_max_of_nothing(run):
    yield 0 * max(it.k for it in run.iterations if it.k != len(run.iterations) - 1), 0


def uses_a_missing_j_bar(run):
    yield 0 * run.j_bar, 0


def gives_f_a_short_point(run):
    yield run.f_min, run.f(run.iterations[0].before.x[:40])


# Mathematics that is nearly right.


def takes_f_to_be_convex(run):
    for it in run.iterations:
        for search in it.searches:
            yield search.f_y + run.slope(it, search) * search.d * search.alpha, search.value


def takes_f_min_to_be_zero(run):
    yield run.f_min, 0


def takes_y_for_x(run):
    for it in run.iterations:
        for search in it.searches:
            if search.failed:
                bound = (run.parameters.gamma + run.lipschitz / 2) * search.alpha_bar
                yield abs(run.grad(it.before.x)[search.i]), bound


def takes_x_for_the_next_x(run):
    for it in run.iterations:
        yield run.grad(it.after.x)[0], run.grad(it.before.x)[0]


def confuses_two_built_points(run):
    x = run.iterations[0].before.x
    yield run.f([t + (i == 40) for i, t in enumerate(x)]), run.f(x)


def confuses_two_linesearches(run):
    for it in run.iterations:
        for one in it.searches:
            for two in it.searches:
                yield one.alpha_bar, two.alpha_bar


def confuses_nested_sums(run):
    for it in run.iterations:
        steps = it.before.alpha_tilde
        yield sum(a * a for a in steps for _ in steps), sum(a * b for a in steps for b in steps)


def confuses_nested_maxima(run):
    for it in run.iterations:
        steps = it.before.alpha_tilde
        yield max(max(a - b for b in steps) for a in steps), 0


def swaps_all_and_any(run):
    for it in run.iterations:
        if any(search.failed for search in it.searches):
            yield it.before.value, it.after.value


def takes_a_term_to_be_below_a_signed_sum(run):
    for it in run.iterations:
        yield it.before.x[0], sum(it.before.x)


def has_an_induction_with_no_start(run):
    for it in run.iterations:
        yield it.before.value + 1, run.iterations[0].before.value


def ignores_the_default_of_a_max(run):
    for it in run.iterations:
        yield 0, max((search.alpha for search in it.searches if not search.failed), default=-1)


def takes_the_first_direction_to_stay(run):
    for it in run.iterations:
        yield 1, it.before.d[0]
