"""Functions whose L and f_min are known by construction, and Hypothesis strategies for them."""

import importlib
from typing import TYPE_CHECKING

from reflam.problems.problem import Problem

if TYPE_CHECKING:
    from reflam.problems.strategies import lam_parameters, smooth_problems

__all__ = ["Problem", "lam_parameters", "smooth_problems"]


def __getattr__(name: str) -> object:
    # Hypothesis is slow to import, and `reflam run` does not need it.
    if name in __all__:
        return getattr(importlib.import_module("reflam.problems.strategies"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
