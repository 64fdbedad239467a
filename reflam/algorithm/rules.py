"""The small rules that the boxes follow, as the paper has them. A variant overrides a few."""

from collections.abc import Callable, Sequence
from typing import Generic

from reflam.algorithm.line import Line, Sweep
from reflam.reals import R
from reflam.records import Parameters, Search, Trial, record


class Rules(Generic[R]):
    def first_step(self, alpha_tilde: R, max_step: R, p: Parameters[R]) -> R:
        """ᾱ = max{α̃, c·max α̃}."""
        return self.max(alpha_tilde, p.c * max_step)

    def largest_step(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        """max α̃ ranges over the steps as they stood at the start of the iteration."""
        return sweep.max_step

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        """Evaluate f(y + α·d), and test it. A variant returns None to make no trial."""
        coordinate = f.start + d * alpha
        value = f.oracle.value(f.i, coordinate)
        decrease = reference - value
        accepted = self.sufficient(decrease, step, p)
        return record(Trial, (alpha, d, value, coordinate, reference, decrease, step, accepted))

    def sufficient(self, decrease: R, step: R, p: Parameters[R]) -> bool:
        """The paper's test f(trial) ≤ f(reference) − γ·step², as a test of the difference.

        Over the reals the two are the same. In floats the printed form accepts a trial with no
        decrease once γ·step² is lost beside f, and so would this one, without `decrease > 0`,
        once γ·step² underflows. A NaN fails the test.
        """
        return decrease > 0 and decrease >= self.required(step, p)

    def required(self, step: R, p: Parameters[R]) -> R:
        """γ·step². In floats `step**2` would raise on overflow."""
        return p.gamma * step * step

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        """If α = 0 then α̃ = θ·ᾱ, else α̃ = α."""
        return p.theta * search.alpha_bar if search.failed else search.alpha

    def next_steps(self, sweep: Sweep[R], p: Parameters[R]) -> list[R]:
        """Each new step depends on its own linesearch alone."""
        return [self.next_step(search, p) for search in sweep.searches]

    def next_direction(self, search: Search[R], p: Parameters[R]) -> int:
        """dⁱ is the direction that the linesearch returned."""
        return search.d

    def best(self, searches: Sequence[Search[R]]) -> Search[R]:
        """The argmin of modified LAM. Among equals, the lowest i."""
        return min(searches, key=lambda search: search.value)

    # Intervals cannot always say which of two is larger, so a replay brings its own.
    max: Callable[..., R] = staticmethod(max)
    min: Callable[..., R] = staticmethod(min)
