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
from reflam.claims.any_variant import certify
from reflam.claims.gradient_bound import kappa
from reflam.claims.projection import projected
from reflam.records import FrameworkName, LinesearchName, Parameters, Walls
from reflam.variants.bowl import Start
from reflam.variants.on_a_box import OnABox
from reflam.variants.stalls import find_stall
from reflam.variants.variant import Variant

AnyParameters = Parameters[float] | Parameters[Fraction]

CONVERGENCE = "convergence"
SHORT = 2  # the iterations of a short run
_COORDINATE_BOUND = "coordinate-bound"
_IN_ORDER = (*(claim.id for claim in CLAIMS), _COORDINATE_BOUND, CONVERGENCE)
_EVERYTHING = frozenset(_IN_ORDER)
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
    found: set[str] = set()
    if in_effect(variant, bounded):
        for start in short_runs(p.linesearch, p.framework, bounded):
            found.update(_refuted(variant, start))
    if convergence(variant, p, bounded) == "lost":
        found.add(CONVERGENCE)
    return tuple(name for name in _IN_ORDER if name in found)


def _refuted(variant: Variant, start: Start) -> Iterator[str]:
    one = Fraction(1)
    of_f = Assumptions[Fraction](tuple, one, Fraction(0), box=start.box)
    referee = Referee(start.p, of_f, "report", OtherRules(variant.name, _EVERYTHING))
    box, scale = start.box or [Walls[Fraction]()] * len(start.x0), kappa(one, start.p)
    # A user's rule may fail in any way. Other runs report that.
    with contextlib.suppress(Exception):
        run = start.iterations(variant, start.state, Fraction, referee)
        for it in itertools.islice(run, SHORT):
            for search, step in zip(it.searches, it.after.alpha_tilde, strict=True):
                # No run checks `coordinate-bound`, but it implies `certify`.
                slope = projected(search.start, search.start, *box[search.i], scale)
                sides = certify(slope, search.failed, step, one, start.p)
                if not all(side.holds() for side in sides):
                    yield _COORDINATE_BOUND
    yield from (name for name, tally in referee.report().items() if tally.violated)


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
    ("0.500000001", "1", "1e-12 1/2"),  # a success that needs so small a γ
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


def short_runs(
    linesearch: LinesearchName, framework: FrameworkName, bounded: bool
) -> Iterator[Start]:
    """The witnesses of `lost`. The audit replays them too."""
    for row in (*_SHORT_RUNS, *_RUNS_IN_A_BOX * bounded):
        x0, alpha0, (gamma, factor), *walls = (tuple(map(Fraction, it.split())) for it in row)
        own = Parameters(gamma, factor, factor, Fraction(1, 4), linesearch, framework)
        box = (Walls(*itertools.chain(*walls)),) * len(x0)
        yield Start(own, x0, alpha0, box if bounded else None)
