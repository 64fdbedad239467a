"""Proves a goal from the premises, and says which it used."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from proofs_checks.own_claims.premises import DATA, PREMISES, Premise
from proofs_checks.own_claims.reading import Setup, meanings, premise_goals
from proofs_checks.own_claims.solving import Budget
from proofs_checks.own_claims.supposition import LAST_TIER, Supposition
from proofs_checks.own_claims.translation import Translation
from proofs_checks.symbolic.formulas import Below, Goal, real
from proofs_checks.symbolic.library import N


@dataclass
class GoalProver:
    """For one linesearch and framework. `fixed` has any given values of n and the parameters."""

    setup: Setup
    budget: Budget
    fixed: Mapping[str, Fraction | int] = field(default_factory=dict)
    hypothesis: Sequence[Premise] = ()
    values: dict[str, Fraction] = field(default_factory=dict)  # from the last failure

    def prove(self, goal: Goal, premises: Sequence[Premise] = PREMISES) -> frozenset[str] | None:
        """The bases of the premises that the proof used, or None if there is no proof."""
        about = goal.ops
        offered = [it for it in premises if not it.about or about.intersection(it.about)]
        tiers = range(LAST_TIER + 1)
        return self.prove_from(
            goal, {n: [it for it in (*self.hypothesis, *offered) if it.tier <= n] for n in tiers}
        )

    def prove_from(
        self, goal: Goal, tiers: Mapping[int, Sequence[Premise]]
    ) -> frozenset[str] | None:
        used: set[Premise] = set()
        for supposition in self._suppositions(goal):
            results = (
                supposition.refute([DATA, *it], tier, self.budget) for tier, it in tiers.items()
            )
            found = next((it for it in results if it is not None), None)
            if found is None:
                self.values = supposition.values
                return None
            used |= found
        return _union(_bases(premise, self.setup) for premise in used)

    def _suppositions(self, goal: Goal) -> Iterator[Supposition]:
        """One for each value of the variables whose loops are written out."""
        fixed = {name: functools.partial(real, value) for name, value in self.fixed.items()}

        def begin() -> Translation:
            return Translation({**meanings(self.setup), **fixed}, write_out="n" in fixed)

        loops = [guard for guard in goal.guards if isinstance(guard, Below)]
        written_out = begin().passes(N)
        options = [written_out if written_out and it.limit == N else [None] for it in loops]
        for chosen in itertools.product(*options):
            places = dict(zip((loop.variable for loop in loops), chosen, strict=True))
            yield Supposition(self.setup, begin(), goal, places)


@functools.cache
def _bases(premise: Premise, setup: Setup) -> frozenset[str] | None:
    """What a premise rests on. One that is derived is proved now, for all n and all parameters."""
    if isinstance(premise.basis, str):
        return frozenset([premise.basis])
    prover, (given, tier) = GoalProver(setup, Budget()), premise.basis
    goals = premise_goals(premise.definition, setup)
    return _union(prover.prove_from(goal, {tier: given}) for goal in goals)


def _union(parts: Iterator[frozenset[str] | None]) -> frozenset[str] | None:
    found = frozenset[str]()
    for part in parts:
        if part is None:
            return None
        found |= part
    return found
