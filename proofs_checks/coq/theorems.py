"""Which theorem proves which claim, read off the statements. Nothing here runs Coq."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from proofs_checks.proof import REGION_P
from reflam.claims import any_variant

THEORIES = Path(__file__).parent / "theories"

# How the names of its two files begin: for the paper's method, on a box, or for any variant.
Family = Literal["", "Box", "Variant"]

# No claims, but without them the claims could be empty, or about something else.
_SUPPORTING = {
    "assumptions-can-hold",
    "run-exists",
    "beginning-extends",
    "fails-iff-still",
    "no-walls",
    "rules-qualify",
    "smoothness",
}
_DEFINITION = r"^Definition ({}) :=.*?\.$"


@dataclass(frozen=True)
class Theorem:
    """`Definition NAME` in a family's Statements.v, which its Theorems.v proves as NAME."""

    claim: str
    scope: str = ""  # empty if the theorem is the whole claim
    family: Family = ""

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
        return f"proofs_checks/coq/theories/{self.family}Statements.v:{self._find()[1]}"

    @property
    def premises(self) -> tuple[Callable[..., object], ...]:
        """The conditions that it asks of a variant, beside how the linesearches are chained."""
        words = set(re.findall(r"\w+", self.statement)) - {self.name}
        conditions = inspect.getmembers(any_variant, inspect.isgeneratorfunction)
        return tuple(function for name, function in conditions if name in words)

    def _find(self) -> tuple[str, int]:
        text = _statements(self.family)
        found = re.search(_DEFINITION.format(self.name), text, re.MULTILINE | re.DOTALL)
        if found is None:
            # Coq will then refuse the theorem, and say why.
            return "", 1
        return found[0], text.count("\n", 0, found.start()) + 1


def _statements(family: Family) -> str:
    return (THEORIES / f"{family}Statements.v").read_text(encoding="utf-8")


def _stated(family: Family) -> list[Theorem]:
    text = _statements(family).rpartition("End Definitions.")[2]
    return [
        Theorem(found[1].replace("_", "-"), REGION_P if "region_P" in found[0] else "", family)
        for found in re.finditer(_DEFINITION.format(r"\w+"), text, re.MULTILINE | re.DOTALL)
    ]


STATED = (*_stated(""), *_stated("Box"), *_stated("Variant"))
THEOREMS, BOX_THEOREMS, VARIANT_THEOREMS = (
    tuple(it for it in STATED if it.family == family and it.claim not in _SUPPORTING)
    for family in ("", "Box", "Variant")
)
# The lemmas as printed, which hold of any rules that meet their premises, and on any box.
GENERAL = tuple(it for it in VARIANT_THEOREMS if it.claim in {each.claim for each in THEOREMS})
