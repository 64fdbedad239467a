"""A variant: any named changes, and perhaps the user's own rules."""

import functools
import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reflam.algorithm.rules import Rules
from reflam.reals import R
from reflam.records import Box

# Each of these four names its changes as it is imported.
from reflam.variants import at_a_bound, decrease, steps, trials
from reflam.variants.change import CHANGES, Change
from reflam.variants.on_a_box import OnABox
from reflam.variants.own_rules import SLOTS, OwnRules

_ORDER = [module.__name__ for module in (at_a_bound, decrease, steps, trials)]


def _rank(change: Change) -> tuple[int, int]:
    module = change.definition.__module__
    return _ORDER.index(module) if module in _ORDER else len(_ORDER), CHANGES.index(change)


# The forms of each id, with the usual one first.
NAMED: dict[str, list[Change]] = {}
for _change in sorted(CHANGES, key=_rank):
    NAMED.setdefault(_change.id, []).append(_change)


class Part(NamedTuple):
    """A change, by id and form, with its number."""

    id: str
    form: str
    number: Fraction | None = None

    @property
    def change(self) -> Change:
        return next(change for change in NAMED[self.id] if change.form == self.form)

    @property
    def name(self) -> str:
        form = "" if self.change is NAMED[self.id][0] else f":{self.form}"
        return self.id + form + ("" if self.number is None else f"={_spell(self.number)}")


@dataclass(frozen=True)
class Variant:
    """With no parts and no rules of the user's, it is the paper's LAM."""

    parts: tuple[Part, ...] = ()
    own: OwnRules | None = None

    def __post_init__(self) -> None:
        parts = sorted(set(self.parts), key=lambda part: _rank(part.change))
        object.__setattr__(self, "parts", tuple(parts))
        decided = [(part.name, {part.id, *part.change.decides}) for part in parts]
        if self.own is not None:
            own = {each for rule in self.own.functions for each in SLOTS[rule].decides}
            decided.append((self.own.name, set(own)))
        for (one, its), (other, others) in itertools.combinations(decided, 2):
            if shared := sorted(its & others):
                why = f"are forms of {shared[0]}" if shared[0] in NAMED else f"set {shared[0]}"
                raise ValueError(f"{one} and {other} cannot be combined: both {why}")

    def __bool__(self) -> bool:
        return bool(self.parts) or self.own is not None

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def name(self) -> str:
        """As `--variant` takes it."""
        own = [] if self.own is None else [self.own.name]
        return "+".join([*own, *(part.name for part in self.parts)])

    def constants(self, number: Callable[[Fraction], R]) -> dict[str, R]:
        """The numbers in the changes, by name, in the number type of a run."""
        return {
            constant.name: number(constant.default if part.number is None else part.number)
            for part in self.parts
            if (constant := part.change.constant) is not None
        }

    def rules(
        self, constants: Mapping[str, R], box: Box[R] | None = None, base: type = Rules
    ) -> Rules[R]:
        """The rules for one run. A tool with another number type overrides `Rules` in `base`."""
        layers = [part.change.definition for part in reversed(self.parts)]
        if box is None:
            layers = [layer for layer in layers if not issubclass(layer, OnABox)]
        else:
            layers.append(OnABox)
        if self.own is not None:
            layers.append(self.own.definition())
            rules: Rules[R] = _combine.__wrapped__(*layers, base)()
        else:
            rules = _combine(*layers, base)()
        for name, value in {**constants, "box": box}.items():
            setattr(rules, name, value)
        return rules


PAPER = Variant()


@functools.cache
def _combine(*layers: type) -> type:
    """Each layer overrides those after it, and reaches them through `super()`."""
    return layers[0] if len(layers) == 1 else type("Combined", layers, {})


def _spell(number: Fraction) -> str:
    """Exactly, and as a decimal if a short one will do."""
    text = f"{float(number):.15g}".replace("e+", "e") if number < 10**300 else ""
    return text if text and Fraction(text) == number else str(number)
