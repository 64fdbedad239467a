"""What the audit found, as plain data for JSON."""

import math
import shlex
from typing import Any

from proofs_checks.exact.check import Side
from proofs_checks.ledger.reproduce import command
from proofs_checks.ledger.verdict import Assessment, Replay
from proofs_checks.statements.entry import Entry
from reflam.driver.values import printable


def as_data(verdict: Assessment) -> dict[str, Any]:
    entry, search = verdict.entry, verdict.search
    return {
        "id": entry.id,
        "status": verdict.status,
        "evidence": verdict.evidence,
        "kind": entry.kind,
        "paper": None if entry.kind == "user" else entry.place,
        "labels": list(entry.labels),
        "statement": entry.statement,
        "ledger": None if entry.kind == "user" else entry.true,
        "repairs": list(entry.repairs),
        "cases": verdict.cases,
        "tried": search.tried if search else 0,
        "undecided": search.undecided if search else 0,
        "witnesses": [_replay_data(entry, replay) for replay in verdict.witnesses],
        "tightest": verdict.tightest and _replay_data(entry, verdict.tightest),
        "worst_cases": [
            _replay_data(entry, Replay(it.case, it.check, None, False))
            | {"failed": it.failed, "constant": it.constant}
            for it in verdict.worst_cases
        ],
        "proofs": [
            {name: getattr(proof, name) for name in ("evidence", "outcome", "scope", "source")}
            for proof in verdict.proofs
        ],
        "used": verdict.used if verdict.status == "proved" else [],
        "unproved": verdict.unproved if verdict.status == "tested" else None,
        "proved_for": verdict.proved_for,
        "constants": verdict.constants or None,
        "doubt": verdict.doubt,
    }


def _replay_data(entry: Entry, replay: Replay) -> dict[str, Any]:
    check, ratio = replay.check, replay.check.ratio
    return {
        "name": replay.name,
        "function": str(replay.case.f),
        "case": replay.case.to_json(),
        "lhs": _side_data(check.lhs),
        "relation": check.relation,
        "rhs": _side_data(check.rhs),
        "iteration": check.k,
        "coordinate": None if replay.i is None else replay.i + 1,
        "stall": replay.stall,
        "ratio": ratio if ratio is None or math.isfinite(ratio) else str(ratio),
        "command": shlex.join(command(entry, replay)),
    }


def _side_data(side: Side) -> str:
    return str(printable(side.value) if side.exact else side)
