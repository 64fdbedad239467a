"""The one HTML file of `reflam report`."""

import base64
import functools
import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from reflam.claims import CLAIMS, PRINTED
from reflam.conformance.verdict import Conformance
from reflam.report import changes, evidence, examples, notation, numbers, source
from reflam.report.machine import coq, smt
from reflam.report.page import classroom, graph, listing, runs
from reflam.report.page.boxes import BOXES
from reflam.report.page.figures import FIGURES
from reflam.report.page.recording import Recording
from reflam.report.page.sampling import Sampler
from reflam.report.page.trace import trace
from reflam.report.topics import TOPICS
from reflam.report.typeset import as_html
from reflam.variants.names import read_variant

# These keep the page under 5 MB.
MAX_FRAMES = 1500
MAX_ITERATIONS = 400
MAX_TEXT = 2000

_JSON: dict[str, Any] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
_HERE = Path(__file__).parent
_STYLES = ("page", "chart", "code", "player", "claims", "print")
_SCRIPTS = ("chart", "pictures", "bounds", "panels", "player", "classroom", "claims", "page")


class Captions(NamedTuple):
    """What is said of the user's run. It may hold their text, and is never read as markup."""

    title: str
    summary: str
    notices: Sequence[str]


def page(
    recording: Recording,
    sampler: Sampler,
    captions: Captions,
    verdict: Conformance | None = None,
    opening: str = "yours",
) -> str:
    """`opening` is the id of the run that the page shows first."""
    own = _own(recording, sampler, captions, verdict)
    room = classroom.classroom()
    first = {**room.runs[0], "ground": room.grounds[room.runs[0]["ground"]]}
    figures, counterexamples = list(runs.figures()), list(runs.counterexamples())
    data = {
        "runs": [own, first, *figures, *counterexamples],
        "opening": opening,
        "classroom": _packed_classroom(),
        "figures": [figure.view() for figure in FIGURES],
        "anchors": {name: _keys(source.anchor(name)) for name in source.ANCHORS},
    }
    broken = [*map(read_variant, filter(None, classroom.KNOBS["variant"].options))]
    return (
        _environment()
        .get_template("page.html")
        .render(
            data=data,
            own=own,
            verdict=verdict,
            verdict_text=str(verdict)[: 10 * MAX_TEXT],
            groups={"The paper's figures": figures, "Counterexamples": counterexamples},
            variants={each.name: each for each in (*broken, recording.variant) if each},
            styles=_assets(_STYLES, "css"),
            scripts=_assets(_SCRIPTS, "js"),
            font=base64.b64encode((_HERE / "assets" / "math.woff2").read_bytes()).decode(),
        )
    )


def _own(
    recording: Recording, sampler: Sampler, captions: Captions, verdict: Conformance | None
) -> dict[str, Any]:
    marks: dict[str, Sequence[float | None]] = {}
    at = verdict and verdict.departure
    if at and len(at.logged) > 1 and recording.row_numbers[-1] == at.row - 1:
        marks = {"the paper": at.expected, "the log": at.logged}
    run = trace(recording, sampler, MAX_FRAMES, marks)
    return {
        **run,
        "id": "yours",
        "departs": verdict is not None and verdict.verdict == "departs",
        "title": captions.title[:MAX_TEXT],
        "summary": captions.summary[:MAX_TEXT],
        "notices": [notice[:MAX_TEXT] for notice in (*captions.notices, *run["notices"])],
    }


@functools.cache
def _packed_classroom() -> str:
    """The classroom runs are much alike, so they compress to about a tenth."""
    text = json.dumps(classroom.classroom()._asdict(), **_JSON)
    return base64.b64encode(zlib.compress(text.encode(), level=5)).decode()


def _keys(place: source.Excerpt) -> list[str]:
    return [f"{place.path}:{number}" for number in place.numbers]


def _assets(names: Sequence[str], suffix: str) -> Markup:
    files = [_HERE / "assets" / f"{name}.{suffix}" for name in names]
    return Markup("\n".join(file.read_text(encoding="utf-8") for file in files))


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = _JSON
    environment.filters |= {
        "typeset": as_html,
        "rows": listing.rows,
        "python": listing.python,
        "number": numbers.text,
    }
    environment.globals |= {
        "boxes": BOXES,
        "changes": changes,
        "claims": CLAIMS,
        "knobs": classroom.KNOBS,
        "notation": notation,
        "printed": PRINTED,
        "coq": coq,
        "evidence": evidence,
        "examples": examples,
        "figures": FIGURES,
        "graph": graph,
        "smt": smt,
        "source": source,
        "topics": TOPICS,
    }
    return environment
