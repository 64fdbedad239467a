"""The one HTML file of `reflam report`."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from reflam.claims import CLAIMS
from reflam.conformance.verdict import Conformance
from reflam.report import evidence, examples, numbers, source
from reflam.report.page import graph, listing, runs
from reflam.report.page.boxes import BOXES
from reflam.report.page.figures import FIGURES
from reflam.report.page.recording import Recording
from reflam.report.page.sampling import Sampler
from reflam.report.page.trace import trace
from reflam.report.topics import TOPICS
from reflam.report.typeset import as_html

# These keep the page under 5 MB.
MAX_FRAMES = 1500
MAX_ITERATIONS = 400
MAX_TEXT = 2000

_HERE = Path(__file__).parent
_STYLES = ("page", "chart", "code", "player", "claims")
_SCRIPTS = ("chart", "pictures", "bounds", "panels", "player", "page")


def page(
    recording: Recording,
    sampler: Sampler,
    title: str,
    summary: str,
    notices: Sequence[str],
    verdict: Conformance | None = None,
) -> str:
    """`title`, `summary` and `notices` may hold the user's text. They are never read as markup."""
    own: dict[str, Any] = {"id": "yours", "title": title[:MAX_TEXT]}
    marks: dict[str, Sequence[float | None]] = {}
    at = verdict and verdict.departure
    if at and len(at.logged) > 1 and recording.row_numbers[-1] == at.row - 1:
        marks = {"the paper": at.expected, "the log": at.logged}
    own |= trace(recording, sampler, MAX_FRAMES, marks)
    own["notices"] = [notice[:MAX_TEXT] for notice in (*notices, *own["notices"])]
    others, counterexamples = list(runs.examples()), list(runs.counterexamples())
    data = {
        "runs": [own, *others, *counterexamples],
        "figures": [figure.view() for figure in FIGURES],
        "anchors": {name: _keys(source.anchor(name)) for name in source.ANCHORS},
    }
    template = _environment().get_template("page.html")
    return template.render(
        data=data,
        own=own,
        verdict=verdict,
        verdict_text=str(verdict)[: 10 * MAX_TEXT],
        others=others,
        counterexamples=counterexamples,
        summary=summary[:MAX_TEXT],
        styles=_assets(_STYLES, "css"),
        scripts=_assets(_SCRIPTS, "js"),
        font=base64.b64encode((_HERE / "assets" / "math.woff2").read_bytes()).decode(),
    )


def _keys(place: source.Excerpt) -> list[str]:
    return [f"{place.path}:{number}" for number in place.numbers]


def _assets(names: Sequence[str], suffix: str) -> Markup:
    files = [_HERE / "assets" / f"{name}.{suffix}" for name in names]
    return Markup("\n".join(file.read_text(encoding="utf-8") for file in files))


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "allow_nan": False,
    }
    environment.filters |= {"typeset": as_html, "rows": listing.rows, "number": numbers.text}
    environment.globals |= {
        "boxes": BOXES,
        "claims": CLAIMS,
        "evidence": evidence,
        "examples": examples,
        "figures": FIGURES,
        "graph": graph,
        "source": source,
        "topics": TOPICS,
    }
    return environment
