"""The state behind the contracts of one run: it counts each verdict, and says which must raise."""

from typing import Generic, Literal, NamedTuple

from reflam.algorithm.line import Line
from reflam.checking import violation
from reflam.checking.assumptions import Assumptions
from reflam.checking.history import History
from reflam.checking.judge import Judge, convert
from reflam.checking.report import Counter, Tally
from reflam.claims import CLAIMS, framework_rules, linesearch_rules
from reflam.claims.claim import Breach, Claim
from reflam.numerics import to_fraction
from reflam.reals import R
from reflam.records import Iteration, Parameters, Search, Walls

CheckMode = Literal["proved", "printed", "report", "off"]

LINESEARCH_PRE = "linesearch-precondition"
LINESEARCH_POST = "linesearch-postcondition"
ITERATION_POST = "iteration-postcondition"
# How a caveat opens if it is about the rules, and not about the parameters.
VARIANT_DOUBT = "The variant"


class OtherRules(NamedTuple):
    """What the referee must know of a variant."""

    name: str
    kept: frozenset[str]  # the ids of the lemmas that it is known to keep

    def doubt(self, claim: Claim) -> str | None:
        if claim.id in self.kept:
            return None
        return f"{VARIANT_DOUBT} {self.name} is not known to keep this lemma."


class Referee(Generic[R]):
    """Each `admits_` method checks, counts, and returns False if `violation` is to be raised."""

    violation: violation.LemmaViolation
    history: History[R]  # from the end of the first iteration

    def __init__(
        self,
        p: Parameters[R],
        assumptions: Assumptions[R] | None = None,
        checks: CheckMode = "proved",
        variant: OtherRules | None = None,
    ) -> None:
        self._p = p
        self._assumptions = assumptions or Assumptions()
        self._box = self._assumptions.box
        self._no_walls = Walls[R]()
        self._checks = checks
        self._variant = variant
        self._judge: Judge[R] | None = None
        self.iterations = 0

        off = 'checks="off"' if checks == "off" else None
        exact_p = convert(p, to_fraction)
        self._counters: dict[str, Counter] = {}
        for claim in CLAIMS:
            missing = self._assumptions.missing(claim.needs)
            skipped = off or (f"needs {', '.join(missing)}" if missing else None)
            self._counters[claim.id] = Counter(skipped, self._doubt(claim) or claim.caveat(exact_p))
        # The boxes' own contracts restate the paper's rules.
        off = off or (variant and "a variant has other rules")
        self._starts = self._counters[LINESEARCH_PRE] = Counter(off)
        self._searches = self._counters[LINESEARCH_POST] = Counter(off)
        self._updates = self._counters[ITERATION_POST] = Counter(off)

    def admits_start(self, f: Line[R]) -> bool:
        if self._variant:
            return True
        breach = linesearch_rules.precondition(f.f_y, f.alpha_bar, f.d, self._p)
        if breach is None:
            self._starts.held += 1
            return True
        if isinstance(f.alpha_bar, float) and f.alpha_bar == 0:
            # Over the reals the steps stay positive. In floats, enough failures round them to 0.
            breach = linesearch_rules.precondition(f.f_y, self._p.one, f.d, self._p)
            if breach is None:
                self._starts.inconclusive += 1
                return True
        return self._overlooks(LINESEARCH_PRE, breach)

    def admits_search(self, f: Line[R], search: Search[R]) -> bool:
        if self._variant:
            return True
        walls = self._no_walls if self._box is None else self._box[f.i]
        d = f.sweep.state.d[f.i]
        breach = linesearch_rules.postcondition(f.f_y, f.alpha_bar, d, self._p, search, walls)
        if breach is None:
            self._searches.held += 1
            return True
        return self._overlooks(LINESEARCH_POST, breach)

    def admits_iteration(self, it: Iteration[R]) -> bool:
        if self._variant:
            return True
        breach = framework_rules.postcondition(it, self._p)
        if breach is None:
            self._updates.held += 1
            return True
        return self._overlooks(ITERATION_POST, breach)

    def admits_lemmas(self, it: Iteration[R], lemmas: tuple[Claim, ...] = CLAIMS) -> bool:
        """Every iteration of a run must come with the same lemmas."""
        if self._judge is None:
            self.history = History(it.before, self._assumptions, self._p)
            self._judge = Judge(self.history, self._p)
            counted = [(claim, self._counters[claim.id]) for claim in CLAIMS if claim in lemmas]
            self._claims = [(claim, counter) for claim, counter in counted if not counter.skipped]
        self._judge.hear(it)
        self.iterations += 1
        admitted = True
        for claim, counter in self._claims:
            verdict, _ = ruling = self._judge.decide(claim)
            counter.add(ruling)
            if verdict == "violated" and admitted and self._enforces(counter.caveat):
                lhs, rhs = self._judge.sides(claim)
                if doubt := self._doubt(claim):
                    self.violation = violation.of_variant(claim, it.k, lhs, rhs, doubt)
                else:
                    caveat, f_error = counter.caveat, self._judge.suggested_error(claim)
                    self.violation = violation.of_claim(claim, it.k, lhs, rhs, caveat, f_error)
                admitted = False
        return admitted

    def report(self) -> dict[str, Tally]:
        return {name: counter.tally() for name, counter in self._counters.items()}

    def _doubt(self, claim: Claim) -> str | None:
        return None if self._variant is None else self._variant.doubt(claim)

    def _overlooks(self, contract: str, breach: Breach) -> bool:
        """Count a broken rule of a box, and say whether the run may go on."""
        self._counters[contract].violated += 1
        if not self._enforces(None):
            return True
        if contract == ITERATION_POST:
            box = f"the box of {self._p.framework_kind.title}"
        else:
            box = f"the box of the {self._p.linesearch_kind.title}"
        self.violation = violation.of_box(contract, box, self.iterations, breach)
        return False

    def _enforces(self, caveat: str | None) -> bool:
        return self._checks == "printed" or (self._checks == "proved" and caveat is None)
