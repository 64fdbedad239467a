"""All that Z3 assumes of a smooth f, along one direction from y.

The gain at the step t is f(y) − f(y + t·d), and `slope` is its derivative at 0.
"""

from proofs_checks.smt.runner.symbols import Symbol, Truth


def descent(step: Symbol, gain: Symbol, slope: Symbol, lipschitz: Symbol) -> Truth:
    """The descent lemma."""
    return abs(gain - slope * step) <= lipschitz * step**2 / 2


def between(
    near: tuple[Symbol, Symbol], far: tuple[Symbol, Symbol], slope: Symbol, lipschitz: Symbol
) -> Truth:
    """The same between two steps, each with its gain."""
    (s, gain_s), (t, gain_t) = near, far
    bound = abs(gain_t - gain_s - slope * (t - s)) <= lipschitz * (t**2 - s**2) / 2
    return ((s >= 0) & (s <= t)).implies(bound)
