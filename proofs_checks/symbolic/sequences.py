"""Sequences of unknown length. A loop visits one arbitrary item, under the guards that give it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from proofs_checks.symbolic.formulas import (
    Below,
    Condition,
    Formula,
    Goal,
    Guard,
    Unreadable,
    as_formula,
    conjunction,
    disjunction,
    for_all,
    negation,
    real,
)

T = TypeVar("T")


@dataclass(frozen=True)
class Indexed:
    """A tuple whose length is a symbol. A point also has a formula for the `whole`."""

    length: Formula
    at: Callable[[Formula], Any]
    whole: Formula | None = None


@dataclass(frozen=True)
class Selection:
    """A list that loops and tests have built. `items` goes through them again."""

    items: Callable[[], Iterator[Any]]


@dataclass
class OnePass:
    """Python's generator is empty the second time. This one refuses a second time."""

    items: Iterator[Any]
    loops: int  # how many were open when it was made
    used: bool = False
    row: Indexed | None = None  # the same items, if they can be had by their place
    afresh: Callable[[], Iterator[Any]] | None = None  # the same items, for a list of them


@dataclass(frozen=True)
class Perhaps:
    """A number if the test holds, and otherwise None."""

    test: Formula
    number: Formula


class Hazard(NamedTuple):
    """Unless `safe` holds, Python raises here or leaves exact numbers, and the formulas don't."""

    safe: Goal
    danger: str  # such as "divide by 0"
    code: str = ""


class Surroundings:
    """The loops and the tests around the line that is being read."""

    def __init__(self) -> None:
        self.guards: list[Guard] = []
        self.hazards: list[Hazard] = []

    def require(self, test: Condition, danger: str) -> None:
        if test is not True:
            self.hazards.append(Hazard(Goal(tuple(self.guards), as_formula(test)), danger))

    def again(self, work: Callable[[], T]) -> T:
        """Do work whose hazards are noted at another time."""
        known = len(self.hazards)
        result = work()
        del self.hazards[known:]
        return result

    def given(self, test: Condition, work: Callable[[], T]) -> T:
        """Do work that Python does only if the test holds."""
        if isinstance(test, bool):
            return work()
        with self.under(test):
            return work()

    def present(self, value: Any) -> Any:
        """The value, where None would raise."""
        if not isinstance(value, Perhaps):
            return value
        self.require(value.test, "use None as a number")
        return value.number

    @property
    def loops(self) -> int:
        return sum(isinstance(guard, Below) for guard in self.guards)

    @contextmanager
    def under(self, guard: Guard) -> Iterator[None]:
        self.guards.append(guard)
        yield
        self.guards.pop()

    def where(self, test: Condition) -> Iterator[None]:
        """A loop over this runs once, under the test, unless the test is known to fail."""
        if isinstance(test, Formula):
            with self.under(test):
                yield
        elif test:
            yield

    def each(self, sequence: object) -> Iterator[Any]:
        """The items. While the caller holds one, `guards` says which items it stands for."""
        match sequence:
            case Indexed(length, at):
                variable = Formula("variable", (self.loops,), "index")
                with self.under(Below(variable, length)):
                    yield at(variable)
            case Selection(items):
                yield from items()
            case OnePass(items):
                self._use(sequence)
                yield from items
            case tuple() | list() | range():
                yield from sequence
            case _:
                raise Unreadable(f"a loop over a {type(sequence).__name__}")

    def row(self, sequence: object) -> Indexed:
        """The items by their place. This uses up a generator."""
        if isinstance(sequence, OnePass) and sequence.row:
            self._use(sequence)
            return sequence.row
        if not isinstance(sequence, Indexed):
            raise Unreadable("the place of an item in a list that was filtered or written out")
        return sequence

    def once(self, row: Indexed) -> OnePass:
        return OnePass(self.each(row), self.loops, row=row)

    def _use(self, generator: OnePass) -> None:
        if generator.used or generator.loops != self.loops:
            raise Unreadable("a generator that may be used more than once")
        generator.used = True

    def parts(self, sequence: object) -> list[tuple[tuple[Guard, ...], Any]]:
        """Each item, with the guards that the sequence itself puts on it."""
        outer = len(self.guards)
        return [(tuple(self.guards[outer:]), item) for item in self.each(sequence)]

    def listed(self, items: Callable[[], Iterator[Any]]) -> tuple[Any, ...] | Selection:
        """A plain tuple, if it is known which items there are."""
        parts = self.parts(Selection(items))
        known = not any(guards for guards, _ in parts)
        return tuple(item for _, item in parts) if known else Selection(items)

    def truth(self, value: object) -> Condition:
        """What `if value` tests."""
        match value:
            case Formula(sort="truth"):
                return value
            case Formula():
                return negation(Formula("==", (real(value), real(0)), "truth"))
            case Perhaps(test, number):
                return conjunction([test, self.truth(number)])
            case Indexed() | Selection():
                parts = self.parts(value)
                return disjunction([negation(for_all(guards, False)) for guards, _ in parts])
        return bool(value)
