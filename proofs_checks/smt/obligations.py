"""The list of what Z3 is asked to prove. Reading it does not load Z3."""

from typing import NamedTuple

PRECONDITION = "linesearch-precondition"
LINESEARCH = "linesearch-postcondition"
ITERATION = "iteration-postcondition"
CONTRACTS = (PRECONDITION, LINESEARCH, ITERATION)

_OUTCOMES = ("a failure", "a success")
_LINESEARCHES = ("standard", "new")
_OF_THE_LARGEST_STEP = ("step-recursion", "psi-decrease", "phi-decrease-repaired", "phi-decrease")


class Obligation(NamedTuple):
    """`module.function(path, code, *arguments)`, and the cases that must be shown to occur."""

    claim: str
    module: str
    function: str
    arguments: tuple[object, ...]
    cases: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.module}.{self.function}({', '.join(map(str, self.arguments))})"


def _on_the_linesearches(claim: str, module: str, function: str, *cases: str) -> list[Obligation]:
    return [
        Obligation(claim, module, function, (name,), (*cases, f"a pass of {name}_linesearch"))
        for name in _LINESEARCHES
    ]


_CHECKED = "a pass of postcondition"

OBLIGATIONS = (
    *_on_the_linesearches(LINESEARCH, "linesearches", "postcondition", *_OUTCOMES, _CHECKED),
    Obligation(LINESEARCH, "laws", "products", (), ("two reals",)),
    *(
        Obligation(ITERATION, "frameworks", "postcondition", (name,), ("an iteration", *cases))
        for name, cases in (("lam", (_CHECKED, "a pass of lam")), ("modified", (_CHECKED,)))
    ),
    *(
        Obligation(ITERATION, "unrolled", "first_iteration", (*boxes, 1, 4), _OUTCOMES)
        for boxes in (("standard", "modified"), ("new", "lam"))
    ),
    *_on_the_linesearches(
        "linesearch-decrease", "linesearch_claims", "linesearch_decrease", "a success"
    ),
    *_on_the_linesearches("coordinate-bound", "linesearch_claims", "coordinate_bound", *_OUTCOMES),
    *(
        Obligation("sufficient-decrease", "step_claims", "sufficient_decrease", (name,), _OUTCOMES)
        for name in _LINESEARCHES
    ),
    *(
        Obligation(claim, "step_claims", "largest_step", (claim, name), _OUTCOMES)
        for claim in _OF_THE_LARGEST_STEP
        for name in _LINESEARCHES
    ),
)

CLAIMS = (PRECONDITION, *dict.fromkeys(obligation.claim for obligation in OBLIGATIONS))
SCOPES = {"phi-decrease": "region P"}


def own(claim: str) -> list[Obligation]:
    """The frameworks' obligations also prove the precondition of each linesearch that they call."""
    claim = ITERATION if claim == PRECONDITION else claim
    return [obligation for obligation in OBLIGATIONS if obligation.claim == claim]


def needed(claim: str) -> list[Obligation]:
    """All that the proof of a claim rests on, with the contracts first."""
    claims = {claim, *CONTRACTS}
    if any(obligation.module == "step_claims" for obligation in own(claim)):
        claims.add("linesearch-decrease")
    return [obligation for obligation in OBLIGATIONS if obligation.claim in claims]
