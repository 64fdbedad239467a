"""LAM on a box. It is reflam's extension, and not the paper's: see docs/bounds.md.

A trial is cut at the bound, and a success that was cut short stores no less than a failure would.
Where no bound is met, the calls of f are the paper's.
"""

from reflam.algorithm.line import Line, Sweep
from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Box, Parameters, Search, Trial


class OnABox(Rules[R]):
    box: Box[R]

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        wall = self.box[f.i].upper if d > 0 else self.box[f.i].lower
        if wall is not None:
            # The test is on the point as computed, so no rounding takes a trial past the bound.
            point = f.start + d * alpha
            if point > wall if d > 0 else point < wall:
                return self.trial_at_wall(f, alpha, d, reference, wall, p)
            if (f.start if f.last is None else f.last.coordinate) == wall:
                return None
        return super().trial(f, alpha, d, reference, step, p)

    def trial_at_wall(
        self, f: Line[R], alpha: R, d: int, reference: R, wall: R, p: Parameters[R]
    ) -> Trial[R] | None:
        """y + α·d is past the bound. Try the bound itself, unless the linesearch stands on it."""
        if (f.start if f.last is None else f.last.coordinate) == wall:
            return None
        alpha = step = self.min(alpha, d * (wall - f.start))
        value = f.oracle.value(f.i, wall)
        decrease = reference - value
        if f.last is not None:
            decrease, step = self.cut_test(decrease, f.last.alpha, alpha, p)
        accepted = self.sufficient(decrease, step, p)
        return Trial(alpha, d, value, wall, reference, decrease, step, accepted)

    def cut_test(self, decrease: R, alpha: R, beta: R, p: Parameters[R]) -> tuple[R, R]:
        """The decrease and the step to test, when the bound cuts the expansion from α to β."""
        return p.linesearch_kind.cut_test(decrease, alpha, beta, p.delta)

    def next_steps(self, sweep: Sweep[R], p: Parameters[R]) -> list[R]:
        steps = super().next_steps(sweep, p)
        return [
            self.step_after_cut(search, steps[i], p) if self.was_cut_short(search) else steps[i]
            for i, search in enumerate(sweep.searches)
        ]

    def was_cut_short(self, search: Search[R]) -> bool:
        """Whether this is a success whose first trial was cut."""
        if search.failed or search.alpha >= search.alpha_bar:
            return False
        return search.end in self.box[search.i]

    def step_after_cut(self, search: Search[R], step: R, p: Parameters[R]) -> R:
        """`step` is what the other rules would store."""
        return self.max(step, p.theta * search.alpha_bar)
