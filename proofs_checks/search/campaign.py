"""Searches, cut into batches and spread over workers. Results are joined in the batches' order."""

import functools
import hashlib
import itertools
import pickle
import platform
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    ALL_COMPLETED,
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Future,
    wait,
)
from dataclasses import dataclass, field, replace

import cloudpickle

from proofs_checks.search.batch import BATCH_SIZE, Batch, SearchResult, code_version
from proofs_checks.search.journal import Journal
from proofs_checks.search.workers import Workers
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import Entry, Scope
from reflam.variants.own_rules import RuleError
from reflam.variants.variant import PAPER

RETRIES = 2
INTERRUPTED = "it was interrupted"
_CANCELLED = CancelledError("the executor dropped its work, as Dask does if the scheduler goes")


@dataclass
class ClaimSearch:
    """The search of one claim, with what it has found so far."""

    entry: Entry
    examples: int
    source: str = ""  # a hash of the user's files, so that a journal outlives no edit to them
    finished: dict[int, SearchResult] = field(default_factory=dict)
    hits: list[int] = field(default_factory=list)  # the numbers of the batches that have one
    error: str | None = None  # why it could not go on

    @property
    def outcome(self) -> SearchResult:
        in_order = (outcome for _, outcome in sorted(self.finished.items()))
        return functools.reduce(SearchResult.then, in_order, SearchResult())

    @property
    def is_users(self) -> bool:
        """Whether it runs any of the user's code."""
        return self.entry.kind == "user" or self.entry.scope.variant.own is not None

    @functools.cached_property
    def version(self) -> str:
        """A saved batch serves only the same code, in the same runs."""
        scope = self.entry.scope
        runs = repr(scope._asdict() | {"variant": scope.variant.name})
        source = self.source if self.is_users else ""
        return code_version() + hashlib.sha256((runs + source).encode()).hexdigest()[:16]

    def add(self, batch: Batch, outcome: SearchResult) -> None:
        if outcome.case is not None:
            case = replace(outcome.case, variant=self.entry.scope.variant)
            outcome = replace(outcome, case=case)
        self.finished[batch.number] = outcome
        if outcome.hit:
            self.hits.append(batch.number)

    def give_up(self, why: str) -> None:
        """It does nothing to a search that has ended."""
        if self.needs(next(n for n in itertools.count() if n not in self.finished)):
            self.error = why

    def needs(self, number: int) -> bool:
        in_range = number * BATCH_SIZE < self.examples
        return in_range and self.error is None and all(number < hit for hit in self.hits)


