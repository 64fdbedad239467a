"""When to stop. LAM itself never does."""

from typing import Any

from reflam.claims.gradient_bound import gradient_bound
from reflam.driver.faces import ends_at_a_bound
from reflam.driver.lost_steps import SMALL, LostSteps, has_fallen
from reflam.driver.refusals import Refusals
from reflam.driver.result import Status, Stop
from reflam.driver.settings import Settings
from reflam.numerics import is_finite, show
from reflam.records import Iteration, Walls
from reflam.variants.known import kept

DEFAULT_EVALS_PER_DIMENSION = 20_000
RUNAWAY_BLOCK = 400
RUNAWAY_DISTANCE = 100


def default_budget(settings: Settings) -> int:
    return DEFAULT_EVALS_PER_DIMENSION * (len(settings.x0) + 1)


def evaluation_budget(settings: Settings) -> int | None:
    if settings.max_evals is None and settings.max_iters is None:
        return default_budget(settings)
    return settings.max_evals


class Stopping:
    """Watches the iterations of one run, and raises Stop after its last."""

    _first_value: Any

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._steps = LostSteps(settings)
        self._refusals = Refusals(settings)
        self._far = RUNAWAY_DISTANCE * (1 + max(max(settings.x0), -min(settings.x0)))
        self._may_idle = bool(settings.variant)
        self._streak = 0
        self._marks: list[Any] = []  # f at the ends of the last two blocks, and before them

    def check_start(self) -> None:
        box = self._settings.box
        if box is not None and all(walls.is_point for walls in box):
            raise Stop(Status.CONVERGED, "the bounds fix every variable")

    def check(self, it: Iteration[Any]) -> None:
        if it.k == 0:
            self._first_value = it.before.value
        self._steps.hear(it)
        self._refusals.hear(it)
        step = it.after.max_step
        if step <= self._settings.step_tol:
            if objection := self._steps.objection(self._first_value):
                raise Stop(Status.STEP_LOST, objection)
            message = f"the largest step, {show(step, 3)}, is within step_tol"
            doubts = [self._refusals.doubt(), self._doubt_of_scale(it), self._steps.doubt()]
            parts = [message, self._doubt_of_variant(), *doubts]
            raise Stop(Status.CONVERGED, "; ".join(filter(None, parts)))
        if self._may_idle and _idles(it):
            # No budget of evaluations would end this.
            raise Stop(
                Status.STEP_LOST,
                f"the variant made no trial in iteration {it.k}, and its largest step, "
                f"{show(step, 3)}, did not shrink",
            )
        if self._settings.f_min is None and self._runs_away(it):
            raise Stop(
                Status.UNBOUNDED,
                f"f looks unbounded below: it fell at a steady pace "
                f"to {show(it.after.value)}. If it is bounded, give f_min and the run will go on",
            )

    def _doubt_of_variant(self) -> str | None:
        variant, bounded = self._settings.variant, self._settings.box is not None
        if gradient_bound.id in kept(variant, self._settings.parameters, bounded):
            return None
        return f"for the variant {variant.name}, small steps need not mean a small gradient"

    def _doubt_of_scale(self, it: Iteration[Any]) -> str | None:
        """It cannot deny success: a kink, a jump or a coarse step_tol gives the same values."""
        # On a bound, f has a slope at its minimum.
        inside = [search for search in it.searches if not ends_at_a_bound(search, self._settings)]
        changes = [abs(t.value - search.f_y) for search in inside for t in search.trials]
        largest = max(filter(is_finite, changes), default=0)
        first, last = self._first_value, it.after.value
        if has_fallen(first, last, self._settings) and SMALL * largest > first - last:
            return (
                f"f still changes by {show(largest, 3)} over such a step, so if f is smooth, "
                "lower step_tol or rescale x"
            )
        return None

    def _runs_away(self, it: Iteration[Any]) -> bool:
        """A linear f never overflows: γα² caps the steps, and f falls at one pace for ever.

        The pace is taken over blocks of iterations, because successes and failures may alternate.
        """
        if not _held_back(it):
            self._streak, self._marks = 0, []
            return False
        if self._streak % RUNAWAY_BLOCK == 0:
            self._marks = [*self._marks[-2:], it.after.value]
        self._streak += 1
        if len(self._marks) < 3:
            return False
        first, middle, last = self._marks
        steady = 100 * (middle - last) >= 99 * (first - middle) > 0
        # The slow tail of a sum of squares looks straight too, but it stays above 0, and it is a
        # small part of the whole descent.
        telling = last < 0 or 100 * (first - last) > self._first_value - last
        box = self._settings.box or [Walls[Any]()] * len(it.searches)
        escapes = (
            abs(x) > self._far and (walls.upper if x > 0 else walls.lower) is None
            for x, walls in zip(it.after.x, box, strict=True)
        )
        return bool(steady and telling and any(escapes))


def _idles(it: Iteration[Any]) -> bool:
    made_trials = any(search.trials for search in it.searches)
    return not made_trials and it.after.max_step >= it.before.max_step


def _held_back(it: Iteration[Any]) -> bool:
    """Whether a linesearch refused a trial that is lower than the point it returned."""
    for search in it.searches:
        trials, value = search.trials, search.value
        if trials and (trials[-1].value < value or (search.failed and trials[0].value < value)):
            return True
    return False
