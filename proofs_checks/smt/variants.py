"""What Z3 proves of a variant, and which of Coq's theorems about any variant then apply."""

from typing import Any, NamedTuple

from proofs_checks.coq.theorems import VARIANT_THEOREMS, Theorem
from proofs_checks.smt.lemmas.coordinate import Subject
from proofs_checks.smt.lemmas.goals import StepLemmas
from proofs_checks.smt.obligations import LAWS, LEMMAS, chains
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.notation import spell
from proofs_checks.smt.runner.path import Unproved
from reflam.algorithm.rules import Rules
from reflam.records import LinesearchName
from reflam.variants.purity import impurity
from reflam.variants.variant import Variant

THREE_CONDITIONS = "any-variant"


class Route(NamedTuple):
    """A way to a claim: methods of `StepLemmas`, and the theorem that takes it from there."""

    claim: str
    premises: tuple[str, ...]
    theorem: Theorem | None


def _routes() -> list[Route]:
    """Those that need no Coq come first, and then those that keep the printed constants."""
    routes, general = [Route(claim, (claim,), None) for claim in LEMMAS], []
    for theorem in VARIANT_THEOREMS:
        premises = tuple(premise.__name__ for premise in theorem.premises)
        if theorem.claim == THREE_CONDITIONS:
            general = [Route(it, ("constants",), theorem) for it in ("steps-vanish", "convergence")]
        elif theorem.claim not in ("share", "expansions-end"):
            # A limit or a count says nothing of a run whose linesearch never ends.
            routes.append(
                Route(theorem.claim, (*premises, *["ends"] * ("pay" in premises)), theorem)
            )
    return [*routes, *general]


ROUTES = _routes()


class Examination:
    """One variant with one linesearch, in both frameworks. It proves only what it is asked for."""

    def __init__(
        self,
        prover: Prover,
        variant: Variant,
        linesearch: LinesearchName,
        bounded: bool,
        any_numbers: bool = False,
    ) -> None:
        self._faults: dict[str, str | None] = {}
        self._obstacle = _obstacle(prover, variant)
        if self._obstacle is None:
            subject = Subject(
                prover.code, prover.algebra, linesearch, variant, bounded, any_numbers
            )
            try:
                self._lemmas = StepLemmas(subject)
            except Unproved as failure:
                self._obstacle = str(failure)

    def fault(self, route: Route) -> str | None:
        """Why its premises are not proved, or None."""
        return self._obstacle or next(filter(None, map(self._fault, route.premises)), None)

    def keeps(self, claim: str) -> bool:
        return any(route.claim == claim and not self.fault(route) for route in ROUTES)

    def constants(self) -> str | None:
        """Those of the three conditions, if they are proved."""
        if self._obstacle or self._fault("constants"):
            return None
        a, tau, kappa = (spell(each.expression) for each in self._lemmas.constants())
        return f"a = {a}, tau = {tau}, kappa' = {kappa}"

    def _fault(self, premise: str) -> str | None:
        if premise not in self._faults:
            try:
                self._lemmas.prove(premise)
                self._faults[premise] = None
            except Unproved as failure:
                self._faults[premise] = str(failure)
        return self._faults[premise]


def _obstacle(prover: Prover, variant: Variant) -> str | None:
    if reason := impurity(variant):
        return f"no proof can follow it: {reason}"
    # Of the rules, only the choice of the best point bears on how the linesearches are chained.
    choosers = tuple(it for it in variant.parts if _chooses_the_best(it.change.definition))
    obligations = [*LAWS, *(chains(Variant(choosers)) if choosers else chains())]
    return next(filter(None, map(prover.fault, obligations)), None)


def _chooses_the_best(rules: Any) -> bool:
    return rules.best is not Rules.best
