"""The paper's Figures 1 and 2, as real runs of both linesearches on one function each."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from reflam.records import LinesearchName
from reflam.report.page import trials
from reflam.report.page.recording import Recording
from reflam.report.page.sampling import Sampler
from reflam.report.page.watch import record

_HALF = Fraction(1, 2)


class Figure(NamedTuple):
    number: int
    title: str
    formula: str
    f: Callable[[Any], Any]
    alpha_bar: int

    def run(self, linesearch: LinesearchName) -> Recording:
        options = {"gamma": _HALF, "delta": _HALF, "c": _HALF, "alpha0": self.alpha_bar}
        return record(
            self.f, [Fraction(0)], {**options, "linesearch": linesearch, "max_iters": 1}, 2
        )

    def expansion(self, linesearch: LinesearchName) -> trials.Dot:
        """The test that the first expansion met."""
        run = self.run(linesearch)
        return list(trials.dots(run.kept[0].searches[0], 1, run.p))[1]

    def view(self) -> dict[str, Any]:
        """One line with two dots at the same trial: the standard test, and then the new."""
        both = (self.expansion("standard"), self.expansion("new"))
        origin = (Fraction(0),)
        drawn = trials.view(trials.Stretch(both, origin, 0, self.f(origin)), _HALF, Sampler(self.f))
        return {**drawn, "first": str(self.alpha_bar)}


FIGURES = (
    Figure(
        1,
        "The new test can be the easier",
        r"f(t) = t^4/200 - t^2/3 - 4t/3",
        lambda x: x[0] ** 4 / 200 - x[0] ** 2 / 3 - 4 * x[0] / 3,
        alpha_bar=3,
    ),
    Figure(
        2,
        "The new test can be the harder",
        r"f(t) = t^2 - 13t/4",
        lambda x: x[0] ** 2 - 13 * x[0] / 4,
        alpha_bar=1,
    ),
)
