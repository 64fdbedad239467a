"""Any coordinate i of any iteration, with the rules that are under proof."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.path import All, Path, Solver
from proofs_checks.smt.runner.symbols import Symbol, choose
from proofs_checks.smt.runner.vectors import Vector, symbol
from proofs_checks.smt.setting import AnyBox, AnyWalls, any_state, any_trials, parameters
from reflam.records import LinesearchName
from reflam.variants.variant import PAPER, Variant


class Subject(NamedTuple):
    """What is under proof, and the solver to ask."""

    code: Code
    solver: Solver
    linesearch: LinesearchName
    variant: Variant = PAPER
    bounded: bool = False
    # Whether each number in the variant's name stands for any positive one.
    any_numbers: bool = False
    # Whether the stored steps are positive. If not, they may be 0.
    positive: bool = True
    # Parameters that have one value only, by name.
    fixed: tuple[tuple[str, Fraction], ...] = ()


class Outlook(NamedTuple):
    """What lies in one direction from y."""

    walled: Any
    room: Symbol  # up to the wall, if there is one
    slope: Symbol  # how fast f falls


class Ending(NamedTuple):
    """Where a linesearch stands, or has ended. `ahead` is the direction of its step."""

    alpha_bar: Symbol
    alpha: Symbol
    gain: Symbol  # f(y) − f(y + α·d)
    power: Symbol  # δ to the number of its calls of f
    ahead: Outlook
    behind: Outlook
    trials: Any

    @property
    def on_wall(self) -> Any:
        return self.ahead.walled & self.alpha.equals(self.ahead.room)


class Given:
    """The numbers that are the same in a whole run. A constant may depend on these alone."""

    def __init__(self, path: Path, subject: Subject) -> None:
        self.path, self.subject, self.code = path, subject, subject.code
        self.p = parameters(path, subject.linesearch)
        path.assume(*(getattr(self.p, name) == value for name, value in subject.fixed))
        self.lipschitz, self.gap = path.real("L"), path.real("Delta")
        path.assume(self.lipschitz >= 0, self.gap >= 0)
        self.numbers: dict[str, Any] = subject.variant.constants(partial(symbol, path))
        if subject.any_numbers:
            self.numbers = {name: path.real(name) for name in self.numbers}
            path.assume(*(number > 0 for number in self.numbers.values()))

    def here(self, constant: Symbol) -> Symbol:
        """A constant from another path."""
        return Symbol(self.path, constant.expression)


Fact = Callable[[Given, Ending], Any]


class AnyCoordinate(Given):
    """Each coordinate j has a direction, `sign(j)`, from which its two outlooks are named."""

    def __init__(self, path: Path, subject: Subject) -> None:
        super().__init__(path, subject)
        self.state = state = any_state(path, self.code)
        self.n, self.i = state.x.length, state.x.somewhere("i")
        self.max_step, self.decrease = path.real("M_k"), path.real("D_k")
        self._up = path.unknown("up", "bool")
        self._own_up = bool(self._up(self.i))
        self._walled = [path.unknown(f"wall_{side}", "bool") for side in ("ahead", "behind")]
        self._rooms = [path.unknown(f"room_{side}") for side in ("ahead", "behind")]
        self._slope = path.unknown("slope")

        def is_valid(j: Symbol) -> Any:
            step, (ahead, behind) = state.alpha_tilde.at(j), self.outlooks(j)
            inside = not subject.bounded or (ahead.room >= 0) & (behind.room >= 0)
            return self.is_step(step) & (step <= self.max_step) & inside

        path.assume(All(self.n, is_valid))
        box = AnyBox(self.walls) if subject.bounded else None
        self.rules = self.code.rules_of(path, subject.variant, self.numbers, box)
        self.method = self.code.method.Method(self.p, self.rules, None)

        self.failed, self._count = path.unknown("failed", "bool"), path.unknown("trials", "int")
        names = ("alpha_bar", "alpha", "gain", "power")
        self._fields, self.f_y = [path.unknown(name) for name in names], path.unknown("f_y")
        self._trial = any_trials(path, self.code)

    def is_step(self, step: Symbol) -> Any:
        return step > 0 if self.subject.positive else step >= 0

    def sign(self, j: Symbol) -> Any:
        return choose(self._is_up(j), 1, -1)

    def outlooks(self, j: Symbol) -> tuple[Outlook, Outlook]:
        ahead, behind = (
            Outlook(self.subject.bounded and walled(j), room(j), sign * self._slope(j))
            for walled, room, sign in zip(self._walled, self._rooms, (1, -1), strict=True)
        )
        return ahead, behind

    def walls(self, j: Symbol) -> AnyWalls:
        x, (ahead, behind) = self.state.x.at(j), self.outlooks(j)
        above, below = choose(self._is_up(j), (ahead, behind), (behind, ahead))
        return AnyWalls(below.walled, x - below.room, above.walled, x + above.room)

    def ending(self, j: Symbol) -> Ending:
        """That of linesearch j, of which nothing is known yet."""
        trials = Vector(self._count(j), partial(self._trial, j), noting=False)
        alpha_bar, alpha, gain, power = (field(j) for field in self._fields)
        return Ending(alpha_bar, alpha, gain, power, *self.outlooks(j), trials)

    def sweep(self, count: Symbol) -> Any:
        """The iteration, after its first `count` linesearches."""
        return self.code.line.Sweep(self.state, self.max_step, Vector(count, self._search))

    def looks_around(self) -> bool:
        """Whether the rules have read another coordinate. If so, M_k is the step of one."""
        if len(self.path.indices) == 1:
            return False
        self.path.assume(self.state.alpha_tilde.at(self.state.x.somewhere("m")) == self.max_step)
        return True

    def _is_up(self, j: Symbol) -> Any:
        return self._own_up if j.expression is self.i.expression else self._up(j)

    def _search(self, j: Symbol) -> Any:
        it, f_y, x, d = self.ending(j), self.f_y(j), self.state.x.at(j), self.sign(j)
        given = (f_y, it.alpha_bar, it.trials, self.failed(j), it.alpha, d, f_y - it.gain)
        return self.code.records.Search(
            *given, j, self.state.alpha_tilde.at(j), x, x + d * it.alpha
        )
