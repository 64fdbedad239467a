"""A campaign's result does not depend on its workers, and finished work is never lost."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Executor
from pathlib import Path
from types import SimpleNamespace

import pytest

from proofs_checks.exact.case import Case
from proofs_checks.search import campaign, workers
from proofs_checks.search.batch import BATCH_SIZE, Batch, SearchResult
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.entry import ANY
from reflam.cli import main

OWN = Path(__file__).with_name("own_claims.py")
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
# Several batches of a true claim of the user's, and two claims that the search refutes.
WORK = [f"{OWN}:f_never_rises", f"{OWN}:steps_never_grow", "phi-decrease", "--no-witnesses"]
WORK += ["--json", "--examples", str(BATCH_SIZE + 20), "--seed", "7"]


def start(*words, cwd=None, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "reflam", "audit", "--no-proofs", *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        cwd=cwd,
        env={**os.environ, **environment},
        start_new_session=True,
        # A shell starts a background job with SIGINT ignored, and that would be inherited.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def finish(process):
    out, err = process.communicate(timeout=300)
    assert "Traceback" not in err
    return process.returncode, json.loads(out)["claims"], err


@pytest.fixture(scope="module", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REFLAM_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="module")
def one_worker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("campaign")
    code, claims, _ = finish(start(*WORK, "--jobs", 1, "--save", "c.jsonl", cwd=folder))
    assert (code, [claim["status"] for claim in claims]) == (1, ["tested", "refuted", "refuted"])
    assert claims[0]["tried"] == BATCH_SIZE + 20
    assert [file.name for file in folder.iterdir()] == ["c.jsonl"]
    return claims, (folder / "c.jsonl").read_text()


def test_three_workers_give_the_result_of_one(one_worker):
    assert finish(start(*WORK, "--jobs", 3))[1] == one_worker[0]


def test_a_dask_cluster_gives_the_same_result_though_it_loses_a_worker(one_worker, tmp_path):
    import distributed

    marker = tmp_path / "marker"
    marker.touch()
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        local_directory=str(tmp_path),
        env={"MARKER": str(marker), "HYPOTHESIS_STORAGE_DIRECTORY": str(tmp_path / "notes")},
        **LOOPBACK,
    ) as cluster:
        words = [f"{OWN}:dies_once", *WORK[1:], "--scheduler", cluster.scheduler_address]
        _, claims, _ = finish(start(*words, MARKER=str(marker)))
    assert not marker.exists()
    assert json.dumps(claims).replace("dies_once", "f_never_rises") == json.dumps(one_worker[0])


def test_a_file_of_rules_reaches_the_workers_by_value(tmp_path):
    import distributed

    (tmp_path / "factors.py").write_text("def twice(step):\n    return 2 * step\n")
    rules = tmp_path / "rules.py"
    rules.write_text(
        "import factors\n\ndef next_step(search, p):\n"
        "    return factors.twice(search.alpha) or p.theta * search.alpha_bar\n"
    )
    words = ["step-recursion", "--variant", rules, "--boxes", "--no-witnesses"]
    words += ["--examples", 20, "--json"]
    code, claims, _ = finish(start(*words, "--jobs", 1))
    assert (code, claims[0]["evidence"]) == (1, ["witness", "search"])
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, local_directory=str(tmp_path / "dask"), **LOOPBACK
    ) as cluster:
        assert finish(start(*words, "--scheduler", cluster.scheduler_address))[:2] == (1, claims)


def test_a_rule_that_raises_in_a_worker_gets_one_message(tmp_path):
    rules = tmp_path / "rules.py"
    rules.write_text("def next_step(search, p):\n    return 1 / search.alpha\n")
    process = start("--variant", rules, "--no-witnesses", "--jobs", 1)
    out, err = process.communicate(timeout=300)
    assert (process.returncode, out, err.count("\n")) == (2, "", 1)
    assert "raised ZeroDivisionError at rules.py, line 2" in err


def test_a_dead_worker_costs_nothing(one_worker, tmp_path):
    marker = tmp_path / "marker"
    marker.touch()
    _, claims, _ = finish(start(f"{OWN}:dies_once", *WORK[1:], "--jobs", 2, MARKER=str(marker)))
    assert not marker.exists()
    assert json.dumps(claims).replace("dies_once", "f_never_rises") == json.dumps(one_worker[0])


def test_a_claim_that_kills_every_worker_takes_no_other_with_it():
    words = [f"{OWN}:always_dies", "refused-trials", "--examples", 10, "--jobs", 1, "--json"]
    code, claims, err = finish(start(*words))
    assert (code, [claim["status"] for claim in claims]) == (3, ["inconclusive", "tested"])
    assert claims[1]["tried"] == 10
    assert "died" in err


def test_a_saved_campaign_resumes_past_a_torn_line(one_worker, tmp_path):
    claims, saved = one_worker
    file = tmp_path / "c.jsonl"
    lines = [line for line in saved.splitlines() if '"number": 1' not in line]
    file.write_text("\n".join([*lines, lines[-1][:50]]))
    _, resumed, err = finish(start(*WORK, "--jobs", 1, "--save", file))
    assert resumed == claims
    assert "used 3 of 3 saved batches" in err
    assert json.loads(file.read_text().splitlines()[-1])["number"] == 1


def test_an_edited_claim_is_searched_anew(tmp_path):
    file = tmp_path / "mine.py"
    words = [f"{file}:claim", "--examples", 5, "--jobs", 1, "--json", "--save", tmp_path / "c"]
    words.append("--no-proofs")
    for bound, status in (("100", "tested"), ("1", "refuted")):
        file.write_text(f"def claim(run):\n    yield run.n, {bound}\n")
        _, (claim,), err = finish(start(*words))
        assert claim["status"] == status
    assert "used 0 of 1 saved batches" in err


def wait_for_a_batch(process, file):
    while process.poll() is None and not (file.exists() and file.read_text().count("\n") > 1):
        time.sleep(0.1)


def test_a_cluster_that_goes_away_leaves_what_was_finished(tmp_path):
    import distributed

    file = tmp_path / "c.jsonl"
    words = [f"{OWN}:f_never_rises", "--examples", 10**9, "--json", "--no-proofs", "--save", file]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, local_directory=str(tmp_path), **LOOPBACK
    ) as cluster:
        process = start(*words, "--scheduler", cluster.scheduler_address)
        wait_for_a_batch(process, file)
    code, (claim,), err = finish(process)
    assert (code, claim["status"]) == (3, "tested")
    assert claim["tried"] >= BATCH_SIZE
    assert "its search was not finished" in err


def test_ctrl_c_prints_and_keeps_what_was_finished(tmp_path):
    file = tmp_path / "c.jsonl"
    words = [f"{OWN}:f_never_rises", "phi-decrease", "--examples", 10**9, "--json", "--jobs", 1]
    process = start(*words, "--save", file)
    try:
        wait_for_a_batch(process, file)
    finally:
        os.killpg(process.pid, signal.SIGINT)
    code, (own, printed), _ = finish(process)
    assert (code, own["status"], printed["status"]) == (130, "tested", "refuted")
    assert own["tried"] >= BATCH_SIZE
    assert "interrupted" in own["doubt"]


@pytest.mark.parametrize("text", ["my notes\n", '{"kind": "reflam campaign", "format": 2}\n'])
def test_saving_never_touches_another_kind_of_file(tmp_path, capfd, text):
    file = tmp_path / "file"
    file.write_text(text)
    assert main(["audit", "refused-trials", "--save", str(file)]) == 2
    assert "cannot save to" in capfd.readouterr().err
    assert file.read_text() == text


def test_a_scheduler_with_no_workers_is_a_bad_call(capfd):
    import distributed

    with distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster:
        assert main(["audit", "refused-trials", "--scheduler", cluster.scheduler_address]) == 2
    assert "it has no workers" in capfd.readouterr().err


def test_a_scheduler_that_does_not_answer_is_a_bad_call(capfd, monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["audit", "refused-trials", "--scheduler", address]) == 2
    assert f"cannot use the scheduler {address}" in capfd.readouterr().err


def test_without_dask_the_extra_is_named(capfd, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["audit", "refused-trials", "--scheduler", "unused"]) == 2
    assert "reflam[dask]" in capfd.readouterr().err


def test_a_worker_with_other_code_refuses_the_work():
    with pytest.raises(RuntimeError, match="another version"):
        campaign._work(Batch("step-sum", 0, 0, 1), ANY, "not this version", campaign._python())


def test_a_worker_on_another_python_refuses_a_pickled_claim_and_takes_one_of_the_ledger():
    batch, version = Batch("step-sum", 0, 0, 1), campaign.code_version()
    with pytest.raises(RuntimeError, match=r"a worker has \w+ 3\.\d+, .* needs CPython 3\.0"):
        campaign._work(batch, b"never unpickled", version, "CPython 3.0")
    assert campaign._work(batch, ANY, version, "CPython 3.0").tried == 1


@pytest.mark.parametrize(("platform", "expected"), [("win32", 61), ("linux", 128)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, expected):
    asked = []
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "_Pool", lambda jobs, *_, **__: asked.append(jobs) or Executor())
    with workers.local_processes(128):
        assert asked == [expected]


def test_the_order_in_which_batches_finish_does_not_matter():
    search = campaign.ClaimSearch(entry=LEDGER["step-sum"], examples=4 * BATCH_SIZE)
    cases = [Case(iterations=k) for k in (1, 2, 3)]
    for number in (2, 1, 0):
        outcome = SearchResult(tried=10, hit=number > 0, case=cases[number], ratio=number)
        search.add(Batch("claim", 0, number, BATCH_SIZE), outcome)
    assert (search.outcome.tried, search.outcome.case) == (20, cases[1])
    assert not search.needs(3)


def test_a_file_may_be_named_like_a_library_and_may_import_its_neighbours(tmp_path):
    (tmp_path / "limits.py").write_text("def most():\n    return 8\n")
    file = tmp_path / "hypothesis.py"
    file.write_text("import limits\n\ndef claim(run):\n    yield run.n, limits.most()\n")
    code, (claim,), _ = finish(start(f"{file}:claim", "--examples", 5, "--jobs", 1, "--json"))
    assert (code, claim["status"], claim["tried"]) == (0, "tested", 5)
