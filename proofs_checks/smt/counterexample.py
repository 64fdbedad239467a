"""Z3 looks for a run of the code in which the printed fall of Φ is false."""

from contextlib import suppress
from fractions import Fraction

import z3

from proofs_checks.smt.code import Code, read_sources
from proofs_checks.smt.path import Exploration, Path, Refuted, Unproved
from proofs_checks.smt.setting import parameters, says
from proofs_checks.smt.terms import Symbol
from proofs_checks.witnesses import Witness
from reflam.records import LinesearchName

_CALLS = 3


def find_phi_counterexample(
    linesearch: LinesearchName, *, max_theta: Fraction = Fraction(1)
) -> Witness | None:
    """A witness that has just been replayed exactly, or None if Z3 finds none.

    f is x²/2, and the first iteration may call it three times. Z3 chooses x₀, α̃₀ and the four
    parameters. `max_theta` = 1/2 shuts out the failure case, and leaves the second cause.
    """
    code, exploration = Code(read_sources(), rewrite=False), Exploration()
    unknowns: dict[str, Symbol] = {}

    def first_iteration(path: Path) -> None:
        path.algebraic = True
        p, x0, alpha0 = parameters(path, linesearch, "lam"), path.real("x0"), path.real("alpha0")
        path.assume(alpha0 > 0, p.theta <= max_theta)
        unknowns.update(zip(p._fields[:4], p[:4], strict=True), x0=x0, alpha0=alpha0)
        state = code.records.initial_state([x0], x0 * x0 / 2, [alpha0])
        it = code.framework("lam")(_HalfSquare(path), state, code.linesearch(linesearch), p, None)
        steps = {"step_before": it.before.max_step, "step_after": it.after.max_step}
        path.prove("phi-decrease", *says("phi-decrease", p, decrease=it.decrease, **steps))

    with suppress(Unproved):
        try:
            exploration.run(first_iteration)
        except Refuted:
            return _witness(linesearch, exploration.solver.model, unknowns)
    return None


def _witness(
    linesearch: LinesearchName, model: z3.ModelRef, unknowns: dict[str, Symbol]
) -> Witness | None:
    numbers = {}
    for name, unknown in unknowns.items():
        value = model.eval(unknown.z3, model_completion=True)
        numbers[name] = (value.approx(30) if z3.is_algebraic_value(value) else value).as_fraction()
    witness = Witness(name="Z3", refutes="phi-decrease", linesearches=(linesearch,), **numbers)
    violation = witness.replay(linesearch)
    return witness if violation and violation.claim == witness.refutes else None


class _HalfSquare:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._calls = 0

    def value(self, i: int, coordinate: Symbol, /) -> Symbol:
        self._calls += 1
        if self._calls > _CALLS:
            self._path.end()
        return coordinate * coordinate / 2

    def move(self, i: int, coordinate: Symbol, value: Symbol, /) -> None:
        """In one dimension a trial replaces all of y."""
