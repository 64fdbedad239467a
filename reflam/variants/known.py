"""What is known of a variant, without running a prover.

"Kept" rests on known.toml, which `python -m proofs_checks.smt.table` writes and the tests prove.
"Lost" rests on an exact run, which is made here and now with the very rules in question.
"""

import contextlib
import itertools
import tomllib
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Literal

from reflam.checking.assumptions import Assumptions
from reflam.checking.referee import OtherRules, Referee
from reflam.claims import CLAIMS
from reflam.records import LinesearchName, Parameters, Walls
from reflam.variants.bowl import Start
from reflam.variants.on_a_box import OnABox
from reflam.variants.stalls import find_stall
from reflam.variants.variant import Variant

AnyParameters = Parameters[float] | Parameters[Fraction]

CONVERGENCE = "convergence"
_EVERYTHING = frozenset({CONVERGENCE, *(claim.id for claim in CLAIMS)})
# It speaks of f alone.
_ALWAYS = frozenset({"lower-bound"})


def kept(variant: Variant, p: AnyParameters, bounded: bool) -> frozenset[str]:
    """The ids of what is proved of the variant. A run enforces those, and counts the others."""
    variant = in_effect(variant, bounded)
    if not variant:
        return _EVERYTHING
    # The proofs are for any positive numbers, and for both frameworks.
    if variant.own or not all(variant.constants(Fraction).values()):
        return _ALWAYS
    return _ALWAYS | table().get((key(variant), column(p.linesearch, bounded)), frozenset())


def convergence(
    variant: Variant, p: AnyParameters, bounded: bool
) -> Literal["kept", "lost", "unknown"]:
    if CONVERGENCE in kept(variant, p, bounded):
        return "kept"
    return "lost" if find_stall(variant, p, bounded) else "unknown"


def lost(variant: Variant, p: AnyParameters, bounded: bool) -> tuple[str, ...]:
    """The ids of the lemmas that a few short runs refute, with p's linesearch and framework.

    A lemma speaks of all parameters, so the runs have their own. Only a stall has those of p.
    """
    known, found = kept(variant, p, bounded), set()
    for start in _short_runs(p, bounded) if known != _EVERYTHING else ():
        of_f = Assumptions[Fraction](tuple, Fraction(1), Fraction(0), box=start.box)
        referee = Referee(start.p, of_f, "report", OtherRules(variant.name, _EVERYTHING))
        # A user's rule may fail in any way. Other runs report that.
        with contextlib.suppress(Exception):
            list(itertools.islice(start.iterations(variant, start.state, Fraction, referee), 2))
        found |= {name for name, tally in referee.report().items() if tally.violated}
    stalls = convergence(variant, p, bounded) == "lost"
    return (*(claim.id for claim in CLAIMS if claim.id in found), *[CONVERGENCE] * stalls)


def in_effect(variant: Variant, bounded: bool) -> Variant:
    """Without bounds, the rules at a bound change nothing."""
    parts = (it for it in variant.parts if bounded or not issubclass(it.change.definition, OnABox))
    return Variant(tuple(parts), variant.own)


def key(variant: Variant) -> str:
    """Its name, with every form spelt out, and without its numbers."""
    return "+".join(f"{part.id}:{part.form}".removesuffix(":") for part in variant.parts)


def column(linesearch: LinesearchName, bounded: bool) -> str:
    return f"{linesearch}-on-a-box" if bounded else linesearch


@cache
def table() -> dict[tuple[str, str], frozenset[str]]:
    """What is kept, by `key` and `column`."""
    groups = tomllib.loads((files(__package__) / "known.toml").read_text("utf-8"))["group"]
    return {
        (name, heading): frozenset(group["keeps"])
        for group in groups
        for heading in group.keys() - {"keeps"}
        for name in group[heading]
    }


# x₀, α̃₀, and then γ and θ = δ. With c = 1/4 they lie in region P.
_SHORT_RUNS = (
    ("1", "1/256", "1/4 1/2"),  # many expansions
    ("1", "2", "1/4 1/2"),  # failures
    ("1", "1", "1/2 1/2"),  # a tie
    ("8", "15", "1/4 1/2"),  # a long step that gains little
    ("1/8", "1/32", "1/2 1/2"),  # a gentle slope
    ("64", "1/4", "1/64 1/2"),  # a steep one
    ("1", "1/24", "8 1/4"),  # an expansion that is barely refused
    ("-1", "1/1000000", "1/4 1/2"),  # a tiny step
    ("0 1", "1 1/8", "2 1/2"),  # a failure beside a success
    ("0 1", "4 1/1099511627776", "1/2 1/2"),  # steps far apart
)
# The same, and the walls.
_RUNS_IN_A_BOX = (
    ("-1", "4", "1/4 1/2", "-1 8"),
    ("-1", "4", "1/4 1/2", "-8 -63/64"),
    ("-8", "1/2", "1/4 1/2", "-8 -6"),
)


def _short_runs(p: AnyParameters, bounded: bool) -> Iterator[Start]:
    for row in (*_SHORT_RUNS, *_RUNS_IN_A_BOX * bounded):
        x0, alpha0, (gamma, factor), *walls = (tuple(map(Fraction, it.split())) for it in row)
        own = Parameters(gamma, factor, factor, Fraction(1, 4), p.linesearch, p.framework)
        box = (Walls(*itertools.chain(*walls)),) * len(x0)
        yield Start(own, x0, alpha0, box if bounded else None)
