"""Runs coqc on files in a scratch directory."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from proofs_checks.proof import cache_directory

# Far beyond what any file takes. It only keeps a stuck process from blocking an audit for ever.
_PATIENCE = 900
_MACHINE_FAULT = re.compile(r"Error:\s+(System error|Out of memory|Stack overflow|User interrupt)")


class Refused(Exception):
    """Coq ran, and the proofs are not in order."""


class Unavailable(Exception):
    """Coq could not give an answer on this machine."""


@dataclass(frozen=True)
class Coq:
    program: str
    version: str


def find_coq() -> Coq:
    advice = "On Debian or Ubuntu, install the package coq."
    program = shutil.which("coqc")
    if program is None:
        raise Unavailable(f"Coq is not installed: there is no coqc on the PATH. {advice}")
    program = str(Path(program).absolute())
    found = re.search(r"version (\S+)", _call([program, "--version"], None).stdout)
    if found is None:
        raise Unavailable(f"{program} does not say which version of Coq it is. {advice}")
    return Coq(program, found[1])


@dataclass(frozen=True)
class Workspace:
    """A directory whose files make up the Coq library `Reflam`."""

    coq: Coq
    directory: Path

    def compile(self, name: str, text: str) -> None:
        (self.directory / f"{name}.v").write_text(text, encoding="utf-8")
        done = _call([self.coq.program, "-q", "-Q", ".", "Reflam", f"{name}.v"], self.directory)
        if done.returncode == 0:
            return
        # Warnings may come first, and the error comes last.
        message = " ".join(done.stderr[max(done.stderr.rfind('File "'), 0) :].split())[:600]
        if done.returncode == 1 and "Error:" in message and not _MACHINE_FAULT.search(message):
            raise Refused(f"Coq refused {name}.v: {message}")
        raise Unavailable(f"coqc stopped on {name}.v with status {done.returncode}. {message}")

    def ask(self, name: str, text: str, query: str) -> str:
        """What the command `query` prints after `text`, apart from any other output."""
        self.compile(name, f'{text}\nRedirect "{name}" {query}.\n')
        return (self.directory / f"{name}.out").read_text(encoding="utf-8")

    def decide(self, name: str, text: str, tests: Sequence[str]) -> list[bool]:
        """The value of each Boolean term, after `text`."""
        terms = " :: ".join(f"({test})" for test in tests)
        output = self.ask(name, text, f"Eval vm_compute in ({terms} :: nil)%list")
        answers = re.findall(r"\b(?:true|false)\b", output)
        if len(answers) != len(tests):
            raise Refused(f"{name}.v gave {len(answers)} answers to {len(tests)} questions")
        return [answer == "true" for answer in answers]


@contextmanager
def workspace(coq: Coq) -> Iterator[Workspace]:
    """A new directory for one build: no build reads what another has left, whole or not."""
    with _scratch() as directory:
        yield Workspace(coq, Path(directory))


def _scratch() -> tempfile.TemporaryDirectory[str]:
    if cache := cache_directory():
        with suppress(OSError):
            cache.mkdir(parents=True, exist_ok=True)
            return tempfile.TemporaryDirectory(prefix="coq-build-", dir=cache)
    return tempfile.TemporaryDirectory(prefix="reflam-coq-build-")


def _call(command: list[str], directory: Path | None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command,
            cwd=directory,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Unavailable(f"coqc could not be run: {error}") from error
