"""What a linesearch achieves, for any number of expansions.

Each method raises `Unproved`, or returns facts that iteration.py may assume of a linesearch.
"""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

from proofs_checks.smt.lemmas.call import Stage, Stages
from proofs_checks.smt.lemmas.coordinate import Ending, Fact, Given, Outlook, Subject
from proofs_checks.smt.lemmas.search import distinct, first, follows, if_proved, once
from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import Exploration, Path
from proofs_checks.smt.runner.symbols import Symbol
from proofs_checks.smt.runner.vectors import Vector, call
from proofs_checks.smt.setting import says


class Slope(NamedTuple):
    """In each direction f falls no faster than `rate`·step, or a wall is within `near`·step.

    The step is ᾱ after a failure, and α after a success.
    """

    rate: Symbol
    near: Symbol

    def of(self, given: Given, it: Ending, step: Symbol) -> Any:
        def bounded(side: Outlook) -> Any:
            blocked = side.walled & (side.room <= given.here(self.near) * step)
            return blocked | (side.slope <= given.here(self.rate) * step)

        return bounded(it.ahead) & bounded(it.behind)


class LinesearchLemmas:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.stages = subject, Stages(subject)
        self.given = Given(Path(Exploration(subject.solver), []), subject)

    def claim(self, name: str) -> Fact:
        """The claim, as if this linesearch were all of the iteration. It is its own invariant."""

        def fact(given: Given, it: Ending) -> Any:
            return says(definition(given, name, successes=[success(given, it)], decrease=it.gain))

        return self._lasts(name, fact)

    @once
    def reach(self) -> Fact:
        """Only a wall cuts a step short."""
        return self._lasts(
            "reach", lambda given, it: (it.alpha >= it.alpha_bar) | it.on_wall, False
        )

    @once
    def last_trial(self) -> Fact:
        """A success ends with the trial that it returns, or with a longer one by at most 1/δ."""

        def fact(given: Given, it: Ending) -> Any:
            count = call(len, it.trials)
            last = it.trials.at(count + -1) if isinstance(it.trials, Vector) else it.trials[-1]
            longer = (it.alpha <= last.alpha) & (given.p.delta * last.alpha <= it.alpha)
            return (count >= 1) & longer

        self._prove("the last trial", self.stages.successes, fact)
        return fact

    @once
    def rate(self) -> Symbol:
        """The a of `pay`, which holds at each accepted trial. The paper's γρ if that will do."""
        p, low = self.given.p, call(min, self._gammas())
        rho, rest = p.linesearch_kind.rho(p.delta), (1 - p.delta) ** 2
        shares = (rho, rest, rho * rest, rho * rest * p.delta**2 / 4)
        rates = distinct([self.printed().a, *(low * share for share in shares)])
        # An expansion that a wall cuts is the last, so it may pay less than those before it.
        cuts: list[Symbol] = [p.one, p.delta**2][: 1 + self.subject.bounded]
        pairs = ((rate, rate * cut) for cut in cuts for rate in rates if follows(rate > 0))
        return first(pairs, lambda pair: self._pays(*pair), "`pay`")[1]

    def _pays(self, rate: Symbol, at_a_wall: Symbol) -> None:
        def invariant(given: Given, it: Ending) -> Any:
            return pay(rate)(given, it) | (it.on_wall & pay(at_a_wall)(given, it))

        if rate.expression is at_a_wall.expression:
            self._lasts("pay", pay(rate))
        else:
            self._lasts("pay", invariant)
            stages = [*self.stages.accepted, *self.stages.successes]
            self._prove("pay", stages, pay(at_a_wall), invariant)

    @once
    def ends(self) -> None:
        """The steps `grow`, but for those that land on a wall or on a number of the variant's.

        So they gain at least (1 − δ) times the first, in all but a few expansions.
        """
        self.rate()
        for at, before, now in self.stages.accepted:
            if before is not None:
                least = (1 - at.p.delta) * before.alpha
                grown = says(at.code.any_variant.grow(before.alpha, now.alpha, least)) | now.on_wall
                for number in at.numbers.values():
                    grown |= now.alpha == number
                at.path.prove(
                    "grow", now.alpha > before.alpha, grown, given=self._known(at, before)
                )

    @once
    def calls(self) -> tuple[Fact, Fact]:
        """Of a failure, and of a success: each call of f past the third has grown the step."""

        def few(given: Given, it: Ending) -> Any:
            return it.power >= given.p.delta**2

        def many(given: Given, it: Ending) -> Any:
            short = it.on_wall & (it.alpha < it.alpha_bar) & few(given, it)
            return short | (given.p.delta**3 * it.alpha_bar <= it.power * it.alpha)

        def invariant(given: Given, it: Ending) -> Any:
            on_course = given.p.delta**2 * it.alpha_bar <= it.power * it.alpha
            return on_course | (it.on_wall & many(given, it))

        self._prove("the calls of a failure", self.stages.failures, few)
        self._prove("the calls of a success", self.stages.accepted, invariant, invariant)
        self._prove("the calls of a success", self.stages.successes, many, invariant)
        return few, many

    @once
    def printed_slopes(self) -> tuple[Slope, Slope]:
        """Of a failure, and of a success, with the paper's constants."""
        slopes = self._slopes(self.given.p.gamma)
        for slope, failed in zip(slopes, (True, False), strict=True):
            self._bounds(slope, failed)
        return slopes

    @once
    def slopes(self) -> tuple[Slope, Slope]:
        """The same, with any constants."""
        given, p, high = self.given, self.given.p, call(max, self._gammas())
        failure, success = self._slopes(distinct([high])[0])
        loose = 2 * (high + given.lipschitz) / p.delta
        # Near a cap the gain bounds the slope, and Δ bounds the gain.
        caps = [number for number in given.numbers.values() if follows(number > 0)]
        rates = [success.rate, loose, loose / p.delta**2, loose / (1 - p.delta)]
        rates += [success.rate + given.gap / (p.delta * cap) ** 2 for cap in caps]
        nears = [p.one, 1 / p.delta][: 1 + self.subject.bounded]
        failures = [failure, *(Slope(rate, p.one) for rate in (failure.rate, loose))]
        successes = [Slope(rate, near) for rate in distinct(rates) for near in nears]
        return (
            first(failures, lambda it: self._bounds(it, True), "`slope` after a failure"),
            first(successes, lambda it: self._bounds(it, False), "`slope` after a success"),
        )

    def printed(self) -> Any:
        return self.given.code.any_variant.printed(self.given.lipschitz, self.given.p)

    def _slopes(self, gamma: Symbol) -> tuple[Slope, Slope]:
        p, lipschitz = self.given.p, self.given.lipschitz
        kind: Any = p.linesearch_kind
        kappa = kind.kappa_success(gamma, p.delta, lipschitz)
        return Slope(gamma + lipschitz / 2, 0 * p.one), Slope(kappa, p.one)

    def _bounds(self, slope: Slope, failed: bool) -> None:
        for at, before, now in self.stages.failures if failed else self.stages.successes:
            of_f = [*at.smoothness(now), *self._known(at, before)]
            if at.gap.expression in e.parts(slope.rate.expression):
                of_f.append(now.gain <= at.gap)
            step = now.alpha_bar if failed else now.alpha
            at.path.prove("coordinate-bound", slope.of(at, now, step), given=of_f)

    @once
    def _gammas(self) -> list[Symbol]:
        """Guesses at the γ of each test, read from its comparisons for a step of 1."""
        given, path = self.given, self.given.path
        rules = given.code.rules_of(path, self.subject.variant, given.numbers, None)
        decrease, found = path.real("decrease"), []
        for tested in self.stages.tested_with.values():
            p = given.p._replace(gamma=given.here(tested.gamma))
            for test in if_proved(lambda p=p: rules.sufficient(decrease, p.one, p)):  # type: ignore[misc]
                found += if_proved(*_thresholds(test, decrease))
        return [it for it in distinct(found) if follows(it > 0)] or [given.p.gamma]

    def _lasts(self, name: str, fact: Fact, using_reach: bool = True) -> Fact:
        """It holds of each accepted trial, by induction, and so of each success."""
        stages = [*self.stages.accepted, *self.stages.successes]
        self._prove(name, stages, fact, fact, using_reach)
        return fact

    def _prove(
        self,
        name: str,
        stages: list[Stage],
        fact: Fact,
        invariant: Fact | None = None,
        using_reach: bool = True,
    ) -> None:
        for at, before, now in stages:
            known = self._known(at, before) if using_reach else []
            if before is not None and invariant is not None:
                known.append(invariant(at, before))
            at.path.prove(name, fact(at, now), given=known)

    def _known(self, given: Given, before: Ending | None) -> list[Any]:
        return [] if before is None else [fact(given, before) for fact in if_proved(self.reach)]


