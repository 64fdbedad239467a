"""Formulas and goals in Coq's syntax. The names are those of Statements, Sums and Agreement.v."""

from collections.abc import Mapping
from fractions import Fraction

from proofs_checks.symbolic.formulas import Below, Formula, Goal, Unreadable, apply
from proofs_checks.symbolic.library import N

_SEARCH = "(searches {0} {1})"
_TRIAL = f"(nth {{2}} (trials {_SEARCH}) (trial 0 0 0))"

_FORMS = {
    # Arithmetic and logic.
    **{sign: f"{{}} {sign} {{}}" for sign in ("+", "-", "*", "/", "<", "<=")},
    **{name: name for name in ("True", "False")},
    "==": "{} = {}",
    "**": "{} ^ {}",
    "power": "Rpower {} {}",
    "negative": "- {}",
    "number": "{}",
    "abs": "Rabs {}",
    "max": "Rmax {} {}",
    "min": "Rmin {} {}",
    "sqrt": "sqrt {}",
    "log": "ln {}",
    "ceil": "ceiling {}",
    "not": "~ {}",
    "and": "{} /\\ {}",
    "if": "choice {} {} {}",
    # Indices, and loops over them.
    "variable": "v{}",
    "index": "{}%nat",
    "next": "S {}",
    "previous": "pred {}",
    "count": "INR {}",
    "all": "forall {0}, ({0} < {1})%nat -> {2}",
    **{name: name + " {1} (fun {0} => {2})" for name in ("sum", "maximum", "minimum")},
    "largest": "largest {1} (fun {0} => {2}) (fun {0} => {3}) {4}",
    # The problem and the method.
    **{name: name for name in ("n", "gamma", "theta", "delta", "c", "L", "f_min")},
    **{name: name for name in ("K", "J")},
    "epsilon": "eps",
    **{name: name + " {} {} {}" for name in ("move", "least_slope", "most_slope")},
    "entry": "{} {}",
    # The run.
    **{name: name + " {}" for name in ("f", "grad", "x", "D", "M", "evaluations")},
    **{name: name + " (states {}) {}" for name in ("alpha_tilde", "d")},
    **{name: f"{name} {_SEARCH}" for name in ("f_y", "alpha_bar", "alpha", "d_hat", "value")},
    **{name: f"{name} {_TRIAL}" for name in ("trial_alpha", "trial_d", "trial_value")},
    "y": "y {} {}",
    "projected": "projected kappa {}",
    "failed": f"failed {_SEARCH} = true",
    "trials": f"length (trials {_SEARCH})",
    "gradient_squared": "G {} ^ 2",
    "least_gradient_squared": "minimum {} (fun j => G j ^ 2)",
    "gradient_sum": "sum {} (fun j => G j ^ 2)",
    "step_sum": "sum {} (fun j => M (S j) ^ 2)",
    "gap": "Delta",
}

# The facts of the records have more words. In a goal, `whole` would misread a negative index.
OF_RECORDS = {
    **_FORMS,
    "whole": "whole {}",
    **{
        f"trial_{name}": f"test_{name} {{}} {{}} {{}}"
        for name in ("coordinate", "reference", "decrease", "step", "accepted")
    },
}

# (n − 1).bit_length() is ⌈log₂ n⌉.
_LOG_N = apply("bit_length", apply("-", N, 1))


class Verbatim(Formula):
    """A formula whose `op` is its text in Coq."""


def text(term: Formula | int | Fraction, forms: Mapping[str, str] = _FORMS) -> str:
    if not isinstance(term, Formula):
        return str(term)
    if isinstance(term, Verbatim):
        return f"({term.op})"
    if term == _LOG_N:
        return "log_n"
    if term.op not in forms:
        raise Unreadable(f"this use of {term.op}")
    written = forms[term.op].format(*(text(it, forms) for it in term.args))
    return written if written.isidentifier() else f"({written})"


def proposition(goal: Goal, forms: Mapping[str, str] = _FORMS) -> str:
    guards = [
        "forall {0}, ({0} < {1})%nat".format(*map(text, it))
        if isinstance(it, Below)
        else text(it, forms)
        for it in goal.guards
    ]
    return " -> ".join([*guards, text(goal.check, forms)])
