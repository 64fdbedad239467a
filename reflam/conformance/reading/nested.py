"""Reads JSON: an object on each line, or one array around the whole log."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from reflam.conformance.reading.dialect import TextLine, is_comment, is_empty
from reflam.conformance.reading.options import MAX_LINE, LogError, ReadingOptions, quote
from reflam.conformance.reading.rows import read_rows
from reflam.conformance.reading.table import Table
from reflam.conformance.reading.text import batches

_OPENING = re.compile(r"\s*(?:\w+\s*=\s*)?(?:(?:np\.)?array\()?\[(?=\s*(?:array)?[\[({])")
# A string that is not closed runs to the end of the text so far.
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*(?:"|\\?\Z)|[][{}()]', re.DOTALL)
_BETWEEN = re.compile(r"[\s,]*(?:array)?")
_AFTER = re.compile(r"[\s;)`\x1a]*")


def read_objects(lines: Iterator[TextLine], options: ReadingOptions) -> Table:
    objects = (
        (number, _object(number, text)) for number, text in chain.from_iterable(batches(lines))
    )
    return read_rows(objects, options)


def _object(number: int, text: str) -> object:
    """Its numbers stay text, which keeps their digits."""
    try:
        members = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        raise LogError(
            f"it is not one whole JSON object: {cause}. A log has an object on each line, or is "
            "one array of rows",
            number,
        ) from None
    if not isinstance(members, dict) or not members:
        raise LogError('expected an object such as {"x": [1, 2], "f": 3}', number)
    return members


def opening_of_array(head: str, skip: int) -> int | None:
    """Where the rows begin, if the text is one array and not a row [[x], f] on each line."""
    lines = head.splitlines(keepends=True)
    content = [j for j, line in enumerate(lines) if j >= skip and not _is_blank(line)]
    if not content:
        return None
    first = lines[content[0]]
    match = _OPENING.match(head, sum(map(len, lines[: content[0]])))
    more = len(content) > 1 and first.count("[") == first.count("]")
    return match.end() if match and not more else None


def _is_blank(line: str) -> bool:
    return is_empty(line) or is_comment(line)


def elements(pieces: Iterator[str], opening: int) -> Iterator[TextLine]:
    """Each element of the array as one line. It may be JSON, or as Python or numpy print it."""
    text = next(pieces)
    number, text = 1 + text.count("\n", 0, opening), text[opening:]
    for piece in chain([""], pieces):
        text, done, start, depth = text + piece, 0, 0, 0
        for token in _TOKEN.finditer(text):
            if depth == 0:
                start = token.start()
                _refuse_stray(_BETWEEN, [text[done:start]], number)
                number, done = number + text.count("\n", done, start), start
            depth += (token[0] in "[{(") - (token[0] in "]})")
            if depth < 0:
                return _refuse_stray(_AFTER, chain([text[token.end() :]], pieces), number)
            if depth == 0:
                done = token.end()
                yield number, re.sub(r"[\r\n]", " ", text[start:done])
                number += text.count("\n", start, done)
        text = text[done:]
        if len(text) > MAX_LINE:
            raise LogError(f"a row is longer than {MAX_LINE:,} characters", number)
    raise LogError("the array is not closed, so the file may be cut short", number)


def _refuse_stray(allowed: re.Pattern[str], pieces: Iterable[str], number: int) -> None:
    for piece in pieces:
        if not allowed.fullmatch(piece):
            raise LogError(f"{quote(piece.strip())} is no row of the array", number)
