"""Follow every branch of a Python function, by running it once for each.

An obligation is a function of a `Path`. It makes symbols, assumes its hypotheses, calls the code
and states its goals. Where the code branches on a symbol and Z3 cannot rule a side out, this run
takes one side and a later run takes the other.
"""

import ctypes
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple, NoReturn

import z3

from proofs_checks.smt.solver import Solver
from proofs_checks.smt.terms import Symbol, Term, Truth, Unsupported

MAX_PATHS = 2000
MAX_BRANCHES = 300  # on one path

# The longest sequence that is tried in showing that a case can occur.
_SMALL = 4


class Unproved(Exception):
    """Z3 did not establish a goal."""


class Refuted(Unproved):
    """Z3 found values that meet the hypotheses and break a goal."""


class _PathEnded(BaseException):
    """Not an Exception, so that the code under proof cannot catch it by mistake."""


class All(NamedTuple):
    """body(j) for each j in range(stop). The body does not branch."""

    stop: Symbol | int
    body: Callable[[Symbol], Truth | bool]


Statement = Truth | bool | All


class _Universal(NamedTuple):
    j: z3.ArithRef
    stop: z3.ArithRef
    formula: z3.BoolRef  # guarded by 0 ≤ j < stop

    def at(self, index: z3.ArithRef) -> z3.BoolRef:
        return z3.substitute(self.formula, (self.j, index))


