"""What `reflam explain` says of a cause: a way in which a program can differ from the paper."""

import re
import shlex
from collections.abc import Iterator
from fractions import Fraction

from reflam.claims import CLAIMS
from reflam.claims.complexity import lower_bound
from reflam.claims.phi_decrease import phi_decrease
from reflam.display import fill, width
from reflam.driver.minimize import DEFAULTS
from reflam.kinds import LINESEARCH_KINDS
from reflam.records import Parameters
from reflam.report import changes
from reflam.report.explain.layout import prose, section
from reflam.variants import known
from reflam.variants.change import Change
from reflam.variants.names import NOT_RULES, read_variant, split
from reflam.variants.stalls import find_stall
from reflam.variants.variant import NAMED, Variant

IDS = (*NAMED, *NOT_RULES)
_NUMBERS = ("gamma", "theta", "delta", "c")


def index() -> Iterator[str]:
    heading = "Causes that `reflam check` can name. Most are variants, for --variant"
    yield f"{heading}\n{fill(', '.join(IDS), '  ')}"


def look_up(name: str) -> list[str]:
    """The causes that + joins, each with any form and number. There are none if one is no cause."""
    names = split(name.casefold().replace("_", "-"))
    return names if all(_id(each) in IDS for each in names) else []


def _id(name: str) -> str:
    return re.split(r"[:=]", name)[0].strip()


def lesson(names: list[str]) -> str:
    """Each change, and what follows from them all. Raises ValueError if they make no variant."""
    parts = [part for name in names for part in _cause(name)]
    if rules := [name for name in names if _id(name) in NAMED]:
        variant = read_variant("+".join(rules))
        bounded = "box-bounds" in names or known.in_effect(variant, False) != variant
        heading = "What follows" + " from these changes together" * (len(rules) > 1)
        parts += section(heading, _consequences(variant, bounded))
    return "\n\n".join(parts)


def _cause(name: str) -> list[str]:
    if (cause := _id(name)) in NOT_RULES:
        return [f"{cause}: a cause that changes no rule", prose(_not_a_rule(cause), "")]
    variant = read_variant(name)
    change = variant.parts[0].change
    return [
        f"{variant.name}: a change to the paper's rules",
        prose(_what(change), ""),
        *section("The changed rule", _diff(change)),
        *section("Other forms", _forms(change)),
    ]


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
    yield (diff := "\n".join(f"  {sign} {text}" for sign, text in changes.of_change(change)))
    earlier = ", and `super()` is the rule as it was" * ("super()" in diff)
    yield prose(f"`p` holds the parameters{earlier}.")


def _forms(change: Change) -> Iterator[str]:
    others = [other for other in NAMED[change.id] if other is not change]
    if others:
        yield "\n".join(f"  {o.id}:{o.form}\n{fill(f'{o.summary}.', ' ' * 6)}" for o in others)


def _findings(variant: Variant, p: Parameters[Fraction], bounded: bool) -> Iterator[str]:
    kept, lost = known.kept(variant, p, bounded), known.lost(variant, p, bounded)
    if known.CONVERGENCE in kept:
        yield "It still converges. A proof of that ships with reflam."
    elif known.CONVERGENCE in lost:
        yield f"It can stall, with the default parameters. {find_stall(variant, p, bounded)}"
    else:
        yield "Whether it converges is not known."
    # Φ's inequality is meant where it is true of the paper's rules.
    lemmas = {it.id: it.id + " in region P" * (it is phi_decrease) for it in CLAIMS}
    del lemmas[lower_bound.id]  # it speaks of f alone
    for words, ids in (("Exact runs refute", lost), ("Proofs ship for", kept)):
        if names := [name for claim, name in lemmas.items() if claim in ids]:
            listed = "every lemma that a run checks" if len(names) == len(lemmas) else ""
            yield f"{words} {listed or ', '.join(names)}."


def _consequences(variant: Variant, bounded: bool) -> Iterator[str]:
    gamma, theta, delta, c = (Fraction(str(DEFAULTS[name])) for name in _NUMBERS)
    findings: dict[tuple[str, ...], list[str]] = {}
    for linesearch in LINESEARCH_KINDS:
        p = Parameters(gamma, theta, delta, c, linesearch)
        findings.setdefault(tuple(_findings(variant, p, bounded)), []).append(linesearch)
    for lines, linesearches in findings.items():
        which = f"the {linesearches[0]}" if len(findings) > 1 else "either"
        heading = f"  In LAM{' on a box' * bounded}, with {which} linesearch:"
        yield "\n".join([heading, *(prose(line, " " * 6, "    - ") for line in lines)])
    commands = ("run --lower -4 --upper 5", "audit --boxes") if bounded else ("run", "audit")
    shown = [_command(words, variant.name) for words in commands]
    yield "\n".join(["  To run it, and to see the evidence on each lemma:", *shown])


def _command(words: str, name: str) -> str:
    """A long one is continued so that it can still be pasted."""
    opening = f"    reflam {words} --variant "
    if len(opening + name) <= width():
        return opening + name
    return f"{opening}\\\n{fill(shlex.quote(' + '.join(split(name))), ' ' * 8)}"
