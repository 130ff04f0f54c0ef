"""New orders and intents: what is checked, and where each goes."""

from operator import attrgetter

from . import atx, continuous, icebergs, stops
from .book import Book
from .commands import Entered, Intent, NewOrder
from .events import Accepted
from .orders import Order
from .phases import Message
from .prices import CENT, MAX_PRICE, MAX_QUANTITY, decimal_text
from .symbols import check_quantity
from .vocabulary import Reason, RefusalError

# A plain order may set only these fields: `_is_plain` checks them, or any value of them is valid.
# Every other field is a condition, so an order that uses a new one gets all the checks.
PLAIN_FIELDS = frozenset(
    {"at", "id", "symbol", "venue", "member", "trader", "connection", "side", "quantity", "price", "duration"}
    | {"account", "anonymous", "short", "short_exempt", "insider", "significant_shareholder", "bk"}
    | {"self_trade", "self_trade_key", "specialty"}
)
_conditions = attrgetter(*(name for name in NewOrder.__struct_fields__ if name not in PLAIN_FIELDS))
_NO_CONDITIONS = _conditions(NewOrder(id="", side="buy", quantity=0))


def enter_order(book: Book, terms: NewOrder) -> None:
    """Events: Accepted, then any trades, then Booked or Cancelled for what is left."""
    plain = _is_plain(book, terms)
    if not plain:
        check_terms(book, terms)
        check_phase(book, terms)
    accept(book, terms)
    order = book.shared.orders[terms.id] = Order(terms, book, book.shared.date)
    if plain:
        continuous.enter_plain(order)
    elif terms.stop is None:
        continuous.enter(order)
    else:
        stops.wait(order, terms.stop)


def _is_plain(book: Book, terms: NewOrder) -> bool:
    """Most orders are valid limit orders in whole lots, with no conditions, for a book that is trading."""
    price, quantity = terms.price, terms.quantity
    return (
        price is not None
        and _conditions(terms) == _NO_CONDITIONS
        and book.phase.matches
        and terms.duration in ("day", "gtc")
        and 0 < quantity <= MAX_QUANTITY
        and 0 < price <= MAX_PRICE
        and not (quantity % book.lot or price % (book.listing.symbol.tick or CENT))
    )


def enter_intent(book: Book, intent: Intent) -> None:
    check_quantity(intent.quantity)
    book.rules.require("atx", "action")
    for field in ("min_spread", "min_volume"):
        if getattr(intent, field) < 0:
            raise RefusalError(Reason.BAD_ORDER, field, "negative")
    require(book, "intent")
    accept(book, intent)
    atx.enter_intent(open_order(book, intent), intent)


def open_order(book: Book, terms: NewOrder | Intent) -> Order:
    """An intent is held as an order with no price."""
    if isinstance(terms, NewOrder):
        order = Order(terms, book, book.shared.date)
    else:
        sender = {name: getattr(terms, name) for name in ("member", "trader", "connection")}
        as_order = NewOrder(id=terms.id, side=terms.side, quantity=terms.quantity, **sender)
        order = Order(as_order, book, book.shared.date, terms)
    book.shared.orders[terms.id] = order
    return order


def accept(book: Book, terms: Entered) -> None:
    shared = book.shared
    if shared.used_ids is not None:
        shared.used_ids.add(terms.id)
    shared.events.append(Accepted(terms, book.listing.symbol.symbol, book.venue))


def check_terms(book: Book, terms: NewOrder) -> None:
    """All that can be judged without looking at the state of trading."""
    check_quantity(terms.quantity)
    if terms.price is not None:
        book.listing.symbol.check_price(terms.price)
    if terms.stop is not None:
        book.symbol.check_price(terms.stop, "stop")
    if terms.bypass:
        book.rules.require("bypass", "bypass")
    if terms.dark or terms.peg:
        book.rules.require("dark_orders", "dark")
    if terms.atx:
        book.rules.require("atx", "atx")
    if terms.display is not None:
        if terms.dark or (terms.price is None and terms.stop is None):
            raise RefusalError(Reason.BAD_DISPLAY, "display", "limit_only")
        icebergs.check_display(terms.display, terms.quantity, book.lot)
    if terms.bypass or terms.post_only or terms.dark or terms.peg:
        _check_board_lot_limit_order(book, terms)
    if terms.stop is not None and terms.price is not None:
        check_stop(book, terms.stop, terms.price)
    if terms.expires is not None or terms.duration == "gtd":
        _check_expiry(book, terms)


def _check_board_lot_limit_order(book: Book, terms: NewOrder) -> None:
    if terms.peg and not terms.dark:
        raise RefusalError(Reason.BAD_ORDER, "peg", "lit_peg")
    if terms.dark and terms.atx:
        raise RefusalError(Reason.BAD_ORDER, "atx", "dark_atx")
    if terms.price is None and terms.stop is None and not terms.peg:
        raise RefusalError(Reason.BAD_ORDER, "price", "needs_price")
    check_size(book, terms, terms.quantity)


def check_size(book: Book, terms: NewOrder, quantity: int) -> None:
    """Bypass (Alpha 5.9.8(b)), post-only and dark orders come in whole lots. Post-only has a minimum (5.9)."""
    if (terms.bypass or terms.post_only or terms.dark) and quantity % book.lot:
        raise RefusalError(Reason.BAD_ORDER, "quantity", "whole_lots", lot=book.lot)
    least = book.rules.post_only_minimum * book.lot
    if terms.post_only and quantity < least:
        raise RefusalError(Reason.POST_ONLY_TOO_SMALL, "quantity", least=least)


def check_stop(book: Book, stop: int, price: int | None) -> None:
    """Alpha 5.9.5: the limit must equal the trigger."""
    if book.rules.stop_limit_equals_trigger and price != stop:
        raise RefusalError(Reason.BAD_STOP, "price", stop=decimal_text(stop))


def _check_expiry(book: Book, terms: NewOrder) -> None:
    if terms.duration != "gtd":
        raise RefusalError(Reason.BAD_ORDER, "expires", "needless_expiry")
    if terms.expires is None or terms.expires < book.shared.date:
        raise RefusalError(Reason.BAD_ORDER, "expires", "expiry", today=book.shared.date.isoformat())


def wrong_phase(book: Book, case: str = "", field: str = "") -> RefusalError:
    phase = "delisted" if book.listing.status == "delisted" else book.phase.value
    return RefusalError(Reason.WRONG_PHASE, field, case, phase=phase, symbol=book.symbol.symbol)


def require(book: Book, message: Message, case: str = "", field: str = "") -> None:
    """Refuses what the book's phase does not take."""
    if message not in book.phase.takes:
        raise wrong_phase(book, case, field)


def require_order_entry(book: Book, message: Message) -> None:
    """Alpha 5.17: a pre-open with no auction takes no order and no amendment."""
    require(book, message)
    if book.phase.awaits_auction and not book.holds_auction:
        raise wrong_phase(book, "no_auction")


def check_phase(book: Book, terms: NewOrder) -> None:
    """An order that only makes sense against a live book cannot wait for the auction (for a bypass, Alpha 5.9.8(a))."""
    require_order_entry(book, "order")
    if terms.duration in ("ioc", "fok"):
        require(book, "live_order", "continuous_only", "duration")
    for field in ("bypass", "post_only", "dark"):
        if getattr(terms, field):
            require(book, "live_order", "continuous_only", field)
