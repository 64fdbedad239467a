"""The mutation benchmark can tell a mutant from the source, under the project's pytest options."""

import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
from pathlib import Path
from tests.benchmarks.substitution import passes, prepare

prepare()
test, path = Path("tests/test_traces.py"), Path("reflam/algorithm/rules.py").resolve()
source = path.read_text("utf-8")
print(passes(test, path, source), passes(test, path, source.replace("+ d *", "- d *")))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the benchmark forks, and limits its memory")
def test_the_source_passes_and_a_mutant_is_killed():
    root = Path(__file__).parents[1]
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=root, capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["True", "False"]
