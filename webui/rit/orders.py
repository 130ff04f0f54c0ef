"""A script's own orders. Those sent from the screen or the API are among them."""

import time
from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec.structs import replace

from exchange_sim.classroom.accounts import own_name
from exchange_sim.engine.commands import NewOrder
from exchange_sim.engine.matching_engine import rejection
from exchange_sim.engine.symbols import Symbol, check_quantity
from exchange_sim.engine.vocabulary import Reason, RefusalError
from exchange_sim.teaching.preview import preview
from exchange_sim.views.blotter import OrderRecord
from exchange_sim.worker.messages import PATIENCE_SECONDS, Answer, new_key

from ..access import rate_limits
from ..core.problems import ProblemError
from ..history.orders import Choice, OwnOrder
from ..live import gateway, replies
from ..live.readers import Reader
from . import shapes
from .calls import MOST_ROWS, Call, bad_parameter, in_dollars, on_tick, read_number
from .queries import read_query
from .tickers import Tickers, tickers_of
from .ticks import PERIOD, Ticks, present_tick, ticks_of

STATUSES = {"open": "OPEN", "filled": "TRANSACTED", "cancelled": "CANCELLED", "rejected": "CANCELLED"}
PREVIEW_COST = 5
BUMP_POLL_SECONDS = 0.05


async def list_orders(call: Call) -> list[shapes.Order]:
    status = call.choice("status", ("OPEN", "TRANSACTED", "CANCELLED"), "OPEN")
    choice = Choice([ours for ours, theirs in STATUSES.items() if theirs == status], limit=call.limit(MOST_ROWS))
    return list((await told(call.reader, await call.reader.orders(choice))).values())


async def get_order(call: Call, number: int) -> shapes.Order:
    return (await _numbered(call.reader, number))[1]


async def place_order(call: Call) -> shapes.Order:
    seat, reader = call.seat, call.reader
    is_limit, side = call.choice("type", ("MARKET", "LIMIT")) == "LIMIT", call.choice("action", ("BUY", "SELL")).lower()
    # Scripts send a price with market orders too, often 0.
    price = call.number("price") if is_limit else None
    if is_limit and price is None:
        raise bad_parameter("price", _("is missing"))
    _name, symbol, venue = (await tickers_of(reader)).named(call.text("ticker"))[0]
    now = reader.now()
    values: dict[str, object] = {"symbol": symbol.symbol, "venue": venue, "side": side}
    if price is not None:
        values["price"] = on_tick(price, symbol, side)
    send = gateway.prepare(seat, values | {"quantity": call.whole("quantity")}, call.ref)
    assert isinstance(send.command, NewOrder)
    if call.switch("dry_run"):
        return await _dry_run(reader, send.command, symbol)
    # A script sends a refused order again after `wait`, so it must not get the stored refusal. Under a new key
    # such an order is tried afresh, and one that was entered is known by its id.
    answer = await reader.send(replace(send, key=new_key()))
    if answer.refusal and (answer.refusal.reason, answer.refusal.case) == (Reason.OVER_LIMIT, "rate"):
        why = (
            ngettext(
                "This market allows %s order a second.",
                "This market allows %s orders a second.",
                int(answer.refusal.facts["limit"]),
            )
            % answer.refusal.facts["limit"]
        )
        raise ProblemError("rate_limited", why, status=429, retry_after=(1_000 - now % 1_000) / 1_000)
    if not (answer.refusal and answer.refusal.reason is Reason.DUPLICATE_ID):
        replies.answered(answer)
    return (await told(reader, await _out_of_the_speed_bump(reader, [send.command.id])))[send.command.id]


async def cancel_order(call: Call, number: int) -> shapes.Success:
    """An order can fill between two of a script's calls, and an error status would end the script."""
    order_id, order = await _numbered(call.reader, number)
    return shapes.Success(success=order.status == "OPEN" and bool(await _cancel(call.reader, [order_id])))


async def cancel_orders(call: Call) -> shapes.Cancelled:
    reader, is_chosen = call.reader, await _choice_of_orders(call)
    orders = await told(reader, (await reader.orders(Choice(["open"])))[::-1])
    cancelled = await _cancel(reader, [name for name, order in orders.items() if is_chosen(order)])
    return shapes.Cancelled(cancelled_order_ids=[orders[name].order_id for name in cancelled])


