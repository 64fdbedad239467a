"""Reads which runs the caller asks about: a variant, boxes, and given dimensions or parameters."""

import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from proofs_checks.exact.case import MAX_DIMENSION, Case
from proofs_checks.statements.entry import Entry
from reflam.variants.variant import Variant

NUMBERS = ("gamma", "theta", "delta", "c")
CONFINING = ("n", *NUMBERS, "linesearch", "framework")


def confine(entry: Entry, variant: Variant, boxes: bool, asked: Mapping[str, Any]) -> Entry | None:
    """The claim about those runs, or None if it speaks only of the other linesearch or framework.

    `asked` has the keys CONFINING, with None for what is left free. Raises ValueError or TypeError.
    """
    given = {name: asked[name] for name in CONFINING if asked[name] is not None}
    fixed: dict[str, Any] = {name: _exact(name, given[name]) for name in NUMBERS if name in given}
    names = {name: given[name] for name in ("linesearch", "framework") if name in given}
    Case(**fixed, **names)  # It checks their ranges.
    scope = entry.scope._replace(
        variant=variant,
        boxes=boxes,
        confined=bool(given),
        n=_dimensions(given["n"]) if "n" in given else (),
        linesearches=tuple(x for x in entry.scope.linesearches if x == given.get("linesearch", x)),
        frameworks=tuple(x for x in entry.scope.frameworks if x == given.get("framework", x)),
        **fixed,
    )
    return replace(entry, scope=scope) if scope.linesearches and scope.frameworks else None


def _exact(name: str, number: object) -> Fraction:
    if isinstance(number, numbers.Rational) and not isinstance(number, bool):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, float) and math.isfinite(number):
        # A float stands for its shortest decimal, as it does in an exact run.
        return Fraction(repr(float(number)))
    raise TypeError(f"{name} must be a finite real number, got {number!r:.40}")


def _dimensions(given: object) -> tuple[int, ...]:
    listed = list(given) if isinstance(given, Iterable) else [given]
    found = {int(n) for n in listed if isinstance(n, numbers.Integral) and not isinstance(n, bool)}
    if not listed or any(n not in found or not 1 <= n <= MAX_DIMENSION for n in listed):
        raise ValueError(
            f"n must be one or more whole numbers from 1 to {MAX_DIMENSION}, got {given!r:.40}"
        )
    return tuple(sorted(found))
