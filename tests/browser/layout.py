"""Finds text that is cut off or overlaps, and sideways scrolling. With SCREENSHOTS=FOLDER, it also keeps pictures."""

import os
from pathlib import Path

from playwright.sync_api import Page

from tests.browser.people import LAPTOP, PHONE, PROJECTOR

SCRIPT = Path(__file__).with_suffix(".js").read_text().replace("export ", "", 1)


def layout_faults(page: Page) -> list[str]:
    """At the page's present size. While a dialog is open, only the dialog is examined."""
    return page.evaluate(f"() => {{ {SCRIPT}; return layoutFaults(); }}")


def layout_faults_at_every_size(page: Page, name: str = "page") -> list[str]:
    """On a phone, a laptop and a projector. The page ends at the size that it had."""
    faults, first = [], page.viewport_size
    for size in sorted((PHONE, LAPTOP, PROJECTOR), key=lambda size: size != first):
        page.set_viewport_size(size)
        faults += [f"{name} at {size['width']}: {fault}" for fault in layout_faults(page)]
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}-{size['width']}.png"), full_page=True)
    page.set_viewport_size(first)
    return faults
