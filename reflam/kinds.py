"""What the lemmas and the tools need to know of each linesearch and each framework."""

from typing import Literal, NamedTuple, Protocol

from reflam.reals import R

LinesearchName = Literal["standard", "new"]
FrameworkName = Literal["lam", "modified"]


class LinesearchKind(Protocol):
    title: str
    # Whether Step 5 measures an expansion from the last accepted trial, and not from y.
    incremental: bool

    def rho(self, delta: R) -> R:
        """ρ: a success with step α lowers f by at least γρα²."""

    def printed_share(self, delta: R) -> R:
        """The paper's own claim is that it lowers f by at least γ·(this·α)²."""

    def kappa_success(self, gamma: R, delta: R, lipschitz: R) -> R:
        """κ_s: after a success with step α, the slope at y is at most κ_s·α."""

    def tested_step(self, alpha: R, delta: R) -> R:
        """The step in the test of an expansion from α to α/δ."""

    def cut_test(self, decrease: R, alpha: R, beta: R, delta: R) -> tuple[R, R]:
        """The decrease and the step to test, when a bound cuts the expansion from α to β."""


class Standard:
    title = "standard DF-Linesearch"
    incremental = False

    def rho(self, delta: R) -> R:
        return delta**0

    def printed_share(self, delta: R) -> R:
        return delta**0

    def kappa_success(self, gamma: R, delta: R, lipschitz: R) -> R:
        return (gamma + lipschitz / 2) / delta

    def tested_step(self, alpha: R, delta: R) -> R:
        return alpha / delta

    def cut_test(self, decrease: R, alpha: R, beta: R, delta: R) -> tuple[R, R]:
        return decrease, beta


class New:
    title = "new DF-Linesearch"
    incremental = True

    def rho(self, delta: R) -> R:
        return (1 - delta) / (1 + delta)

    def printed_share(self, delta: R) -> R:
        return 1 - delta

    def kappa_success(self, gamma: R, delta: R, lipschitz: R) -> R:
        return (gamma * (1 - delta) + lipschitz * (1 + delta) / 2) / delta

    def tested_step(self, alpha: R, delta: R) -> R:
        return (1 / delta - 1) * alpha

    def cut_test(self, decrease: R, alpha: R, beta: R, delta: R) -> tuple[R, R]:
        # It asks for γρ(β² − α²), as the uncut test does. γ(β − α)² would be too little.
        return decrease * ((beta - alpha) / (self.rho(delta) * (beta + alpha))), beta - alpha


class FrameworkKind(NamedTuple):
    title: str
    # Whether each linesearch starts where the one before it ended, and not at x_k.
    chained: bool


LINESEARCH_KINDS: dict[LinesearchName, LinesearchKind] = {"standard": Standard(), "new": New()}
FRAMEWORK_KINDS: dict[FrameworkName, FrameworkKind] = {
    "lam": FrameworkKind("LAM", chained=True),
    "modified": FrameworkKind("modified LAM", chained=False),
}
