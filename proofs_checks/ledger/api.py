"""`falsify`: the falsifier, aimed at a claim of the caller's."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NoReturn

from proofs_checks.ledger import wording
from proofs_checks.ledger.gather import Gathering
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.search.confinement import confine
from proofs_checks.search.workers import Workers
from proofs_checks.statements.catalogue import look_up
from proofs_checks.statements.entry import ClaimError
from proofs_checks.statements.user_claim import UserClaim, user_entry
from reflam.display import html_table
from reflam.driver.values import printable
from reflam.numerics import Number
from reflam.records import FrameworkName, LinesearchName
from reflam.variants.names import read_variant

# An executor does not say how many workers it has. What is not needed is cancelled.
_WIDTH = 64


@dataclass(frozen=True, kw_only=True)
class Finding:
    """The witness that refutes a claim, or else the case in which it came closest to failing."""

    refuted: bool
    proved: bool
    cases: int  # how many met the hypothesis
    ratio: float | None
    lhs: Fraction
    rhs: Fraction
    case: dict[str, Any] = field(repr=False)  # in the stored form of a witness
    _rows: tuple[tuple[str, str], ...] = field(repr=False)

    def __str__(self) -> str:
        return wording.as_text(self._rows)

    def _repr_html_(self) -> str:
        return html_table(self._rows)

    def __bool__(self) -> NoReturn:
        raise TypeError("a Finding is neither true nor false: test its `refuted`")


def falsify(
    claim: UserClaim | str,
    *,
    examples: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    variant: object = None,
    boxes: bool = False,
    n: int | Iterable[int] | None = None,
    gamma: Number | None = None,
    theta: Number | None = None,
    delta: Number | None = None,
    c: Number | None = None,
    linesearch: LinesearchName | None = None,
    framework: FrameworkName | None = None,
) -> Finding:
    """Search exact runs for one in which `claim(run)` yields a pair with lhs > rhs.

    Z3 first tries to prove that there is none, and if it can, the search is short. `claim` may also
    be an id of the ledger, which is only searched. The runs are those of `variant`, on boxes if
    `boxes`, and the arguments after that confine the search to the values given.

    The search runs in this process, or on `executor`, with the same result. Raises ValueError if
    the claim or a rule raises, if no case meets its hypothesis, or if the executor fails. If the
    search is cut short, the exception carries the Finding so far, or None, as `reflam_result`.
    """
    asked = locals().copy()
    for name, number, least in (
        ("examples", 1 if examples is None else examples, 1),
        ("seed", seed, 0),
    ):
        if type(number) is not int or number < least:
            raise ValueError(f"{name} must be an int, {least} or more, got {number!r:.40}")
    if not (executor is None or isinstance(executor, Executor)):
        raise TypeError(f"executor must be a concurrent.futures.Executor, got {executor!r:.60}")
    if not isinstance(boxes, bool):
        raise TypeError(f"boxes must be True or False, got {boxes!r:.60}")
    if isinstance(claim, str):
        whole = look_up(claim)
    else:
        whole = user_entry(claim, getattr(claim, "__name__", "the claim"))
    entry = confine(whole, read_variant(variant), boxes, asked)
    if entry is None:
        raise ValueError(f"{whole.id} does not speak of that linesearch or framework")
    verdict = Assessment(entry)
    stop: BaseException | None = None
    try:
        Gathering(
            assessments=[verdict],
            workers=Workers(executor, _WIDTH),
            examples=examples,
            seed=seed,
            use_provers=entry.kind == "user",
        ).run()
    except KeyboardInterrupt as interrupt:
        stop = interrupt
    finding = _finding(verdict)
    if stop is None and finding is not None and verdict.doubt is None:
        return finding
    stop = stop or ClaimError(f"{entry.id}: {verdict.doubt or wording.summary(verdict)}")
    vars(stop)["reflam_result"] = finding
    raise stop


def _finding(verdict: Assessment) -> Finding | None:
    shown = next(iter(verdict.witnesses), verdict.tightest)
    if shown is None:
        return None
    return Finding(
        refuted=verdict.status == "refuted",
        proved=verdict.status == "proved",
        cases=verdict.cases,
        ratio=shown.check.ratio,
        lhs=printable(shown.check.lhs.value),
        rhs=printable(shown.check.rhs.value),
        case=shown.case.to_json(),
        _rows=tuple(wording.rows(verdict, commands=False)),
    )
