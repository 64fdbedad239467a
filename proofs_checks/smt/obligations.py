"""The list of what Z3 is asked to prove of the paper's rules. Reading it does not load Z3."""

from typing import NamedTuple

from proofs_checks.coq.theorems import GENERAL
from proofs_checks.proof import REGION_P
from reflam.kinds import FRAMEWORK_KINDS, LINESEARCH_KINDS

PRECONDITION = "linesearch-precondition"
LINESEARCH = "linesearch-postcondition"
ITERATION = "iteration-postcondition"
CONTRACTS = (PRECONDITION, LINESEARCH, ITERATION)
# All that Coq's general theorems ask of the rules, beside the chain of linesearches.
CONDITIONS = "step-conditions"
_PREMISES = sorted({premise.__name__ for it in GENERAL for premise in it.premises})

# Each is a method of `lemmas.goals.StepLemmas`.
LEMMAS = (
    "linesearch-decrease",
    "coordinate-bound",
    "sufficient-decrease",
    "step-recursion",
    "psi-decrease",
    "phi-decrease-repaired",
    "phi-decrease",
)
CLAIMS = (*CONTRACTS, *LEMMAS, CONDITIONS)
SCOPES = {"phi-decrease": REGION_P}

GOALS = "lemmas.goals"
_OUTCOMES = ("a failure", "a success")
_CHECKED = "a pass of postcondition"
_LOOPS = {"lam": "a pass of lam", "modified": "a pass of modified_lam"}


class Obligation(NamedTuple):
    """`module.function(path, code, *arguments)`, and the cases that must be shown to occur."""

    claim: str
    module: str
    function: str
    arguments: tuple[object, ...]
    cases: tuple[str, ...] = ()

    def __str__(self) -> str:
        given = ("on a box" if it is True else str(it) for it in self.arguments if it is not False)
        return f"{self.module.rpartition('.')[2]}.{self.function}({', '.join(given)})"


LAWS = (Obligation(LINESEARCH, "contracts.laws", "products", (), ("an example",)),)


def chains(*variant: object) -> list[Obligation]:
    return [
        Obligation(
            ITERATION, "contracts.frameworks", "chain", (it, *variant), ("an iteration", loop)
        )
        for it, loop in _LOOPS.items()
    ]


def obligations(bounded: bool = False) -> list[Obligation]:
    found = []
    cases: tuple[str, ...]
    for name in LINESEARCH_KINDS:
        cases = (*_OUTCOMES, _CHECKED, f"a pass of {name}_linesearch")
        module = "contracts.linesearches"
        found.append(Obligation(LINESEARCH, module, "postcondition", (name, bounded), cases))
    for framework in FRAMEWORK_KINDS:
        cases = ("an iteration", _CHECKED, _LOOPS[framework])
        module = "contracts.frameworks"
        found.append(Obligation(ITERATION, module, "postcondition", (framework, bounded), cases))
    for boxes in (("standard", "modified"), ("new", "lam")):
        run = (*boxes, 1, 3 if bounded else 4, bounded)
        found.append(Obligation(ITERATION, "contracts.unrolled", "first_iteration", run, _OUTCOMES))
    lemmas = [
        Obligation(claim, GOALS, claim.replace("-", "_"), (name, bounded))
        for claim in LEMMAS
        for name in LINESEARCH_KINDS
    ]
    conditions = [
        Obligation(CONDITIONS, GOALS, premise, (name, bounded))
        for premise in _PREMISES
        for name in LINESEARCH_KINDS
    ]
    return [*found, *LAWS, *chains(), *lemmas, *conditions]


def own(claim: str, bounded: bool = False) -> list[Obligation]:
    """The frameworks' obligations also prove the precondition of each linesearch that they call."""
    claim = ITERATION if claim == PRECONDITION else claim
    return [obligation for obligation in obligations(bounded) if obligation.claim == claim]


def needed(claim: str, bounded: bool = False) -> list[Obligation]:
    """All that the proof of a claim rests on, with the contracts first."""
    return [it for it in obligations(bounded) if it.claim in (claim, *CONTRACTS)]
