"""Joining a market and looking at it."""

from django.http import HttpRequest
from msgspec import Struct
from ninja import Router

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import TICKER
from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import read_struct
from exchange_sim.views.plain import plain
from exchange_sim.views.tape import print_of

from .. import seats
from ..live import asking, gateway, replies
from ..models import Member, Trader, TradeRow
from ..problems import ProblemError
from ..storage import trade_record
from .conventions import PAGE, Cursor, Json, Limit, SeatedRequest, require_instructor

router = Router(tags=["market"])


class Joining(Struct):
    code: str
    name: str = ""


@router.post("/join", auth=None)
def join(request: HttpRequest) -> Json:
    try:
        joining = read_struct(Joining, gateway.read_json(request.body))
    except FieldError as fault:
        raise ProblemError("bad_request", f"{fault.field}: {fault.cause}", fault.field) from None
    trader = seats.join(joining.code, joining.name, request.META["REMOTE_ADDR"])
    seat = {"name": trader.name, "member": trader.member.code, "market": trader.market.code}
    return {"token": seats.issue_key(trader), "personal_code": trader.spelt_code, **seat}


@router.post("/keys")
def new_key(request: SeatedRequest) -> Json:
    """Another key for this seat. It is shown once."""
    return {"token": seats.issue_key(Trader.objects.get(pk=request.auth.trader_id))}


@router.get("/market")
def look(request: SeatedRequest) -> Json:
    """The books, the rules, and the caller's own orders, fills and holdings."""
    seats.require_running(request.auth)
    return replies.overview(request.auth, asking.look(request.auth.round_id, request.auth.viewer))


@router.get("/trades")
def tape(request: SeatedRequest, symbol: str | None = None, before: Cursor = None, limit: Limit = PAGE) -> Json:
    """The public tape, newest first. Pass `next` as `before` for the page after."""
    rows = TradeRow.objects.filter(round_id=request.auth.round_id, number__gt=0).order_by("-number")
    if symbol is not None:
        rows = rows.filter(symbol=symbol) if TICKER.fullmatch(symbol) else rows.none()
    page = [trade_record(row) for row in (rows if before is None else rows.filter(number__lt=before))[: limit + 1]]
    prints = [print_of(record.trade, record.time, record.corrected) for record in page[:limit]]
    return {"trades": plain(prints), "next": prints[-1].number if len(page) > limit else None}


@router.get("/rule-sets", auth=None)
def rule_sets(request: HttpRequest) -> Json:
    return {name: plain(rules) for name, rules in RULE_SETS.items()}


@router.get("/traders")
def traders(request: SeatedRequest) -> Json:
    """For instructors: who is behind each account."""
    market_id = require_instructor(request).market_id
    everyone = Trader.objects.filter(market_id=market_id, removed=False).select_related("member").order_by("name", "id")
    return {
        "traders": [
            {"account": one.account, "name": one.name, "member": one.member.code, "instructor": one.instructor}
            for one in everyone
        ],
        "members": list(Member.objects.filter(market_id=market_id).values("code", "name")),
    }
