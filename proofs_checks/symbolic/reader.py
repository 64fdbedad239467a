"""Reads Python functions from their source, and gives their results as formulas.

One arbitrary pass of a loop stands for all, so a pass must not depend on an earlier one. A loop
binds no name from outside, and its own names end with the pass. It may change three things, whose
values are then known in closed form:

- a total, by `+=` or `-=`, which it does not read;
- a list, by `append`, which it does not read;
- entry i of a list in pass i, to a value that depends on no other entry.

Nothing that outlives a call is changed. Anything else is `Unreadable`.
"""

import ast
import functools
import inspect
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from types import FunctionType, MethodType
from typing import Any

from proofs_checks.symbolic.changes import (
    Update,
    before_pass,
    changed_in,
    may_hold,
    unknown_but,
    with_entry,
)
from proofs_checks.symbolic.expressions import Expressions, LocalFunction, Primitive
from proofs_checks.symbolic.formulas import (
    Formula,
    Guard,
    Unreadable,
    apply,
    conjunction,
    negation,
    real,
    total,
)
from proofs_checks.symbolic.operators import ARITHMETIC, arithmetic, either, place_in
from proofs_checks.symbolic.sequences import Indexed, OnePass, Selection
from proofs_checks.symbolic.source import GROWING, Namespace, lines_of, plain

_Lines = Generator[Any, None, Namespace]


