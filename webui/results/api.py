"""The API of a class's results: the leaderboard, each student's figures, and exports."""

from typing import Annotated, Literal

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Field, Router

from exchange_sim.cases import CASES
from exchange_sim.classroom.commands import Leaderboard
from exchange_sim.engine.prices import Price
from exchange_sim.files.sheets import write_csv, write_xlsx
from exchange_sim.language import translate

from ..access.seats import Seat, arrive
from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..models import Round, Trader
from ..routing.routes import XLSX, SeatedRequest, require_instructor
from .charts import Chart, charts_of
from .exports import SHEETS
from .standings import Result, results, standings

router = Router(tags=["results"])

RoundNumber = Annotated[int | None, Field(ge=1, lt=2**31)]


class Rank(Struct, omit_defaults=True):
    rank: int
    profit: Price
    own: bool
    name: str | None = None
    member: str | None = None


class Ranking(Struct):
    shown: Leaderboard
    rows: list[Rank]


class Figures(Struct):
    """A student who did not come to the round is not `present`, and has no rank."""

    rank: int | None
    account: str
    name: str
    member: str
    profit: Price
    realised: Price
    unrealised: Price
    fees: Price
    against_arrival: Price
    against_vwap: Price
    traded: int
    ordered: int
    filled: int
    right_answers: int
    answers: int
    present: bool


class Results(Struct):
    round: int
    rounds: int
    over: bool
    students: list[Figures]
    charts: list[Chart]
    debrief: list[str]


def round_of(seat: Seat, number: int | None) -> Round:
    rounds = Round.objects.filter(market_id=seat.market_id).select_related("market")
    if (found := (rounds.filter(pk=seat.round_id) if number is None else rounds.filter(number=number)).first()) is None:
        raise ProblemError("unknown_round", _("This market has no such round."), "round", status=404)
    return found


@router.get("/leaderboard")
def leaderboard(request: SeatedRequest, round: RoundNumber = None) -> Ranking:  # noqa: A002 - the parameter's public name
    """Profit after fees. Students see names, numbers alone, or nothing, as the instructor has chosen."""
    seat = request.auth
    played = round_of(seat, round)
    with as_it_stands(played.pk) as live:
        shown = live.classroom.arrangements.round.leaderboard
    if played.pk == seat.round_id and not seat.viewer.instructor:
        # Whoever asks is here, and expects a row of their own.
        arrive(Trader.objects.select_related("market").get(pk=seat.trader_id))
    rows = []
    for result in standings(played) if seat.viewer.instructor or shown != "hidden" else ():
        if result.rank is None:
            continue
        trader = result.trader
        is_own = trader.pk == seat.trader_id
        known = (trader.name, trader.member.code) if is_own or seat.viewer.instructor or shown == "named" else ()
        rows.append(Rank(result.rank, result.profit, is_own, *known))
    return Ranking(shown, rows)


@router.get("/results")
def round_results(request: SeatedRequest, round: RoundNumber = None) -> Results:  # noqa: A002
    """An instructor gets every student's. A student gets their own, and the hidden value once the round is over."""
    seat = request.auth
    played = round_of(seat, round)
    with as_it_stands(played.pk) as live:
        over = live.classroom.arrangements.timer.ended or played.pk != seat.round_id
        ranked = seat.viewer.instructor or live.classroom.arrangements.round.leaderboard != "hidden"
    revealed, case = over or seat.viewer.instructor, CASES.get(played.market.case)
    mine = (result for result in results(played) if seat.viewer.instructor or result.trader.pk == seat.trader_id)
    return Results(
        round=played.number,
        rounds=played.market.rounds.count(),
        over=over,
        students=[_figures(result, ranked=ranked) for result in mine],
        charts=charts_of(played, with_value=revealed),
        debrief=[translate(paragraph) for paragraph in case.debrief] if case and revealed else [],
    )


@router.get("/exports/{sheet}.{kind}")
def export(
    request: SeatedRequest,
    sheet: Literal["gradebook", "orders", "trades"],
    kind: Literal["csv", "xlsx"],
    round: RoundNumber = None,  # noqa: A002
) -> HttpResponse:
    """For instructors: the gradebook, the students' orders or the trades, as a spreadsheet."""
    played = round_of(require_instructor(request), round)
    header, rows = SHEETS[sheet](played)
    content = write_csv(header, rows) if kind == "csv" else write_xlsx(sheet, header, rows)
    response = HttpResponse(content, content_type="text/csv; charset=utf-8" if kind == "csv" else XLSX)
    name = f"{played.market.code}-{played.number}-{sheet}.{kind}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def _figures(result: Result, *, ranked: bool) -> Figures:
    trader = result.trader
    who = (result.rank if ranked else None, trader.account, trader.name, trader.member.code)
    return Figures(*who, **{name: getattr(result, name) for name in Figures.__struct_fields__[len(who) :]})
