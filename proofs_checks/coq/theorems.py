"""Which theorem proves which claim, and where its statement stands. Nothing here runs Coq."""

import re
from dataclasses import dataclass
from pathlib import Path

from proofs_checks.proof import REGION_P

THEORIES = Path(__file__).parent / "theories"


@dataclass(frozen=True)
class Theorem:
    """`Definition NAME` in Statements.v, which `Theorem NAME` in Theorems.v proves."""

    claim: str
    scope: str = ""  # empty if the theorem is the whole claim

    @property
    def name(self) -> str:
        return self.claim.replace("-", "_")

    @property
    def statement(self) -> str:
        """Its text in Coq."""
        return self._find()[0]

    @property
    def source(self) -> str:
        """Its file, within the installed package, and its line."""
        return f"proofs_checks/coq/theories/Statements.v:{self._find()[1]}"

    def _find(self) -> tuple[str, int]:
        text = (THEORIES / "Statements.v").read_text(encoding="utf-8")
        found = re.search(rf"^Definition {self.name} :=.*?\.$", text, re.MULTILINE | re.DOTALL)
        if found is None:
            # Coq will then refuse the theorem, and say why.
            return "", 1
        return found[0], text.count("\n", 0, found.start()) + 1


THEOREMS = (
    Theorem("linesearch-ends"),
    Theorem("descent-lemma"),
    Theorem("sufficient-decrease"),
    Theorem("linesearch-decrease"),
    Theorem("step-recursion"),
    Theorem("psi-decrease"),
    Theorem("phi-decrease", REGION_P),
    Theorem("phi-decrease-repaired"),
    Theorem("coordinate-bound"),
    Theorem("gradient-bound"),
    Theorem("gradient-bound-sharp"),
    Theorem("step-sum"),
    Theorem("steps-vanish"),
    Theorem("convergence"),
    Theorem("iteration-bound", REGION_P),
    Theorem("iteration-bound-repaired"),
    Theorem("evaluation-bound-repaired"),
    Theorem("modified-complexity"),
    Theorem("lam-complexity"),
)

# No claim, but without them the claims could be empty, or about something else.
SUPPORT = (
    Theorem("assumptions-can-hold"),
    Theorem("run-exists"),
    Theorem("beginning-extends"),
    Theorem("fails-iff-still"),
)
