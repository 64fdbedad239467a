"""The text of `reflam explain`."""

import textwrap
import unicodedata
from collections.abc import Iterator

from tabulate import tabulate

from reflam.report import evidence, examples, source
from reflam.report.topics import TOPICS, Topic
from reflam.report.typeset import as_text

_WIDTH = 96
HEADINGS = {
    "result": "The paper's results",
    "repair": "Repairs and sharper forms",
    "line": "Lines of the paper's proofs",
    "contract": "What else a run checks",
}
_ASCII = {
    **{"≤": "<=", "≥": ">=", "→": "->", "·": "*", "±": "+-", "‖": "||", "⌈": "ceil(", "⌉": ")"},
    **{"√": "sqrt ", "∑": "sum", "∇": "grad ", "∂": "d", "ȷ": "j", "\N{FRACTION SLASH}": "/"},
    "\N{MINUS SIGN}": "-",
    "\N{COMBINING TILDE}": "_tilde",
    "\N{COMBINING MACRON}": "_bar",
}


def index() -> str:
    sections = []
    for kind, heading in HEADINGS.items():
        rows = [
            (topic.id, evidence.status(topic).word, _short_place(topic), topic.title)
            for topic in TOPICS.values()
            if topic.kind == kind
        ]
        sections.append(f"{heading}\n{textwrap.indent(tabulate(rows, tablefmt='plain'), '  ')}")
    advice = (
        'For one of them: reflam explain phi-decrease, or a LaTeX label, or "Proposition 1".\n'
        "`reflam audit` checks the formal proofs on this machine, and tests the other claims."
    )
    return "\n\n".join([*sections, advice])


def _short_place(topic: Topic) -> str:
    if topic.kind == "result":
        return topic.paper
    return topic.labels[0] if topic.labels else ""


def lesson(topic: Topic) -> str:
    status = evidence.status(topic)
    labels = f" ({', '.join(topic.labels)})" if topic.labels else ""
    where = "Not in the paper" if topic.kind == "repair" else "In the paper"
    parts = [
        f"{topic.id}: {topic.title}\n{_prose(f'{where}: {topic.paper}{labels}.', '')}",
        _prose(f"Status: {status.word}. {status.detail}", ""),
        *_section("Statement", _statement(topic)),
        *_section("Where the printed proof breaks" if topic.witnesses else "Proof", _steps(topic)),
        *_section("Contract", _contract(topic)),
        *_section("Counterexamples", _counterexamples(topic)),
        *_section("Repairs", _repairs(topic)),
        *_section("Formal proof", _formal(topic)),
        *_section("An exact run", _run(topic)),
    ]
    return "\n\n".join(parts)


def _section(heading: str, body: Iterator[str]) -> list[str]:
    paragraphs = list(body)
    return (
        [f"{heading}\n{'-' * len(heading)}\n{paragraphs[0]}", *paragraphs[1:]] if paragraphs else []
    )


def _prose(prose: str, indent: str = "  ", first: str = "") -> str:
    lines: list[str] = []
    for text, displayed in as_text(
        prose.replace(" = ", "\xa0=\xa0") if "$" not in prose else prose
    ):
        margin = indent + "    " * displayed
        opening = first if first and not lines else margin
        lines += textwrap.wrap(
            text,
            _WIDTH,
            initial_indent=opening,
            subsequent_indent=margin,
            break_on_hyphens=False,
            break_long_words=False,
        )
    return "\n".join(lines).replace("\xa0", " ")


def _code(place: source.Excerpt, indent: str = "  ") -> str:
    text = textwrap.indent(textwrap.dedent("\n".join(place.lines)), indent + "    ")
    return f"{indent}{place}\n{text}"


def _statement(topic: Topic) -> Iterator[str]:
    yield _prose(topic.statement)
    if topic.notation:
        yield "\n".join(_prose(meaning, "      ", "    - ") for meaning in topic.notation)
    if topic.rests_on:
        yield f"  It rests on {' and '.join(topic.rests_on)}."


def _steps(topic: Topic) -> Iterator[str]:
    for number, step in enumerate(topic.steps, 1):
        flaw = f"FAILS in {' and '.join(step.broken_by)}. " if step.broken_by else ""
        text = _prose(flaw + step.text, "     ", f"  {number}. ")
        yield "\n".join([text, *(_code(place, "       ") for place in step.places)])


def _contract(topic: Topic) -> Iterator[str]:
    if topic.definition is None:
        yield f"  No run decides a limit or an order. A run checks {' and '.join(topic.through)}."
        return
    if topic.decorators:
        worn = "\n".join(f"    {place}  {place.lines[0]}" for place in topic.decorators)
        yield f"  Every run checks it, through\n{worn}"
    else:
        yield "  No contract checks it during a run. `reflam audit` does, with this definition."
    yield _code(source.definition(topic.definition))


def _counterexamples(topic: Topic) -> Iterator[str]:
    for name, case, check in evidence.refutations(topic):
        where = "Over the run" if check.k is None else f"At iteration {check.k}"
        lines = [
            _prose(examples.setting(topic, case), "    ", f"  {name}: "),
            f"    {where} it claims {examples.sides(check)}.",
            f"    reflam audit {topic.id} --witness {name}",
        ]
        yield "\n".join(lines)


def _repairs(topic: Topic) -> Iterator[str]:
    for repair in topic.repairs:
        yield f"  {repair.id} ({evidence.status(repair).word})\n{_prose(repair.statement, '    ')}"


def _formal(topic: Topic) -> Iterator[str]:
    for proof in evidence.formal(topic):
        state = "checked on this machine" if proof.checked else "not checked here"
        yield f"  {proof.prover}, {state}:\n{_code(source.paragraph(proof.source), '    ')}"


def _run(topic: Topic) -> Iterator[str]:
    example = examples.example(topic)
    yield _prose(example.setting)
    yield textwrap.indent(tabulate(example.rows, example.headers, disable_numparse=True), "  ")
    yield from (f"  {conclusion}." for conclusion in example.conclusions)


def spell_out(character: str) -> str:
    """A character in ASCII, for a terminal that cannot show it."""
    if character.isascii():
        return character
    if character in _ASCII:
        return _ASCII[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if "CAPITAL" in name else letter.lower()
    mark = "^" if "SUPERSCRIPT" in name else "_" if "SUBSCRIPT" in name else ""
    parts = unicodedata.normalize("NFKD", character)
    return "?" if parts == character else mark + "".join(map(spell_out, parts))
