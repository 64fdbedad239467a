"""Every claim, with whether it is true. The audit holds the evidence against this."""

import difflib

from proofs_checks.statements import (
    evaluation_proof,
    gradient_proof,
    iteration_proof,
    results,
    steps_proof,
)
from proofs_checks.statements.entry import Entry

_RESULTS = (
    results.sufficient_decrease,
    results.gradient_bound,
    results.steps_vanish,
    results.convergence,
    results.phi_decrease,
    iteration_proof.iteration_bound,
    evaluation_proof.evaluation_bound_standard,
    evaluation_proof.evaluation_bound_new,
    results.modified_complexity,
)

# In the order of the paper, which is that of their files.
_LINES = [
    found
    for proof in (gradient_proof, steps_proof, iteration_proof, evaluation_proof)
    for found in vars(proof).values()
    if isinstance(found, Entry) and found.kind == "line"
]

LEDGER: dict[str, Entry] = {entry.id: entry for entry in (*_RESULTS, *results.REPAIRS, *_LINES)}


def look_up(name: str) -> Entry:
    """The entry with this id. Raises ValueError, with the nearest ids, if there is none."""
    if name in LEDGER:
        return LEDGER[name]
    labelled = [entry.id for entry in LEDGER.values() if name in entry.labels]
    close = labelled or difflib.get_close_matches(name, LEDGER, n=3)
    hint = f"Did you mean {' or '.join(close)}?" if close else f"The ids are {', '.join(LEDGER)}."
    raise ValueError(f"unknown claim {name!r}. {hint}")
