import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
