"""Looking at a market: its books, its tape and its rules."""

from typing import Annotated

from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Raw, Struct

from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.engine.symbols import TICKER
from exchange_sim.views.books import SymbolView
from exchange_sim.views.plain import encoded, json_of
from exchange_sim.views.round_status import RoundStatus
from exchange_sim.views.tape import Print, print_of
from exchange_sim.worker.topics import BooksOf

from ...access import seats
from ...core.problems import ProblemError
from ...history.rows import trade_record, trades_in
from ...live import replies, worker_client
from ...live.readers import View
from ...routing.paging import PAGE, Cursor, Limit, newest_rows
from ...routing.routes import Router, SeatedRequest

# Unlike other reading, an overview takes the worker's time.
OVERVIEW_COST = 4

router = Router("market")


class Books(Struct):
    symbols: list[Annotated[Raw, json_of(SymbolView)]]


class Tape(Struct):
    trades: list[Print]
    next: int | None


@router.route("GET", "/market", cost=OVERVIEW_COST)
def look(request: SeatedRequest) -> replies.Overview:
    """The books, the rules, and the caller's own orders, fills and holdings."""
    seats.require_running(request.auth)
    return replies.overview(request.auth, worker_client.look(request.auth.round_id, request.auth.viewer))


@router.route("GET", "/round")
async def read_round(request: SeatedRequest) -> RoundStatus:
    """How far the round has run, with its symbols, venues, limits and fees."""
    return (await request.reader.terms()).status(request.reader.now())


@router.route("GET", "/books")
async def books(request: SeatedRequest, symbol: str | None = None) -> Books:
    """Each symbol's quote and its queues on every venue, as the public sees them."""
    names = [name for name in (await request.reader.terms()).symbols if symbol in (None, name)]
    if symbol is not None and not names:
        raise ProblemError("unknown_symbol", _("This round has no such symbol."), "symbol", status=404)
    views = await request.reader.views([BooksOf(name) for name in names])
    return Books([view.answers.made("api", _as_json, view) for view in views])


def _as_json(view: View[SymbolView]) -> Raw:
    return Raw(encoded(view.value))


@router.route("GET", "/trades")
def tape(request: SeatedRequest, symbol: str | None = None, before: Cursor = None, limit: Limit = PAGE) -> Tape:
    """The public tape, newest first. Pass `next` as `before` for the page after."""
    rows = trades_in(request.auth.round_id).filter(number__gt=0)
    if symbol is not None:
        rows = rows.filter(symbol=symbol) if TICKER.fullmatch(symbol) else rows.none()
    page, following = newest_rows(rows, before, limit, by="number")
    return Tape([print_of(one.trade, one.time, one.corrected) for one in map(trade_record, page)], following)


@router.route("GET", "/rule-sets", role="anyone")
def rule_sets(request: HttpRequest) -> dict[str, RuleSet]:
    """The named rule sets and their switches."""
    return RULE_SETS
