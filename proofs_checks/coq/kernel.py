"""Builds the proofs, and checks that each has its stated type and rests on no axiom of ours."""

from collections.abc import Iterable

from proofs_checks.coq import conditions
from proofs_checks.coq.theorems import STATED, THEORIES
from proofs_checks.coq.workspace import Refused, Workspace
from proofs_checks.proof import Progress

# Each after those that it requires. Two are written from the Python code.
FILES = (
    "Statements",
    "Conditions",
    "BoxStatements",
    "VariantStatements",
    "Trace",
    "Sums",
    "Descent",
    "Constants",
    "Variant",
    "Potential",
    "Gradient",
    "Complexity",
    "Linesearch",
    "Iteration",
    "Existence",
    "Paper",
    "Checker",
    "BoxTheorems",
    "Theorems",
    "VariantTheorems",
    "Agreement",
    "Facts",
    "Records",
    "Lines",
)
WRITTEN = {"Conditions": conditions.theory, "Facts": conditions.facts}

# What the standard library's reals and their analysis assume.
ALLOWED_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)


def build(space: Workspace, progress: Progress, names: Iterable[str] = FILES) -> None:
    for name in names:
        progress(f"Coq: {name}.v")
        if name in WRITTEN:
            space.compile(name, WRITTEN[name]())
        else:
            space.compile(name, (THEORIES / f"{name}.v").read_text(encoding="utf-8"))


def check_theorems(space: Workspace, others: Iterable[str] = ()) -> None:
    """Refuse the library if a theorem differs from its statement, or anything is assumed.

    `others` are the full names of further terms of the library that may assume nothing.
    """
    terms = [
        *(f"({t.family}Theorems.{t.name} : {t.family}Statements.{t.name})" for t in STATED),
        "(Checker.accepts_exact : forall t, Checker.accepts t = true <-> Trace.is_trace t)",
        "(Records.make_a_run : Records.statement)",
        *others,
    ]
    # Nothing is imported, so an axiom of ours is printed with its file's name, and cannot pass
    # for one on the list. One query for all, because each walks through the whole library.
    modules = " ".join(sorted({term.lstrip("(").split(".")[0] for term in terms}))
    text = f"From Reflam Require {modules}.\nDefinition all := ({', '.join(terms)})."
    if foreign := assumed(space.ask("Assumptions", text, "Print Assumptions all")):
        raise Refused(f"the proofs rest on an axiom or an Admitted: {'; '.join(foreign)}")


def assumed(output: str) -> list[str]:
    """The lines of Print Assumptions that are not allowed, whatever they say."""
    lines = [line for line in output.splitlines() if line and not line[0].isspace()]
    if lines[:1] != ["Axioms:"]:
        return [f"Print Assumptions gave {output[:200]!r}"]
    return [line for line in lines[1:] if line.partition(" :")[0] not in ALLOWED_AXIOMS]
