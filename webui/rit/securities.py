"""Quotes and positions, the book, and the tape. All but one's own account is as the public sees it."""

from itertools import islice

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.clearing.positions import Position
from exchange_sim.engine.book import Book
from exchange_sim.engine.prices import MAX_PRICE, MAX_QUANTITY, decimal_text
from exchange_sim.views.depth import public_best, public_places
from exchange_sim.views.slots import Slot

from ..access import rate_limits
from ..history.queries import Rows
from ..history.rows import trades_in
from ..history.tables import TradeRow
from ..live.polling import market_now
from ..trading.api.orders import own_orders
from . import shapes
from .calls import Call, in_dollars
from .case import LIMIT_NAME
from .orders import told
from .tickers import book_named, books_named, ticker_of
from .ticks import PERIOD, Ticks

BOOK_ROWS = 20
HISTORY_TICKS = 600
TAPE_ROWS = 1_000
# Another trader's order is numbered by its stamp. Each slice has a new one, so the number reveals no iceberg.
OTHERS_FROM = 1_000_000_000


class _Timed(Struct):
    at: int


_timed = msgspec.json.Decoder(_Timed).decode


def securities(call: Call) -> list[shapes.Security]:
    ticker = call.text("ticker")
    with market_now(call.seat) as (live, _now):
        books = books_named(live.engine, ticker) if ticker else live.engine.books()
        return [_security(live.classroom, book, call.seat.account) for book in books]


def order_book(call: Call) -> shapes.OrderBook:
    seat, limit = call.seat, call.limit(BOOK_ROWS)
    with market_now(seat) as seen:
        market, tick = seen.live.engine, Ticks(seat.round_id, seen).now
        book = book_named(market, call.text("ticker"))
        ticker = ticker_of(market, book.symbol.symbol, book.venue)
        sides = {sign: list(islice(public_places(seen.live.classroom.exchange, book, sign), limit)) for sign in (1, -1)}
        open_orders = (market.orders.get(name) for name in seen.live.blotter.of(seat.account))
        own_ids = {order.stamp: order.id for order in open_orders if order and order.book is book and order.level}
    shown = [own_ids[slot.stamp] for side in sides.values() for _price, slot in side if slot.stamp in own_ids]
    own = told(seat, own_orders(seat).filter(order_id__in=shown)) if shown else {}

    def entry(price: int, slot: Slot, action: str) -> shapes.Order:
        if order := own.get(own_ids.get(slot.stamp, "")):
            # Scripts take quantity less quantity_filled for what is on offer.
            quantity = order.quantity_filled + slot.quantity
            return replace(order, price=in_dollars(price), quantity=quantity, status="OPEN")
        return shapes.Order(
            order_id=OTHERS_FROM + slot.stamp,
            period=PERIOD,
            tick=tick,
            trader_id="ANON",
            ticker=ticker,
            type="LIMIT",
            quantity=slot.quantity,
            action=action,
            price=in_dollars(price),
            quantity_filled=0,
            vwap=None,
            status="OPEN",
        )

    bids, asks = ([entry(*place, action) for place in sides[sign]] for sign, action in ((1, "BUY"), (-1, "SELL")))
    return shapes.OrderBook(bids=bids, asks=asks, bid=bids, ask=asks)


def history(call: Call) -> list[shapes.Bar]:
    """A bar for every tick, newest first. A tick with no sale repeats the close before it."""
    trades, ticks, close = _tape(call)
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


def time_and_sales(call: Call) -> list[shapes.Sale]:
    trades, ticks, _close = _tape(call)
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


def _tape(call: Call) -> tuple[Rows[TradeRow], Ticks, int]:
    """A ticker's public trades as they stand, and its previous close."""
    with market_now(call.seat) as seen:
        book, ticks = book_named(seen.live.engine, call.text("ticker")), Ticks(call.seat.round_id, seen)
        symbol, venue = book.symbol, book.venue
    rows = trades_in(call.seat.round_id).filter(symbol=symbol.symbol, venue=venue, number__gt=0, quantity__gt=0)
    return rows, ticks, symbol.previous_close


def _security(classroom: Classroom, book: Book, account: str) -> shapes.Security:
    symbol, limits = book.symbol, classroom.arrangements.limits
    fees = classroom.arrangements.fees.schedules[-1].of(symbol.symbol, book.venue)
    held = classroom.exchange.ledger.accounts.get(account, {}).get(symbol.symbol) or Position()
    mark = classroom.exchange.mark(symbol.symbol)
    (bid, bid_size), (ask, ask_size) = (public_best(classroom.exchange, book, sign) for sign in (1, -1))
    tick = symbol.tick_at(mark)
    return shapes.Security(
        ticker=ticker_of(classroom.engine, symbol.symbol, book.venue),
        type="STOCK",
        description=symbol.name,
        size=1,
        position=held.shares,
        vwap=in_dollars(held.cost) / held.shares if held.shares else 0.0,
        nlv=in_dollars(held.shares * mark),
        last=in_dollars(book.last_sale or classroom.exchange.last_price(symbol.symbol)),
        bid=in_dollars(bid),
        ask=in_dollars(ask),
        unrealized=in_dollars(held.unrealised(mark)),
        realized=in_dollars(held.realised),
        trading_fee=in_dollars(fees.taker),
        limit_order_rebate=in_dollars(-fees.maker),
        start_price=in_dollars(symbol.previous_close),
        min_price=in_dollars(symbol.tick_at(0)),
        max_price=in_dollars(MAX_PRICE),
        bid_size=bid_size,
        ask_size=ask_size,
        volume=book.volume,
        total_volume=sum(one.volume for one in book.listing.books.values()),
        currency="CAD",
        limits=[shapes.LimitUnits(name=LIMIT_NAME, units=1)],
        is_tradeable=not book.phase.is_closed and book.listing.status != "delisted",
        is_shortable=limits.short_selling,
        min_trade_size=1,
        max_trade_size=limits.largest_order(symbol.symbol, book.venue) or MAX_QUANTITY,
        quoted_decimals=len(decimal_text(tick).partition(".")[2]),
        start_period=PERIOD,
        stop_period=PERIOD,
        unit_multiplier=1,
        api_orders_per_second=limits.rate or rate_limits.PER_SECOND,
        execution_delay_ms=book.rules.delay_ms[1],
    )
