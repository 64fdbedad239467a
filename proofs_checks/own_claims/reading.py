"""A user's claim, and the premises, as goals about an arbitrary run of one setup."""

import functools
import inspect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from proofs_checks.exact.run import Run, norm_squared
from proofs_checks.own_claims.translation import Meanings
from proofs_checks.symbolic.formulas import (
    Formula,
    Goal,
    Unreadable,
    apply,
    as_formula,
    ordered,
    real,
)
from proofs_checks.symbolic.library import LIBRARY, Checked, N, point
from proofs_checks.symbolic.reader import SourceReader
from proofs_checks.symbolic.run import arbitrary_run
from proofs_checks.symbolic.sequences import Hazard, OnePass
from reflam.claims import any_variant
from reflam.records import FrameworkName, LinesearchName

# What a premise about a point, or about a segment from it, is given.
POINT = Formula("argument", (0,), "point")
ARGUMENTS = (POINT, Formula("argument", (1,), "index"), Formula("argument", (2,)))


class Setup(NamedTuple):
    linesearch: LinesearchName
    framework: FrameworkName


def claim_goals(claim: Callable[..., Any], setup: Setup) -> tuple[list[Goal], list[Hazard]]:
    """The claim's inequalities, and what must hold for it to reach them. Raises `Unreadable`."""
    reader, run = _begin(setup)
    try:
        parts = reader.parts(OnePass(_inequalities(reader, reader.returns(claim, run)), 0))
    except RecursionError:
        raise Unreadable("a function that calls itself") from None
    except (TypeError, ValueError, LookupError, ArithmeticError, AttributeError) as error:
        raise Unreadable(f"an operation that gives the reader a {type(error).__name__}") from error
    hazards = {hazard.safe: hazard for hazard in reader.hazards}
    return list(dict.fromkeys(Goal(*part) for part in parts)), list(hazards.values())


def _inequalities(reader: SourceReader, results: Iterator[Any]) -> Iterator[Formula]:
    """As `user_claim` takes them: one pair, or any number of pairs, or None."""
    for result in results:
        if isinstance(result, tuple) and result and not isinstance(result[0], tuple):
            result = (result,)
        for pair in reader.each(() if result is None else result):
            if not (type(pair) is tuple and len(pair) == 2):
                raise Unreadable("something that is yielded and is no pair")
            if any(isinstance(it, bool) or getattr(it, "sort", "") == "truth" for it in pair):
                raise Unreadable("a side that is True or False")
            yield ordered(*map(reader.present, pair))


@functools.cache
def premise_goals(definition: Callable[..., Any], setup: Setup) -> tuple[Goal, ...]:
    reader, run = _begin(setup)
    given = (run, point(POINT), *ARGUMENTS[1:])[: len(inspect.signature(definition).parameters)]
    return tuple(
        Goal(guards, fact.formula if isinstance(fact, Checked) else as_formula(fact))
        for guards, fact in reader.parts(reader.call(definition, *given))
        if fact is not True
    )


@functools.cache
def meanings(setup: Setup) -> Meanings:
    """The quantities of the lemmas that the records define, and y."""
    reader, run = _begin(setup)
    k, i = (Formula("argument", (place,), "index") for place in range(2))
    j = Formula("variable", (0,), "index")
    iterations: Any = run.iterations
    it = iterations.at(k)
    search, earlier = it.searches.at(j), apply("<", j, i, sort="truth")
    move = apply("*", search.d, search.alpha)
    entry = reader.call(any_variant.start, it.before.x.at(j), move, earlier, run.parameters)
    formulas = {
        "M": reader.attribute(it.before, "max_step"),
        "D": reader.attribute(it, "decrease"),
        "gradient_squared": reader.call(norm_squared, reader.call(run.grad, it.before.x)),
        "y": Formula("built", (j, N, real(entry)), "point"),
    }

    def given(formula: Formula, *values: Formula) -> Formula:
        return formula.replacing(dict(zip((k, i), values, strict=False)))

    return {op: functools.partial(given, formula) for op, formula in formulas.items()}


def _begin(setup: Setup) -> tuple[SourceReader, Run]:
    reader = SourceReader(LIBRARY)
    return reader, arbitrary_run(reader, *setup)
