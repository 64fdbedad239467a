"""Verdicts as text and as JSON."""

import json
import math
import shlex
import textwrap
from collections.abc import Sequence
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal
from typing import Any

from proofs_checks.exact.check import Side
from proofs_checks.ledger.verdict import Replay, Verdict
from proofs_checks.statements.entry import Entry
from reflam.driver.values import printable

_WIDTH = 100
_KINDS = {
    "result": "printed results",
    "repair": "repairs",
    "line": "lines of the proofs",
    "user": "your claims",
}


def ratio_text(ratio: float | None) -> str:
    """Rounded away from 1, so that 1 means a tie, as near as a float can tell."""
    if ratio is None or not math.isfinite(ratio):
        return "none" if ratio is None else str(ratio)
    context = Context(prec=6, rounding=ROUND_DOWN if ratio < 1 else ROUND_UP)
    return f"{float(context.plus(Decimal(repr(ratio)))):g}"


def command(entry: Entry, replay: Replay) -> str:
    witness = replay.name or json.dumps(replay.case.to_json(), separators=(",", ":"))
    claim = f"./{entry.id}" if entry.id.startswith("-") else entry.id
    return shlex.join(["reflam", "audit", claim, "--witness", witness])


def summary(verdict: Verdict) -> str:
    """The evidence, in one line."""
    provers = " and ".join(proof.evidence for proof in verdict.proofs if proof.proved)
    if verdict.witnesses:
        first = verdict.witnesses[0]
        source = first.name or ("the search" if first.searched else "the case")
        region = f"; proved in region P by {provers}" if provers and not verdict.entry.true else ""
        return f"{source} needs {first.check}{region}"
    parts = [f"by {provers}"] if verdict.status == "proved" else []
    if verdict.tightest is not None:
        plural = "" if verdict.cases == 1 else "s"
        parts.append(f"no failure in {verdict.cases} case{plural}")
        if verdict.entry.through:
            parts[-1] += " of its finite form"
        else:
            parts[-1] += f", tightest {ratio_text(verdict.tightest.check.ratio)}"
    if verdict.search and verdict.search.undecided:
        parts.append(f"{verdict.search.undecided} undecided")
    return "; ".join(parts) or "no evidence"


def details(verdict: Verdict, commands: bool = True) -> str:
    """The statement, with each witness, or with the tightest case."""
    entry = verdict.entry
    labels = f" ({', '.join(entry.labels)})" if entry.labels else ""
    lines = [f"{entry.id}: {verdict.status}"]
    lines += _row("where", entry.place + labels) + _row("claim", entry.statement)
    if entry.through:
        lines += _row(
            "finite form", f"no run decides it, so runs test {' and '.join(entry.through)}"
        )
    if not verdict.witnesses:
        lines += _row("evidence", summary(verdict))
    elif entry.repairs:
        lines += _row("repairs", ", ".join(entry.repairs))
    for replay in verdict.witnesses or filter(None, [verdict.tightest]):
        case, check = replay.case, replay.check
        title = "tightest" if check.holds else f"witness {replay.name or ''}"
        where = "" if check.k is None else f", at k = {check.k}"
        lines += _row(title, f"f = {case.f}; L = {case.f.lipschitz}, f_min = 0")
        lines += _row("", f"{case.describe(entry.scope.epsilon)}, iterations={case.iterations}")
        lines += _row("", f"{check} {'holds' if check.holds else 'is false'}{where}")
        if commands and not check.holds:
            lines.append(f"  {'reproduce':<15}{command(entry, replay)}")
    return "\n".join(lines)


def table(verdicts: Sequence[Verdict]) -> str:
    """One line for each claim, under a heading for each kind."""
    from tabulate import tabulate

    tables = []
    for kind, heading in _KINDS.items():
        rows = [(v.entry.id, v.status, summary(v)) for v in verdicts if v.entry.kind == kind]
        if rows:
            tables.append(tabulate(rows, (heading, "status", "evidence"), disable_numparse=True))
    return "\n\n".join(tables)


def as_data(verdict: Verdict) -> dict[str, Any]:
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
        "proofs": [
            {name: getattr(proof, name) for name in ("evidence", "outcome", "scope", "source")}
            for proof in verdict.proofs
        ],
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
        "ratio": ratio if ratio is None or math.isfinite(ratio) else str(ratio),
        "command": command(entry, replay),
    }


def _side_data(side: Side) -> str:
    return str(printable(side.value) if side.exact else side)


def _row(label: str, text: str) -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=f"  {label:<15}",
        subsequent_indent=" " * 17,
        break_long_words=False,
        break_on_hyphens=False,
    )
