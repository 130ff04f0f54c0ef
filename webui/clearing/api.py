"""Reading the clearing house. Its commands go to POST /api/commands, like any other."""

from copy import deepcopy

from django.http import HttpRequest

from exchange_sim.clearing.commands import CorporateAction
from exchange_sim.clearing.exchange import Exchange
from exchange_sim.engine.vocabulary import RefusalError
from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import actions_in, read_command, read_struct
from exchange_sim.teaching.adjustments import tell_action, tell_deliverable
from exchange_sim.teaching.calculator import Comparison, Question, compare_methods
from exchange_sim.teaching.clearing import why_recorded
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.views import clearing as views

from ..core.problems import ProblemError
from ..history.queries import Rows
from ..history.state import as_it_stands
from ..history.tables import TradeRow
from ..models import Trader
from ..routing.paging import PAGE, Cursor, Limit, newest_rows
from ..routing.routes import Router, SeatedRequest
from .reports import Line, Reports, names_for
from .shapes import (
    ActionNotice,
    ActionNotices,
    ClearedSymbol,
    Clearing,
    ClearingRecord,
    Confirmations,
    Series,
    Unsettled,
)

router = Router("clearing")

ACTIONS = actions_in(CorporateAction)


@router.route("GET", "/clearing")
def overview(request: SeatedRequest) -> Clearing:
    """Balances, deliveries, fails, corporate actions and contracts: one's own or, for an instructor, everyone's."""
    seat, names = request.auth, names_for(request.auth)
    account = None if seat.viewer.instructor else seat.account
    classmates = Trader.objects.filter(market_id=seat.market_id, instructor=False)
    students = [] if account else [trader.account for trader in classmates]
    with as_it_stands(seat.round_id) as live:
        exchange = live.classroom.exchange
        house = exchange.house
        accounts = [account] if account else list(dict.fromkeys([*names, *exchange.ledger.accounts]))
        return Clearing(
            date=live.engine.date,
            account=seat.account,
            names=names,
            students=students,
            lending=house.lending,
            adjustment_rules=house.adjustment_rules,
            symbols=[
                ClearedSymbol(name, listing.symbol.settlement_days, listing.status)
                for name, listing in live.engine.listings.items()
            ],
            balances=[views.balances(exchange, one) for one in accounts],
            deliveries=deepcopy(views.deliveries_in(house, account)),
            fails=views.fails_in(house, account),
            defaults=list(house.defaults),
            actions=_notices(exchange),
            series=[Series(one, tell_deliverable(one.terms)) for one in views.series_in(exchange, account)],
            records=[
                ClearingRecord(
                    date=record.date,
                    event=str(record.event.__struct_config__.tag),
                    why=why_recorded(exchange, record, lambda one: names.get(one, one)),
                )
                for record in views.records_in(house, account)
            ],
        )


@router.route("GET", "/corporate-actions")
def corporate_actions(request: SeatedRequest) -> ActionNotices:
    """Those that took effect today, with no `number`, and those that wait for their ex-date."""
    with as_it_stands(request.auth.round_id) as live:
        return ActionNotices(_notices(live.classroom.exchange))


def _notices(exchange: Exchange) -> list[ActionNotice]:
    notices = views.action_notices(exchange)
    return [ActionNotice(one.action, one.number, tell_action(one.action)) for one in notices]


@router.route("GET", "/confirmations")
def confirmations(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Confirmations:
    """Alpha 7.1(4): the caller's own trades with their settlement dates, newest first."""
    reports = Reports.of(request.auth, whole_market=False)
    return Confirmations(reports.today, *_page(reports, reports.trades(), before, limit))


@router.route("GET", "/unsettled")
def unsettled(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Unsettled:
    """One's own or, for an instructor, the market's. Trades off the exchange come with the first page."""
    reports = Reports.of(request.auth, whole_market=request.auth.viewer.instructor)
    page = _page(reports, reports.unsettled_trades(), before, limit)
    return Unsettled(reports.today, *page, off_exchange=list(reports.off_exchange()) if before is None else [])


def _page(reports: Reports, rows: Rows[TradeRow], before: int | None, limit: int) -> tuple[list[Line], int | None]:
    page, following = newest_rows(rows, before, limit)
    return [reports.line(row) for row in page], following


@router.route("GET", "/adjustments", role="anyone", query=[Question, *ACTIONS.values()])
def adjustments(request: HttpRequest) -> Comparison:
    """The calculator. Give `strike`, `close`, `kind`, `contracts`, `multiplier` and a corporate action's fields."""
    given = request.GET.dict()
    contract = {name: given.pop(name) for name in Question.__struct_fields__ if name in given}
    try:
        return compare_methods(read_struct(Question, contract), read_command(given, ACTIONS))
    except FieldError as fault:
        raise ProblemError("bad_request", fault.sentence, fault.field) from None
    except RefusalError as refusal:
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422) from None
