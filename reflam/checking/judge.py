"""The verdict on each claim at each iteration.

A claim holds if it is true of the recorded numbers. If it is not, it is violated only when it is
also false of the most favourable numbers that rounding allows, and otherwise inconclusive.
"""

import math
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from reflam.checking.history import History, SquareSum
from reflam.checking.noise import Noise
from reflam.checking.report import INCONCLUSIVE, Ruling
from reflam.claims import CLAIMS
from reflam.claims.claim import Claim, Facts
from reflam.claims.complexity import gradient_sum, lower_bound
from reflam.claims.gradient_bound import gradient_bound, gradient_bound_sharp, kappa
from reflam.numerics import to_float, to_fraction
from reflam.reals import R, Real
from reflam.records import Iteration, Parameters

S = TypeVar("S", bound=Real)

# Floats settle a check only if it holds by these margins, and only for parameters in this range,
# where no product that matters underflows. All else is decided in rationals.
_RELATIVE_MARGIN = 1e-6
_ABSOLUTE_MARGIN = 1e-70
_TAME = 1e30

_UNDERFLOW = Fraction(sys.float_info.min)


def convert(p: Parameters[R], number: Callable[[object], S]) -> Parameters[S]:
    gamma, theta, delta, c = map(number, (p.gamma, p.theta, p.delta, p.c))
    return Parameters(gamma, theta, delta, c, p.linesearch, p.framework)


