"""A function's lines, and what its names stand for."""

import ast
import functools
import linecache
from abc import ABCMeta
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import attrgetter
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    MethodType,
    ModuleType,
    NoneType,
    SimpleNamespace,
)
from typing import Any

from proofs_checks.symbolic.formulas import Unreadable

# Exactly these types, since a subclass may give an operator another meaning.
_PLAIN = (
    *(NoneType, bool, int, str, Fraction, range, type, ABCMeta, ModuleType, SimpleNamespace),
    *(FunctionType, BuiltinFunctionType, MethodType, functools.partial),
)

# Stands for a total or a list while a loop adds to it.
GROWING = object()


def is_ours(kind: type) -> bool:
    return kind.__module__.partition(".")[0] in ("reflam", "proofs_checks")


def plain(value: object) -> Any:
    """A value from outside the lines that are read, if using it runs no code that is not read."""
    kind = type(value)
    if isinstance(value, tuple | list) and kind in (tuple, list):
        return tuple(map(plain, value))
    if isinstance(value, dict) and kind is dict:
        return {plain(key): plain(item) for key, item in value.items()}
    if kind in _PLAIN or is_ours(kind):
        return value
    raise Unreadable(f"a value of the type {kind.__name__}")


@dataclass(frozen=True)
class Namespace:
    """The names at one line of a function. Binding one makes a new namespace."""

    code: CodeType
    home: "FunctionType | Namespace"  # has the names that are not this code's own
    names: Mapping[str, Any]
    outer: frozenset[str] | None = None  # in a loop, the names that were bound before it
    changed: frozenset[str] = frozenset()  # the names that some line changes in place
    lists: frozenset[str] = frozenset()  # those of them with a list to which nothing else refers

    def look_up(self, name: str) -> Any:
        if self.names.get(name, GROWING) is not GROWING:
            return self.names[name]
        if name in (*self.code.co_varnames, *self.code.co_cellvars):
            raise Unreadable(f"`{name}`, which one pass of a loop leaves for later")
        home = self.home
        if name in self.code.co_freevars:
            if isinstance(home, Namespace):
                return home.look_up(name)
            return plain((home.__closure__ or ())[self.code.co_freevars.index(name)].cell_contents)
        while isinstance(home, Namespace):
            home = home.home
        for names in attrgetter("__globals__", "__builtins__")(home):
            if name in names:
                return plain(names[name])
        raise Unreadable(f"`{name}`, which is not defined")

    def in_a_loop(self) -> "Namespace":
        return replace(self, outer=frozenset(self.names))

    def bind(self, target: ast.expr, value: Any, shadow: bool = False) -> "Namespace":
        """`shadow` is for a comprehension's own names, which hide the function's."""
        match target:
            case ast.Name(name):
                if not shadow and name in (self.outer or ()):
                    raise Unreadable(f"`{name}`, which one pass of a loop leaves for later")
                if not shadow and name not in (*self.code.co_varnames, *self.code.co_cellvars):
                    raise Unreadable(f"`{name}`, which outlives the call")
                scope = self if shadow or name not in self.names else self.changing(name)
                return replace(scope.having(name, value), lists=self.lists - {name})
            case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
                scope = self
                for one, item in zip(targets, value, strict=True):
                    scope = scope.bind(one, item, shadow)
                return scope
        raise Unreadable(f"the assignment to `{ast.unparse(target)}`")

    def changing(self, name: str) -> "Namespace":
        """Refuses a change that a generator or a function, made earlier, would see."""
        if name in self.code.co_cellvars:
            raise Unreadable(f"`{name}`, which changes, and which a comprehension or a def uses")
        return self

    def having(self, name: str, value: Any) -> "Namespace":
        return replace(self, names={**self.names, name: value})

    def inner(self, name: str, line: int) -> CodeType:
        """The code of a def or a lambda that stands in this one."""
        found = [it for it in _nested(self.code) if (it.co_name, it.co_firstlineno) == (name, line)]
        if len(found) != 1:
            raise Unreadable("two lambdas on one line")
        return found[0]


def lines_of(function: FunctionType) -> list[ast.stmt]:
    """Its body, if that still compiles to the code that Python runs."""
    code = function.__code__
    source = "".join(linecache.getlines(code.co_filename, function.__globals__))
    if (body := _bodies(source).get(code)) is None:
        raise Unreadable(f"`{code.co_name}`, whose source, as it now runs, is not found in a file")
    return body


@functools.cache
def _bodies(source: str) -> dict[CodeType, list[ast.stmt]]:
    try:
        tree = ast.parse(source)
        module = compile(tree, "<source>", "exec", dont_inherit=True)
    except SyntaxError:
        return {}
    # A function's first line is that of its first decorator.
    bodies = {
        (node.name, min([node.lineno, *(it.lineno for it in node.decorator_list)])): node.body
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
    }
    # A lambda is known by its line alone, so it must be the only one there.
    lambdas = [node for node in ast.walk(tree) if isinstance(node, ast.Lambda)]
    on_line = Counter(node.lineno for node in lambdas)
    for node in (it for it in lambdas if on_line[it.lineno] == 1):
        bodies["<lambda>", node.lineno] = [ast.Return(node.body)]
    places = {code: (code.co_name, code.co_firstlineno) for code in _nested(module)}
    return {code: bodies[place] for code, place in places.items() if place in bodies}


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)
