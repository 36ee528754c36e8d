"""Finds Chromium and starts it."""

import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
SHELL = "chromium-headless-shell"  # it draws no window around the page, which saves a quarter
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
MISSING = "No Chromium was found. Put one on the PATH, or run `python tests/browser/install.py`."


def find(playwright, light=True):
    """Return the path of a Chromium on the PATH or of Playwright's own, or None."""
    paths = [*map(shutil.which, (SHELL,) * light + NAMES), playwright.chromium.executable_path]
    return next((path for path in paths if path and Path(path).exists()), None)


@contextmanager
def launched(light=True):
    """Yield a headless browser. A missing one is an error, never a reason to skip a test."""
    with sync_playwright() as playwright:
        if not (path := find(playwright, light)):
            raise RuntimeError(MISSING)
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        try:
            yield browser
        finally:
            browser.close()
