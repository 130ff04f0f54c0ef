"""Who is asking: joining a market, and finding a seat again by key or by browser session."""

import hashlib
import secrets
import unicodedata
from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser, User
from django.contrib.sessions.backends.base import SessionBase
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.views.statements import Viewer

from .models import Key, Market, Member, Trader
from .problems import ProblemError

LONGEST_NAME = 60
SESSION_SEATS = "seats"


@dataclass(frozen=True)
class Seat:
    trader_id: int
    name: str
    viewer: Viewer
    market_id: int
    code: str
    round_id: int
    members: tuple[str, ...]

    @property
    def account(self) -> str:
        return self.viewer.account


def find_market(code: str) -> Market | None:
    code = code.strip().upper()
    return Market.objects.filter(code=code, round__isnull=False).first() if code.isalnum() else None


def instructs(user: User | AnonymousUser | None, market: Market) -> bool:
    if not (isinstance(user, User) and user.is_active):
        return False
    return user.is_superuser or market.instructors.filter(pk=user.pk).exists()


def clean_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not name:
        raise ProblemError("bad_name", _("Please give your name."), "name")
    if len(name) > LONGEST_NAME or any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
        raise ProblemError("bad_name", _("A name is at most 60 characters of ordinary text."), "name")
    return name


def join(code: str, name: str) -> Trader:
    """Always a new seat: a name opens nobody else's."""
    market = find_market(code)
    if market is None:
        raise ProblemError("unknown_market", _("No market has this code."), "code", status=404)
    if not market.joinable:
        raise ProblemError("locked", _("This market is not taking new traders."), "code", status=403)
    with transaction.atomic():
        return market.traders.create(name=clean_name(name), member=_smallest_member(market))


def _smallest_member(market: Market) -> Member:
    students = Count("traders", filter=Q(traders__instructor=False))
    member = market.members.annotate(size=students).order_by("size", "id").first()
    if member is None:
        raise ProblemError("no_members", _("This market has no member firms yet."), "code", status=409)
    return member


def issue_key(trader: Trader) -> str:
    token = secrets.token_urlsafe(24)
    Key.objects.create(trader=trader, digest=_digest(token), hint=token[:6])
    return token


def seat_by_key(token: str) -> Seat | None:
    return _seat(_traders().filter(keys__digest=_digest(token)).first())


def remember(session: SessionBase, trader: Trader) -> None:
    session.cycle_key()
    session[SESSION_SEATS] = {**session.get(SESSION_SEATS, {}), str(trader.market_id): trader.pk}


def student_seat(session: SessionBase, market: Market) -> Seat | None:
    trader_id = session.get(SESSION_SEATS, {}).get(str(market.pk))
    return _seat(_traders().filter(pk=trader_id, market=market).first()) if trader_id else None


def instructor_seat(user: User | AnonymousUser, market: Market) -> Seat | None:
    if not (isinstance(user, User) and instructs(user, market)):
        return None
    name = (user.get_full_name() or user.get_username())[:LONGEST_NAME]
    defaults = {"name": name, "instructor": True, "member": lambda: _smallest_member(market)}
    return _seat(_traders().get_or_create(market=market, user=user, defaults=defaults)[0])


def browser_seat(session: SessionBase, user: User | AnonymousUser, code: str, *, instructor: bool) -> Seat | None:
    """One browser can hold a student's seat and an instructor's in the same market, so it says which it means."""
    market = find_market(code)
    if market is None:
        return None
    return instructor_seat(user, market) if instructor else student_seat(session, market)


def _traders() -> QuerySet[Trader]:
    return Trader.objects.select_related("market", "member", "user")


def _seat(trader: Trader | None) -> Seat | None:
    if trader is None or trader.market.round_id is None:
        return None
    market = trader.market
    if trader.instructor and not instructs(trader.user, market):
        return None
    viewer = Viewer(trader.account, trader.member.code, trader.instructor)
    members = tuple(market.members.values_list("code", flat=True))
    return Seat(trader.pk, trader.name, viewer, market.pk, market.code, trader.market.round_id, members)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def seats_in(session: SessionBase) -> QuerySet[Trader]:
    return _traders().filter(pk__in=session.get(SESSION_SEATS, {}).values())


def taught_by(user: User | AnonymousUser) -> QuerySet[Market]:
    if not isinstance(user, User):
        return Market.objects.none()
    return Market.objects.all() if user.is_superuser else Market.objects.filter(instructors=user)
