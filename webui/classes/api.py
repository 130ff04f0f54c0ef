"""The API of a class: its leaderboard and results, and the instructor's say over the market and its seats."""

import math
from collections import defaultdict
from typing import Annotated, Any, Literal

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema

from exchange_sim.cases import CASES
from exchange_sim.engine.prices import decimal_text
from exchange_sim.files.sheets import write_csv, write_xlsx
from exchange_sim.language import translate

from ..api.conventions import Json, SeatedRequest, require_instructor
from ..history import as_it_stands
from ..models import Market, Round, Trader
from ..problems import ProblemError
from ..seats import Seat
from . import lifecycle, roster
from .exports import SHEETS
from .results import Result, results, standings

router = Router(tags=["class"])

CHART_POINTS = 600
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

RoundNumber = Annotated[int | None, Field(ge=1, lt=2**31)]
Name = Annotated[str, Field(min_length=1, max_length=80, pattern=r"^[^\x00-\x1f]*[^\s\x00-\x1f][^\x00-\x1f]*$")]


class MarketChange(Schema):
    name: Name | None = None
    joinable: bool | None = None
    archived: bool | None = None


class Cloning(Schema):
    name: Name


def round_of(seat: Seat, number: int | None) -> Round:
    rounds = Round.objects.filter(market_id=seat.market_id).select_related("market")
    if (found := (rounds.filter(pk=seat.round_id) if number is None else rounds.filter(number=number)).first()) is None:
        raise ProblemError("unknown_round", _("This market has no such round."), "round", status=404)
    return found


@router.get("/leaderboard")
def leaderboard(request: SeatedRequest, round: RoundNumber = None) -> Json:  # noqa: A002 - the parameter's public name
    """Profit after fees. Students see names, numbers alone, or nothing, as the instructor has chosen."""
    seat = request.auth
    played = round_of(seat, round)
    with as_it_stands(played.pk) as live:
        shown = live.classroom.arrangements.round.leaderboard
    rows = []
    for result in standings(played) if seat.viewer.instructor or shown != "hidden" else ():
        trader = result.trader
        is_own = trader.pk == seat.trader_id
        named = {"name": trader.name, "member": trader.member.code}
        known = named if is_own or seat.viewer.instructor or shown == "named" else {}
        rows.append({"rank": result.rank, "profit": decimal_text(result.profit), "own": is_own, **known})
    return {"shown": shown, "rows": rows}


@router.get("/results")
def round_results(request: SeatedRequest, round: RoundNumber = None) -> Json:  # noqa: A002
    """An instructor gets every student's. A student gets their own, and the hidden value once the round is over."""
    seat = request.auth
    played = round_of(seat, round)
    with as_it_stands(played.pk) as live:
        over = live.classroom.arrangements.timer.ended or played.pk != seat.round_id
        ranked = seat.viewer.instructor or live.classroom.arrangements.round.leaderboard != "hidden"
    revealed, case = over or seat.viewer.instructor, CASES.get(played.market.case)
    mine = (result for result in results(played) if seat.viewer.instructor or result.trader.pk == seat.trader_id)
    return {
        "round": played.number,
        "rounds": played.market.rounds.count(),
        "over": over,
        "students": [_told(result, ranked=ranked) for result in mine],
        "charts": _charts(played, with_value=revealed),
        "debrief": [translate(paragraph) for paragraph in case.debrief] if case and revealed else [],
    }


@router.get("/exports/{sheet}.{kind}")
def export(
    request: SeatedRequest,
    sheet: Literal["gradebook", "orders", "trades"],
    kind: Literal["csv", "xlsx"],
    round: RoundNumber = None,  # noqa: A002
) -> HttpResponse:
    played = round_of(require_instructor(request), round)
    header, rows = SHEETS[sheet](played)
    content = write_csv(header, rows) if kind == "csv" else write_xlsx(sheet, header, rows)
    response = HttpResponse(content, content_type="text/csv; charset=utf-8" if kind == "csv" else XLSX)
    name = f"{played.market.code}-{played.number}-{sheet}.{kind}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


@router.patch("/market/settings")
def change_market(request: SeatedRequest, change: MarketChange) -> Json:
    """Renames the market, locks or unlocks joining, archives it or brings it back."""
    market = _taught(request)
    Market.objects.filter(pk=market.pk).update(**change.dict(exclude_none=True, exclude={"archived"}))
    if change.archived is not None:
        lifecycle.set_archived(market, change.archived)
    return told_market(Market.objects.get(pk=market.pk))


@router.post("/market/reset")
def reset_market(request: SeatedRequest) -> Json:
    """Starts a new round with the same set-up and the same seats. It waits, paused, for `resume`."""
    market = _taught(request)
    lifecycle.reset(market)
    return told_market(Market.objects.get(pk=market.pk))


@router.post("/market/clone")
def clone_market(request: SeatedRequest, cloning: Cloning) -> Json:
    market, user = _taught(request), Trader.objects.get(pk=request.auth.trader_id).user
    assert user is not None
    return told_market(lifecycle.clone(user, market, cloning.name))


@router.get("/roster")
def list_roster(request: SeatedRequest) -> Json:
    return {"students": [_told_student(trader) for trader in roster.students_of(_taught(request))]}


def told_market(market: Market) -> Json:
    flags = {"joinable": market.joinable, "archived": market.archived}
    return {"code": market.code, "name": market.name, "round": market.round and market.round.number, **flags}


def _told_student(trader: Trader) -> Json:
    known = {"student_id": trader.student_id, "email": trader.email, "personal_code": trader.spelt_code}
    return {"account": trader.account, "name": trader.name, "member": trader.member.code, **known}


def _taught(request: SeatedRequest) -> Market:
    return Market.objects.get(pk=require_instructor(request).market_id)


def _told(result: Result, *, ranked: bool) -> Json:
    amounts = ("profit", "realised", "unrealised", "fees", "against_arrival", "against_vwap")
    counts = ("traded", "ordered", "filled", "right_answers", "answers")
    return {
        "rank": result.rank if ranked else None,
        "account": result.trader.account,
        "name": result.trader.name,
        "member": result.trader.member.code,
        **{name: decimal_text(getattr(result, name)) for name in amounts},
        **{name: getattr(result, name) for name in counts},
    }


def _charts(played: Round, *, with_value: bool) -> list[Json]:
    series: defaultdict[str, list[Any]] = defaultdict(list)
    for sample in played.samples.order_by("id").values_list("symbol", "elapsed", "spread", "depth", "price", "value"):
        series[sample[0]].append(sample[1:])
    return [
        {
            "symbol": symbol,
            "points": [
                {
                    "elapsed": elapsed,
                    "spread": None if spread is None else decimal_text(spread),
                    "depth": depth,
                    "price": decimal_text(price),
                    "value": decimal_text(value) if with_value else None,
                }
                for elapsed, spread, depth, price, value in points[:: math.ceil(len(points) / CHART_POINTS)]
            ],
        }
        for symbol, points in series.items()
    ]
