"""What an iteration stores at any coordinate, from what is proved of the linesearches.

A claim about M_{k+1} is proved with the new step of an arbitrary coordinate in its place. That
covers the coordinate with the largest one. Likewise, an arbitrary success stands for all.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from proofs_checks.smt.lemmas.coordinate import AnyCoordinate, Ending, Fact, Subject
from proofs_checks.smt.lemmas.linesearch import LinesearchLemmas, pay
from proofs_checks.smt.lemmas.search import if_proved
from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import All, Exploration, Path
from proofs_checks.smt.runner.symbols import Symbol, Truth, Unsupported, expression
from proofs_checks.smt.runner.vectors import call
from proofs_checks.smt.setting import is_sign

FirstStep = Callable[[AnyCoordinate, Symbol], Any]


class Stored(NamedTuple):
    """A path through the end of an iteration."""

    at: AnyCoordinate
    failed: bool
    it: Ending
    next_step: Symbol

    @property
    def step(self) -> Symbol:
        """The step that bounds the slope."""
        return self.it.alpha_bar if self.failed else self.it.alpha

    def projected(self, scale: Symbol) -> Any:
        """∂ᵢf(y), or on a box that coordinate of G_λ."""
        at = self.at
        partial, x = -at.sign(at.i) * self.it.ahead.slope, at.state.x.at(at.i)
        project = at.code.projection.projected
        return at.path.merged(lambda: project(partial, x, *at.walls(at.i), scale))


class IterationPaths:
    """Raises `Unproved` unless each step that the rules give is one, and each direction a sign."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.linesearch = subject, LinesearchLemmas(subject)
        rates = if_proved(self.linesearch.rate)
        self._of_a_success: list[Fact] = [
            *if_proved(self.linesearch.reach, self.linesearch.last_trial),
            *map(pay, rates),
        ]
        # What is known of ᾱ at a coordinate other than i. Those that fail are dropped.
        self._of_a_first_step: list[FirstStep] = [
            lambda at, j: at.ending(j).alpha_bar >= at.state.alpha_tilde.at(j),
            lambda at, j: at.ending(j).alpha_bar >= at.p.c * at.max_step,
            lambda at, j: at.ending(j).alpha_bar <= at.max_step,
            *(partial(_paid_for, rate) for rate in rates),
        ]
        self.first_steps: list[Symbol] = []  # ᾱ, unless it rests on other coordinates
        self.stored: list[Stored] = []
        self._exploration = Exploration(subject.solver)
        while self._drop_a_first_step():
            pass
        self._exploration.run(self._store, () if subject.variant else ("a failure", "a success"))

    def _drop_a_first_step(self) -> bool:
        """By induction on i: the earlier linesearches may be taken to meet the facts."""
        ended: list[AnyCoordinate] = []
        self._local = True

        def begin(path: Path) -> None:
            at = AnyCoordinate(path, self.subject)
            path.assume(All(at.i, partial(self._has_ended, at)), at.decrease >= 0)
            alpha_bar = _settled(path, at.method.trial_step(at.sweep(at.i), at.i))
            if at.looks_around():
                self._local = False
            else:
                self.first_steps.append(alpha_bar)
            path.prove("the first step is positive", at.is_step(alpha_bar))
            path.assume(at.ending(at.i).alpha_bar == alpha_bar)
            ended.append(at)

        def lasts(fact: FirstStep) -> FirstStep:
            for at in ended:
                at.path.prove("the first step", fact(at, at.i))
            return fact

        self._exploration.run(begin)
        facts = self._of_a_first_step
        self._of_a_first_step = if_proved(*(partial(lasts, fact) for fact in facts))
        return self._of_a_first_step != facts

    def _store(self, path: Path) -> None:
        at = AnyCoordinate(path, self.subject)
        i, it = at.i, at.ending(at.i)
        failed = bool(at.failed(i))
        path.assume(All(at.n, partial(self._has_ended, at)))
        if self._local:
            path.assume(it.alpha_bar == at.method.trial_step(at.sweep(i), i))
        after = at.method.conclude(at.sweep(at.n), at.state.x, at.state.value).after
        at.looks_around()
        next_step = _settled(path, after.alpha_tilde.at(i))
        path.prove("there are n new steps", after.alpha_tilde.length == at.n)
        path.prove("the next step is positive", at.is_step(next_step))
        path.prove("the next direction is a sign", is_sign(after.d.at(i)))
        self.stored.append(Stored(at, failed, it, next_step))
        path.reach("a failure" if failed else "a success")

    def _has_ended(self, at: AnyCoordinate, j: Symbol) -> Any:
        it, failed = at.ending(j), at.failed(j)
        known = at.is_step(it.alpha_bar) & (it.gain >= 0) & (it.gain <= at.decrease)
        for first_step in self._of_a_first_step:
            known &= first_step(at, j)
        known &= failed.implies((it.alpha == 0) & (it.gain == 0))
        for fact in self._successes(at, it):
            known &= failed | fact
        return known

    def _successes(self, at: AnyCoordinate, it: Ending) -> Iterator[Any]:
        yield it.alpha > 0
        if self.subject.bounded:
            yield it.ahead.walled.implies(it.alpha <= it.ahead.room)
        yield from (fact(at, it) for fact in self._of_a_success)


def _paid_for(rate: Symbol, at: AnyCoordinate, j: Symbol) -> Any:
    a = at.here(rate)
    return a * at.ending(j).alpha_bar ** 2 <= call(max, a * at.max_step**2, at.decrease)


def _settled(path: Path, step: object) -> Symbol:
    """Split the path, so that each run has one formula for the step."""
    if (term := expression(step)).kind == "bool":
        raise Unsupported("a step that is True or False")
    while choices := [part for part in e.parts(term) if part.op == "if"]:
        *earlier, last = e.leaves(choices[-1]).items()
        leaf = next((leaf for leaf, condition in earlier if Truth(path, condition)), last[0])
        term = e.instance(term, choices[-1], leaf)
    return Symbol(path, term)
