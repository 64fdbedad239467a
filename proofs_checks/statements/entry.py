"""What a line of the ledger is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypedDict, Unpack

from proofs_checks.exact.case import Case
from proofs_checks.exact.check import Check
from proofs_checks.exact.run import Run, run_case
from proofs_checks.proof import REGION_P
from reflam.claims.claim import Claim
from reflam.claims.phi_decrease import in_region_p
from reflam.records import FrameworkName, LinesearchName
from reflam.variants.variant import PAPER, Variant

Kind = Literal["result", "line", "repair", "user"]
Checks = Callable[[Run], Iterable[Check]]


class ClaimError(ValueError):
    """A claim could not be judged. It has neither passed nor been refuted."""


class Scope(NamedTuple):
    """The runs that a claim speaks of."""

    linesearches: tuple[LinesearchName, ...] = ("standard", "new")
    frameworks: tuple[FrameworkName, ...] = ("lam", "modified")
    epsilon: bool = False  # whether it speaks of ε, and so of iterations 0…j̄
    region_p: bool = False
    variant: Variant = PAPER
    boxes: bool = False  # whether the runs are on a box, with G_κ in place of ∇f
    # The user may confine the search to these, and to fewer linesearches and frameworks.
    confined: bool = False
    n: tuple[int, ...] = ()
    gamma: Fraction | None = None
    theta: Fraction | None = None
    delta: Fraction | None = None
    c: Fraction | None = None

    @property
    def fixed(self) -> dict[str, Fraction]:
        given = {"gamma": self.gamma, "theta": self.theta, "delta": self.delta, "c": self.c}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def is_the_ledgers(self) -> bool:
        """Whether a claim that the ledger calls false must fail in these runs."""
        return not (self.variant or self.confined)

    def has_numbers_of(self, case: Case) -> bool:
        same = all(getattr(case, name) == value for name, value in self.fixed.items())
        return same and case.f.n in (self.n or (case.f.n,))

    def admits(self, case: Case) -> bool:
        method = case.linesearch in self.linesearches and case.framework in self.frameworks
        return method and (not self.region_p or in_region_p(case.parameters))


ANY = Scope()
LAM = Scope(frameworks=("lam",))
STANDARD = LAM._replace(linesearches=("standard",))
NEW = LAM._replace(linesearches=("new",))
LAM_TO_EPSILON = LAM._replace(epsilon=True)
STANDARD_TO_EPSILON = STANDARD._replace(epsilon=True)
NEW_TO_EPSILON = NEW._replace(epsilon=True)


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One claim. `checks` is what the search evaluates, and what Coq must derive."""

    id: str
    definition: Checks
    statement: str
    place: str
    labels: tuple[str, ...] = ()  # in the paper's LaTeX
    kind: Kind = "line"
    true: bool = True
    scope: Scope = ANY
    witnesses: tuple[str, ...] = ()  # keys of `witnesses.STORED`
    repairs: tuple[str, ...] = ()  # the ids of the true claims that stand in for a false one
    through: tuple[str, ...] = ()  # for a limit or an order, the finite claims that a run tests
    contract: Claim | None = None  # the same claim, if every run checks it
    printed: "Entry | None" = None  # the false claim that this one confines to region P

    @property
    def proved_as(self) -> tuple[str, str]:
        """The `claim` and the `scope` of its proofs. A false claim may have some for a region."""
        claim = self.printed or self
        return claim.id, "" if claim.true else REGION_P

    def under(self, variant: Variant = PAPER, boxes: bool = False) -> "Entry":
        """The same claim, about the runs of a variant, or on boxes."""
        return replace(self, scope=self.scope._replace(variant=variant, boxes=boxes))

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
) -> Callable[[Checks], Entry]:
    """Make an entry of the decorated definition."""
    return lambda definition: Entry(
        id=claim_id, definition=definition, statement=statement, place=place, **fields
    )


def in_region(printed: Entry) -> Entry:
    """A false claim's own definition, for the parameters that make it true."""
    return Entry(
        id=f"{printed.id}-region-p",
        definition=printed.definition,
        statement=f"{printed.statement}, for parameters in region P",
        place=f"{printed.id}, where it is true",
        kind="repair",
        scope=Scope(epsilon=printed.scope.epsilon, region_p=True),
        contract=printed.contract,
        printed=printed,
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
