"""The source files of the boxes, the variants and the claims, loaded to run on symbols."""

import ast
import builtins
import inspect
from collections.abc import Mapping
from functools import cache, cached_property, partial
from importlib.resources import files
from types import CodeType, ModuleType, SimpleNamespace
from typing import Any, NoReturn

from proofs_checks.smt.runner import loops, vectors
from proofs_checks.smt.runner.path import Path
from proofs_checks.smt.runner.rewrite import rewritten
from proofs_checks.smt.runner.symbols import Truth, Unsupported
from reflam.variants.variant import Variant

_PACKAGES = ("reflam.algorithm", "reflam.variants", "reflam.claims")
_MODULES = (
    "reflam.records",
    "proofs_checks.statements.coordinate_bound",
    "proofs_checks.statements.record_facts",
)
# No symbol meets their code. They only put a variant's classes together.
_AS_WRITTEN = ("reflam.variants.change", "reflam.variants.variant")
_SHARED = ("reflam.variants.own_rules",)


def read_sources() -> dict[str, str]:
    """By the name of the module."""
    sources = {}
    for package in _PACKAGES:
        for file in files(package).iterdir():
            name = f"{package}.{file.name.removesuffix('.py')}".removesuffix(".__init__")
            if file.name.endswith(".py") and name not in _SHARED:
                sources[name] = file.read_text("utf-8")
    for name in _MODULES:
        package, _, stem = name.rpartition(".")
        sources[name] = (files(package) / f"{stem}.py").read_text("utf-8")
    return sources


@cache
def _compiled(name: str, source: str, rewrite: bool) -> CodeType:
    tree = ast.parse(source)
    return compile(rewritten(tree) if rewrite else tree, name, "exec")


def _refuse(form: str) -> NoReturn:
    raise Unsupported(form)


class Code:
    """A private copy of the modules. Each is an attribute, such as `code.linesearches`."""

    def __init__(self, sources: Mapping[str, str], *, rewrite: bool = True) -> None:
        self._sources, self._rewrite = sources, rewrite
        self._modules: dict[str, ModuleType] = {}
        self._rules = SimpleNamespace(
            call=vectors.call,
            each=vectors.each,
            joined=vectors.joined,
            partial=partial,
            refuse=_refuse,
            is_symbolic=lambda values: isinstance(values, vectors.Vector),
        )

    @cached_property
    def as_written(self) -> "Code":
        return Code(self._sources, rewrite=False)

    def __getattr__(self, name: str) -> Any:
        for full_name in self._sources:
            if full_name.endswith(f".{name}"):
                setattr(self, name, self._load(full_name))
                return self._load(full_name)
        raise AttributeError(name)

    def linesearch(self, name: str) -> Any:
        """The box, without its contracts: here they are goals."""
        return inspect.unwrap(self.assembly.LINESEARCHES[name])

    def framework(self, name: str) -> Any:
        return inspect.unwrap(self.assembly.FRAMEWORKS[name])

    def rules_of(self, path: Path, variant: Variant, numbers: Mapping[str, Any], box: Any) -> Any:
        """As a run has them. The branches of the test are merged, which saves paths."""
        parts = tuple(self.variant.Part(*part) for part in variant.parts)
        rules = self.variant.Variant(parts, variant.own).rules(numbers, box)
        test = rules.sufficient

        def truth(*arguments: Any) -> Any:
            answer = test(*arguments)
            if not isinstance(answer, bool | Truth):
                raise Unsupported("a `sufficient` that does not return True or False")
            return answer

        rules.sufficient = lambda *arguments: path.merged(lambda: truth(*arguments))
        return rules

    def use(self, path: Path, invariants: Mapping[str, loops.Invariant]) -> None:
        """Give the invariant of each function's loop, by the name of the function."""
        self._rules.cut = lambda *loop: loops.cut(path, invariants, *loop)

    def _load(self, name: str) -> ModuleType:
        if name not in self._modules:
            module = self._modules[name] = ModuleType(name)
            private = {"__import__": self._import, "_rules": self._rules}
            module.__dict__["__builtins__"] = {**vars(builtins), **private}
            rewrite = self._rewrite and name not in _AS_WRITTEN
            exec(_compiled(name, self._sources[name], rewrite), module.__dict__)
        return self._modules[name]

    def _import(self, name: str, *arguments: Any) -> Any:
        if name not in self._sources:
            return __import__(name, *arguments)
        module = self._load(name)
        for each in arguments[2] or ():
            if f"{name}.{each}" in self._sources:
                setattr(module, each, self._load(f"{name}.{each}"))
        return module
