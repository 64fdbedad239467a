"""The cache may save time, and may never change an answer."""

from dataclasses import replace

import pytest

from proofs_checks.proof import CACHE_VARIABLE, Proof, cache_directory, cached, recalled

PROVED = Proof(claim="phi-decrease", evidence="smt", outcome="proved", scope="region P")


class Prover:
    def __init__(self, source):
        self.source = source
        self.answer = [PROVED]
        self.calls = 0

    def __call__(self):
        self.calls += 1
        return self.answer

    def ask(self, **options):
        return cached("test", [self.source], self, **options)


@pytest.fixture
def prover(tmp_path, monkeypatch):
    monkeypatch.setenv(CACHE_VARIABLE, str(tmp_path / "cache"))
    source = tmp_path / "source.v"
    source.write_text("Qed.")
    return Prover(source)


def test_the_same_files_are_checked_once(prover):
    assert prover.ask() == prover.ask() == (PROVED,)
    assert prover.calls == 1


def test_only_what_was_checked_against_these_files_is_recalled(prover):
    assert recalled("test", [prover.source]) == ()
    prover.ask()
    assert recalled("test", [prover.source]) == (PROVED,)
    prover.source.write_text("Admitted.")
    assert recalled("test", [prover.source]) == ()


def test_another_file_version_or_machine_is_checked_again(prover, monkeypatch):
    prover.ask()
    prover.source.write_text("Admitted.")
    prover.ask()
    prover.ask(versions=["2"])
    monkeypatch.setattr("platform.node", lambda: "another machine")
    prover.ask()
    assert prover.calls == 4


@pytest.mark.parametrize("outcome", ["failed", "unavailable"])
def test_a_fresh_check_that_does_not_succeed_leaves_nothing_stored(prover, outcome):
    prover.ask()
    prover.answer = [PROVED, replace(PROVED, outcome=outcome)]
    assert prover.ask(fresh=True) == prover.ask() == tuple(prover.answer)
    assert prover.calls == 3


def test_a_file_edited_during_the_check_is_not_taken_as_checked(prover):
    def check_while_edited():
        prover.source.write_text("Edited.")
        return [PROVED]

    cached("test", [prover.source], check_while_edited)
    prover.source.write_text("Qed.")
    prover.ask()
    assert prover.calls == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-9],
        lambda data: b"\xff\x00" + data,
        lambda data: b"[]",
        lambda data: b"{}",
        lambda data: data.replace(b"region P", b""),
    ],
)
def test_a_damaged_entry_is_checked_again_and_replaced(prover, damage):
    prover.ask()
    (entry,) = cache_directory().iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert prover.ask() == prover.ask() == (PROVED,)
    assert prover.calls == 2


def test_a_directory_that_cannot_be_made_only_costs_time(prover, monkeypatch):
    monkeypatch.setenv(CACHE_VARIABLE, str(prover.source / "below a file"))
    assert prover.ask() == prover.ask() == (PROVED,)
    assert prover.calls == 2


def test_the_default_directory_follows_xdg(monkeypatch, tmp_path):
    monkeypatch.delenv(CACHE_VARIABLE, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "xdg"))
    assert cache_directory() == tmp_path / "xdg" / "reflam"
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    assert cache_directory() == tmp_path / ".cache" / "reflam"
