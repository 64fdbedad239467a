"""Progress bars, on standard error."""

import sys
from typing import Any, Never

from tqdm import tqdm


def progress_bar(**options: Any) -> "tqdm[Never]":
    """Into a file or a pipe it writes only now and then."""
    return tqdm(leave=False, mininterval=0.1 if sys.stderr.isatty() else 5, **options)
