"""Counterexamples to the paper's printed claims, replayed through the transcription exactly."""

from dataclasses import dataclass
from fractions import Fraction

from reflam import LemmaViolation, minimize
from reflam.problems.builtin import BUILTINS
from reflam.problems.problem import pose
from reflam.records import LinesearchName

_HALF = Fraction(1, 2)


@dataclass(frozen=True, kw_only=True)
class Witness:
    """A run on f = x²/2 with n = 1, in which a printed claim fails."""

    name: str
    refutes: str
    linesearches: tuple[LinesearchName, ...]
    x0: Fraction = Fraction(1)
    alpha0: Fraction = _HALF
    gamma: Fraction = _HALF
    theta: Fraction = _HALF
    delta: Fraction = _HALF
    c: Fraction = _HALF
    iterations: int = 1

    def replay(self, linesearch: LinesearchName) -> LemmaViolation | None:
        """The first violation in the run, with its exact sides, or None if there is none."""
        problem = pose(BUILTINS["half-square"].build(1), [self.x0], exact=True)
        try:
            minimize(
                problem.f,
                problem.x0,
                linesearch=linesearch,
                gamma=self.gamma,
                theta=self.theta,
                delta=self.delta,
                c=self.c,
                alpha0=self.alpha0,
                grad=problem.grad,
                lipschitz=problem.lipschitz,
                f_min=problem.f_min,
                step_tol=0,
                max_iters=self.iterations,
                checks="printed",
            )
        except LemmaViolation as violation:
            return violation
        return None


# c̃ omits the constant of the failure case.
W1 = Witness(
    name="W1",
    refutes="phi-decrease",
    linesearches=("standard", "new"),
    x0=_HALF,
    alpha0=Fraction(1),
    gamma=Fraction(1),
    theta=Fraction(3, 4),
)

# The new linesearch gains less than the γα² that Case 2 assumes.
W2 = Witness(
    name="W2",
    refutes="phi-decrease",
    linesearches=("new",),
    x0=Fraction(5),
    alpha0=Fraction(2),
    gamma=Fraction(1),
    c=Fraction(3, 4),
)

# The same cause, so strong that Φ rises.
W3 = Witness(
    name="W3",
    refutes="phi-decrease",
    linesearches=("new",),
    alpha0=Fraction(1, 8),
    gamma=Fraction(4),
    c=Fraction(9, 10),
    delta=Fraction(9, 10),
)

WITNESSES = (W1, W2, W3)
