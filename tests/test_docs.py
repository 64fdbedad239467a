"""The manual's examples run, and its tables list what the code has."""

import re
from pathlib import Path

import pytest

import reflam
from reflam.driver.minimize import DEFAULTS

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLES = {
    f"{name}-{number}": code
    for name, text in PAGES.items()
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", text, re.DOTALL), 1)
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs_and_its_assertions_hold(name):
    assert "assert " in EXAMPLES[name]
    exec(EXAMPLES[name], {"__name__": "example"})


def test_every_claim_option_and_status_is_documented():
    for claim in reflam.minimize(lambda x: 0, [0], max_iters=0).report:
        assert f"| `{claim}` |" in PAGES["claims.md"]
    for option in DEFAULTS:
        assert f"`{option}`" in PAGES["api.md"]
    for status in reflam.Status:
        assert f"| `{status.name}` | {status.value} |" in PAGES["api.md"]
