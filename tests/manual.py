"""Runs the examples of one page of the manual. docs/development.md has the convention."""

import contextlib
import doctest
import importlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

from reflam.cli.parsing import Parser, join_numbers

ROOT = Path(__file__).resolve().parents[1]
_COPIED = ("reflam", "proofs_checks", "docs", "examples")
_FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
_OURS = re.compile(r"(\.venv/bin/)?reflam\b")


class Block(NamedTuple):
    line: int
    language: str
    text: str


def blocks(page):
    return [
        Block(page.count("\n", 0, found.start()) + 1, found[2], textwrap.dedent(found[3]))
        for found in _FENCE.finditer(page)
    ]


def commands(block):
    """Each command of a shell block, with the output that the page shows for it."""
    text = block.text.replace("\\\n", " ")
    if block.language == "sh":
        return [(line, "") for line in text.splitlines() if _OURS.match(line)]
    return [part.partition("\n")[::2] for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]


class Desk:
    """A folder like a clone, in which a reader follows the page from the top."""

    def __init__(self, folder):
        self.folder = folder
        for name in _COPIED:
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, folder / name)
        programs = folder / ".venv" / "bin"
        programs.mkdir(parents=True)
        for name, words in {"reflam": "-m reflam", "python": ""}.items():
            (programs / name).write_text(
                f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {words} "$@"\n', encoding="utf-8"
            )
            (programs / name).chmod(0o755)
        self._environment = os.environ | {
            "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(folder),
            "PYTHONUTF8": "1",
            "REFLAM_CACHE_DIR": str(folder / "cache"),
        }

    def follow(self, block):
        if named := re.match(r"(?:#|%|!|//) file: (\S+)", block.text):
            (self.folder / named[1]).write_text(block.text, encoding="utf-8")
            if block.language == "python":
                compile(block.text, named[1], "exec")
        elif block.language == "python":
            assert "assert " in block.text, "an example must assert something"
            with contextlib.chdir(self.folder):
                exec(block.text, {"__name__": "example"})
        elif block.language in ("sh", "console"):
            for command, shown in commands(block):
                self._run(command, shown)

    def _run(self, command, shown):
        if re.search(r"\s# (takes|needs)\b", command):
            _parse(command)
            return
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        expected = re.search(r"\s#.*exits with (\d+)", command)
        assert done.returncode == (int(expected[1]) if expected else 0), f"{command}\n{done.stdout}"
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        matches = doctest.OutputChecker().check_output(shown or "...", done.stdout, flags)
        assert matches, f"{command} printed\n{done.stdout}"


def _parse(command):
    """A command that is too slow to run must at least be a valid call."""
    if _OURS.match(command):
        _, name, *words = shlex.split(re.split(r"\s[|>]", command)[0], comments=True)
        parser = Parser()
        importlib.import_module(f"reflam.cli.{name}").configure(parser)
        parser.parse_args(join_numbers(words))
