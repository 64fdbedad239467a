"""Which lemmas a variant is known to keep. A run enforces those, and only counts the others."""

from reflam.claims import CLAIMS
from reflam.variants.variant import Variant

_EVERY_LEMMA = frozenset(claim.id for claim in CLAIMS)
# It speaks of f alone.
_ALWAYS = frozenset({"lower-bound"})


def kept(variant: Variant, bounded: bool) -> frozenset[str]:
    return _ALWAYS if variant else _EVERY_LEMMA
