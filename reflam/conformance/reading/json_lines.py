"""Reads a log with one JSON object on each line. Lines that are JSON arrays are a plain table."""

import json
from collections.abc import Iterator
from itertools import chain

from reflam.conformance.reading import columns
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.numerals import Numeral, read_numeral
from reflam.conformance.reading.options import LogError, Options, quote
from reflam.conformance.reading.text import Line, batches


def read_objects(lines: Iterator[Line], options: Options) -> Log:
    rest = batches(lines)
    opening = next(rest)
    first = opening[0][0]
    names = list(_fields(*opening[0]))

    def row(number: int, text: str) -> list[Numeral | None]:
        fields = _fields(number, text)
        return [read_numeral(fields.get(name, "")) for name in names]

    sample = [[cell and cell.value for cell in row(*line)] for line in opening[:200]]
    used, remarks = columns.choose(names, sample, options, first)
    log = Log(len(used) - 1, first)
    log.remarks += remarks
    for number, text in chain(opening, chain.from_iterable(rest)):
        fields = _fields(number, text)
        if extra := [name for name in fields.keys() - names if columns.names_columns([name])]:
            raise LogError(f"it has {quote(min(extra))}, which line {first} has not", number)
        log.append([_number(fields, names[j], number) for j in used], number)
    return log


def _number(fields: dict[str, str], name: str, number: int) -> Numeral:
    if name not in fields:
        raise LogError(f"{quote(name)} is missing", number)
    numeral = read_numeral(fields[name])
    if numeral is None:
        raise LogError(f"{quote(name)} is {quote(fields[name])}, which is not a number", number)
    return numeral


def _fields(number: int, text: str) -> dict[str, str]:
    """The object's members as text, which keeps their digits. A list becomes x1, x2, …"""
    try:
        members = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        cause = getattr(error, "msg", "it is nested too deeply")
        raise LogError(f"it is not one whole JSON object: {cause}", number) from None
    if not isinstance(members, dict) or not members:
        raise LogError('expected an object such as {"x": [1, 2], "f": 3}', number)
    vectors = [name for name, value in members.items() if isinstance(value, list)]
    fields = {}
    for name, value in members.items():
        if isinstance(value, list):
            stem = "x" if len(vectors) == 1 else name
            fields.update({f"{stem}{i}": _text(entry) for i, entry in enumerate(value, 1)})
        else:
            fields[name] = _text(value)
    return fields


def _text(value: object) -> str:
    return "null" if value is None else str(value)
