"""A trader's orders, fills and statement as they are sent, with their sentences."""

from functools import lru_cache
from typing import Annotated, Literal

from msgspec import Struct
from msgspec.structs import replace

from ..classroom.accounts import own_name
from ..engine.commands import Entered
from ..engine.events import Cancelled, Rejected
from ..engine.prices import Price
from ..engine.vocabulary import Cause, Delay, Side
from ..language import in_readers_language, readers_language, say, tell_headline
from ..views import blotter, statements
from ..views.bulletins import Bulletin, NewsView
from ..views.plain import Inline, inline
from ..views.problems import Problem
from ..views.rulebooks import Rulebook
from ..views.tape import Print, print_of
from .changes import why_changed
from .fills import for_viewer, why_traded
from .refusals import why_refused

# Set by the server, and of no use to the trader.
BOOKKEEPING = ("trader", "at", "self_trade_key", "connection")

Status = Literal["open", "filled", "cancelled", "rejected"]


class Order(Struct, omit_defaults=True):
    """An order as it stands, with those terms of its entry that differ from their defaults."""

    terms: Annotated[Entered, inline(without=BOOKKEEPING)]
    id: str
    symbol: str
    venue: str
    status: Status
    state: Literal["in_flight", "resting", "stop", "held", "done"]
    quantity: int
    filled: int
    open: int
    displayed: int
    display: int | None
    price: Price | None
    stop: Price | None
    average_price: Price | None
    stamps: tuple[int, ...]
    at: int
    time: int
    until: int | None
    why: str | None
    self_trade_key: str | None = None
    delay: Delay = "speed_bump"
    locked_until: int = 0
    waiting: str = "order"


class Fill(Struct):
    """One's own side of a trade. A trade off the public tape has a negative `number`."""

    trade: Inline[Print]
    order: str
    side: Side
    why: str


class Change(Struct, omit_defaults=True):
    """Something that happened to an order without a trade."""

    id: str
    event: str
    why: str
    cause: Cause | None = None
    action: str | None = None
    reason: str | None = None
    field: str | None = None


class Statement(Struct):
    """What has changed in one's account, and how it now stands."""

    orders: list[Order]
    fills: list[Fill]
    changes: list[Change]
    declined: list[int]
    bulletin: Bulletin | None
    standing: statements.Standing | None


def tell_refusal(refusal: Rejected, rulebook: Rulebook = None) -> Problem:
    return Problem(refusal.reason.value, why_refused(refusal, rulebook), refusal.field)


def tell_change(change: blotter.Change, rulebook: Rulebook) -> Change:
    name, event = own_name(change.id or ""), str(change.__struct_config__.tag)
    if isinstance(change, Rejected):
        why = why_refused(change, rulebook)
        return Change(name, event, why, action=change.action, reason=change.reason.value, field=change.field)
    if isinstance(change, Cancelled):
        why = _why_cancelled(change.quantity, change.cause, change.left, rulebook, readers_language())
        return Change(name, event, why, cause=change.cause)
    return Change(name, event, why_changed(change, rulebook=rulebook) or "")


@lru_cache(maxsize=1_024)
def _why_cancelled(quantity: int, cause: Cause, left: int, rulebook: Rulebook, _language: str | None) -> str:
    """A trader's list repeats the same few of these sentences, and each takes longer than the rest of its row."""
    return why_changed(Cancelled("", quantity, cause, left), say("your other order"), rulebook) or ""


def tell_order(record: blotter.OrderRecord) -> Order:
    key = getattr(record.terms, "self_trade_key", None)
    return Order(
        terms=record.terms,
        id=own_name(record.terms.id),
        symbol=record.symbol,
        venue=record.venue,
        status=record.status,
        state=record.state,
        quantity=record.quantity,
        filled=record.filled,
        open=record.open,
        displayed=record.displayed,
        display=record.display,
        price=record.price,
        stop=record.stop,
        average_price=record.value // record.filled if record.filled else None,
        stamps=record.stamps,
        at=record.at,
        time=record.time,
        until=record.until,
        why=tell_change(record.change, record.rulebook).why if record.change else None,
        self_trade_key=own_name(key) if key else None,
        delay=record.delay,
        locked_until=record.locked_until,
        waiting=record.waiting if record.until else "order",
    )


def tell_fill(fill: statements.Fill) -> Fill:
    trade = fill.trade
    party = trade.buy if fill.side == "buy" else trade.sell
    # A party may know the rule even where the tape hides it.
    printed = replace(print_of(trade, fill.time, fill.corrected), rule=trade.rule)
    return Fill(printed, own_name(party.id), fill.side, why_traded(trade, for_viewer(party.owner), fill.rulebook))


def tell_statement(statement: statements.Statement) -> Statement:
    rulebooks = {record.terms.id: record.rulebook for record in statement.orders}
    return Statement(
        orders=[tell_order(record) for record in statement.orders],
        fills=[tell_fill(fill) for fill in statement.fills],
        changes=[tell_change(change, rulebooks.get(change.id or "")) for change in statement.changes],
        declined=statement.declined,
        bulletin=tell_bulletin(statement.bulletin) if statement.bulletin else None,
        standing=statement.standing,
    )


def tell_bulletin(bulletin: Bulletin) -> Bulletin:
    return replace(bulletin, news=[tell_news(item) for item in bulletin.news])


def tell_news(news: NewsView) -> NewsView:
    headline = tell_headline(news.headline, news.french.get("headline"))
    return replace(news, headline=headline, body=in_readers_language(news.body, news.french.get("body")), french={})
