"""Route the forms that need a concrete length to the rules in loops.py and vectors.py.

These are `while`, `for`, list comprehensions, conditional expressions and a few builtins. Every
test and every assignment stays as it is written. `_rules` is supplied by code.py.
"""

import ast
from collections.abc import Iterator, Mapping
from copy import deepcopy

from proofs_checks.smt import vectors
from proofs_checks.smt.terms import Unsupported


def rewritten(tree: ast.Module) -> ast.Module:
    """Changes the tree. Raises `Unsupported` on a form whose meaning the rules could miss."""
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
            yield from [inner.value.id] if isinstance(inner.value, ast.Name) else []


class _Rewriter(ast.NodeTransformer):
    _function = ""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer, self._function = self._function, node.name
        self.generic_visit(node)
        self._function = outer
        return node

    def visit_Global(self, node: ast.stmt) -> ast.AST:
        raise Unsupported(f"`{type(node).__name__.lower()}` in {self._function}")

    visit_Nonlocal = visit_Try = visit_With = visit_Global

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in ("isinstance", "type", "id", "hasattr"):
            raise Unsupported(f"`{node.id}` in {self._function}: it tells symbols from numbers")
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        for relation, other in zip(node.ops, node.comparators, strict=True):
            if isinstance(relation, ast.Is | ast.IsNot) and ast.unparse(other) != "None":
                raise Unsupported(f"`is` in {self._function}: it tells symbols from numbers")
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in vectors.BUILTINS:
            return ast.Call(_expression("_rules.call"), [node.func, *node.args], node.keywords)
        return node

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.generic_visit(node)
        template = "_rules.conditional(TEST, lambda: YES, lambda: NO)"
        return _expression(template, TEST=node.test, YES=node.body, NO=node.orelse)

    def visit_ListComp(self, node: ast.ListComp) -> ast.AST:
        self.generic_visit(node)
        if len(node.generators) > 1 or node.generators[0].ifs:
            return node
        # The inner comprehension has one entry. It is there to unpack the target.
        over, node.generators[0].iter = node.generators[0].iter, _expression("[_item]")
        return _expression("_rules.each(lambda _item: ONE[0], OVER)", ONE=node, OVER=over)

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
        if loop.orelse:
            raise Unsupported(f"a loop with an `else`, in {self._function}")
        assigned = tuple(sorted(set(_assigned(loop)) - {"_over", "_pass"}))
        rebind = "".join(
            f"{name} = _pass.variables.get({name!r})\n"
            f"if {name!r} not in _pass.variables: del {name}\n"
            for name in assigned
        )
        head = _expression(f"_rules.cut({self._function!r}, {assigned!r}, {over})")
        return ast.For(ast.Name("_pass", ast.Store()), head, ast.parse(rebind).body + body, [])
