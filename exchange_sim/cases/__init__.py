"""Markets that are ready to run: a set-up, a brief for students, and a debrief. Their companies are invented."""

from .block_order import BLOCK_ORDER
from .case import Case
from .market_making import MARKET_MAKING
from .news_trading import NEWS_TRADING
from .open_markets import DEMO, QUIET
from .two_venues import TWO_VENUES

CASES: dict[str, Case] = {
    case.key: case for case in (MARKET_MAKING, BLOCK_ORDER, NEWS_TRADING, TWO_VENUES, DEMO, QUIET)
}

__all__ = ["CASES", "Case"]
