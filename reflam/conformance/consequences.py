"""What a cause does to the paper's guarantees, as data and in words. No prover is run."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from reflam.conformance.attempts import Attempt
from reflam.conformance.causes import with_numbers
from reflam.conformance.estimates import representative
from reflam.conformance.fields import Guarantees
from reflam.conformance.replay.ranges import value_of
from reflam.conformance.verdict import Conformance
from reflam.records import Parameters
from reflam.variants import known
from reflam.variants.names import is_file
from reflam.variants.stalls import find_stall
from reflam.variants.variant import NAMED, Variant

# The lemmas that a verdict speaks of. `reflam audit` has the others.
_IN_WORDS = {
    "sufficient-decrease": "the decrease of f at each move",
    "phi-decrease-repaired": "the decrease of Phi",
    "gradient-bound": "the bound on the gradient",
    "iteration-bound-repaired": "the bound on iterations",
    "evaluation-bound-repaired": "the bound on evaluations",
}


def with_consequences(
    result: Conformance, fits: Sequence[Attempt], rivals: Mapping[str, Attempt], shown: int
) -> Conformance:
    """`fits` have one cause, and differ in a linesearch or framework that the logs leave open."""
    variant, outcomes = with_numbers(fits[0]), fits[0].outcomes
    bounded = any(outcome.premises.box for outcome in outcomes)
    ps = [representative(fit.outcomes[shown].premises, fit.guess.method) for fit in fits]
    if any(
        each.constant == "gamma" and each.range and not each.range[0] for each in result.changes
    ):
        guarantees = Guarantees(variant.name or None, "unknown", [], _command(variant, ps, bounded))
        doubt = "Convergence is not known. The proofs need gamma > 0, and this gamma may be 0."
        return replace(result, guarantees=guarantees, consequences=[doubt])

    fate = _convergence(variant, ps, bounded)
    refuted = [known.lost(variant, p, bounded) for p in ps]
    lost = [name for name in refuted[0] if all(name in each for each in refuted)]
    doubts = list(_of_rivals(fate, rivals, shown))
    words = [*doubts, *_of_convergence(fate, variant, ps, bounded)]
    words += _of_lemmas(lost, variant, ps, bounded)
    if doubts:
        fate, lost = "unknown", [name for name in lost if name != known.CONVERGENCE]
    if any(each.id in NAMED and each.range and not value_of(each.range) for each in result.changes):
        words.append("Of the numbers that fit, this is for those in the command below.")
    if len(outcomes) == 1:
        words.append(
            "All this is about the cause that is named. One run can hide other departures, which "
            "`reflam conform` looks for."
        )
    guarantees = Guarantees(variant.name or None, fate, lost, _command(variant, ps, bounded))
    return replace(result, guarantees=guarantees, consequences=words)


def _convergence(
    variant: Variant, ps: Sequence[Parameters[float]], bounded: bool
) -> Literal["kept", "lost", "unknown"]:
    fates = {known.convergence(variant, p, bounded) for p in ps}
    return fates.pop() if len(fates) == 1 else "unknown"


def _is_kept(name: str, variant: Variant, ps: Sequence[Parameters[float]], bounded: bool) -> bool:
    return all(name in known.kept(variant, p, bounded) for p in ps)


def _of_rivals(fate: str, rivals: Mapping[str, Attempt], shown: int) -> Iterator[str]:
    """The doubt comes first, where another cause fits and has another fate."""
    others: dict[str, str] = {}
    for name, rival in rivals.items():
        p = representative(rival.outcomes[shown].premises, rival.guess.method)
        bounded = any(outcome.premises.box for outcome in rival.outcomes)
        others.setdefault(known.convergence(with_numbers(rival), p, bounded), name)
    if differing := [f"{other} with {name}" for other, name in others.items() if other != fate]:
        settle = "`reflam conform`" if len(rival.outcomes) == 1 else "more --examples"
        yield (
            f"These rows cannot tell whether it converges, since other causes fit too: convergence "
            f"is {', and '.join(differing)}. To settle it, give more of the parameters and bounds, "
            f"or try {settle}. For the cause that is named:"
        )


def _of_convergence(
    fate: str, variant: Variant, ps: Sequence[Parameters[float]], bounded: bool
) -> Iterator[str]:
    if fate == "kept":
        yield (
            f"Convergence is kept. It is proved for these rules that the "
            f"{'projected ' * bounded}gradient tends to 0, if the run goes on. When a program "
            "stops is not judged."
        )
    elif fate == "unknown":
        yield "Convergence is not known: reflam has no proof for these rules, and found no stall."
    else:
        yield (
            "Convergence is lost: a run can stop for ever at a point that is not stationary. "
            f"{find_stall(variant, ps[0], bounded)}"
        )
        yield from _blame(variant, ps, bounded)


def _blame(variant: Variant, ps: Sequence[Parameters[float]], bounded: bool) -> Iterator[str]:
    """Which of several changes matter."""
    if len(variant.parts) + (variant.own is not None) < 2:
        return
    guilty = [part for part in variant.parts if find_stall(Variant((part,)), ps[0], bounded)]
    if guilty:
        rest = Variant(tuple(set(variant.parts) - set(guilty)), variant.own)
        one = len(guilty) == 1
        text = f"{' and '.join(part.id for part in guilty)} {'is' if one else 'are each'} enough."
        if _is_kept(known.CONVERGENCE, rest, ps, bounded):
            text += f" With only {'that rule' if one else 'those'} repaired, convergence is proved."
        yield f"For a stall, {text}"


def _of_lemmas(
    lost: Sequence[str], variant: Variant, ps: Sequence[Parameters[float]], bounded: bool
) -> Iterator[str]:
    kept = [name for name in _IN_WORDS if _is_kept(name, variant, ps, bounded)]
    for heading, names in (
        ("Still proved", kept),
        ("False, at least with their present constants", [n for n in _IN_WORDS if n in lost]),
        ("Not known", [n for n in _IN_WORDS if n not in (*kept, *lost)]),
    ):
        if names:
            yield f"{heading}: {', '.join(_IN_WORDS[name] for name in names)}."


def _command(variant: Variant, ps: Sequence[Parameters[float]], bounded: bool) -> str:
    words = ["reflam", "audit"]
    if variant.own is not None and not is_file(variant.own.name):
        # Rules that came as a Python object have to be saved first.
        words += ["--variant", "+".join(["RULES.py", *(part.name for part in variant.parts)])]
    else:
        words += ["--variant", variant.name] if variant else [known.CONVERGENCE]
    if variant and len({p.linesearch for p in ps}) == 1:
        words += ["--linesearch", ps[0].linesearch]
    return shlex.join(words + ["--boxes"] * bounded)
