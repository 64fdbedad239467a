"""A recording as the data that the page plays back: one frame for each evaluation."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from reflam.records import Parameters
from reflam.report import lemmas, trials
from reflam.report.numbers import finite, pair, text
from reflam.report.page.recording import Kept, Recording
from reflam.report.page.sampling import Sampler, landscape

_SHOWN_COORDINATES = 4
_SYMBOLS = {"gamma": "\N{GREEK SMALL LETTER GAMMA}", "theta": "θ", "delta": "δ", "c": "c"}


def trace(
    recording: Recording,
    sampler: Sampler,
    budget: int,
    marks: Mapping[str, Sequence[float | None]] | None = None,
) -> dict[str, Any]:
    """The run in at most about `budget` frames, with a notice of all that is left out.

    `marks` are named points with n > 1, which the path shows at the last frame.
    """
    p, start, kept = recording.p, recording.start, recording.kept()
    finished = [each for each in kept if each.facts is not None]
    at, code = _place(start.x, start.value), [f"{p.framework}.start"]
    frames: list[dict[str, Any]] = [
        {"row": 1, "at": at, "y": at, "x": _point(start.x), "f": text(start.value), "code": code}
    ]
    lines: list[trials.Line] = []
    # Only a run that must be thinned has its long iterations cut.
    limit = budget if recording.rows <= budget else max(budget // 8, 4)
    for each in _thinned(kept, budget, limit):
        frames += _frames(each, p, limit, lines)
    for frame in frames:
        frame["row"] = recording.row_numbers[frame["row"] - 1]
    marked = {
        name: [None if t is None else finite(t) for t in x[:2]] for name, x in (marks or {}).items()
    }
    places = [*(frame["at"] for frame in frames), *marked.values()]
    ground = landscape(places, len(start.x), sampler)
    views = [trials.view(line, p.gamma, sampler) for line in lines]

    notices = []
    if len(frames) < recording.rows:
        notices.append(
            f"This run is thinned: you can step through {len(frames):,} of its "
            f"{recording.rows:,} evaluations, and the plots show {len(finished):,} of its "
            f"{recording.state.k:,} iterations. The counts of verdicts cover all of it."
        )
    if sampler.ran_out:
        notices.append("f is slow, so some of its curves or contours are not drawn.")
    if sampler.failure:
        notices.append(f"The curves have gaps where f failed, first with {sampler.failure[:200]}")
    return {
        "linesearch": p.linesearch,
        "framework": p.framework,
        "method": describe(p),
        "n": len(start.x),
        "rows": frames[-1]["row"],
        "marks": marked,
        "notices": notices,
        "frames": frames,
        "views": views,
        "ground": ground,
        "iterations": [lemmas.row(each, p) for each in finished],
        "tallies": {
            name: {"skipped": t.skipped, "counts": [t.held, t.violated, t.inconclusive]}
            for name, t in recording.report.items()
        },
    }


def describe(p: Parameters[Any]) -> str:
    framework = "LAM" if p.framework == "lam" else "modified LAM"
    values = ", ".join(f"{symbol} = {text(getattr(p, name))}" for name, symbol in _SYMBOLS.items())
    return f"{framework}, {p.linesearch} linesearch, {values}"


def _thinned(kept: Sequence[Kept], budget: int, limit: int) -> list[Kept]:
    """The opening, the end, each first violation, and evenly spaced iterations between."""
    costs = [min(each.evaluations, limit) for each in kept]
    if sum(costs) <= budget:
        return list(kept)
    chosen, spent = [], 0
    stride = -(-2 * sum(costs) // budget)
    for index, each in enumerate(kept):
        spaced = index % stride == 0 and spent + costs[index] <= budget
        if spent < budget // 2 or spaced or each.pinned or index == len(kept) - 1:
            chosen.append(each)
            spent += costs[index]
    return chosen


def _frames(
    kept: Kept, p: Parameters[Any], limit: int, lines: list[trials.Line]
) -> Iterator[dict[str, Any]]:
    """The frames of one iteration. Each view of a line that they need is added to `lines`."""
    it, count = kept.it, 0
    for i, search in enumerate(it.searches):
        steps = list(trials.tests(search, p))[: kept.evaluations - count]
        openers, viewed = trials.groups(steps), None
        for index, step in enumerate(steps):
            count += 1
            if limit * 3 // 4 < count <= kept.evaluations - limit // 4:
                continue
            opener = openers[index]
            # A later view begins with the last trial of the one before.
            first = max(opener - 1, 0)
            if viewed != opener:
                y, viewed = trials.start_of(it, i, p), opener
                shown = steps[first : bisect.bisect(openers, opener)]
                lines.append(trials.Line(shown, y, i, search.f_y))
            x = (*y[:i], y[i] + step.offset, *y[i + 1 :])
            frame: dict[str, Any] = {
                "row": kept.first_row + count - 1,
                "k": it.k,
                "i": i + 1,
                "view": len(lines) - 1,
                "dot": index - first,
                "at": _place(x, step.trial.value),
                "y": _place(y, search.f_y),
                "x": _point(x),
                "f": text(step.trial.value),
                "step": step.step,
                "offset": text(step.offset),
                "test": pair(step.decrease, step.required),
                "ok": step.accepted,
                "code": list(step.code),
            }
            if index == len(search.trials) - 1:
                frame["end"] = {
                    "alpha": None if search.failed else text(search.alpha),
                    "next": text(it.after.alpha_tilde[i]),
                }
                if count == kept.evaluations and kept.facts is not None:
                    frame["end"]["x"] = _place(it.after.x, it.after.value)
            yield frame


def _place(x: Sequence[Any], value: Any) -> list[float | None]:
    """Where a point is drawn: in the plane of x₁ and x₂, or on the graph of f if n = 1."""
    return [finite(x[0]), finite(x[1] if len(x) > 1 else value)]


def _point(x: Sequence[Any]) -> str:
    shown = [text(entry) for entry in x[:_SHOWN_COORDINATES]]
    return ", ".join(shown + ["…"] * (len(x) > len(shown)))
