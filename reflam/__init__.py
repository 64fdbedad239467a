"""LAM (arXiv 2302.05274), with the paper's lemmas checked as it runs.

The names in `__all__` and in `reflam.problems.__all__` are public. All other modules are internal.
"""

import importlib
from types import ModuleType

from reflam.checking.report import Tally
from reflam.checking.violation import LemmaViolation
from reflam.driver.iterate import iterate
from reflam.driver.minimize import minimize
from reflam.driver.result import Result, Status
from reflam.driver.scipy_method import scipy_method
from reflam.records import Iteration

__all__ = [
    "Iteration",
    "LemmaViolation",
    "Result",
    "Status",
    "Tally",
    "iterate",
    "minimize",
    "scipy_method",
]


def __getattr__(name: str) -> ModuleType:
    if name == "problems":
        return importlib.import_module("reflam.problems")
    raise AttributeError(f"module 'reflam' has no attribute {name!r}")
