"""The transcription's own code, run with some of the names that it calls bound anew."""

import inspect
from types import FunctionType, ModuleType
from typing import Any

from reflam.algorithm import frameworks, linesearches
from reflam.driver.run import FRAMEWORKS, LINESEARCHES


def _rebind(module: ModuleType, names: dict[str, Any]) -> dict[str, Any]:
    scope = {**vars(module), **names}
    for name, function in vars(module).items():
        if inspect.isfunction(function) and function.__module__ == module.__name__:
            # Without the contracts, which compare concrete numbers.
            scope[f"paper_{name}"] = FunctionType(inspect.unwrap(function).__code__, scope)
            scope[name] = names.get(name, scope[f"paper_{name}"])
    return scope


class Boxes:
    """One framework and one linesearch. `names` replaces what their code calls by that name."""

    def __init__(self, framework: str, linesearch: str, **names: Any) -> None:
        outer, inner = _rebind(frameworks, names), _rebind(linesearches, names)
        self.framework = outer[FRAMEWORKS[framework].__name__]
        self.linesearch = inner[LINESEARCHES[linesearch].__name__]
        self.trial_steps = outer["paper_trial_steps"]
        self.conclude = outer["paper_conclude"]
