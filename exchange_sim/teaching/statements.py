"""A trader's statement as plain data, with its sentences."""

from typing import Any

from msgspec.structs import replace

from ..classroom.accounts import own_name
from ..engine.commands import action_of
from ..engine.events import Cancelled, Rejected
from ..engine.prices import decimal_text
from ..language import say, tell_headline
from ..views.blotter import Change, OrderRecord
from ..views.bulletins import Bulletin
from ..views.plain import plain
from ..views.rulebooks import Rulebook
from ..views.statements import Fill, Statement
from ..views.tape import print_of
from .changes import why_changed
from .fills import for_viewer, why_traded
from .refusals import why_refused

# Set by the server, and of no use to the trader.
BOOKKEEPING = ("trader", "at", "self_trade_key", "connection")


def tell_refusal(refusal: Rejected, rulebook: Rulebook = None) -> dict[str, Any]:
    return {"reason": refusal.reason.value, "why": why_refused(refusal, rulebook), "field": refusal.field}


def tell_change(change: Change, rulebook: Rulebook) -> dict[str, Any]:
    told = {"id": own_name(change.id or ""), "event": str(change.__struct_config__.tag)}
    if isinstance(change, Rejected):
        return told | tell_refusal(change, rulebook) | {"action": change.action}
    if isinstance(change, Cancelled):
        told["cause"] = change.cause.value
        return told | {"why": why_changed(change, say("your other order"), rulebook)}
    return told | {"why": why_changed(change, rulebook=rulebook)}


def tell_order(record: OrderRecord) -> dict[str, Any]:
    terms = {name: value for name, value in plain(record.terms).items() if name not in BOOKKEEPING}
    key = getattr(record.terms, "self_trade_key", None)
    return {
        **terms,
        **({"self_trade_key": own_name(key)} if key else {}),
        "id": own_name(record.terms.id),
        "action": action_of(record.terms),
        "symbol": record.symbol,
        "venue": record.venue,
        "status": record.status,
        "state": record.state,
        "quantity": record.quantity,
        "filled": record.filled,
        "open": record.open,
        "displayed": record.displayed,
        "display": record.display,
        "price": _text(record.price),
        "stop": _text(record.stop),
        "average_price": _text(record.value // record.filled if record.filled else None),
        "stamps": record.stamps,
        "at": record.at,
        "time": record.time,
        "until": record.until,
        "why": tell_change(record.change, record.rulebook)["why"] if record.change else None,
    }


def tell_fill(fill: Fill) -> dict[str, Any]:
    trade = fill.trade
    party = trade.buy if fill.side == "buy" else trade.sell
    return {
        **plain(print_of(trade, fill.time, fill.corrected)),
        "rule": trade.rule,
        "order": own_name(party.id),
        "side": fill.side,
        "why": why_traded(trade, for_viewer(party.owner), fill.rulebook),
    }


def tell_statement(statement: Statement) -> dict[str, Any]:
    rulebooks = {record.terms.id: record.rulebook for record in statement.orders}
    return {
        "orders": [tell_order(record) for record in statement.orders],
        "fills": [tell_fill(fill) for fill in statement.fills],
        "changes": [tell_change(change, rulebooks.get(change.id or "")) for change in statement.changes],
        "declined": statement.declined,
        "bulletin": tell_bulletin(statement.bulletin) if statement.bulletin else None,
        "standing": plain(statement.standing),
    }


def tell_bulletin(bulletin: Bulletin) -> dict[str, Any]:
    news = [replace(item, headline=tell_headline(item.headline)) for item in bulletin.news]
    return {"news": plain(news), "tenders": plain(bulletin.tenders)}


def _text(price: int | None) -> str | None:
    return None if price is None else decimal_text(price)
