"""Proves a goal from the premises, and says which it used."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from proofs_checks.own_claims.premises import DATA, EPSILON, ONLY_BY_COQ, PREMISES, RECORDS, Premise
from proofs_checks.own_claims.reading import Setup, meanings
from proofs_checks.own_claims.solving import Budget, OutOfWork
from proofs_checks.own_claims.supposition import LAST_TIER, Supposition
from proofs_checks.own_claims.translation import Translation
from proofs_checks.symbolic.formulas import Below, Formula, Goal, real
from proofs_checks.symbolic.library import N


@dataclass
class GoalProver:
    """For one linesearch and framework. `fixed` has any given values of n and the parameters."""

    setup: Setup
    budget: Budget
    fixed: Mapping[str, Fraction | int] = field(default_factory=dict)
    hypothesis: Sequence[Premise] = ()
    values: dict[str, Fraction] = field(default_factory=dict)  # from the last failure

    def prove(self, goal: Goal) -> set[Premise] | None:
        """The premises that the proof used, or None if there is no proof."""
        used: set[Premise] = set()
        for at in self._places(goal):
            found = next((it for it in self._tries(goal, at) if it is not None), None)
            if found is None:
                return None
            used |= found
        return used

    def follows(self, goal: Goal, given: Sequence[Premise], tier: int) -> bool:
        suppositions = (self._suppose(goal, at) for at in self._places(goal))
        try:
            return None not in (it.refute([DATA, *given], tier, self.budget) for it in suppositions)
        except OutOfWork:
            return False

    def _tries(
        self, goal: Goal, at: Mapping[Formula, Formula | None]
    ) -> Iterator[set[Premise] | None]:
        """The cheapest first. A lemma that is about the goal's own quantities needs little else."""
        about, always = goal.ops, [DATA, *self.hypothesis]
        offered = [it for it in PREMISES if not it.about or about.intersection(it.about)]
        few = [*always, *(it for it in offered if it in (EPSILON, RECORDS))]
        supposition = self._suppose(goal, at)
        for tier in range(LAST_TIER + 1):
            for lemma in ONLY_BY_COQ if tier == LAST_TIER else ():
                if about.intersection(lemma.about):
                    yield self._suppose(goal, at).refute([*few, lemma], 0, self.budget)
            premises = [*always, *(it for it in offered if it.tier <= tier)]
            yield supposition.refute(premises, tier, self.budget)
            self.values = supposition.values

    def _places(self, goal: Goal) -> Iterator[dict[Formula, Formula | None]]:
        """Each value of the variables whose loops are written out, with None for the others."""
        loops = [guard for guard in goal.guards if isinstance(guard, Below)]
        written_out = self._begin().passes(N)
        options = [written_out if written_out and it.limit == N else [None] for it in loops]
        for chosen in itertools.product(*options):
            yield dict(zip((loop.variable for loop in loops), chosen, strict=True))

    def _suppose(self, goal: Goal, at: Mapping[Formula, Formula | None]) -> Supposition:
        return Supposition(self.setup, self._begin(), goal, at)

    def _begin(self) -> Translation:
        fixed = {name: functools.partial(real, value) for name, value in self.fixed.items()}
        return Translation({**meanings(self.setup), **fixed}, write_out="n" in fixed)
