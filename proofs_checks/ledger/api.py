"""`falsify`: the falsifier, aimed at a claim of the caller's."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NoReturn

from proofs_checks.ledger import wording
from proofs_checks.ledger.audit import EXAMPLES_IF_OWN
from proofs_checks.ledger.verdict import Verdict
from proofs_checks.search.campaign import Campaign, ClaimSearch
from proofs_checks.search.workers import Workers
from proofs_checks.statements.entry import ClaimError
from proofs_checks.statements.user_claim import UserClaim, user_entry
from reflam.driver.values import printable

# An executor does not say how many workers it has. What is not needed is cancelled.
_WIDTH = 64


@dataclass(frozen=True, kw_only=True)
class Finding:
    """The witness that refutes a claim, or else the case in which it came closest to failing."""

    refuted: bool
    cases: int  # how many met the hypothesis
    ratio: float | None
    lhs: Fraction
    rhs: Fraction
    case: dict[str, Any] = field(repr=False)  # in the stored form of a witness
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text

    def __bool__(self) -> NoReturn:
        raise TypeError("a Finding is neither true nor false: test its `refuted`")


def falsify(
    claim: UserClaim,
    *,
    examples: int = EXAMPLES_IF_OWN,
    seed: int = 0,
    executor: Executor | None = None,
) -> Finding:
    """Search exact runs for one in which `claim(run)` yields a pair with lhs > rhs.

    The search runs in this process, or on `executor`, with the same result. Raises ValueError if
    the claim raises, if no case meets its hypothesis, or if the executor fails. If the search is
    cut short, the exception carries the Finding so far, or None, as `reflam_result`.
    """
    for name, number, least in (("examples", examples, 1), ("seed", seed, 0)):
        if type(number) is not int or number < least:
            raise ValueError(f"{name} must be an int, {least} or more, got {number!r:.40}")
    if not (executor is None or isinstance(executor, Executor)):
        raise TypeError(f"executor must be a concurrent.futures.Executor, got {executor!r:.60}")
    entry = user_entry(claim, getattr(claim, "__name__", "the claim"))
    search, verdict = ClaimSearch(entry, examples), Verdict(entry)
    stop: BaseException | None = None
    try:
        Campaign([search], seed, Workers(executor, _WIDTH)).run()
    except KeyboardInterrupt as interrupt:
        stop = interrupt
    verdict.hear(search)
    finding = _finding(verdict)
    if stop is None and finding is not None and verdict.doubt is None:
        return finding
    stop = stop or ClaimError(f"{entry.id}: {verdict.doubt}")
    vars(stop)["reflam_result"] = finding
    raise stop


def _finding(verdict: Verdict) -> Finding | None:
    shown = next(iter(verdict.witnesses), verdict.tightest)
    if shown is None:
        return None
    return Finding(
        refuted=verdict.status == "refuted",
        cases=verdict.cases,
        ratio=shown.check.ratio,
        lhs=printable(shown.check.lhs.value),
        rhs=printable(shown.check.rhs.value),
        case=shown.case.to_json(),
        _text=wording.details(verdict, commands=False),
    )
