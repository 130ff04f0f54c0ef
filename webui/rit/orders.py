"""A script's own orders. Those sent from the screen or the API are among them."""

import time
from collections.abc import Callable, Iterable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec.structs import replace

from exchange_sim.classroom.accounts import own_name
from exchange_sim.engine.commands import NewOrder
from exchange_sim.engine.matching_engine import MatchingEngine, rejection
from exchange_sim.engine.symbols import Symbol, check_quantity
from exchange_sim.engine.vocabulary import Reason, RefusalError
from exchange_sim.teaching.preview import preview
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.worker.messages import PATIENCE_SECONDS, Answer, new_key

from ..access import rate_limits
from ..access.seats import Seat
from ..core.problems import ProblemError
from ..history.rows import decode_order
from ..history.tables import OrderRow
from ..live import gateway, replies, worker_client
from ..live.polling import market_now
from ..trading.api.orders import own_orders
from . import shapes
from .calls import MOST_ROWS, Call, bad_parameter, in_dollars, on_tick, read_number
from .numbers import number_of, row_of
from .queries import read_query
from .tickers import book_named, books_named, ticker_of
from .ticks import PERIOD, Ticks

STATUSES = {"open": "OPEN", "filled": "TRANSACTED", "cancelled": "CANCELLED", "rejected": "CANCELLED"}
PREVIEW_COST = 5
BUMP_POLL_SECONDS = 0.05


def list_orders(call: Call) -> list[shapes.Order]:
    status = call.choice("status", ("OPEN", "TRANSACTED", "CANCELLED"), "OPEN")
    rows = own_orders(call.seat).filter(status__in=[ours for ours, theirs in STATUSES.items() if theirs == status])
    return list(told(call.seat, rows.newest(call.limit(MOST_ROWS))).values())


def get_order(call: Call, number: int) -> shapes.Order:
    for order in told(call.seat, own_orders(call.seat).filter(id=row_of(call.seat, number) or 0)).values():
        return order
    raise ProblemError("not_found", _("You have no order with this id."), status=404)


def place_order(call: Call) -> shapes.Order:
    seat = call.seat
    is_limit, side = call.choice("type", ("MARKET", "LIMIT")) == "LIMIT", call.choice("action", ("BUY", "SELL")).lower()
    # Scripts send a price with market orders too, often 0.
    price = call.number("price") if is_limit else None
    if is_limit and price is None:
        raise bad_parameter("price", _("is missing"))
    with market_now(seat) as seen:
        book = book_named(seen.live.engine, call.text("ticker"))
        symbol, venue = book.symbol, book.venue
    values: dict[str, object] = {"symbol": symbol.symbol, "venue": venue, "side": side}
    if price is not None:
        values["price"] = on_tick(price, symbol, side)
    send = gateway.prepare(seat, values | {"quantity": call.whole("quantity")}, call.ref)
    assert isinstance(send.command, NewOrder)
    if call.switch("dry_run"):
        return _dry_run(seat, send.command, symbol)
    # A script sends a refused order again after `wait`, so it must not get the stored refusal. Under a new key
    # such an order is tried afresh, and one that was entered is known by its id.
    answer = worker_client.send(seat.round_id, replace(send, key=new_key()))
    if answer.refusal and (answer.refusal.reason, answer.refusal.case) == (Reason.OVER_LIMIT, "rate"):
        why = (
            ngettext(
                "This market allows %s order a second.",
                "This market allows %s orders a second.",
                int(answer.refusal.facts["limit"]),
            )
            % answer.refusal.facts["limit"]
        )
        raise ProblemError("rate_limited", why, status=429, retry_after=(1_000 - seen.now % 1_000) / 1_000)
    if not (answer.refusal and answer.refusal.reason is Reason.DUPLICATE_ID):
        replies.answered(answer)
    return told(seat, _out_of_the_speed_bump(seat, [send.command.id]))[send.command.id]


def cancel_order(call: Call, number: int) -> shapes.Success:
    """An order can fill between two of a script's calls, and an error status would end the script."""
    get_order(call, number)
    rows = own_orders(call.seat).filter(id=row_of(call.seat, number) or 0, status="open")
    return shapes.Success(success=bool(_cancel(call.seat, [row.order_id for row in rows])))


