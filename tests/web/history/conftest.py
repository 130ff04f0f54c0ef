import pytest

from exchange_sim.worker import live_market
from tests.web.history.rounds import forget_caches
from webui.history import blocks
from webui.markets import lifecycle


@pytest.fixture(autouse=True)
def _small_rounds(db, monkeypatch):
    """A few hundred commands then make many blocks and snapshots. No socket is open, so none is dismissed."""
    monkeypatch.setattr(blocks, "ROWS", 9)
    monkeypatch.setattr(live_market, "CHECKPOINT_EVERY", 30)
    monkeypatch.setattr(lifecycle, "_dismiss", lambda _round_id: None)
    forget_caches()
    yield
    forget_caches()