@contextmanager
def _without_collection() -> Iterator[None]:
    """Z3 reuses the ids of freed terms and orders its search by id, so timing would steer it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Exploration:
    """What the runs of one obligation share."""

    def __init__(self) -> None:
        self.solver = Solver()
        self.cases: set[str] = set()
        self.paths = 0
        self.goals = 0
        self.pending: list[list[bool]] = [[]]

    @_without_collection()
    def run(self, obligation: Callable[["Path"], None]) -> None:
        """Returns only if every goal holds on every path."""
        while self.pending:
            self.paths += 1
            if self.paths > MAX_PATHS:
                raise Unproved(f"the code has more than {MAX_PATHS} paths")
            self.solver.clear()
            self.solver.push()
            path = Path(self, self.pending.pop())
            try:
                obligation(path)
            except _PathEnded:
                pass
            except Unproved:
                raise
            except Unsupported as error:
                if not self.solver.rules_out(path.term(True)):
                    raise Unproved(f"the runner cannot follow {error}") from error
            except Exception as error:
                if isinstance(error, ctypes.ArgumentError) and "KeyboardInterrupt" in str(error):
                    raise KeyboardInterrupt from None
                path.prove(f"the code does not raise ({type(error).__name__}: {error})", False)
            if path.replaying:
                raise Unproved("two runs of the code went different ways on the same choices")


class Path:
    """One run: the facts that hold on it, and the choices that led here."""

    def __init__(self, exploration: Exploration, choices: list[bool]) -> None:
        self.exploration = exploration
        self.context = exploration.solver.context
        self.solver = exploration.solver
        # Whether the facts speak of real constants alone, so that nlsat can decide a goal.
        self.algebraic = False
        # Further conditions on an example, which make one easy to find. No proof uses them.
        self.hints: list[Truth] = []
        # The index of the entry at which a loop or a comprehension stands.
        self.cursor: Symbol | None = None
        self.in_comprehension = False
        self._choices = choices
        self._branches = 0
        self._names = 0
        self._universals: list[_Universal] = []
        self._indices: dict[int, z3.ArithRef] = {}

    def name(self, stem: str) -> str:
        """A name that no other symbol on this path has."""
        self._names += 1
        return f"{stem}!{self._names}"

    def real(self, stem: str) -> Symbol:
        return Symbol(self, z3.Real(self.name(stem), self.context))

    def integer(self, stem: str) -> Symbol:
        return Symbol(self, z3.Int(self.name(stem), self.context))

    def term(self, value: object, like: Symbol | None = None) -> z3.ExprRef:
        """A Python int becomes an integer, unless it stands beside a real."""
        if isinstance(value, Term):
            return value.z3
        if isinstance(value, bool):
            return z3.BoolVal(value, self.context)
        if isinstance(value, int) and (like is None or like.z3.is_int()):
            return z3.IntVal(value, self.context)
        if isinstance(value, int | Fraction):
            return z3.RealVal(str(value), self.context)
        raise Unsupported(f"a {type(value).__name__} where an exact number is needed")

    def assume(self, *statements: Statement) -> None:
        for statement in statements:
            if isinstance(statement, All):
                index = self.integer("j")
                self._generalise(index, statement.stop, self.term(statement.body(index)))
            else:
                self.solver.add(self.term(statement))

    def prove(self, goal: str, *statements: Statement) -> None:
        """Raises unless each statement follows from the facts."""
        if self.replaying:
            return
        for statement in statements:
            if isinstance(statement, All):
                with self._arbitrary_index(statement.stop) as index:
                    self.prove(goal, statement.body(index))
            elif statement is not True:
                self._rule_out(goal, z3.Not(self.term(statement)))

    def lemmas(self, goal: str, *statements: Truth) -> None:
        """Prove each statement without the others, which keeps its algebra small. Then use them."""
        self.prove(goal, *statements)
        self.assume(*statements)

    def reach(self, case: str) -> None:
        """Record the case, if Z3 finds values that meet all the facts of this path."""
        if case not in self.exploration.cases and self._has_example(self.term(True)):
            self.exploration.cases.add(case)

    def end(self) -> NoReturn:
        raise _PathEnded

    def branch(self, condition: Truth) -> bool:
        if self._branches == MAX_BRANCHES:
            raise Unproved(f"a path has more than {MAX_BRANCHES} branches")
        if not self.replaying:
            self._choices.append(self._choose(condition.z3))
        choice = self._choices[self._branches]
        self._branches += 1
        self.assume(condition if choice else ~condition)
        return choice

    def note_index(self, index: Symbol | int) -> None:
        """Universal facts are used at the noted indices, and nowhere else."""
        term = z3.simplify(self.term(index))
        if term.get_id() not in self._indices:
            self._indices[term.get_id()] = term
            for universal in self._universals:
                self.solver.add(universal.at(term))

    @contextmanager
    def comprehension(self, count: Symbol) -> Iterator[Symbol]:
        """Stand at an arbitrary index. What is learnt there holds at every index."""
        if self.in_comprehension or self.cursor is not None:
            raise Unsupported("a comprehension over all coordinates inside another loop over them")
        with self._arbitrary_index(count) as index:
            start, self.cursor, self.in_comprehension = len(self.solver.facts), index, True
            yield index
            learnt, self.cursor, self.in_comprehension = self.solver.facts[start:], None, False
        if learnt:
            self._generalise(index, count, z3.And(learnt))

    @property
    def replaying(self) -> bool:
        """Whether an earlier run came this way, and has proved the goals so far."""
        return self._branches < len(self._choices)

    def _choose(self, condition: z3.BoolRef) -> bool:
        if self.solver.rules_out(condition):
            return False
        if not self.solver.rules_out(z3.Not(condition)):
            if self.in_comprehension:
                raise Unsupported("a comprehension that branches, or that breaks a contract")
            self.exploration.pending.append([*self._choices, False])
        return True

    @contextmanager
    def _arbitrary_index(self, count: Symbol | int) -> Iterator[Symbol]:
        index, noted = self.integer("i"), dict(self._indices)
        self.solver.push()
        try:
            self.assume(index >= 0, index < count)
            self.note_index(index)
            yield index
        finally:
            # Also after an error: with count = 0 the facts above would excuse it.
            self.solver.pop()
            self._indices = noted

    def _generalise(self, index: Symbol, count: Symbol | int, formula: z3.BoolRef) -> None:
        if self.in_comprehension:
            raise Unsupported("a fact about all coordinates inside a comprehension over them")
        guarded = z3.Implies(((index >= 0) & (index < count)).z3, formula)
        universal = _Universal(index.z3, self.term(count), guarded)
        self._universals.append(universal)
        for noted in self._indices.values():
            self.solver.add(universal.at(noted))

    def _rule_out(self, goal: str, negation: z3.BoolRef) -> None:
        if self.solver.rules_out(negation):
            self.exploration.goals += 1
        elif self.algebraic:
            self._expect_unsat(goal, self.solver.solve_algebra([*self.solver.facts, negation]))
        else:
            self._expect_unsat(goal, z3.sat if self._has_example(negation) else z3.unknown)

    def _expect_unsat(self, goal: str, answer: z3.CheckSatResult) -> None:
        if answer == z3.sat:
            raise Refuted(f"Z3 found a counterexample to the goal: {goal}")
        if answer != z3.unsat:
            raise Unproved(f"Z3 did not prove the goal: {goal}")
        self.exploration.goals += 1

    def _has_example(self, condition: z3.BoolRef) -> bool:
        facts = [*self.solver.facts, condition, *map(self.term, self.hints)]
        # With every sequence short, a few instances say all that a universal fact says.
        for universal in self._universals:
            facts.append(universal.stop <= _SMALL)
            facts.extend(universal.at(self.term(index)) for index in range(_SMALL))
        if self.algebraic:
            return bool(self.solver.solve_algebra(facts) == z3.sat)
        return self.solver.has_example(facts)
