"""Places in the installed source. They are looked up by their text, so none can go stale."""

import functools
import inspect
import itertools
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from reflam.algorithm import frameworks, linesearches

# The folder that holds both packages: a checkout, or site-packages.
ROOT = Path(__file__).resolve().parents[2]


class Excerpt(NamedTuple):
    """Consecutive lines of one file."""

    path: str
    first: int
    lines: tuple[str, ...]

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + len(self.lines))

    def __str__(self) -> str:
        return f"{self.path}:{self.first}"


@functools.cache
def of_function(function: Callable[..., object]) -> Excerpt:
    """The whole of a function, with its decorators."""
    inner = inspect.unwrap(function)
    lines, first = inspect.getsourcelines(inner)
    path = Path(inspect.getfile(inner)).resolve().relative_to(ROOT)
    return Excerpt(path.as_posix(), first, tuple(line.rstrip() for line in lines))


def within(function: Callable[..., object], text: str) -> Excerpt:
    """The last line of the function that holds the text or, for a comment, the lines below it.

    A student may have rewritten that line. The whole function then stands for it.
    """
    whole = of_function(function)
    matches = [index for index, line in enumerate(whole.lines) if text in line]
    if not matches:
        return whole
    index = matches[-1]
    if text.startswith("#"):
        below = itertools.takewhile(bool, whole.lines[index + 1 :])
        return Excerpt(whole.path, whole.first + index + 1, tuple(below))
    return Excerpt(whole.path, whole.first + index, (whole.lines[index],))


def definition(function: Callable[..., object]) -> Excerpt:
    """A function without its decorators."""
    whole = of_function(function)
    start = next(index for index, line in enumerate(whole.lines) if line.startswith("def "))
    return Excerpt(whole.path, whole.first + start, whole.lines[start:])


def paragraph(place: str) -> Excerpt:
    """From the line that "path:number" names to the next blank one."""
    path, _, number = place.rpartition(":")
    lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
    return Excerpt(path, int(number), tuple(itertools.takewhile(bool, lines[int(number) - 1 :])))


_SEARCH_RULES = {
    "opening": "# Steps 1 to 3",
    "fail": "# Step 4",
    "expand": "# Step 5",
    "first-expansion": "f.at(trial.alpha",
    "test": "while ",
    "next-expansion": "f.at(longer.alpha",
    "return": "# Step 6",
}

# The names by which the boxes' steps, the proofs' steps and the traces point at the code.
ANCHORS: dict[str, tuple[Callable[..., object], str]] = {
    **{f"standard.{k}": (linesearches.standard_linesearch, v) for k, v in _SEARCH_RULES.items()},
    **{f"new.{k}": (linesearches.new_linesearch, v) for k, v in _SEARCH_RULES.items()},
    "start": (linesearches.first_decrease, "# Step 1"),
    "forward": (linesearches.first_decrease, "# Step 2"),
    "forward.trial": (linesearches.first_decrease, "forward ="),
    "forward.test": (linesearches.first_decrease, "forward.value"),
    "backward": (linesearches.first_decrease, "# Step 3"),
    "backward.trial": (linesearches.first_decrease, "backward ="),
    "backward.test": (linesearches.first_decrease, "backward.value"),
    "sufficient": (linesearches.sufficient, "return "),
    "floor": (frameworks.trial_steps, "floor ="),
    "alpha-bar": (frameworks.trial_steps, "return "),
    "next-step": (frameworks.conclude, "alpha_tilde ="),
    "next-direction": (frameworks.conclude, "d = [s"),
    "after": (frameworks.conclude, "after ="),
    "lam.start": (frameworks.lam, "list(state.x)"),
    "lam.loop": (frameworks.lam, "for i, "),
    "lam.search": (frameworks.lam, "= linesearch("),
    "lam.move": (frameworks.lam, "# Set yⁱ⁺¹"),
    "lam.end": (frameworks.lam, "return "),
    "modified.start": (frameworks.modified_lam, "list(state.x)"),
    "modified.loop": (frameworks.modified_lam, "for i, "),
    "modified.search": (frameworks.modified_lam, " linesearch("),
    "modified.end": (frameworks.modified_lam, "# Set x_{k+1}"),
}


def anchor(name: str) -> Excerpt:
    return within(*ANCHORS[name])
