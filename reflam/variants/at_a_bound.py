"""Other rules at a bound than those of `OnABox`. Without bounds they change nothing."""

from reflam.reals import R
from reflam.records import Parameters, Search
from reflam.variants.change import change
from reflam.variants.on_a_box import OnABox
from reflam.variants.steps import FAILURE


@change("cut-step-stored-after-failure", FAILURE)
class CutStepStored(OnABox[R]):
    """A failure stores theta times its step along -d as cut at the bound, which may be 0."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        wall = self.box[search.i].lower if search.d > 0 else self.box[search.i].upper
        if not search.failed or wall is None:
            return super().next_step(search, p)
        return p.theta * self.min(search.alpha_bar, search.d * (search.start - wall))


@change("cut-step-stored-after-success")
class ShortStepStored(OnABox[R]):
    """A success stores its step, however short the bound has cut it."""

    def step_after_cut(self, search: Search[R], step: R, p: Parameters[R]) -> R:
        return step
