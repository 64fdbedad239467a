"""The manual's examples run, its links lead somewhere, and its tables list what the code has."""

import re

import pytest
from manual import ROOT, Desk, blocks

import reflam
from reflam.cli.parsing import UsageError
from reflam.driver.minimize import DEFAULTS
from reflam.variants.variant import NAMED

LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)")
PATHS = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
PAGES = {name: path.read_text(encoding="utf-8") for name, path in PATHS.items()}


@pytest.mark.parametrize("name", [name for name, text in PAGES.items() if blocks(text)])
def test_the_examples_of_a_page_do_what_it_says(name, tmp_path, monkeypatch):
    desk = Desk(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("REFLAM_CACHE_DIR", str(tmp_path / "cache"))
    for block in blocks(PAGES[name]):
        try:
            desk.follow(block)
        except Exception as error:
            error.add_note(f"in the example at {name}:{block.line}")
            raise


@pytest.mark.parametrize(
    ("language", "text", "error"),
    [
        ("python", "assert 1 > 2", AssertionError),
        ("python", "print(1)", AssertionError),
        ("console", "$ echo one\ntwo", AssertionError),
        ("console", "$ true  # exits with 1", AssertionError),
        ("sh", ".venv/bin/reflam run --theta 2", AssertionError),
        ("sh", "reflam run --thta 1/2  # takes a while", UsageError),
    ],
)
def test_a_wrong_example_is_caught(language, text, error, tmp_path):
    (block,) = blocks(f"Some prose.\n\n```{language}\n{text}\n```\n")
    with pytest.raises(error):
        Desk(tmp_path).follow(block)


@pytest.mark.parametrize("name", [name for name, text in PAGES.items() if LINK.search(text)])
def test_a_link_leads_to_a_file_and_a_heading(name):
    for file, fragment in LINK.findall(PAGES[name]):
        target = PATHS[name].parent / (file or name)
        assert target.exists(), file
        if fragment:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert fragment in [
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
            ]


def test_every_claim_option_and_status_is_documented():
    for claim in reflam.minimize(lambda x: 0, [0], max_iters=0).report:
        assert f"| `{claim}` |" in PAGES["claims.md"]
    for option in DEFAULTS:
        assert f"`{option}`" in PAGES["api.md"]
    for status in reflam.Status:
        assert f"| `{status.name}` | {status.value} |" in PAGES["api.md"]


def test_the_table_of_variants_has_every_name():
    assert set(re.findall(r"^\| `([\w-]+)` \|", PAGES["variants.md"], re.MULTILINE)) == set(NAMED)
