"""Reading the clearing house. Its commands go to POST /api/commands, like any other."""

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Router

from exchange_sim.clearing.commands import CorporateAction
from exchange_sim.clearing.exchange import Exchange
from exchange_sim.engine.vocabulary import RefusalError
from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import actions_in, read_command, read_struct
from exchange_sim.teaching.adjustments import tell_action, tell_deliverable
from exchange_sim.teaching.calculator import Question, compare_methods
from exchange_sim.teaching.clearing import why_recorded
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.views import clearing as views
from exchange_sim.views.plain import plain

from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..models import Trader, TradeRow
from ..routing.routes import PAGE, Cursor, Json, Limit, SeatedRequest
from .reports import Reports, names_for

router = Router(tags=["clearing"])

ACTIONS = actions_in(CorporateAction)


@router.get("/clearing")
def overview(request: SeatedRequest) -> Json:
    """Balances, deliveries, fails, corporate actions and contracts: one's own or, for an instructor, everyone's."""
    seat, names = request.auth, names_for(request.auth)
    account = None if seat.viewer.instructor else seat.account
    classmates = Trader.objects.filter(market_id=seat.market_id, instructor=False)
    students = [] if account else [trader.account for trader in classmates]
    with as_it_stands(seat.round_id) as live:
        exchange = live.classroom.exchange
        house = exchange.house
        accounts = [account] if account else list(dict.fromkeys([*names, *exchange.ledger.accounts]))
        return {
            "date": live.engine.date,
            "account": seat.account,
            "names": names,
            "students": students,
            "lending": house.lending,
            "adjustment_rules": house.adjustment_rules,
            "symbols": [
                {"symbol": name, "settlement_days": listing.symbol.settlement_days, "status": listing.status}
                for name, listing in live.engine.listings.items()
            ],
            "balances": [plain(views.balances(exchange, one)) for one in accounts],
            "deliveries": plain(views.deliveries_in(house, account)),
            "fails": plain(views.fails_in(house, account)),
            "defaults": list(house.defaults),
            "actions": _notices(exchange),
            "series": [
                plain(series) | {"deliverable": tell_deliverable(series.terms)}
                for series in views.series_in(exchange, account)
            ],
            "records": [
                {
                    "date": record.date,
                    "event": record.event.__struct_config__.tag,
                    "why": why_recorded(exchange, record, lambda one: names.get(one, one)),
                }
                for record in views.records_in(house, account)
            ],
        }


@router.get("/corporate-actions")
def corporate_actions(request: SeatedRequest) -> Json:
    """Those that took effect today, with no `number`, and those that wait for their ex-date."""
    with as_it_stands(request.auth.round_id) as live:
        return {"actions": _notices(live.classroom.exchange)}


def _notices(exchange: Exchange) -> list[Json]:
    notices = views.action_notices(exchange)
    return [plain(one.action) | {"number": one.number, "what": tell_action(one.action)} for one in notices]


@router.get("/confirmations")
def confirmations(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Json:
    """Alpha 7.1(4): the caller's own trades with their settlement dates, newest first."""
    reports = Reports.of(request.auth, whole_market=False)
    return _page(reports, reports.trades(), before, limit)


@router.get("/unsettled")
def unsettled(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Json:
    """One's own or, for an instructor, the market's. Trades off the exchange come with the first page."""
    reports = Reports.of(request.auth, whole_market=request.auth.viewer.instructor)
    page = _page(reports, reports.unsettled_trades(), before, limit)
    return page | {"off_exchange": plain(list(reports.off_exchange())) if before is None else []}


def _page(reports: Reports, rows: QuerySet[TradeRow], before: int | None, limit: int) -> Json:
    page = list((rows if before is None else rows.filter(id__lt=before))[: limit + 1])
    return {
        "date": reports.today,
        "trades": [plain(reports.line(row)) for row in page[:limit]],
        "next": page[limit - 1].pk if len(page) > limit else None,
    }


@router.get("/adjustments", auth=None)
def adjustments(request: HttpRequest) -> Json:
    """The calculator. Give `strike`, `close`, `kind`, `contracts`, `multiplier` and a corporate action's fields."""
    given = request.GET.dict()
    contract = {name: given.pop(name) for name in Question.__struct_fields__ if name in given}
    try:
        answer: Json = plain(compare_methods(read_struct(Question, contract), read_command(given, ACTIONS)))
    except FieldError as fault:
        raise ProblemError("bad_request", f"{fault.field}: {fault.cause}", fault.field) from None
    except RefusalError as refusal:
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422) from None
    return answer
