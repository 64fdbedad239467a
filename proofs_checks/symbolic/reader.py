"""Reads Python functions from their source, and gives their results as formulas.

It knows only Python without side effects: a loop binds no name from outside, its own names end with
the pass, and nothing is changed in place. So no pass of a loop can depend on an earlier one, and
one arbitrary pass stands for all. Anything else is `Unreadable`.
"""

import ast
import functools
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import FunctionType, MethodType
from typing import Any

from proofs_checks.symbolic.formulas import (
    Condition,
    Formula,
    Unreadable,
    apply,
    conjunction,
    disjunction,
    negation,
)
from proofs_checks.symbolic.operators import (
    ARITHMETIC,
    arithmetic,
    comparison,
    either,
    is_known,
    item_at,
)
from proofs_checks.symbolic.sequences import Indexed, OnePass, Selection, Surroundings
from proofs_checks.symbolic.source import Namespace, lines_of


@dataclass(frozen=True)
class Primitive:
    """A function that is not read, because it builds formulas itself."""

    build: Callable[..., Any]


class SourceReader(Surroundings):
    """`library` has what stands in for each function that is not read, with the reader first."""

    def __init__(self, library: Mapping[Any, Callable[..., Any]]) -> None:
        super().__init__()
        self._library = library

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        if isinstance(function, Primitive):
            return function.build(*arguments, **keywords)
        if isinstance(function, functools.partial):
            return self.call(
                function.func, *function.args, *arguments, **{**function.keywords, **keywords}
            )
        if isinstance(function, MethodType):
            return self.call(function.__func__, function.__self__, *arguments, **keywords)
        if function in self._library:
            return self._library[function](self, *arguments, **keywords)
        if not isinstance(function, FunctionType):
            raise Unreadable(f"a call of {getattr(function, '__name__', function)}")
        given = inspect.signature(function, follow_wrapped=False).bind(*arguments, **keywords)
        given.apply_defaults()
        results = self._block(lines_of(function), Namespace(function, given.arguments))
        if inspect.isgeneratorfunction(function):
            return OnePass(results, self.loops)
        *earlier, (_, result) = self.parts(OnePass(results, self.loops))
        for guards, value in reversed(earlier):
            tests = [guard for guard in guards if isinstance(guard, Formula)]
            result = either(conjunction(tests), value, result)
        return result

    def attribute(self, owner: Any, name: str) -> Any:
        if isinstance(owner, Formula | Indexed | Selection | OnePass):
            if isinstance(owner, Formula) and name == "bit_length":
                return Primitive(lambda: apply("bit_length", owner))
            raise Unreadable(f"the attribute {name} of a number or a sequence")
        match inspect.getattr_static(owner, name, None):
            case property(fget=getter) | functools.cached_property(func=getter):
                return self.call(getter, owner)
        if not hasattr(owner, name):
            raise Unreadable(f"the attribute {name}, which an arbitrary run does not have")
        return getattr(owner, name)

    def _block(self, lines: Sequence[ast.stmt], scope: Namespace) -> Iterator[Any]:
        """What the lines yield, or else what they return, each under its guards."""
        yields = inspect.isgeneratorfunction(scope.function)
        for number, line in enumerate(lines, start=1):
            match line:
                case ast.Expr(ast.Constant()) | ast.Pass():
                    pass
                case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                    scope = scope.bind(target, self._value(value, scope))
                case ast.Expr(ast.Yield(ast.expr() as value)):
                    yield self._item(value, scope)
                case ast.Expr(ast.YieldFrom(value)):
                    yield from self.each(self._value(value, scope))
                case ast.For(target, sequence, body, []) if yields:
                    for item in self.each(self._value(sequence, scope)):
                        yield from self._block(body, scope.in_a_loop().bind(target, item))
                case ast.If(condition, body, otherwise):
                    test = self._test(condition, scope)
                    for case, branch in ((test, body), (negation(test), otherwise)):
                        for _ in self.where(case):
                            yield from self._block([*branch, *lines[number:]], scope)
                    return
                case ast.Continue():
                    return
                case ast.Return(None) if yields and scope.outer is None:
                    return
                case ast.Return(ast.expr() as value) if not yields:
                    yield self._value(value, scope)
                    return
                case _:
                    text = ast.unparse(line).splitlines()[0]
                    raise Unreadable(f"`{text}`, in {scope.function.__name__}")
        if not yields:
            yield None

    def _value(self, node: ast.expr, scope: Namespace) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return scope.look_up(name)
            case ast.Attribute(owner, name):
                return self.attribute(self._value(owner, scope), name)
            case ast.Subscript(sequence, index):
                return item_at(self._value(sequence, scope), self._value(index, scope))
            case ast.Call(function, arguments, keywords) if all(each.arg for each in keywords):
                given = self._value(ast.Tuple(arguments), scope)
                if isinstance(given, tuple):
                    named = {str(each.arg): self._value(each.value, scope) for each in keywords}
                    return self.call(self._value(function, scope), *given, **named)
            case ast.Tuple(items) | ast.List(items):
                return self.listed(lambda: self._display(items, scope))
            case ast.ListComp(item, clauses):
                return self.listed(lambda: self._comprehension(item, clauses, scope))
            case ast.GeneratorExp(item, clauses):
                return OnePass(self._comprehension(item, clauses, scope), self.loops)
            case ast.BinOp(left, sign, right) if type(sign) in ARITHMETIC:
                return arithmetic(sign, self._value(left, scope), self._value(right, scope))
            case ast.UnaryOp(ast.USub(), operand):
                number = self._value(operand, scope)
                return -number if is_known(number) else apply("negative", number)
            case ast.UnaryOp(ast.Not(), operand):
                return negation(self._test(operand, scope))
            case ast.Compare(left, signs, rights):
                sides = [self._value(side, scope) for side in (left, *rights)]
                return conjunction(list(map(comparison, signs, sides, sides[1:])))
            case ast.BoolOp(sign, [first, *others]):
                rest = ast.BoolOp(sign, others) if len(others) > 1 else others[0]
                value = self._value(first, scope)
                test = self.truth(value)
                goes_on = test if isinstance(sign, ast.And) else negation(test)
                if goes_on is False:
                    return value
                if isinstance(value, Formula) and value.sort == "truth":
                    value = isinstance(sign, ast.Or)
                return either(goes_on, self._value(rest, scope), value)
            case ast.IfExp(condition, yes, no):
                test = self._test(condition, scope)
                if isinstance(test, bool):
                    return self._value(yes if test else no, scope)
                return either(test, self._value(yes, scope), self._value(no, scope))
        raise Unreadable(f"`{ast.unparse(node)}`, in {scope.function.__name__}")

    def _test(self, node: ast.expr, scope: Namespace) -> Condition:
        if isinstance(node, ast.BoolOp):
            join = conjunction if isinstance(node.op, ast.And) else disjunction
            return join(self._test(each, scope) for each in node.values)
        return self.truth(self._value(node, scope))

    def _item(self, node: ast.expr, scope: Namespace) -> Any:
        """A generator that outlived its pass of a loop would see the names of a later pass."""
        item = self._value(node, scope)
        if _has_generator(item):
            raise Unreadable("a generator inside a sequence")
        return item

    def _display(self, items: Sequence[ast.expr], scope: Namespace) -> Iterator[Any]:
        for item in items:
            if isinstance(item, ast.Starred):
                yield from self.each(self._value(item.value, scope))
            else:
                yield self._value(item, scope)

    def _comprehension(
        self, item: ast.expr, clauses: Sequence[ast.comprehension], scope: Namespace
    ) -> Iterator[Any]:
        if not clauses:
            yield self._item(item, scope)
            return
        for value in self.each(self._value(clauses[0].iter, scope)):
            inner = scope.bind(clauses[0].target, value, shadow=True)
            for _ in self.where(conjunction(self._test(test, inner) for test in clauses[0].ifs)):
                yield from self._comprehension(item, clauses[1:], inner)


def _has_generator(value: object) -> bool:
    inside = value if isinstance(value, tuple) else ()
    return isinstance(value, OnePass) or any(map(_has_generator, inside))
