"""What the caller says about f. The checks use it, and the algorithm never does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic

from reflam.reals import R
from reflam.records import Box


@dataclass
class Precision:
    """The machine epsilon of the coarsest type that f and grad have returned: 0 for rationals."""

    value: float = 0.0
    gradient: float = 0.0


@dataclass(frozen=True)
class Assumptions(Generic[R]):
    grad: Callable[[Sequence[R]], Sequence[R]] | None = None
    lipschitz: R | None = None
    f_min: R | None = None
    f_error: R | None = None
    precision: Precision = field(default_factory=Precision)
    # Where the others need hold. None is the whole space.
    box: Box[R] | None = None

    def missing(self, needs: Sequence[str]) -> list[str]:
        return [name for name in needs if getattr(self, name) is None]
