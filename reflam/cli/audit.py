"""`reflam audit`."""

import argparse
import contextlib
import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from proofs_checks.exact.run import TooLong
from proofs_checks.ledger import audit, wording
from proofs_checks.ledger.verdict import Verdict
from proofs_checks.proof import Proof
from proofs_checks.search import workers
from proofs_checks.search.campaign import INTERRUPTED, Campaign, ClaimSearch
from proofs_checks.search.journal import Journal
from reflam.cli.audit_input import Claims, read_witness
from reflam.cli.parsing import Exit, UsageError
from reflam.cli.progress import progress_bar
from reflam.cli.user_code import prints_to_stderr

MAX_JOBS = 1024


def configure(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(command=run)
    parser.description = "Say which claims are proved, refuted or merely tested, and show why."
    add = parser.add_argument
    add("claims", nargs="*", metavar="CLAIM", help="an id, or FILE.py:NAME (default: every id)")
    add("--json", action="store_true", help="print one JSON object")
    add("--witness", metavar="CASE", help="replay one case: a name such as W1, JSON, or its file")
    add("--no-witnesses", action="store_true", help="use no stored case: the search must find all")
    add("--no-proofs", action="store_true", help="run neither Z3 nor Coq")
    add("--fresh", action="store_true", help="check the proofs again, even if no file has changed")
    add(
        "--examples",
        type=_whole(1, 10**12),
        metavar="N",
        help=f"cases to try for each claim (default: {audit.EXAMPLES_IF_TRUE} for a true one, "
        f"{audit.EXAMPLES_IF_FALSE} for a false one, {audit.EXAMPLES_IF_OWN} for your own)",
    )
    add("--seed", type=_whole(0, 2**128), default=0, metavar="N", help="default: 0")
    add("--jobs", type=_whole(1, MAX_JOBS), metavar="N", help="workers (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="search on this Dask cluster")
    add("--save", type=Path, metavar="FILE", help="keep finished work here, and resume from it")


def run(arguments: argparse.Namespace) -> Exit:
    proofs: list[Proof] = []
    interrupted = False
    with prints_to_stderr():
        claims = Claims(arguments.claims)
        verdicts = [Verdict(entry) for entry in claims.entries]
        if arguments.witness is not None:
            _replay_given(verdicts, arguments)
        else:
            try:
                _test(verdicts, claims, arguments)
                _prove(verdicts, proofs, arguments)
            except KeyboardInterrupt:
                interrupted = True
                for verdict in verdicts:
                    verdict.cut_short = verdict.cut_short if verdict.search else INTERRUPTED

    against = [f"{v.entry.id}: {text}" for v in verdicts for text in v.contradictions]
    against += _of_proofs(proofs, "failed")
    notes = _of_proofs(proofs, "unavailable")
    if interrupted:
        notes.append("The audit was interrupted. This is what had been finished.")
    if arguments.json:
        document = {
            "claims": list(map(wording.as_data, verdicts)),
            "contradictions": against,
            "notes": notes,
            "seed": arguments.seed,
        }
        print(json.dumps(document, allow_nan=False, indent=2))
    else:
        print(_text(verdicts, against, notes))
    sys.stdout.flush()
    if interrupted:
        return Exit.INTERRUPTED
    for verdict in verdicts:
        if verdict.doubt:
            label = "error: " if verdict.error else ""
            print(f"reflam: {label}{verdict.entry.id}: {verdict.doubt}", file=sys.stderr)
    if any(verdict.error for verdict in verdicts):
        return Exit.BAD_CALL
    if against or any(verdict.entry.true and verdict.witnesses for verdict in verdicts):
        return Exit.VIOLATION
    return Exit.INCONCLUSIVE if any(verdict.doubt for verdict in verdicts) else Exit.OK


def _replay_given(verdicts: Sequence[Verdict], arguments: argparse.Namespace) -> None:
    if not arguments.claims:
        raise UsageError("--witness needs a claim, as in: reflam audit phi-decrease --witness W1")
    name, case = read_witness(arguments.witness)
    for verdict in verdicts:
        try:
            verdict.replay(case, name)
        except TooLong as error:
            raise UsageError(f"cannot replay the witness: {error}") from None
        if not (verdict.entry.true or verdict.witnesses):
            verdict.complaints.append(
                "the ledger says that it is false, and this case is no witness"
            )


def _test(verdicts: Sequence[Verdict], claims: Claims, arguments: argparse.Namespace) -> None:
    """Replay the stored cases, and search each claim that they leave standing."""
    journal = _open_journal(arguments.save)
    with _workers(arguments) as pool:
        for verdict in () if arguments.no_witnesses else verdicts:
            audit.replay_stored(verdict)
        standing = [verdict for verdict in verdicts if not verdict.witnesses]
        searches = [
            ClaimSearch(
                verdict.entry,
                arguments.examples or audit.default_examples(verdict.entry),
                claims.source(verdict.entry),
            )
            for verdict in standing
        ]
        total = sum(search.examples for search in searches)
        try:
            with progress_bar(
                desc="searching", total=total, unit=" cases", disable=not total
            ) as bar:
                Campaign(
                    searches, arguments.seed, pool, journal, lambda b: bar.update(b.size)
                ).run()
        except OSError as error:
            print(f"reflam: cannot write {arguments.save}: {error.strerror}", file=sys.stderr)
        finally:
            for verdict, search in zip(standing, searches, strict=True):
                verdict.hear(search)
    if journal:
        print(f"reflam: used {journal.recalled} of {len(journal)} saved batches", file=sys.stderr)


def _prove(verdicts: Sequence[Verdict], proofs: list[Proof], arguments: argparse.Namespace) -> None:
    provable = [verdict for verdict in verdicts if audit.may_have_proof(verdict.entry)]
    if provable and not arguments.no_proofs:
        with progress_bar(bar_format="proving [{elapsed}] {desc}") as bar:

            def progress(step: str) -> None:
                bar.set_description_str(step, refresh=False)
                bar.update()

            proofs += audit.check_proofs(arguments.fresh, progress)
        for verdict in provable:
            verdict.proofs = audit.proofs_of(verdict.entry, proofs)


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


def _text(verdicts: Sequence[Verdict], against: Sequence[str], notes: Sequence[str]) -> str:
    parts = [wording.details(verdict) for verdict in verdicts]
    counts = Counter(verdict.status for verdict in verdicts)
    closing = list(notes)
    if len(verdicts) > 1:
        parts.append(wording.table(verdicts))
        closing.insert(0, ", ".join(f"{n} {status}" for status, n in sorted(counts.items())) + ".")
    if "tested" in counts:
        closing.append('"tested" means that no failure was found. That is not a proof.')
    if against:
        closing += ["The evidence contradicts the ledger:", *(f"  {text}" for text in against)]
    return "\n\n".join([*parts, "\n".join(closing)]).rstrip()


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        with contextlib.suppress(ValueError):
            if least <= int(text) <= most:
                return int(text)
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")

    return read
