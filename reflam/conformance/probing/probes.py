"""The problems that a solver is run on. Each is built to make some rules matter."""

import functools
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from reflam.conformance.probing.box_probes import at_bounds, in_a_box
from reflam.conformance.probing.probe import Probe, Section, fitted, through
from reflam.conformance.probing.subject import Examinee
from reflam.problems import profiles
from reflam.problems.problem import pose
from reflam.problems.smooth import add, linear_map, separable, shift


def probes(subject: Examinee, examples: int, seed: int) -> Iterator[Probe]:
    for probe in _fixed(subject):
        yield from subject.place(probe)
    if subject.boxes or subject.bounded:
        yield from at_bounds(subject)

    generator = random.Random(seed)
    for number in range(1, examples + 1):
        n = generator.randint(1, 4)
        steps = [round(10 ** generator.uniform(-2, 0.5), 3) for _ in range(n)]
        wanted = {name: round(generator.uniform(0.15, 0.85), 3) for name in ("theta", "delta")}
        wanted["gamma"] = 10.0 ** generator.randint(-6, 0)
        wanted["c"] = generator.choice([1e-10, 0.01, 0.3, 0.8])
        blank = subject.blank(f"generated problem {number}", steps, 30 * n, **wanted)
        probe = _generated(blank, generator)
        yield from subject.place(
            in_a_box(probe, generator) if subject.boxes and number % 2 else probe
        )


def _fixed(subject: Examinee) -> Iterator[Probe]:
    blank = subject.blank
    yield _valley(blank("a valley", [1, 0.7], 70, gamma=1e-3, theta=0.6, delta=0.3))
    yield replace(_margins(blank("exact ties", [1, 1, 1, 1], 20), 1), ties=True)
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

    def part(i: int, a: float) -> Section:
        knots = [
            {a: -share * gamma * a * a},  # Step 2
            {-a: -share * gamma * a * a},  # Step 3
            {a: -gamma * a * a / delta, a / delta: -share * gamma * (a / delta) ** 2},  # standard
            {a: -2 * gamma * a * a, a / delta: -gamma * a * a * (2 + share * (1 / delta - 1) ** 2)},
        ]
        return through(knots[i], gamma * a)

    return probe.summing(
        [fitted(functools.partial(part, i), step) for i, step in enumerate(probe.openings)]
    )


def _well(probe: Probe, expansions: int, step: float) -> Section:
    """Either linesearch accepts that many expansions of `step`, with their sign, and no more."""
    knots, t = {}, step if expansions >= 0 else -step
    for _ in range(abs(expansions) + 1):
        if abs(t) > 2**60:  # its square must fit single precision
            break
        knots[t], t = -4 * probe.gamma * t * t, t / probe.delta
    return through(knots, 8 * probe.gamma * abs(t) / (1 - probe.delta))


def _wells(probe: Probe, expansions: Sequence[int]) -> Probe:
    pairs = zip(expansions, probe.openings, strict=True)
    return probe.summing([fitted(functools.partial(_well, probe, k), step) for k, step in pairs])


def _coupling(probe: Probe) -> Probe:
    """The first step grows until c·M passes the others, in the very iteration that they start."""
    steps = probe.openings
    needed = np.log(probe.c * steps[0] / max(steps[1:]) / 8) / np.log(probe.delta)
    expansions = min(max(int(needed) + 1, 2), 100)
    probe = replace(probe, max_evals=probe.max_evals + expansions)
    parts = [fitted(functools.partial(_well, probe, expansions), steps[0])]
    return probe.summing(parts + [through({}, probe.gamma * steps[0] / probe.c)] * 2)


def _beside_a_slope(probe: Probe) -> Probe:
    """The first coordinate keeps its step on a long slope, while the second one's shrinks."""
    far, slope = 2**20 * probe.alpha0[0], 1.5 * probe.gamma * probe.alpha0[0]
    return probe.summing([through({far: -slope * far}, slope), through({}, 2**40 * slope)])


def _idle(probe: Probe) -> Probe:
    """x₀ is the minimiser, so the steps shrink far below any usual threshold."""
    return probe.summing([through({}, probe.gamma)] * len(probe.x0))


def _generated(probe: Probe, generator: random.Random) -> Probe:
    def vector(low: int, high: int) -> list[Any]:
        return [Fraction(generator.randint(10 * low, 10 * high), 10) for _ in probe.x0]

    profile = generator.choice([profiles.WAVE, profiles.WELL, profiles.HUBER, profiles.SINUSOID])
    ridges = linear_map(separable(profile, vector(1, 4)), [vector(-2, 2) for _ in probe.x0])
    g = shift(add(separable(profiles.SQUARE, vector(1, 3)), ridges), vector(-5, 5))
    problem = pose(g, vector(-5, 5), exact=False)
    return replace(probe, f=lambda x: float(problem.f(x)), x0=problem.x0.tolist())
