"""A headless Chromium: the one that UAA_CHROMIUM names, the system's, or Playwright's own."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")


@contextmanager
def chromium() -> Iterator[Browser]:
    """Raises `FileNotFoundError` if there is none."""
    with sync_playwright() as playwright:
        installed = next(
            filter(None, map(shutil.which, _NAMES)), playwright.chromium.executable_path
        )
        path = os.environ.get("UAA_CHROMIUM", installed)
        if not Path(path).exists():
            raise FileNotFoundError("Chromium is not installed")
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        try:
            yield browser
        finally:
            browser.close()
