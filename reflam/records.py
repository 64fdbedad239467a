"""The parameters of LAM, and the frozen records of a linesearch and an iteration."""

from collections.abc import Iterable
from typing import Generic, NamedTuple

from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS, FrameworkKind, LinesearchKind
from reflam.kinds import FrameworkName as FrameworkName
from reflam.kinds import LinesearchName as LinesearchName
from reflam.reals import R

# record(Trial, (a, b, c)) is Trial(a, b, c) at a third of the cost, for the inner loops.
record = tuple.__new__


class Parameters(NamedTuple, Generic[R]):
    """The "Data" lines of the paper's boxes, and which boxes run."""

    gamma: R
    theta: R
    delta: R
    c: R
    linesearch: LinesearchName = "standard"
    framework: FrameworkName = "lam"

    @property
    def one(self) -> R:
        """1, in the number type of the parameters."""
        return self.gamma**0

    @property
    def linesearch_kind(self) -> LinesearchKind:
        return LINESEARCH_KINDS[self.linesearch]

    @property
    def framework_kind(self) -> FrameworkKind:
        return FRAMEWORK_KINDS[self.framework]


class Walls(NamedTuple, Generic[R]):
    """The bounds of one coordinate. An infinite one is None, which every number type has."""

    lower: R | None = None
    upper: R | None = None

    @property
    def is_point(self) -> bool:
        """Whether the bounds fix the variable."""
        return self.lower is not None and self.lower == self.upper


Box = tuple[Walls[R], ...]


class Trial(NamedTuple, Generic[R]):
    """One call of f, at y + α·d·eⁱ, and its test. A direction is kept as its sign, 1 or -1."""

    alpha: R
    d: int
    value: R
    coordinate: R  # yᵢ + α·d, or the bound that cut the step
    reference: R  # the value that this one is measured against
    # The test: whether `decrease` is sufficient for `step`.
    decrease: R
    step: R
    accepted: bool


class Search(NamedTuple, Generic[R]):
    """One DF-Linesearch: what it was given, every trial in order, and what it returned."""

    f_y: R
    alpha_bar: R
    trials: tuple[Trial[R], ...]
    failed: bool
    alpha: R
    d: int
    value: R  # f(y + α·d)
    i: int  # its coordinate, from 0
    alpha_tilde: R  # the stored step that ᾱ came from
    start: R  # yᵢ
    end: R  # yᵢ + α·d, or the bound that cut the step

    @property
    def expansions(self) -> int:
        """h: how many trials Step 5 accepted."""
        return max(sum(trial.accepted for trial in self.trials) - 1, 0)


class State(NamedTuple, Generic[R]):
    """All that LAM carries into iteration k."""

    k: int
    x: tuple[R, ...]
    value: R  # f(x_k)
    alpha_tilde: tuple[R, ...]
    d: tuple[int, ...]

    @property
    def max_step(self) -> R:
        """M_k, the largest tentative step. It takes O(n) time."""
        return max(self.alpha_tilde)


class Iteration(NamedTuple, Generic[R]):
    """Iteration k, with one linesearch for each coordinate."""

    before: State[R]
    searches: tuple[Search[R], ...]
    after: State[R]

    @property
    def k(self) -> int:
        return self.before.k

    @property
    def failed(self) -> bool:
        """Whether all n linesearches failed."""
        return all(search.failed for search in self.searches)

    @property
    def decrease(self) -> R:
        """D_k = f(x_k) − f(x_{k+1})."""
        return self.before.value - self.after.value


def initial_state(x0: Iterable[R], value: R, alpha0: Iterable[R]) -> State[R]:
    """The "Data" of both frameworks: x₀, α̃₀ and d₀ⁱ = eⁱ."""
    x = tuple(x0)
    return State(0, x, value, tuple(alpha0), (1,) * len(x))
