"""One problem for a solver, and the pieces that its f is made of."""

import bisect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

Landscape = Callable[[Sequence[float]], float]
Section = Callable[[float], float]  # of f, along one coordinate
Interval = tuple[float, float]

FREE: Interval = (-math.inf, math.inf)


@dataclass(frozen=True, kw_only=True)
class Probe:
    name: str
    gamma: float
    theta: float
    delta: float
    c: float
    alpha0: Sequence[float]
    x0: Sequence[float]
    bounds: Sequence[Interval]
    max_evals: int
    f: Landscape
    ties: bool = False  # whether its tests are exact ties

    @property
    def openings(self) -> list[float]:
        """The ᾱ of the first iteration."""
        return [max(step, self.c * max(self.alpha0)) for step in self.alpha0]

    def only(self, kept: Sequence[int]) -> "Probe":
        """The same problem in these coordinates, with the others held at x₀."""

        def f(x: Sequence[float]) -> float:
            moved = dict(zip(kept, x, strict=True))
            return self.f([moved.get(i, start) for i, start in enumerate(self.x0)])

        x0, alpha0 = ([vector[i] for i in kept] for vector in (self.x0, self.alpha0))
        return replace(self, x0=x0, alpha0=alpha0, bounds=[self.bounds[i] for i in kept], f=f)

    def summing(self, parts: Sequence[Section]) -> "Probe":
        return replace(self, f=lambda x: sum(part(t) for part, t in zip(parts, x, strict=True)))


def through(knots: Mapping[float, float], slope: float) -> Section:
    """The broken line through these knots and (0, 0), rising at `slope` beyond the outer ones.

    Any finite set of its values is also that of a smooth function.
    """
    ts, values = zip(*sorted({0.0: 0.0, **knots}.items()), strict=True)

    def line(t: float) -> float:
        j = bisect.bisect_left(ts, t)
        if j == 0 or j == len(ts) or ts[j] == t:
            j = min(j, len(ts) - 1)
            return float(values[j] + slope * abs(t - ts[j]))
        share = (t - ts[j - 1]) / (ts[j] - ts[j - 1])
        return float(values[j - 1] + share * (values[j] - values[j - 1]))

    return line


def fitted(build: Callable[[float], Section], step: float) -> Section:
    """The part that `build` gives for the solver's first step, which is `step` if it obeys."""
    built: list[Section] = []

    def part(t: float) -> float:
        # Far less than any first step: a start that was rounded in print.
        if not built and abs(t) > 1e-5 * step:
            built.append(build(step if math.isclose(abs(t), step, rel_tol=1e-2) else abs(t)))
        return built[0](t) if built else 0.0

    return part
