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

_FILES = (results, gradient_proof, steps_proof, iteration_proof, evaluation_proof)
_DEFINED = [it for file in _FILES for it in vars(file).values() if isinstance(it, Entry)]


def _rank(entry: Entry) -> tuple[int, bool]:
    """Within a kind, the order is that of the files, but the closing section comes last."""
    return ("result", "repair", "line").index(entry.kind), "Section 5" in entry.place


LEDGER = {entry.id: entry for entry in sorted([*results.TRUE_CONTRACTS, *_DEFINED], key=_rank)}


def look_up(name: str) -> Entry:
    """The entry with this id. Raises ValueError, with the nearest ids, if there is none."""
    if name in LEDGER:
        return LEDGER[name]
    labelled = [entry.id for entry in LEDGER.values() if name in entry.labels]
    close = labelled or difflib.get_close_matches(name, LEDGER, n=3)
    hint = f"Did you mean {' or '.join(close)}?" if close else f"The ids are {', '.join(LEDGER)}."
    raise ValueError(f"unknown claim {name!r}. {hint}")
