"""What `reflam explain` says of a claim."""

from collections.abc import Iterable, Iterator

from proofs_checks.smt.runner.expressions import Expression
from reflam.display import fill
from reflam.kinds import LinesearchName
from reflam.report import evidence, examples, source
from reflam.report.explain.layout import code, prose, section, tables
from reflam.report.machine import smt
from reflam.report.topics import TOPICS, Topic

_HEADINGS = {
    "result": "The paper's results",
    "repair": "Repairs and sharper forms",
    "line": "Lines of the paper's proofs",
    "contract": "What else a run checks",
}


def index() -> Iterator[str]:
    for kind, heading in _HEADINGS.items():
        topics = [topic for topic in TOPICS.values() if topic.kind == kind]
        words = [evidence.status(topic).word for topic in topics]
        ids, statuses = max(len(topic.id) for topic in topics), max(map(len, words))
        rows = [
            fill(_headline(topic), f"  {topic.id:{ids}}  {word:{statuses}}  ")
            for topic, word in zip(topics, words, strict=True)
        ]
        yield "\n".join([heading, *rows])


def _headline(topic: Topic) -> str:
    place = topic.paper if topic.kind == "result" else ", ".join(topic.labels[:1])
    return f"{topic.title} ({place})" if place else topic.title


def lesson(topic: Topic) -> str:
    status = evidence.status(topic)
    labels = f" ({', '.join(topic.labels)})" if topic.labels else ""
    where = "Not in the paper" if topic.kind == "repair" else "In the paper"
    parts = [
        f"{topic.id}: {topic.title}\n{prose(f'{where}: {topic.paper}{labels}.', '')}",
        prose(f"Status: {status.word}. {status.detail}", ""),
        *section("Statement", _statement(topic)),
        *section("Where the printed proof breaks" if topic.witnesses else "Proof", _steps(topic)),
        *section("Contract", _contract(topic)),
        *section("Counterexamples", _counterexamples(topic)),
        *section("Repairs", _repairs(topic)),
        *section("Formal proof", _formal(topic)),
        *section("An exact run", _run(topic)),
    ]
    return "\n\n".join(parts)


def _statement(topic: Topic) -> Iterator[str]:
    yield prose(topic.statement)
    if topic.notation:
        yield "\n".join(prose(meaning, "      ", "    - ") for meaning in topic.notation)
    if topic.rests_on:
        yield f"  It rests on {' and '.join(topic.rests_on)}."


def _steps(topic: Topic) -> Iterator[str]:
    for number, step in enumerate(topic.steps, 1):
        flaw = f"FAILS in {' and '.join(step.broken_by)}. " if step.broken_by else ""
        text = prose(flaw + step.text, "     ", f"  {number}. ")
        yield "\n".join([text, *(code(place, "     ") for place in step.places)])


def _contract(topic: Topic) -> Iterator[str]:
    if topic.definition is None:
        checked = " and ".join(topic.through)
        yield prose(f"No run decides a limit or an order. A run checks {checked}.")
        return
    if topic.decorators:
        worn = "\n".join(code(place, "    ") for place in topic.decorators)
        yield f"  Every run checks it, through\n{worn}"
    else:
        yield prose("No contract checks it in a run. `reflam audit` does, with this definition.")
    yield code(source.definition(topic.definition))


def _counterexamples(topic: Topic) -> Iterator[str]:
    for name, case, check in evidence.refutations(topic):
        where = "Over the run" if check.k is None else f"At iteration {check.k}"
        lines = [
            prose(examples.setting(topic, case), "    ", f"  {name}: "),
            f"    {where} it claims {examples.sides(check)}.",
            f"    reflam audit {topic.id} --witness {name}",
        ]
        yield "\n".join(lines)


def _repairs(topic: Topic) -> Iterator[str]:
    for repair in topic.repairs:
        yield f"  {repair.id} ({evidence.status(repair).word})\n{prose(repair.statement, '    ')}"


def _formal(topic: Topic) -> Iterator[str]:
    for proof in evidence.formal(topic):
        state = "checked on this machine" if proof.checked else "not checked here"
        yield f"  {proof.prover}, {state}:\n{code(source.paragraph(proof.source), '    ')}"
        if proof.prover == "Z3" and (found := smt.derivation(proof.claim)):
            yield from _questions(found, topic.linesearch)


def _questions(found: smt.Derivation, linesearch: LinesearchName) -> Iterator[str]:
    def listed(label: str, facts: Iterable[Expression]) -> str:
        return prose("; ".join(map(smt.written, facts)), " " * 12, f"      {label:6}")

    yield prose(f"Z3's questions for the {linesearch} linesearch, without mirror images:", "    ")
    yield "\n".join(prose(meaning, " " * 8, "      - ") for meaning in found.names)
    yield f"    Throughout\n{listed('given', found.given)}"
    for place, hypotheses, goals in found.sequents[linesearch]:
        yield f"    {place}\n{listed('given', hypotheses)}\n{listed('show', goals)}"


def _run(topic: Topic) -> Iterator[str]:
    example = examples.example(topic)
    yield prose(example.setting)
    yield from tables(example.rows, example.headers)
    yield from (prose(f"{conclusion}.") for conclusion in example.conclusions)
