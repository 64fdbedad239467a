"""Formulas as plain trees, which belong to no prover."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

Sort = Literal["real", "index", "truth", "point"]

# They bind a variable: their first two arguments are a `Below`.
BINDERS = ("sum", "all", "maximum", "minimum", "largest", "built")
_MAX_SIZE = 20_000


class Unreadable(Exception):
    """The definition does something that has no formula, so nothing is proved of it."""


@dataclass(frozen=True)
class Formula:
    """An operation, or a quantity of the run, and its arguments."""

    op: str
    args: tuple["Formula | int | Fraction", ...] = ()
    sort: Sort = "real"
    size: int = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        size = 1 + sum(getattr(argument, "size", 0) for argument in self.args)
        if size > _MAX_SIZE:
            raise Unreadable(f"a formula of more than {_MAX_SIZE:,} operations")
        vars(self).update(size=size, _hash=hash((self.op, self.args)))

    def __hash__(self) -> int:
        return self._hash

    def __bool__(self) -> bool:
        raise Unreadable(f"a test of {self.op} in code that is not read")

    def parts(self) -> Iterator["Formula"]:
        """This formula, and all that are in it."""
        yield self
        for argument in self.args:
            if isinstance(argument, Formula):
                yield from argument.parts()

    def replacing(self, values: Mapping["Formula", "Formula"]) -> "Formula":
        """With values in place of parts. No variable of a value may be bound in here."""
        if self in values:
            return values[self]
        if self.size == 1:
            return self
        if self.op in BINDERS and self.args[0] in values:
            variable, limit, *body = (it for it in self.args if isinstance(it, Formula))
            inside = {part: value for part, value in values.items() if part != variable}
            parts = (variable, limit.replacing(values), *(it.replacing(inside) for it in body))
            return Formula(self.op, parts, self.sort)
        args = (it.replacing(values) if isinstance(it, Formula) else it for it in self.args)
        return Formula(self.op, tuple(args), self.sort)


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
        return Formula("number", (+value,))
    if not isinstance(value, Formula) or value.sort == "point":
        raise Unreadable(f"a {type(value).__name__} used as an exact number")
    if value.sort == "truth":
        return choice(value, 1, 0)
    return value if value.sort == "real" else Formula("count", (value,))


def is_int(number: object) -> bool | None:
    """Whether Python has an int here, in every run or in none. None if that may vary."""
    if not isinstance(number, Formula):
        return isinstance(number, int)
    if number.sort != "real" or number.op in ("count", "d", "d_hat", "trial_d", "bit_length"):
        return True
    match number.op, number.args:
        case "number" | "negative" | "abs" | "**" | "power", (first, *_):
            return is_int(first)
        case "+" | "-" | "*", operands:
            kinds = set(map(is_int, operands))
            return False if False in kinds else (None if None in kinds else True)
        case "sum", (_, Formula(limit), term):
            # An empty sum is the int 0.
            kinds = {is_int(term)} if limit in ("n", "K", "trials") else {is_int(term), True}
        case ("max" | "min", options) | ("if", (_, *options)) | ("largest", (_, _, _, *options)):
            kinds = set(map(is_int, options))
        case "maximum" | "minimum", (_, _, term):
            return is_int(term)
        case _:
            return False
    return kinds.pop() if len(kinds) == 1 else None


def index(number: object) -> Formula:
    """An int, as a place in a sequence or as its length."""
    if not is_int(number):
        raise Unreadable("an index or a length that may not be an int")
    if isinstance(number, int):
        return Formula("index", (+number,), "index")
    if isinstance(number, Formula) and number.sort == "index":
        return number
    return Formula("whole", (real(number),), "index")


def apply(op: str, *numbers: object, sort: Sort = "real") -> Formula:
    return Formula(op, tuple(map(real, numbers)), sort)


def ordered(*numbers: object) -> Formula:
    """Each is at most the next."""
    pairs = itertools.pairwise(numbers)
    return as_formula(conjunction(apply("<=", *pair, sort="truth") for pair in pairs))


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
