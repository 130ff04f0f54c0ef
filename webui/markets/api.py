"""An instructor's markets: made from a case, listed, changed, reset and cloned."""

import unicodedata
from decimal import Decimal

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.cases import CASES, Case
from exchange_sim.engine.prices import DOLLAR, Price
from exchange_sim.views.header import RoundView, header

from ..access import courses, seats
from ..cases.storage import case_has_changed, find_case
from ..core.problems import ProblemError
from ..history.state import as_it_stands
from ..models import Market, Trader
from ..routing.paging import PAGE, Cursor, Limit, newest_first
from ..routing.routes import Router, SeatedRequest, taught, taught_course, teacher
from . import lifecycle
from .forms import NewMarketForm

LONGEST_NAME = 80
# Starting a round writes a whole journal's first entries.
ROUND_COST = 20

router = Router("markets")


class CaseSummary(Struct):
    case: str
    title: str
    summary: str
    brief: list[str]
    symbols: list[str]
    venues: list[str]


class Cases(Struct):
    cases: list[CaseSummary]


class NewMarket(Struct):
    """What is not given is as the case has it. `rules` names a rule set, for a case with one venue."""

    case: str
    name: str | None = None
    rules: str | None = None
    minutes: Decimal | None = None
    cash: Price | None = None
    shares: int | None = None
    bots: bool | None = None
    course: int | None = None


class MarketChange(Struct):
    name: str | None = None
    joinable: bool | None = None
    archived: bool | None = None
    seats_per_address: int | None = None


class Cloning(Struct):
    name: str


class MarketSummary(Struct, omit_defaults=True):
    """`token` is a key to one's seat in a market that was just made with a key. It is shown once."""

    code: str
    name: str
    case: str
    round: int | None
    joinable: bool
    archived: bool
    seats_per_address: int
    token: str | None = None
    course: int | None = None


class MarketStatus(Struct):
    name: str
    archived: bool
    round: RoundView
    case_changed: bool


class Markets(Struct):
    markets: list[MarketSummary]
    next: int | None


@router.route("GET", "/cases", role="anyone")
def list_cases(request: HttpRequest) -> Cases:
    """What a market can be made from."""
    return Cases(
        [
            CaseSummary(
                case=case.key,
                title=str(case.title),
                summary=str(case.summary),
                brief=[str(paragraph) for paragraph in case.brief],
                symbols=[symbol.symbol for symbol in case.symbols],
                venues=list(case.venues),
            )
            for case in CASES.values()
        ]
    )


@router.route("GET", "/markets", role="instructor")
def list_markets(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Markets:
    """For instructors: the markets that they teach, newest first."""
    page, following = newest_first(seats.taught_by(teacher(request)).select_related("round"), before, limit)
    return Markets([_summary(market) for market in page], following)


@router.route("POST", "/markets", role="instructor", body=NewMarket, cost=ROUND_COST)
def make_market(request: SeatedRequest, body: NewMarket) -> MarketSummary:
    """For instructors: a market from a case. It waits, paused, for the command `resume`."""
    user = teacher(request)
    form = _filled_in(body, find_case(user, body.case))
    if not form.is_valid():
        field, errors = next(iter(form.errors.items()))
        raise ProblemError("bad_request", str(errors[0]), field)
    name = checked_name(form.cleaned_data["name"])
    course = None if body.course is None else taught_course(request, body.course)
    return _made(request, user, lifecycle.create(user, name, form.chosen_case(), course))


@router.route("GET", "/market/status", role="instructor")
def market_status(request: SeatedRequest) -> MarketStatus:
    """For instructors: whether the round is running, paused or over. Asking does not wake an idle market."""
    market = taught(request)
    changed = case_has_changed(teacher(request), market)
    with as_it_stands(request.auth.round_id) as live:
        return MarketStatus(market.title, market.archived, header(live.classroom).round, changed)


@router.route("PATCH", "/market/settings", role="instructor", body=MarketChange)
def change_market(request: SeatedRequest, body: MarketChange) -> MarketSummary:
    """For instructors: renames the market, locks or unlocks joining, archives it or brings it back."""
    market = taught(request)
    rows = Market.objects.filter(pk=market.pk)
    name = None if body.name is None else checked_name(body.name)
    if body.seats_per_address is not None:
        seats.limit_addresses(market, body.seats_per_address)
    if name is not None:
        rows.update(name=name)
    if body.joinable is not None:
        rows.update(joinable=body.joinable)
    if body.archived is not None:
        lifecycle.set_archived(market, body.archived)
    return _summary(rows.get())


@router.route("POST", "/market/reset", role="instructor", cost=ROUND_COST)
def reset_market(request: SeatedRequest, latest_case: bool = False) -> MarketSummary:
    """For instructors: a new round with the same set-up and the same seats. It waits, paused, for `resume`.

    With `latest_case`, it is set up from the market's case as that is today.
    """
    market = taught(request)
    afresh = find_case(teacher(request), market.case) if latest_case else None
    lifecycle.close_out(market)
    lifecycle.reset(market, afresh)
    return _summary(Market.objects.get(pk=market.pk))


@router.route("POST", "/market/clone", role="instructor", body=Cloning, cost=ROUND_COST)
def clone_market(request: SeatedRequest, body: Cloning) -> MarketSummary:
    """For instructors: the same set-up and members under a new code, with no students but its course's."""
    user, name, market = teacher(request), checked_name(body.name), taught(request)
    course = courses.taught_by(user).filter(markets=market).first()
    return _made(request, user, lifecycle.clone(user, market, name, course))


def checked_name(name: str) -> str:
    if not 0 < len(name) <= LONGEST_NAME or any(unicodedata.category(character) == "Cc" for character in name):
        raise ProblemError("bad_request", _("A name is from 1 to 80 characters of ordinary text."), "name")
    return name


def _filled_in(asked: NewMarket, case: Case) -> NewMarketForm:
    """The page's own form, so that a market is checked alike whoever makes it."""
    blank = NewMarketForm(case)
    if asked.rules is not None and "rules" not in blank.fields:
        raise ProblemError("bad_request", _("This case has several venues, each with its own rules."), "rules")
    given = {name: getattr(asked, name) for name in ("name", "rules", "minutes", "shares", "bots")}
    given["cash"] = None if asked.cash is None else Decimal(asked.cash) / DOLLAR
    chosen = {name: value for name, value in given.items() if value is not None}
    return NewMarketForm(case, {**blank.initial, **chosen})


def _made(request: SeatedRequest, user: User, market: Market) -> MarketSummary:
    """A key opens one market only, so a program needs another. A browser does not."""
    summary = _summary(market)
    if request.auth.key_id and (seat := seats.instructor_seat(user, market)):
        summary.token = seats.issue_key(Trader.objects.get(pk=seat.trader_id))
    return summary


def _summary(market: Market) -> MarketSummary:
    number = market.round.number if market.round else None
    settings = market.joinable, market.archived, market.seats_per_address
    return MarketSummary(market.code, market.name, market.case, number, *settings, course=market.course_id)
