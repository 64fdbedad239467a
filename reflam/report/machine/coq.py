"""A claim's statement and script in Coq, found in the theories by name, and what the names mean."""

import functools
import re
from pathlib import Path
from typing import NamedTuple

from proofs_checks.coq.theorems import THEORIES
from reflam.report import source
from reflam.report.machine.names import NAMES
from reflam.report.source import Excerpt

_BLOCK = re.compile(
    r"^(?:(?:Lemma|Theorem) (\w+)\b.*?\b(?:Qed|Defined)\.|(?:Definition|Ltac) (\w+)\b.*?\.$)",
    re.MULTILINE | re.DOTALL,
)
_NAME = re.compile(r"(?:(\w+)\.)?([A-Za-z_][\w']*)")
# A proof of this many lines or fewer only hands over to another.
_SHORT, _SHORT_LEMMA = 5, 3
_MOST_BLOCKS = 4


class Listing(NamedTuple):
    statement: Excerpt | None  # a line of the paper has none: its Python definition is that
    script: list[Excerpt]  # from the theorem down to the lemma that does the work
    cited: list[str]  # the statements of the other lemmas that those use
    names: list[str]  # in prose


@functools.cache
def _blocks() -> dict[str, dict[str, Excerpt]]:
    """By file and by name."""
    found: dict[str, dict[str, Excerpt]] = {}
    for file in sorted(THEORIES.glob("*.v")):
        text, path = file.read_text(encoding="utf-8"), file.resolve().relative_to(source.ROOT)
        found[file.stem] = {
            block[1] or block[2]: Excerpt(
                path.as_posix(), text.count("\n", 0, block.start()) + 1, tuple(block[0].split("\n"))
            )
            for block in _BLOCK.finditer(text)
        }
    return found


def statement(name: str) -> Excerpt | None:
    """The theorem's statement for the paper's LAM, or else for a box or a variant."""
    files = sorted((file for file in _blocks() if file.endswith("Statements")), key=len)
    return next((_blocks()[file][name] for file in files if name in _blocks()[file]), None)


@functools.cache
def listing(place: str) -> Listing:
    """`place` is the "path:line" of a statement, or of the tactic that proves a line."""
    opening = source.paragraph(place)
    kind, name = opening.lines[0].split()[:2]
    file = Path(opening.path).stem
    stated = None if kind == "Ltac" else _blocks()[file][name]
    script = [_blocks()[file.replace("Statements", "Theorems")][name]]
    while len(script) < _MOST_BLOCKS and (successors := _successors(script[-1])):
        script += successors
    used = {each: None for block in script for each in _cited(block) if each not in script}
    lemmas = [each for each in used if each.lines[0].startswith("Lemma")]
    headers = [" ".join(" ".join(each.lines).split("Proof.")[0].split()[1:]) for each in lemmas]
    shown = [stated, *script] if stated else script
    words = {name for block in shown for _, name in _NAME.findall("\n".join(block.lines))}
    names = [
        f"`{name}` {meaning}" for name, meaning in NAMES["coq"].items() if name.split()[0] in words
    ]
    return Listing(stated, script, headers, names)


def _successors(block: Excerpt) -> list[Excerpt]:
    """The proof that this one hands over to if it does little else, or the two that it joins."""
    cited = [each for each in _cited(block) if each != block]
    text, name = "\n".join(block.lines), block.lines[0].split()[1]
    if namesakes := [each for each in cited if each.lines[0].split()[1] == name]:
        return namesakes[:1]
    if ":= conj " in text:
        return cited
    applied = re.findall(r"\b(?:e?apply|exact|instance) [(@]*(\w+)", text)
    cited = [each for each in cited if each.lines[0].split()[1] in applied] or cited
    short = len(block.lines) <= (_SHORT_LEMMA if _is_lemma(block) else _SHORT)
    return [max(cited, key=lambda each: len(each.lines))] if cited and short else []


def _cited(block: Excerpt) -> list[Excerpt]:
    """The lemmas that a proof names, or the tactic that a tactic stands for."""
    own, text = _blocks()[Path(block.path).stem], "\n".join(block.lines)
    found = []
    for file, name in _NAME.findall(re.split(r"Proof\." if "Proof." in text else ":=", text)[1]):
        if file in _blocks():
            found += [_blocks()[file][name]] if name in _blocks()[file] else []
        elif name in own and text.startswith("Ltac") and text.endswith(f":= {name}."):
            found.append(own[name])
        else:
            places = [own] if name in own else _blocks().values()
            named = [it[name] for it in places if name in it and _is_lemma(it[name])]
            found += named if len(named) == 1 else []
    return list(dict.fromkeys(found))


def _is_lemma(block: Excerpt) -> bool:
    """A definition is one if it joins two others."""
    return block.lines[0].startswith("Lemma") or ":= conj " in block.lines[0]
