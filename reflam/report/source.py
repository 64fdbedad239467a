"""Places in the installed source. They are looked up by their text, so none can go stale."""

import functools
import inspect
import itertools
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from reflam.algorithm.assembly import FRAMEWORKS, LINESEARCHES
from reflam.algorithm.method import Method
from reflam.algorithm.rules import Rules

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
    """The last statement of the function that opens with the text in its first line.

    For a comment it is the lines below it.
    """
    whole = of_function(function)
    index = max(index for index, line in enumerate(whole.lines) if text in line)
    if text.startswith("#"):
        below = itertools.takewhile(bool, whole.lines[index + 1 :])
        return Excerpt(whole.path, whole.first + index + 1, tuple(below))
    depths = itertools.accumulate(line.count("(") - line.count(")") for line in whole.lines[index:])
    length = next(count for count, depth in enumerate(depths, 1) if depth <= 0)
    return Excerpt(whole.path, whole.first + index, whole.lines[index : index + length])


def definition(function: Callable[..., object]) -> Excerpt:
    """A function without its decorators."""
    whole = of_function(function)
    start = next(j for j, line in enumerate(whole.lines) if line.lstrip().startswith("def "))
    return Excerpt(whole.path, whole.first + start, whole.lines[start:])


def paragraph(place: str) -> Excerpt:
    """From the line that "path:number" names to the next blank one."""
    path, _, number = place.rpartition(":")
    lines = (ROOT / path).read_text(encoding="utf-8").splitlines()
    return Excerpt(path, int(number), tuple(itertools.takewhile(bool, lines[int(number) - 1 :])))


_IN_A_LINESEARCH = {
    "start": "# Step 1",
    "forward": "# Step 2",
    "backward": "# Step 3",
    "fail": "# Step 4",
    "expand": "# Step 5",
    "test": "while ",
    "return": "# Step 6",
}
_IN_A_FRAMEWORK = {
    "start": "list(state.x)",
    "loop": "for i in ",
    "couple": "method.trial_step(",
    "search": "method.linesearch(",
    "conclude": "method.conclude(",
}

# The names by which the boxes' steps, the proofs' steps and the traces point at the code.
ANCHORS: dict[str, tuple[Callable[..., object], str]] = {
    **{
        f"{box}.{name}": (function, text)
        for boxes, texts in ((LINESEARCHES, _IN_A_LINESEARCH), (FRAMEWORKS, _IN_A_FRAMEWORK))
        for box, function in boxes.items()
        for name, text in texts.items()
    },
    "lam.move": (FRAMEWORKS["lam"], "# Set yⁱ⁺¹"),
    "modified.end": (FRAMEWORKS["modified"], "rules.best("),
    "trial": (Rules.trial, "oracle.value("),
    "sufficient": (Rules.sufficient, "return "),
    "required": (Rules.required, "return "),
    "alpha-bar": (Rules.first_step, "return "),
    "next-step": (Rules.next_step, "return "),
    "next-direction": (Rules.next_direction, "return "),
    "after": (Method.conclude, "after ="),
}


def full_name(name: str, linesearch: str) -> str:
    """A step that both linesearches have, such as "forward", is named without its box."""
    return name if name in ANCHORS else f"{linesearch}.{name}"


@functools.cache
def anchor(name: str) -> Excerpt:
    return within(*ANCHORS[name])
