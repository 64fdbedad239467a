"""The symbolic runner is trusted, so it is tried on small programs whose truth is plain."""

import ctypes
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reflam
from proofs_checks.smt.runner import limit
from proofs_checks.smt.runner.algebra import Algebra
from proofs_checks.smt.runner.code import Code, read_sources
from proofs_checks.smt.runner.opaque import Opaque
from proofs_checks.smt.runner.path import All, Exploration, Refuted, Unproved
from proofs_checks.smt.runner.symbols import choose
from proofs_checks.smt.runner.vectors import Vector, as_vector, call, each, joined, symbol
from reflam.records import Parameters

both_solvers = pytest.mark.parametrize("solver", [Opaque, Algebra])


def explore(obligation, solver=Opaque, cases=()):
    Exploration(solver()).run(obligation, cases)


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


OPERATIONS = [
    lambda a, b: a + b,
    lambda a, b: a - b,
    lambda a, b: -a * b,
    lambda a, b: a / (b if b else 1),
    lambda a, b: abs(a) ** 2 + b**0,
    lambda a, b: call(max, a, b),
    lambda a, b: call(min, a, b, 1),
    lambda a, b: choose(a < b, a, 2 * b),
]
FORMULAS = st.recursive(
    st.integers(0, 5),
    lambda inner: st.tuples(st.sampled_from(OPERATIONS), inner, inner),
    max_leaves=7,
)


def evaluate(formula, leaves):
    if isinstance(formula, int):
        return leaves[formula]
    operation, *operands = formula
    return operation(*(evaluate(operand, leaves) for operand in operands))


@settings(max_examples=150)
@given(FORMULAS)
def test_symbols_compute_what_fractions_do(formula):
    numbers = [Fraction(each) for each in ("-7/3", "5/2", "0", "1", "-1", "2/3")]

    def compute(path):
        x, y = path.real("x"), path.real("y")
        path.assume(x == numbers[0], y == numbers[1])
        leaves = [x, y, *(symbol(path, number) for number in numbers[2:])]
        path.prove("the value", evaluate(formula, leaves) == evaluate(formula, numbers))
        path.reach("the point")

    explore(compute, Algebra, ["the point"])


@both_solvers
def test_merged_branches_give_what_each_branch_would(solver):
    def sign(x):
        return 1 if x > 0 else -1 if x < 0 else 0

    def compare(path):
        x, y = path.real("x"), path.real("y")
        merged = path.merged(lambda: (sign(x) + 3 * sign(y), x > 0 and y > 0))
        path.prove("the same", merged[0] == sign(x) + 3 * sign(y), merged[1] == ((x > 0) & (y > 0)))

    explore(compare, solver)


@both_solvers
def test_an_error_on_one_merged_branch_is_an_error(solver):
    def risky(path):
        x = path.real("x")
        path.merged(lambda: [x][1] if x > 5 else x)

    with pytest.raises(Unproved, match="IndexError"):
        explore(risky, solver)


def test_a_kept_proof_answers_no_question_that_lacks_one_of_its_facts():
    def twice(path):
        x, y = path.real("x"), path.real("y")
        path.prove("with both", x * y > 0, given=[x > 0, y > 0])
        path.prove("with one", x * y > 0, given=[x > 0])

    with pytest.raises(Refuted, match="with one"):
        explore(twice, Algebra)


def test_a_divisor_that_may_be_zero_is_refuted():
    with pytest.raises(Refuted, match="no divisor is 0"):
        explore(lambda path: 1 / path.real("x"))


@pytest.mark.parametrize("use", [float, int, hash, lambda x: x + math.inf, lambda x: x**0.5])
def test_a_use_of_a_symbol_that_is_not_exact_arithmetic_proves_nothing(use):
    with pytest.raises(Unproved):
        explore(lambda path: use(path.real("x")))


def test_an_error_is_not_excused_by_an_empty_range():
    with pytest.raises(Unproved, match="raises wherever it runs"):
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
        explore(endless, Algebra)


def test_unknown_is_neither_a_proof_nor_an_example(monkeypatch):
    def square(path):
        x, y = path.real("x"), path.real("y")
        path.assume(x * x * y > 3)
        path.reach("an example")
        path.prove("a square", x * x + y * y >= 2 * x * y)

    explore(square, Algebra, ["an example"])
    monkeypatch.setattr(limit, "LIMIT", 1)
    starved = Exploration(Algebra())
    with pytest.raises(Unproved, match="did not prove the goal: a square"):
        starved.run(square, ["an example"])
    assert starved.unreached == ["an example"]


@both_solvers
def test_hypotheses_that_only_true_products_contradict_have_no_example(solver):
    def vacuous(path):
        x = path.real("x")
        path.assume(x == 2, x * x == 5)
        path.reach("an example")

    with pytest.raises(Unproved, match="vacuous"):
        explore(vacuous, solver, ["an example"])


def test_a_universal_fact_that_no_sequence_meets_has_no_example():
    def vacuous(path):
        n, x = path.integer("n"), path.unknown("x")
        path.assume(n >= 1, All(n, lambda j: x(j) > x(j)))
        path.reach("an example")

    with pytest.raises(Unproved, match="vacuous"):
        explore(vacuous, cases=["an example"])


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
        mixed = joined(values[::-1], values[1:])
        for j, number in enumerate([*numbers[::-1], *numbers[1:]]):
            path.prove("slices", mixed[j] == number)
        for builtin in (all, any):
            path.prove("all and any", call(builtin, values) == builtin(numbers))
        path.reach("these numbers")

    explore(compare, cases=["these numbers"])


@pytest.mark.parametrize(
    ("use", "goal"),
    [
        (lambda x: x[0], "in range"),
        (lambda x: x[-1], "in range"),
        (lambda x: call(max, x), "given an entry"),
        (lambda x: x.index(x.path.real("value")), "is in the list"),
        (lambda x: x.append(x.at(0)), "must stay as it is"),
        (sum, "any length"),
        (lambda x: each(lambda entry: call(max, x), x), "has a loop"),
    ],
)
def test_what_python_would_refuse_of_some_tuple_is_not_proved(use, goal):
    def misuse(path):
        n = path.integer("n")
        path.assume(n >= 0)
        use(Vector(n, path.unknown("x")))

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
    method = code.method.Method(p, code.rules.Rules(), code.as_written.linesearch("new"))
    run = reflam.iterate(f, [Fraction(9), 1, 2], **p._asdict())
    for expected in [next(run) for _ in range(8)]:
        before = code.records.State(*expected.before)
        it = code.framework(framework)(Oracle(before.x), before, method)
        assert it == expected
        assert code.framework_rules.postcondition(it, p) is None
