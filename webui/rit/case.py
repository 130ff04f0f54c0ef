"""The case, the trader, limits and news."""

from typing import NoReturn

from django.utils.translation import gettext as _

from exchange_sim.classroom.commands import SetLimits
from exchange_sim.engine.prices import MAX_QUANTITY
from exchange_sim.teaching.statements import tell_news
from exchange_sim.worker.topics import AccountOf

from ..core.problems import ProblemError
from ..trading.api.account import own_bulletin, own_positions
from . import shapes
from .calls import Call, in_dollars
from .tickers import tickers_of
from .ticks import PERIOD, present_tick, tick_of, ticks_in_all

LIMIT_NAME = "LIMIT-STOCK"
# Scripts read the first limit without looking, so there always is one. This is the most that one can be set to.
NO_LIMIT = 100 * MAX_QUANTITY
NEWS_ROWS = 20


async def case(call: Call) -> shapes.Case:
    terms = await call.reader.terms()
    tick, stopped = present_tick(terms, call.reader.now()), terms.timer.ended or call.seat.archived
    return shapes.Case(
        name=call.seat.market_name,
        period=PERIOD,
        tick=tick,
        ticks_per_period=ticks_in_all(terms, tick),
        total_periods=PERIOD,
        status="STOPPED" if stopped else "PAUSED" if terms.timer.paused else "ACTIVE",
        is_enforce_trading_limits=_refuses_positions(terms.limits),
    )


async def trader(call: Call) -> shapes.Trader:
    first_name, _space, last_name = call.seat.name.partition(" ")
    own = await own_positions(call.reader)
    worth = own.cash + sum(held.shares * held.mark for held in own.positions)
    return shapes.Trader(trader_id=call.seat.account, first_name=first_name, last_name=last_name, nlv=in_dollars(worth))


async def limits(call: Call) -> list[shapes.Limit]:
    set_limits = (await call.reader.terms()).limits
    shares = [held.shares for held in (await call.reader.value(AccountOf(call.seat.account))).held.values()]
    gross, fine = set_limits.gross or NO_LIMIT, in_dollars(set_limits.fine or 0)
    return [shapes.Limit(LIMIT_NAME, sum(map(abs, shares)), sum(shares), gross, set_limits.net or gross, fine, fine)]


async def news(call: Call) -> list[shapes.News]:
    after, limit = call.whole("after") or call.whole("since") or 0, call.limit(NEWS_ROWS)
    bulletin, tickers = await own_bulletin(call.reader), await tickers_of(call.reader)
    return [
        shapes.News(
            news_id=item.number,
            period=PERIOD,
            tick=tick_of(item.elapsed),
            ticker=tickers.name_of(item.symbol) if item.symbol else "",
            headline=item.headline,
            body=item.body,
        )
        for item in map(tell_news, bulletin.news[::-1][:limit])
        if item.number > after
    ]


async def nothing_to_list(call: Call) -> list[object]:
    return []


async def no_leases(call: Call, number: int = 0) -> NoReturn:
    raise ProblemError("not_supported", _("This exchange has no assets to lease."))


def _refuses_positions(set_limits: SetLimits) -> bool:
    """In RIT, limits that are not enforced are fined."""
    in_shares = (set_limits.gross or set_limits.net) and set_limits.fine is None
    return bool(in_shares or set_limits.cash or not set_limits.short_selling)