def cancel_orders(call: Call) -> shapes.Cancelled:
    seat, is_chosen = call.seat, _choice_of_orders(call)
    orders = told(seat, own_orders(seat).filter(status="open"))
    cancelled = _cancel(seat, [name for name, order in orders.items() if is_chosen(order)])
    return shapes.Cancelled(cancelled_order_ids=[orders[name].order_id for name in cancelled])


def _choice_of_orders(call: Call) -> Callable[[shapes.Order], bool]:
    """The first of `all`, `ticker`, `ids` and `query` that is given decides, and the rest are passed over."""
    if call.switch("all"):
        return lambda _order: True
    if ticker := call.text("ticker"):
        with market_now(call.seat) as (live, _now):
            tickers = {ticker_of(live.engine, one.symbol.symbol, one.venue) for one in books_named(live.engine, ticker)}
        return lambda order: order.ticker in tickers
    # A script with no open orders joins an empty list of ids.
    if call.text("ids") or (call.has("ids") and not call.text("query")):
        numbers = {read_number(part, "ids") for part in call.text("ids").split(",") if part.strip()}
        return lambda order: order.order_id in numbers
    if query := call.text("query"):
        return read_query(query)
    raise ProblemError("bad_request", _("Give all=1, ticker, ids or query."))


def told(seat: Seat, rows: Iterable[OrderRow]) -> dict[str, shapes.Order]:
    """By our own id. Crosses and intents have no form in RIT, and are left out."""
    records = [(number_of(seat, row.id), decode_order(row.record)) for row in rows]
    if not records:
        return {}
    with market_now(seat) as seen:
        ticks = Ticks(seat.round_id, seen)
        return {
            record.terms.id: as_order(number, record, record.terms, seen.live.engine, ticks.at(record.at))
            for number, record in records
            if isinstance(record.terms, NewOrder)
        }


def as_order(number: int, record: OrderRecord, terms: NewOrder, market: MatchingEngine, tick: int) -> shapes.Order:
    return shapes.Order(
        order_id=number,
        period=PERIOD,
        tick=tick,
        trader_id=terms.trader,
        ticker=ticker_of(market, record.symbol, record.venue),
        type="MARKET" if terms.price is None else "LIMIT",
        quantity=record.quantity,
        action=terms.side.upper(),
        price=None if record.price is None else in_dollars(record.price),
        quantity_filled=record.filled,
        vwap=in_dollars(record.value) / record.filled if record.filled else None,
        status=STATUSES[record.status],
    )


def _dry_run(seat: Seat, order: NewOrder, symbol: Symbol) -> shapes.Order:
    """Against the displayed book only, so that it finds no hidden order."""
    rate_limits.spend(seat, PREVIEW_COST)
    try:
        check_quantity(order.quantity)
        if order.price is not None:
            symbol.check_price(order.price)
    except RefusalError as refusal:
        replies.answered(Answer(rejection(order, refusal)))
    with market_now(seat) as seen:
        market = seen.live.engine
        outcome = preview(market, order)
        record = OrderRecord(order, order.symbol or "", order.venue or "", 0, 0, 0, price=order.price)
        record.filled, record.value = outcome.filled, outcome.filled * (outcome.average_price or 0)
        record.open, record.cancelled = outcome.open, order.quantity - outcome.filled - outcome.open
        record.status = "open" if record.open else "cancelled" if record.cancelled else "filled"
        return as_order(0, record, order, market, Ticks(seat.round_id, seen).now)


def _cancel(seat: Seat, order_ids: list[str]) -> list[str]:
    sends = [gateway.prepare(seat, {"action": "cancel", "id": own_name(name)}) for name in order_ids]
    answers = worker_client.send_all(seat.round_id, sends) if sends else []
    taken = [name for name, answer in zip(order_ids, answers, strict=True) if not answer.refusal]
    # A cancel that is still in a long speed bump was taken, but one that a fill overtook was not.
    return [row.order_id for row in _out_of_the_speed_bump(seat, taken) if row.status != "filled"]


def _out_of_the_speed_bump(seat: Seat, order_ids: list[str]) -> list[OrderRow]:
    """A script takes an answer to mean that the thing is done, so the answer waits for it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        rows = list(own_orders(seat).filter(order_id__in=order_ids))
        delayed = any(row.status == "open" and decode_order(row.record).until is not None for row in rows)
        if not delayed or time.monotonic() > deadline:
            return rows
        time.sleep(BUMP_POLL_SECONDS)
