"""Writes Coq's hypotheses from the Python that Z3 proves of the code.

Each condition on a variant becomes one definition with the same arguments. An argument that is no
number has a few cases, and the function is read once for each.
"""

import inspect
from collections.abc import Callable, Iterator, Sequence
from types import FunctionType
from typing import Any, get_origin

from proofs_checks.coq.terms import OF_RECORDS, Verbatim, proposition, text
from proofs_checks.coq.traces import FRAMEWORKS, LINESEARCHES
from proofs_checks.own_claims import premises
from proofs_checks.symbolic.formulas import Goal, Unreadable, as_formula, real
from proofs_checks.symbolic.library import LIBRARY
from proofs_checks.symbolic.reader import SourceReader
from proofs_checks.symbolic.run import arbitrary_run, read
from reflam.claims import any_variant, projection
from reflam.claims.any_variant import Constants
from reflam.kinds import LINESEARCH_KINDS
from reflam.reals import R
from reflam.records import Parameters

FUNCTIONS: dict[str, FunctionType] = {
    name: function
    for module in (any_variant, projection)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__
}

FACTS = [premises.records, premises.values, premises.trials, premises.trial_values]

_LIBRARY = {**LIBRARY, Constants: lambda reader, *numbers: Constants(*numbers)}

# An argument's type in Coq, the term to match on, and each pattern with its value in Python.
_Cases = tuple[str, str, list[tuple[str, object]]]


def theory() -> str:
    """The text of Conditions.v. Raises `Unreadable`."""
    definitions = [_definition(name, function) for name, function in FUNCTIONS.items()]
    return "\n\n".join(["From Reflam Require Import Statements.", *definitions])


def facts() -> str:
    """The text of Facts.v: what Z3 proves of the records of LAM. Raises `Unreadable`."""
    lines = [
        "From Reflam Require Import Sums.",
        "Definition hold {_ : Method} {_ : Objective} {_ : Run} {_ : Tests} (K : nat) :=",
        "match linesearch with",
    ]
    for linesearch in LINESEARCH_KINDS:
        reader = SourceReader(LIBRARY)
        run = arbitrary_run(reader, linesearch, "lam")
        parts = [part for each in FACTS for part in reader.parts(reader.call(each, run))]
        known = (proposition(Goal(guards, as_formula(it)), OF_RECORDS) for guards, it in parts)
        lines += [f"| {LINESEARCHES[linesearch]} =>", " /\\\n".join(f"({it})" for it in known)]
    return "\n".join([*lines, "end."])


def _definition(name: str, function: FunctionType) -> str:
    # With a prime, no name of Python's can hide one of Coq's.
    annotations = {
        f"{it.name}'": it.annotation for it in inspect.signature(function).parameters.values()
    }
    cases = [_cases(*each) for each in annotations.items()]
    binders = " ".join(f"({it} : {each[0]})" for it, each in zip(annotations, cases, strict=True))
    return f"Definition {name} {binders} :=\n{_body(function, cases, ())}."


def _cases(name: str, annotation: object) -> _Cases:
    if annotation in (R, int):
        return "R", "", [("", Verbatim(name))]
    if annotation is bool:
        return "bool", name, [("true", True), ("false", False)]
    if annotation == R | None:
        return "option R", name, [(f"Some {name}", Verbatim(name)), ("None", None)]
    if get_origin(annotation) is Constants:
        names = [f"{name}{field}" for field in Constants._fields]
        constants = Constants[Any]._make(map(Verbatim, names))
        return "R * R * R", name, [(f"({', '.join(names)})", constants)]
    if get_origin(annotation) is Parameters:
        return "Method", f"@linesearch {name}, @framework {name}", list(_methods(name))
    raise Unreadable(f"an argument of type {annotation}")


def _methods(name: str) -> Iterator[tuple[str, object]]:
    numbers = [Verbatim(f"@{field} {name}") for field in ("gamma", "theta", "delta", "c")]
    for linesearch, first in LINESEARCHES.items():
        for framework, second in FRAMEWORKS.items():
            yield f"{first}, {second}", Parameters[Any]._make([*numbers, linesearch, framework])


def _body(
    function: Callable[..., object], left: Sequence[_Cases], given: tuple[object, ...]
) -> str:
    if not left:
        return _result(function, given)
    _, subject, cases = left[0]
    branches = [(pattern, _body(function, left[1:], (*given, it))) for pattern, it in cases]
    if not subject:
        return branches[0][1]
    return f"match {subject} with" + "".join(f"\n| {a} => {b}" for a, b in branches) + "\nend"


def _result(function: Callable[..., object], arguments: tuple[object, ...]) -> str:
    """Inequalities become one proposition, constants a triple, and another tuple a list."""
    result = SourceReader(_LIBRARY).call(function, *arguments)
    if not isinstance(result, tuple):
        return text(read(function, *arguments))
    numbers = [text(real(each)) for each in result]
    return f"({', '.join(numbers)})" if isinstance(result, Constants) else f"[{'; '.join(numbers)}]"
