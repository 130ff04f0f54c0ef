"""Quotes and positions, the book, and the tape. All but one's own account is as the public sees it."""

from collections.abc import Iterator
from itertools import islice

import msgspec
from django.db.models import QuerySet
from msgspec import Struct

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.clearing.positions import Position
from exchange_sim.engine.book import Book
from exchange_sim.engine.prices import MAX_PRICE, MAX_QUANTITY, decimal_text
from exchange_sim.views.books import Row, Slot, symbol_view

from ..access import rate_limits
from ..live.polling import market_now
from ..models import TradeRow
from ..routing.routes import Json
from ..trading.api.orders import own_orders
from .calls import Call, in_dollars
from .case import LIMIT_NAME
from .orders import told
from .tickers import book_named, books_named, ticker_of
from .ticks import PERIOD, Ticks

BOOK_ROWS = 20
HISTORY_TICKS = 600
TAPE_ROWS = 1_000
# Others' orders go by their place in the queue, which is new with each slice and so betrays no iceberg.
OTHERS_FROM = 1_000_000_000


class _Timed(Struct):
    at: int


_timed = msgspec.json.Decoder(_Timed).decode


def securities(call: Call) -> list[Json]:
    ticker = call.text("ticker")
    with market_now(call.seat) as (live, _now):
        books = books_named(live.engine, ticker) if ticker else live.engine.books()
        return [_security(live.classroom, book, call.seat.account) for book in books]


def order_book(call: Call) -> Json:
    seat, limit = call.seat, call.limit(BOOK_ROWS)
    with market_now(seat) as seen:
        market, tick = seen.live.engine, Ticks(seat.round_id, seen).now
        book = book_named(market, call.text("ticker"))
        ticker = ticker_of(market, book.symbol.symbol, book.venue)
        sides = {sign: list(islice(_places(seen.live.classroom, book, sign), limit)) for sign in (1, -1)}
        open_orders = (market.orders.get(name) for name in seen.live.blotter.of(seat.account))
        own_ids = {order.stamp: order.id for order in open_orders if order and order.book is book and order.level}
    shown = [own_ids[slot.stamp] for side in sides.values() for _price, slot in side if slot.stamp in own_ids]
    own = told(seat, own_orders(seat).filter(order_id__in=shown)) if shown else {}

    def entry(price: int, slot: Slot, action: str) -> Json:
        order = own.get(own_ids.get(slot.stamp, "")) or {
            "order_id": OTHERS_FROM + slot.stamp,
            "period": PERIOD,
            "tick": tick,
            "trader_id": "ANON",
            "ticker": ticker,
            "type": "LIMIT",
            "action": action,
            "quantity_filled": 0,
            "vwap": None,
        }
        # Scripts take quantity less quantity_filled for what is on offer.
        standing = {"price": in_dollars(price), "quantity": order["quantity_filled"] + slot.quantity, "status": "OPEN"}
        return order | standing

    bids, asks = ([entry(*place, action) for place in sides[sign]] for sign, action in ((1, "BUY"), (-1, "SELL")))
    return {"bids": bids, "asks": asks, "bid": bids, "ask": asks}


def history(call: Call) -> list[Json]:
    """A bar for every tick, newest first. A tick with no sale repeats the close before it."""
    trades, ticks, close = _tape(call)
    first = max(ticks.now - call.limit(HISTORY_TICKS), 0) + 1
    prices: dict[int, list[int]] = {}
    for price, event in trades.filter(sets_last=True).values_list("price", "event").iterator(100):
        if (tick := max(ticks.at(_timed(event).at), 1)) < first:
            close = price
            break
        prices.setdefault(tick, []).append(price)
    bars = []
    for tick in range(first, ticks.now + 1) if _is_our_period(call) else ():
        latest_first = prices.get(tick, [close])
        close = latest_first[0]
        bar = {"open": latest_first[-1], "high": max(latest_first), "low": min(latest_first), "close": close}
        bars.append({"tick": tick} | {name: in_dollars(price) for name, price in bar.items()})
    return bars[::-1]