def pay(rate: Symbol) -> Fact:
    def fact(given: Given, it: Ending) -> Any:
        conditions = given.code.any_variant
        constants = conditions.Constants(given.here(rate), None, None)
        return says(conditions.pay(it.alpha, it.gain, constants))

    return fact


def success(given: Given, it: Ending) -> Any:
    """As `Facts` has it."""
    first_trial = call(min, it.alpha_bar, it.alpha) if given.subject.bounded else it.alpha_bar
    return given.code.claim.Success(first_trial, it.alpha, it.gain)


def definition(given: Given, claim: str, **facts: object) -> Any:
    """The inequalities that the contract evaluates. Reading a fact that is not given raises."""
    found = next(each for each in given.code.claims.CLAIMS if each.id == claim)
    return found.definition(SimpleNamespace(**facts), given.p)


def _thresholds(test: Any, decrease: Symbol) -> Iterator[Any]:
    """For each comparison in the test, a function that solves it for the decrease."""
    for part in e.parts(test.expression) if not isinstance(test, bool) else ():
        if part.op in ("<", "<="):
            (a0, b0), (a1, b1) = (
                [
                    Symbol(decrease.path, e.instance(side, decrease.expression, at))
                    for side in part.args
                ]
                for at in (e.number(0), e.number(1))
            )
            yield lambda top=a0 - b0, bottom=(b1 - b0) - (a1 - a0): top / bottom
