"""The symbolic runner is trusted, so it is tried on small programs whose truth is plain."""

import ctypes
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reflam
from proofs_checks.smt import solver, vectors
from proofs_checks.smt.code import Code, read_sources
from proofs_checks.smt.path import All, Exploration, Refuted, Unproved
from proofs_checks.smt.vectors import Vector, arbitrary, as_vector, call, each
from reflam.algorithm.linesearches import new_linesearch
from reflam.checking.referee import Referee
from reflam.records import Parameters


def explore(obligation):
    exploration = Exploration()
    exploration.run(obligation)
    return exploration


def test_every_order_of_three_reals_is_followed_and_no_other():
    orders = []

    def sort(path):
        values = {name: path.real(name) for name in "abc"}
        orders.append("".join(sorted(values, key=values.get)))

    explore(sort)
    assert set(orders) == {"abc", "acb", "bac", "bca", "cab", "cba"}


def test_a_goal_that_fails_at_one_point_of_one_branch_is_refuted():
    def needle(path):
        x = path.real("x")
        if x > 0 and x < 1:
            path.prove("the needle", 1000003 * x != 7)

    with pytest.raises(Refuted, match="the needle"):
        explore(needle)


@pytest.mark.parametrize(
    "expression",
    [
        lambda x, y: x - y - 3,
        lambda x, y: 3 - x * y,
        lambda x, y: 2 / x + x / y + y / 2,
        lambda x, y: -(x**3) + y**0 + y**1,
        lambda x, y: abs(x) * Fraction(1, 3) + abs(y),
        lambda x, y: call(max, x, y, 0) - 2 * call(min, 1, x),
    ],
)
def test_symbols_compute_what_fractions_do(expression):
    at = Fraction(-7, 3), Fraction(5, 2)

    def compute(path):
        path.algebraic = True
        x, y = path.real("x"), path.real("y")
        path.assume(x == at[0], y == at[1])
        path.prove("the value", expression(x, y) == expression(*at))
        path.reach("the point")

    assert explore(compute).cases == {"the point"}


def test_a_divisor_that_may_be_zero_is_refuted():
    with pytest.raises(Refuted, match="no divisor is 0"):
        explore(lambda path: 1 / path.real("x"))


@pytest.mark.parametrize("use", [float, int, hash, lambda x: x + 0.1, lambda x: x**-1])
def test_a_use_of_a_symbol_that_is_not_exact_arithmetic_proves_nothing(use):
    with pytest.raises(Unproved):
        explore(lambda path: use(path.real("x")))


def test_an_error_is_not_excused_by_an_empty_range():
    with pytest.raises(Unproved, match="ZeroDivisionError"):
        explore(lambda path: path.prove("all", All(0, lambda j: 1 / 0)))


def test_code_that_behaves_differently_when_run_again_proves_nothing():
    runs = []

    def fickle(path):
        runs.append(None)
        return len(runs) == 1 and bool(path.real("x") > 0)

    with pytest.raises(Unproved, match="different ways"):
        explore(fickle)


def test_an_endless_loop_is_given_up():
    def endless(path):
        x = path.real("x")
        while x > 0:
            x += 1

    with pytest.raises(Unproved, match="branches"):
        explore(endless)


def test_unknown_is_neither_a_proof_nor_an_example(monkeypatch):
    def square(path):
        path.algebraic = True
        x, y = path.real("x"), path.real("y")
        path.assume(x * x * y > 3)
        path.reach("an example")
        path.prove("a square", x * x + y * y >= 2 * x * y)

    assert explore(square).cases == {"an example"}
    monkeypatch.setattr(solver, "LIMIT", 1)
    starved = Exploration()
    with pytest.raises(Unproved, match="did not prove the goal: a square"):
        starved.run(square)
    assert starved.cases == set()


@pytest.mark.parametrize("algebraic", [False, True])
def test_hypotheses_that_only_true_products_contradict_have_no_example(algebraic):
    def vacuous(path):
        path.algebraic = algebraic
        x = path.real("x")
        path.assume(x == 2, x * x == 5)
        path.reach("an example")

    assert explore(vacuous).cases == set()


def test_a_universal_fact_that_no_sequence_meets_has_no_example():
    def vacuous(path):
        n, x = path.integer("n"), arbitrary(path, "x")
        path.assume(n >= 1, All(n, lambda j: x(j) > x(j)))
        path.reach("an example")

    assert explore(vacuous).cases == set()


def test_ctrl_c_that_lands_inside_a_call_of_z3_is_not_a_failed_proof():
    def interrupted(path):
        raise ctypes.ArgumentError("argument 1: KeyboardInterrupt: ")

    with pytest.raises(KeyboardInterrupt):
        explore(interrupted)


@given(st.lists(st.integers(0, 2), min_size=1, max_size=4))
def test_the_rules_for_sequences_agree_with_python(numbers):
    def compare(path):
        values = as_vector(path, [path.real("x") for _ in numbers])
        for j, number in enumerate(numbers):
            path.assume(values[j] == number)
        for best in (min, max):
            i, _ = call(best, call(enumerate, values), key=lambda pair: pair[1])
            path.prove("the first of the best", i == numbers.index(best(numbers)))
        path.prove("index", values.index(values[-1]) == numbers.index(numbers[-1]))

        copy, doubled = call(list, values), each(lambda x: 2 * x, values)
        copy[0] = values[-1] + 5
        copy.append(values[0])
        for j, number in enumerate([numbers[-1] + 5, *numbers[1:], numbers[0]]):
            path.prove("the copy", copy[j] == number)
        for j, number in enumerate(numbers):
            path.prove("the original", values[j] == number, doubled[j] == 2 * number)
        span = call(range, 2, values.length)
        path.prove("len", call(len, span) == len(range(2, len(numbers))))
        path.reach("these numbers")

    assert explore(compare).cases == {"these numbers"}


@pytest.mark.parametrize(
    ("use", "goal"),
    [
        (lambda x: x[0], "in range"),
        (lambda x: x[-1], "in range"),
        (lambda x: call(max, x), "given an entry"),
        (lambda x: x.index(x.path.real("value")), "is in the list"),
        (lambda x: x.append(x.at(0)), "must stay as it is"),
        (sum, "no rule"),
        (lambda x: vectors.each(lambda entry: entry if entry > 0 else -entry, x), "branches"),
    ],
)
def test_what_python_would_refuse_of_some_tuple_is_not_proved(use, goal):
    def misuse(path):
        n = path.integer("n")
        path.assume(n >= 0)
        use(Vector(n, arbitrary(path, "x")))

    with pytest.raises(Unproved, match=goal):
        explore(misuse)


@pytest.mark.parametrize("framework", ["lam", "modified"])
def test_on_fractions_the_rewritten_frameworks_do_what_the_package_does(framework):
    def f(x):
        return (x[0] - 3) ** 2 + (x[0] + x[1]) ** 2 + x[2] ** 4

    class Oracle:
        def __init__(self, y):
            self.y = list(y)

        def value(self, i, coordinate):
            return f([*self.y[:i], coordinate, *self.y[i + 1 :]])

        def move(self, i, coordinate, value):
            self.y[i] = coordinate

    code = Code(read_sources())
    p = Parameters(*[Fraction(1, 3)] * 4, "new", framework)
    run = reflam.iterate(f, [Fraction(9), 1, 2], **p._asdict())
    for expected in [next(run) for _ in range(8)]:
        before = code.records.State(*expected.before)
        it = code.framework(framework)(Oracle(before.x), before, new_linesearch, p, Referee(p))
        assert it == expected
        assert code.framework_rules.postcondition(it, p) is None