def time_and_sales(call: Call) -> list[Json]:
    trades, ticks, _close = _tape(call)
    rows = trades.filter(number__gt=call.whole("after") or 0).values_list("number", "price", "quantity", "event")
    return [
        {"id": number, "period": PERIOD, "tick": ticks.at(_timed(event).at), "price": in_dollars(price), "quantity": n}
        for number, price, n, event in (rows[: call.limit(TAPE_ROWS)] if _is_our_period(call) else ())
    ]


def _is_our_period(call: Call) -> bool:
    return call.whole("period") in (None, PERIOD)


def _tape(call: Call) -> tuple[QuerySet[TradeRow], Ticks, int]:
    """A ticker's public trades as they stand, newest first, and its previous close."""
    with market_now(call.seat) as seen:
        book, ticks = book_named(seen.live.engine, call.text("ticker")), Ticks(call.seat.round_id, seen)
        symbol, venue = book.symbol, book.venue
    rows = TradeRow.objects.filter(round_id=call.seat.round_id, symbol=symbol.symbol, venue=venue, number__gt=0)
    return rows.exclude(quantity=0).order_by("-number"), ticks, symbol.previous_close


def _public_rows(classroom: Classroom, book: Book, sign: int) -> list[Row]:
    view = next(one for one in symbol_view(classroom.exchange, book.symbol.symbol).books if one.venue == book.venue)
    return view.bids if sign > 0 else view.asks


def _places(classroom: Classroom, book: Book, sign: int) -> Iterator[tuple[int, Slot]]:
    """Outside continuous trading some limits are secret, and the public view knows which."""
    if book.phase.matches:
        for level in book.sides[sign]:
            yield from ((level.price, Slot(order.stamp, order.displayed)) for order in level.queue.values())
    else:
        yield from ((row.price, slot) for row in _public_rows(classroom, book, sign) if row.price for slot in row.slots)


def _best(classroom: Classroom, book: Book, sign: int) -> tuple[int, int]:
    """Price and size, or zeros for an empty side."""
    if book.phase.matches:
        return next(((level.price, level.displayed) for level in book.sides[sign]), (0, 0))
    return next(((row.price, row.quantity) for row in _public_rows(classroom, book, sign) if row.price), (0, 0))


def _security(classroom: Classroom, book: Book, account: str) -> Json:
    symbol, limits, fees = book.symbol, classroom.arrangements.limits, classroom.arrangements.fees.schedules[-1]
    held = classroom.exchange.ledger.accounts.get(account, {}).get(symbol.symbol) or Position()
    mark = classroom.exchange.mark(symbol.symbol)
    (bid, bid_size), (ask, ask_size) = _best(classroom, book, 1), _best(classroom, book, -1)
    tick = symbol.tick_at(mark)
    amounts = {
        "nlv": held.shares * mark,
        "last": book.last_sale or mark,
        "bid": bid,
        "ask": ask,
        "unrealized": held.unrealised(mark),
        "realized": held.realised,
        "trading_fee": fees.taker,
        "limit_order_rebate": -fees.maker,
        "start_price": symbol.previous_close,
        "min_price": symbol.tick_at(0),
        "max_price": MAX_PRICE,
    }
    return {
        "ticker": ticker_of(classroom.engine, symbol.symbol, book.venue),
        "type": "STOCK",
        "description": symbol.name,
        "size": 1,
        "position": held.shares,
        "vwap": in_dollars(held.cost) / held.shares if held.shares else 0.0,
        **{name: in_dollars(amount) for name, amount in amounts.items()},
        "bid_size": bid_size,
        "ask_size": ask_size,
        "volume": book.volume,
        "total_volume": sum(one.volume for one in book.listing.books.values()),
        "currency": "CAD",
        "limits": [{"name": LIMIT_NAME, "units": 1}],
        "is_tradeable": not book.phase.is_closed and book.listing.status != "delisted",
        "is_shortable": limits.short_selling,
        "min_trade_size": 1,
        "max_trade_size": limits.order_size or MAX_QUANTITY,
        "quoted_decimals": len(decimal_text(tick).partition(".")[2]),
        "start_period": PERIOD,
        "stop_period": PERIOD,
        "unit_multiplier": 1,
        "api_orders_per_second": limits.rate or rate_limits.PER_SECOND,
        "execution_delay_ms": book.rules.delay_ms[1],
    }
