"""What stands in for the functions that are not read: builtins, roots, and the checks."""

import functools
import itertools
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_checks.exact import check, enclosure
from proofs_checks.symbolic.formulas import (
    Below,
    Condition,
    Formula,
    Unreadable,
    apply,
    as_formula,
    conjunction,
    for_all,
    negation,
    real,
    total,
)
from proofs_checks.symbolic.reader import SourceReader
from proofs_checks.symbolic.sequences import Indexed, OnePass
from reflam.claims.inequality import Inequality, LogInequality, RootInequality
from reflam.problems.piecewise import moved


class Checked(NamedTuple):
    """In place of a `Check`."""

    formula: Formula


def point(whole: Formula) -> Indexed:
    return Indexed(Formula("n", (), "index"), lambda i: Formula("entry", (whole, i)), whole)


def whole(vector: object) -> Formula:
    if not isinstance(vector, Indexed) or vector.whole is None:
        raise Unreadable("a point that the claim has built itself")
    return vector.whole


def _moved(reader: SourceReader, y: object, i: Formula, step: object) -> Indexed:
    return point(Formula("move", (whole(y), i, real(step)), "point"))


def _sum(reader: SourceReader, numbers: object, start: object = 0) -> Formula:
    terms = [total(guards, number) for guards, number in reader.parts(numbers)]
    if real(start) != real(0) or not terms:
        terms.insert(0, real(start))
    return functools.reduce(functools.partial(apply, "+"), terms)


def _len(reader: SourceReader, sequence: object) -> object:
    if isinstance(sequence, Indexed | tuple):
        return sequence.length if isinstance(sequence, Indexed) else len(sequence)
    return _sum(reader, OnePass((1 for _ in reader.each(sequence)), reader.loops))


def _all(reader: SourceReader, values: object, wanted: bool = True) -> Condition:
    tests = OnePass(map(reader.truth, reader.each(values)), reader.loops)
    parts = reader.parts(tests)
    return conjunction(for_all(guards, it if wanted else negation(it)) for guards, it in parts)


def _extreme(op: str, reader: SourceReader, *given: object, default: object = None) -> Formula:
    """`max` or `min`. Of unknown length, it takes one loop, and with a `default` also tests."""
    parts = reader.parts(given if len(given) > 1 else given[0])
    if not any(guards for guards, _ in parts):
        numbers = [real(number) for _, number in parts] or [real(default)]
        return functools.reduce(functools.partial(apply, op), numbers)
    match parts:
        case [((Below() as loop,), number)] if default is None:
            return Formula(f"{op}imum", (*loop, real(number)))
        case [((Below() as loop, *guards), number)] if op == "max" and default is not None:
            tests = [guard for guard in guards if isinstance(guard, Formula)]
            if len(tests) == len(guards):
                chosen = as_formula(conjunction(tests))
                return Formula("largest", (*loop, chosen, real(number), real(default)))
    raise Unreadable(f"this form of {op}")


def _zip(reader: SourceReader, *sequences: Any, strict: bool = False) -> OnePass:
    if all(isinstance(each, tuple) for each in sequences):
        return OnePass(zip(*sequences, strict=strict), reader.loops)
    if not all(isinstance(it, Indexed) and it.length == sequences[0].length for it in sequences):
        raise Unreadable("zip or enumerate, on sequences that may differ in length")
    row = Indexed(sequences[0].length, lambda i: tuple(each.at(i) for each in sequences))
    return OnePass(reader.each(row), reader.loops)


def _range(reader: SourceReader, length: object) -> Indexed | tuple[int, ...]:
    if isinstance(length, Formula) and length.sort == "index":
        return Indexed(length, lambda i: i)
    if isinstance(length, int):
        return tuple(range(length))
    raise Unreadable("a range whose length was computed")


def _pairwise(reader: SourceReader, items: object) -> OnePass:
    if not isinstance(items, tuple):
        raise Unreadable("pairwise, on a sequence of unknown length")
    return OnePass(itertools.pairwise(items), reader.loops)


def _fraction(reader: SourceReader, top: Any, bottom: Any = 1) -> object:
    if isinstance(top, Formula) or isinstance(bottom, Formula):
        return apply("/", top, bottom)
    return Fraction(top) / bottom


def _relation(op: str) -> Callable[..., Checked]:
    return lambda reader, lhs, rhs, k=None: Checked(apply(op, lhs, rhs, sort="truth"))


def meaning(reader: SourceReader, comparison: object) -> Formula:
    """Each shape of inequality as its class's docstring reads it."""
    match comparison:
        case Inequality(lhs, rhs):
            pass
        case RootInequality(square, a, b, r, m):
            lhs = apply("sqrt", square)
            rhs = apply("*", apply("sqrt", m), apply("+", a, apply("*", b, apply("sqrt", r))))
        case LogInequality(lhs, constant, terms, base):
            logs = tuple(apply("*", weight, apply("log", value)) for weight, value in terms)
            rhs = apply("+", constant, apply("/", _sum(reader, logs), apply("log", base)))
        case _:
            raise Unreadable(f"a {type(comparison).__name__} in place of an inequality")
    return apply("<=", lhs, rhs, sort="truth")


def _function(op: str) -> Callable[..., Formula]:
    return lambda reader, number: apply(op, number)


def _record(kind: type) -> Callable[..., object]:
    return lambda reader, *fields, **named: kind(*fields, **named)


LIBRARY: dict[Any, Callable[..., Any]] = {
    abs: _function("abs"),
    all: _all,
    any: lambda reader, values: negation(_all(reader, values, wanted=False)),
    enumerate: lambda reader, items: _zip(reader, _range(reader, _len(reader, items)), items),
    len: _len,
    max: functools.partial(_extreme, "max"),
    min: functools.partial(_extreme, "min"),
    range: _range,
    sum: _sum,
    zip: _zip,
    itertools.pairwise: _pairwise,
    Fraction: _fraction,
    moved: _moved,
    enclosure.sqrt: _function("sqrt"),
    enclosure.log: _function("log"),
    enclosure.ceil: _function("ceil"),
    check.at_most: _relation("<="),
    check.below: _relation("<"),
    check.equal: _relation("=="),
    check.decided: lambda reader, comparison, k: Checked(meaning(reader, comparison)),
    **{shape: _record(shape) for shape in (Inequality, RootInequality, LogInequality)},
}
