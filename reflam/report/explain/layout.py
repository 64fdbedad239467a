"""Prose, code and tables, set for the terminal."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from tabulate import tabulate

from reflam.display import fill, width
from reflam.report.source import Excerpt
from reflam.report.typeset import as_text

_ASCII = {
    **{"≤": "<=", "≥": ">=", "→": "->", "·": "*", "±": "+-", "‖": "||", "⌈": "ceil(", "⌉": ")"},
    **{"√": "sqrt ", "∑": "sum", "∇": "grad ", "∂": "d", "ȷ": "j", "\N{FRACTION SLASH}": "/"},
    "≠": "!=",
    "\N{MINUS SIGN}": "-",
    "\N{COMBINING TILDE}": "_tilde",
    "\N{COMBINING MACRON}": "_bar",
}


def section(heading: str, body: Iterable[str]) -> list[str]:
    paragraphs = list(body)
    return (
        [f"{heading}\n{'-' * len(heading)}\n{paragraphs[0]}", *paragraphs[1:]] if paragraphs else []
    )


def prose(text: str, indent: str = "  ", first: str = "") -> str:
    """Text with $LaTeX$ in it. `first` stands for the indent in the first line."""
    lines: list[str] = []
    glued = text if "$" in text else text.replace(" = ", "\xa0=\xa0")
    for paragraph, displayed in as_text(glued):
        margin = indent + "    " * displayed
        lines.append(fill(paragraph, first if first and not lines else margin, margin))
    return "\n".join(lines).replace("\xa0", " ")


def code(place: Excerpt, indent: str = "  ") -> str:
    text = textwrap.indent(textwrap.dedent("\n".join(place.lines)), indent + "  ")
    return f"{indent}{place}\n{text}"


def tables(rows: Sequence[Sequence[str]], headers: Sequence[str]) -> Iterable[str]:
    """As many tables as it takes to fit the columns. Each repeats the first."""

    def table(columns: list[int]) -> str:
        cells = [[row[j] for j in columns] for row in (headers, *rows)]
        return textwrap.indent(tabulate(cells[1:], cells[0], disable_numparse=True), "  ")

    columns = [0]
    for j in range(1, len(headers)):
        if columns[1:] and max(map(len, table([*columns, j]).splitlines())) > width():
            yield table(columns)
            columns = [0]
        columns.append(j)
    yield table(columns)


def fitted(text: str, encoding: str) -> str:
    """With the symbols spelt out if the encoding lacks them, and each long line continued."""
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = "".join(map(spell_out, text))
    return "\n".join(map(_continued, text.split("\n")))


def _continued(line: str) -> str:
    if len(line) <= width():
        return line
    margin = re.split(r"[^ +-]", line, maxsplit=1)[0]
    return fill(line[len(margin) :], margin, " " * (len(margin) + 4))


def spell_out(character: str) -> str:
    """A character in ASCII, for a terminal that cannot show it."""
    if character.isascii():
        return character
    if character in _ASCII:
        return _ASCII[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if "CAPITAL" in name else letter.lower()
    mark = "^" if "SUPERSCRIPT" in name else "_" if "SUBSCRIPT" in name else ""
    parts = unicodedata.normalize("NFKD", character)
    return "?" if parts == character else mark + "".join(map(spell_out, parts))
