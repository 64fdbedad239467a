"""One-line changes to the boxes, each of which must make a proof fail.

`python -m proofs_checks.smt.mutations` makes each change to a copy of the source in memory, and
prints the goal that then fails. It exits with 1 if a change goes unnoticed.
"""

import sys
from typing import NamedTuple

from proofs_checks.smt.code import read_sources
from proofs_checks.smt.obligations import ITERATION, LINESEARCH, own
from proofs_checks.smt.path import Unproved
from proofs_checks.smt.prover import discharge


class Mutation(NamedTuple):
    name: str
    file: str
    old: str
    new: str

    def sources(self) -> dict[str, str]:
        sources, module = read_sources(), f"reflam.algorithm.{self.file}"
        if sources[module].count(self.old) != 1:
            raise ValueError(f"{self.old!r} must stand exactly once in {module}")
        return {**sources, module: sources[module].replace(self.old, self.new)}

    def first_failure(self) -> Unproved | None:
        """Among the obligations of the contract that the changed file answers for."""
        sources = self.sources()
        for obligation in own(ITERATION if self.file == "frameworks" else LINESEARCH):
            try:
                discharge(obligation, sources)
            except Unproved as failure:
                return failure
        return None


def _in(file: str, *changes: tuple[str, str, str]) -> list[Mutation]:
    return [Mutation(name, file, old, new) for name, old, new in changes]


MUTATIONS = (
    *_in(
        "linesearches",
        ("gamma halved", ">= gamma * step", ">= gamma / 2 * step"),
        ("a tie refused", ">= gamma * step", "> gamma * step"),
        ("Step 3's test reversed", "f_y - backward.value", "backward.value - f_y"),
        ("Step 3 along d again", "f.at(alpha, -d)", "f.at(alpha, d)"),
        ("the standard Step 5 reversed", "while sufficient(f_y", "while not sufficient(f_y"),
        ("the standard Step 5 with the old step", "gamma, longer.alpha", "gamma, trial.alpha"),
        ("the new Step 5 measured from f(y)", "trial.value - longer.value", "f_y - longer.value"),
        ("the new Step 5 with 1 - delta", "(1 / p.delta - 1)", "(1 - p.delta)"),
        (
            "no expansion past 10^9 times the first step",
            "p.gamma, longer.alpha):",
            "p.gamma, longer.alpha) and trial.alpha < 10**9 * alpha_bar:",
        ),
    ),
    *_in(
        "line",
        ("f called on the wrong side", "self._y_i + d * alpha", "self._y_i - d * alpha"),
        ("a failure turns d round", "0 * alpha_bar, d, f_y", "0 * alpha_bar, -d, f_y"),
    ),
    *_in(
        "frameworks",
        ("theta applied to alpha", "p.theta * s.alpha_bar if", "p.theta * s.alpha if"),
        ("theta applied after a success too", "else s.alpha for", "else p.theta * s.alpha for"),
        ("the coupling dropped", "max(alpha_tilde, floor)", "alpha_tilde"),
        ("the coupling with the least step", "state.max_step", "min(state.alpha_tilde)"),
        ("the direction forgotten", "d = [s.d for", "d = [1 for"),
        ("LAM keeps the old f(y)", "search.alpha, search.value", "search.alpha, f_y"),
        ("LAM does not move the oracle", "f.move(i, y[i], f_y)", "pass"),
        ("modified LAM takes the worst point", "min(enumerate", "max(enumerate"),
        (
            "the coupling dropped for n > 1000",
            "floor = p.c * state.max_step",
            "floor = (0 if len(state.x) > 1000 else 1) * p.c * state.max_step",
        ),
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
