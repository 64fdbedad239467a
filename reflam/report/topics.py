"""A claim of the ledger, joined with its lesson: our own account of its statement and its proof.

The ledger says what is true and what refutes it. A lesson, in lessons/*.toml, only explains.
"""

import difflib
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.coordinate_bound import coordinate_bound
from proofs_checks.statements.entry import ANY, Entry
from proofs_checks.witnesses import STORED
from reflam.algorithm import frameworks, linesearches
from reflam.claims import CLAIMS, framework_rules, linesearch_rules
from reflam.claims.claim import Claim
from reflam.records import LinesearchName
from reflam.report import notation, source

_CHECKED = {claim.id: claim for claim in CLAIMS}
_FRAMEWORKS = (frameworks.lam, frameworks.modified_lam)
_LINESEARCHES = (linesearches.standard_linesearch, linesearches.new_linesearch)
# For each contract of a box: its definition, its decorator, and the boxes that wear it.
_BOX_CONTRACTS: dict[str, tuple[Callable[..., object], str, tuple[Callable[..., object], ...]]] = {
    "linesearch-precondition": (linesearch_rules.precondition, "@requires_valid", _LINESEARCHES),
    "linesearch-postcondition": (linesearch_rules.postcondition, "@ensures_trials", _LINESEARCHES),
    "iteration-postcondition": (framework_rules.postcondition, "@ensures_update", _FRAMEWORKS),
}


class ProofStep(NamedTuple):
    text: str
    code: tuple[str, ...] = ()  # anchors
    broken_by: tuple[str, ...] = ()  # the witnesses in which this step of a printed proof fails

    @property
    def places(self) -> list[source.Excerpt]:
        return [source.anchor(name) for name in self.code]


@dataclass(frozen=True)
class Topic:
    id: str
    title: str
    statement: str
    steps: tuple[ProofStep, ...]
    entry: Entry | None  # None for what only a run checks
    brief: str = ""  # its two sides, beside their numbers in the player
    names: tuple[str, ...] = ()  # besides its id, its labels and its place
    rests_on: tuple[str, ...] = ()
    part_of: str = ""  # for a line of a proof, the result that it serves
    grid: tuple[float, float] | None = None  # its column and row in the graph
    linesearch: LinesearchName = "standard"  # the one that shows it best

    @property
    def kind(self) -> str:
        return self.entry.kind if self.entry else "contract"

    @property
    def paper(self) -> str:
        if self.entry is None:
            return "a hypothesis" if self.contract else "the boxes"
        return self.entry.place

    @property
    def labels(self) -> tuple[str, ...]:
        return self.entry.labels if self.entry else ()

    @property
    def witnesses(self) -> tuple[str, ...]:
        return self.entry.witnesses if self.entry else ()

    @property
    def repairs(self) -> list["Topic"]:
        return [TOPICS[name] for name in self.entry.repairs] if self.entry else []

    @property
    def through(self) -> tuple[str, ...]:
        return self.entry.through if self.entry else ()

    @property
    def notation(self) -> list[str]:
        return notation.used_in(" ".join([self.statement, *(step.text for step in self.steps)]))

    @property
    def definition(self) -> Callable[..., object] | None:
        """The function that decides the claim. A limit or an order has none."""
        if self.contract is not None:
            return self.contract.definition
        if self.id in _BOX_CONTRACTS:
            return _BOX_CONTRACTS[self.id][0]
        if self.id == "coordinate-bound":
            return coordinate_bound
        return None if self.through else LEDGER[self.id].definition

    @property
    def contract(self) -> Claim | None:
        """The same claim, if every run checks it."""
        return self.entry.contract if self.entry else _CHECKED.get(self.id)

    @property
    def decorators(self) -> list[source.Excerpt]:
        """Where the boxes wear the contract that checks it in every run, if one does."""
        if self.contract is not None:
            return [source.within(box, "@ensures(") for box in _FRAMEWORKS]
        _, decorator, boxes = _BOX_CONTRACTS.get(self.id, (None, "", ()))
        return [source.within(box, decorator) for box in boxes]

    def flaw(self, witness: str) -> ProofStep:
        return next(step for step in self.steps if witness in step.broken_by)


def _frozen(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(v) if isinstance(v, list) else v for key, v in table.items()}


def _linesearch(entry: Entry | None) -> LinesearchName:
    if entry is not None and entry.witnesses:
        return STORED[entry.witnesses[0]].linesearch
    return (entry.scope if entry else ANY).linesearches[0]


def _step(table: Mapping[str, Any], linesearch: str) -> ProofStep:
    code = [source.full_name(name, linesearch) for name in table.get("code", ())]
    return ProofStep(**_frozen({**table, "code": code}))


def _load() -> dict[str, Topic]:
    lessons: dict[str, Any] = {}
    for path in sorted(Path(__file__).with_name("lessons").glob("*.toml")):
        lessons |= tomllib.loads(path.read_text(encoding="utf-8"))
    topics = {}
    for name in dict.fromkeys([*LEDGER, *lessons]):
        entry = LEDGER.get(name)
        # Until a claim has a lesson, the ledger's own words stand for it.
        lesson = lessons.get(name) or {"title": name, "statement": f"`{LEDGER[name].statement}`"}
        linesearch = lesson.get("linesearch") or _linesearch(entry)
        steps = [_step(step, linesearch) for step in lesson.get("steps", ())]
        fields = _frozen({**lesson, "steps": steps, "linesearch": linesearch})
        topics[name] = Topic(id=name, entry=entry, **fields)
    return topics


TOPICS = _load()


def look_up(name: str, other_ids: Iterable[str] = ()) -> list[Topic]:
    """What an id, a LaTeX label, a name in the paper or a witness stands for.

    Raises ValueError, with the nearest names, if that is nothing. They may be of `other_ids`.
    """
    index: dict[str, list[Topic]] = {}
    spelling = {_key(other): other for other in other_ids}
    for topic in TOPICS.values():
        numbered = [topic.paper] if topic.kind == "result" and topic.paper[0].isupper() else []
        for alias in (topic.id, *topic.labels, *topic.names, *numbered, *topic.witnesses):
            index.setdefault(_key(alias), []).append(topic)
            spelling[_key(alias)] = alias
    if found := index.get(_key(name)):
        return found
    wanted = _key(name)[:100]
    close = difflib.get_close_matches(wanted, spelling, n=3) or [
        key for key in spelling if len(wanted) > 2 and wanted in key
    ]
    hint = " or ".join(repr(spelling[key]) for key in close[:3])
    advice = f"Did you mean {hint}?" if hint else "`reflam explain` lists them."
    raise ValueError(f"unknown claim {name[:100]!r}. {advice}")


def _key(name: str) -> str:
    bare = re.sub(r"\\?(eq)?ref\{|\\?label\{", "", name.casefold())
    words = re.findall(r"[^\W\d_]+|\d+", bare.replace("φ", "phi").replace("ψ", "psi"))
    return " ".join({"prop": "proposition", "cor": "corollary"}.get(word, word) for word in words)
