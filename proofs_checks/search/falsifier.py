"""One batch of the search: Hypothesis, climbing the ratio of the two sides."""

import contextlib
import itertools
import math
import threading
from dataclasses import replace

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Flaky

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import Run, TooLong, steps, within_epsilon
from proofs_checks.search.batch import Batch, SearchResult
from proofs_checks.search.strategies import cases
from proofs_checks.statements.entry import ClaimError, Entry, worst

# The work that one case may take. A counterexample about ε needs a long run.
_WORK = 400
_WORK_TO_EPSILON = 1500

# The most cases that it may try in shrinking a failure.
_SHRINKS = 300

# Hypothesis seeds and restores the global `random`, so the threads of a worker take turns.
_ONE_AT_A_TIME = threading.RLock()


class _Hit(Exception):
    """Tells Hypothesis to shrink."""


class _SmallEnough(BaseException):
    """Hypothesis lets it through, and so stops."""


def search(entry: Entry, batch: Batch) -> SearchResult:
    """The outcome depends on the claim and the batch, and on nothing else."""
    outcome, shrinks = SearchResult(), itertools.count()

    @hypothesis.seed(f"{batch.seed} {batch.number}")
    @_settings(batch.size)
    @hypothesis.given(cases(entry.scope, any_epsilon=entry.kind == "user"))
    def attempt(drawn: Case) -> None:
        nonlocal outcome
        if outcome.hit and next(shrinks) >= _SHRINKS:
            raise _SmallEnough
        latest = _try(entry, drawn)
        if latest.hit:
            # The attempts of the shrinker are not counted, and its last hit is the smallest.
            outcome = replace(outcome.then(latest), case=latest.case)
            raise _Hit
        outcome = outcome.then(latest)
        if latest.ratio is not None:
            hypothesis.target(math.asinh(max(latest.ratio, -1e300)))

    # A claim that is not deterministic is found out when its hit is replayed.
    with _ONE_AT_A_TIME, contextlib.suppress(_Hit, _SmallEnough, Flaky):
        attempt()
    return outcome


def _settings(size: int) -> hypothesis.settings:
    """Each is given, so that no profile of the caller's has a say."""
    return hypothesis.settings(
        max_examples=size,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        print_blob=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
        backend="hypothesis",
    )


def _try(entry: Entry, drawn: Case) -> SearchResult:
    run = _affordable(drawn, entry.scope.epsilon)
    if run is None:
        return SearchResult(tried=1, unfinished=1)
    try:
        check = worst(entry.checks(run))
    except ClaimError:
        return SearchResult(tried=1, hit=True, case=run.case)
    if check is None:
        return SearchResult(tried=1)
    if check.holds is None:
        return SearchResult(tried=1, undecided=1)
    return SearchResult(tried=1, cases=1, hit=not check.holds, case=run.case, ratio=check.ratio)


def _affordable(case: Case, to_epsilon: bool) -> Run | None:
    """The iterations that end within the allowed work, as a case of just that length."""
    iterations = []
    # An iteration takes about 3n evaluations, of n terms each.
    work = max(_WORK_TO_EPSILON if to_epsilon else _WORK, 6 * case.f.n**2)
    with contextlib.suppress(TooLong):
        for it in steps(case, work):
            iterations.append(it)
            if to_epsilon and within_epsilon(case, it.after.x):
                break
    return Run(replace(case, iterations=len(iterations)), iterations) if iterations else None
