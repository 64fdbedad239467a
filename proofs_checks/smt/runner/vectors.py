"""Sequences of symbolic length, and Python's builtins for them."""

import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, NoReturn

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.path import All, Path
from proofs_checks.smt.runner.symbols import (
    Symbol,
    Term,
    Truth,
    Unsupported,
    choose,
    expression,
    like,
    wrap,
)


class Vector:
    """A list or a tuple of any length. `at(j)` is its entry j: a term, or a record of terms."""

    def __init__(
        self,
        length: Symbol,
        at: Callable[[Any], Any],
        *,
        mutable: bool = False,
        noting: bool = True,
    ) -> None:
        self.path: Path = length.path
        self.length = length
        self.at = at
        self.mutable = mutable
        self.noting = noting  # whether universal facts are used at the indices that code reads

    def __getitem__(self, index: Symbol | int | slice) -> Any:
        return self._slice(index) if isinstance(index, slice) else self.at(self._position(index))

    def __setitem__(self, index: Symbol | int, value: Any) -> None:
        self._put(self._position(index), value)

    def append(self, value: Any) -> None:
        self._put(self.length, value)
        self.length += 1

    def index(self, value: Symbol) -> Symbol:
        path, at = self.path, self.at
        noted = [Symbol(path, index) for index in path.indices]
        found = (self.covers(j) & (at(j) == value) for j in noted)
        path.prove("the value is in the list", reduce(operator.or_, found, False))
        first = self.somewhere("first")
        path.assume(at(first) == value, All(first, lambda j: at(j) != value))
        return first

    def covers(self, index: Symbol) -> Truth:
        return (index >= 0) & (index < self.length)

    def somewhere(self, stem: str) -> Symbol:
        """An unknown index. The sequence must be known to have an entry."""
        index = self.path.integer(stem)
        self.path.assume(self.covers(index))
        self.path.note_index(index)
        return index

    def otherwise(self, condition: Truth, other: "Vector") -> "Vector":
        length, at, other_at = choose(condition, self.length, other.length), self.at, other.at
        return Vector(length, lambda j: choose(condition, at(j), other_at(j)))

    def __iter__(self) -> NoReturn:
        raise Unsupported("this use of a sequence that can have any length, as search.trials can")

    __len__ = __iter__

    def __bool__(self) -> bool:
        return bool(self.length > 0)

    def __eq__(self, other: object) -> NoReturn:
        raise Unsupported("a comparison of whole sequences of symbolic length")

    def _position(self, index: Symbol | int) -> Symbol:
        if not isinstance(index, int | Symbol) or expression(index).kind != "int":
            raise Unsupported("an index that is not an integer")
        if isinstance(index, int):
            index = self.length + index if index < 0 else symbol(self.path, index)
        self.path.prove("each index is in range", self.covers(index))
        if self.noting:
            self.path.note_index(index)
        return index

    def _slice(self, part: slice) -> "Vector":
        at, length, start = self.at, self.length, part.start
        if start is None and part.stop is None and part.step == -1:
            return Vector(length, lambda j: at(length - 1 - j))
        if start is None or part.stop is not None or part.step is not None:
            raise Unsupported("a slice other than [start:] and [::-1]")
        self.path.prove("each slice is in range", start >= 0, start <= length)
        return Vector(length - start, lambda j: at(j + start))

    def _put(self, index: Symbol, value: Any) -> None:
        self.path.require_effects()
        if not self.mutable:
            raise Unsupported("a change to a sequence that must stay as it is")
        at = self.at
        self.at = lambda j: choose(j == index, value, at(j))


def symbol(path: Path, value: object) -> Symbol:
    return Symbol(path, expression(value))


def as_vector(path: Path, values: Vector | Sequence[Any]) -> Vector:
    if isinstance(values, Vector):
        return values
    *earlier, last = values

    def at(j: Symbol) -> Any:
        return reduce(lambda rest, it: choose(j == it[0], it[1], rest), enumerate(earlier), last)

    return Vector(symbol(path, len(values)), at)


def equal(a: Any, b: Any, probe: Symbol | None = None) -> Any:
    """Terms or records are equal. Sequences in them are compared at the arbitrary `probe`."""
    if isinstance(a, tuple):
        return reduce(operator.and_, [equal(*pair, probe) for pair in zip(a, b, strict=True)])
    if isinstance(a, Vector) and probe is not None:
        return a.length.equals(b.length) & equal(a.at(probe), b.at(probe))
    return a == b