class Judge(Generic[R]):
    """Decides claims about the latest iteration of one run."""

    def __init__(self, history: History[R], p: Parameters[R]) -> None:
        self._history = history
        self._p = p
        self._exact_p = convert(p, to_fraction)
        self._float_p = convert(p, to_float)
        self._rounds = isinstance(p.gamma, float)
        self._noise = Noise(history, p, sys.float_info.epsilon if self._rounds else 0.0)
        assumptions = history.assumptions
        self._models_f = any(
            claim.needs and not assumptions.missing(claim.needs) for claim in CLAIMS
        )
        self._has_gradient = not assumptions.missing(gradient_bound_sharp.needs)
        self._sums_gradients = not assumptions.missing(gradient_sum.needs)
        # The sum of ‖∇f(x_k)‖², without what error could hide.
        self._sure_sum = SquareSum()

        gamma, theta, delta, c = self._float_p[:4]
        scales = (gamma, theta, delta, c, to_float(history.first_step))
        self._tame = self._rounds and all(1 / _TAME < scale < _TAME for scale in scales)

        self._failure_rulings: dict[str, Ruling] = {}
        self._plain_failure = False
        self._sharp: Ruling | None = None
        self._float_facts: Facts[float] | None = None
        self._exact_facts: Facts[Fraction] | None = None

    def hear(self, it: Iteration[R]) -> None:
        """Take the next iteration."""
        history = self._history
        history.add(it)
        self._exact_facts = None
        self._float_facts = history.facts(float) if self._tame else None
        self._plain_failure = (
            not history.successes
            and it.after.value == it.before.value
            and history.step_after == self._p.theta * history.step_before
            and to_float(history.step_after) >= sys.float_info.min
        )
        if self._models_f:
            self._noise.learn()
        if self._has_gradient:
            # iteration-bound-repaired adds up this bound over the run. So it needs an allowance
            # from each iteration where the bound is in doubt, and from no other.
            finite = history.gradient is not None
            self._sharp = self._clearly_holds(gradient_bound_sharp) if finite else None
            if self._sharp is None:
                self._noise.assess()
        if self._sums_gradients and history.gradient is not None:
            for term in self._sure_gradient(history.gradient):
                self._sure_sum.add(term)

    def _sure_gradient(self, gradient: Sequence[R]) -> Sequence[object]:
        """The part of the gradient that gradient-sum must pay for, whatever the errors were."""
        if (facts := self._float_facts) is not None:
            # The sum has room for this much from each iteration.
            bound = kappa(facts.lipschitz, self._float_p) * facts.step_after
            if _ABSOLUTE_MARGIN < facts.gradient_squared < facts.n * bound * bound < math.inf:
                return [math.sqrt(facts.gradient_squared)]
            if not any(gradient):
                return []
        self._noise.assess()
        sure = self._noise.sure_gradient
        return gradient if sure is None or sure == math.inf else [sure]

    def decide(self, claim: Claim) -> Ruling:
        if claim.needs:
            if self._history.gradient is None and "grad" in claim.needs:
                return INCONCLUSIVE
            held = self._sharp if claim is gradient_bound_sharp else self._clearly_holds(claim)
            return held or self._at_the_minimum(claim) or self._decide_exactly(claim)
        if self._plain_failure:
            # With D_k = 0 and M_{k+1} = θM_k both sides are multiples of M_k², so all such
            # iterations have one verdict. It is often an equality, which floats cannot settle.
            if claim.id not in self._failure_rulings:
                self._failure_rulings[claim.id] = self._decide_exactly(claim)
            return self._failure_rulings[claim.id]
        return self._clearly_holds(claim) or self._decide_exactly(claim)

    def sides(self, claim: Claim) -> tuple[Fraction, Fraction] | tuple[float, float]:
        """The two sides of the first inequality that fails, in the run's number type."""
        comparisons = claim.definition(self._facts(), self._exact_p)
        lhs, rhs = next(each for each in comparisons if not each.holds()).sides()
        return (to_float(lhs), to_float(rhs)) if self._rounds else (lhs, rhs)

    def suggested_error(self, claim: Claim) -> float | None:
        return self._noise.suggested_error(claim.needs) if claim.needs else None

    def _clearly_holds(self, claim: Claim) -> Ruling | None:
        if self._float_facts is None:
            return None
        ratio = None
        try:
            for comparison in claim.definition(self._float_facts, self._float_p):
                lhs, rhs = comparison.estimate()
                if not _RELATIVE_MARGIN * abs(rhs) + _ABSOLUTE_MARGIN < rhs - lhs < math.inf:
                    return None
                if rhs > 0 and (ratio is None or lhs > ratio * rhs):
                    ratio = lhs / rhs
        except ArithmeticError:
            return None
        return "held", ratio

    def _at_the_minimum(self, claim: Claim) -> Ruling | None:
        """What `_decide_exactly` would find, in the cases that recur once x has stopped moving."""
        facts = self._float_facts
        if facts is None:
            return None
        if claim is lower_bound:
            # The difference of two floats has the sign of their exact difference.
            return ("held", None) if facts.undershoot <= 0 else None
        if claim is not gradient_bound and claim is not gradient_bound_sharp:
            return None
        if not any(self._history.gradient or ()):
            return "held", 0.0 if facts.step_after > 0 else None
        self._noise.assess()
        if self._noise.sure_gradient == 0:
            lhs, rhs = next(claim.definition(facts, self._float_p)).estimate()
            if 2 * rhs + _ABSOLUTE_MARGIN < lhs < math.inf:
                return INCONCLUSIVE
        return None

    def _decide_exactly(self, claim: Claim) -> Ruling:
        comparisons = list(claim.definition(self._facts(), self._exact_p))
        holds = all(comparison.holds() for comparison in comparisons)
        if not holds and self._excused(claim):
            return INCONCLUSIVE
        ratios = [
            to_float(lhs / rhs) if rhs > 0 else math.inf
            for lhs, rhs in (comparison.sides() for comparison in comparisons)
            if rhs > 0 or lhs > rhs
        ]
        return "held" if holds else "violated", max(ratios, default=None)

    def _facts(self) -> Facts[Fraction]:
        if self._exact_facts is None:
            facts = self._history.facts(to_fraction)
            if self._plain_failure:
                # The recorded step is this product, correctly rounded.
                facts = facts._replace(step_after=self._exact_p.theta * facts.step_before)
            self._exact_facts = facts
        return self._exact_facts

    def _excused(self, claim: Claim) -> bool:
        """Whether rounding in the steps, or error in f, could explain why the claim fails."""
        if self._plain_failure and not claim.needs:
            return False
        facts = self._facts()
        if claim.needs:
            self._noise.assess()
            if self._noise.value_error == math.inf:
                return True
            facts = self._allow_for_noise(facts)
        candidates = self._allow_for_rounding(facts) if self._rounds else [facts]
        return any(
            all(comparison.holds() for comparison in claim.definition(candidate, self._exact_p))
            for candidate in candidates
        )

    def _allow_for_noise(self, facts: Facts[Fraction]) -> Facts[Fraction]:
        def at_most(square: Fraction, norm: float | None) -> Fraction:
            return square if norm in (None, math.inf) else min(square, to_fraction(norm) ** 2)

        noise, error = self._noise, Fraction(self._noise.value_error)
        return facts._replace(
            gradient_squared=at_most(facts.gradient_squared, noise.sure_gradient),
            least_gradient_squared=at_most(facts.least_gradient_squared, noise.least_sure_gradient),
            gradient_sum=min(facts.gradient_sum, self._sure_sum.exact()),
            gap=facts.gap + error,
            undershoot=facts.undershoot - error,
        )

    def _allow_for_rounding(self, facts: Facts[Fraction]) -> list[Facts[Fraction]]:
        """The facts moved in the claims' favour. Some want M_{k+1} smaller, and some larger."""
        p = self._exact_p
        slack = Fraction(32 * sys.float_info.epsilon)
        # 1/δ − 1 and 1 − θ² magnify the rounding in one step.
        test_slack = slack / (1 - p.delta) if p.linesearch_kind.incremental else slack
        sum_slack = test_slack + slack / (1 - p.theta)

        def gained(decrease: Fraction) -> Fraction:
            return decrease + abs(decrease) * test_slack + _UNDERFLOW

        favoured = facts._replace(
            successes=tuple(s._replace(decrease=gained(s.decrease)) for s in facts.successes),
            decrease=gained(facts.decrease),
            step_sum=facts.step_sum / (1 + sum_slack),
            least_gradient_squared=facts.least_gradient_squared / (1 + 2 * sum_slack),
            gradient_sum=facts.gradient_sum / (1 + 2 * sum_slack),
        )
        error = facts.step_after * slack + _UNDERFLOW
        return [
            favoured._replace(step_after=max(facts.step_after - error, Fraction(0))),
            favoured._replace(step_after=facts.step_after + error),
        ]
