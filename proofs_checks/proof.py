"""What a machine-checked proof reports, and a cache of those reports."""

import contextlib
import hashlib
import json
import os
import platform
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

Evidence = Literal["smt", "coq"]
ProofOutcome = Literal["proved", "failed", "unavailable"]

REGION_P = "region P"

# Told the name of each step as it starts.
Progress = Callable[[str], None]

CACHE_VARIABLE = "REFLAM_CACHE_DIR"
_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Proof:
    """What one prover found for one claim.

    "failed" means that the prover ran and did not accept the proof. It does not refute the claim.
    "unavailable" means that the proof could not be checked here, and `detail` says what is missing.
    """

    claim: str
    evidence: Evidence
    outcome: ProofOutcome
    scope: str = ""  # such as "region P"; empty if the proof covers the whole claim
    variant: str = ""  # the name of the rules that it is about; empty for the paper's
    boxes: bool = False  # whether it is about runs on any box, in place of unbounded ones
    detail: str = ""
    source: str = ""  # such as "proofs_checks/coq/Statements.v:12"

    @property
    def proved(self) -> bool:
        return self.outcome == "proved"


def settled(proofs: Iterable[Proof]) -> bool:
    """Whether a prover has proved a claim, and none has objected. These are that claim's proofs."""
    outcomes = {proof.outcome for proof in proofs}
    return "proved" in outcomes and "failed" not in outcomes


def definition_files() -> list[Path]:
    """The code that says what a claim means and what a run is. A change to it ends each proof."""
    here = Path(__file__).parent
    package = here.with_name("reflam")
    of_runs = ("", "algorithm", "checking", "claims", "driver", "problems", "variants")
    of_claims = ("", "exact", "own_claims", "statements", "symbolic")
    folders = [*(package / name for name in of_runs), *(here / name for name in of_claims)]
    return [file for folder in folders for file in folder.glob("*.py")]


def cache_directory() -> Path | None:
    """The user's cache for reflam, which may not exist yet. None if the user has no home."""
    if chosen := os.environ.get(CACHE_VARIABLE):
        return Path(chosen)
    base = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if not base.is_absolute():
        base = Path(os.path.expanduser("~/.cache"))
    return base / "reflam" if base.is_absolute() else None


def fingerprint(files: Iterable[Path], *versions: str) -> str:
    """A hash of the files' names and contents, of the tools' versions, and of this machine."""
    contents = sorted((file.name, _hash(file.read_bytes())) for file in files)
    return _hash(json.dumps([_FORMAT, platform.node(), versions, contents]).encode())


def cached(
    name: str,
    files: Sequence[Path],
    check: Callable[[], Iterable[Proof]],
    *,
    versions: Sequence[str] = (),
    fresh: bool = False,
) -> tuple[Proof, ...]:
    """The result of `check`, from the cache if this machine has proved it all from these files.

    Only complete successes are stored, since a failure may be the machine's. A cache that cannot
    be read or written costs time and nothing else. `fresh` ignores what is stored.
    """
    key = fingerprint(files, name, *versions)
    directory = cache_directory()
    if directory is None:
        return tuple(check())
    entry = _entry(directory, name, key)
    if not fresh and (stored := _read(entry, key)):
        return stored
    proofs = tuple(check())
    with contextlib.suppress(OSError):
        if not (proofs and all(proof.proved for proof in proofs)):
            entry.unlink(missing_ok=True)
        elif key == fingerprint(files, name, *versions):
            _write(entry, key, proofs)
    return proofs


def recalled(
    name: str, files: Sequence[Path], *, versions: Sequence[str] = ()
) -> tuple[Proof, ...]:
    """What `cached` has stored for these arguments, or nothing. It checks no proof."""
    key = fingerprint(files, name, *versions)
    directory = cache_directory()
    return _read(_entry(directory, name, key), key) if directory else ()


def _entry(directory: Path, name: str, key: str) -> Path:
    return directory / f"{name}-{key}.json"


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _seal(key: str, records: object) -> str:
    """Catches damage that leaves an entry valid JSON."""
    return _hash(json.dumps([key, records], sort_keys=True).encode())


def _read(entry: Path, key: str) -> tuple[Proof, ...]:
    with contextlib.suppress(OSError, ValueError, TypeError, KeyError, RecursionError):
        stored = json.loads(entry.read_bytes())
        if stored["format"] == _FORMAT and stored["seal"] == _seal(key, stored["proofs"]):
            return tuple(Proof(**record) for record in stored["proofs"])
    return ()


def _write(entry: Path, key: str, proofs: Sequence[Proof]) -> None:
    records = [asdict(proof) for proof in proofs]
    text = json.dumps({"format": _FORMAT, "seal": _seal(key, records), "proofs": records})
    entry.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=entry.parent) as scratch:
        draft = Path(scratch, entry.name)
        draft.write_text(text, encoding="utf-8")
        draft.replace(entry)
