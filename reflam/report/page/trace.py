"""A recording as the data that the page plays back: one frame for each evaluation."""

import bisect
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from reflam.checking.judge import convert
from reflam.claims.phi_decrease import in_region_p, region_p
from reflam.numerics import to_fraction
from reflam.records import Parameters
from reflam.report.examples import describe
from reflam.report.numbers import finite, pair, text
from reflam.report.page import lemmas, trials
from reflam.report.page.recording import Kept, Recording
from reflam.report.page.sampling import Sampler, landscape
from reflam.variants import known

_SHOWN_COORDINATES = 4


def trace(
    recording: Recording,
    sampler: Sampler,
    budget: int,
    marks: Mapping[str, Sequence[float | None]] | None = None,
    with_ground: bool = True,
) -> dict[str, Any]:
    """The run in at most about `budget` frames, with a notice of all that is left out.

    `marks` are named points with n > 1, which the path shows at the last frame.
    """
    p, x0, kept, variant = recording.p, recording.x0, recording.kept, recording.variant
    iterations = lemmas.rows(recording)
    at, value = _place(x0, recording.first_value), text(recording.first_value)
    frames: list[dict[str, Any]] = [{"row": 1, "at": at, "y": at, "x": _point(x0), "f": value}]
    lines: list[trials.Stretch] = []
    # Only a run that must be thinned has its long iterations cut.
    limit = budget if recording.rows <= budget else max(budget // 8, 4)
    for each in _thinned(kept, budget, limit):
        frames += _frames(each, recording, limit, lines)
    for frame in frames:
        frame["row"] = recording.row_numbers[frame["row"] - 1]
    marked = {
        name: [None if t is None else finite(t) for t in x[:2]] for name, x in (marks or {}).items()
    }
    places = [*(frame["at"] for frame in frames), *marked.values()]
    ground = landscape(places, len(x0), sampler) if with_ground else None
    views = [trials.view(line, p.gamma, sampler) for line in lines]

    notices = []
    if len(frames) < recording.rows:
        notices.append(
            f"This run is thinned: you can step through {len(frames):,} of its "
            f"{recording.rows:,} evaluations, and the plots show {len(iterations):,} of its "
            f"{recording.iterations:,} iterations. The counts of verdicts cover all of it."
        )
    if sampler.ran_out:
        notices.append("f is slow, so some of its curves or contours are not drawn.")
    if sampler.failure:
        notices.append(f"The curves have gaps where f failed, first with {sampler.failure[:200]}")
    return {
        "linesearch": p.linesearch,
        "framework": p.framework,
        "method": describe(p),
        "variant": variant.name,
        "kept": sorted(known.kept(variant, p, recording.box is not None)) if variant else [],
        "bounded": recording.box is not None,
        "region": _region(convert(p, to_fraction)),
        "n": len(x0),
        "rows": frames[-1]["row"],
        "marks": marked,
        "notices": notices,
        "frames": frames,
        "views": views,
        "ground": ground,
        "iterations": iterations,
        "tallies": {
            name: {"skipped": t.skipped, "counts": [t.held, t.violated, t.inconclusive]}
            for name, t in recording.report.items()
        },
    }


def _region(p: Parameters[Fraction]) -> dict[str, Any]:
    """Region P as limits on θ and c, and whether the run is inside."""
    limits = zip("θc", region_p(p), strict=False)
    words = (f"{name} ≤ {text(math.sqrt(limit.rhs), 3)}" for name, limit in limits)
    return {"limits": " and ".join(words), "inside": in_region_p(p)}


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
    kept: Kept, recording: Recording, limit: int, lines: list[trials.Stretch]
) -> Iterator[dict[str, Any]]:
    """The frames of one iteration. Each view of a line that they need is added to `lines`."""
    before, after, total, count = kept.before, kept.after, kept.evaluations, 0
    p, box, walk = recording.p, recording.box, list(before.x)
    for i, search in enumerate(kept.searches):
        dots = tuple(trials.dots(search, before.d[i], p))
        openers, viewed = trials.groups(dots), None
        for index, dot in enumerate(dots):
            count += 1
            if limit * 3 // 4 < count <= total - limit // 4:
                continue
            opener, trial = openers[index], dot.trial
            # A later view begins with the last trial of the one before.
            first = max(opener - 1, 0)
            if viewed != opener:
                y, viewed = tuple(walk), opener
                shown = dots[first : bisect.bisect(openers, opener)]
                lines.append(trials.Stretch(shown, y, i, search.f_y))
            x = (*y[:i], trial.coordinate, *y[i + 1 :])
            frame: dict[str, Any] = {
                "row": kept.first_row + count - 1,
                "k": before.k,
                "i": i + 1,
                "view": len(lines) - 1,
                "dot": index - first,
                "at": _place(x, trial.value),
                "y": _place(y, search.f_y),
                "x": _point(x),
                "f": text(trial.value),
                "step": dot.box_step,
                "offset": text(dot.offset),
                "test": pair(trial.decrease, dot.required),
                "ok": trial.accepted,
            }
            notes = {
                "from-last": trial.reference != search.f_y,
                "cut": box is not None and trial.coordinate in box[i],
                "scaled": dot.scale != 1,
            }
            frame["notes"] = [name for name, applies in notes.items() if applies]
            if index == len(dots) - 1 and i < kept.ended:
                frame["end"] = {"alpha": None if search.failed else text(search.alpha)}
                if after is not None:
                    frame["end"]["next"] = text(after.alpha_tilde[i])
                    if count == total:
                        frame["end"]["x"] = _place(after.x, after.value)
            yield frame
        if p.framework_kind.chained:
            walk[i] = search.end


def _place(x: Sequence[Any], value: Any) -> list[float | None]:
    """Where a point is drawn: in the plane of x₁ and x₂, or on the graph of f if n = 1."""
    return [finite(x[0]), finite(x[1] if len(x) > 1 else value)]


def _point(x: Sequence[Any]) -> str:
    shown = [text(entry) for entry in x[:_SHOWN_COORDINATES]]
    return ", ".join(shown + ["…"] * (len(x) > len(shown)))
