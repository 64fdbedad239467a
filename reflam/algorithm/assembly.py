"""Puts a framework and a linesearch together."""

import inspect
from collections.abc import Callable
from typing import Protocol

from reflam.algorithm.frameworks import lam, modified_lam
from reflam.algorithm.line import Line, Oracle
from reflam.algorithm.linesearches import new_linesearch, standard_linesearch
from reflam.algorithm.method import Method, Watcher
from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Iteration, Parameters, Search, State


class Linesearch(Protocol):
    def __call__(self, f: Line[R], method: Method[R], /) -> Search[R]: ...


class Framework(Protocol):
    def __call__(self, f: Oracle[R], state: State[R], method: Method[R], /) -> Iteration[R]: ...


FRAMEWORKS: dict[str, Framework] = {"lam": lam, "modified": modified_lam}
LINESEARCHES: dict[str, Linesearch] = {"standard": standard_linesearch, "new": new_linesearch}


def assemble(
    p: Parameters[R], rules: Rules[R], watcher: Watcher[R] | None = None
) -> Callable[[Oracle[R], State[R]], Iteration[R]]:
    """One iteration of the boxes that p names. With no watcher, they shed their contracts."""
    framework, linesearch = FRAMEWORKS[p.framework], LINESEARCHES[p.linesearch]
    if watcher is None:
        framework, linesearch = inspect.unwrap(framework), inspect.unwrap(linesearch)
    method = Method(p, rules, linesearch, watcher)
    return lambda f, state: framework(f, state, method)
