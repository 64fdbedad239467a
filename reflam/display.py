"""Fits text to a terminal, and rows to a notebook."""

import html
import shutil
import textwrap
from collections.abc import Iterable, Sequence

_NARROWEST, _WIDEST = 40, 100


def width() -> int:
    """That of the terminal, or 80 without one. Very long lines are hard to read anywhere."""
    return max(_NARROWEST, min(shutil.get_terminal_size((80, 24)).columns, _WIDEST))


def fill(text: str, first: str = "", indent: str | None = None) -> str:
    """A paragraph that opens with `first`. Its other lines line up, or start with `indent`.

    A word that is too long, such as a path, stays whole, so that it can be copied.
    """
    return textwrap.fill(
        text,
        width(),
        initial_indent=first,
        subsequent_indent=" " * len(first) if indent is None else indent,
        break_on_hyphens=False,
        break_long_words=False,
    )


def html_table(rows: Iterable[Sequence[object]], headers: Sequence[str] = ()) -> str:
    """Every cell is shown as text, also where Jupyter would read $…$ as a formula."""

    def row(cells: Sequence[object], tag: str) -> str:
        opening = f'<{tag} style="text-align: left; white-space: pre-wrap">'
        return f"<tr>{''.join(f'{opening}{html.escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    lines = [row(headers, "th")] if headers else []
    lines += [row(cells, "td") for cells in rows]
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(lines)}</table>'
