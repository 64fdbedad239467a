"""What stands in for the functions that are not read: builtins, roots, and the checks."""

import ast
import functools
import itertools
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_checks.exact import check, enclosure
from proofs_checks.symbolic.expressions import Primitive
from proofs_checks.symbolic.formulas import (
    Below,
    Condition,
    Formula,
    Unreadable,
    apply,
    as_formula,
    conjunction,
    for_all,
    index,
    is_int,
    negation,
    ordered,
    real,
    total,
)
from proofs_checks.symbolic.operators import arithmetic, divide, part
from proofs_checks.symbolic.reader import SourceReader
from proofs_checks.symbolic.sequences import Indexed, OnePass, Selection
from reflam.claims.inequality import Inequality, LogInequality, RootInequality
from reflam.problems.piecewise import moved

N = Formula("n", (), "index")
_MAX_RANGE = 1000


class Checked(NamedTuple):
    """In place of a `Check`."""

    formula: Formula


def point(whole: Formula) -> Indexed:
    return Indexed(N, lambda i: Formula("entry", (whole, i)), whole)


def whole(reader: SourceReader, vector: object) -> Formula:
    """A point as one formula. One that the claim has built is given by its entries."""
    if not isinstance(vector, Indexed):
        raise Unreadable("a point that is not built from those of the run, entry by entry")
    if vector.whole is not None:
        return vector.whole
    reader.require(ordered(N, vector.length, N), "be given a point of the wrong length")
    (((loop,), entry),) = reader.parts(replace(vector, length=N))
    assert isinstance(loop, Below)
    return Formula("built", (*loop, real(entry)), "point")


def _moved(reader: SourceReader, y: object, i: object, step: object) -> Indexed:
    reader.require(ordered(0, i, apply("-", N, 1)), "be out of range")
    return point(Formula("move", (whole(reader, y), index(i), real(step)), "point"))


def _copy(reader: SourceReader, items: object = ()) -> object:
    """`list` or `tuple`."""
    if isinstance(items, Indexed | Selection):
        return replace(items)
    if not isinstance(items, OnePass):
        return tuple(reader.each(items))
    if items.row:
        return reader.row(items)
    parts = reader.parts(items)
    if not any(guards for guards, _ in parts):
        return tuple(item for _, item in parts)
    if items.afresh is None:
        raise Unreadable("a list made from this generator")
    return Selection(items.afresh)


def _sum(reader: SourceReader, numbers: object, start: object = 0) -> Formula:
    terms = [total(guards, number) for guards, number in reader.parts(numbers)]
    if real(start) != real(0) or not terms:
        terms.insert(0, real(start))
    return functools.reduce(functools.partial(apply, "+"), terms)


def _len(reader: SourceReader, sequence: object) -> object:
    if isinstance(sequence, Indexed | tuple):
        return sequence.length if isinstance(sequence, Indexed) else len(sequence)
    if not isinstance(sequence, Selection):
        raise Unreadable("the length of something that is no list")
    return _sum(reader, OnePass((1 for _ in reader.each(sequence)), reader.loops))


def _all(reader: SourceReader, values: object, wanted: bool = True) -> Condition:
    tests = OnePass(map(reader.truth, reader.each(values)), reader.loops)
    parts = reader.parts(tests)
    return conjunction(for_all(guards, it if wanted else negation(it)) for guards, it in parts)


def _extreme(op: str, reader: SourceReader, *given: object, default: object = None) -> Formula:
    """`max` or `min`. Of unknown length, it takes one loop and any tests."""
    parts = reader.parts(given if len(given) > 1 else given[0])
    if not any(guards for guards, _ in parts):
        numbers = [real(number) for _, number in parts] or [real(default)]
        return functools.reduce(functools.partial(apply, op), numbers)
    (loop, *guards), number = parts[0]
    tests = [guard for guard in guards if isinstance(guard, Formula)]
    if len(parts) > 1 or not isinstance(loop, Below) or len(tests) < len(guards):
        raise Unreadable(f"a {op} over more than one loop")
    if default is None:
        reader.require(negation(for_all(parts[0][0], False)), "be given no number")
        if not tests:
            return Formula(f"{op}imum", (*loop, real(number)))
        default = 0 if is_int(number) else Fraction(0)
    signed = real if op == "max" else functools.partial(apply, "negative")
    chosen = as_formula(conjunction(tests))
    return signed(Formula("largest", (*loop, chosen, signed(number), signed(default))))


