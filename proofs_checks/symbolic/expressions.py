"""Python's expressions, as formulas. None of them changes anything."""

import ast
import functools
import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from types import ModuleType, SimpleNamespace
from typing import Any

from proofs_checks.symbolic.formulas import (
    Condition,
    Formula,
    Unreadable,
    apply,
    conjunction,
    is_int,
    negation,
)
from proofs_checks.symbolic.operators import (
    ARITHMETIC,
    arithmetic,
    comparison,
    either,
    is_known,
    item_at,
    part,
)
from proofs_checks.symbolic.sequences import Indexed, OnePass, Perhaps, Selection, Surroundings
from proofs_checks.symbolic.source import Namespace, is_ours, plain

_MAX_STEPS = 50_000


@dataclass(frozen=True)
class Primitive:
    """A function that is not read, because it builds formulas itself."""

    build: Callable[..., Any]


@dataclass(frozen=True)
class LocalFunction:
    """A def or a lambda inside the lines that are read."""

    node: ast.FunctionDef | ast.Lambda
    scope: Namespace


class Expressions(Surroundings):
    _steps = 0

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        raise NotImplementedError

    def attribute(self, owner: Any, name: str) -> Any:
        if name == "bit_length" and is_int(owner):
            return Primitive(lambda: apply("bit_length", owner))
        if isinstance(owner, ModuleType) and name in vars(owner):
            return plain(vars(owner)[name])
        is_record = is_ours(type(owner)) or type(owner) in (SimpleNamespace, Fraction)
        stands_in = Formula | Indexed | Selection | OnePass | Perhaps | Primitive | LocalFunction
        if not is_record or isinstance(owner, stands_in) or name.startswith("__"):
            raise Unreadable(f"`.{name}`, of something that is no record of the run")
        match inspect.getattr_static(owner, name, None):
            case property(fget=getter) | functools.cached_property(func=getter):
                return self.call(getter, owner)
        if not hasattr(owner, name):
            raise Unreadable(f"`.{name}`, which an arbitrary run does not have")
        return plain(getattr(owner, name))

    def value(self, node: ast.expr, scope: Namespace) -> Any:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise Unreadable(f"code whose branches take more than {_MAX_STEPS:,} steps to read")
        known = len(self.hazards)
        result = self._value(node, scope)
        self.blame(node, known)
        return result

    def blame(self, node: ast.AST, known: int) -> None:
        """The hazards since the first `known` are this code's, unless they are a part's."""
        for place, hazard in enumerate(self.hazards[known:], start=known):
            if not hazard.code:
                self.hazards[place] = hazard._replace(code=ast.unparse(node))

    def test(self, node: ast.expr, scope: Namespace) -> Condition:
        if not isinstance(node, ast.BoolOp):
            return self.truth(self.value(node, scope))
        sense = (lambda test: test) if isinstance(node.op, ast.And) else negation
        goes_on: Condition = True
        for each in node.values:
            if goes_on is not False:
                test = self.given(goes_on, functools.partial(self.test, each, scope))
                goes_on = conjunction([goes_on, sense(test)])
        return sense(goes_on)

    def item(self, node: ast.expr, scope: Namespace) -> Any:
        """A generator or a function that outlived its pass would see the names of a later one."""
        item = self.value(node, scope)
        if _is_lazy(item):
            raise Unreadable("a generator or a function inside a sequence")
        return item

    def _value(self, node: ast.expr, scope: Namespace) -> Any:
        match node:
            case ast.Constant(value):
                return plain(value)
            case ast.Name(name):
                return scope.look_up(name)
            case ast.Attribute(owner, name):
                return self.attribute(self.value(owner, scope), name)
            case ast.Subscript(sequence, ast.Slice(start, stop, None)):
                ends = (end and self.present(self.value(end, scope)) for end in (start, stop))
                return part(self, self.value(sequence, scope), *ends)
            case ast.Subscript(sequence, key):
                return item_at(self, self.value(sequence, scope), self.value(key, scope))
            case ast.Call(function, arguments, keywords) if all(each.arg for each in keywords):
                called = self.value(function, scope)
                given = self.listed(lambda: self._display(arguments, scope, self.value))
                if isinstance(given, tuple):
                    named = {str(each.arg): self.value(each.value, scope) for each in keywords}
                    return self.call(called, *given, **named)
            case ast.Lambda():
                return LocalFunction(node, scope)
            case ast.Tuple(items) | ast.List(items):
                return self.listed(lambda: self._display(items, scope, self.item))
            case ast.Dict(keys, items) if all(isinstance(key, ast.Constant) for key in keys):
                names = (self.value(key, scope) for key in keys if key)
                return dict(zip(names, [self.item(item, scope) for item in items], strict=True))
            case ast.ListComp(item, clauses) | ast.GeneratorExp(item, clauses):
                return self._comprehension(node, item, clauses, scope)
            case ast.BinOp(left, sign, right) if type(sign) in ARITHMETIC:
                return arithmetic(self, sign, self.value(left, scope), self.value(right, scope))
            case ast.UnaryOp(ast.USub(), operand):
                number = self.present(self.value(operand, scope))
                return -number if is_known(number) else apply("negative", number)
            case ast.UnaryOp(ast.Not(), operand):
                return negation(self.test(operand, scope))
            case ast.Compare(left, signs, rights):
                sides = [self.value(side, scope) for side in (left, *rights)]
                links = zip(signs, sides, sides[1:], strict=False)
                return conjunction([comparison(self, *link) for link in links])
            case ast.BoolOp(sign, [first, *others]):
                rest = ast.BoolOp(sign, others) if len(others) > 1 else others[0]
                value = self.value(first, scope)
                test = self.truth(value)
                goes_on = test if isinstance(sign, ast.And) else negation(test)
                if goes_on is False:
                    return value
                if isinstance(value, Formula) and value.sort == "truth":
                    value = isinstance(sign, ast.Or)
                return either(goes_on, self.given(goes_on, lambda: self.value(rest, scope)), value)
            case ast.IfExp(condition, yes, no):
                test = self.test(condition, scope)
                if isinstance(test, bool):
                    return self.value(yes if test else no, scope)
                one = self.given(test, lambda: self.value(yes, scope))
                return either(test, one, self.given(negation(test), lambda: self.value(no, scope)))
        raise Unreadable(f"`{ast.unparse(node)}`, in {scope.code.co_name}")

    def _display(
        self, items: Sequence[ast.expr], scope: Namespace, read: Callable[..., Any]
    ) -> Iterator[Any]:
        for item in items:
            if isinstance(item, ast.Starred):
                yield from self.each(self.value(item.value, scope))
            else:
                yield read(item, scope)

    def _comprehension(
        self, node: ast.expr, item: ast.expr, clauses: list[ast.comprehension], scope: Namespace
    ) -> Any:
        # Python evaluates the first sequence at once, even for a generator.
        first = self.value(clauses[0].iter, scope)
        if len(clauses) == 1 and not clauses[0].ifs and _has_row(first):
            row = self.row(first)

            def at(i: Formula) -> Any:
                return self.item(item, scope.bind(clauses[0].target, row.at(i), shadow=True))

            self.parts(Indexed(row.length, at))
            mapped = Indexed(row.length, lambda i: self.again(lambda: at(i)))
            return mapped if isinstance(node, ast.ListComp) else self.once(mapped)
        unused = [first]

        def items() -> Iterator[Any]:
            sequence = unused.pop() if unused else self.value(clauses[0].iter, scope)
            return self._items(item, clauses, sequence, scope)

        if isinstance(node, ast.ListComp):
            return self.listed(items)
        return OnePass(items(), self.loops, afresh=items)

    def _items(
        self, item: ast.expr, clauses: list[ast.comprehension], sequence: Any, scope: Namespace
    ) -> Iterator[Any]:
        clause, *rest = clauses
        for value in self.each(sequence):
            inner = scope.bind(clause.target, value, shadow=True)
            for _ in self.where(self.test(ast.BoolOp(ast.And(), clause.ifs), inner)):
                if rest:
                    yield from self._items(item, rest, self.value(rest[0].iter, inner), inner)
                else:
                    yield self.item(item, inner)


def _has_row(sequence: object) -> bool:
    return isinstance(sequence, Indexed) or (isinstance(sequence, OnePass) and bool(sequence.row))


def _is_lazy(value: object) -> bool:
    inside = value if isinstance(value, tuple) else ()
    return isinstance(value, OnePass | LocalFunction) or any(map(_is_lazy, inside))
