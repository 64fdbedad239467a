"""LAM (arXiv 2302.05274), with the paper's lemmas checked as it runs.

The names in `__all__`, here and in `reflam.problems` and `reflam.testing`, are public. All other
modules are internal.
"""

import importlib
from typing import TYPE_CHECKING

from reflam.checking.report import Tally
from reflam.checking.violation import LemmaViolation
from reflam.driver.iterate import iterate
from reflam.driver.minimize import minimize
from reflam.driver.result import Result, Status
from reflam.driver.scipy_method import scipy_method
from reflam.records import Iteration

if TYPE_CHECKING:
    from proofs_checks.ledger.api import falsify
    from reflam import problems as problems
    from reflam import testing as testing
    from reflam.conformance.check import check_log
    from reflam.conformance.verdict import Conformance

__all__ = [
    "Conformance",
    "Iteration",
    "LemmaViolation",
    "Result",
    "Status",
    "Tally",
    "check_log",
    "falsify",
    "iterate",
    "minimize",
    "scipy_method",
]

# Loaded on first use, to keep `import reflam` quick.
_LAZY = {
    "check_log": "reflam.conformance.check",
    "Conformance": "reflam.conformance.verdict",
    "falsify": "proofs_checks.ledger.api",
}


def __getattr__(name: str) -> object:
    if name in ("problems", "testing"):
        return importlib.import_module(f"reflam.{name}")
    if name in _LAZY:
        return getattr(importlib.import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'reflam' has no attribute {name!r}")
