"""Cases built to bring the true bounds near equality. The audit replays them, and searches too."""

from dataclasses import replace
from fractions import Fraction

from proofs_checks.exact.case import Case
from proofs_checks.witnesses import STORED
from reflam.kinds import LINESEARCH_KINDS
from reflam.problems.piecewise import PARABOLA, Piecewise, Ridge, Spline, separable
from reflam.records import Walls

_ONE = Fraction(1)
_TINY = Fraction(1, 10**6)
_LARGE = 1 / _TINY
# −t²/2 on [−4, 4], up to a constant.
_CAP = Spline(((Fraction(-4), Fraction(4)), (Fraction(4), Fraction(-4))))


def narrow_miss(gamma: Fraction, step: int, n: int = 1) -> Case:
    """On ‖x‖²/2, the trial with this step is refused by a hair, in every coordinate.

    The first step is 1. So with step 1 the iteration fails, and with step 2 it succeeds.
    """
    x = (gamma + Fraction(1, 2)) * step - _TINY
    return Case(f=separable([PARABOLA] * n), x0=(x,) * n, alpha0=(_ONE,) * n, gamma=gamma)


def _mirrored(case: Case) -> Case:
    """From −x₀, so that LAM goes along +eⁱ."""
    return replace(case, x0=tuple(-x for x in case.x0))


def _to_epsilon(case: Case) -> Case:
    """A case in one dimension, scaled to start at 1, with ε half a step below."""
    step = case.alpha0[0] / case.x0[0]
    return replace(case, x0=(_ONE,), alpha0=(step,), epsilon=1 - step / 2)


def _saddle() -> Case:
    """f = 2·x₁·x₂ near the start. The step along e¹ just turns ∂₂f round, so e² succeeds."""
    return Case(
        f=Piecewise((Ridge((_ONE, _ONE), PARABOLA), Ridge((_ONE, -_ONE), _CAP))),
        x0=(_ONE, _ONE),
        alpha0=(1 + _TINY, _TINY),
        gamma=Fraction(3, 2),
        c=_TINY**2,
    )


def _stop_and_go(theta: Fraction, c: Fraction) -> Case:
    """Failures and successes alternate on a long gentle slope, each success by a tie.

    With γ = 1 and f″ = μ, a tie lowers the slope by the factor θ/δ, and so does the step.
    """
    cycles, shrink, tail = 120, 1 - Fraction(1, 8192), Fraction(1, 16)
    mu = 2 * (1 - shrink) / (1 + shrink)
    slope = (1 + mu / 2) * shrink
    end = slope - mu * cycles
    spline = Spline(((Fraction(0), -slope), (Fraction(cycles), -end)), tail)
    return Case(
        f=separable([spline]),
        x0=(Fraction(0),),
        alpha0=(_ONE,),
        gamma=_ONE,
        theta=theta,
        delta=theta / shrink,
        c=c,
        epsilon=Fraction(49, 50),
        iterations=2 * cycles + 6,
    )


# One step of 1 reaches the minimiser, and lowers f by exactly γ.
_TIE = Case(alpha0=(_ONE,))
_AT_THE_MINIMISER = Case(x0=(Fraction(0),))
# Just under √(1/3), the edge of region P.
_EDGE = Fraction(56, 97)

_FAILURE, _SUCCESS = narrow_miss(_LARGE, 1), narrow_miss(_LARGE, 2)
_ONE_OF_EACH = replace(narrow_miss(_LARGE, 1, 2), x0=_FAILURE.x0 + _SUCCESS.x0)

EXTREMES: dict[str, tuple[Case, ...]] = {
    "sufficient-decrease": (_TIE,),
    "linesearch-decrease": (_TIE,),
    "step-recursion": (_TIE,),
    "psi-decrease": (_AT_THE_MINIMISER,),
    "phi-decrease-repaired": (replace(_AT_THE_MINIMISER, theta=Fraction(3, 4)),),
    "phi-decrease-region-p": (replace(_AT_THE_MINIMISER, theta=_EDGE),),
    "step-sum": (replace(_AT_THE_MINIMISER, iterations=10),),
    "coordinate-bound": (narrow_miss(_ONE, 1), narrow_miss(_ONE, 2)),
    "gradient-bound": (_FAILURE, _SUCCESS),
    "gradient-bound-sharp": (_FAILURE, _SUCCESS, *(narrow_miss(_LARGE, 2, n) for n in (2, 3))),
    "gradient-bound-c1": (_FAILURE, _SUCCESS),
    "iteration-bound-repaired": (_stop_and_go(Fraction(7, 10), Fraction(1, 2)),),
    "iteration-bound-region-p": (_stop_and_go(_EDGE, Fraction(13, 16)),),
    "evaluation-bound-repaired": (replace(_TIE, c=1 - _TINY),),
    "failure-forward-slope": (_mirrored(_ONE_OF_EACH),),
    "failure-backward-slope": (_ONE_OF_EACH,),
    "standard-forward-slopes": (_mirrored(_SUCCESS),),
    "standard-backward-slopes": (_SUCCESS,),
    "standard-partial-lower": (_mirrored(_SUCCESS),),
    "standard-partial-upper": (_saddle(),),
    "failed-iteration-forward-slope": (_mirrored(_FAILURE),),
    "failed-iteration-backward-slope": (_FAILURE,),
    "step-lower-bound": (_to_epsilon(_SUCCESS),),
}

_LAGGING = Case(f=separable([PARABOLA] * 2), x0=(_ONE, _ONE), alpha0=(_ONE, _TINY**2))
# f = −(x₁ − 3x₂)²/2 near the start. Both first steps are cut very short, and must then grow.
_IN_A_CORNER = Case(
    f=Piecewise((Ridge((_ONE, -3 * _ONE), _CAP),)),
    x0=(Fraction(0), Fraction(0)),
    alpha0=(_ONE, _ONE),
    gamma=Fraction(1, 4),
    box=(Walls(-_ONE, Fraction(1, 2**40)),) * 2,
)
_ON_A_FACE = Case(x0=(Fraction(-1, 4),), alpha0=(_ONE,), box=(Walls(Fraction(-1, 4), _ONE),))
# Each iteration wants about the same step, and it takes many expansions to win back a lost half.
_REGROWING = Case(
    alpha0=(Fraction(1, 51),),
    gamma=Fraction(50),
    theta=Fraction(9, 10),
    delta=Fraction(9, 10),
)
# L and γ are far below any fixed number that a test may ask for.
_FLAT = Case(
    f=separable([Spline(PARABOLA.slopes, Fraction(1, 2**80))]),
    x0=(Fraction(2**10),),
    gamma=Fraction(1, 2**80),
)
# A failure, and then the expansions that undo it.
_OVERSHRUNK = Case(
    alpha0=(_ONE,), gamma=_ONE, theta=Fraction(1, 4), delta=Fraction(1, 3), c=Fraction(2, 3)
)

# Quick to run and easy to read, for rules that have no cases of their own.
SHORT_CASES = tuple(
    replace(case, linesearch=linesearch, iterations=20 if case in (_REGROWING, _FLAT) else 4)
    for case in (
        *(_TIE, _AT_THE_MINIMISER, *(STORED[name] for name in ("W1", "W2", "W9", "W17"))),
        *(_LAGGING, _ON_A_FACE, _IN_A_CORNER, _REGROWING, _FLAT, _OVERSHRUNK),
    )
    for linesearch in LINESEARCH_KINDS
)
