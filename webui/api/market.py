"""Joining a market and looking at it."""

from typing import Annotated

from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Router

from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.engine.symbols import TICKER
from exchange_sim.views.books import SymbolView, symbol_view
from exchange_sim.views.tape import Print, print_of

from .. import seats
from ..live import asking, pacing, replies
from ..models import TradeRow
from ..problems import ProblemError
from ..storage import trade_record
from .answers import Overview, shaped
from .attendance import present
from .conventions import PAGE, Cursor, Json, Limit, SeatedRequest, newest_first, read_body, takes

# Unlike other reading, an overview takes the worker's time.
OVERVIEW_COST = 4

router = Router(tags=["market"])


class Joining(Struct):
    """A market's code with a name makes a new seat. A personal code opens the seat that it belongs to."""

    code: str
    name: str = ""


class Joined(Struct):
    token: str
    personal_code: str
    name: str
    member: str
    market: str


class Books(Struct):
    symbols: list[SymbolView]


class Tape(Struct):
    trades: list[Print]
    next: int | None


@router.post("/join", auth=None)
@takes(Joining)
def join(request: HttpRequest) -> Joined:
    """Takes a seat, and gives a key to it."""
    joining = read_body(request, Joining)
    trader = seats.join(joining.code, joining.name, request.META["REMOTE_ADDR"])
    return Joined(seats.issue_key(trader), trader.spelt_code, trader.name, trader.member.code, trader.market.code)


@router.get("/market")
def look(request: SeatedRequest) -> Annotated[Json, shaped(Overview)]:
    """The books, the rules, and the caller's own orders, fills and holdings."""
    seats.require_running(request.auth)
    pacing.spend(request.auth, OVERVIEW_COST)
    return replies.overview(request.auth, asking.look(request.auth.round_id, request.auth.viewer))


@router.get("/books")
def books(request: SeatedRequest, symbol: str | None = None) -> Books:
    """Each symbol's quote and its queues on every venue, as the public sees them."""
    with present(request.auth) as (live, _now):
        names = [name for name in live.engine.listings if symbol in (None, name)]
        if symbol is not None and not names:
            raise ProblemError("unknown_symbol", _("This round has no such symbol."), "symbol", status=404)
        return Books([symbol_view(live.classroom.exchange, name) for name in names])


@router.get("/trades")
def tape(request: SeatedRequest, symbol: str | None = None, before: Cursor = None, limit: Limit = PAGE) -> Tape:
    """The public tape, newest first. Pass `next` as `before` for the page after."""
    rows = TradeRow.objects.filter(round_id=request.auth.round_id, number__gt=0)
    if symbol is not None:
        rows = rows.filter(symbol=symbol) if TICKER.fullmatch(symbol) else rows.none()
    page, following = newest_first(rows, before, limit, by="number")
    return Tape([print_of(one.trade, one.time, one.corrected) for one in map(trade_record, page)], following)


@router.get("/rule-sets", auth=None)
def rule_sets(request: HttpRequest) -> dict[str, RuleSet]:
    """The named rule sets and their switches."""
    return RULE_SETS
