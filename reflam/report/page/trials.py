"""The tests in a linesearch's record, drawn along its line."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reflam.algorithm.rules import Rules
from reflam.numerics import is_finite
from reflam.records import Parameters, Search, Trial
from reflam.report.numbers import share, text
from reflam.report.page.sampling import Sampler

# A long expansion is drawn in several views, each with steps that differ by at most this factor.
_ZOOM = 8
_DOTS = 12
_PAPER = Rules[Any]()


class Dot(NamedTuple):
    """A trial, beside what the paper's test asks of it. A variant may have judged it otherwise."""

    trial: Trial[Any]
    box_step: int
    required: Any

    @property
    def offset(self) -> Any:
        return self.trial.d * self.trial.alpha

    @property
    def origin(self) -> Any:
        """The offset from which the test measures its step."""
        return self.trial.d * (self.trial.alpha - self.trial.step)

    @property
    def scale(self) -> Any:
        """What f fell, over the decrease that was tested. They differ only at a bound."""
        fall, tested = self.trial.reference - self.trial.value, self.trial.decrease
        return fall / tested if is_finite(tested) and tested else 1


class Stretch(NamedTuple):
    """Trials that are drawn together, along coordinate i through y."""

    dots: tuple[Dot, ...]
    y: tuple[Any, ...]
    i: int
    f_y: Any


def dots(search: Search[Any], d: int, p: Parameters[Any]) -> Iterator[Dot]:
    """`d` is the direction that the linesearch was given."""
    expanding = False
    for trial in search.trials:
        box_step = 5 if expanding else 2 if trial.d == d else 3
        yield Dot(trial, box_step, _PAPER.required(trial.step, p))
        expanding = expanding or trial.accepted


def groups(dots: Sequence[Dot]) -> list[int]:
    """For each trial, the index of the trial that opens its view."""
    openers = [0]
    for index in range(1, len(dots)):
        first = openers[-1]
        near = dots[index].trial.alpha <= _ZOOM * dots[first].trial.alpha
        openers.append(first if near and index - first < _DOTS else index)
    return openers


# The classroom runs share most of their linesearches.
@functools.lru_cache(maxsize=2000)
def view(stretch: Stretch, gamma: Any, sampler: Sampler) -> dict[str, Any]:
    """f − f(y) along coordinate i, in units that keep any run within the range of floats."""
    dots, y, i, f_y = stretch
    offsets = [dot.offset for dot in dots if is_finite(dot.offset)]
    reach = max(map(abs, offsets), default=0) or 1
    low, high = min([*offsets, 0]) - reach * 3 / 20, max([*offsets, 0]) + reach * 3 / 20
    lower, upper = sampler.walls(i)
    left = low if lower is None else max(low, lower - y[i])
    right = high if upper is None else min(high, upper - y[i])
    curve = [value - f_y for value in sampler.along(y, i, left, right)]

    heights = [0 * f_y]
    for dot in dots:
        heights += [dot.trial.value - f_y, dot.trial.reference - f_y - dot.required * dot.scale]
    heights = list(filter(is_finite, heights))
    bottom, top = min([*heights, *filter(is_finite, curve)]), max(heights)
    unit = top - bottom or 1

    def place(offset: Any, value: Any) -> list[float | None]:
        return [share(offset, reach), share(value - f_y, unit)]

    return {
        "x": [share(low, reach), share(high, reach)],
        "inside": [share(left, reach), share(right, reach)],
        "y": [share(bottom, unit) or 0, share(top, unit) or 0],
        "ends": [text(bottom, 3), text(top, 3)],
        "curve": [share(height, unit) for height in curve],
        "dots": [
            {
                "at": place(dot.offset, dot.trial.value),
                "from": place(dot.origin, dot.trial.reference),
                "bend": share(gamma * reach * reach * dot.scale, unit),
                "label": text(dot.offset, 3),
                "ok": dot.trial.accepted,
            }
            for dot in dots
        ],
    }
