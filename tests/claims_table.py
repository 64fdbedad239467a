"""Prints docs/map.md, from the ledger, the lessons and the proofs. It has no line numbers."""

import re
import sys
from pathlib import Path

from reflam.report import evidence, source
from reflam.report.explain.claims import HEADINGS
from reflam.report.topics import TOPICS

TESTS = Path(__file__).parent
LEDGER_TESTS = "audit/test_ledger.py"

INTRODUCTION = """\
# From the paper to the code

Each claim, with its place in the arXiv preprint, the functions of the transcription that its proof
is about, the definition that checks it, its formal proof or counterexample, and a test of it.
`reflam explain ID` prints the same with the source, and `pytest -k ID` runs the tests that bear
its id.

A definition marked *contract* is checked in every run, and the others by `reflam audit`. This page
says where a proof is. Only `reflam audit` checks one.

`python tests/claims_table.py > docs/map.md` writes this page, and a test keeps it current.
"""


def link(function):
    return f"[`{function.__name__}`](../{source.of_function(function).path})"


def place(topic):
    return ", ".join([topic.paper, *(f"`{label}`" for label in topic.labels)])


def functions(topic):
    used = {source.ANCHORS[name][0] for step in topic.steps for name in step.code}
    return ", ".join(sorted(map(link, used)))


def check(topic):
    if topic.definition is None:
        return "through " + " and ".join(f"`{name}`" for name in topic.through)
    return link(topic.definition) + (", contract" if topic.decorators else "")


def proof(topic):
    if topic.witnesses:
        return f"**false**: {', '.join(topic.witnesses)}"
    links = []
    for formal in evidence.formal(topic):
        opening = source.paragraph(formal.source)
        name = re.match(r"\w+ (\w+)", opening.lines[0])[1]
        links.append(f"{formal.prover} [`{name}`](../{opening.path})")
    return ", ".join(links) or "none"


def tested_by(topic):
    if topic.id == "accepted-trials-standard":
        file, name = LEDGER_TESTS, "test_phi_star_enters_as_printed"
    elif topic.witnesses:
        file, name = LEDGER_TESTS, "test_a_witness_gives_the_expected_sides"
    elif topic.decorators and "region-p" not in topic.id:
        file, name = "test_properties.py", "test_the_contracts_hold_for_any_parameters"
    else:
        file, name = (
            "teach/test_explain.py",
            "test_a_claim_fares_in_its_exact_run_as_the_ledger_says",
        )
    text = (TESTS / file).read_text(encoding="utf-8")
    assert f"def {name}(" in text, f"{file} has no {name}"
    assert not topic.witnesses or f'"{topic.id}"' in text, f"{file} does not replay {topic.id}"
    return f"[`{name}`](../tests/{file})"


def page():
    columns = {
        "In the paper": place,
        "Claim": lambda topic: f"`{topic.id}`",
        "Functions": functions,
        "Definition": check,
        "Proof": proof,
        "Test": tested_by,
    }
    parts = [INTRODUCTION]
    for kind, heading in HEADINGS.items():
        rows = [list(columns), ["---"] * len(columns)]
        rows += [[cell(t) for cell in columns.values()] for t in TOPICS.values() if t.kind == kind]
        parts.append(f"## {heading}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows))
    return "\n".join(parts)


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
