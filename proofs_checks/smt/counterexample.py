"""Z3 looks for a run of the code in which the printed fall of Φ is false."""

from contextlib import suppress
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from proofs_checks.smt.runner.algebra import Algebra
from proofs_checks.smt.runner.path import Exploration, Path, Refuted, Unproved
from proofs_checks.smt.runner.symbols import Symbol
from proofs_checks.smt.setting import parameters, says
from proofs_checks.witnesses import Witness
from reflam.algorithm.assembly import assemble
from reflam.algorithm.rules import Rules
from reflam.claims.phi_decrease import phi_decrease
from reflam.records import LinesearchName, initial_state

_CALLS = 3


def find_phi_counterexample(
    linesearch: LinesearchName, *, max_theta: Fraction = Fraction(1)
) -> Witness | None:
    """A witness that has just been replayed exactly, or None if Z3 finds none.

    f is x²/2, and the first iteration may call it three times. Z3 chooses x₀, α̃₀ and the four
    parameters. `max_theta` = 1/2 shuts out the failure case, and leaves the second cause.
    """
    solver = Algebra()
    unknowns: dict[str, Symbol] = {}

    def first_iteration(path: Path) -> None:
        p, x0, alpha0 = parameters(path, linesearch, "lam"), path.real("x0"), path.real("alpha0")
        path.assume(alpha0 > 0, p.theta <= max_theta)
        unknowns.update(zip(p._fields[:4], p[:4], strict=True), x0=x0, alpha0=alpha0)
        state: Any = initial_state([x0], x0 * x0 / 2, [alpha0])
        it = assemble(p, Rules[Any]())(_HalfSquare(path), state)
        steps = {"step_before": it.before.max_step, "step_after": it.after.max_step}
        facts: Any = SimpleNamespace(decrease=it.decrease, **steps)
        path.prove(phi_decrease.id, says(phi_decrease.definition(facts, p)))

    with suppress(Unproved):
        try:
            Exploration(solver).run(first_iteration)
        except Refuted:
            values = solver.example([unknown.expression for unknown in unknowns.values()])
            return _witness(linesearch, dict(zip(unknowns, values, strict=True)))
    return None


def _witness(linesearch: LinesearchName, numbers: dict[str, Any]) -> Witness | None:
    witness = Witness(name="Z3", refutes=phi_decrease.id, linesearches=(linesearch,), **numbers)
    violation = witness.replay(linesearch)
    return witness if violation and violation.claim == witness.refutes else None


class _HalfSquare:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._calls = 0

    def value(self, i: int, coordinate: Any, /) -> Any:
        self._calls += 1
        if self._calls > _CALLS:
            self._path.end()
        return coordinate * coordinate / 2

    def move(self, i: int, coordinate: Any, value: Any, /) -> None:
        """In one dimension a trial replaces all of y."""
