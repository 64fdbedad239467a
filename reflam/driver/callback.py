"""SciPy's conventions for a callback."""

import inspect
from collections.abc import Callable


def wants_result(callback: Callable[..., object]) -> bool:
    """A callback whose one parameter is `intermediate_result` gets a result, and any other x."""
    try:
        return set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except (TypeError, ValueError):
        return False