class SourceReader(Expressions):
    """`library` has what stands in for each function that is not read, with the reader first."""

    def __init__(self, library: Mapping[Any, Callable[..., Any]]) -> None:
        super().__init__()
        self._library = library

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        results = self.returns(function, *arguments, **keywords)
        *earlier, (_, result) = self.parts(OnePass(results, self.loops))
        for guards, value in reversed(earlier):
            tests = [guard for guard in guards if isinstance(guard, Formula)]
            result = either(conjunction(tests), value, result)
        return result

    def returns(self, function: Any, /, *arguments: Any, **keywords: Any) -> Iterator[Any]:
        """What the call returns on each of its branches, under the tests of that branch."""
        match plain(function):
            case Primitive(build):
                yield build(*arguments, **keywords)
            case functools.partial(func=inner, args=first, keywords=named):
                yield from self.returns(inner, *plain(first), *arguments, **plain(named) | keywords)
            case MethodType(__func__=inner, __self__=owner):
                yield from self.returns(inner, plain(owner), *arguments, **keywords)
            case LocalFunction(node, home):
                yield from self._local(node, home, arguments, keywords)
            case _ if function in self._library:
                stand_in = self._library[function]
                _bound(stand_in, function.__name__, (self, *arguments), keywords)
                yield stand_in(self, *arguments, **keywords)
            case FunctionType(__code__=code) if "__signature__" not in vars(function):
                names = _bound(function, code.co_name, arguments, keywords)
                yield from self._body(lines_of(function), Namespace(code, function, names))
            case _:
                raise Unreadable(f"a call of `{getattr(function, '__name__', function)}`")

    def _local(
        self,
        node: ast.FunctionDef | ast.Lambda,
        home: Namespace,
        arguments: Sequence[Any],
        keywords: Mapping[str, Any],
    ) -> Iterator[Any]:
        code = home.inner(getattr(node, "name", "<lambda>"), node.lineno)
        names = [each.arg for each in node.args.args]
        if keywords or ast.unparse(node.args).count("=") or len(names) != len(arguments):
            raise Unreadable(f"a call of `{code.co_name}` with keywords or defaults")
        lines = node.body if isinstance(node.body, list) else [ast.Return(node.body)]
        return self._body(lines, Namespace(code, home, dict(zip(names, arguments, strict=True))))

    def _body(self, lines: Sequence[ast.stmt], scope: Namespace) -> Iterator[Any]:
        scope = replace(scope, changed=frozenset(changed_in(*lines)))
        if scope.code.co_flags & inspect.CO_GENERATOR:
            items = functools.partial(self._block, lines, scope)
            yield OnePass(items(), self.loops, afresh=items)
        else:
            yield from self._block([*lines, ast.Return(None)], scope)

    def _block(self, lines: Sequence[ast.stmt], scope: Namespace) -> Iterator[Any]:
        """What the lines yield or return, and each `Update` in a loop, under its guards."""
        yields = scope.code.co_flags & inspect.CO_GENERATOR
        for number, line in enumerate(lines, start=1):
            match line:
                case ast.If(condition, body, otherwise):
                    test = self.test(condition, scope)
                    for case, branch in ((test, body), (negation(test), otherwise)):
                        for _ in self.where(case):
                            yield from self._block([*branch, *lines[number:]], scope)
                    return
                case ast.Continue():
                    return
                case ast.Return(value) if scope.outer is None and not (yields and value):
                    if not yields:
                        yield value and self.value(value, scope)
                    return
                case _:
                    scope = yield from self._statement(line, scope)

    def _statement(self, line: ast.stmt, scope: Namespace) -> _Lines:
        match line:
            case ast.Expr(ast.Constant()) | ast.Pass():
                return scope
            case ast.FunctionDef(name, decorator_list=[]):
                return scope.bind(ast.Name(name), LocalFunction(line, scope))
            case ast.Assign([ast.Subscript(ast.Name(name), key)], value):
                return (yield from self._store(name, key, value, scope))
            case ast.AugAssign(ast.Subscript(ast.Name(name), key) as entry, sign, value):
                return (yield from self._store(name, key, ast.BinOp(entry, sign, value), scope))
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                result, is_new = self.value(value, scope), self._is_new_list(value, scope)
                scope = self._after_sharing(value, result, scope).bind(target, result)
                if isinstance(target, ast.Name) and is_new and target.id in scope.changed:
                    return replace(scope, lists=scope.lists | {target.id})
                return scope
            case ast.AugAssign(ast.Name(name) as target, sign, value) if type(sign) in ARITHMETIC:
                number, known = real(self.present(self.value(value, scope))), len(self.hazards)
                if scope.names.get(name) is GROWING and isinstance(sign, ast.Add | ast.Sub):
                    adds = isinstance(sign, ast.Add)
                    yield Update(name, "total", number if adds else apply("negative", number))
                    return scope
                result = arithmetic(self, sign, real(scope.look_up(name)), number)
                self.blame(line, known)
                return scope.bind(target, result)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append"), [value], [])):
                item = self.item(value, scope)
                scope = self._after_sharing(value, item, scope)
                if scope.names.get(name) is GROWING:
                    yield Update(name, "append", item)
                    return scope
                return self._extended(name, lambda: iter([item]), scope)
            case ast.Expr(ast.Yield(ast.expr() as value)):
                item = self.item(value, scope)
                yield item
                return self._after_sharing(value, item, scope)
            case ast.Expr(ast.YieldFrom(value)):
                items = self.value(value, scope)
                yield from self.each(items)
                return self._after_sharing(value, items, scope)
            case ast.For(orelse=[]):
                return (yield from self._loop(line, scope))
        raise Unreadable(f"`{ast.unparse(line).splitlines()[0]}`, in {scope.code.co_name}")

    def _loop(self, loop: ast.For, scope: Namespace) -> _Lines:
        sequence = self.value(loop.iter, scope)
        scope = self._after_sharing(loop.iter, sequence, scope)
        # What is already GROWING belongs to a loop around this one.
        kinds = {
            name: kind
            for name, kind in changed_in(loop).items()
            if scope.names.get(name, GROWING) is not GROWING
        }
        inside = scope.in_a_loop()
        for name in kinds:
            if name in (scope.outer or ()):
                raise Unreadable(f"`{name}`, whose entries are changed in a loop within a loop")
            if kinds[name] != "entry":
                inside = inside.changing(name).having(name, GROWING)
        lists = {name: scope.names[name] for name in kinds if kinds[name] == "entry"}
        sequence = self.row(sequence) if lists else sequence
        stored = self._stored(loop, sequence, inside, lists) if lists else {}

        def passes(items: Any) -> Iterator[Any]:
            for item in self.each(items):
                here = inside.bind(loop.target, item)
                for name, rows in stored.items():
                    here = here.having(name, rows(self._variable))
                yield from self._block(loop.body, here)

        def appended(name: str, before: Namespace = scope) -> Iterator[Any]:
            for result in passes(sequence if lists else self.value(loop.iter, before)):
                if isinstance(result, Update) and result.name == name:
                    yield result.value

        outer = len(self.guards)
        for result in passes(sequence):
            if not (isinstance(result, Update) and result.name in kinds):
                yield result
            elif result.kind != kinds[result.name]:
                raise Unreadable(f"`{result.name}`, which a loop changes in two ways")
            elif result.kind == "total":
                added = total(self.guards[outer:], result.value)
                scope = scope.having(result.name, apply("+", scope.names[result.name], added))
        for name, kind in kinds.items():
            if kind == "append":
                scope = self._extended(name, functools.partial(appended, name), scope)
            elif kind == "entry":
                scope = scope.having(name, stored[name](sequence.length))
        return scope

    @property
    def _variable(self) -> Formula:
        """That of the innermost loop."""
        return Formula("variable", (self.loops - 1,), "index")

    def _stored(
        self, loop: ast.For, row: Indexed, inside: Namespace, lists: Mapping[str, Any]
    ) -> dict[str, Callable[[Formula], Indexed]]:
        """Each list before a given pass. A trial pass finds what is stored in its own entry."""

        def trial_pass() -> Iterator[tuple[Formula, Any]]:
            for i in self.each(Indexed(row.length, lambda i: i)):
                here = inside.bind(loop.target, row.at(i))
                for name, first in lists.items():
                    here = here.having(name, unknown_but(self.row(first), i))
                yield from ((i, result) for result in self._block(loop.body, here))

        parts = self.again(lambda: self.parts(OnePass(trial_pass(), self.loops)))
        found: dict[str, list[tuple[Sequence[Guard], Formula, Update]]] = {it: [] for it in lists}
        for (_, *guards), (i, result) in parts:
            if isinstance(result, Update) and result.name in lists:
                found[result.name].append((guards, i, result))
        return {name: functools.partial(before_pass, lists[name], found[name]) for name in lists}

    def _store(self, name: str, key: ast.expr, value: ast.expr, scope: Namespace) -> _Lines:
        row = self._own_list(name, scope)
        if not isinstance(row, Indexed):
            raise Unreadable(f"a change to an entry of `{name}`, whose length is not the run's")
        number, known = real(self.value(value, scope)), len(self.hazards)
        place = place_in(self, row, self.value(key, scope))
        self.blame(ast.Subscript(ast.Name(name), key), known)
        if name in (scope.outer or ()):
            yield Update(name, "entry", number, place)
        return scope.having(name, with_entry(row, place, number))

    def _extended(
        self, name: str, more: Callable[[], Iterator[Any]], scope: Namespace
    ) -> Namespace:
        first = self._own_list(name, scope)

        def items() -> Iterator[Any]:
            yield from self.each(first)
            yield from more()

        return scope.having(name, Selection(items))

    def _own_list(self, name: str, scope: Namespace) -> Any:
        if name not in scope.lists:
            raise Unreadable(f"a change to `{name}`, which other code may see")
        return scope.changing(name).look_up(name)

    def _is_new_list(self, node: ast.expr, scope: Namespace) -> bool:
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            return scope.look_up(node.func.id) is list
        return isinstance(node, ast.List | ast.ListComp)

    def _after_sharing(self, node: ast.expr, value: Any, scope: Namespace) -> Namespace:
        """The value is kept somewhere. A list that it may hold cannot be changed any more."""
        used = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)} & scope.lists
        shared = {
            it for it in used if self.again(functools.partial(may_hold, value, scope.names[it]))
        }
        if early := shared & (scope.outer or set()):
            raise Unreadable(f"a change to `{min(early)}`, which other code may see")
        return replace(scope, lists=scope.lists - shared)


def _bound(
    function: Callable[..., Any], name: str, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    try:
        given = inspect.signature(function, follow_wrapped=False).bind(*arguments, **keywords)
    except TypeError:
        raise Unreadable(f"these arguments of `{name}`") from None
    passed = dict(given.arguments)
    given.apply_defaults()
    return {key: passed[key] if key in passed else plain(it) for key, it in given.arguments.items()}
