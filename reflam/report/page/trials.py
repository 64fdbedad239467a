"""A linesearch's record, read as the tests that its trials met, and drawn along its line."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reflam.numerics import is_finite
from reflam.records import Iteration, Parameters, Search, Trial
from reflam.report.numbers import share, text
from reflam.report.page.sampling import Sampler

_SAMPLES = 48
# A long expansion is drawn in several views, each with steps that differ by at most this factor.
_ZOOM = 8
_DOTS = 12


class Test(NamedTuple):
    """One trial against f(y + origin·eⁱ) − γ·(its distance from there)²."""

    trial: Trial[Any]
    step: int  # of the box
    code: tuple[str, str]  # the anchors of the lines that evaluate it and that judge it
    origin: Any
    reference: Any  # f at the origin
    required: Any
    accepted: bool

    @property
    def offset(self) -> Any:
        return self.trial.d * self.trial.alpha

    @property
    def decrease(self) -> Any:
        return self.reference - self.trial.value


class Line(NamedTuple):
    """Trials that are drawn together, along coordinate i through y."""

    steps: Sequence[Test]
    y: Sequence[Any]
    i: int
    f_y: Any


def tests(search: Search[Any], p: Parameters[Any]) -> Iterator[Test]:
    trials = search.trials
    opening = 1 if not search.failed and search.d == trials[0].d else 2
    for index, trial in enumerate(trials):
        origin, reference, length = 0 * search.alpha_bar, search.f_y, trial.alpha
        if index < opening:
            step, side = (3, "backward") if index else (2, "forward")
            code = (f"{side}.trial", f"{side}.test")
        else:
            step, which = 5, "first" if index == opening else "next"
            code = (f"{p.linesearch}.{which}-expansion", f"{p.linesearch}.test")
            if p.linesearch == "new":
                last = trials[index - 1]
                origin, reference = last.d * last.alpha, last.value
                length = (1 / p.delta - 1) * last.alpha
        accepted = not search.failed and opening - 1 <= index < len(trials) - 1
        yield Test(trial, step, code, origin, reference, p.gamma * length * length, accepted)


def start_of(it: Iteration[Any], i: int, p: Parameters[Any]) -> tuple[Any, ...]:
    """The point yⁱ."""
    return it.after.x[:i] + it.before.x[i:] if p.framework == "lam" else it.before.x


def groups(steps: Sequence[Test]) -> list[int]:
    """For each trial, the index of the trial that opens its view."""
    openers = [0]
    for index in range(1, len(steps)):
        first = openers[-1]
        near = steps[index].trial.alpha <= _ZOOM * steps[first].trial.alpha
        openers.append(first if near and index - first < _DOTS else index)
    return openers


def view(line: Line, gamma: Any, sampler: Sampler) -> dict[str, Any]:
    """f − f(y) along coordinate i, in units that keep any run within the range of floats."""
    steps, y, i, f_y = line
    offsets = [step.offset for step in steps if is_finite(step.offset)]
    reach = max(map(abs, offsets), default=0) or 1
    low, high = min([*offsets, 0]) - reach * 3 / 20, max([*offsets, 0]) + reach * 3 / 20
    grid = [low + (high - low) * j / _SAMPLES for j in range(_SAMPLES + 1)]
    points = [[*y[:i], y[i] + t, *y[i + 1 :]] for t in grid]
    curve = [value - f_y for value in sampler.values(points, isinstance(f_y, Fraction)) or []]

    heights = [0 * f_y]
    for step in steps:
        heights += [step.trial.value - f_y, step.reference - f_y - step.required]
    heights = list(filter(is_finite, heights))
    bottom, top = min([*heights, *filter(is_finite, curve)]), max(heights)
    unit = top - bottom or 1

    def place(offset: Any, value: Any) -> list[float | None]:
        return [share(offset, reach), share(value - f_y, unit)]

    return {
        "x": [share(low, reach), share(high, reach)],
        "y": [share(bottom, unit) or 0, share(top, unit) or 0],
        "ends": [text(bottom, 3), text(top, 3)],
        "curve": [share(height, unit) for height in curve],
        "bend": share(gamma * reach * reach, unit),
        "dots": [
            {
                "at": place(step.offset, step.trial.value),
                "from": place(step.origin, step.reference),
                "label": text(step.offset, 3),
                "ok": step.accepted,
            }
            for step in steps
        ],
    }
