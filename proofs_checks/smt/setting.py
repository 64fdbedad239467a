"""What the obligations assume, and the two summaries by which one hands on to the next."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, NoReturn

import z3

from proofs_checks.smt.path import Path, Statement
from proofs_checks.smt.terms import Symbol, Truth, Unsupported
from proofs_checks.smt.vectors import Vector, choose, symbol
from reflam import claims
from reflam.claims.claim import Claim
from reflam.records import FrameworkName, LinesearchName, Parameters


class _Either(str):
    """The name of a box that an obligation leaves open. Code that reads it is not proved."""

    def __eq__(self, other: object) -> NoReturn:
        raise Unsupported("code that asks which of the other boxes runs")

    __ne__ = __eq__


_EITHER: Any = _Either()


def parameters(
    path: Path, linesearch: LinesearchName = _EITHER, framework: FrameworkName = _EITHER
) -> Parameters[Any]:
    """Any γ > 0, and any θ, δ and c in (0, 1)."""
    gamma, theta, delta, c = map(path.real, ("gamma", "theta", "delta", "c"))
    path.assume(gamma > 0, *((each > 0) & (each < 1) for each in (theta, delta, c)))
    path.hints += [2 * each == 1 for each in (gamma, theta, delta, c)]
    return Parameters[Any](gamma, theta, delta, c, linesearch, framework)


def is_sign(d: Symbol) -> Truth:
    return d.equals(1) | d.equals(-1)


class Objective:
    """An `Oracle` for an uninterpreted f, standing at an arbitrary point of any dimension."""

    def __init__(self, path: Path) -> None:
        self._path = path
        real = z3.RealSort(path.context)
        self._points = z3.ArraySort(z3.IntSort(path.context), real)
        self._f = z3.Function(path.name("f"), self._points, real)
        # The i and the yᵢ of each call of `value`.
        self.calls: list[tuple[Any, Symbol]] | Vector = []
        self.may_move = True
        self.go_anywhere()

    def go_anywhere(self) -> None:
        self._y = z3.Const(self._path.name("y"), self._points)

    def coordinate(self, i: Symbol | int) -> Symbol:
        return Symbol(self._path, self._y[self._path.term(i)])

    def here(self) -> Symbol:
        """f(y)."""
        return Symbol(self._path, self._f(self._y))

    def along(self, i: Symbol | int, step: Symbol) -> Symbol:
        """f(y + step·eⁱ). A proof may ask this without it counting as a call."""
        return Symbol(self._path, self._f(self._moved(i, self.coordinate(i) + step)))

    def value(self, i: Symbol | int, coordinate: Symbol, /) -> Symbol:
        self.calls.append((symbol(self._path, i), coordinate))
        return Symbol(self._path, self._f(self._moved(i, coordinate)))

    def move(self, i: Symbol | int, coordinate: Symbol, value: Symbol, /) -> None:
        self._path.prove(
            "y moves only between linesearches", self.may_move and not self._path.in_comprehension
        )
        self._y = self._moved(i, coordinate)
        self._path.prove("the oracle is told the true f(y)", value == self.here())

    def _moved(self, i: Symbol | int, coordinate: Symbol) -> z3.ArrayRef:
        return z3.Store(self._y, self._path.term(i), coordinate.z3)


def linesearch_summary(search: Any, f_y: Symbol, alpha_bar: Symbol, d: Symbol) -> Iterator[Truth]:
    """With `true_value`, all that the proofs of the frameworks assume of a linesearch."""
    yield (search.f_y == f_y) & (search.alpha_bar == alpha_bar) & is_sign(search.d)
    yield choose(
        search.failed,
        (search.alpha == 0) & (search.d == d) & (search.value == f_y),
        (search.alpha >= alpha_bar) & (search.value < f_y),
    )


def true_value(f: Objective, i: Symbol | int, trial: Any) -> Truth:
    """A trial, or the result of a linesearch, holds f(y + α·d·eⁱ)."""
    return f.along(i, trial.d * trial.alpha).equals(trial.value)


def coordinate_summary(
    search: Any, step_before: Symbol, new_step: Symbol, decrease: Symbol, p: Parameters[Any]
) -> Iterator[Truth]:
    """All that the one-step claims assume of an iteration. It holds for each coordinate."""
    yield (p.c * step_before <= search.alpha_bar) & (search.alpha_bar <= step_before)
    yield new_step == choose(search.failed, p.theta * search.alpha_bar, search.alpha)
    yield (step_before > 0) & (search.f_y - search.value <= decrease)


def definition(claim: str) -> Claim:
    return next(each for each in claims.CLAIMS if each.id == claim)


def inequalities(claim: str, p: Parameters[Any], **facts: object) -> list[Any]:
    """The inequalities that the contract evaluates. Reading a fact that is not given raises."""
    given: Any = SimpleNamespace(**facts)
    sides: list[Any] = list(definition(claim).definition(given, p))
    if not sides:
        raise Unsupported(f"{claim}, which states nothing here")
    return sides


def says(claim: str, p: Parameters[Any], **facts: object) -> list[Statement]:
    return [side.holds() for side in inequalities(claim, p, **facts)]
