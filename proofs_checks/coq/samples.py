"""The traces that Coq must accept, and the tampered ones that it must reject."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TypeVar, get_args

from proofs_checks.coq.traces import Polynomial, Trace, record
from reflam.records import FrameworkName, LinesearchName, Parameters, Search, State, Walls

T = TypeVar("T")


def _polynomial(*terms: tuple[str, str]) -> Polynomial:
    """("-3/2", "001") is −3/2·x₀²·x₁."""
    return tuple((Fraction(a), tuple(map(int, factors))) for a, factors in terms)


# Not convex, and not separable.
_QUARTIC = _polynomial(
    ("1/4", "0000"), ("-2", "00"), ("1", "01"), ("1", "11"), ("-1", "12"), ("3/2", "22")
)

# Name, f, then γ θ δ c, x₀, α̃₀, the number of iterations, and any bounds as lower:upper.
_PROBLEMS = (
    # The steps are far enough apart for c·M to lift the least.
    ("a quartic", _QUARTIC, "1/3 3/5 2/3 1/4", "1/2 3 -2", "1/2 1/100 1", 5, ""),
    # On x², a step of α from t has a decrease of exactly γα² if α = 2t/(1 + γ). With γ = 1:
    # Step 2 ties from −1, Step 3 from 1, and the standard Step 5 from −2. The new Step 5 ties
    # from −2 as well, where 1 − 0 = γ·1². The last two coordinates tie for modified LAM's choice.
    (
        "ties",
        _polynomial(("1", "00"), ("1", "11"), ("1", "22"), ("1", "33")),
        "1 1/2 1/2 1/2", "-1 1 -2 2", "1 1 1 1", 4, "",
    ),
    # Long runs of expansions, which the two linesearches end at different steps.
    (
        "a tiny step",
        _polynomial(("1/2", "00")),
        "1/10 9/10 1/2 9/10", "5", "1/64", 4, "",
    ),
    ("a quartic on a box", _QUARTIC, "1/3 3/5 2/3 1/4", "1/2 3 -2", "1/2 1/100 1", 3, "0:1 2: :-1"),
    # Down a slope g, the steps are 1, 2 and then 5/2, which is cut. The standard linesearch takes
    # that if g ≥ 5/2, and the new one if g ≥ ρ(2 + 5/2) = 3/2: the first four slopes lie on and
    # below these. Then come a success shorter than θᾱ from a start on the wall, an expansion that
    # reaches the wall uncut, a cut first trial that is refused, and a fixed variable.
    (
        "walls",
        _polynomial(("-5/2", "0"), ("-2", "1"), ("-3/2", "2"), ("-1", "3"), ("1", "4"), ("-4", "5"),
                    ("1", "6"), ("1", "7")),
        "1 1/2 1/2 1/2", "0 0 0 0 0 0 0 0", "1 1 1 1 1 1 1 1", 2,
        "0:5/2 0:5/2 0:5/2 0:5/2 -1/8:0 :2 0:1/2 0:0",
    ),
)  # fmt: skip


def genuine() -> list[Trace]:
    """What the Python code does now, with each linesearch and each framework."""
    traces = []
    for name, f, constants, x0, alpha0, iterations, bounds in _PROBLEMS:
        start, box = (_numbers(x0), _numbers(alpha0)), tuple(map(_walls, bounds.split()))
        gamma, theta, delta, c = _numbers(constants)
        for linesearch in get_args(LinesearchName):
            for framework in get_args(FrameworkName):
                p = Parameters(gamma, theta, delta, c, linesearch, framework)
                label = f"{name} ({linesearch}, {framework})"
                traces.append(record(label, f, p, *start, iterations, box))
    return traces


def tampered(trace: Trace) -> Iterator[Trace]:
    """The trace with one change each, to its last state or to a linesearch of its last iteration.

    Nothing follows the last iteration, so the rule that a change breaks has to catch it.
    """
    for what, state in _wrong_states(trace.states[-1]):
        yield trace._replace(name=f"{trace.name}, {what}", states=_last(trace.states, state))
    for what, search in _wrong_searches(trace.searches[-1][-1]):
        searches = _last(trace.searches, _last(trace.searches[-1], search))
        yield trace._replace(name=f"{trace.name}, {what}", searches=searches)
    if trace.box:
        yield trace._replace(name=f"{trace.name}, the bounds left out", box=())


_NUDGE = Fraction(1, 10**9)


def _wrong_states(s: State[Fraction]) -> Iterator[tuple[str, State[Fraction]]]:
    yield "x moved", s._replace(x=_last(s.x, s.x[-1] + _NUDGE))
    yield "f(x) changed", s._replace(value=s.value + _NUDGE)
    steps = _last(s.alpha_tilde, s.alpha_tilde[-1] + _NUDGE)
    yield "alpha_tilde changed", s._replace(alpha_tilde=steps)
    yield "d reversed", s._replace(d=_last(s.d, -s.d[-1]))


def _wrong_searches(s: Search[Fraction]) -> Iterator[tuple[str, Search[Fraction]]]:
    yield "f(y) changed", s._replace(f_y=s.f_y + _NUDGE)
    yield "alpha_bar changed", s._replace(alpha_bar=s.alpha_bar + _NUDGE)
    yield "alpha changed", s._replace(alpha=s.alpha + _NUDGE)
    yield "the direction reversed", s._replace(d=-s.d)
    yield "the value changed", s._replace(value=s.value + _NUDGE)
    yield "the outcome reversed", s._replace(failed=not s.failed)
    if not s.trials:
        return
    last = s.trials[-1]
    yield "a trial left out", s._replace(trials=s.trials[:-1])
    yield "a trial repeated", s._replace(trials=(*s.trials, last))
    for what, trial in (
        ("step changed", last._replace(alpha=last.alpha + _NUDGE)),
        ("direction reversed", last._replace(d=-last.d)),
        ("value changed", last._replace(value=last.value + _NUDGE)),
    ):
        yield f"a trial's {what}", s._replace(trials=_last(s.trials, trial))


def _last(items: tuple[T, ...], item: T) -> tuple[T, ...]:
    return (*items[:-1], item)


def _numbers(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


def _walls(text: str) -> Walls[Fraction]:
    return Walls(*(Fraction(side) if side else None for side in text.split(":")))
