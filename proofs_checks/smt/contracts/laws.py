"""What the other obligations take for granted of the reals."""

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
