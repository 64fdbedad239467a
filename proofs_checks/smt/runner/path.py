"""Follow every branch of a Python function, by running it once for each.

An obligation is a function of a `Path`. It makes symbols, assumes its hypotheses, calls the code
and states its goals. Where the code branches on a symbol, this run takes one side and a later run
takes the other.
"""

import ctypes
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, NoReturn, Protocol

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.expressions import Domain, Expression
from proofs_checks.smt.runner.symbols import Symbol, Truth, Unsupported, choose, expression, wrap

MAX_PATHS = 4000
MAX_BRANCHES = 500  # on one path

# The longest sequence that is tried in showing that a case can occur.
_SMALL = 4
_NEVER = object()


class Unproved(Exception):
    """Z3 did not establish a goal."""


class Refuted(Unproved):
    """Z3 found values that meet the hypotheses and break a goal."""

    def __init__(self, goal: str) -> None:
        super().__init__(f"Z3 found a counterexample to the goal: {goal}")
        self.goal = goal


class _PathEnded(BaseException):
    """Not an Exception, so that the code under proof cannot catch it by mistake."""


class Solver(Protocol):
    # Whether it knows integers and functions, and is quick enough to be asked at each branch.
    linear: bool

    def proves(self, facts: Sequence[Expression], goal: Expression, name: str = "") -> bool: ...

    def has_example(self, facts: Sequence[Expression]) -> bool: ...


class All(NamedTuple):
    """body(j) for each j in range(stop)."""

    stop: Symbol | int
    body: Callable[[Symbol], Truth | bool]


Statement = Truth | bool | All


class _Universal(NamedTuple):
    j: Expression
    stop: Expression
    formula: Expression  # guarded by 0 ≤ j < stop

    def at(self, index: Expression) -> Expression:
        return e.instance(self.formula, self.j, index)


