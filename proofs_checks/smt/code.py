"""The source files of the boxes and of their contracts, loaded so that they run on symbols."""

import ast
import builtins
import inspect
from collections.abc import Mapping
from functools import cached_property
from importlib.resources import files
from types import ModuleType, SimpleNamespace
from typing import Any

from proofs_checks.smt import loops, vectors
from proofs_checks.smt.path import Path
from proofs_checks.smt.rewrite import rewritten

MODULES = (
    "reflam.records",
    "reflam.algorithm.line",
    "reflam.algorithm.linesearches",
    "reflam.algorithm.frameworks",
    "reflam.claims.linesearch_rules",
    "reflam.claims.framework_rules",
)


def read_sources() -> dict[str, str]:
    paths = {name: name.removeprefix("reflam.").replace(".", "/") + ".py" for name in MODULES}
    return {name: (files("reflam") / path).read_text("utf-8") for name, path in paths.items()}


class Code:
    """A private copy of `MODULES`. Each is an attribute, such as `code.linesearches`."""

    def __init__(self, sources: Mapping[str, str], *, rewrite: bool = True) -> None:
        self._sources = sources
        self._modules: dict[str, ModuleType] = {}
        self._rules = SimpleNamespace(
            call=vectors.call,
            each=vectors.each,
            conditional=vectors.conditional,
            is_symbolic=lambda values: isinstance(values, vectors.Vector),
        )
        for name in MODULES:
            tree = ast.parse(sources[name])
            if rewrite:
                tree = rewritten(tree)
            module = self._modules[name] = ModuleType(name)
            private = {"__import__": self._import, "_rules": self._rules}
            module.__dict__["__builtins__"] = {**vars(builtins), **private}
            exec(compile(tree, name, "exec"), module.__dict__)

    @cached_property
    def as_written(self) -> "Code":
        return Code(self._sources, rewrite=False)

    def __getattr__(self, name: str) -> Any:
        for full_name in MODULES:
            if full_name.endswith(f".{name}"):
                return self._modules[full_name]
        raise AttributeError(name)

    def linesearch(self, name: str) -> Any:
        """The box, without its contracts: here they are goals."""
        return inspect.unwrap(getattr(self.linesearches, f"{name}_linesearch"))

    def framework(self, name: str) -> Any:
        return inspect.unwrap(getattr(self.frameworks, "lam" if name == "lam" else "modified_lam"))

    def use(self, path: Path, invariants: Mapping[str, loops.Invariant]) -> None:
        """Give the invariant of each function's loop, by the name of the function."""
        self._rules.cut = lambda *loop: loops.cut(path, invariants, *loop)

    def _import(self, name: str, *arguments: Any) -> ModuleType:
        return self._modules.get(name) or __import__(name, *arguments)
