import contextlib

import pytest
from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser(system_program):
    with sync_playwright() as playwright:
        program = system_program("chromium", "chromium")
        with contextlib.closing(
            playwright.chromium.launch(executable_path=program, args=FLAGS)
        ) as launched:
            yield launched
