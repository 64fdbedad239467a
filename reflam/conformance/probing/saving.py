"""Writes a failed probe as a log that `check` reads."""

import itertools
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from reflam.conformance.probing.probe import FREE, Interval
from reflam.conformance.reading.numerals import FULL, Numeral
from reflam.variants.variant import Variant


def flags_for(
    parameters: Mapping[str, object], variant: Variant, bounds: Sequence[Interval]
) -> list[str]:
    values = {**parameters, "variant": variant.name or None}
    if any(pair != FREE for pair in bounds):
        values["lower"], values["upper"] = map(list, zip(*bounds, strict=True))
    return [
        word
        for name, value in values.items()
        if value is not None
        for word in (
            f"--{name}",
            ",".join(map(str, value)) if isinstance(value, list) else str(value),
        )
    ]


def save(
    rows: Sequence[Sequence[Numeral]], digits: int, flags: Sequence[str], path: Path, replace: bool
) -> Path:
    """Unless `replace`, a file that is there is left alone, and the name gains a number."""
    for number in itertools.count(1):
        target = path if number == 1 else path.with_stem(f"{path.stem}-{number}")
        try:
            stream = target.open("w" if replace else "x", encoding="utf-8", errors="replace")
        except FileExistsError:
            continue
        break
    n = len(rows[0]) - 1
    with stream:
        print("#", ascii(shlex.join(["reflam", "check", target.name, *flags]))[1:-1], file=stream)
        print(*(f"x{i + 1}" for i in range(n)), "f", sep=",", file=stream)
        for *x, f in rows:
            # The trailing zeros tell the reader how many digits there are.
            cells = [f"{each.value:.{digits - 1}e}" for each in x]
            print(*cells, f"{f.value:.{FULL - 1}e}", sep=",", file=stream)
    return target
