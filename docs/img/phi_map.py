"""Where the printed fall of Φ fails: its two worst cases, for any parameters.

Neither consults region P, so that the map can be held against it.
"""

import functools
from fractions import Fraction

from proofs_checks.exact.case import Case
from proofs_checks.statements.catalogue import LEDGER
from reflam.problems.piecewise import Piecewise, separable, through
from reflam.records import LinesearchName

_ZERO, _ONE = Fraction(0), Fraction(1)

# The longer the climb, the nearer to the edge of region P it shows a failure.
REACH = 1000


@functools.cache
def _staircase(linesearch: LinesearchName, delta: Fraction) -> Piecewise:
    """With γ = 1 and ᾱ = 1, each trial from 0 passes by a tie, until the step exceeds REACH."""
    points = [(_ZERO, _ZERO, _ZERO), (_ONE, -_ONE, _ZERO)]
    while points[-1][0] <= REACH:
        start, value, _ = points[-1] if linesearch == "new" else points[0]
        step = points[-1][0] / delta
        points.append((step, value - (step - start) ** 2, _ZERO))
    return separable([through(points)])


def phi_witness(
    linesearch: LinesearchName, theta: Fraction, delta: Fraction, c: Fraction
) -> Case | None:
    """A failed iteration or a climb by ties, whichever first refutes phi-decrease, or None."""
    for f in (Case.f, _staircase(linesearch, delta)):
        case = Case(
            f=f,
            x0=(_ZERO,),
            alpha0=(_ONE,),
            gamma=_ONE,
            theta=theta,
            delta=delta,
            c=c,
            linesearch=linesearch,
        )
        check = LEDGER["phi-decrease"].replay(case)
        if check is not None and check.holds is False:
            return case
    return None
