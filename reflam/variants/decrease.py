"""Changes to the test of sufficient decrease."""

from fractions import Fraction

from reflam.algorithm.line import Line
from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Parameters, Trial
from reflam.variants.change import Constant, Decision, change

_TIE: Decision = "what a tie in a test means"
_GAMMA = Constant("other_gamma", Fraction(1, 1000), may_be_zero=True)


@change("strict-inequality:all", _TIE)
class Strict(Rules[R]):
    """The tests use < in place of <=, so an exact tie is refused."""

    def sufficient(self, decrease: R, step: R, p: Parameters[R]) -> bool:
        return decrease > self.required(step, p)


class _StrictAt(Rules[R]):
    strict_steps: tuple[int, ...]

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        trial = super().trial(f, alpha, d, reference, step, p)
        if trial is None or not trial.accepted or f.box_step(d) not in self.strict_steps:
            return trial
        return trial._replace(accepted=trial.decrease > self.required(trial.step, p))


@change("strict-inequality:steps-2-3", _TIE)
class StrictOpening(_StrictAt[R]):
    """Steps 2 and 3 use < in place of <=, so an exact tie is refused."""

    strict_steps = (2, 3)


@change("strict-inequality:step-5", _TIE)
class StrictExpansion(_StrictAt[R]):
    """Step 5 uses < in place of <=, so an exact tie is refused."""

    strict_steps = (5,)


@change("strict-inequality:step-2", _TIE)
class StrictForward(_StrictAt[R]):
    """Step 2 uses < in place of <=, so an exact tie is refused."""

    strict_steps = (2,)


@change("strict-inequality:step-3", _TIE)
class StrictBackward(_StrictAt[R]):
    """Step 3 uses < in place of <=, so an exact tie is refused."""

    strict_steps = (3,)


@change("decrease-linear-in-step", "the decrease that a test asks for")
class Linear(Rules[R]):
    """The tests ask for gamma*alpha and not gamma*alpha^2."""

    def required(self, step: R, p: Parameters[R]) -> R:
        return p.gamma * step


@change("any-decrease-accepted", "the decrease that a test asks for")
class AnyDecrease(Rules[R]):
    """The tests accept any decrease, however small."""

    def required(self, step: R, p: Parameters[R]) -> R:
        return 0 * step


@change("other-reference-value")
class OtherReference(Rules[R]):
    """Step 5 has this linesearch's length, but the other one's reference value."""

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if f.last is not None:
            reference = f.f_y if p.linesearch_kind.incremental else f.last.value
        return super().trial(f, alpha, d, reference, step, p)


class _GammaAt(Rules[R]):
    other_gamma: R
    gamma_steps: tuple[int, ...]

    def gamma_there(self, p: Parameters[R]) -> R:
        return self.other_gamma

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        if f.box_step(d) in self.gamma_steps:
            p = p._replace(gamma=self.gamma_there(p))
        return super().trial(f, alpha, d, reference, step, p)


@change("other-gamma-in-one-test:step-5", constant=_GAMMA)
class GammaExpansion(_GammaAt[R]):
    """Another gamma is used at Step 5."""

    gamma_steps = (5,)


@change("other-gamma-in-one-test:steps-2-3", constant=_GAMMA)
class GammaOpening(_GammaAt[R]):
    """Another gamma is used at Step 2 and Step 3."""

    gamma_steps = (2, 3)


@change("other-gamma-in-one-test:step-2", constant=_GAMMA)
class GammaForward(_GammaAt[R]):
    """Another gamma is used at Step 2."""

    gamma_steps = (2,)


@change("other-gamma-in-one-test:step-3", constant=_GAMMA)
class GammaBackward(_GammaAt[R]):
    """Another gamma is used at Step 3."""

    gamma_steps = (3,)


@change("other-gamma-in-one-test:new-step")
class LengthFromNewStep(Rules[R]):
    """Step 5 takes the length in its test from the new step alpha/delta and not from alpha, which
    is to use gamma/delta^2 there.
    """

    def trial(
        self, f: Line[R], alpha: R, d: int, reference: R, step: R, p: Parameters[R]
    ) -> Trial[R] | None:
        return super().trial(f, alpha, d, reference, step if f.last is None else step / p.delta, p)


class _Multiple(_GammaAt[R]):
    gamma_factor: R

    def gamma_there(self, p: Parameters[R]) -> R:
        return self.gamma_factor * p.gamma


def _name_the_multiples() -> None:
    factor = Constant("gamma_factor", Fraction(2), may_be_zero=True)
    for form, steps in {
        "step-5": (5,),
        "steps-2-3": (2, 3),
        "step-2": (2,),
        "step-3": (3,),
    }.items():
        summary = f"A multiple of gamma is used at Step {' and Step '.join(map(str, steps))}."
        definition = type("GammaTimes", (_Multiple,), {"__doc__": summary, "gamma_steps": steps})
        change(f"other-gamma-in-one-test:{form}-times", constant=factor)(definition)


_name_the_multiples()
