"""Sequences of symbolic length, and Python's builtins for them."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NoReturn

import z3

from proofs_checks.smt.path import All, Path
from proofs_checks.smt.terms import Symbol, Term, Truth, Unsupported

Entry = Callable[[Symbol], Any]


class Vector:
    """A list or a tuple of any length. `at(j)` is its entry j: a term, or a record of terms."""

    def __init__(self, length: Symbol, at: Entry, *, mutable: bool = False) -> None:
        self.path = length.path
        self.length = length
        self.at = at
        self.mutable = mutable

    def __getitem__(self, index: Symbol | int) -> Any:
        return self.at(self._position(index))

    def __setitem__(self, index: Symbol | int, value: Any) -> None:
        self._put(self._position(index), value)

    def append(self, value: Any) -> None:
        self._put(self.length, value)
        self.length += 1

    def index(self, value: Symbol) -> Symbol:
        first, at = self.path.integer("first"), self.at
        self.path.prove("the value is in the list", self._somewhere(lambda j: at(j) == value))
        self.path.note_index(first)
        self.path.assume(
            self.covers(first), at(first) == value, All(first, lambda j: at(j) != value)
        )
        return first

    def covers(self, index: Symbol) -> Truth:
        return (index >= 0) & (index < self.length)

    def __iter__(self) -> NoReturn:
        raise Unsupported("a use of a sequence of symbolic length that the runner has no rule for")

    def __bool__(self) -> bool:
        return bool(self.length > 0)

    def __eq__(self, other: object) -> NoReturn:
        raise Unsupported("a comparison of whole sequences of symbolic length")

    def _position(self, index: Symbol | int) -> Symbol:
        if not isinstance(index, int | Symbol):
            raise Unsupported(f"a {type(index).__name__} as an index")
        if isinstance(index, int):
            index = self.length + index if index < 0 else symbol(self.path, index)
        self.path.prove("each index is in range", self.covers(index))
        self.path.note_index(index)
        return index

    def _put(self, index: Symbol, value: Any) -> None:
        if not self.mutable or self.path.in_comprehension:
            raise Unsupported("a change to a sequence that must stay as it is")
        at = self.at
        self.at = lambda j: choose(j == index, value, at(j))

    def _somewhere(self, test: Callable[[Symbol], Truth]) -> Truth:
        j = self.path.integer("j")
        return Truth(self.path, z3.Exists(j.z3, (self.covers(j) & test(j)).z3))


def symbol(path: Path, value: Symbol | int) -> Symbol:
    return Symbol(path, path.term(value))


def arbitrary(
    path: Path, stem: str, *, indices: int = 1, sort: Any = z3.RealSort
) -> Callable[..., Any]:
    """Entries about which nothing is known: an uninterpreted function of the indices."""
    domain = [z3.IntSort(path.context)] * indices
    function = z3.Function(path.name(stem), *domain, sort(path.context))
    return lambda *at: _wrap(path, function(*map(path.term, at)))


def as_vector(path: Path, values: Vector | Sequence[Any]) -> Vector:
    if isinstance(values, Vector):
        return values
    *earlier, last = values

    def at(j: Symbol) -> Any:
        return reduce(lambda rest, it: choose(j == it[0], it[1], rest), enumerate(earlier), last)

    return Vector(symbol(path, len(values)), at)


def choose(condition: Truth | bool, yes: Any, no: Any) -> Any:
    """`yes if condition else no` as one term, which keeps the path whole."""
    if not isinstance(condition, Truth):
        return yes if condition else no
    path = condition.path
    if isinstance(yes, tuple):
        return _like(yes, [choose(condition, *pair) for pair in zip(yes, no, strict=True)])
    if isinstance(yes, Vector):
        length = choose(condition, yes.length, no.length)
        return Vector(length, lambda j: choose(condition, yes.at(j), no.at(j)))
    return _wrap(path, z3.If(condition.z3, path.term(yes), path.term(no)))


def equal(a: Any, b: Any, probe: Symbol | None = None) -> Truth:
    """Terms or records are equal. Sequences in them are compared at the arbitrary `probe`."""
    if isinstance(a, tuple):
        pairs = zip(a, b, strict=True)
        return reduce(Truth.__and__, [equal(*pair, probe) for pair in pairs])
    if isinstance(a, Vector) and probe is not None:
        return a.length.equals(b.length) & equal(a.at(probe), b.at(probe))
    truth = a == b
    assert isinstance(truth, Truth)
    return truth


def _wrap(path: Path, term: z3.ExprRef) -> Term:
    return Truth(path, term) if z3.is_bool(term) else Symbol(path, term)


def _like(record: tuple[Any, ...], fields: list[Any]) -> tuple[Any, ...]:
    return type(record)(*fields) if hasattr(record, "_fields") else tuple(fields)


def _substitute(value: Any, old: Symbol, new: Symbol) -> Any:
    if isinstance(value, Term):
        return _wrap(value.path, z3.substitute(value.z3, (old.z3, new.z3)))
    if isinstance(value, tuple):
        return _like(value, [_substitute(field, old, new) for field in value])
    if isinstance(value, Vector):
        at = value.at
        return Vector(_substitute(value.length, old, new), lambda j: _substitute(at(j), old, new))
    if isinstance(value, int):
        return symbol(old.path, value)
    raise Unsupported(f"a comprehension that makes a {type(value).__name__}")


def each(element: Callable[[Any], Any], values: Any) -> Any:
    """`[element(value) for value in values]`."""
    if not isinstance(values, Vector):
        return [element(value) for value in values]
    with values.path.comprehension(values.length) as i:
        made = element(values.at(i))
    return Vector(values.length, lambda j: _substitute(made, i, j), mutable=True)


def conditional(condition: Any, yes: Callable[[], Any], no: Callable[[], Any]) -> Any:
    """`yes() if condition else no()`. A comprehension cannot branch, so there it is one term."""
    if isinstance(condition, Truth) and condition.path.in_comprehension:
        return choose(condition, yes(), no())
    return yes() if condition else no()


def call(builtin: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
    """One of `BUILTINS`, by its rule where a symbol needs one."""
    first = arguments[0] if arguments else None
    if isinstance(first, Vector):
        return _VECTOR_RULES[builtin](*arguments, **options)
    if any(isinstance(argument, Symbol) for argument in arguments) and not options:
        if builtin is range and len(arguments) <= 2:
            return _range(*arguments)
        if builtin in (max, min):
            beats = operator.gt if builtin is max else operator.lt
            return reduce(lambda best, new: choose(beats(new, best), new, best), arguments)
    return builtin(*arguments, **options)


def _range(*bounds: Any) -> Vector:
    start, stop = bounds if len(bounds) == 2 else (0, *bounds)
    return Vector(choose(stop > start, stop - start, 0), lambda j: j + start)


def _copy(values: Vector, *, mutable: bool) -> Vector:
    return Vector(values.length, values.at, mutable=mutable)


def _enumerate(values: Vector) -> Vector:
    at = values.at
    return Vector(values.length, lambda j: (j, at(j)))


def _extreme(values: Vector, key: Callable[[Any], Any], beats: Callable[[Any, Any], Truth]) -> Any:
    """As in Python, the first of the entries that no other beats."""
    path, keys = values.path, each(key, values).at
    path.prove("max and min are given an entry", values.length > 0)
    best = path.integer("best")
    path.note_index(best)
    path.assume(
        values.covers(best),
        All(values.length, lambda j: ~beats(keys(j), keys(best))),
        All(best, lambda j: beats(keys(best), keys(j))),
    )
    return values.at(best)


def _itself(value: Any) -> Any:
    return value


_VECTOR_RULES: dict[Callable[..., Any], Callable[..., Any]] = {
    len: lambda values: values.length,
    list: lambda values: _copy(values, mutable=True),
    tuple: lambda values: _copy(values, mutable=False),
    enumerate: _enumerate,
    max: lambda values, *, key=_itself: _extreme(values, key, operator.gt),
    min: lambda values, *, key=_itself: _extreme(values, key, operator.lt),
}

BUILTINS = frozenset({"range", *(builtin.__name__ for builtin in _VECTOR_RULES)})
