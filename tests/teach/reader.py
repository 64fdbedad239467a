"""Writes a page, and opens it in headless Chromium."""

import contextlib

import pytest

from reflam.cli import main
from reflam.report import evidence


def write(folder, *words, code=0):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REFLAM_CACHE_DIR", str(folder))
        evidence._recalled.cache_clear()
        assert main(["report", *words, "-o", str(folder / "page.html")]) == code
    return folder / "page.html"


@contextlib.contextmanager
def opened(browser, file, **options):
    """A page that must say nothing in its console, and ask for nothing but itself."""
    page, noise = browser.new_page(offline=True, **options), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: noise.append(what))
    page.on("request", lambda r: r.url.startswith((file.as_uri(), "data:")) or noise.append(r.url))
    with contextlib.closing(page):
        page.goto(file.as_uri())
        yield page
        written = "all('.chart, [data-is], .strip').map((node) => node.innerHTML).join()"
        assert not page.evaluate(f"/NaN|Infinity|undefined|null/.test({written})")
    assert noise == []


def text(page, selector):
    parts = page.locator(selector).evaluate_all(
        "(all) => all.map((n) => n.innerText ?? n.textContent)"
    )
    return " ".join(" ".join(parts).replace("\u2212", "-").split())
