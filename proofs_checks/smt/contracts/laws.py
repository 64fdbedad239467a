"""What the other obligations take for granted of the reals."""

from proofs_checks.smt.lemmas.smoothness import between, descent
from proofs_checks.smt.runner.code import Code
from proofs_checks.smt.runner.opaque import laws
from proofs_checks.smt.runner.path import Path
from proofs_checks.smt.runner.symbols import Truth


def products(path: Path, code: Code) -> None:
    """The laws of opaque products and quotients."""
    a, b = path.real("a"), path.real("b")
    path.prove("the laws of a product", Truth(path, laws((a * b).expression)))
    path.assume(b > 0)
    path.prove("the laws of a quotient", Truth(path, laws((a / b).expression)))
    path.reach("an example")


def smoothness(path: Path, code: Code) -> None:
    """`between` follows from the descent lemma at s, and a Lipschitz slope."""
    s, t, gain_s, gain_t = map(path.real, ("s", "t", "gain_s", "gain_t"))
    slope, slope_s, lipschitz = map(path.real, ("slope", "slope_s", "L"))
    path.assume(descent(t - s, gain_t - gain_s, slope_s, lipschitz))
    path.assume(abs(slope_s - slope) <= lipschitz * s)
    path.prove("f between two steps", between((s, gain_s), (t, gain_t), slope, lipschitz))
    path.reach("an example")
