"""`reflam audit`."""

import argparse
import contextlib
import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from proofs_checks.exact.run import NeedsRidges, TooLong
from proofs_checks.ledger import wording
from proofs_checks.ledger.data import as_data
from proofs_checks.ledger.gather import Gathering
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Proof
from proofs_checks.search import workers
from proofs_checks.search.journal import Journal
from reflam.cli.audit_flags import add_flags
from reflam.cli.audit_input import Request
from reflam.cli.parsing import Exit, UsageError, complain
from reflam.cli.progress import progress_bar
from reflam.cli.user_code import prints_to_stderr
from reflam.display import fill
from reflam.variants.known import CONVERGENCE
from reflam.variants.own_rules import RuleError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=run)
    parser.description = "Say which claims are proved, refuted or merely tested, and show why."
    add_flags(parser)


def run(arguments: argparse.Namespace) -> Exit:
    proofs: list[Proof] = []
    interrupted = False
    with prints_to_stderr():
        request = Request(arguments)
        verdicts = [Assessment(entry) for entry in request.entries]
        try:
            if arguments.witness is None:
                proofs, interrupted = _gather(verdicts, request, arguments)
            else:
                _replay_given(verdicts, request)
        except RuleError as error:
            raise UsageError(error) from None

    against = [f"{v.entry.id}: {text}" for v in verdicts for text in v.contradictions]
    against += _of_proofs(proofs, "failed")
    notes, variant = _of_proofs(proofs, "unavailable"), verdicts[0].entry.scope.variant
    if variant.own is not None:
        # A misspelt rule is left out, and what is proved is then about the paper's.
        replaced = ", ".join(variant.own.functions) or "no rule"
        notes.append(f"{variant.own.name} replaces {replaced}.")
    if interrupted:
        notes.append("The audit was interrupted. This is what had been finished.")
    if arguments.json:
        document = {
            "claims": list(map(as_data, verdicts)),
            "contradictions": against,
            "notes": notes,
            "seed": arguments.seed,
            "variant": variant.name or None,
            "boxes": verdicts[0].entry.scope.boxes,
        }
        print(json.dumps(document, allow_nan=False, indent=2))
    else:
        print(_text(verdicts, against, notes, in_full=bool(arguments.claims)))
    sys.stdout.flush()
    if interrupted:
        return Exit.INTERRUPTED
    _voice_doubts(verdicts)
    if any(verdict.error for verdict in verdicts):
        return Exit.BAD_CALL
    if against or any(verdict.entry.true and verdict.status == "refuted" for verdict in verdicts):
        return Exit.VIOLATION
    return Exit.INCONCLUSIVE if any(verdict.doubt for verdict in verdicts) else Exit.OK


def _replay_given(verdicts: Sequence[Assessment], request: Request) -> None:
    assert request.witness is not None
    name, case = request.witness
    for verdict in verdicts:
        try:
            verdict.replay(case, name)
        except (TooLong, NeedsRidges) as error:
            raise UsageError(f"cannot replay the witness: {error}") from None
        if not (verdict.entry.true or verdict.witnesses or case.variant):
            verdict.complaints.append(
                "the ledger says that it is false, and this case is no witness"
            )


def _gather(
    verdicts: Sequence[Assessment], request: Request, arguments: argparse.Namespace
) -> tuple[list[Proof], bool]:
    """All the proofs that were checked, and whether Ctrl-C ended the work."""
    journal, interrupted = _open_journal(arguments.save), False
    with _workers(arguments) as pool:
        gathering = Gathering(
            assessments=verdicts,
            workers=pool,
            examples=arguments.examples,
            seed=arguments.seed,
            use_stored=not arguments.no_witnesses,
            use_provers=not arguments.no_proofs,
            fresh=arguments.fresh,
            best_constants=bool(arguments.claims),
            journal=journal,
            source=request.source,
            bar=progress_bar,
        )
        try:
            gathering.run()
        except KeyboardInterrupt:
            interrupted = True
        except OSError as error:
            if journal is None:
                raise
            complain(f"reflam: cannot write {arguments.save}: {error.strerror}")
    if journal:
        complain(f"reflam: used {journal.recalled} of {len(journal)} saved batches")
    return gathering.proofs, interrupted


@contextlib.contextmanager
def _workers(arguments: argparse.Namespace) -> Iterator[workers.Workers]:
    with contextlib.ExitStack() as stack:
        if arguments.scheduler is None:
            pool = stack.enter_context(workers.local_processes(arguments.jobs or workers.cores()))
        else:
            try:
                pool = stack.enter_context(
                    workers.dask_cluster(arguments.scheduler, arguments.jobs)
                )
            except ImportError:
                raise UsageError(
                    '--scheduler needs Dask: install the extra "reflam[dask]"'
                ) from None
            except (OSError, ValueError) as error:
                raise UsageError(
                    f"cannot use the scheduler {arguments.scheduler}: {error}"
                ) from None
        yield pool


def _open_journal(path: Path | None) -> Journal | None:
    try:
        return None if path is None else Journal(path)
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot save to {path}: {getattr(error, 'strerror', error)}") from None


def _voice_doubts(verdicts: Sequence[Assessment]) -> None:
    """One message for each cause, however many claims it touches."""
    causes: dict[tuple[str, str], list[str]] = {}
    for verdict in verdicts:
        if verdict.doubt:
            label = "error: " if verdict.error else ""
            causes.setdefault((label, verdict.doubt), []).append(verdict.entry.id)
    for (label, doubt), claims in causes.items():
        complain(f"reflam: {label}{', '.join(claims)}: {doubt}")


def _of_proofs(proofs: Sequence[Proof], outcome: str) -> list[str]:
    """One line for each cause, however many claims it touches."""
    causes: dict[tuple[str, str], list[str]] = {}
    for proof in proofs:
        if proof.outcome == outcome:
            causes.setdefault((proof.evidence, proof.detail), []).append(proof.claim)
    return [
        f"{prover} did not prove {', '.join(claims)}: {detail}"
        if outcome == "failed"
        else f"Not checked by {prover}: {detail}"
        for (prover, detail), claims in causes.items()
    ]


def _is_news(verdict: Assessment) -> bool:
    """Of a variant or of boxes, one asks what is lost, and whether it still converges."""
    entry, scope = verdict.entry, verdict.entry.scope
    if verdict.status == "refuted":
        return entry.true or not (scope.variant or scope.boxes)
    return bool(scope.variant) and entry.id == CONVERGENCE


def _text(
    verdicts: Sequence[Assessment], against: Sequence[str], notes: Sequence[str], in_full: bool
) -> str:
    parts = [wording.as_text(wording.rows(it)) for it in verdicts if in_full or _is_news(it)]
    counts = Counter(verdict.status for verdict in verdicts)
    closing = list(notes)
    if len(verdicts) > 1:
        parts.append(wording.table(verdicts))
        closing.insert(0, ", ".join(f"{n} {status}" for status, n in sorted(counts.items())) + ".")
    if "tested" in counts:
        closing.append('"tested" means that no counterexample was found. That is not a proof.')
    if not in_full:
        closing.append("Add a claim's id to this command to see its evidence in full.")
    closing = list(map(fill, closing))
    if against:
        closing.append("The evidence contradicts the ledger:")
        closing += [fill(text, "  ", "    ") for text in against]
    return "\n\n".join([*parts, "\n".join(closing)]).rstrip()
