"""What is known of the solver under test, and how a probe is laid out to suit it."""

import functools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from reflam.conformance.check import read_given
from reflam.conformance.probing.probe import FREE, Interval, Probe
from reflam.conformance.replay.premises import NUMBERS
from reflam.driver.bounds import read_box
from reflam.variants.variant import PAPER, Variant

MAX_DIMENSION = 100
_MAX_EVALS = 2000  # Their values fit the buffer of a pipe.
_ROOM = 32  # first steps, on either side of a start that is to be clear of the bounds

# A start at this distance from the upper bound (1) or from the lower one (-1).
Anchor = tuple[int, float]


@dataclass(frozen=True, kw_only=True)
class Examinee:
    built_in: Mapping[str, Any] = field(default_factory=dict)  # parameters, with their values
    hidden: Collection[str] = ()  # parameters that are built in at values that are not known
    variant: Variant = PAPER
    boxes: bool = False  # whether it can be told bounds
    bounds: Sequence[Interval] = (FREE,)  # those that are built in
    any_n: bool = True  # and if so, one pair of bounds holds for every coordinate

    @property
    def bounded(self) -> bool:
        return any(pair != FREE for pair in self.bounds)

    @functools.cached_property
    def unit(self) -> float:
        """A power of two, by which steps are scaled so that they have room in the box."""
        width = min(upper - lower for lower, upper in self.bounds if lower < upper)
        return 2.0 ** math.floor(math.log2(min(width / (2 * _ROOM), 1)))

    def blank(self, name: str, alpha0: Sequence[float], max_evals: int, **wanted: float) -> Probe:
        """A probe from 0, with the wanted parameters where the solver can be told them."""
        numbers: dict[str, Any] = {
            "gamma": 0.25,
            "theta": 0.5,
            "delta": 0.5,
            "c": 2.0**-30,
            **wanted,
        }
        numbers |= {name: self.built_in[name] for name in NUMBERS if name in self.built_in}
        finest = 2.0**-36 * max(abs(self._middle(pair)) for pair in self.bounds)
        steps = [self.built_in.get("alpha0", max(self.unit * step, finest)) for step in alpha0]
        x0, bounds = [0.0] * len(steps), [FREE] * len(steps)
        return Probe(
            name=name, alpha0=steps, x0=x0, bounds=bounds, max_evals=max_evals, f=sum, **numbers
        )

    def place(self, probe: Probe, anchors: Sequence[Anchor] = ()) -> Iterator[Probe]:
        """The probe, moved into the solver's box. If n is fixed and smaller, in several parts."""
        m = len(probe.x0)
        if self.any_n and not (self.bounded or anchors):
            # A step that depends on x₀ is often |x₀|, and from 0 it is some tiny floor.
            if "alpha0" in self.hidden and not any(probe.x0):
                probe = _moved(
                    probe, probe.bounds, {i: (i, a, 1) for i, a in enumerate(probe.alpha0)}
                )
            yield probe
            return
        bounds = [*self.bounds] * m if self.any_n else self.bounds
        if anchors and not self.bounded:
            bounds = [self._box_at(side, max(probe.alpha0)) for side, _ in anchors]
        free = [i for i, (lower, upper) in enumerate(bounds) if lower < upper]
        for first in range(0, m, len(free)):
            kept = range(first, min(first + len(free), m))
            starts = {
                i: (j - first, *self._start(bounds[i], anchors[j] if anchors else None))
                for i, j in zip(free, kept, strict=False)
            }
            rest = {i: self._middle(pair) for i, pair in enumerate(bounds) if i not in starts}
            yield _moved(probe.only(kept), bounds, starts, rest)

    def _box_at(self, side: int, step: float) -> Interval:
        """Near a bound of 0 every distance shows, however few digits a program prints."""
        wall = step * (5 if side > 0 else 2 if "alpha0" in self.hidden else 0)
        return (wall - 16 * step, wall) if side > 0 else (wall, wall + 16 * step)

    def _middle(self, bounds: Interval) -> float:
        """A round number with room on both sides, so that ties stay exact."""
        (lower, upper), room = bounds, _ROOM * self.built_in.get("alpha0", self.unit)
        room = min(room, upper / 2 - lower / 2)
        grid = 2.0 ** math.floor(math.log2(room / 4)) if room else 1.0
        return min(max(round(min(max(0, lower + room), upper - room) / grid) * grid, lower), upper)

    def _start(self, bounds: Interval, anchor: Anchor | None) -> tuple[float, int]:
        """Where a coordinate starts, and -1 if it is mirrored for want of a bound on its side."""
        if anchor is None or bounds == FREE:
            return self._middle(bounds), 1
        side, distance = anchor
        sign = 1 if math.isfinite(bounds[side > 0]) else -1
        start = bounds[sign * side > 0] - sign * side * distance
        return min(max(start, bounds[0]), bounds[1]), sign


