"""Whether a user's rule is a plain function of its arguments, so that one run speaks for all.

A proof runs a rule on stand-ins for numbers. That says nothing of a rule which keeps state, draws
random numbers or asks for a number's type. So its bytecode may hold only the instructions listed
here, and it may reach only constants and other such functions.
"""

import dis
import inspect
from collections.abc import Iterator
from fractions import Fraction
from types import CodeType, FunctionType, MethodType

from reflam.variants.variant import Variant

# By the beginnings of their names, which differ between versions of Python.
_ALLOWED = (
    *("RESUME", "NOP", "NOT_TAKEN", "EXTENDED_ARG", "RETURN_VALUE", "RETURN_CONST"),
    *("POP_TOP", "POP_JUMP", "JUMP_FORWARD", "JUMP_IF", "PUSH_NULL", "COPY", "SWAP"),
    *("LOAD_FAST", "STORE_FAST", "LOAD_CONST", "LOAD_SMALL_INT", "LOAD_GLOBAL", "LOAD_DEREF"),
    *("LOAD_ATTR", "LOAD_METHOD", "PRECALL", "CALL", "KW_NAMES", "UNPACK_SEQUENCE"),
    *("BINARY_OP", "BINARY_SUBSCR", "COMPARE_OP", "CONTAINS_OP", "TO_BOOL"),
    *("UNARY_NOT", "UNARY_NEGATIVE", "BUILD_TUPLE", "BUILD_LIST", "LIST_EXTEND"),
    *("LOAD_ASSERTION_ERROR", "RAISE_VARARGS"),
)
_EXPLAINED = {
    "keeps state from one call to the next": ("STORE_", "DELETE_"),
    "tests which object a value is": ("IS_OP", "MATCH_"),
    "imports a module": ("IMPORT_",),
    "catches an exception": ("PUSH_EXC_INFO", "BEFORE_WITH"),
    "has a loop, or a function inside it": ("GET_ITER", "MAKE_", "JUMP_BACKWARD", "LOAD_CLOSURE"),
}
_BUILTINS = (abs, max, min, pow, len, sum, bool, Fraction, ValueError)
_MISSING = object()


def impurity(variant: Variant) -> str | None:
    """What one of the user's rules does that no proof can follow, or None."""
    for name, rule in variant.own.functions.items() if variant.own else ():
        if objection := next(_Reach().objections(rule, name), None):
            return f"the rule {name} {objection}"
    return None


class _Reach:
    """All that one rule can get hold of."""

    def __init__(self) -> None:
        self._seen: dict[int, object] = {}
        self._holders: list[tuple[object, str]] = []  # modules and other objects
        self._attributes: list[str] = []

    def objections(self, rule: object, name: str) -> Iterator[str]:
        yield from self._of_a_call(rule, name)
        # Any attribute that is read anywhere might be read of any holder.
        known = -1
        while known != len(self._seen):
            known = len(self._seen)
            for holder, label in list(self._holders):
                for attribute in list(self._attributes):
                    yield from self._of_an_attribute(holder, attribute, f"{label}.{attribute}")

    def _of_a_call(self, value: object, label: str) -> Iterator[str]:
        if isinstance(value, MethodType):
            self._hold(value.__self__, "self")
            value = value.__func__
        if isinstance(value, FunctionType):
            self._hold(value, label)  # its attributes can keep state too
            yield from self._of_a_function(value)
        elif not any(value is builtin for builtin in _BUILTINS):
            yield f"uses {label}, which is not plain arithmetic"

    def _of_a_value(self, value: object, label: str) -> Iterator[str]:
        if type(value) in (int, bool, float, Fraction, type(None)) or id(value) in self._seen:
            return
        self._seen[id(value)] = value
        if type(value) is str:
            if "%" in value or "{" in value:
                yield "turns a value into text"
        elif type(value) is tuple:
            for entry in value:
                yield from self._of_a_value(entry, label)
        elif callable(value):
            yield from self._of_a_call(value, label)
        elif inspect.ismodule(value):
            self._hold(value, label)
        else:
            yield f"reads {label}, a {type(value).__name__} that can change between calls"

    def _of_an_attribute(self, holder: object, attribute: str, label: str) -> Iterator[str]:
        value = inspect.getattr_static(holder, attribute, _MISSING)
        if isinstance(value, staticmethod | classmethod):
            value = value.__func__
        if value is not _MISSING:
            yield from self._of_a_value(value, label)
        elif hasattr(holder, attribute):
            yield f"reads {label}, which is computed when it is read"

    def _of_a_function(self, function: FunctionType) -> Iterator[str]:
        code: CodeType = function.__code__
        cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        for default in (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()):
            yield from self._of_a_value(default, "a default argument")
        for instruction in dis.get_instructions(code):
            operation, name = instruction.opname, instruction.argval
            if not operation.startswith(_ALLOWED) or "BACKWARD" in operation:
                kinds = (text for text, forms in _EXPLAINED.items() if operation.startswith(forms))
                yield next(kinds, "does more than arithmetic and comparisons")
            elif operation == "LOAD_GLOBAL":
                scope = {**getattr(function, "__builtins__", {}), **function.__globals__}
                yield from self._of_a_value(scope.get(name), name)
            elif operation == "LOAD_DEREF":
                yield from self._of_a_value(cells[name].cell_contents, name)
            elif operation == "LOAD_CONST" and not isinstance(name, CodeType):
                yield from self._of_a_value(name, "a constant")
            elif operation in ("LOAD_ATTR", "LOAD_METHOD"):
                if name.startswith("__"):
                    yield f"reads {name}"
                self._attributes.append(name)

    def _hold(self, holder: object, label: str) -> None:
        self._seen[id(holder)] = holder
        self._holders.append((holder, label))
