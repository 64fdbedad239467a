"""The reader's limits, its error, and the options that settle an ambiguous file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

MAX_LINE = 1_000_000  # characters
MAX_DIMENSION = 10_000


class LogError(ValueError):
    """A log that is broken, ambiguous or past a limit."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """Each is found from the file when it is left out. Columns count from 1."""

    f_column: str | int | None = None
    x_columns: str | Sequence[str | int] | None = None
    skip: int = 0
    decimal: Literal["point", "comma"] | None = None
    digits: int | None = None
    empty_is_nan: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.skip, int) or self.skip < 0:
            raise ValueError(f"skip must be a number of lines, 0 or more, got {self.skip!r}")
        if self.decimal not in (None, "point", "comma"):
            raise ValueError(f"decimal must be 'point' or 'comma', got {self.decimal!r}")
        if self.digits is not None and (not isinstance(self.digits, int) or self.digits < 1):
            raise ValueError(f"digits must be a whole number, 1 or more, got {self.digits!r}")


def quote(text: str) -> str:
    """A piece of a user's file, made short and harmless for a message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")
