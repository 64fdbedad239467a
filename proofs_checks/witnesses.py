"""Counterexamples to the paper's printed claims, replayed through the transcription exactly."""

from dataclasses import dataclass, replace
from fractions import Fraction

from proofs_checks.exact.case import Case
from reflam.checking.violation import LemmaViolation
from reflam.driver.minimize import minimize
from reflam.problems.builtin import BUILTINS
from reflam.problems.piecewise import Spline, separable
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

    def case(self, linesearch: LinesearchName) -> Case:
        """The same run, as the ledger's claims take it."""
        shared = {name: getattr(self, name) for name in ("gamma", "theta", "delta", "c")}
        return Case(
            x0=(self.x0,),
            alpha0=(self.alpha0,),
            linesearch=linesearch,
            iterations=self.iterations,
            **shared,
        )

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


def _case(linesearch: LinesearchName, iterations: int = 1, **numbers: str | Fraction) -> Case:
    """In one dimension. x₀ is 1 and every other number is 1/2, unless it is given."""
    data = Case(linesearch=linesearch, iterations=iterations).to_json()
    for name, number in numbers.items():
        data[name] = [number] if name in ("x0", "alpha0") else number
    return Case.from_json(data)


# f rises from 0 at first, and is lower at 5.
_HUMP = separable([Spline(tuple((Fraction(t), Fraction(g)) for t, g in ((0, 1), (3, -2), (5, 0))))])
_W5 = _case("standard", 407, alpha0="1", gamma="1", theta="999/1000", epsilon="9/10")

# A name stands for its case for good. The ledger says what each refutes.
STORED: dict[str, Case] = {
    "W1": W1.case("standard"),
    "W2": W2.case("new"),
    "W3": W3.case("new"),
    "W4": _case("standard", 13, gamma="3", c="4/5", theta="20/21", delta="20/21", epsilon="0.99"),
    "W5": _W5,
    "W5-new": replace(_W5, linesearch="new"),
    "W6": _case(
        "standard", alpha0="0.01", gamma="2", c="0.8", theta="0.9", delta="0.9", epsilon="0.99"
    ),
    "W7": _case("new", alpha0=_HALF**77, gamma="2", c="4/5", epsilon="99/100"),
    "W8": _case("standard", 2, alpha0=_HALF**159, gamma="2", c="4/5", epsilon="7/10"),
    "W9": _case("new", x0="-2", alpha0="3", gamma="1/6"),
    "W10": _case("new", x0="-1", alpha0="1", delta="2/3"),
    "W11": _case("new", alpha0="1", delta="2/3"),
    "W12": replace(_case("new", x0="0", alpha0="5", gamma="1/10", delta="9/10"), f=_HUMP),
    "W13": replace(_case("new", x0="0", alpha0="5", gamma="1/10", delta="1/5"), f=_HUMP),
    "W14": _case("standard", 2, alpha0="1"),
    "W15": _case("standard", x0="1/2", alpha0="1", gamma="1"),
    "W16": _case("standard", alpha0="1"),
    "W17": _case("standard", 3, alpha0="1/128", gamma="1", epsilon="2/5"),
    "W18": _case("new", 50, alpha0="1/100", delta="1/100", gamma="2", c="9/10"),
}
