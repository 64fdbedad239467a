"""Small changes to a source file: Cosmic Ray's, and the slips that a transcription invites."""

import ast
from collections import Counter
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.operators.provider import OperatorProvider

LOOKALIKES = [
    ("min", "max"),
    ("theta", "delta"),
    ("alpha", "alpha_bar"),
    ("before", "after"),
    ("step_before", "step_after"),
    ("trial", "longer"),
    ("forward", "backward"),
    ("gradient_squared", "least_gradient_squared"),
    ("kappa_failure", "kappa_success"),
    ("lhs", "rhs"),
    ('"standard"', '"new"'),
    ('"lam"', '"modified"'),
]
SWAPS = dict(LOOKALIKES) | {right: left for left, right in LOOKALIKES}


class SwapLookalike(Operator):
    def mutation_positions(self, node):
        used = node.type == "string" or (node.type == "name" and not node.is_definition())
        if used and node.value in SWAPS:
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        node.value = SWAPS[node.value]
        return node

    @classmethod
    def examples(cls):
        return ()


class Mutant(NamedTuple):
    name: str  # the file, the definition, and the changed line as it now reads
    source: str


def mutants(path):
    source = path.read_text()
    provider = OperatorProvider()
    operators = [provider[name]() for name in provider if not provider[name].arguments()]
    nodes, seen = list(ast_nodes(get_ast(source))), Counter()
    for operator in [*operators, SwapLookalike()]:
        places = [(node, at) for node in nodes for at, _ in operator.mutation_positions(node)]
        for occurrence, (node, (row, _)) in enumerate(places):
            if _in_annotation(node):
                continue
            changed = mutate_code(source, operator, occurrence)
            try:
                ast.parse(changed)
            except SyntaxError:
                continue
            name = f"{path.stem}.{_owner(node)}: {_line(source, changed, row)}"
            seen[name] += 1
            yield Mutant(name + (f" #{seen[name]}" if seen[name] > 1 else ""), changed)


def _line(source, changed, row):
    old, new = source.splitlines(), changed.splitlines()
    if len(new) < len(old):
        return f"without {old[row - 1].strip()}"
    return next(now.strip() for was, now in zip(old, new, strict=False) if now != was)


def _owner(node):
    names = []
    while node := node.search_ancestor("funcdef", "classdef", "decorated"):
        if node.type != "decorated" or not names:
            names.append((node.children[-1] if node.type == "decorated" else node).name.value)
    return ".".join(reversed(names))


def _in_annotation(node):
    while (parent := node.parent) is not None:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and parent.type in ("tfpdef", "annassign")):
            return True
        node = parent
    return False
