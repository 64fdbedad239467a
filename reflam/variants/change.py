"""What a named change to the rules is."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar

# What a change settles outright. Two changes that settle the same thing cannot be combined.
Decision = Literal[
    "the first step",
    "the decrease that a test asks for",
    "what a tie in a test means",
    "the step stored after a success",
    "the step stored after a failure",
    "the next direction",
]

Class = TypeVar("Class", bound=type)


class Constant(NamedTuple):
    """The number in a change. Its rules read it as the attribute `name`."""

    name: str
    default: Fraction
    whole: bool = False
    may_be_zero: bool = False


@dataclass(frozen=True)
class Change:
    """One form of a cause. `definition` is a subclass of `Rules` that overrides what differs."""

    id: str
    form: str
    definition: type
    decides: tuple[Decision, ...]
    constant: Constant | None

    @property
    def summary(self) -> str:
        """The first paragraph of the definition's docstring, as part of a sentence."""
        text = " ".join(inspect.cleandoc(self.definition.__doc__ or "").split("\n\n")[0].split())
        opening = text[0] if text.startswith("Step") else text[0].lower()
        return opening + text[1:].removesuffix(".")


# In the order of their definition. The first form of an id is its usual one. In a combination, a
# later change sees what the earlier ones made of a rule.
CHANGES: list[Change] = []


def change(
    name: str, *decides: Decision, constant: Constant | None = None
) -> Callable[[Class], Class]:
    """Give the decorated rules a name: `id` or `id:form`."""

    def register(definition: Class) -> Class:
        cause, _, form = name.partition(":")
        CHANGES.append(Change(cause, form, definition, decides, constant))
        return definition

    return register
