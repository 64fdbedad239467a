"""What `reflam explain` says of the other ids: supporting theorems and built-in problems."""

from reflam.problems.builtin import BUILTINS
from reflam.report.explain.layout import code, prose, section
from reflam.report.machine import coq

_THEOREMS = {
    "linesearch-ends": "If $f$ is bounded below, Step 5 stops: it cannot keep paying for steps "
    "that grow without limit.",
    "descent-lemma": r"If $\nabla f$ has the Lipschitz constant $L$, then along a coordinate $f$ "
    r"stays within $L t^2/2$ of its tangent at a distance $t$.",
    "assumptions-can-hold": "Some function meets all that the theorems assume.",
    "run-exists": "If $f$ is bounded below, LAM has an endless run from every start.",
    "beginning-extends": "The first iterations of a run are the beginning of an endless one.",
    "fails-iff-still": "All the linesearches of an iteration fail just when it does not move.",
    "step-conditions": "The paper's rules meet the conditions on one linesearch from which Coq "
    "derives the lemmas for any rules. Z3 proves this of the code.",
    "any-variant": "A variant of LAM converges if its moves pay for themselves in $f$, its steps "
    "shrink unless they are paid for, and each linesearch bounds the slope where it starts.",
}

IDS = (*_THEOREMS, *BUILTINS)


def lesson(name: str) -> str:
    if name in BUILTINS:
        about = prose(f"f is {BUILTINS[name].summary}. To minimise it:", "")
        return f"{name}: a built-in problem\n\n{about}\n  reflam run {name}"
    statement = coq.statement(name.replace("-", "_"))
    parts = [f"{name}: a theorem that the proofs rest on", prose(_THEOREMS[name], "")]
    return "\n\n".join([*parts, *section("In Coq", [code(statement)] if statement else [])])
