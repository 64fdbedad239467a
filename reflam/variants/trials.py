"""Changes to which points a linesearch tries."""

from fractions import Fraction

from reflam.algorithm.line import Line, Sweep
from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Parameters, Search, Trial
from reflam.variants.change import Constant, change
from reflam.variants.steps import SUCCESS, updated_max

_EXPANSIONS = Constant("expansions", Fraction(3), whole=True, may_be_zero=True)
_CAP = Constant("cap", Fraction(4))
_THRESHOLD = Constant("threshold", Fraction(1, 1000))


class Omits(Rules[R]):
    """The base of a change that leaves some trials out."""

    def omits(self, f: Line[R], alpha: R, d: int, p: Parameters[R]) -> bool:
        return False

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if self.omits(f, alpha, d, p):
            return None
        return super().trial(f, alpha, d, reference, step, p)


class Refuses(Rules[R]):
    """The base of a change that evaluates some trials, and refuses them whatever their value."""

    def refuses(self, f: Line[R], trial: Trial[R]) -> bool:
        return False

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        trial = super().trial(f, alpha, d, reference, step, p)
        if trial is not None and trial.accepted and self.refuses(f, trial):
            return trial._replace(accepted=False)
        return trial


@change("opposite-direction-not-tried")
class OneSided(Omits[R]):
    """Step 3 is left out."""

    def omits(self, f: Line[R], alpha: R, d: int, p: Parameters[R]) -> bool:
        return f.box_step(d) == 3 or super().omits(f, alpha, d, p)


def _expansions(f: Line[R]) -> int:
    """How many have been accepted, or -1 before Step 5. Only Step 2 can have been refused."""
    return -1 if f.last is None else len(f.trials) - (1 if f.trials[0].accepted else 2)


@change("capped-expansions:not-tried", constant=_EXPANSIONS)
class FewExpansions(Omits[R]):
    """A linesearch stops after a fixed number of expansions."""

    expansions: R

    def omits(self, f: Line[R], alpha: R, d: int, p: Parameters[R]) -> bool:
        return self.expansions <= _expansions(f) or super().omits(f, alpha, d, p)


@change("capped-expansions:refused", constant=_EXPANSIONS)
class FewAccepted(Refuses[R]):
    """After a fixed number of expansions, the next is evaluated and refused."""

    expansions: R

    def refuses(self, f: Line[R], trial: Trial[R]) -> bool:
        return self.expansions <= _expansions(f) or super().refuses(f, trial)


@change("capped-step:not-tried", constant=_CAP)
class StopAtCap(Omits[R]):
    """No expansion past a cap is tried."""

    cap: R

    def omits(self, f: Line[R], alpha: R, d: int, p: Parameters[R]) -> bool:
        return (f.last is not None and alpha > self.cap) or super().omits(f, alpha, d, p)


@change("capped-step:cut", constant=_CAP)
class CutToCap(Rules[R]):
    """A step is cut to a cap."""

    cap: R

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if f.last is not None and f.last.alpha >= self.cap:
            return None
        if alpha > self.cap:
            alpha = self.cap
            step = step if f.last is not None and p.linesearch_kind.incremental else alpha
        return super().trial(f, alpha, d, reference, step, p)


@change("capped-step:refused", constant=_CAP)
class RefusePastCap(Refuses[R]):
    """An expansion past a cap is evaluated and refused."""

    cap: R

    def refuses(self, f: Line[R], trial: Trial[R]) -> bool:
        return (f.last is not None and trial.alpha > self.cap) or super().refuses(f, trial)


class _Cumulative(Rules[R]):
    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if f.last is not None:
            # The increments are the paper's steps ᾱ, ᾱ/δ, …, and the test is of them alone.
            increment = _increment(f.last.alpha, f.alpha_bar, p)
            alpha = f.last.alpha + increment / p.delta
            step = p.linesearch_kind.tested_step(increment, p.delta)
        return super().trial(f, alpha, d, reference, step, p)


def _increment(total: R, alpha_bar: R, p: Parameters[R]) -> R:
    """The last term of total = ᾱ + ᾱ/δ + … + ᾱ/δʰ."""
    return total - p.delta * (total - alpha_bar)


@change("expansion-from-last-accepted-point:increment-stored", SUCCESS)
class CumulativeIncrement(_Cumulative[R]):
    """An expansion is measured from the last accepted point and not from y, and the last increment
    is stored.
    """

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        if search.failed:
            return super().next_step(search, p)
        return _increment(search.alpha, search.alpha_bar, p)


@change("expansion-from-last-accepted-point:total-stored")
class CumulativeTotal(_Cumulative[R]):
    """An expansion is measured from the last accepted point and not from y."""


@change("capped-step:stored", constant=_CAP)
class StoreAtMostCap(Rules[R]):
    """The stored step is cut to a cap."""

    cap: R

    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        step = super().next_step(search, p)
        return step if search.failed else self.min(step, self.cap)


class _Skips(Omits[R]):
    threshold: R

    def scale(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        return p.one

    def omits(self, f: Line[R], alpha: R, d: int, p: Parameters[R]) -> bool:
        small = f.last is None and alpha < self.threshold * self.scale(f.sweep, p)
        return small or super().omits(f, alpha, d, p)


class _KeepsSkipped(Rules[R]):
    def next_step(self, search: Search[R], p: Parameters[R]) -> R:
        return super().next_step(search, p) if search.trials else search.alpha_tilde


class _Relative(_Skips[R]):
    def scale(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        return sweep.max_step


class _Updated(_Skips[R]):
    def scale(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        return updated_max(self, sweep, p)


class _AtMostOne(_Skips[R]):
    def scale(self, sweep: Sweep[R], p: Parameters[R]) -> R:
        return self.min(p.one, super().scale(sweep, p))


def _name_the_ways_to_skip() -> None:
    """Each limit for the step, with each fate of a skipped step."""
    limits: dict[str, tuple[str, tuple[type, ...]]] = {
        "fixed": ("a threshold", (_Skips,)),
        "relative": ("threshold*M", (_Relative,)),
        "capped": ("threshold*min(1, M)", (_AtMostOne, _Relative)),
        "relative-updated": ("threshold*M, with M kept up to date", (_Updated,)),
        "capped-updated": ("threshold*min(1, M), with M kept up to date", (_AtMostOne, _Updated)),
    }
    fates: dict[str, tuple[str, tuple[type, ...]]] = {
        "": ("keeps that step", (_KeepsSkipped,)),
        "-failure": ("counts as a failure", ()),
    }
    for form, (limit, scales) in limits.items():
        for ending, (fate, stores) in fates.items():
            summary = f"A coordinate whose step is below {limit} is skipped, and {fate}."
            definition = type("SmallStepSkipped", (*stores, *scales), {"__doc__": summary})
            change(f"small-step-skipped:{form}{ending}", constant=_THRESHOLD)(definition)


_name_the_ways_to_skip()
