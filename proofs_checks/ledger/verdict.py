"""The status of a claim, worked out from the evidence that has just been gathered."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import MAX_WORK, run_case
from proofs_checks.ledger import stalling
from proofs_checks.proof import Proof, settled
from proofs_checks.search.batch import SearchResult
from proofs_checks.search.campaign import ClaimSearch
from proofs_checks.search.pinpoint import pinpoint
from proofs_checks.statements.entry import ClaimError, Entry, worst
from proofs_checks.tightness.worst_cases import Hint, WorstCase

Standing = Literal["proved", "refuted", "tested", "inconclusive"]


class Replay(NamedTuple):
    """A case that has just gone through the transcription, and its worst check."""

    case: Case
    check: Check
    name: str | None  # of a stored witness
    searched: bool  # whether the search found it
    i: int | None = None  # the coordinate, from 0, if a failure is about one linesearch
    stall: str | None = None  # why x never moves again, if that is what refutes the claim


@dataclass
class Assessment:
    """The evidence on one claim."""

    entry: Entry
    replays: list[Replay] = field(default_factory=list)
    search: SearchResult | None = None
    proofs: list[Proof] = field(default_factory=list)
    # A stored witness that no longer refutes, for one.
    complaints: list[str] = field(default_factory=list)
    # The claim itself is at fault: it raised, say.
    error: str | None = None
    # Why the search was not finished.
    cut_short: str | None = None
    # What the proof of a user's claim used. Why a claim has none, and some runs that have one.
    used: list[str] = field(default_factory=list)
    unproved: str | None = None
    proved_for: str | None = None
    # Of a variant's convergence: the constants of the three conditions, by linesearch.
    constants: dict[str, dict[str, str]] = field(default_factory=dict)
    # Parameters for which a proof failed. Worst cases are computed there first.
    hints: list[Hint] = field(default_factory=list)
    worst_cases: list[WorstCase] = field(default_factory=list)

    def replay(
        self, case: Case, name: str | None = None, searched: bool = False, max_work: int = MAX_WORK
    ) -> Check | None:
        run = run_case(case, max_work)
        try:
            check = worst(self.entry.checks(run))
        except ClaimError as error:
            start = f"{case.describe()}, iterations={case.iterations}"
            self.error = f"{error}\nThe case was f = {case.f}; {start}."
            return None
        refuted = check is not None and check.holds is False and not self.entry.through
        may_stall = stalling.may_refute(self.entry) and not (refuted or searched)
        if may_stall and (stall := stalling.refutation(self.entry, case)):
            check = stall[0]
            self.replays.append(Replay(case, check, name, searched, stall=stall[1]))
        elif check is not None and check.holds is not None:
            failure = None if check.holds else pinpoint(self.entry, run, restart=searched)
            case, check, i = failure or (case, check, None)
            self.replays.append(Replay(case, check, name, searched, i))
        return check

    def hear(self, search: ClaimSearch) -> None:
        """Take a search's result. Nothing is believed of its case until that is replayed here."""
        heard = self.search and self.search.case
        self.search, self.cut_short = search.outcome, search.error
        if self.search.case is not None and self.search.case != heard:
            check = self.replay(self.search.case, searched=True)
            holds = None if check is None else check.holds
            if self.error is None and holds is not (not self.search.hit):
                self.error = "it gave two results for one case. A claim must be deterministic."

    @property
    def failures(self) -> list[Replay]:
        return [] if self.error else [each for each in self.replays if not each.check.holds]

    @property
    def witnesses(self) -> list[Replay]:
        """A variant may break the constants of a finite form, and keep the limit."""
        is_open = self.entry.through and self.entry.scope.variant
        return [each for each in self.failures if each.stall or not is_open]

    @property
    def tightest(self) -> Replay | None:
        """The case that came closest to refuting a claim that stands."""
        if self.error or self.failures:
            return None
        rated = [each for each in self.replays if each.check.ratio is not None]
        return max(rated, key=lambda each: each.check.ratio or 0, default=None) or next(
            iter(self.replays), None
        )

    @property
    def cases(self) -> int:
        """How many met the hypothesis and were decided."""
        built = sum(not each.searched for each in self.replays)
        return built + (self.search.cases if self.search else 0)

    @property
    def status(self) -> Standing:
        if self.witnesses:
            return "refuted"
        # A user's hypothesis may be one that no run meets, and then its proof says nothing.
        empty = self.entry.kind == "user" and not self.cases
        if self.entry.true and settled(self.proofs) and not (self.error or empty):
            return "proved"
        mostly_undecided = self.search is not None and self.search.undecided > self.cases
        return "tested" if self.cases and not (self.error or mostly_undecided) else "inconclusive"

    @property
    def evidence(self) -> list[str]:
        searched = ["search"] if self.search and self.search.cases else []
        if self.status == "refuted":
            return ["witness", *searched]
        provers = [proof.evidence for proof in self.proofs if proof.proved]
        return [*searched, *dict.fromkeys(provers if self.status == "proved" else ())]

    @property
    def contradictions(self) -> list[str]:
        """Where the evidence goes against the ledger, or against a user's claim."""
        found = list(self.complaints)
        entry, scope = self.entry, self.entry.scope
        as_printed = not (scope.variant or (scope.boxes and entry.kind == "line"))
        if entry.true and self.witnesses and entry.kind != "user" and as_printed:
            found.append("the ledger says that it is true, and it was refuted")
        elif entry.true and self.witnesses and settled(self.proofs):
            found.append("a prover says that it is true, and it was refuted")
        finished = self.search is not None and not self.cut_short
        if finished and scope.is_the_ledgers and not (entry.true or self.witnesses):
            found.append("the ledger says that it is false, and the search did not refute it")
        return found

    @property
    def doubt(self) -> str | None:
        """Why there is no verdict, or only part of one."""
        if self.error:
            return self.error
        if self.cut_short and not self.witnesses:
            return f"its search was not finished: {self.cut_short}"
        if self.status != "inconclusive":
            return None
        if self.search and self.search.undecided:
            few = f"only {self.cases}" if self.cases else "none"
            return (
                f"{few} of {self.cases + self.search.undecided} cases could be decided, because "
                "numbers with a root or a logarithm in them were equal, or too close. "
                "Square both sides."
            )
        if self.search and 2 * self.search.unfinished > self.search.tried:
            return (
                "most runs used up their budget of evaluations within one iteration, so nothing "
                "was tested. Does a linesearch with these rules ever stop expanding?"
            )
        tried = f"none of the {self.search.tried} cases tried" if self.search else "no case"
        form = " Write `yield lhs, rhs` for lhs <= rhs: an `assert` is not counted."
        advice = form if self.entry.kind == "user" else ""
        return f"{tried} met its hypothesis, so nothing was tested.{advice}"
