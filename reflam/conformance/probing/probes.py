"""The problems that a solver is run on. Each is built to make some rules matter."""

import bisect
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.problems import profiles
from reflam.problems.problem import pose
from reflam.problems.smooth import add, linear_map, separable, shift

Objective = Callable[[Sequence[float]], float]


@dataclass(frozen=True, kw_only=True)
class Probe:
    name: str
    gamma: float
    theta: float
    delta: float
    c: float
    alpha0: Sequence[float]
    x0: Sequence[float]
    max_evals: int
    f: Objective

    def only(self, kept: Sequence[int]) -> "Probe":
        """The same problem in these coordinates, with the others held at x₀."""

        def f(x: Sequence[float]) -> float:
            moved = dict(zip(kept, x, strict=True))
            return self.f([moved.get(i, start) for i, start in enumerate(self.x0)])

        x0, alpha0 = ([vector[i] for i in kept] for vector in (self.x0, self.alpha0))
        return replace(self, x0=x0, alpha0=alpha0, f=f)


def probes(built_in: Mapping[str, float], examples: int, seed: int) -> Iterator[Probe]:
    """`built_in` holds the parameters that the solver cannot be told."""

    def blank(name: str, alpha0: Sequence[float], max_evals: int, **wanted: float) -> Probe:
        numbers = {"gamma": 0.25, "theta": 0.5, "delta": 0.5, "c": 2.0**-30, **wanted, **built_in}
        steps = [numbers.pop("alpha0")] * len(alpha0) if "alpha0" in built_in else alpha0
        x0 = [0.0] * len(alpha0)
        return Probe(name=name, alpha0=steps, x0=x0, max_evals=max_evals, f=sum, **numbers)

    yield _valley(blank("a valley", [1, 0.7], 70, gamma=1e-3, theta=0.6, delta=0.3))
    yield _margins(blank("exact ties", [1, 1, 1, 1], 20), 1)
    yield _margins(blank("decreases just too small", [1, 1, 1, 1], 20, gamma=0.5), 1 - 2**-12)
    yield _margins(blank("decreases just large enough", [2, 2, 2, 2], 20), 1 + 2**-12)
    yield _coupling(blank("the coupling", [1, 2**-6, 2**-3], 50, theta=0.75, c=0.375))
    yield _wells(blank("equal best points", [1, 1, 1], 30, c=0.125), [1, -1, 1])
    yield _wells(blank("two long expansions", [2**-8, 4], 60), [24, -9])
    # The second step keeps a solver with a step tolerance from stopping at once.
    yield _wells(blank("a very long expansion", [2**-50, 1], 115, c=2.0**-60), [100, 0])
    yield _beside_a_slope(
        blank("a small step beside a large one", [1, 1], 130, theta=0.25, c=2.0**-60)
    )
    yield _idle(blank("small steps", [1, 0.5], 110, theta=0.25))

    generator = random.Random(seed)
    for number in range(1, examples + 1):
        n = generator.randint(1, 4)
        steps = [round(10 ** generator.uniform(-2, 0.5), 3) for _ in range(n)]
        wanted = {name: round(generator.uniform(0.15, 0.85), 3) for name in ("theta", "delta")}
        wanted["gamma"] = 10.0 ** generator.randint(-6, 0)
        wanted["c"] = generator.choice([1e-10, 0.01, 0.3, 0.8])
        yield _generated(blank(f"generated problem {number}", steps, 30 * n, **wanted), generator)


def _through(knots: Mapping[float, float], slope: float) -> Callable[[float], float]:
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


def _summed(probe: Probe, parts: Sequence[Callable[[float], float]]) -> Probe:
    return replace(probe, f=lambda x: sum(part(t) for part, t in zip(parts, x, strict=True)))


def _openings(probe: Probe) -> list[float]:
    return [max(step, probe.c * max(probe.alpha0)) for step in probe.alpha0]


def _valley(probe: Probe) -> Probe:
    """An ordinary problem, scaled so that it has expansions, reversals and failures."""
    unit, height = probe.alpha0[0], max(1.0, 100 * probe.gamma) * probe.alpha0[0] ** 2

    def f(x: Sequence[float]) -> float:
        u, v = x[0] / unit - 4.7, x[1] / unit + 3.1
        return height * (u * u + 1.1 * u * v + 0.6 * v * v)

    return replace(probe, f=f, x0=[0.3 * unit, 0.9 * unit])


def _margins(probe: Probe, share: float) -> Probe:
    """Each coordinate puts one test at `share` of the decrease that it asks for."""
    gamma, delta = probe.gamma, probe.delta
    a, b, u, v = _openings(probe)
    knots = [
        {a: -share * gamma * a * a},  # Step 2
        {-b: -share * gamma * b * b},  # Step 3
        {u: -gamma * u * u / delta, u / delta: -share * gamma * (u / delta) ** 2},  # standard
        {v: -2 * gamma * v * v, v / delta: -gamma * v * v * (2 + share * (1 / delta - 1) ** 2)},
    ]
    return _summed(probe, [_through(each, gamma * a) for each in knots])


def _well(probe: Probe, step: float, expansions: int) -> Callable[[float], float]:
    """Either linesearch accepts that many expansions of `step`, with their sign, and no more."""
    knots, t = {}, step if expansions >= 0 else -step
    for _ in range(abs(expansions) + 1):
        if abs(t) > 2**60:  # its square must fit single precision
            break
        knots[t], t = -4 * probe.gamma * t * t, t / probe.delta
    return _through(knots, 8 * probe.gamma * abs(t) / (1 - probe.delta))


def _wells(probe: Probe, expansions: Sequence[int]) -> Probe:
    steps = _openings(probe)
    return _summed(probe, [_well(probe, *pair) for pair in zip(steps, expansions, strict=True)])


def _coupling(probe: Probe) -> Probe:
    """The first step grows until c·M passes the others, in the very iteration that they start."""
    steps = _openings(probe)
    needed = np.log(probe.c * steps[0] / max(steps[1:]) / 8) / np.log(probe.delta)
    expansions = min(max(int(needed) + 1, 2), 100)
    probe = replace(probe, max_evals=probe.max_evals + expansions)
    parts = [_well(probe, steps[0], expansions)]
    return _summed(probe, parts + [_through({}, probe.gamma * steps[0] / probe.c)] * 2)


def _beside_a_slope(probe: Probe) -> Probe:
    """The first coordinate keeps its step on a long slope, while the second one's shrinks."""
    far, slope = 2**20 * probe.alpha0[0], 1.5 * probe.gamma * probe.alpha0[0]
    return _summed(probe, [_through({far: -slope * far}, slope), _through({}, 2**40 * slope)])


def _idle(probe: Probe) -> Probe:
    """x₀ is the minimiser, so the steps shrink far below any usual threshold."""
    return _summed(probe, [_through({}, probe.gamma)] * len(probe.x0))


def _generated(probe: Probe, generator: random.Random) -> Probe:
    def vector(low: int, high: int) -> list[Any]:
        return [Fraction(generator.randint(10 * low, 10 * high), 10) for _ in probe.x0]

    profile = generator.choice([profiles.WAVE, profiles.WELL, profiles.HUBER, profiles.SINUSOID])
    ridges = linear_map(separable(profile, vector(1, 4)), [vector(-2, 2) for _ in probe.x0])
    g = shift(add(separable(profiles.SQUARE, vector(1, 3)), ridges), vector(-5, 5))
    problem = pose(g, vector(-5, 5), exact=False)
    return replace(probe, f=lambda x: float(problem.f(x)), x0=problem.x0.tolist())
