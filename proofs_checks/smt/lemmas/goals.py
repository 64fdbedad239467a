"""The claims about one step, and the conditions of reflam/claims/any_variant.py."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from proofs_checks.smt.lemmas.coordinate import Given, Subject
from proofs_checks.smt.lemmas.iteration import IterationPaths
from proofs_checks.smt.lemmas.linesearch import Slope, definition, pay, success
from proofs_checks.smt.lemmas.search import distinct, first, follows, once
from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import Unproved
from proofs_checks.smt.runner.symbols import Symbol
from proofs_checks.smt.runner.vectors import call
from proofs_checks.smt.setting import says


class StepLemmas:
    """Each public method raises `Unproved`, or has proved what it is named for."""

    def __init__(self, subject: Subject) -> None:
        try:
            self._paths = IterationPaths(subject)
        except Unproved as failure:
            if not subject.variant or "step is positive" not in str(failure):
                raise
            self._paths = IterationPaths(subject._replace(positive=False))
        self._linesearch, self._stored = self._paths.linesearch, self._paths.stored
        self.given, self._conditions = self._linesearch.given, subject.code.any_variant

    def prove(self, name: str) -> None:
        """A claim, by its id, or a condition with the paper's constants, by its name."""
        try:
            getattr(self, name.replace("-", "_"))()
        except Exception as error:
            self.given.path.excuse(error)

    # The claims.

    def linesearch_decrease(self) -> None:
        self._linesearch.claim("linesearch-decrease")

    def sufficient_decrease(self) -> None:
        """A linesearch's gain is part of the iteration's."""
        name = "sufficient-decrease"
        gained = self._linesearch.claim(name)
        for at, failed, it, _ in self._stored:
            successes, known = ([], []) if failed else ([success(at, it)], [gained(at, it)])
            goal = says(definition(at, name, successes=successes, decrease=at.decrease))
            at.path.prove(name, goal, given=known)

    def coordinate_bound(self) -> None:
        """The last refused test bounds the slope on one side, and an accepted test on the other."""
        claim, subject = self.given.code.coordinate_bound.coordinate_bound, self.given.subject
        self._stored_slope(partial(claim, on_a_box=subject.bounded))

    def step_recursion(self) -> None:
        self._of_the_largest_step("step-recursion")

    def psi_decrease(self) -> None:
        self._of_the_largest_step("psi-decrease")

    def phi_decrease_repaired(self) -> None:
        self._of_the_largest_step("phi-decrease-repaired")

    def phi_decrease(self) -> None:
        """In region P."""
        region, given = self.given.code.phi_decrease.region_p, self.given
        if follows(~says(region(given.p))):
            raise Unproved("region P is empty, so the proof would be vacuous")
        self._of_the_largest_step("phi-decrease", lambda p: [says(region(p))])

    # The conditions under which Coq proves the other lemmas as they are printed.

    def pay(self) -> None:
        if self._linesearch.rate().expression is not self._linesearch.printed().a.expression:
            raise Unproved("Z3 did not prove `pay` with the paper's constant")

    def shrink(self) -> None:
        self._shrink(self._linesearch.printed())

    @once
    def certify(self) -> None:
        self._stored_slope(self._conditions.certify)

    def cover(self) -> None:
        for at, failed, it, next_step in self._stored:
            move = at.sign(at.i) * it.alpha
            at.path.prove("cover", says(self._conditions.cover(move, failed, next_step)))

    @once
    def afford(self) -> None:
        facts = self._linesearch.calls()
        for at, failed, it, next_step in self._stored:
            data = it.power, at.state.alpha_tilde.at(at.i), at.max_step, next_step, at.p
            known = [facts[not failed](at, it)]
            at.path.prove("afford", says(self._conditions.afford(*data)), given=known)

    def ends(self) -> None:
        self._linesearch.ends()

    # The three conditions, with any constants.

    @once
    def constants(self) -> Any:
        """`Constants` for which each linesearch ends, and meets `pay`, `shrink` and `slope`."""
        given, make = self.given, self._conditions.Constants
        self.ends()
        slopes = self._linesearch.slopes()
        rate, p = self._linesearch.rate(), given.p

        # The ratios of the rules' own steps are the likeliest factors.
        longest = call(max, [p.one, *self._ratios(self._paths.first_steps, p.one)])
        after = [
            [it.next_step for it in self._stored if it.failed is each] for each in (True, False)
        ]
        taus = [tau for tau in self._ratios(after[0], longest) if follows((tau >= 0) & (tau < 1))]
        growth = call(max, [p.one, *self._ratios(after[1], longest)])
        factors = distinct([p.one, 1 / growth, p.c, p.c * p.theta * p.delta / (2 * growth)])
        taus = distinct([*taus, call(max, [p.theta, *taus])])
        candidates = (make(rate * it**2, tau, None) for it in factors for tau in taus)
        a, tau, _ = first(candidates, self._shrink, "`shrink`")

        (steepest,) = distinct([call(max, self._projected(slopes))])
        stretches = distinct([p.one, longest, 2 * longest / p.theta])
        stretch = first(stretches, partial(self._slope, a), "`slope`")

        constants = make(a, tau, steepest * stretch)
        given.path.prove("positive", *(it > 0 for it in self._conditions.positive(constants)))
        for at, _, it, _ in self._stored:
            at.path.prove("pay", pay(a)(at, it))
        return constants

    def _of_the_largest_step(
        self, name: str, region: Callable[[Any], list[Any]] = lambda p: []
    ) -> None:
        for at, _, _, next_step in self._stored:
            facts = {"decrease": at.decrease, "step_before": at.max_step, "step_after": next_step}
            at.path.prove(name, says(definition(at, name, **facts)), given=region(at.p))

    def _stored_slope(self, claim: Callable[..., Any]) -> None:
        rates = self._projected(self._linesearch.printed_slopes())
        for stored in self._stored:
            at, failed, _, next_step = stored
            slope = _any(at, "G")
            known = [abs(slope) <= at.here(rates[not failed]) * stored.step]
            goal = says(claim(slope, failed, next_step, at.lipschitz, at.p))
            at.path.prove("coordinate-bound", goal, given=known)

    def _projected(self, slopes: tuple[Slope, Slope]) -> list[Symbol]:
        """The K of a failure and of a success, with |G_κ| ≤ K·step in this coordinate.

        It is proved for any rate and any κ, which keeps their algebra out of the question.
        """
        for stored in self._stored:
            at, near = stored.at, slopes[not stored.failed].near
            rate, kappa, bound = (_any(at, name) for name in ("rate", "kappa", "K"))
            known = [Slope(rate, near).of(at, stored.it, stored.step), rate <= bound, rate >= 0]
            if at.subject.bounded:
                known += [kappa > 0, at.here(near) * kappa <= bound]
            goal = abs(stored.projected(kappa)) <= bound * stored.step
            at.path.prove("the projected slope", goal, given=known)
        given, kappa = self.given, self._linesearch.printed().kappa
        given.path.prove("the rates are positive", kappa > 0, *(it.rate >= 0 for it in slopes))
        walled = given.subject.bounded
        return [distinct([call(max, it.rate, it.near * kappa * int(walled))])[0] for it in slopes]

    def _shrink(self, constants: Any) -> None:
        for at, _, _, next_step in self._stored:
            own = constants._replace(a=at.here(constants.a), tau=at.here(constants.tau))
            goal = self._conditions.shrink(next_step, at.max_step, at.decrease, own)
            at.path.prove("shrink", says(goal))

    def _slope(self, a: Symbol, stretch: Symbol) -> None:
        """Any K that bounds the slope by the step, times `stretch`, will do for κ′."""
        for stored in self._stored:
            at = stored.at
            slope, rate = _any(at, "G"), _any(at, "K")
            constants = self._conditions.Constants(at.here(a), None, rate * at.here(stretch))
            goal = says(self._conditions.slope(slope, at.max_step, at.decrease, constants))
            at.path.prove("slope", goal, given=[abs(slope) <= rate * stored.step])

    def _ratios(self, steps: Iterable[Symbol], alpha_bar: Symbol) -> list[Symbol]:
        """Each step where α, α̃ and M_k are 1, if that leaves a constant."""
        at, _, it, _ = self._stored[0]
        ones: list[Symbol] = [it.alpha, at.state.alpha_tilde.at(at.i), at.max_step]
        values = {each.expression: e.number(1) for each in ones}
        values[it.alpha_bar.expression] = alpha_bar.expression
        data = {each.expression for each in (*self.given.p[:4], *self.given.numbers.values())}
        found = [e.substitute(step.expression, values) for step in steps]
        return distinct(
            Symbol(self.given.path, ratio)
            for ratio in dict.fromkeys(found)
            if all(part in data or part.op in _PLAIN for part in e.parts(ratio))
        )


def _any(at: Given, name: str) -> Symbol:
    """A number of which the path knows nothing."""
    return Symbol(at.path, e.make("unknown", "real", name))


_PLAIN = ("number", "+", "-", "*", "/", "max", "min")