def _instance(value: Any, old: Symbol, new: Symbol) -> Any:
    if isinstance(value, tuple):
        return like(value, [_instance(field, old, new) for field in value])
    if isinstance(value, Vector):
        at = value.at
        return Vector(_instance(value.length, old, new), lambda j: _instance(at(j), old, new))
    return wrap(old.path, e.instance(expression(value), old.expression, expression(new)))


def each(element: Callable[[Any], Any], values: Any, collect: Callable[[Any], Any] = list) -> Any:
    """`[element(value) for value in values]`. It runs once, at an arbitrary index."""
    if not isinstance(values, Vector):
        return collect(map(element, values))
    with values.path.any_index(values.length) as i:
        made = values.path.merged(lambda: element(values.at(i)))
    return Vector(values.length, partial(_instance, made, i), mutable=True)


def joined(*sequences: Any) -> Any:
    """`[*a, *b]`."""
    path = next((it.path for it in sequences if isinstance(it, Vector)), None)
    if path is None:
        return [entry for sequence in sequences for entry in sequence]

    def join(a: Vector, b: Vector) -> Vector:
        return Vector(
            a.length + b.length, lambda j: choose(j < a.length, a.at(j), b.at(j - a.length))
        )

    filled = [it for it in sequences if isinstance(it, Vector) or it]
    return reduce(join, [_copy(as_vector(path, it), mutable=False) for it in filled])


def call(builtin: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
    """One of `BUILTINS`, by its rule where a symbol needs one."""
    first = arguments[0] if arguments else None
    if isinstance(first, Vector):
        return _VECTOR_RULES[builtin](*arguments, **options)
    if builtin in (max, min) and "key" not in options:
        values = first if isinstance(first, list | tuple) else arguments
        if term := next(([it] for it in values if isinstance(it, Term)), None):
            pick = e.larger if builtin is max else e.smaller
            return Symbol(term[0].path, reduce(pick, map(expression, values)))
    if builtin is range and len(arguments) <= 2 and any(isinstance(it, Term) for it in arguments):
        start, stop = arguments if len(arguments) == 2 else (0, *arguments)
        return Vector(call(max, stop - start, 0), lambda j: j + start)
    return builtin(*arguments, **options)


def _copy(values: Vector, *, mutable: bool) -> Vector:
    return Vector(values.length, values.at, mutable=mutable, noting=values.noting)


def _enumerate(values: Vector) -> Vector:
    at = values.at
    return Vector(values.length, lambda j: (j, at(j)))


def _extreme(beats: Callable[[Any, Any], Truth], values: Vector, *, key: Any = None) -> Any:
    """As in Python, the first of the entries that no other beats."""
    path, keys = values.path, (values if key is None else each(key, values)).at
    path.prove("max and min are given an entry", values.length > 0)
    best = values.somewhere("best")
    path.assume(All(values.length, lambda j: ~beats(keys(j), keys(best))))
    if key is not None:
        path.assume(All(best, lambda j: beats(keys(best), keys(j))))
    return values.at(best)


def _quantified(wanted: bool, values: Vector) -> Truth:
    """`any` looks for a true entry, and `all` for a false one."""
    path, at = values.path, each(lambda entry: bool(entry) == wanted, values).at
    found, where = path.unknown("found", "bool")(), path.integer("where")
    path.note_index(where)
    path.assume(
        found.implies(values.covers(where) & at(where)),
        All(values.length, lambda j: at(j).implies(found)),
    )
    answer: Truth = found if wanted else ~found
    return answer


_VECTOR_RULES: dict[Callable[..., Any], Callable[..., Any]] = {
    len: lambda values: values.length,
    list: partial(_copy, mutable=True),
    tuple: partial(_copy, mutable=False),
    enumerate: _enumerate,
    max: partial(_extreme, operator.gt),
    min: partial(_extreme, operator.lt),
    all: partial(_quantified, False),
    any: partial(_quantified, True),
}

BUILTINS = frozenset({"range", *(builtin.__name__ for builtin in _VECTOR_RULES)})
