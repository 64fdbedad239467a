"""A function's lines, and what its names stand for."""

import ast
import functools
import linecache
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from types import CodeType, FunctionType
from typing import Any

from proofs_checks.symbolic.formulas import Unreadable


@dataclass(frozen=True)
class Namespace:
    """The names at one line of a function. Binding one makes a new namespace."""

    function: FunctionType
    names: Mapping[str, Any]
    outer: frozenset[str] | None = None  # in a loop, the names that were bound before it

    def look_up(self, name: str) -> Any:
        code = self.function.__code__
        if name in self.names:
            return self.names[name]
        if name in (*code.co_varnames, *code.co_cellvars):
            raise Unreadable(f"{name}, which one pass of a loop leaves for later")
        if name in code.co_freevars and self.function.__closure__:
            return self.function.__closure__[code.co_freevars.index(name)].cell_contents
        for names in (self.function.__globals__, self.function.__builtins__):
            if name in names:
                return names[name]
        raise Unreadable(f"{name}, which is not defined")

    def in_a_loop(self) -> "Namespace":
        return replace(self, outer=frozenset(self.names))

    def bind(self, target: ast.expr, value: Any, shadow: bool = False) -> "Namespace":
        """`shadow` is for a comprehension's own names, which hide the function's."""
        match target:
            case ast.Name(name):
                # The next pass would see the new value, and so would a generator made earlier.
                seen_later = (*(self.outer or ()), *self.function.__code__.co_cellvars)
                if name in self.names and name in seen_later and not shadow:
                    raise Unreadable(f"{name}, which is given a second value")
                return replace(self, names={**self.names, name: value})
            case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
                scope = self
                for one, item in zip(targets, value, strict=True):
                    scope = scope.bind(one, item, shadow)
                return scope
        raise Unreadable(f"the assignment to `{ast.unparse(target)}`")


def lines_of(function: FunctionType) -> list[ast.stmt]:
    """Its body, if that still compiles to the code that Python runs."""
    code = function.__code__
    source = "".join(linecache.getlines(code.co_filename, function.__globals__))
    if (body := _bodies(source).get(code)) is None:
        raise Unreadable(f"{code.co_name}, which no `def` in a file defines as it now runs")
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
    places = {code: (code.co_name, code.co_firstlineno) for code in _nested(module)}
    return {code: bodies[place] for code, place in places.items() if place in bodies}


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)
