"""Probes that make the rules at a bound matter."""

import random
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from reflam.conformance.probing.probe import FREE, Probe, through
from reflam.conformance.probing.subject import Examinee
from reflam.kinds import New

_UPPER, _LOWER = 1, -1
_STEEP = 64  # a decrease, in units of γᾱ², that passes every test here


class _Scene(NamedTuple):
    """One coordinate. Lengths are in first steps towards its bound, and values in γᾱ²."""

    side: int
    room: float
    knots: Mapping[float, float]


def _downhill(side: int, room: float) -> _Scene:
    return _Scene(side, room, {2 * room: -2 * _STEEP * room * max(room, 1)})


def _scenes(delta: float) -> Iterator[tuple[str, list[_Scene]]]:
    # A bound here cuts the first expansion, and one at `later` the second.
    soon, later = (1 + 1 / delta) / 2, (1 + 1 / delta) / (2 * delta)
    yield (
        "a start on a face",
        # The first trial overshoots, and the other direction has no room.
        [_Scene(_LOWER, 0, {-0.3: -_STEEP, -0.6: 0}), _Scene(_UPPER, 0, {-2.6: -_STEEP})],
    )
    yield "expansions that reach a bound", [_downhill(_UPPER, later), _downhill(_LOWER, 1 / delta)]
    yield (
        "trials that are refused at a bound",
        [_Scene(_UPPER, soon, {1: -_STEEP, soon: 1}), _Scene(_LOWER, 0.375, {})],
    )
    yield (
        "first trials that reach a bound",
        [_downhill(_UPPER, 0.125), _downhill(_LOWER, 0.75), _downhill(_UPPER, 1)],
    )
    yield "a bound just out of reach", [_downhill(_LOWER, 1 + 2.0**-k) for k in (12, 21)]
    yield "a start just off a face", [_downhill(_LOWER, 2.0**-k) for k in (12, 21)]
    asked = New().rho(delta) * (soon**2 - 1)
    for name, share in (("large enough", 17 / 16), ("too small", 15 / 16)):
        yield (
            f"decreases at a bound that are just {name}",
            [
                _Scene(_UPPER, 0.5, {0.5: -share / 4}),
                _Scene(_UPPER, soon, {1: -2 * soon**2, soon: -share * soon**2}),  # standard
                _Scene(_UPPER, soon, {1: -4 * soon**2, soon: -4 * soon**2 - share * asked}),
            ],
        )


def at_bounds(subject: Examinee) -> Iterator[Probe]:
    for name, scenes in _scenes(subject.blank("", [], 0).delta):
        probe = subject.blank(name, [1] * len(scenes), 12 * len(scenes), theta=0.625)
        a, height = probe.alpha0[0], probe.gamma * probe.alpha0[0] ** 2
        parts = [
            through({side * t * a: v * height for t, v in knots.items()}, _STEEP * height / a)
            for side, _, knots in scenes
        ]
        yield from subject.place(
            probe.summing(parts), [(side, a * room) for side, room, _ in scenes]
        )
    if subject.boxes:
        probe = subject.blank("a narrow box and a fixed variable", [1, 1, 1], 30)
        a = probe.alpha0[0]
        parts = [through({t * a: -probe.gamma * a * a}, probe.gamma * a) for t in (0.05, 1, -0.4)]
        yield replace(probe.summing(parts), bounds=[(-a / 8, a / 4), (0.0, 0.0), (FREE[0], a / 2)])


def in_a_box(probe: Probe, generator: random.Random) -> Probe:
    """With bounds near x₀, which may be on a face or in a corner."""
    rooms = [(generator.choice([0, 0.4, 1.7]), generator.choice([0.9, 2.3])) for _ in probe.x0]
    pairs = zip(probe.x0, (generator.sample(pair, 2) for pair in rooms), strict=True)
    bounds = [(x - below, x + above) for x, (below, above) in pairs]
    return replace(probe, name=f"{probe.name}, in a box", bounds=bounds)
