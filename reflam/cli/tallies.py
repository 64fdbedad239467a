"""The counts of a run's checks, as a table with notes, and as one sentence."""

from collections.abc import Iterator, Mapping, Sequence

from reflam.checking.referee import VARIANT_DOUBT
from reflam.checking.report import Tally
from reflam.checking.violation import suspects
from reflam.claims import CLAIMS, REPAIRS
from reflam.claims.gradient_bound import gradient_bound
from reflam.claims.phi_decrease import phi_decrease
from reflam.claims.sufficient_decrease import sufficient_decrease
from reflam.display import fill, width

Report = Mapping[str, Tally]

_IN_WORDS = {
    sufficient_decrease.id: "A step that moves x lowers f by a multiple of its square.",
    phi_decrease.id: "Phi, which is f plus a multiple of the largest step squared, falls by "
    "another such multiple.",
    gradient_bound.id: "The gradient is at most a multiple of the largest step.",
}
_COLUMNS = {"held": 7, "violated": 10, "inconclusive": 14, "tightest": 11}
_NAME = 27
_SHARP = "sharp"


def summary(report: Report) -> str:
    """One sentence."""
    held = sum(tally.held for tally in report.values())
    unsure = sum(tally.inconclusive for tally in report.values())
    failed = [name for name, tally in report.items() if tally.violated]
    if failed:
        more = f", and so did {len(failed) - 3} more" if failed[3:] else ""
        return f"Of the claims that were checked along the way, {_listed(failed[:3])} failed{more}."
    if not (held or unsure):
        return "Nothing was checked."
    skipped = sum(bool(tally.skipped) for tally in report.values())
    rest = f"; {skipped} of the {len(report)} claims could not be checked" if skipped else ""
    if unsure:
        return f"No check along the way failed: {held} held, and {unsure} were inconclusive{rest}."
    return f"All {held} checks along the way held{rest}."


def most_telling(report: Report) -> str:
    """The id of the claim to read about next."""
    return next((name for name, tally in report.items() if tally.violated), phi_decrease.id)


def tallies(report: Report) -> list[str]:
    """The table and the notes on it, as paragraphs."""
    repairs = [claim.id for claim in REPAIRS]
    groups = {
        "The paper's three lemmas": list(_IN_WORDS),
        "Repairs and further bounds": repairs,
        "The algorithm's contracts": [n for n in report if n not in (*_IN_WORDS, *repairs)],
    }
    tables = [
        "\n".join([_line(title, list(_COLUMNS)), *(_row(name, report[name]) for name in shown)])
        for title, names in groups.items()
        if (shown := [name for name in names if name in report])
    ]
    return [*tables, *map(fill, _notes(report))]


def _row(name: str, tally: Tally) -> str:
    if tally.skipped:
        row = fill(f"skipped: {tally.skipped}", f"  {name:<{_NAME}} ", " " * 6)
    else:
        row = _line(f"  {name}", [tally.held, tally.violated, tally.inconclusive, _ratio(tally)])
    return f"{row}\n{fill(_IN_WORDS[name], ' ' * 6)}" if name in _IN_WORDS else row


def _line(name: str, cells: Sequence[object]) -> str:
    """A narrow terminal loses the last columns."""
    line = f"{name:<{_NAME}}"
    for cell, size in zip(cells, _COLUMNS.values(), strict=True):
        line += f" {cell:>{size - 1}}"
        if len(line) > width():
            return line.rsplit(maxsplit=1)[0]
    return line


def _ratio(tally: Tally) -> str:
    text = "-" if tally.tightest is None else f"{tally.tightest:.4g}"
    return text if text != "1" else ">1" if tally.violated else _SHARP


def _notes(report: Report) -> Iterator[str]:
    phi = report.get(phi_decrease.id)
    if phi is not None and phi.held and not (phi.violated or phi.inconclusive):
        yield (
            f"{phi_decrease.id} holds here, but as printed it is false in general: see it fail "
            "with `reflam run --theta 0.9`. Its repairs are true for all parameters."
        )
    yield from _failures(report)
    ratios = {_ratio(tally) for tally in report.values()} - {"-"}
    if ratios:
        sharp = (
            f' "{_SHARP}" marks a ratio of 1, which is no near failure: the two sides may be '
            "equal, as some are whenever every step shrinks."
        )
        yield (
            "tightest is the largest ratio of left side to right side. A claim holds up to 1."
            + (sharp if _SHARP in ratios else "")
        )
    if any(tally.inconclusive for tally in report.values()):
        yield (
            "inconclusive: the recorded numbers fail the check, but rounding, f_error or a value "
            "that is not finite could explain that."
        )


def _failures(report: Report) -> Iterator[str]:
    by_variant = []
    for claim in CLAIMS:
        tally = report.get(claim.id)
        if tally is None or not tally.violated:
            continue
        if tally.caveat and tally.caveat.startswith(VARIANT_DOUBT):
            by_variant.append(claim.id)
        elif tally.caveat:
            iterations = tally.held + tally.violated + tally.inconclusive
            repairs = " and ".join(
                f"{name} held in {report[name].held} of {iterations} iterations"
                for name in claim.repairs
            )
            yield (
                f"{claim.id} ({claim.paper}) is false as printed. {tally.caveat} "
                f"Of its repairs, {repairs}."
            )
        elif claim.needs:
            yield f"{claim.id} was violated: {suspects(claim)}."
    if by_variant:
        yield (
            f"{_listed(by_variant)} failed under rules that are not the paper's. Such a failure "
            "is only counted. `reflam audit --variant` says which lemmas a variant keeps."
        )


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
