"""The API of a class's results: the leaderboard, each student's figures, and exports."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Literal

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Field

from exchange_sim.classroom.commands import CloseOut
from exchange_sim.engine.prices import Price
from exchange_sim.files.sheets import write_csv, write_xlsx
from exchange_sim.views.experiments import profits_are_secret
from exchange_sim.views.leaderboard import (
    Placed,
    Ranking,
    ranking_for,
    sees_figures_of,
    sees_hidden_value,
    sees_names,
    sees_ranks,
)

from .. import jobs
from ..core.problems import ProblemError
from ..history.attendance import arrive
from ..history.state import as_it_stands
from ..models import Round, Trader
from ..models.cases import case_of
from ..routing.bodies import XLSX
from ..routing.long_rounds import reads_whole_round
from ..routing.routes import Router, SeatedRequest, round_of
from .averages import Team, average_ranks, teams
from .charts import Chart, charts_of
from .exports import SHEETS
from .outcomes import outcome_of
from .standings import Result, add_details, standings
from .story import Story, ending_of, story_of

router = Router("results")

RoundNumber = Annotated[int | None, Field(ge=1, lt=2**31)]


class Figures(Struct):
    """A student who did not come to the round is not `present`, and has no rank.

    Ranks go by `adjusted`: the profit less `fines`, the `dropped` gains of speculation and the `luck` of a role,
    plus the instructor's `adjustment`. `shares` is the final position. `average_rank` is over the rounds so far.
    """

    rank: int | None
    account: str
    name: str
    member: str
    average_rank: float | None
    shares: dict[str, int]
    adjusted: Price
    fines: Price
    dropped: Price
    luck: Price
    adjustment: Price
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


class SymbolMark(Struct):
    symbol: str
    price: Price


class Results(Struct):
    """`marks` are the prices that positions are valued at. `ranked_rounds` counts the rounds in the average rank.

    `rounds` is the number of the latest round, and `kept_rounds` are the numbers of those that were not deleted.
    """

    round: int
    rounds: int
    kept_rounds: list[int]
    ranked_rounds: int
    marks: list[SymbolMark]
    marked_by: CloseOut
    teams: list[Team]
    over: bool
    students: list[Figures]
    charts: list[Chart]
    debrief: list[str]
    story: Story


@router.route("GET", "/leaderboard")
def leaderboard(request: SeatedRequest, round: RoundNumber = None) -> Ranking:  # noqa: A002 - the parameter's public name
    """Ranked by adjusted profit. Students see names, numbers alone, or nothing, as the instructor has chosen."""
    seat = request.auth
    played = round_of(seat, round)
    with as_it_stands(played.pk) as live:
        shown = live.classroom.arrangements.round.leaderboard
        secret = played.pk == seat.round_id and not seat.viewer.instructor and profits_are_secret(live.classroom)
    if played.pk == seat.round_id and not seat.viewer.instructor:
        # Asking counts as coming to the round, so that the student has a row of their own.
        arrive(Trader.objects.select_related("market").get(pk=seat.trader_id))
    placed = (one for one in _placed(played) if not secret or one.account == seat.account)
    return ranking_for(seat.viewer, shown, placed)


@router.route("GET", "/results")
@reads_whole_round
def round_results(request: SeatedRequest, round: RoundNumber = None, account: str | None = None) -> Results:  # noqa: A002
    """An instructor gets every student's. A student gets their own, and the hidden value once the round is over.

    An instructor may name a student's `account`, to get that student's trades and profit in the `story`.
    """
    seat, viewer = request.auth, request.auth.viewer
    played = round_of(seat, round)
    jobs.report(_("Working out the results…"))
    outcome = outcome_of(played)
    everyone = standings(played, outcome=outcome)
    mine = [result for result in everyone if sees_figures_of(viewer, result.trader.account)]
    followed = account or viewer.account
    student = next((result for result in mine if result.trader.account == followed), None)
    if account and student is None:
        raise ProblemError("not_found", _("These results have no such student."), "account", status=404)
    own = dict.fromkeys([viewer.account, *(student.accounts if student else [])], viewer.member or "")
    with as_it_stands(played.pk) as live:
        over, marks = outcome.ended or played.pk != seat.round_id, live.classroom.exchange.marks()
        marked_by = live.classroom.arrangements.marked_by
        secret = not (over or viewer.instructor) and profits_are_secret(live.classroom)
        ending = ending_of(live.classroom, viewer, own, over=over)
    revealed, case = sees_hidden_value(viewer, over=over), case_of(played.pk, played.market.case)
    add_details(played, mine)
    ranked, averages = sees_ranks(viewer, outcome.leaderboard), average_ranks(played, outcome, everyone)
    average = averages.ranks if viewer.instructor or (ranked and not averages.hidden) else {}
    numbers = list(played.market.rounds.order_by("number").values_list("number", flat=True))
    return Results(
        round=played.number,
        rounds=numbers[-1],
        kept_rounds=numbers,
        over=over,
        ranked_rounds=averages.rounds,
        marked_by=marked_by,
        marks=[SymbolMark(*mark) for mark in marks.items()],
        teams=teams(everyone) if sees_names(viewer, outcome.leaderboard) and not secret else [],
        students=[_figures(result, average.get(result.trader.pk), ranked=ranked) for result in mine],
        charts=charts_of(played, with_value=revealed),
        debrief=[str(paragraph) for paragraph in case.debrief] if case and revealed else [],
        story=story_of(played, ending, student, mine if viewer.instructor else []),
    )


@router.route("GET", "/exports/{sheet}.{kind}", role="instructor")
@jobs.heavy()
def export(
    request: SeatedRequest,
    sheet: Literal["gradebook", "orders", "trades"],
    kind: Literal["csv", "xlsx"],
    round: RoundNumber = None,  # noqa: A002
) -> HttpResponse:
    """For instructors: the gradebook, the students' orders or the trades, as a spreadsheet."""
    played = round_of(request.auth, round)
    header, rows = SHEETS[sheet](played)
    rows = jobs.counted(rows, _("Writing the rows…"))
    content = write_csv(header, rows) if kind == "csv" else write_xlsx(sheet, header, rows)
    response = HttpResponse(content, content_type="text/csv; charset=utf-8" if kind == "csv" else XLSX)
    name = f"{played.market.code}-{played.number}-{sheet}.{kind}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


def _figures(result: Result, average_rank: Fraction | None, *, ranked: bool) -> Figures:
    trader, average = result.trader, None if average_rank is None else float(round(average_rank, 2))
    who = (result.rank if ranked else None, trader.account, trader.name, trader.member.code, average)
    shares = {symbol: shares for symbol, shares in result.shares.items() if shares}
    rest = Figures.__struct_fields__[len(who) + 1 :]
    return Figures(*who, shares, **{name: getattr(result, name) for name in rest})


def _placed(played: Round) -> Iterator[Placed]:
    for result in standings(played):
        if result.rank is not None:
            trader = result.trader
            yield Placed(result.rank, result.profit, result.adjusted, trader.account, trader.name, trader.member.code)
