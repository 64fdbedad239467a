"""Route the forms that need a concrete length to the rules in loops.py and vectors.py.

These are `while`, `for`, comprehensions, `[*a, *b]` and a few builtins. Every test and every
assignment stays as it is written. A function with a form whose meaning the rules could miss is
made to raise `Unsupported` when it is called. `_rules` is supplied by code.py.
"""

import ast
from collections.abc import Iterator, Mapping
from copy import deepcopy

from proofs_checks.smt.runner import vectors


def rewritten(tree: ast.Module) -> ast.Module:
    _Rewriter().visit(tree)
    return ast.fix_missing_locations(tree)


def _expression(template: str, **parts: ast.expr) -> ast.expr:
    return _Filler(parts).visit(ast.parse(template, mode="eval").body)  # type: ignore[no-any-return]


class _Filler(ast.NodeTransformer):
    def __init__(self, parts: Mapping[str, ast.expr]) -> None:
        self._parts = parts

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._parts.get(node.id, node)


def _assigned(node: ast.AST) -> Iterator[str]:
    for inner in ast.walk(node):
        if isinstance(inner, ast.Name) and not isinstance(inner.ctx, ast.Load):
            yield inner.id
        elif isinstance(inner, ast.Attribute) and inner.attr == "append":
            # A Python list cannot be given a symbolic length in place.
            yield from (it.id for it in ast.walk(inner.value) if isinstance(it, ast.Name))


def _objections(function: ast.FunctionDef) -> Iterator[str]:
    for node in ast.walk(function):
        match node:
            case ast.Global() | ast.Nonlocal() | ast.Try() | ast.With():
                yield f"`{type(node).__name__.lower()}`"
            case ast.For(orelse=[_, *_]) | ast.While(orelse=[_, *_]):
                yield "a loop with an `else`"
            case ast.Attribute(ast.Name("self"), _, ast.Store()) if function.name != "__init__":
                yield "state that is kept in `self`"
            case ast.Name("isinstance" | "id" | "hasattr" as name) | ast.Call(
                ast.Name("type" as name), [_]
            ):
                yield f"`{name}`, which tells symbols from numbers,"
            case ast.Compare(_, relations, others):
                for relation, other in zip(relations, others, strict=True):
                    if isinstance(relation, ast.Is | ast.IsNot) and ast.unparse(other) != "None":
                        yield "`is`, which tells symbols from numbers,"


class _Rewriter(ast.NodeTransformer):
    _function = ""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if objection := next(_objections(node), None):
            node.body = [ast.Expr(_expression(f"_rules.refuse({f'{objection} in {node.name}'!r})"))]
        outer, self._function = self._function, node.name
        self.generic_visit(node)
        self._function = outer
        return node

    def visit_Name(self, node: ast.Name) -> ast.AST:
        """These two are also handed on as values."""
        if node.id in ("max", "min") and isinstance(node.ctx, ast.Load):
            return _expression("_rules.partial(_rules.call, NAME)", NAME=node)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in vectors.BUILTINS:
            return ast.Call(_expression("_rules.call"), [node.func, *node.args], node.keywords)
        return node

    def visit_List(self, node: ast.List) -> ast.AST:
        self.generic_visit(node)
        starred = [it.value for it in node.elts if isinstance(it, ast.Starred)]
        if starred and len(starred) == len(node.elts):
            return ast.Call(_expression("_rules.joined"), starred, [])
        return node

    def visit_ListComp(self, node: ast.ListComp | ast.GeneratorExp) -> ast.AST:
        self.generic_visit(node)
        if len(node.generators) > 1 or node.generators[0].ifs:
            return node
        # The inner comprehension has one entry. It is there to unpack the target.
        over, node.generators[0].iter = node.generators[0].iter, _expression("[_item]")
        collect = "list" if isinstance(node, ast.ListComp) else "iter"
        template = f"_rules.each(lambda _item: ONE[0], OVER, {collect})"
        return _expression(template, ONE=ast.ListComp(node.elt, node.generators), OVER=over)

    visit_GeneratorExp = visit_ListComp

    def visit_While(self, node: ast.While) -> ast.AST:
        self.generic_visit(node)
        leave = ast.If(ast.UnaryOp(ast.Not(), node.test), [ast.Break()], [])
        return self._cut(node, "None", [leave, *node.body])

    def visit_For(self, node: ast.For) -> list[ast.stmt]:
        self.generic_visit(node)
        leave = ast.If(_expression("_pass.exhausted"), [ast.Break()], [])
        take = ast.Assign([node.target], _expression("_pass.item"))
        cut = self._cut(node, "_over", deepcopy([leave, take, *node.body]))
        keep = ast.Assign([ast.Name("_over", ast.Store())], node.iter)
        node.iter = _expression("_over")
        return [keep, ast.If(_expression("_rules.is_symbolic(_over)"), [cut], [node])]

    def _cut(self, loop: ast.For | ast.While, over: str, body: list[ast.stmt]) -> ast.For:
        assigned = tuple(sorted(set(_assigned(loop)) - {"_over", "_pass"}))
        rebind = "".join(
            f"{name} = _pass.variables.get({name!r})\n"
            f"if {name!r} not in _pass.variables: del {name}\n"
            for name in assigned
        )
        head = _expression(f"_rules.cut({self._function!r}, {assigned!r}, {over})")
        return ast.For(ast.Name("_pass", ast.Store()), head, ast.parse(rebind).body + body, [])
