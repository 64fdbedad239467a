"""Whether a user's claim is proved, from what, and if it is not, why."""

import contextlib
import functools
import itertools
from collections.abc import Mapping, Sequence
from fractions import Fraction

import z3

from proofs_checks.own_claims.bases import check_bases
from proofs_checks.own_claims.premises import DEFINED, Premise, few_expansions
from proofs_checks.own_claims.prover import GoalProver
from proofs_checks.own_claims.reading import Setup, claim_goals
from proofs_checks.own_claims.solving import Budget, OutOfWork
from proofs_checks.own_claims.translation import WRITTEN_OUT
from proofs_checks.proof import Progress, Proof
from proofs_checks.search.confinement import NUMBERS
from proofs_checks.statements.entry import Entry
from proofs_checks.statements.user_claim import claim_of
from proofs_checks.symbolic.formulas import Unreadable
from proofs_checks.tightness.worst_cases import Hint
from reflam.kinds import FRAMEWORK_KINDS
from reflam.records import Parameters

_Used = set[tuple[Premise, Setup]]

_FEW_EXPANSIONS = 3
_FEW = Premise(functools.partial(few_expansions, _FEW_EXPANSIONS), DEFINED)


class NoProof(Exception):
    """The reason. `hints` has parameters, and an L, for which the premises allow a failure."""

    def __init__(self, reason: str, hints: Sequence[Hint] = ()) -> None:
        super().__init__(reason)
        self.hints = hints


class ClaimProver:
    """For one claim, in the runs of its scope."""

    def __init__(self, entry: Entry, progress: Progress, fresh: bool = False) -> None:
        self._entry, self._fresh, self._progress = entry, fresh, progress

    def prove(self) -> tuple[Proof, list[str]]:
        """The proof, and what it used. Raises `NoProof`."""
        scope = self._entry.scope
        dimensions: Sequence[int] = ()
        try:
            used = self._argue(None)
        except NoProof:
            if not (dimensions := scope.n):
                raise
            used = {each for n in dimensions for each in self._argue(n)}
        names = self._check_bases(used)
        sizes = f"n = {', '.join(map(str, dimensions))}" if dimensions else "every n"
        given = [f"{name} = {value}" for name, value in scope.fixed.items()]
        proof = Proof(
            claim=self._entry.id,
            evidence="smt",
            outcome="proved",
            scope="the runs asked for" if scope.confined else "",
            detail=f"for {_listed([sizes, *given, 'any number of expansions'])}",
        )
        return proof, names

    def bounded(self) -> str | None:
        """Some small runs of which the claim is proved, such as "n <= 2"."""
        if sizes := self._small(()):
            return sizes
        few = f"up to {_FEW_EXPANSIONS} expansions"
        with contextlib.suppress(NoProof):
            self._check_bases(self._argue(None, [_FEW]))
            return few
        return (sizes := self._small([_FEW])) and f"{sizes} and {few}"

    def _small(self, hypothesis: Sequence[Premise]) -> str | None:
        sizes = None
        with contextlib.suppress(NoProof):
            for n in () if self._entry.scope.n else range(1, WRITTEN_OUT + 1):
                self._check_bases(self._argue(n, hypothesis))
                sizes = f"n <= {n}" if n > 1 else "n = 1"
        return sizes

    def _argue(self, n: int | None, hypothesis: Sequence[Premise] = ()) -> _Used:
        """The premises of a proof for this n, or for all. Raises `NoProof`."""
        scope = self._entry.scope
        if scope.variant or scope.boxes:
            raise NoProof("your own claims are proved only of the paper's rules, without bounds")
        self._progress(f"Z3: {self._entry.id}")
        fixed: dict[str, Fraction | int] = {**scope.fixed, **({} if n is None else {"n": n})}
        setups = itertools.starmap(Setup, itertools.product(scope.linesearches, scope.frameworks))
        used: _Used = set()
        try:
            readings = {setup: claim_goals(claim_of(self._entry), setup) for setup in setups}
            for setup, (goals, hazards) in readings.items():
                prover = GoalProver(setup, Budget(), fixed, hypothesis)
                title = FRAMEWORK_KINDS[setup.framework].title
                stuck = f"Z3 found no proof for {title} with the {setup.linesearch} linesearch"
                tasks = [(it.safe, f"`{it.code}` may {it.danger}") for it in hazards]
                for goal, reason in (*((goal, stuck) for goal in goals), *tasks):
                    if (premises := prover.prove(goal)) is None:
                        raise NoProof(reason, _hints({**prover.values, **scope.fixed}, setup))
                    used |= {(premise, setup) for premise in premises}
        except Unreadable as obstacle:
            raise NoProof(f"the prover cannot follow {obstacle}") from None
        except OutOfWork:
            raise NoProof("Z3 reached its limit of work") from None
        except (z3.Z3Exception, ValueError, RecursionError):
            raise NoProof("its numbers or its formulas are too large for the prover") from None
        return used

    def _check_bases(self, used: _Used) -> list[str]:
        """The contracts, and each lemma that was used, must be proved of the code that runs."""
        names, gap = check_bases(used, self._fresh, self._progress)
        if gap:
            raise NoProof(f"its proof needs {gap.claim}, which is not proved here: {gap.detail}")
        return names


def _hints(values: Mapping[str, Fraction], setup: Setup) -> list[Hint]:
    gamma, theta, delta, c = (values.get(name, Fraction(1, 2)) for name in NUMBERS)
    lipschitz = values.get("L", Fraction(1))
    return [(Parameters(gamma, theta, delta, c, *setup), lipschitz)] if values else []


def _listed(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}"
