"""Finds a Chromium for the browser tests, or installs one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from . import debian


def find() -> str | None:
    """The CHROMIUM variable, then the PATH, then Playwright's own copy."""
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if found:
        return found
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
    return own if Path(own).exists() else None


def ensure() -> str:
    if found := find():
        return found
    print("Installing Chromium...", file=sys.stderr)
    if not debian.install("chromium"):
        is_root = os.geteuid() == 0
        subprocess.call([sys.executable, "-m", "playwright", "install", *(["--with-deps"] * is_root), "chromium"])
    return find() or sys.exit("Could not install Chromium. Install it yourself, or name it in the CHROMIUM variable.")
