"""The laws that the solver is given for opaque products and quotients are true of the reals."""

import z3

from proofs_checks.smt.code import Code
from proofs_checks.smt.path import Path
from proofs_checks.smt.terms import Truth


def products(path: Path, code: Code) -> None:
    path.algebraic = True
    a, b = path.real("a"), path.real("b")
    for laws in (path.solver.product_laws, path.solver.quotient_laws):
        path.prove("the laws hold", Truth(path, z3.substitute_vars(laws, a.z3, b.z3)))
    path.reach("two reals")
