"""What a line of the ledger is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypedDict, Unpack

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import Run, run_case
from reflam.claims.phi_decrease import in_region_p
from reflam.records import FrameworkName, LinesearchName

Kind = Literal["result", "line", "repair", "user"]
Definition = Callable[[Run], Iterable[Check]]


class ClaimError(ValueError):
    """A claim could not be judged. It has neither passed nor been refuted."""


class Scope(NamedTuple):
    """The runs that a claim speaks of."""

    linesearches: tuple[LinesearchName, ...] = ("standard", "new")
    frameworks: tuple[FrameworkName, ...] = ("lam", "modified")
    epsilon: bool = False  # whether it speaks of ε, and so of iterations 0…j̄
    region_p: bool = False

    def admits(self, case: Case) -> bool:
        boxes = case.linesearch in self.linesearches and case.framework in self.frameworks
        return boxes and (not self.region_p or in_region_p(case.parameters))


ANY = Scope()
LAM = Scope(frameworks=("lam",))
STANDARD = LAM._replace(linesearches=("standard",))
NEW = LAM._replace(linesearches=("new",))
LAM_TO_EPSILON = LAM._replace(epsilon=True)
STANDARD_TO_EPSILON = STANDARD._replace(epsilon=True)
NEW_TO_EPSILON = NEW._replace(epsilon=True)


@dataclass(frozen=True, kw_only=True)
class Entry:
    id: str
    definition: Definition
    statement: str
    place: str
    labels: tuple[str, ...] = ()  # in the paper's LaTeX
    kind: Kind = "line"
    true: bool = True
    scope: Scope = ANY
    witnesses: tuple[str, ...] = ()  # keys of `witnesses.STORED`
    repairs: tuple[str, ...] = ()  # the ids of the true claims that stand in for a false one
    through: tuple[str, ...] = ()  # for a limit or an order, the finite claims that a run tests

    def checks(self, run: Run) -> Iterator[Check]:
        """Every instance of the claim in this run. There is none if its hypothesis is not met."""
        if self.scope.admits(run.case) and (run.until_j_bar if self.scope.epsilon else True):
            yield from self.definition(run)

    def replay(self, case: Case) -> Check | None:
        """Run the case exactly. The first check that fails, or else the tightest, if any."""
        return worst(self.checks(run_case(case)))


class _Fields(TypedDict, total=False):
    labels: tuple[str, ...]
    kind: Kind
    true: bool
    scope: Scope
    witnesses: tuple[str, ...]
    repairs: tuple[str, ...]


def entry(
    claim_id: str, place: str, statement: str, **fields: Unpack[_Fields]
) -> Callable[[Definition], Entry]:
    """Make an entry of the decorated definition."""
    return lambda definition: Entry(
        id=claim_id, definition=definition, statement=statement, place=place, **fields
    )


def worst(checks: Iterable[Check]) -> Check | None:
    """The first check that fails, or else one that is undecided, or else the tightest."""
    found, rank = None, (False, False, 0.0)
    for check in checks:
        if check.holds is False:
            return check
        ratio = check.ratio
        its_rank = (check.holds is None, ratio is not None, ratio or 0.0)
        if found is None or its_rank > rank:
            found, rank = check, its_rank
    return found