class Exploration:
    """What the runs of one obligation share."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.unreached: list[str] = []
        self.pending: list[list[bool]] = []

    def run(self, obligation: Callable[["Path"], object], cases: Iterable[str] = ()) -> None:
        """Returns only if every goal holds on every path, and each of the cases can occur."""
        self.pending, self.unreached, paths = [[]], list(cases), 0
        while self.pending:
            paths += 1
            if paths > MAX_PATHS:
                raise Unproved(f"the code has more than {MAX_PATHS} paths")
            path = Path(self, self.pending.pop())
            try:
                obligation(path)
            except _PathEnded:
                pass
            except Exception as error:
                path.excuse(error)
            if path.replaying:
                raise Unproved("two runs of the code went different ways on the same choices")
        for case in self.unreached:
            raise Unproved(f"Z3 found no example of {case}, so the proof may be vacuous")


class Path:
    """One run: the facts that hold on it, and the choices that led here."""

    def __init__(self, exploration: Exploration, choices: list[bool]) -> None:
        self.exploration = exploration
        self.solver = exploration.solver
        self.facts: list[Expression] = []
        # Further conditions on an example, which make one easy to find. No proof uses them.
        self.hints: list[Truth] = []
        # The index of the entry at which a loop stands.
        self.cursor: Symbol | None = None
        self.indices: list[Expression] = []
        self._choices = choices
        self._made = 0
        self._names: Counter[str] = Counter()
        self._universals: list[_Universal] = []
        # Inside `merged`: the sides to take, and the conditions met so far.
        self._merging: tuple[list[bool], list[Expression]] | None = None

    def unknown(self, stem: str, kind: Domain = "real") -> Callable[..., Any]:
        """A function of any indices, of which nothing is known."""
        self.require_effects()
        self._names[stem] += 1
        name = stem if self._names[stem] == 1 else f"{stem}#{self._names[stem]}"
        return lambda *at: wrap(self, e.make("unknown", kind, name, *map(expression, at)))

    def real(self, stem: str) -> Symbol:
        symbol: Symbol = self.unknown(stem)()
        return symbol

    def integer(self, stem: str) -> Symbol:
        symbol: Symbol = self.unknown(stem, "int")()
        return symbol

    def require_effects(self) -> None:
        """What happens inside `merged` would happen on each of its branches, and so must not."""
        if self._merging:
            raise Unsupported(
                "a comprehension or a test that changes something or has a loop, "
                "as search.expansions does"
            )

    def assume(self, *statements: Statement) -> None:
        for statement in statements:
            if isinstance(statement, All):
                with self.any_index(statement.stop) as j:
                    body = self._body(statement, j)
                outside, whole = ~((j >= 0) & (j < statement.stop)), expression(body)
                clauses = whole.args if whole.op == "and" else [whole]
                formula = e.both(*(e.either(outside.expression, clause) for clause in clauses))
                universal = _Universal(j.expression, expression(statement.stop), formula)
                self._universals.append(universal)
                self._add(*map(universal.at, self.indices))
            else:
                self._add(expression(statement))

    def prove(self, goal: str, *statements: Statement, given: Iterable[Statement] = ()) -> None:
        """Raises unless each statement follows from the facts, and from what is `given`."""
        with self._scope():
            self.assume(*given)
            for statement in statements:
                if isinstance(statement, All):
                    with self.any_index(statement.stop) as j:
                        self.prove(goal, self._body(statement, j))
                elif not self.replaying:
                    self._prove(goal, expression(statement))

    def excuse(self, error: Exception) -> None:
        """Raises, unless the path on which the code met this error cannot occur."""
        if isinstance(error, Unproved):
            raise error
        if isinstance(error, ctypes.ArgumentError) and "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None
        if not isinstance(error, Unsupported):
            self.prove(f"the code does not raise ({type(error).__name__}: {error})", False)
        elif not (self.replaying or self.solver.proves(self.facts, e.FALSE)):
            raise Unproved(f"the prover cannot follow {error}") from error

    def reach(self, case: str) -> None:
        """Record the case, if Z3 finds values that meet all the facts of this path."""
        if case in self.exploration.unreached and self._has_example(e.TRUE):
            self.exploration.unreached.remove(case)

    def end(self) -> NoReturn:
        raise _PathEnded

    def aside(self) -> bool:
        """True in this run, and False in another that has the same facts."""
        return self._recalled(self._fork)

    def branch(self, condition: Expression) -> bool:
        if condition is e.TRUE or condition in self.facts:
            return True
        if condition is e.FALSE or e.negation(condition) in self.facts:
            return False
        if self._merging:
            sides, met = self._merging
            choice = sides[len(met)] if len(met) < len(sides) else True
            met.append(condition)
        else:
            choice = self._recalled(lambda: self._choose(condition))
        self._add(condition if choice else e.negation(condition))
        return choice

    def is_positive(self, divisor: Expression) -> bool:
        """Z3 gives x/0 a value where Python raises, so each division is a goal."""
        positive = e.less(e.number(0, "int"), divisor)
        if positive is e.TRUE or positive in self.facts:
            return True
        if self._recalled(lambda: self.solver.proves(self.facts, positive)):
            return True
        self.prove("no divisor is 0", Symbol(self, divisor) != 0)
        return False

    def merged(self, compute: Callable[[], Any]) -> Any:
        """What `compute` returns on all its branches, as one value. The path stays whole."""
        outer, runs = self._merging, iter(range(MAX_BRANCHES))

        def tree(sides: list[bool]) -> Any:
            if next(runs, None) is None:
                raise Unproved(f"a rule has more than {MAX_BRANCHES} branches")
            met: list[Expression] = []
            self._merging = sides, met
            with self._scope():
                try:
                    value = compute()
                except Exception as error:
                    self.excuse(error)
                    value = _NEVER
            for depth in reversed(range(len(sides), len(met))):
                other = tree([*sides, *[True] * (depth - len(sides)), False])
                if other is not _NEVER:
                    test = Truth(self, met[depth])
                    value = other if value is _NEVER else choose(test, value, other)
            return value

        try:
            value = tree([])
        finally:
            self._merging = outer
        if value is _NEVER:
            raise Unsupported("code that raises wherever it runs")
        return value

    def note_index(self, index: Symbol | int) -> None:
        """Universal facts are used at the noted indices, and nowhere else."""
        if (term := expression(index)) not in self.indices:
            self.indices.append(term)
            self._add(*(universal.at(term) for universal in self._universals))

    @contextmanager
    def any_index(self, count: Symbol | int) -> Iterator[Symbol]:
        index = self.integer("j")
        with self._scope():
            self.assume(index >= 0, index < count)
            self.note_index(index)
            yield index

    @property
    def replaying(self) -> bool:
        """Whether an earlier run came this way, and has proved the goals so far."""
        return self._made < len(self._choices)

    def _body(self, statement: All, j: Symbol) -> Any:
        return self.merged(lambda: statement.body(j))

    def _add(self, *facts: Expression) -> None:
        for fact in facts:
            if fact.op == "or":
                if any(part in self.facts for part in fact.args):
                    continue
                fact = e.either(*(it for it in fact.args if e.negation(it) not in self.facts))
            if fact.op == "and":
                self._add(*fact.args)
            elif fact not in self.facts:
                self.facts.append(fact)

    @contextmanager
    def _scope(self) -> Iterator[None]:
        marks = len(self.facts), len(self.indices), len(self._universals)
        try:
            yield
        finally:
            # Also after an error, which the facts of the scope might excuse.
            del self.facts[marks[0] :], self.indices[marks[1] :], self._universals[marks[2] :]

    def _recalled(self, decide: Callable[[], bool]) -> bool:
        if not self.replaying:
            self._choices.append(decide())
        self._made += 1
        return self._choices[self._made - 1]

    def _choose(self, condition: Expression) -> bool:
        if len(self._choices) > MAX_BRANCHES:
            raise Unproved(f"a path has more than {MAX_BRANCHES} branches")
        if self.solver.linear:
            if self.solver.proves(self.facts, e.negation(condition)):
                return False
            if self.solver.proves(self.facts, condition):
                return True
        return self._fork()

    def _fork(self) -> bool:
        self.exploration.pending.append([*self._choices, False])
        return True

    def _prove(self, name: str, goal: Expression) -> None:
        for part in goal.args if goal.op == "and" else [goal]:
            if part not in self.facts and not self.solver.proves(self.facts, part, name):
                if self._has_example(e.negation(part)):
                    raise Refuted(name)
                raise Unproved(f"Z3 did not prove the goal: {name}")

    def _has_example(self, condition: Expression) -> bool:
        facts = [*self.facts, condition]
        if self.solver.linear:
            facts += map(expression, self.hints)
            # With every sequence short, a few instances say all that a universal fact says.
            for universal in self._universals:
                facts.append(e.at_most(universal.stop, expression(_SMALL)))
                facts.extend(universal.at(expression(index)) for index in range(_SMALL))
        return self.solver.has_example(facts)
