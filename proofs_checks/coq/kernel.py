"""Builds the proofs, and checks that each has its stated type and rests on no axiom of ours."""

from collections.abc import Iterable
from pathlib import Path

from proofs_checks.coq.theorems import SUPPORT, THEOREMS
from proofs_checks.coq.workspace import Refused, Workspace
from proofs_checks.proof import Progress

# Each after those that it requires.
FILES = (
    "Statements",
    "Trace",
    "Sums",
    "Descent",
    "Linesearch",
    "Existence",
    "Iteration",
    "Gradient",
    "Complexity",
    "Checker",
    "Theorems",
    "Agreement",
    "Lines",
)

# What the standard library's reals and their analysis assume.
ALLOWED_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)


def build(space: Workspace, theories: Path, progress: Progress) -> None:
    for name in FILES:
        progress(f"Coq: {name}.v")
        space.compile(name, (theories / f"{name}.v").read_text(encoding="utf-8"))


def check_theorems(space: Workspace, others: Iterable[str] = ()) -> None:
    """Refuse the library if a theorem differs from its statement, or anything is assumed.

    `others` are the full names of further terms of the library that may assume nothing.
    """
    others = list(others)
    terms = [
        *(f"(Theorems.{t.name} : Statements.{t.name})" for t in (*THEOREMS, *SUPPORT)),
        "(Checker.accepts_exact : forall t, Checker.accepts t = true <-> Trace.is_trace t)",
        *others,
    ]
    # Nothing is imported, so an axiom of ours is printed with its file's name, and cannot pass
    # for one on the list. One query for all, because each walks through the whole library.
    modules = sorted({"Theorems", "Checker", *(name.split(".")[0] for name in others)})
    text = f"From Reflam Require {' '.join(modules)}.\nDefinition all := ({', '.join(terms)})."
    if foreign := assumed(space.ask("Assumptions", text, "Print Assumptions all")):
        raise Refused(f"the proofs rest on an axiom or an Admitted: {'; '.join(foreign)}")


def assumed(output: str) -> list[str]:
    """The lines of Print Assumptions that are not allowed, whatever they say."""
    lines = [line for line in output.splitlines() if line and not line[0].isspace()]
    if lines[:1] != ["Axioms:"]:
        return [f"Print Assumptions gave {output[:200]!r}"]
    return [line for line in lines[1:] if line.partition(" :")[0] not in ALLOWED_AXIOMS]
