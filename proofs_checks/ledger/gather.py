"""Gathers the evidence on some claims, the cheapest first. The command and `falsify` share it."""

import contextlib
import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Never

from tqdm import tqdm

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import MAX_WORK, TooLong
from proofs_checks.ledger import audit, stalling
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.proof import Progress, Proof
from proofs_checks.search.campaign import INTERRUPTED, Campaign, ClaimSearch
from proofs_checks.search.journal import Journal
from proofs_checks.search.workers import Workers
from proofs_checks.statements.entry import ClaimError, Scope
from proofs_checks.tightness import worst_cases
from proofs_checks.tightness.extremes import EXTREMES, SHORT_CASES
from proofs_checks.witnesses import STORED
from reflam.variants import known

# The most cases that a search tries, unless the caller says.
EXAMPLES_IF_TRUE = 60
EXAMPLES_IF_FALSE = 20_000
EXAMPLES_IF_OWN = 2000
EXAMPLES_IF_VARIANT = 500
EXAMPLES_FOR_A_VARIANT = 2000  # for all its open claims together
# Worst cases at one setting of the parameters take about as long as this many cases.
_CASES_IN_AN_ATTEMPT = 25
LEAST_EXAMPLES_FOR_WORST_CASES = 2 * _CASES_IN_AN_ATTEMPT

# With other rules, a stored case may never end.
_WORK_IF_VARIANT = 20_000


