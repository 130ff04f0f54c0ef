"""Quotes and positions, and the tape. All but one's own account is as the public sees it."""

import msgspec
from msgspec import Struct

from exchange_sim.clearing.positions import Position
from exchange_sim.engine.prices import MAX_PRICE, MAX_QUANTITY, decimal_text
from exchange_sim.views.depth import Quotes
from exchange_sim.views.positions import Account
from exchange_sim.views.round_status import RoundTerms
from exchange_sim.worker.topics import AccountOf, QuotesOf

from ..access import rate_limits
from ..history.queries import Rows
from ..history.rows import trades_in
from ..history.tables import TradeRow
from . import shapes
from .calls import Call, in_dollars
from .case import LIMIT_NAME
from .tickers import Ticker, tickers_of
from .ticks import PERIOD, Ticks, ticks_of

HISTORY_TICKS = 600
TAPE_ROWS = 1_000


class _Timed(Struct):
    at: int


_timed = msgspec.json.Decoder(_Timed).decode


async def securities(call: Call) -> list[shapes.Security]:
    reader, name = call.reader, call.text("ticker")
    tickers, terms = await tickers_of(reader), await reader.terms()
    chosen = tickers.named(name) if name else tickers.all
    quotes = await reader.views([QuotesOf(ticker.symbol.symbol) for ticker in chosen])
    account = await reader.value(AccountOf(call.seat.account))
    return [_security(terms, ticker, view.value, account) for ticker, view in zip(chosen, quotes, strict=True)]


async def history(call: Call) -> list[shapes.Bar]:
    """A bar for every tick, newest first. A tick with no sale repeats the close before it."""
    trades, ticks, close = await _tape(call)
    return await call.reader.run(lambda: _bars(call, trades, ticks, close))


def _bars(call: Call, trades: Rows[TradeRow], ticks: Ticks, close: int) -> list[shapes.Bar]:
    first = max(ticks.now - call.limit(HISTORY_TICKS), 0) + 1
    prices: dict[int, list[int]] = {}
    for sale in trades.filter(sets_last=True).newest_first(by="number"):
        if (tick := max(ticks.at(_timed(sale.event).at), 1)) < first:
            close = sale.price
            break
        prices.setdefault(tick, []).append(sale.price)
    bars = []
    for tick in range(first, ticks.now + 1) if _is_our_period(call) else ():
        latest_first = prices.get(tick, [close])
        close = latest_first[0]
        bars.append(shapes.Bar(tick, *map(in_dollars, (latest_first[-1], max(latest_first), min(latest_first), close))))
    return bars[::-1]


async def time_and_sales(call: Call) -> list[shapes.Sale]:
    trades, ticks, _close = await _tape(call)
    return await call.reader.run(lambda: _sales(call, trades, ticks))


def _sales(call: Call, trades: Rows[TradeRow], ticks: Ticks) -> list[shapes.Sale]:
    later = trades.filter(number__gt=call.whole("after") or 0)
    return [
        shapes.Sale(
            id=row.number,
            period=PERIOD,
            tick=ticks.at(_timed(row.event).at),
            price=in_dollars(row.price),
            quantity=row.quantity,
        )
        for row in (later.newest(call.limit(TAPE_ROWS), by="number") if _is_our_period(call) else ())
    ]


def _is_our_period(call: Call) -> bool:
    return call.whole("period") in (None, PERIOD)


async def _tape(call: Call) -> tuple[Rows[TradeRow], Ticks, int]:
    """A ticker's public trades as they stand, and its previous close."""
    _name, symbol, venue = (await tickers_of(call.reader)).named(call.text("ticker"))[0]
    rows = trades_in(call.seat.round_id).filter(symbol=symbol.symbol, venue=venue, number__gt=0, quantity__gt=0)
    return rows, await ticks_of(call.reader), symbol.previous_close


def _security(terms: RoundTerms, ticker: Ticker, quotes: Quotes, account: Account) -> shapes.Security:
    name, symbol, venue = ticker
    limits, fees = terms.limits, terms.fees.of(symbol.symbol, venue)
    held = account.held.get(symbol.symbol) or Position()
    mark, quote = quotes.mark, quotes.venues[venue]
    tick = symbol.tick_at(mark)
    return shapes.Security(
        ticker=name,
        type="STOCK",
        description=symbol.name,
        size=1,
        position=held.shares,
        vwap=in_dollars(held.cost) / held.shares if held.shares else 0.0,
        nlv=in_dollars(held.shares * mark),
        last=in_dollars(quote.last),
        bid=in_dollars(quote.bid),
        ask=in_dollars(quote.ask),
        unrealized=in_dollars(held.unrealised(mark)),
        realized=in_dollars(held.realised),
        trading_fee=in_dollars(fees.taker),
        limit_order_rebate=in_dollars(-fees.maker),
        start_price=in_dollars(symbol.previous_close),
        min_price=in_dollars(symbol.tick_at(0)),
        max_price=in_dollars(MAX_PRICE),
        bid_size=quote.bid_size,
        ask_size=quote.ask_size,
        volume=quote.volume,
        total_volume=sum(one.volume for one in quotes.venues.values()),
        currency="CAD",
        limits=[shapes.LimitUnits(name=LIMIT_NAME, units=1)],
        is_tradeable=not quote.closed,
        is_shortable=limits.short_selling,
        min_trade_size=1,
        max_trade_size=limits.largest_order(symbol.symbol, venue) or MAX_QUANTITY,
        quoted_decimals=len(decimal_text(tick).partition(".")[2]),
        start_period=PERIOD,
        stop_period=PERIOD,
        unit_multiplier=1,
        api_orders_per_second=limits.rate or rate_limits.PER_SECOND,
        execution_delay_ms=terms.venues[venue].delay_ms[1],
    )
