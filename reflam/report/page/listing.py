"""Source lines as highlighted HTML."""

import functools
import textwrap
from typing import NamedTuple

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name

from reflam.report.source import Excerpt

_FORMATTER = HtmlFormatter[str](nowrap=True)


class ListingRow(NamedTuple):
    number: int
    indent: int
    html: Markup


@functools.cache
def _lexer(language: str) -> Lexer:
    return get_lexer_by_name(language, stripnl=False)


def python(line: str) -> Markup:
    return Markup(highlight(line, _lexer("python"), _FORMATTER).rstrip("\n"))


@functools.cache
def rows(place: Excerpt) -> list[ListingRow]:
    """Each line apart from its indent, so that the page can wrap it."""
    text = textwrap.dedent("\n".join(place.lines))
    lexer = _lexer("coq" if place.path.endswith(".v") else "python")
    bare = "\n".join(line.lstrip() for line in text.split("\n"))
    coloured = highlight(bare, lexer, _FORMATTER).split("\n")
    return [
        ListingRow(number, len(line) - len(line.lstrip()), Markup(html))
        for number, line, html in zip(place.numbers, text.split("\n"), coloured, strict=False)
    ]