@dataclass(kw_only=True)
class Gathering:
    """`run` may end in any way: each assessment keeps what was finished."""

    assessments: Sequence[Assessment]
    workers: Workers
    examples: int | None = None
    seed: int = 0
    use_stored: bool = True
    use_provers: bool = True
    fresh: bool = False
    best_constants: bool = False
    journal: Journal | None = None
    source: str = ""  # a hash of the user's files
    bar: "Callable[..., tqdm[Never]]" = field(default=functools.partial(tqdm, disable=True))
    proofs: list[Proof] = field(default_factory=list, init=False)
    _share: int = field(default=EXAMPLES_IF_VARIANT, init=False)

    def run(self) -> None:
        try:
            for assessment in self.assessments if self.use_stored else ():
                replay_stored(assessment)
            for assessment in self.assessments:
                _replay_stall(assessment)
            if self.use_provers:
                self._prove()
            self._search([each for each in self.assessments if each.status != "refuted"])
            _share_failures(self.assessments)
            if self.use_provers:
                self._prove_bounded()
            if self.best_constants:
                self._find_best_constants()
        except KeyboardInterrupt:
            for assessment in self.assessments:
                if assessment.search is None and assessment.status != "refuted":
                    assessment.cut_short = INTERRUPTED
            raise

    @contextlib.contextmanager
    def _proving(self) -> Iterator[Progress]:
        with self.bar(bar_format="proving [{elapsed}] {desc}") as bar:

            def progress(step: str) -> None:
                bar.set_description_str(step, refresh=False)
                bar.update()

            yield progress

    def _prove(self) -> None:
        with self._proving() as progress:
            self.proofs = audit.prove(self.assessments, self.fresh, progress)
            audit.prove_own(self.assessments, self.fresh and not self.proofs, progress)

    def _prove_bounded(self) -> None:
        own = (it for it in self.assessments if it.entry.kind == "user")
        if tested := [it for it in own if it.unproved and it.status == "tested"]:
            with self._proving() as progress:
                audit.prove_bounded(tested, progress)

    def _search(self, standing: Sequence[Assessment]) -> None:
        """One batch finds most failures, with short witnesses. Worst cases come before the rest."""
        still_open = sum(default_examples(each) == EXAMPLES_IF_VARIANT for each in standing)
        self._share = EXAMPLES_FOR_A_VARIANT // max(still_open, 1)
        searches = [ClaimSearch(each.entry, self._effort(each), self.source) for each in standing]
        total = sum(search.examples for search in searches)
        with self.bar(desc="searching", total=total, unit=" cases") as bar:
            campaign = Campaign(
                searches, self.seed, self.workers, self.journal, lambda done: bar.update(done.size)
            )
            try:
                campaign.run(rounds=1)
                for assessment, search in zip(standing, searches, strict=True):
                    assessment.hear(search)
                    search.examples = self._effort(assessment)
                    if self._is_open(assessment):
                        _hunt(assessment, self._effort(assessment) // _CASES_IN_AN_ATTEMPT)
                    if assessment.witnesses or assessment.error:
                        search.examples = 0
                campaign.run()
            except KeyboardInterrupt:
                for search in searches:
                    search.give_up(INTERRUPTED)
                raise
            finally:
                for assessment, search in zip(standing, searches, strict=True):
                    assessment.hear(search)

    def _effort(self, assessment: Assessment) -> int:
        entry, usual = assessment.entry, default_examples(assessment)
        shares = entry.scope.variant and entry.kind != "user"
        return self.examples or (min(usual, self._share) if shares else usual)

    def _may_compute(self, assessment: Assessment) -> bool:
        usable = not (assessment.error or assessment.cut_short)
        wanted = self._effort(assessment) >= LEAST_EXAMPLES_FOR_WORST_CASES
        return usable and wanted and worst_cases.is_about_one_iteration(assessment.entry)

    def _is_open(self, assessment: Assessment) -> bool:
        """Whether a witness could be found. The ledger vouches for its true claims."""
        entry = assessment.entry
        in_doubt = entry.kind == "user" or bool(entry.scope.variant) or not entry.true
        undecided = assessment.status not in ("proved", "refuted")
        return in_doubt and undecided and self._may_compute(assessment)

    def _find_best_constants(self) -> None:
        with self.bar(desc="worst cases", total=len(self.assessments), unit=" claims") as bar:
            for assessment in self.assessments:
                bar.update()
                entry = assessment.entry
                known_false = entry.scope.is_the_ledgers and not entry.true
                if self._may_compute(assessment) and not (known_false or entry.scope.boxes):
                    witness = next((it.case for it in assessment.witnesses), None)
                    with contextlib.suppress(ClaimError):
                        assessment.worst_cases += worst_cases.best_constants(entry, witness)
                    if witness is None and assessment.worst_cases:
                        assessment.replay(max(assessment.worst_cases, key=_telling).case)


def _telling(worst: worst_cases.WorstCase) -> float:
    """The first that fails has the fewest variables. If none does, the tightest tells most."""
    return round(worst.check.ratio or 0, 4) if worst.check.holds else math.inf


def _hunt(assessment: Assessment, attempts: int) -> None:
    with contextlib.suppress(ClaimError):
        if case := worst_cases.hunt(assessment.entry, assessment.hints, attempts):
            assessment.replay(case)


def default_examples(assessment: Assessment) -> int:
    entry = assessment.entry
    not_yet_searched = entry.kind == "user" and assessment.search is None
    if assessment.status == "proved" or entry.through or (not_yet_searched and assessment.proofs):
        return EXAMPLES_IF_TRUE
    if entry.kind == "user":
        return EXAMPLES_IF_OWN
    if entry.scope.variant and entry.scope.epsilon and not entry.true:
        # The paper's own rules break it, so a variant has nothing to lose, and its runs are long.
        return EXAMPLES_IF_TRUE
    if entry.scope.variant or (entry.scope.confined and not entry.true):
        return EXAMPLES_IF_VARIANT
    return EXAMPLES_IF_TRUE if entry.true else EXAMPLES_IF_FALSE


def replay_stored(assessment: Assessment) -> None:
    """The claim's witnesses if it is false, and its built extremes if it is true.

    Nothing was built for a variant, so it gets some short cases too, until one fails.
    """
    entry = assessment.entry
    for name in entry.witnesses:
        _replay(assessment, STORED[name], name)
        if entry.scope.is_the_ledgers and name not in (each.name for each in assessment.witnesses):
            assessment.complaints.append(f"its witness {name} does not refute it")
    others = _short_cases(entry.scope) if entry.scope.variant and entry.kind != "user" else ()
    for case in dict.fromkeys((*EXTREMES.get(entry.id, ()), *others)):
        if not assessment.failures:
            _replay(assessment, case)


def _share_failures(assessments: Sequence[Assessment]) -> None:
    """A case that breaks the finite form of a limit is a witness against one of its parts."""
    for limit, part in itertools.product(assessments, repeat=2):
        if part.entry.id in limit.entry.through and limit.failures and not part.witnesses:
            _replay(part, limit.failures[0].case)


def _short_cases(scope: Scope) -> Iterator[Case]:
    """Among them is each witness that `check` and `conform` rest on."""
    yield from SHORT_CASES
    for method in itertools.product(scope.linesearches, scope.frameworks):
        for start in known.short_runs(*method, scope.boxes):
            yield stalling.on_the_bowl(start, known.SHORT)


def _replay_stall(assessment: Assessment) -> None:
    wanted = stalling.may_refute(assessment.entry) and not assessment.witnesses
    if wanted and (case := stalling.stalling_case(assessment.entry.scope)):
        _replay(assessment, case)


def _replay(assessment: Assessment, case: Case, name: str | None = None) -> None:
    scope = assessment.entry.scope
    work = _WORK_IF_VARIANT if scope.variant else MAX_WORK
    with contextlib.suppress(TooLong):
        if scope.has_numbers_of(case) and (scope.boxes or case.box is None):
            assessment.replay(replace(case, variant=scope.variant), name, max_work=work)