def _zip(reader: SourceReader, *sequences: Any, strict: bool = False) -> OnePass:
    if all(isinstance(each, tuple) for each in sequences):
        return OnePass(zip(*sequences, strict=strict), reader.loops)
    rows = list(map(reader.row, sequences))
    length = rows[0].length
    for other in (row.length for row in rows if row.length != length):
        reader.require(not strict or ordered(length, other, length), "meet unequal lengths")
        length = index(apply("min", length, other))
    return reader.once(Indexed(length, lambda i: tuple(row.at(i) for row in rows)))


def _enumerate(reader: SourceReader, items: object, start: Any = 0) -> OnePass:
    if isinstance(items, tuple):
        return OnePass(enumerate(items, start), reader.loops)
    row, first = reader.row(items), index(start)
    return reader.once(
        Indexed(row.length, lambda i: (i if start == 0 else apply("+", first, i), row.at(i)))
    )


def _range(reader: SourceReader, first: Any, stop: Any = None, /) -> Indexed | tuple[int, ...]:
    start, stop = (0, first) if stop is None else (first, reader.present(stop))
    if isinstance(start, int) and isinstance(stop, int):
        if stop - start > _MAX_RANGE:
            raise Unreadable(f"a fixed range of more than {_MAX_RANGE:,} numbers")
        return tuple(range(start, stop))
    start, stop = index(start), index(reader.present(stop))
    if start == index(0) and stop.op != "whole":
        return Indexed(stop, lambda i: i)
    length = index(apply("max", apply("-", stop, start), 0))
    return Indexed(length, lambda i: index(apply("+", start, i)))


def _pairwise(reader: SourceReader, items: object) -> OnePass:
    if isinstance(items, tuple):
        return OnePass(itertools.pairwise(items), reader.loops)
    row = reader.row(items)
    return _zip(reader, row, part(reader, row, 1, None))


def _map(reader: SourceReader, function: Any, items: object) -> OnePass:
    return OnePass((reader.call(function, item) for item in reader.each(items)), reader.loops)


def _int(reader: SourceReader, number: object) -> Formula:
    if not is_int(number):
        raise Unreadable("`int`, of a number that may not be whole")
    return real(number)


def _fraction(reader: SourceReader, top: Any, bottom: Any = 1) -> object:
    if isinstance(top, Formula) or isinstance(bottom, Formula):
        return divide(reader, top, bottom)
    return Fraction(top) / bottom


def _sqrt(reader: SourceReader, number: object) -> Formula:
    reader.require(ordered(0, number), "take the root of a negative number")
    return apply("sqrt", number)


def _log(reader: SourceReader, number: object) -> Formula:
    reader.require(apply("<", 0, number, sort="truth"), "take the logarithm of 0 or less")
    return apply("log", number)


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
    bool: lambda reader, value: reader.truth(value),
    enumerate: _enumerate,
    int: _int,
    len: _len,
    list: _copy,
    map: _map,
    max: functools.partial(_extreme, "max"),
    min: functools.partial(_extreme, "min"),
    pow: lambda reader, base, exponent: arithmetic(reader, ast.Pow(), base, exponent),
    range: _range,
    sum: _sum,
    tuple: _copy,
    zip: _zip,
    functools.partial: lambda reader, *given: Primitive(functools.partial(reader.call, *given)),
    itertools.pairwise: _pairwise,
    Fraction: _fraction,
    moved: _moved,
    enclosure.sqrt: _sqrt,
    enclosure.log: _log,
    enclosure.ceil: _function("ceil"),
    check.at_most: _relation("<="),
    check.below: _relation("<"),
    check.equal: _relation("=="),
    check.decided: lambda reader, comparison, k: Checked(meaning(reader, comparison)),
    **{shape: _record(shape) for shape in (Inequality, RootInequality, LogInequality)},
}
