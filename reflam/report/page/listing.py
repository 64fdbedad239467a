"""Source lines as highlighted HTML."""

import functools
import textwrap
from typing import NamedTuple

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from reflam.report.source import Excerpt


class Row(NamedTuple):
    number: int
    indent: int
    html: Markup


@functools.cache
def rows(place: Excerpt) -> list[Row]:
    """Each line apart from its indent, so that the page can wrap it."""
    text = textwrap.dedent("\n".join(place.lines))
    lexer = get_lexer_by_name("coq" if place.path.endswith(".v") else "python", stripnl=False)
    bare = "\n".join(line.lstrip() for line in text.split("\n"))
    coloured = highlight(bare, lexer, HtmlFormatter(nowrap=True)).split("\n")
    return [
        Row(number, len(line) - len(line.lstrip()), Markup(html))
        for number, line, html in zip(place.numbers, text.split("\n"), coloured, strict=False)
    ]