class Campaign:
    """`run` may end in any way: each search keeps the batches that were finished."""

    def __init__(
        self,
        searches: Sequence[ClaimSearch],
        seed: int,
        workers: Workers,
        journal: Journal | None = None,
        progress: Callable[[Batch], object] = lambda batch: None,
    ) -> None:
        self._searches = {search.entry.id: search for search in searches}
        self._seed = seed
        self._workers = workers
        self._journal = journal
        self._progress = progress
        self._running: dict[Future[SearchResult], Batch] = {}

    def run(self, rounds: int | None = None) -> None:
        """Each search gets at most `rounds` batches. A later call goes on from there."""
        try:
            for batch in self._plan(rounds):
                self._start(batch)
                self._wait_until(self._workers.width - 1)
            self._wait_until(0)
        except BaseException as error:
            for search in self._searches.values():
                search.give_up(INTERRUPTED if isinstance(error, KeyboardInterrupt) else str(error))
            raise
        finally:
            for future, batch in self._running.items():
                if not future.cancel() and future.done() and future.exception() is None:
                    self._finish(batch, future.result())
            self._running.clear()

    def _plan(self, rounds: int | None) -> Iterator[Batch]:
        """In rounds, so that a campaign that is cut short has served every claim."""
        for number in itertools.islice(itertools.count(), rounds):
            if not any(search.needs(number) for search in self._searches.values()):
                return
            for claim, search in self._searches.items():
                if search.needs(number) and number not in search.finished:
                    size = min(BATCH_SIZE, search.examples - number * BATCH_SIZE)
                    yield Batch(claim, self._seed, number, size)

    def _start(self, batch: Batch) -> None:
        search, executor = self._searches[batch.claim], self._workers.executor
        if self._journal and (saved := self._journal.recall(search.version, batch)):
            search.add(batch, saved)
            self._progress(batch)
        elif executor is None:
            self._finish(batch, _search(search.entry, batch))
        else:
            try:
                task = cloudpickle.dumps(search.entry) if search.is_users else search.entry.scope
                future = executor.submit(_work, batch, task, code_version(), _python())
            except Exception as error:
                future = Future()
                future.set_exception(error)
            self._running[future] = batch

    def _wait_until(self, most: int) -> None:
        """Until no more than this many batches that still matter are under way."""
        while sum(map(self._needed, self._running.values())) > most:
            if self._collect(FIRST_COMPLETED):
                self._recover()

    def _collect(self, when: str) -> bool:
        """Take in what is done. True if a worker died, whose batches then stay in `_running`."""
        died = False
        for future in wait(self._running, return_when=when).done:
            batch = self._running[future]
            error = _CANCELLED if future.cancelled() else future.exception()
            if isinstance(error, BrokenExecutor) and self._workers.renew:
                died = True
                continue
            if error is None:
                self._finish(batch, future.result())
            elif isinstance(error, RuleError):
                # A pickled rule has lost its file's name. Here it raises again, with that name.
                _search(self._searches[batch.claim].entry, batch)
                raise error
            elif self._needed(batch):
                self._searches[batch.claim].error = f"{type(error).__name__}: {error}"
            del self._running[future]
        return died

    def _recover(self) -> None:
        """A death breaks the whole pool. Each lost batch runs alone, to spare others the blame."""
        self._collect(ALL_COMPLETED)
        lost = list(self._running.values())
        self._renew()
        for batch in filter(self._needed, lost):
            for _ in range(RETRIES):
                self._start(batch)
                if not self._collect(ALL_COMPLETED):
                    break
                self._renew()
            else:
                self._searches[batch.claim].error = "its worker process died each time that it ran"

    def _renew(self) -> None:
        self._running.clear()
        self._workers.executor = self._workers.renew and self._workers.renew()

    def _finish(self, batch: Batch, outcome: SearchResult) -> None:
        search = self._searches[batch.claim]
        search.add(batch, outcome)
        if self._journal is not None:
            self._journal.record(search.version, batch, search.finished[batch.number])
        self._progress(batch)

    def _needed(self, batch: Batch) -> bool:
        return self._searches[batch.claim].needs(batch.number)


def _work(batch: Batch, task: bytes | Scope, version: str, python: str) -> SearchResult:
    """What a worker does. The user's code comes by value, since the worker may lack its files."""
    if version != code_version():
        raise RuntimeError("a worker has another version of reflam or of Hypothesis")
    if isinstance(task, Scope):
        return _search(replace(LEDGER[batch.claim], scope=task), batch)
    # The pickle holds bytecode, which can crash another interpreter.
    if python != _python():
        raise RuntimeError(f"a worker has {_python()}, and your code needs {python}, as here")
    return _search(pickle.loads(task), batch)


def _python() -> str:
    return f"{platform.python_implementation()} {sys.version_info[0]}.{sys.version_info[1]}"


def _search(entry: Entry, batch: Batch) -> SearchResult:
    # Hypothesis is slow to import, and only a process that searches needs it.
    from proofs_checks.search.falsifier import search

    found = search(entry, batch)
    # The user's rules cannot be pickled for the way back. `ClaimSearch.add` restores them.
    return replace(found, case=found.case and replace(found.case, variant=PAPER))
