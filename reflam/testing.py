"""Test your own Python implementation of LAM against the paper, inside pytest."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from reflam.conformance.probing.conform import EXAMPLES, TIMEOUT, check_limits, conform
from reflam.conformance.probing.function import KEYWORDS, PythonSolver, keywords_of
from reflam.conformance.probing.subject import read_subject
from reflam.conformance.verdict import Conformance
from reflam.driver.values import describe
from reflam.numerics import Number
from reflam.records import FrameworkName, LinesearchName

__all__ = ["assert_conforms"]


def assert_conforms(
    solver: Callable[..., object],
    *,
    linesearch: LinesearchName | None = None,
    framework: FrameworkName | None = None,
    gamma: Number | None = None,
    theta: Number | None = None,
    delta: Number | None = None,
    c: Number | None = None,
    alpha0: Number | Literal["own"] | None = None,
    variant: object = None,
    boxes: bool = False,
    bounds: object = None,
    examples: int = EXAMPLES,
    seed: int = 0,
    timeout: float = TIMEOUT,
    save: str | os.PathLike[str] | None = None,
) -> Conformance:
    """Raise AssertionError unless the solver evaluates f just where the paper would.

    It is called as `solver(f, x0, gamma=, theta=, delta=, c=, alpha0=, max_evals=)`, with those of
    the keywords that it takes, as `reflam.minimize` is. x0 and alpha0 are arrays. A parameter
    given here is one that the solver has built in, and one that it neither takes nor is given here
    is inferred. `alpha0="own"` says that it chooses its first steps from x0.

    With `variant`, it is held against that variant and not the paper. With `boxes=True` it is also
    given `bounds=`, and tested on boxes. `bounds` are those that it has built in: one pair
    (lower, upper) for all coordinates, or a list with a pair for each.

    A failure's log goes to `save`, or to a new temporary folder. The error carries the verdict as
    `reflam_result`.
    """
    __tracebackhide__ = True
    given = locals().copy()
    if not callable(solver):
        raise TypeError(f"solver must be callable, got {describe(solver)}")
    check_limits(examples, timeout)
    keywords = keywords_of(solver, boxes is True)
    subject = read_subject(given, untold={*KEYWORDS} - {*keywords})

    def destination() -> tuple[Path, bool]:
        return Path(save or Path(tempfile.mkdtemp(prefix="reflam-"), "failure.csv")), True

    # A solver that has steps of its own may use them only when it is given none.
    function = PythonSolver(solver, set(keywords) - {*subject.hidden}, timeout)
    result = conform(function, subject, examples=examples, seed=seed, destination=destination)
    if result.verdict != "conforms":
        error = AssertionError(str(result))
        vars(error)["reflam_result"] = result
        raise error from function.error
    return result
