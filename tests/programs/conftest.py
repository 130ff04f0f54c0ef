import pytest
from ritc import RIT

from tests.programs.contract import Contract
from tests.stack import Trader


@pytest.fixture(scope="session")
def contract(stack):
    return Contract(stack.visitor().get("/api/openapi.json").json())


@pytest.fixture
def rit(stack, monkeypatch):
    """The unmodified client from PyPI, for a trader."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return lambda trader: RIT(trader.token, "127.0.0.1", stack.port)


@pytest.fixture(scope="session")
def outsider(stack):
    """The instructor of another market, with an account of their own."""
    browser = stack.new_instructor()
    made = browser.submit("/markets/new/quiet/", name="Elsewhere", rules="tsx", cash="0", shares="0")
    code = made.headers["Location"].split("/")[2]
    key = browser.post("/api/keys", headers={"X-Market": code, "X-As": "instructor"}).json()["token"]
    return Trader(stack, code, key)
