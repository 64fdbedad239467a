"""What a variant changes in the paper's rules, as a diff of the source that runs."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from reflam.variants.change import Change
from reflam.variants.on_a_box import OnABox
from reflam.variants.variant import Variant


class DiffLine(NamedTuple):
    sign: Literal[" ", "-", "+"]
    text: str


def of_variant(variant: Variant) -> list[DiffLine]:
    lines = [line for part in variant.parts for line in of_change(part.change)]
    for name, function in variant.own.functions.items() if variant.own else ():
        lines += _rule(name, [function], getattr(OnABox, name))
    return lines


def of_change(change: Change) -> list[DiffLine]:
    layers = [layer for layer in change.definition.__mro__ if layer not in OnABox.__mro__]
    # OnABox has all the rules, but overrides some. Only a rule at a bound changes those.
    paper = OnABox if issubclass(change.definition, OnABox) else OnABox.__mro__[1]
    names = (name for layer in layers for name in vars(layer) if not name.startswith("_"))
    lines: list[DiffLine] = []
    for name in sorted(dict.fromkeys(names), key=lambda name: not hasattr(paper, name)):
        values = [vars(layer)[name] for layer in layers if name in vars(layer)]
        if callable(values[0]):
            lines += _rule(name, values, getattr(paper, name, None))
        else:
            lines.append(DiffLine("+", f"{name} = {values[0]!r}"))
    return lines


def _rule(
    name: str, overrides: list[Callable[..., object]], original: Callable[..., object] | None
) -> Iterator[DiffLine]:
    """Each override reaches the next, and the last reaches the original, through `super()`."""
    for function in overrides:
        arguments = [each for each in inspect.signature(function).parameters if each != "self"]
        body = _body(function)
        if body == ["return False"] and function is not overrides[0]:
            return
        yield DiffLine(" " if original else "+", f"def {name}({', '.join(arguments)}):")
        passes_on = any(f"super().{name}(" in line for line in body)
        old = _body(original) if original else []
        # A rule that wraps a long one leaves it as it is.
        wraps = passes_on and (len(old) > 1 or len(body) > 1)
        yield from (DiffLine("-", f"    {line}") for line in old if not wraps)
        unchanged = original and f"return super().{name}({', '.join(arguments)})"
        yield from (DiffLine(" " if line == unchanged else "+", f"    {line}") for line in body)
        if not passes_on:
            return


def _body(function: Callable[..., object]) -> list[str]:
    """Its statements, without the docstring."""
    try:
        text = textwrap.dedent(inspect.getsource(function))
        node = ast.parse(text).body[0]
    except (OSError, TypeError, SyntaxError):
        return ["...  # its source cannot be read"]
    if not isinstance(node, ast.FunctionDef):
        return text.splitlines()
    statements = node.body[1:] if ast.get_docstring(node) else node.body
    return "\n".join(map(ast.unparse, statements)).splitlines()
