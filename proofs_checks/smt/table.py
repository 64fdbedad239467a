"""`python -m proofs_checks.smt.table` proves what named variants keep, and prints known.toml."""

import contextlib
import itertools
import json
from collections.abc import Iterator

from proofs_checks.smt.prover import Prover
from proofs_checks.smt.variants import Examination
from reflam.claims import CLAIMS
from reflam.kinds import LINESEARCH_KINDS
from reflam.records import LinesearchName
from reflam.variants import known
from reflam.variants.names import read_variant
from reflam.variants.variant import NAMED, Part, Variant

_IDS = (*(claim.id for claim in CLAIMS), known.CONVERGENCE)

# Without bounds: any two of these,
_PAIRED = (
    "strict-inequality+no-coupling+max-over-updated-steps+shrink-only-after-failed-sweep"
    "+steps-never-grow+step-halved-after-success+rejected-step-stored+direction-forgotten"
    "+direction-swapped-after-failure+capped-step"
)
# and any few of the changes in one public code.
_CODES = (
    "no-coupling+capped-step:stored",
    "strict-inequality+no-coupling+step-halved-after-success",
    "strict-inequality+max-over-updated-steps+shrink-only-after-failed-sweep+steps-never-grow",
    "strict-inequality+expansion-from-last-accepted-point+other-gamma-in-one-test:new-step",
)
# A proof on a box takes longer. So each has a linesearch, changes that are always there, and more.
_CODES_ON_A_BOX: tuple[tuple[LinesearchName, str, str], ...] = (
    (
        "standard",
        "expansion-refused-on-bound+zero-length-trial",
        "no-coupling+cut-step-stored-after-success+capped-step:stored",
    ),
    (
        "standard",
        "step-halved-after-success",
        "strict-inequality+no-coupling+cut-step-stored-after-success",
    ),
    (
        "new",
        "step-halved-on-bound+zero-length-trial:first",
        "cut-step-stored-after-success+cut-expansion-stored",
    ),
    ("new", "strict-inequality+max-over-updated-steps", "step-halved-on-bound"),
)
# What a short log of such a code may show. It leaves the linesearch open.
_SEEN_ON_A_BOX = (
    "zero-length-trial:first+no-coupling",
    "zero-length-trial:first+step-halved-on-bound",
    "expansion-refused-on-bound+zero-length-trial",
    "expansion-refused-on-bound+cut-step-stored-after-success",
    "expansion-refused-on-bound+cut-step-stored-after-success+zero-length-trial",
)
_HEADER = """\
# Written by `python -m proofs_checks.smt.table`. Each variant in a group keeps the group's lemmas
# in both frameworks, with any positive numbers. `phi-decrease` is meant in region P."""


def rows() -> Iterator[tuple[Variant, LinesearchName, bool]]:
    """Each variant that the table is to cover, its linesearch, and whether it is on a box."""
    singles = [Variant((Part(it.id, it.form),)) for it in itertools.chain(*NAMED.values())]
    several = [*_combinations("", _PAIRED, 2), *(it for c in _CODES for it in _combinations("", c))]
    for variant in dict.fromkeys([*singles, *several]):
        if known.in_effect(variant, False):
            yield from ((variant, linesearch, False) for linesearch in LINESEARCH_KINDS)
    for variant in (*singles, *map(read_variant, _SEEN_ON_A_BOX)):
        # On a box, the ten ways to skip take long, and none is proved to converge.
        if variant.parts[0].id != "small-step-skipped":
            yield from ((variant, linesearch, True) for linesearch in LINESEARCH_KINDS)
    for linesearch, always, names in _CODES_ON_A_BOX:
        yield from ((it, linesearch, True) for it in _combinations(always, names))


def _combinations(always: str, names: str, most: int = 4) -> Iterator[Variant]:
    for count in range(most + 1):
        for chosen in itertools.combinations(names.split("+"), count):
            if "+" in (name := "+".join((always, *chosen)).lstrip("+")):
                with contextlib.suppress(ValueError):  # two of them set the same thing
                    yield read_variant(name)


def main() -> None:
    prover = Prover()
    groups: dict[tuple[str, ...], dict[str, list[str]]] = {}
    for variant, linesearch, bounded in dict.fromkeys(rows()):
        examination = Examination(prover, variant, linesearch, bounded, any_numbers=True)
        if keeps := tuple(filter(examination.keeps, _IDS)):
            names = groups.setdefault(keeps, {}).setdefault(known.column(linesearch, bounded), [])
            names.append(known.key(variant))
    print(_HEADER)
    for keeps in sorted(groups, key=lambda keeps: (-len(keeps), keeps)):
        print("\n[[group]]")
        for heading, entries in {"keeps": keeps, **dict(sorted(groups[keeps].items()))}.items():
            print(f"{heading} = {json.dumps(entries, indent=2)}")


if __name__ == "__main__":
    main()
