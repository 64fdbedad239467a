"""The quick replay: the boxes on plain floats, for a log that they reproduce bit for bit."""

from collections.abc import Callable
from itertools import chain, islice
from typing import Any

from reflam.algorithm.assembly import assemble
from reflam.algorithm.rules import Rules
from reflam.conformance.reading.log import Log
from reflam.conformance.replay.cursor import End
from reflam.conformance.replay.span import Mismatch
from reflam.records import Iteration, Parameters, initial_state


class _Rows:
    def __init__(self, log: Log, advance: Callable[[int], object]) -> None:
        def rows(block: Any) -> Any:
            advance(len(block))
            return block.tolist()

        self._rows = islice(chain.from_iterable(map(rows, log.blocks())), 1, None)
        self._y = log[0][:-1]

    def value(self, i: int, coordinate: float) -> float:
        row: list[float] | None = next(self._rows, None)
        if row is None:
            raise End
        value, logged, row[i] = row.pop(), row[i], self._y[i]
        if logged != coordinate or row != self._y:
            raise Mismatch
        return value

    def move(self, i: int, coordinate: float, value: float) -> None:
        self._y[i] = coordinate


def reproduces(
    log: Log,
    p: Parameters[float],
    rules: Rules[float],
    alpha0: list[float],
    observe: Callable[[Iteration[float]], object],
    advance: Callable[[int], object],
) -> bool:
    iteration = assemble(p, rules)
    rows, state = _Rows(log, advance), initial_state(log[0][:-1], log[0][-1], alpha0)
    try:
        while state.value - state.value == 0:
            it = iteration(rows, state)
            if not any(search.trials for search in it.searches):
                break
            observe(it)
            state = it.after
    except End:
        return True
    except Mismatch:
        return False
    return False
