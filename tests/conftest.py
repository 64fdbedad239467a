import fcntl
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from proofs_checks.coq import kernel
from proofs_checks.coq.workspace import Workspace, find_coq

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "long", settings.get_profile("quick"), max_examples=1000, derandomize=False
)
settings.load_profile("quick")

# reflam fits its text to COLUMNS. pytest imports readline, which sets it unknown to os.environ.
os.environ.pop("COLUMNS", None)
os.unsetenv("COLUMNS")


@pytest.fixture(params=["standard", "new"])
def linesearch(request):
    return request.param


@pytest.fixture(scope="session", autouse=True)
def _own_proof_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REFLAM_CACHE_DIR", str(tmp_path_factory.mktemp("proof-cache")))
        yield


def missing(what):
    if os.environ.get("REFLAM_NO_SKIPS"):
        pytest.fail(f"needs {what}, and REFLAM_NO_SKIPS is set")
    pytest.skip(f"needs {what}")


@pytest.fixture(scope="session")
def system_program():
    """Gives the path of a program, or skips the test and names the Debian package."""
    return lambda name, package: (
        shutil.which(name) or missing(f"{name}, from the package {package}")
    )


@pytest.fixture(scope="session")
def shared_logs():
    folder = Path(__file__).resolve().parents[2] / "shared" / "logs"
    if not folder.is_dir():
        missing("the third-party logs in ../shared/logs")
    return folder


@pytest.fixture(scope="session")
def _built_theories(system_program, tmp_path_factory):
    """Built once, by whichever worker asks first."""
    system_program("coqc", "coq")
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with (shared / "theories.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "theories").exists():
            draft = Workspace(find_coq(), tmp_path_factory.mktemp("draft"))
            kernel.build(draft, lambda step: None)
            draft.directory.rename(shared / "theories")
    return shared / "theories"


@pytest.fixture
def space(_built_theories, tmp_path):
    """A copy of the built Coq library, to change at will."""
    return Workspace(find_coq(), shutil.copytree(_built_theories, tmp_path / "library"))


@pytest.fixture
def prebuilt(_built_theories, monkeypatch):
    """`coq.check` starts from the built library. It compiles the files put in this dict over it."""
    files = {}

    def copy(space, progress):
        shutil.copytree(_built_theories, space.directory, dirs_exist_ok=True)
        for name, text in files.items():
            space.compile(name, text)

    monkeypatch.setattr(kernel, "build", copy)
    return files
