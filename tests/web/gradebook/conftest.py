import pytest

from webui.history import state


@pytest.fixture(autouse=True)
def _rounds_are_forgotten(db, monkeypatch):
    """Each test's database gives out the same ids of rounds."""
    monkeypatch.setattr(state, "_kept", {})
