"""What `reflam explain` says of a cause: a way in which a program can differ from the paper."""

import re
from collections.abc import Iterator

from reflam.display import fill
from reflam.report import changes
from reflam.report.explain.layout import prose, section
from reflam.variants.change import Change
from reflam.variants.names import NOT_RULES, read_variant, split
from reflam.variants.on_a_box import OnABox
from reflam.variants.variant import NAMED, Variant

IDS = (*NAMED, *NOT_RULES)


def index() -> Iterator[str]:
    heading = "Causes that `reflam check` can name. Most are variants, for --variant"
    yield f"{heading}\n{fill(', '.join(IDS), '  ')}"


def look_up(name: str) -> list[str]:
    """The causes that + joins, each with any form and number. There are none if one is no cause."""
    names = split(name.casefold().replace("_", "-"))
    return names if all(_id(each) in IDS for each in names) else []


def _id(name: str) -> str:
    return re.split(r"[:=]", name)[0].strip()


def lesson(name: str) -> str:
    """Raises ValueError for a form or a number that the cause does not have."""
    if (cause := _id(name)) in NOT_RULES:
        return f"{cause}: a cause that changes no rule\n\n{prose(_not_a_rule(cause), '')}"
    variant = read_variant(name)
    change = variant.parts[0].change
    parts = [
        f"{variant.name}: a change to the paper's rules",
        prose(_what(change), ""),
        *section("The changed rule", _diff(change)),
        *section("Other forms", _forms(change)),
        *section("What follows", _consequences(variant, change)),
    ]
    return "\n\n".join(parts)


def _not_a_rule(cause: str) -> str:
    if cause == "box-bounds":
        what = "keeps its trials within bounds on the variables, which the paper does not have"
    else:
        what = f"uses another {cause.removeprefix('other-')} than the one that was given"
    return f"The program {what}. To run or check that method, give {NOT_RULES[cause]}."


def _what(change: Change) -> str:
    text = f"In this variant, {change.summary}."
    if constant := change.constant:
        name = constant.name
        text += f" Its number, `{name}`, follows an = sign, and is {constant.default} if left out."
    return text


def _diff(change: Change) -> Iterator[str]:
    yield "\n".join(f"  {sign} {text}" for sign, text in changes.of_change(change))
    yield prose("`p` holds the parameters, and `super()` is the rule as it was.")


def _forms(change: Change) -> Iterator[str]:
    others = [other for other in NAMED[change.id] if other is not change]
    if others:
        yield "\n".join(f"  {o.id}:{o.form}\n{fill(f'{o.summary}.', ' ' * 6)}" for o in others)


def _consequences(variant: Variant, change: Change) -> Iterator[str]:
    bounded = issubclass(change.definition, OnABox)
    run, audit = ("--lower -4 --upper 5 ", "--boxes ") if bounded else ("", "")
    yield "\n".join(
        [
            "  To run it, and to see the evidence on each lemma:",
            f"    reflam run {run}--variant {variant.name}",
            f"    reflam audit {audit}--variant {variant.name}",
        ]
    )
