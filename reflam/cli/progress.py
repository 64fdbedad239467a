"""Progress bars, on standard error."""

import sys
from typing import Any, Never

from tqdm import tqdm


def progress_bar(**options: Any) -> "tqdm[Never]":
    """It writes to a terminal only, and never into a file or a pipe."""
    if not sys.stderr.isatty():
        options["disable"] = True
    return tqdm(leave=False, **options)
