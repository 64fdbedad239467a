"""Formulas as plain trees, which belong to no prover."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

Sort = Literal["real", "index", "truth", "point"]


class Unreadable(Exception):
    """The definition does something that has no formula, so nothing is proved of it."""


@dataclass(frozen=True)
class Formula:
    """An operation, or a quantity of the run, and its arguments.

    "sum", "all", "maximum", "minimum" and "largest" bind a variable: their first two arguments
    are a `Below`.
    """

    op: str
    args: tuple["Formula | int | Fraction", ...] = ()
    sort: Sort = "real"

    def __bool__(self) -> bool:
        raise Unreadable(f"a test of {self.op} in code that is not read")

    def parts(self) -> Iterator["Formula"]:
        """This formula, and all that are in it."""
        yield self
        for argument in self.args:
            if isinstance(argument, Formula):
                yield from argument.parts()


Condition = Formula | bool


class Below(NamedTuple):
    """A variable that takes each of the values 0 … limit − 1."""

    variable: Formula
    limit: Formula


# What surrounds a line of code: a loop, or a test that was passed.
Guard = Below | Formula


class Goal(NamedTuple):
    """For all values of the guards' variables that pass their tests, `check` is true."""

    guards: tuple[Guard, ...]
    check: Formula

    @property
    def ops(self) -> set[str]:
        terms = (each.limit if isinstance(each, Below) else each for each in self.guards)
        return {part.op for term in (*terms, self.check) for part in term.parts()}


def real(value: object) -> Formula:
    """A number, as Python's arithmetic would take it. A float has no place in an exact claim."""
    if isinstance(value, int | Fraction):
        return Formula("number", (Fraction(value),))
    if not isinstance(value, Formula) or value.sort == "point":
        raise Unreadable(f"a {type(value).__name__} used as an exact number")
    if value.sort == "truth":
        return choice(value, 1, 0)
    return value if value.sort == "real" else Formula("count", (value,))


def apply(op: str, *numbers: object, sort: Sort = "real") -> Formula:
    return Formula(op, tuple(map(real, numbers)), sort)


def negation(test: Condition) -> Condition:
    if isinstance(test, bool):
        return not test
    inner = test.args[0] if test.op == "not" else None
    return inner if isinstance(inner, Formula) else Formula("not", (test,), "truth")


def conjunction(tests: Iterable[Condition]) -> Condition:
    found: Condition = True
    for test in tests:
        if test is False:
            return False
        if test is not True:
            found = test if found is True else Formula("and", (found, test), "truth")
    return found


def disjunction(tests: Iterable[Condition]) -> Condition:
    return negation(conjunction(map(negation, tests)))


def choice(test: Formula, yes: object, no: object) -> Formula:
    """`yes if test else no`, of two numbers."""
    return Formula("if", (test, real(yes), real(no)))


def as_formula(test: Condition) -> Formula:
    return test if isinstance(test, Formula) else Formula(str(test), (), "truth")


def for_all(guards: Sequence[Guard], test: Condition) -> Condition:
    for guard in reversed(guards):
        if isinstance(guard, Below):
            test = Formula("all", (*guard, as_formula(test)), "truth")
        else:
            test = disjunction([negation(guard), test])
    return test


def total(guards: Sequence[Guard], number: object) -> Formula:
    found = real(number)
    for guard in reversed(guards):
        if isinstance(guard, Below):
            found = Formula("sum", (*guard, found))
        else:
            found = choice(guard, found, 0)
    return found
