"""Short exact runs of a variant on f = ‖x‖²/2, which has L = 1 and f_min = 0."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Generic, NamedTuple

from reflam.algorithm.assembly import assemble
from reflam.algorithm.method import Watcher
from reflam.reals import R
from reflam.records import Box, Iteration, Parameters, State, Walls, initial_state
from reflam.variants.variant import Variant

_MOST_CALLS = 120  # for each coordinate, in one iteration


class EndlessSearch(ArithmeticError):
    """A linesearch expands for longer than a short run allows."""


class Start(NamedTuple):
    """With `Bowl` and a variant, all that fixes a run."""

    p: Parameters[Fraction]
    x0: tuple[Fraction, ...]
    alpha0: tuple[Fraction, ...]
    box: Box[Fraction] | None = None

    @property
    def state(self) -> State[Fraction]:
        return initial_state(self.x0, sum((x * x for x in self.x0), Fraction(0)) / 2, self.alpha0)

    def iterations(
        self,
        variant: Variant,
        state: State[R],
        number: Callable[[Fraction], R],
        watcher: Watcher[R] | None = None,
    ) -> Iterator[Iteration[R]]:
        """The run from `state` on, in the number type that `number` gives."""
        gamma, theta, delta, c = map(number, self.p[:4])
        p = Parameters(gamma, theta, delta, c, self.p.linesearch, self.p.framework)

        def wall(given: Fraction | None) -> R | None:
            return None if given is None else number(given)

        box = tuple(Walls(wall(low), wall(high)) for low, high in self.box) if self.box else None
        iteration = assemble(p, variant.rules(variant.constants(number), box), watcher)
        while True:
            it = iteration(Bowl(state.x, state.value), state)
            yield it
            state = it.after


class Bowl(Generic[R]):
    """The `Oracle` for one iteration."""

    def __init__(self, y: Sequence[R], f_y: R) -> None:
        self._y, self._f_y, self._calls = list(y), f_y, 0

    def value(self, i: int, coordinate: R, /) -> R:
        self._calls += 1
        if self._calls > _MOST_CALLS * len(self._y):
            raise EndlessSearch
        return self._f_y + (coordinate - self._y[i]) * (coordinate + self._y[i]) / 2

    def move(self, i: int, coordinate: R, value: R, /) -> None:
        self._y[i], self._f_y = coordinate, value