async def _numbered(reader: Reader, number: int) -> tuple[str, shapes.Order]:
    found = [order for order in await reader.orders(Choice(before=number + 1, limit=1)) if order.number == number]
    for order_id, order in (await told(reader, found)).items():
        return order_id, order
    raise ProblemError("not_found", _("You have no order with this id."), status=404)


async def _choice_of_orders(call: Call) -> Callable[[shapes.Order], bool]:
    """The first of `all`, `ticker`, `ids` and `query` that is given decides, and the rest are passed over."""
    if call.switch("all"):
        return lambda _order: True
    if ticker := call.text("ticker"):
        tickers = {one.name for one in (await tickers_of(call.reader)).named(ticker)}
        return lambda order: order.ticker in tickers
    # A script with no open orders joins an empty list of ids.
    if call.text("ids") or (call.has("ids") and not call.text("query")):
        numbers = {read_number(part, "ids") for part in call.text("ids").split(",") if part.strip()}
        return lambda order: order.order_id in numbers
    if query := call.text("query"):
        return read_query(query)
    raise ProblemError("bad_request", _("Give all=1, ticker, ids or query."))


async def told(reader: Reader, orders: Sequence[OwnOrder]) -> dict[str, shapes.Order]:
    """By our own id. Crosses and intents have no form in RIT, and are left out."""
    if not orders:
        return {}
    tickers, ticks = await tickers_of(reader), await ticks_of(reader)
    kind, now = ("rit", tickers.venues), ticks.now
    made = ((order.id, order.answers.made(kind, _as_entered, order, tickers, ticks)) for order in orders)
    return {name: order if order.tick <= now else replace(order, tick=now) for name, order in made if order}


def _as_entered(order: OwnOrder, tickers: Tickers, ticks: Ticks) -> shapes.Order | None:
    record = order.record()
    if not isinstance(record.terms, NewOrder):
        return None
    return _as_order(order.number, record, record.terms, tickers, ticks.counted_to(record.at))


def _as_order(number: int, record: OrderRecord, terms: NewOrder, tickers: Tickers, tick: int) -> shapes.Order:
    return shapes.Order(
        order_id=number,
        period=PERIOD,
        tick=tick,
        trader_id=terms.trader,
        ticker=tickers.name_of(record.symbol, record.venue),
        type="MARKET" if terms.price is None else "LIMIT",
        quantity=record.quantity,
        action=terms.side.upper(),
        price=None if record.price is None else in_dollars(record.price),
        quantity_filled=record.filled,
        vwap=in_dollars(record.value) / record.filled if record.filled else None,
        status=STATUSES[record.status],
    )


async def _dry_run(reader: Reader, order: NewOrder, symbol: Symbol) -> shapes.Order:
    """Against the displayed book only, so that it finds no hidden order."""
    rate_limits.spend(reader.seat, PREVIEW_COST)
    try:
        check_quantity(order.quantity)
        if order.price is not None:
            symbol.check_price(order.price)
    except RefusalError as refusal:
        replies.answered(Answer(rejection(order, refusal)))
    outcome = await reader.from_journal(lambda classroom: preview(classroom.engine, order))
    record = OrderRecord(order, order.symbol or "", order.venue or "", 0, 0, 0, price=order.price)
    record.filled, record.value = outcome.filled, outcome.filled * (outcome.average_price or 0)
    record.open, record.cancelled = outcome.open, order.quantity - outcome.filled - outcome.open
    record.status = "open" if record.open else "cancelled" if record.cancelled else "filled"
    return _as_order(0, record, order, await tickers_of(reader), present_tick(await reader.terms(), reader.now()))


async def _cancel(reader: Reader, order_ids: list[str]) -> list[str]:
    sends = [gateway.prepare(reader.seat, {"action": "cancel", "id": own_name(name)}) for name in order_ids]
    answers = await reader.send_all(sends) if sends else []
    taken = [name for name, answer in zip(order_ids, answers, strict=True) if not answer.refusal]
    # A cancel that is still in a long speed bump was taken, but one that a fill overtook was not.
    return [order.id for order in await _out_of_the_speed_bump(reader, taken) if order.status != "filled"]


async def _out_of_the_speed_bump(reader: Reader, order_ids: list[str]) -> list[OwnOrder]:
    """Oldest first. A script takes an answer to mean that the thing is done, so the answer waits for it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        orders = await reader.orders(Choice(ids=order_ids))
        delayed = any(order.status == "open" and order.record().until is not None for order in orders)
        if not delayed or time.monotonic() > deadline:
            return orders[::-1]
        await reader.sleep(BUMP_POLL_SECONDS)
