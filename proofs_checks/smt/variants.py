"""What Z3 proves of a variant, and which of Coq's theorems about any variant then apply."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from proofs_checks.coq.theorems import VARIANT_THEOREMS, Theorem
from proofs_checks.smt.lemmas.coordinate import Subject
from proofs_checks.smt.lemmas.goals import StepLemmas
from proofs_checks.smt.obligations import LAWS, LEMMAS, chains
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.notation import spell
from proofs_checks.smt.runner.path import Refuted, Unproved
from reflam.algorithm.rules import Rules
from reflam.records import LinesearchName
from reflam.variants.purity import impurity
from reflam.variants.variant import Variant

_THREE_CONDITIONS = "any-variant"


class Route(NamedTuple):
    """A way to a claim: methods of `StepLemmas`, and the theorem that takes it from there."""

    claim: str
    premises: tuple[str, ...]
    theorem: Theorem | None


def _routes() -> Iterator[Route]:
    """Those that need no Coq come first, and those with constants of their own come last."""
    yield from (Route(claim, (claim,), None) for claim in LEMMAS)
    theorems = {theorem.claim: theorem for theorem in VARIANT_THEOREMS}
    general = theorems.pop(_THREE_CONDITIONS)
    for claim, theorem in theorems.items():
        premises = [premise.__name__ for premise in theorem.premises]
        # A limit or a count says nothing of a run whose linesearch never ends.
        yield Route(claim, (*premises, *["ends"] * ("pay" in premises)), theorem)
    yield from (Route(claim, ("constants",), general) for claim in ("steps-vanish", "convergence"))


ROUTES = tuple(_routes())


class Examination:
    """One variant with one linesearch, in both frameworks. It proves only what it is asked for.

    `given` has further fields of the `Subject`.
    """

    def __init__(
        self,
        prover: Prover,
        variant: Variant,
        linesearch: LinesearchName,
        bounded: bool,
        **given: Any,
    ) -> None:
        self._faults: dict[str, str | None] = {}
        self._obstacle = _obstacle(prover, variant)
        if self._obstacle is None:
            subject = Subject(prover.code, prover.algebra, linesearch, variant, bounded, **given)
            try:
                self._lemmas = StepLemmas(subject)
            except Refuted as failure:
                self._obstacle = f"Z3 did not prove that {failure.goal}"
            except Unproved as failure:
                self._obstacle = str(failure)

    def route(self, claim: str) -> Route:
        """The first whose premises are proved. Raises `Unproved`, with what stopped the last."""
        fault: str | None = "it has no proof that is about other rules too"
        for route in (route for route in ROUTES if route.claim == claim):
            fault = self._obstacle or next(filter(None, map(self._fault, route.premises)), None)
            if fault is None:
                return route
        raise Unproved(fault)

    def keeps(self, claim: str) -> bool:
        try:
            return bool(self.route(claim))
        except Unproved:
            return False

    def constants(self) -> dict[str, str] | None:
        """Those of the three conditions, by name, if they are proved."""
        if self._obstacle or self._fault("constants"):
            return None
        return {
            name: spell(it.expression) for name, it in self._lemmas.constants()._asdict().items()
        }

    def _fault(self, premise: str) -> str | None:
        if premise not in self._faults:
            try:
                self._lemmas.prove(premise)
                self._faults[premise] = None
            except Refuted as failure:
                # Z3's values need not come from a run, so they refute nothing.
                self._faults[premise] = f"Z3 did not prove `{failure.goal}`"
            except Unproved as failure:
                self._faults[premise] = str(failure)
        return self._faults[premise]


def _obstacle(prover: Prover, variant: Variant) -> str | None:
    if reason := impurity(variant):
        return f"no proof can follow these rules: {reason}"
    # Of the rules, only the choice of the best point bears on how the linesearches are chained.
    choosers = tuple(it for it in variant.parts if _chooses_the_best(it.change.definition))
    obligations = [*LAWS, *(chains(Variant(choosers)) if choosers else chains())]
    return next(filter(None, map(prover.fault, obligations)), None)


def _chooses_the_best(rules: Any) -> bool:
    return rules.best is not Rules.best
