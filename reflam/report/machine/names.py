"""The tables of names.toml."""

import tomllib
from pathlib import Path

NAMES: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
)
