"""What the obligations take as given: any parameters, any state, any box and any results."""

import operator
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, NoReturn

from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.loops import Immutable
from proofs_checks.smt.runner.path import Path
from proofs_checks.smt.runner.symbols import Symbol, Truth, Unsupported, choose
from proofs_checks.smt.runner.vectors import Vector
from reflam.records import FrameworkName, LinesearchName, Parameters


class _Either(Immutable):
    """The name of a box that an obligation leaves open. Code that reads it is not proved."""

    def __eq__(self, other: object = None) -> NoReturn:
        raise Unsupported("code that asks which of the other boxes runs")

    __ne__ = __bool__ = __hash__ = __eq__


_EITHER: Any = _Either()


def parameters(
    path: Path, linesearch: LinesearchName = _EITHER, framework: FrameworkName = _EITHER
) -> Parameters[Any]:
    """Any γ > 0, and any θ, δ and c in (0, 1)."""
    gamma, theta, delta, c = map(path.real, ("gamma", "theta", "delta", "c"))
    path.assume(gamma > 0, *((each > 0) & (each < 1) for each in (theta, delta, c)))
    path.hints += [2 * each == 1 for each in (gamma, theta, delta, c)]
    return Parameters[Any](gamma, theta, delta, c, linesearch, framework)


def is_sign(d: Any) -> Any:
    return (d == 1) | (d == -1)


def says(inequalities: Iterable[Any]) -> Any:
    """A definition's inequalities, as one condition."""
    sides = [each.holds() for each in inequalities]
    if not sides:
        raise Unsupported("a claim that states nothing here")
    return reduce(operator.and_, sides)


class AnyWalls(Immutable):
    """The `Walls` of a coordinate. Reading one splits the path on whether it is finite."""

    def __init__(self, has_lower: Any, lower: Symbol, has_upper: Any, upper: Symbol) -> None:
        self._lower, self._upper = (has_lower, lower), (has_upper, upper)

    @property
    def lower(self) -> Symbol | None:
        return self._lower[1] if self._lower[0] else None

    @property
    def upper(self) -> Symbol | None:
        return self._upper[1] if self._upper[0] else None

    def __iter__(self) -> Iterator[Symbol | None]:
        return iter((self.lower, self.upper))

    def hold(self, code: Code, x: Symbol) -> Any:
        """Whether x is `within` them."""
        within = code.projection.within
        return x.path.merged(lambda: all(side.holds() for side in within(x, *self)))

    def touch(self, x: Symbol) -> Any:
        return reduce(operator.or_, [has & (x == wall) for has, wall in (self._lower, self._upper)])


class AnyBox:
    """The box, as the rules read it."""

    def __init__(self, walls: Callable[[Symbol], AnyWalls]) -> None:
        self._walls = walls

    def __getitem__(self, j: Symbol) -> AnyWalls:
        return self._walls(j)


def any_box(path: Path, bounded: bool) -> AnyBox:
    """Unless it is `bounded`, it has no finite wall."""
    lower, upper = path.unknown("lower"), path.unknown("upper")
    has_lower, has_upper = (path.unknown(stem, "bool") for stem in ("has_lower", "has_upper"))
    return AnyBox(
        lambda j: AnyWalls(bounded and has_lower(j), lower(j), bounded and has_upper(j), upper(j))
    )


def any_sign(path: Path, stem: str) -> Callable[..., Any]:
    up = path.unknown(stem, "bool")
    return lambda *at: choose(up(*at), 1, -1)


def any_trials(path: Path, code: Code) -> Callable[..., Any]:
    """A trial for any indices, of which nothing is known."""
    trial = code.records.Trial
    kinds: list[Any] = ["bool" if name == "accepted" else "real" for name in trial._fields]
    fields = [
        path.unknown(f"trial_{it}", kind) for it, kind in zip(trial._fields, kinds, strict=True)
    ]
    return lambda *at: trial(*(field(*at) for field in fields))


def any_state(path: Path, code: Code) -> Any:
    """In any dimension n ≥ 1. Nothing is assumed of its entries."""
    n = path.integer("n")
    path.assume(n >= 1)
    x, alpha_tilde, d = (Vector(n, path.unknown(stem)) for stem in ("x", "alpha_tilde", "d"))
    return code.records.State(path.integer("k"), x, path.real("f_x"), alpha_tilde, d)


def line_is_intact(line: Any, fields: dict[str, Any]) -> bool:
    """Whether nothing but the trials has changed, since `fields_of` the line was taken."""
    now = fields_of(line)
    return now.keys() == fields.keys() and all(now[name] is fields[name] for name in now)


def fields_of(line: Any) -> dict[str, Any]:
    names = {*getattr(line, "__slots__", ()), *getattr(line, "__dict__", ())} - {"trials", "last"}
    return {name: getattr(line, name) for name in names}


def keeps_its_data(search: Any, line: Any) -> Truth:
    """A linesearch's record holds what it was given."""
    given = (search.f_y == line.f_y) & (search.alpha_bar == line.alpha_bar)
    stored = search.alpha_tilde == line.sweep.state.alpha_tilde.at(line.i)
    truth: Truth = given & stored & (search.i == line.i) & (search.start == line.start)
    return truth
