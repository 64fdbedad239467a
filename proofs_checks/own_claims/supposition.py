"""Supposes that a goal fails somewhere, and looks for a contradiction with the premises."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from proofs_checks.own_claims.laws import every, implies, negated
from proofs_checks.own_claims.polynomials import unknown
from proofs_checks.own_claims.premises import DATA, EPSILON, GAINS, Premise
from proofs_checks.own_claims.reading import ARGUMENTS, POINT, Setup, premise_goals
from proofs_checks.own_claims.solving import Budget, Query
from proofs_checks.own_claims.translation import Translation
from proofs_checks.symbolic.formulas import Below, Formula, Goal, apply, index
from proofs_checks.symbolic.library import N

LAST_TIER = 2
# Z3 would only reach its limit among more.
_MAX_FACTS = 3000


class Supposition:
    """`at` has the value of each variable of the goal, or None for an arbitrary one."""

    def __init__(
        self,
        setup: Setup,
        translation: Translation,
        goal: Goal,
        at: Mapping[Formula, Formula | None],
    ) -> None:
        self._setup, self._in, self._goal = setup, translation, goal
        self._facts: dict[str, Premise | None] = {}
        self.values: dict[str, Fraction] = {}
        # The premises are used at the places that the goal brings up, and not at their own.
        self._places: dict[str, dict[str, Formula]] = {}
        with translation.noting(self._places):
            self._at = {key: translation.fresh() if it is None else it for key, it in at.items()}
            self._check = goal.check.replacing(self._at)
            self._given = every(self._guards(self._at), negated(translation.truth(self._check)))
            # Each place costs many facts, so sums that are compared start with one between them.
            self._compared = self._average(self._check)
            self._averaged = set(self._compared)
            self._average_each()
        self._sums, self._points = list(translation.sums), list(translation.points.values())
        self._partials = list(translation.partials.values())

    def refute(self, premises: Sequence[Premise], tier: int, budget: Budget) -> set[Premise] | None:
        """The premises of a contradiction, among those up to this tier. None if there is none."""
        if self._given == "false":
            return set()
        with self._in.noting(self._places):
            if GAINS in premises and tier == GAINS.tier:
                self._average_with_gains()
            if EPSILON in premises and tier == 0:
                # Like the goal's own tests, it speaks of a sum, and so of a place.
                self._gather([EPSILON])
            if tier == 1:
                self._compare_points()
            if tier == LAST_TIER:
                self._averaged -= self._compared
                self._average_each()
                for name in self._sums:
                    self._in.bound_below(name)
                self._in.note(index(apply("-", N, 1)), N)
            self._note_ends_of_trials(tier)
        if tier == LAST_TIER:
            self._induct()
        self._gather(premises)
        if len(self._facts) > _MAX_FACTS:
            return None

        sources = list(self._facts.values())
        question = Query(self._in.unknowns, self._given, list(self._facts), budget)
        used = question.contradiction([place for place, it in enumerate(sources) if it is DATA])
        self.values = question.values or self.values
        if used is None:
            return None
        # The lemmas come last, and a proof is the better for each that it can do without.
        for premise in reversed(premises[1:]):
            rest = [place for place in used if sources[place] is not premise]
            if len(rest) < len(used) and question.contradicts(rest):
                used = rest
        return {it for place in used if (it := sources[place]) is not None}

    def _guards(self, at: Mapping[Formula, Formula]) -> str:
        tests = []
        for guard in self._goal.guards:
            if isinstance(guard, Below):
                place, limit = at[guard.variable], guard.limit.replacing(at)
                self._in.note(place, limit)
                tests.append(self._in.within(self._in.term(place), self._in.term(limit)))
            else:
                tests.append(self._in.truth(guard.replacing(at)))
        return every(*tests)

    def _average(self, check: Formula) -> set[str]:
        """An inequality between sums often holds term by term. Gives those sums."""
        if check.op in ("<=", "<", "=="):
            excess = self._in.term(apply("-", *check.args))
            sums = {name for names in excess.terms for name in names} & set(self._in.sums)
            if len(sums) > 1:
                self._in.average(excess)
                return sums
        return set()

    def _average_each(self) -> None:
        while name := next((it for it in self._in.sums if it not in self._averaged), None):
            self._averaged.add(name)
            self._in.average(unknown(name))

    def _average_with_gains(self) -> None:
        """In LAM, f(x_k) is f(x_{k+1}) plus a sum."""
        goal: Any
        for goal in premise_goals(GAINS.definition, self._setup):
            for k in list(self._places.get("iteration", {}).values()):
                decrease, gains = goal.check.replacing({goal.guards[0].variable: k}).args
                before, after = decrease.args
                self._average(self._check.replacing({before: apply("+", after, gains)}))

    def _compare_points(self) -> None:
        """A point of the goal may be a linesearch's y. Equal points have one f and one gradient."""
        ks = list(self._places.get("iteration", {}).values())[:2]
        for one, k, i in itertools.product(self._points, ks, self._partials[-2:]):
            if one.op not in ("x", "y") or one == Formula("x", (k,), "point"):
                self._in.compare(one, Formula("y", (k, i), "point"))

    def _note_ends_of_trials(self, tier: int) -> None:
        for count in list(self._in.counts_of_trials) if tier else ():
            for place in (0, apply("-", count, 2), apply("-", count, 1)):
                self._in.note(index(place), count)

    def _induct(self) -> None:
        """If the goal fails anywhere, it fails at a first place. So it holds one place earlier."""
        if all(place.op == "place" for place in self._at.values()):
            for variable, place in self._at.items():
                earlier = {**self._at, variable: index(apply("-", place, 1))}
                holds = self._in.truth(self._goal.check.replacing(earlier))
                self._in.law(implies(self._guards(earlier), holds))

    def _gather(self, premises: Sequence[Premise]) -> None:
        translation = self._in
        for premise in premises:
            for goal in premise_goals(premise.definition, self._setup):
                for each in self._applied(goal):
                    for fact in translation.instances(each, self._places):
                        self._facts.setdefault(fact, premise)
        self._average_each()
        places = {kind: dict(found) for kind, found in translation.places.items()}
        for goal in list(translation.general):
            translation.law(*translation.instances(goal, places))
        self._facts = dict.fromkeys(translation.laws) | self._facts
        self._facts.pop("true", None)

    def _applied(self, goal: Goal) -> Iterator[Goal]:
        """A premise about a segment or a point, for each that has come up."""
        parts = set(goal.check.parts())
        found: list[Any] = [()]
        if ARGUMENTS[1] in parts:
            found = [segment.args for segment in self._in.segments.values()]
        elif POINT in parts:
            found = [(point,) for point in self._in.points.values()]
        for given in found:
            values = dict(zip(ARGUMENTS, given, strict=False))
            yield Goal(goal.guards, goal.check.replacing(values)) if values else goal
