"""Changes to what a framework hands to a linesearch, and to what it keeps of one."""

from collections.abc import Sequence

from reflam.algorithm.line import Sweep
from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Parameters, Search
from reflam.variants.change import Decision, change

SUCCESS: Decision = "the step stored after a success"
FAILURE: Decision = "the step stored after a failure"


@change("no-coupling", "the first step")
class NoCoupling(Rules[R]):
    """alpha_bar is alpha_tilde, without the floor c*max(alpha_tilde)."""

    def first_step(self, alpha_tilde: R, max_step: R, p: Parameters[R]) -> R:
        return alpha_tilde


def updated_max(rules: Rules[R], sweep: Sweep[R], p: Parameters[R]) -> R:
    """max α̃, with the new steps of the coordinates that this iteration has been through."""
    done = rules.next_steps(sweep, p)
    return rules.max([*done, *sweep.state.alpha_tilde[len(done) :]])


@change("max-over-updated-steps")
class MaxOverUpdated(Rules[R]):
    """The max in alpha_bar ranges over steps that this iteration has already updated."""

    def largest_step(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        return updated_max(self, sweep, p)


@change("steps-never-shrink", FAILURE)
class NeverShrink(Rules[R]):
    """A failure stores alpha_bar and not theta*alpha_bar, so the steps never shrink."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return search.alpha_bar if search.failed else super().next_step(search, p)


@change("shrink-only-after-failed-sweep", FAILURE)
class ShrinkAfterSweep(NeverShrink[R]):
    """Steps shrink only after a sweep in which every coordinate failed."""

    def next_steps(self, sweep: Sweep[R], p: Parameters[R]) -> list[R]:
        steps, searches = super().next_steps(sweep, p), sweep.searches
        if len(searches) == len(sweep.state.x) and all(search.failed for search in searches):
            return [p.theta * step for step in steps]
        return steps


@change("steps-never-grow:alpha-bar", SUCCESS)
class NeverGrow(Rules[R]):
    """A success stores alpha_bar and not alpha, so the steps never grow."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else search.alpha_bar


@change("steps-never-grow:alpha-tilde", SUCCESS)
class NeverUpdate(Rules[R]):
    """A success leaves alpha_tilde as it was, so the steps never grow."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else search.alpha_tilde


@change("step-halved-after-success:half", SUCCESS)
class Halved(Rules[R]):
    """A success stores alpha/2 and not alpha."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else search.alpha / 2


@change("step-halved-after-success:theta", SUCCESS)
class TimesTheta(Rules[R]):
    """A success stores theta*alpha and not alpha."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else p.theta * search.alpha


@change("step-halved-after-success:delta", SUCCESS)
class TimesDelta(Rules[R]):
    """A success stores delta*alpha and not alpha."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else p.delta * search.alpha


@change("rejected-step-stored", SUCCESS)
class RejectedStored(Rules[R]):
    """A success stores the rejected step alpha/delta and not alpha."""

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.failed else search.alpha / p.delta


@change("direction-forgotten", "the next direction")
class DirectionForgotten(Rules[R]):
    """Every linesearch opens along +e_i, whichever direction last succeeded."""

    def next_direction(self, search: Search[R], p: Parameters[R]) -> int:
        return 1


@change("direction-swapped-after-failure", "the next direction")
class DirectionSwapped(Rules[R]):
    """A failed linesearch returns -d and not d."""

    def next_direction(self, search: Search[R], p: Parameters[R]) -> int:
        return -search.d if search.failed else search.d


@change("last-of-equal-best-points")
class LastOfEquals(Rules[R]):
    """Among equal best points it takes the last. The paper leaves this open, and reflam reads it
    as the first.
    """

    def best(self, searches: Sequence[Search[R]]) -> Search[R]:
        return super().best(searches[::-1])
