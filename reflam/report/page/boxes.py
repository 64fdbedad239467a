"""The paper's four boxes in our own words, with the anchors of the lines that carry them out."""

from collections.abc import Callable
from typing import NamedTuple

from reflam.algorithm import frameworks, linesearches


class Rule(NamedTuple):
    label: str
    text: str
    code: tuple[str, ...]
    indented: bool = False


class Box(NamedTuple):
    name: str
    title: str
    given: str
    rules: tuple[Rule, ...]
    functions: tuple[Callable[..., object], ...]


def _linesearch(name: str, function: Callable[..., object], test: str) -> Box:
    rules = (
        Rule("Step 1", r"Start from the step $\alpha = \bar\alpha$.", (f"{name}.opening", "start")),
        Rule(
            "Step 2",
            r"Try $d$. It passes if $f(y+\alpha d) \le f(y) - \gamma\alpha^2$: on to Step 5.",
            ("forward",),
        ),
        Rule(
            "Step 3",
            r"Try $-d$ by the same test. If it passes, reverse $d$: on to Step 5.",
            ("backward",),
        ),
        Rule("Step 4", r"Neither passed. The search fails, with $\alpha = 0$.", (f"{name}.fail",)),
        Rule(
            "Step 5",
            rf"Stretch $\alpha$ to $\alpha/\delta$ for as long as $${test}$$",
            (f"{name}.expand",),
        ),
        Rule("Step 6", r"Hand back the last $\alpha$ that passed, and $d$.", (f"{name}.return",)),
    )
    given = r"A point $y$, a direction $d$, a step $\bar\alpha$; $\gamma > 0$ and $0 < \delta < 1$."
    return Box(
        name, f"The {name} linesearch", given, rules, (function, linesearches.first_decrease)
    )


def _framework(
    name: str, title: str, function: Callable[..., object], start: str, y: str, *ending: Rule
) -> Box:
    rules = (
        Rule("Start", start, (f"{name}.start",)),
        Rule("Loop", r"Take the coordinates $i = 1, \ldots, n$ in turn:", (f"{name}.loop",)),
        Rule(
            "Couple",
            r"Let no step lag far behind the largest: "
            r"$\bar\alpha^i = \max\{\tilde\alpha_k^i, c M_k\}$.",
            ("floor", "alpha-bar"),
            indented=True,
        ),
        Rule(
            "Search",
            rf"From ${y}$, a linesearch along $d_k^i$ with $\bar\alpha^i$ gives $\alpha$ and $d$.",
            (f"{name}.search",),
            indented=True,
        ),
        Rule(
            "Resize",
            r"After a failure $\tilde\alpha_{k+1}^i = \theta\bar\alpha^i$. "
            r"After a success $\tilde\alpha_{k+1}^i = \alpha$.",
            ("next-step",),
            indented=True,
        ),
        Rule("Steer", r"Remember $d_{k+1}^i = d$.", ("next-direction",), indented=True),
        *ending,
    )
    given = (
        r"A point $x_k$, directions $d_k^i = \pm e^i$, and steps $\tilde\alpha_k^i > 0$, of which "
        r"$M_k$ is the largest; $0 < \theta < 1$ and $0 < c < 1$."
    )
    return Box(name, title, given, rules, (function, frameworks.trial_steps, frameworks.conclude))


BOXES = (
    _framework(
        "lam",
        "One iteration of LAM",
        frameworks.lam,
        r"Stand at $y^1 = x_k$.",
        "y^i",
        Rule("Move", r"Walk on to $y^{i+1} = y^i + \alpha d$.", ("lam.move",), indented=True),
        Rule("End", r"The walk ends at $x_{k+1} = y^{n+1}$.", ("lam.end",)),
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
        Rule("End", r"The lowest of the $n$ end points is $x_{k+1}$.", ("modified.end",)),
    ),
)
