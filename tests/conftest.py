import os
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


@pytest.fixture(scope="session")
def shared_logs():
    folder = Path(__file__).resolve().parents[2] / "shared" / "logs"
    if not folder.is_dir():
        if os.environ.get("REFLAM_NO_SKIPS"):
            pytest.fail("../shared/logs is missing, and REFLAM_NO_SKIPS is set")
        pytest.skip("needs the third-party logs in ../shared/logs")
    return folder