def _moved(
    probe: Probe,
    bounds: Sequence[Interval],
    starts: Mapping[int, tuple[int, float, int]],
    rest: Mapping[int, float] | None = None,
) -> Probe:
    """`starts` gives a coordinate the probe's one that it stands for, its start and its sign.

    The `rest` start at their minimiser.
    """
    idle, step = rest or {}, probe.alpha0[-1]

    def f(x: Sequence[float]) -> float:
        inner = [probe.x0[j] + sign * (x[i] - start) for i, (j, start, sign) in starts.items()]
        return probe.f(inner) + probe.gamma * step * sum(abs(x[i] - idle[i]) for i in idle)

    every = range(len(bounds))
    return replace(
        probe,
        x0=[starts[i][1] if i in starts else idle[i] for i in every],
        alpha0=[probe.alpha0[starts[i][0]] if i in starts else step for i in every],
        bounds=bounds,
        max_evals=min(probe.max_evals * len(bounds) // len(starts), _MAX_EVALS),
        f=f,
    )


def read_subject(given: Mapping[str, Any], untold: Collection[str] = ()) -> Examinee:
    """From a caller's arguments. The solver cannot be told the parameters in `untold`.

    Raises ValueError or TypeError.
    """
    if np.ndim(given["alpha0"]):
        raise ValueError(
            "alpha0 must be one number here, since the probes differ in dimension, or else own"
        )
    if not isinstance(given["boxes"], bool):
        raise TypeError("boxes must be True or False. For bounds that are built in, give bounds")
    if given["boxes"] and given["bounds"] is not None:
        raise ValueError("a solver either takes boxes or has its bounds built in: give one of them")
    settings, premises = read_given([0.0], {**given, "bounds": None})
    values = {**settings.parameters._asdict(), "alpha0": settings.alpha0[0]}
    own = {"alpha0"} if isinstance(given["alpha0"], str) else set()
    built_in = {name: values[name] for name in values.keys() - own if given[name] is not None}
    subject = Examinee(
        built_in=built_in,
        hidden={*untold, *own} - built_in.keys(),
        variant=premises.variant,
        boxes=given["boxes"],
    )
    return subject if given["bounds"] is None else _with_bounds(subject, given["bounds"])


def _with_bounds(subject: Examinee, given: Any) -> Examinee:
    """One bare pair, or SciPy's Bounds of two numbers, holds for any n."""
    if hasattr(given, "lb") and hasattr(given, "ub"):
        n = max(np.size(given.lb), np.size(given.ub))
        any_n = n == 1
    else:
        entries = list(given) if np.iterable(given) else []
        any_n = len(entries) == 2 and not any(map(np.iterable, entries))
        given = [entries] if any_n else entries or given
        n = 1 if any_n else len(entries)
    if n > MAX_DIMENSION:
        raise ValueError(f"bounds that are built in may have {MAX_DIMENSION} coordinates, not {n}")
    box = read_box(given, n, exact=False) or [(None, None)] * n
    bounds = [(FREE[0] if lo is None else lo, FREE[1] if hi is None else hi) for lo, hi in box]
    if not any(upper - lower > 1e-100 for lower, upper in bounds):
        raise ValueError("the bounds fix every coordinate, so there is nothing to test")
    return replace(subject, bounds=bounds, any_n=any_n)
