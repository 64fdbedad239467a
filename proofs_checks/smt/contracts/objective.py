"""An unknown f, and what the proofs of the frameworks take from those of the linesearches."""

from collections.abc import Iterator
from typing import Any

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import Path
from proofs_checks.smt.runner.symbols import Symbol, Term, Truth, choose, expression
from proofs_checks.smt.runner.vectors import Vector, symbol
from proofs_checks.smt.setting import AnyWalls, is_sign


class AnyObjective:
    """An `Oracle` for an uninterpreted f, standing at an arbitrary point of any dimension."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._f = path.unknown("f")
        # The i and the yᵢ of each call of `value`.
        self.calls: list[tuple[Any, Symbol]] | Vector = []
        self.go_anywhere()

    def go_anywhere(self) -> None:
        self.y: Term = self._path.unknown("y", "point")()

    def coordinate(self, i: Symbol | int) -> Symbol:
        return Symbol(self._path, e.make("select", "real", self.y.expression, expression(i)))

    def here(self) -> Any:
        """f(y)."""
        return self._f(self.y)

    def at(self, i: Symbol | int, coordinate: Symbol) -> Any:
        """f at y, with yᵢ replaced. A proof may ask this without it counting as a call."""
        return self._f(self._moved(i, coordinate))

    def value(self, i: Symbol | int, coordinate: Symbol, /) -> Any:
        self._path.require_effects()
        self.calls.append((symbol(self._path, i), coordinate))
        return self.at(i, coordinate)

    def move(self, i: Symbol | int, coordinate: Symbol, value: Symbol, /) -> None:
        self._path.require_effects()
        self.y = self._moved(i, coordinate)
        self._path.prove("the oracle is told the true f(y)", value == self.here())

    def _moved(self, i: Symbol | int, coordinate: Symbol) -> Term:
        operands = map(expression, (self.y, i, coordinate))
        return Term(self._path, e.make("store", "point", *operands))


class AnyLine(AnyObjective):
    """The same f, while y stays where it is. Z3 is far quicker without the point."""

    def __init__(self, path: Path, i: Symbol) -> None:
        super().__init__(path)
        self._i, self._x = i, path.unknown("y_j")

    def coordinate(self, i: Symbol | int) -> Any:
        return self._x(i)

    def here(self) -> Any:
        return self.at(self._i, self.coordinate(self._i))

    def at(self, i: Symbol | int, coordinate: Symbol) -> Any:
        return self._f(i, coordinate)

    def move(self, i: Symbol | int, coordinate: Symbol, value: Symbol, /) -> None:
        self._path.prove("y moves only between linesearches", False)


def summary(search: Any, d: Any, walls: AnyWalls) -> Iterator[Truth]:
    """What a linesearch with the paper's rules returns, when it is given the direction d."""
    yield is_sign(search.d) & (search.end == search.start + search.d * search.alpha)
    not_short = (search.alpha >= search.alpha_bar) | walls.touch(search.end)
    yield choose(
        search.failed,
        (search.alpha == 0) & (search.d == d) & (search.value == search.f_y),
        (search.alpha > 0) & not_short & (search.value < search.f_y),
    )
