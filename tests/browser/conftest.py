import pytest
from playwright.sync_api import sync_playwright

from tests.browser.people import People
from tools import chromium


@pytest.fixture(scope="session")
def browser():
    path = chromium.ensure()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-software-rasterizer"])


@pytest.fixture
def people(browser, stack):
    everyone = People(browser, stack)
    yield everyone
    everyone.leave()
