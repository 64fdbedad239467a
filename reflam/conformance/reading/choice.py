"""From a table to a log: which columns are x and f, and the tables that are refused."""

import math
from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from reflam.conformance.reading import names
from reflam.conformance.reading.columns import SETTLE, Columns, describe, find, find_all
from reflam.conformance.reading.inference import Inference
from reflam.conformance.reading.log import Log
from reflam.conformance.reading.movement import Motion, traces
from reflam.conformance.reading.options import MAX_DIMENSION, LogError, quote
from reflam.conformance.reading.precision import Census, assess
from reflam.conformance.reading.table import Table

_LISTED = 20


def as_log(table: Table) -> Log:
    x, f, idle = _choose(table)
    if len(x) > MAX_DIMENSION:
        raise table.error(
            0, f"there are {len(x):,} coordinates, and the limit is {MAX_DIMENSION:,}"
        )
    table.require_numbers(set(x), f)
    log, labels = table.rows.only([*x, f]), table.labels
    if not all(map(math.isfinite, log[0])):
        raise table.error(0, "the first row must hold a finite x0 and a finite f(x0)")
    points = Census()
    for j in x:
        points.absorb(table.censuses[j])
    log.precision = assess(points, table.censuses[f], log.blocks, table.options.digits)
    log.columns = Columns([j + 1 for j in x], f + 1, labels if any(labels) else None)
    log.idle = {i: describe(j, labels) for i, j in enumerate(x) if j in idle}
    log.remarks = table.remarks
    return log


def _choose(table: Table) -> tuple[list[int], int, set[int]]:
    """The coordinates, f, and the coordinates that nothing but their place speaks for."""
    labels, options, every = table.labels, table.options, range(table.width)
    f = None if options.f_column is None else find(options.f_column, labels)
    x = None if options.x_columns is None else find_all(options.x_columns, labels)
    if x is not None and (f in x or len(set(x)) < len(x)):
        raise LogError("--x-columns and --f-column name one column twice")
    free = sorted({*every} - {*(x or ())})
    f = _named_f(free, labels) if f is None else f
    if x is not None and (f is not None or len(free) == 1):
        return x, free[0] if f is None else f, set()

    moves, rows = traces(table.rows.blocks())
    text = {j for j in every if table.words[j] > table.numbers[j] or not table.numbers[j]}
    inference, known = Inference(labels, moves, rows, text), f is not None
    if x is None and not known:
        _refuse_transposed(table, [j for j in every if j not in text], moves, rows)
    f = inference.guess_f(free) if f is None else f
    if x is not None:
        rivals = [j for j in free if j not in text and (labels[j] or j > max(x))]
        if others := [j for j in rivals if j != f and moves[j].wanders]:
            raise _two_for_f([*others, f], labels)
        return x, f, set()
    try:
        x = inference.coordinates(f, known)
    except LogError:
        # A broken cell is the likelier cause.
        table.require_numbers({j for j in every if table.words[j]} - text, f)
        raise
    if not known:
        _refuse_without_f(table, moves, f, inference.is_unlike_f(x, f))
    blank = {j for j in text if not (table.words[j] or labels[j])}
    if unused := sorted({*every} - {*x, f} - blank):
        _refuse_missing_rows(table, [j for j in unused if moves[j].changes and j not in text])
        listed = [describe(j, labels) for j in unused[:_LISTED]] + ["..."] * (len(unused) > _LISTED)
        table.remarks.append(f"Columns left out, as neither x nor f: {', '.join(listed)}.")
    return x, f, {j for j in x if moves[j].constant and j not in inference.named_x}


def _named_f(free: Sequence[int], labels: Sequence[str]) -> int | None:
    named = [j for j in free if names.names_f(labels[j])]
    named = [j for j in named if names.key(labels[j]) == "f"] or named
    if len(named) > 1:
        raise _two_for_f(named, labels)
    return named[0] if named else None


def _two_for_f(columns: Collection[int], labels: Sequence[str]) -> LogError:
    listed = " or ".join(describe(j, labels) for j in sorted(columns)[-5:])
    return LogError(f"f could be the column {listed}. Choose one with --f-column")


def _refuse_without_f(table: Table, moves: Sequence[Motion], f: int, unlike_f: bool) -> None:
    """A delimiter may end each line, but then the column before it behaves as f does."""
    unmoved = moves[f].constant and any(trace.changes for trace in moves[:f])
    if not (table.numbers[-1] or table.words[-1]) and (unlike_f or unmoved):
        raise table.error(
            0, f"f is empty in every row. If f is not column {table.width}, give --f-column"
        )
    if unlike_f:
        column = describe(f, table.labels)
        raise LogError(f"column {column} should be f, but does not move as f does. {SETTLE}")


def _refuse_transposed(
    table: Table, numeric: list[int], moves: Sequence[Motion], rows: int
) -> None:
    """From one evaluation to the next few numbers change, but here that is so across."""
    down = sum(len(moves[j].changes) for j in numeric) / max(rows - 1, 1)
    if down < max(len(numeric) / 2, 6):
        return
    block = np.concatenate(list(islice(table.rows.blocks(), 20)))[:, numeric]
    across = (block[:, 1:] != block[:, :-1]).sum(axis=0)
    if 1 <= across[0] <= 3 and across.mean() < min(4.5, down / 2):
        raise LogError(
            "the table looks transposed. Save it with one row for each evaluation. If it has "
            "that, name the columns with --x-columns and --f-column"
        )


def _refuse_missing_rows(table: Table, unused: Sequence[int]) -> None:
    """COCO and pycma keep only some evaluations, and a gap would pass for a departure."""
    gaps = []
    for j in [j for j in unused if names.counts_evaluations(table.labels[j])][:_LISTED]:
        counts = np.concatenate([block[:, j].copy() for block in table.rows.blocks()])
        rows = np.flatnonzero((counts[1:] != counts[:-1]) & (counts[1:] != counts[:-1] + 1))
        if not len(rows):
            return
        if np.all(counts == np.round(counts)):  # and so not the time that an evaluation took
            gaps.append((int(rows[0]) + 1, j, *counts[rows[0] : rows[0] + 2]))
    if gaps:
        row, j, before, after = gaps[0]
        raise table.error(
            row,
            f"{quote(table.labels[j])} goes from {before:.15g} to {after:.15g}, but a log needs "
            "every evaluation of one run, in order. If it has that, give --x-columns",
        )
