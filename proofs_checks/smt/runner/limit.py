"""Each question has a limit in Z3's own units of work, and none in seconds."""

from collections.abc import Sequence
from typing import Any

LIMIT = 1_000_000


class Limited:
    """The base of a solver."""

    most_work = 0  # on one question
    _work = 0  # so far, in the solver's context

    def limit(self, solver: Any, share: int = 1) -> None:
        # Z3 would otherwise take Ctrl-C for itself, and answer "unknown".
        solver.set(rlimit=max(LIMIT // share, 1), ctrl_c=False)

    def check(self, solver: Any, assumptions: Sequence[Any] = ()) -> str:
        """One of sat, unsat and unknown."""
        answer = str(solver.check(*assumptions))
        before, self._work = self._work, solver.statistics().get_key_value("rlimit count")
        self.most_work = max(self.most_work, self._work - before)
        return answer
