"""The paper's four boxes in our own words, with the anchors of the lines that carry them out."""

from collections.abc import Callable
from typing import NamedTuple

from reflam.algorithm import frameworks, linesearches
from reflam.algorithm.method import Method
from reflam.algorithm.rules import Rules


class Instruction(NamedTuple):
    label: str
    text: str
    code: tuple[str, ...]
    indented: bool = False


class Pseudocode(NamedTuple):
    name: str
    title: str
    given: str
    rules: tuple[Instruction, ...]
    functions: tuple[Callable[..., object], ...]


def _linesearch(name: str, function: Callable[..., object], test: str) -> Pseudocode:
    rules = (
        Instruction("Step 1", r"Start from the step $\alpha = \bar\alpha$.", (f"{name}.start",)),
        Instruction(
            "Step 2",
            r"Try $d$. It passes if $f(y+\alpha d) \le f(y) - \gamma\alpha^2$: on to Step 5.",
            (f"{name}.forward", "sufficient", "required"),
        ),
        Instruction(
            "Step 3",
            r"Try $-d$ by the same test. If it passes, reverse $d$: on to Step 5.",
            (f"{name}.backward",),
        ),
        Instruction(
            "Step 4", r"Neither passed. The search fails, with $\alpha = 0$.", (f"{name}.fail",)
        ),
        Instruction(
            "Step 5",
            rf"Stretch $\alpha$ to $\alpha/\delta$ for as long as $${test}$$",
            (f"{name}.expand",),
        ),
        Instruction(
            "Step 6", r"Hand back the last $\alpha$ that passed, and $d$.", (f"{name}.return",)
        ),
    )
    given = r"A point $y$, a direction $d$, a step $\bar\alpha$; $\gamma > 0$ and $0 < \delta < 1$."
    return Pseudocode(
        name, f"The {name} linesearch", given, rules, (function, Rules.sufficient, Rules.required)
    )


def _framework(
    name: str, title: str, function: Callable[..., object], start: str, y: str, *ending: Instruction
) -> Pseudocode:
    rules = (
        Instruction("Start", start, (f"{name}.start",)),
        Instruction("Loop", r"Take the coordinates $i = 1, \ldots, n$ in turn:", (f"{name}.loop",)),
        Instruction(
            "Couple",
            r"Let no step lag far behind the largest: "
            r"$\bar\alpha^i = \max\{\tilde\alpha_k^i, c M_k\}$.",
            (f"{name}.couple", "alpha-bar"),
            indented=True,
        ),
        Instruction(
            "Search",
            rf"From ${y}$, a linesearch along $d_k^i$ with $\bar\alpha^i$ gives $\alpha$ and $d$.",
            (f"{name}.search",),
            indented=True,
        ),
        Instruction(
            "Resize",
            r"After a failure $\tilde\alpha_{k+1}^i = \theta\bar\alpha^i$. "
            r"After a success $\tilde\alpha_{k+1}^i = \alpha$.",
            (f"{name}.conclude", "next-step"),
            indented=True,
        ),
        Instruction("Steer", r"Remember $d_{k+1}^i = d$.", ("next-direction",), indented=True),
        *ending,
    )
    given = (
        r"A point $x_k$, directions $d_k^i = \pm e^i$, and steps $\tilde\alpha_k^i > 0$, of which "
        r"$M_k$ is the largest; $0 < \theta < 1$ and $0 < c < 1$."
    )
    functions = (function, Rules.first_step, Method.conclude, Rules.next_step, Rules.next_direction)
    return Pseudocode(name, title, given, rules, functions)


BOXES = (
    _framework(
        "lam",
        "One iteration of LAM",
        frameworks.lam,
        r"Stand at $y^1 = x_k$.",
        "y^i",
        Instruction(
            "Move", r"Walk on to $y^{i+1} = y^i + \alpha d$.", ("lam.move",), indented=True
        ),
        Instruction("End", r"The walk ends at $x_{k+1} = y^{n+1}$.", ("lam.conclude",)),
    ),
    _linesearch(
        "standard",
        linesearches.standard_linesearch,
        r"f(y + \frac{\alpha}{\delta} d) \le f(y) - \gamma \left(\frac{\alpha}{\delta}\right)^2",
    ),
    _linesearch(
        "new",
        linesearches.new_linesearch,
        r"f(y + \frac{\alpha}{\delta} d) \le f(y + \alpha d) "
        r"- \gamma \left(\frac{\alpha}{\delta} - \alpha\right)^2",
    ),
    _framework(
        "modified",
        "One iteration of modified LAM",
        frameworks.modified_lam,
        r"Stand at $x_k$, and stay there.",
        "x_k",
        Instruction("End", r"The lowest of the $n$ end points is $x_{k+1}$.", ("modified.end",)),
    ),
)
