"""One-line changes to the boxes, each of which must make a proof fail.

`python -m proofs_checks.smt.mutations` makes each change to a copy of the source in memory, and
prints the goal that then fails. It exits with 1 if a change goes unnoticed.
"""

import sys
from typing import NamedTuple

from proofs_checks.smt.obligations import ITERATION, LINESEARCH, own
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.code import read_sources
from proofs_checks.smt.runner.path import Unproved


class Mutation(NamedTuple):
    name: str
    file: str  # such as algorithm.rules
    old: str  # its first occurrence is changed
    new: str
    contract: str

    def sources(self) -> dict[str, str]:
        sources, module = read_sources(), f"reflam.{self.file}"
        if self.old not in sources[module]:
            raise ValueError(f"{self.old!r} is not in {module}")
        return {**sources, module: sources[module].replace(self.old, self.new, 1)}

    def first_failure(self) -> Unproved | None:
        """Among the obligations of its contract."""
        prover = Prover(self.sources())
        for obligation in own(self.contract, bounded=self.file == _BOX):
            try:
                prover.discharge(obligation)
            except Unproved as failure:
                return failure
        return None


def _in(file: str, contract: str, *changes: tuple[str, str, str]) -> list[Mutation]:
    return [Mutation(name, file, old, new, contract) for name, old, new in changes]


_BOX = "variants.on_a_box"

MUTATIONS = (
    *_in(
        "algorithm.rules",
        LINESEARCH,
        ("gamma halved", "p.gamma * step", "p.gamma / 2 * step"),
        ("a tie refused", "decrease >= self", "decrease > self"),
        ("the test reversed", "reference - value", "value - reference"),
        ("f called on the wrong side", "f.start + d * alpha", "f.start - d * alpha"),
    ),
    *_in(
        "algorithm.linesearches",
        LINESEARCH,
        ("Step 3 along d again", "alpha, -d,", "alpha, d,"),
        (
            "the standard Step 5 with the old step",
            "f.f_y, trial.alpha / delta",
            "f.f_y, trial.alpha",
        ),
        ("the new Step 5 measured from f(y)", "trial.d, trial.value", "trial.d, f.f_y"),
        ("the new Step 5 with 1 - delta", "(1 / delta - 1)", "(1 - delta)"),
        (
            "no expansion past 10^9 times the first step",
            "        trial = longer\n",
            "        trial = longer\n        if trial.alpha > 10**9 * alpha: break\n",
        ),
    ),
    *_in(
        "algorithm.line", LINESEARCH, ("a failure turns d round", "zero, self.d", "zero, -self.d")
    ),
    *_in(
        _BOX,
        LINESEARCH,
        ("a trial past the bound", "f.oracle.value(f.i, wall)", "f.oracle.value(f.i, wall + d)"),
        ("a cut step keeps its length", "self.min(alpha, d * (wall - f.start))", "alpha"),
    ),
    *_in(
        _BOX,
        ITERATION,
        ("a short success stores its step", "self.max(step, p.theta * search.alpha_bar)", "step"),
    ),
    *_in(
        "algorithm.rules",
        ITERATION,
        ("theta applied to alpha", "p.theta * search.alpha_bar if", "p.theta * search.alpha if"),
        ("theta applied after a success too", "else search.alpha", "else p.theta * search.alpha"),
        ("the coupling dropped", "self.max(alpha_tilde, p.c * max_step)", "alpha_tilde"),
        ("the direction forgotten", "return search.d", "return 1"),
        ("modified LAM takes the worst point", "min(searches", "max(searches"),
        (
            "the coupling dropped for n > 1000",
            "return sweep.max_step",
            "return (0 if len(sweep.state.x) > 1000 else 1) * sweep.max_step",
        ),
    ),
    *_in(
        "algorithm.frameworks",
        ITERATION,
        ("the coupling with the least step", "state.max_step", "min(state.alpha_tilde)"),
        ("LAM keeps the old f(y)", "search.end, search.value", "search.end, f_y"),
        ("LAM does not move the oracle", "f.move(i, y[i], f_y)", "pass"),
    ),
)


def main() -> int:
    unnoticed = False
    for mutation in MUTATIONS:
        failure = mutation.first_failure()
        unnoticed |= failure is None
        print(f"{mutation.name}\n    {failure or 'UNNOTICED: every proof still holds'}", flush=True)
    return int(unnoticed)


if __name__ == "__main__":
    sys.exit(main())
