"""Other rules at a bound than those of `OnABox`. Without bounds they change nothing."""

from fractions import Fraction

from reflam.algorithm.line import Line
from reflam.reals import R
from reflam.records import Parameters, Search, Trial, Walls
from reflam.variants.change import Constant, change
from reflam.variants.on_a_box import OnABox
from reflam.variants.steps import FAILURE, updated_max


def _ahead(walls: Walls[R], d: int) -> R | None:
    return walls.upper if d > 0 else walls.lower


@change("cut-step-stored-after-failure", FAILURE)
class CutStepStored(OnABox[R]):
    """A failure stores theta times its step along -d as cut at the bound, which may be 0."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        wall = _ahead(self.box[search.i], -search.d)
        if not search.failed or wall is None:
            return super().next_step(search, p)
        return p.theta * self.min(search.alpha_bar, search.d * (search.start - wall))


@change("cut-step-stored-after-success")
class ShortStepStored(OnABox[R]):
    """A success stores its step, however short the bound has cut it."""

    def step_after_cut(self, search: Search[R], step: R, p: Parameters[R]) -> R:
        return step


@change("step-halved-on-bound")
class HalvedOnBound(OnABox[R]):
    """A success that ends on a bound stores alpha/2 and not alpha."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        if not search.failed and search.end == _ahead(self.box[search.i], search.d):
            return search.alpha / 2
        return super().next_step(search, p)


@change("cut-expansion-stored")
class CutExpansionStored(OnABox[R]):
    """A success whose refused expansion was cut at the bound stores delta times that expansion."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        if not search.failed:
            last = search.trials[-1]
            if not last.accepted and last.coordinate == _ahead(self.box[search.i], search.d):
                return p.delta * last.alpha
        return super().next_step(search, p)


@change("expansion-refused-on-bound")
class RefusedOnBound(OnABox[R]):
    """An expansion that reaches a bound is evaluated, and refused whatever its value."""

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        trial = super().trial(f, alpha, d, reference, step, p)
        if trial is None or f.last is None or not trial.accepted:
            return trial
        on_bound = trial.coordinate == _ahead(self.box[f.i], d)
        return trial._replace(accepted=False) if on_bound else trial


@change("cut-expansion-asks-too-little")
class PlainCutTest(OnABox[R]):
    """The new linesearch asks only gamma*(beta-alpha)^2 of an expansion that is cut to beta."""

    def cut_test(self, decrease: R, alpha: R, beta: R, p: Parameters[R]) -> tuple[R, R]:
        return decrease, super().cut_test(decrease, alpha, beta, p)[1]


@change("snapped-to-bound", constant=Constant("tolerance", Fraction(1, 10**6)))
class Snapped(OnABox[R]):
    """A trial that comes within a tolerance of a bound is moved onto it."""

    tolerance: R

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        wall = _ahead(self.box[f.i], d)
        if wall is not None:
            room = d * (wall - f.start)
            if alpha < room and room - alpha < self.tolerance:
                return self.trial_at_wall(f, room, d, reference, wall, p)
        return super().trial(f, alpha, d, reference, step, p)


@change("small-cut-step-skipped", constant=Constant("cut_threshold", Fraction(1, 1000)))
class SmallCutSkipped(OnABox[R]):
    """A first trial is left out if the bound cuts it to less than threshold*min(1, M), with M kept
    up to date.
    """

    cut_threshold: R

    def trial_at_wall(
        self, f: Line[R], alpha: R, d: int, reference: R, wall: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if f.last is None:
            scale = self.min(p.one, updated_max(self, f.sweep, p))
            if d * (wall - f.start) < self.cut_threshold * scale:
                return None
        return super().trial_at_wall(f, alpha, d, reference, wall, p)


@change("zero-length-trial:all")
class ZeroLength(OnABox[R]):
    """A first trial or an expansion that has no room is evaluated all the same, and refused."""

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        wall = _ahead(self.box[f.i], d)
        standing = f.start if f.last is None else f.last.coordinate
        if wall is not None and self.repeats(f) and standing == wall:
            room, value = d * (wall - f.start), f.oracle.value(f.i, wall)
            return Trial(room, d, value, wall, reference, reference - value, room, False)
        return super().trial(f, alpha, d, reference, step, p)

    def repeats(self, f: Line[R]) -> bool:
        return True


@change("zero-length-trial:first")
class ZeroLengthFirst(ZeroLength[R]):
    """A first trial that has no room is evaluated all the same, and refused."""

    def repeats(self, f: Line[R]) -> bool:
        return f.last is None
