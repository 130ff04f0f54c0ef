"""A ticker's book as the public sees it, with the caller's own orders named."""

from typing import NamedTuple

import msgspec
from msgspec import Raw
from msgspec.structs import replace

from exchange_sim.classroom.accounts import account_of
from exchange_sim.views.depth import Depth, Place
from exchange_sim.worker.topics import DepthOf

from ..history.orders import Choice
from ..live.readers import Reader, View
from . import shapes
from .calls import Call, in_dollars
from .orders import told
from .tickers import Ticker, tickers_of
from .ticks import PERIOD, present_tick

BOOK_ROWS = 20
# The worker publishes a followed depth after every change, so a deeper one would slow the whole class's orders.
DEEPEST_FOLLOWED = 200
# Another trader's order is numbered by its stamp. Each slice has a new one, so the number reveals no iceberg.
OTHERS_FROM = 1_000_000_000

_encode = msgspec.json.Encoder().encode


class Side(NamedTuple):
    """What all readers share: the entries as a stranger sees them, and the rows that are each account's."""

    entries: list[Raw]
    rows_of: dict[str, list[tuple[int, Place]]]


async def order_book(call: Call) -> shapes.OrderBook:
    reader, limit = call.reader, call.limit(BOOK_ROWS)
    ticker = (await tickers_of(reader)).named(call.text("ticker"))[0]
    tick = present_tick(await reader.terms(), reader.now())
    depth = await _depth(reader, ticker, limit)
    sides = depth.answers.made((ticker.name, tick), _sides, depth.value, ticker.name, tick)
    bids, asks = [await _with_own_orders(reader, side, limit) for side in sides]
    return shapes.OrderBook(bids=bids, asks=asks, bid=bids, ask=asks)


async def _depth(reader: Reader, ticker: Ticker, limit: int) -> View[Depth]:
    followed = DepthOf(ticker.symbol.symbol, ticker.venue, BOOK_ROWS if limit <= BOOK_ROWS else DEEPEST_FOLLOWED)
    depth = await reader.view(followed)
    if limit <= followed.most or max(len(depth.value.bids), len(depth.value.asks)) < followed.most:
        return depth
    deeper = replace(followed, most=limit)
    return View(deeper, await reader.from_journal(lambda classroom: _encode(deeper.view(classroom))))


def _sides(depth: Depth, ticker: str, tick: int) -> list[Side]:
    sides = []
    for places, action in ((depth.bids, "BUY"), (depth.asks, "SELL")):
        side = Side([Raw(_encode(_anonymous(place, ticker, tick, action))) for place in places], {})
        for row, place in enumerate(places):
            side.rows_of.setdefault(account_of(place.order_id), []).append((row, place))
        sides.append(side)
    return sides


async def _with_own_orders(reader: Reader, side: Side, limit: int) -> list[shapes.Order | Raw]:
    entries: list[shapes.Order | Raw] = [*side.entries[:limit]]
    if rows := [(row, place) for row, place in side.rows_of.get(reader.seat.account, ()) if row < limit]:
        own = await told(reader, await reader.orders(Choice(ids=[place.order_id for _row, place in rows])))
        for row, place in rows:
            if order := own.get(place.order_id):
                # Scripts take quantity less quantity_filled for what is on offer.
                quantity = order.quantity_filled + place.quantity
                entries[row] = replace(order, price=in_dollars(place.price), quantity=quantity, status="OPEN")
    return entries


def _anonymous(place: Place, ticker: str, tick: int, action: str) -> shapes.Order:
    return shapes.Order(
        order_id=OTHERS_FROM + place.stamp,
        period=PERIOD,
        tick=tick,
        trader_id="ANON",
        ticker=ticker,
        type="LIMIT",
        quantity=place.quantity,
        action=action,
        price=in_dollars(place.price),
        quantity_filled=0,
        vwap=None,
        status="OPEN",
    )
