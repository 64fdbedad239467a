"""Fixtures that call `reflam audit` in this process."""

import contextlib
import json

import pytest

from proofs_checks.search import workers
from reflam.cli import main


@pytest.fixture
def call(capfd, monkeypatch):
    """It searches here too, since a worker takes a second to start. See test_campaigns.py."""
    here = contextlib.nullcontext(workers.Workers(None, 1))
    monkeypatch.setattr(workers, "local_processes", lambda jobs: here)

    def call(*words):
        code = main(["audit", *map(str, words)])
        return code, *capfd.readouterr()

    return call


@pytest.fixture
def claims(call):
    def claims(*words):
        code, out, _ = call("--json", *words)
        return code, {claim["id"]: claim for claim in json.loads(out)["claims"]}

    return claims
