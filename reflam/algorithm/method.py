"""What a box is given beside its data: the parameters, the rules, and the linesearch to call."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol

from reflam.algorithm.line import Line, Sweep
from reflam.algorithm.rules import Rules
from reflam.claims.claim import Claim
from reflam.reals import R
from reflam.records import Iteration, Parameters, Search, State, Trial


class Watcher(Protocol[R]):
    """What the contracts report to. A method returns False if `violation` is to be raised."""

    @property
    def violation(self) -> BaseException: ...

    def admits_start(self, f: Line[R], /) -> bool: ...

    def admits_search(self, f: Line[R], search: Search[R], /) -> bool: ...

    def admits_iteration(self, it: Iteration[R], /) -> bool: ...

    def admits_lemmas(self, it: Iteration[R], lemmas: tuple[Claim, ...], /) -> bool: ...


@dataclass(frozen=True, slots=True)
class Method(Generic[R]):
    p: Parameters[R]
    rules: Rules[R]
    linesearch: "Callable[[Line[R], Method[R]], Search[R]]"
    watcher: Watcher[R] | None = None  # None for boxes that run without their contracts

    def trial_step(self, sweep: Sweep[R], i: int) -> R:
        """Let ᾱⁱ = max{α̃ⁱ, c·max α̃ʲ}."""
        rules, p = self.rules, self.p
        return rules.first_step(sweep.state.alpha_tilde[i], rules.largest_step(sweep, p), p)

    def test(self, f: Line[R], alpha: R, d: int, reference: R, step: R) -> Trial[R] | None:
        """The trial at y + α·d, if f(y + α·d) ≤ reference − γ·step². Otherwise None."""
        trial = self.rules.trial(f, alpha, d, reference, step, self.p)
        if trial is None:
            return None
        f.trials.append(trial)
        if not trial.accepted:
            return None
        f.last = trial
        return trial

    def conclude(self, sweep: Sweep[R], x: Sequence[R], f_x: R) -> Iteration[R]:
        """Store α̃ⁱ and dⁱ for each coordinate, and go on to iteration k + 1."""
        rules, p, (state, _, searches) = self.rules, self.p, sweep
        alpha_tilde = rules.next_steps(sweep, p)
        d = [rules.next_direction(search, p) for search in searches]
        after = State(state.k + 1, tuple(x), f_x, tuple(alpha_tilde), tuple(d))
        return Iteration(state, tuple(searches), after)
