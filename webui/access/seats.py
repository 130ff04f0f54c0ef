"""Who is asking: joining a market, and finding a seat again by key or by browser session."""

import hashlib
import ipaddress
import re
import secrets
import unicodedata
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from django.contrib.auth.models import AnonymousUser, User
from django.contrib.sessions.backends.base import SessionBase
from django.db import transaction
from django.db.models import BigIntegerField, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from exchange_sim.files.rosters import MOST_STUDENTS
from exchange_sim.views.statements import Viewer

from ..core import redis_client
from ..core.problems import ProblemError
from ..models import Key, Market, Member, Student, Trader
from . import courses, throttling
from .members import smallest_member

LONGEST_NAME = 60
SESSION_SEATS = "seats"
OWN_COMPUTER = ("127.0.0.1", "::1", "::ffff:127.0.0.1")


@dataclass(frozen=True)
class Seat:
    trader_id: int
    name: str
    viewer: Viewer
    market_id: int
    code: str
    round_id: int
    members: tuple[str, ...]
    archived: bool
    # The key that it was opened with; none for a browser.
    key_id: int | None = None
    market_name: str = ""

    @property
    def account(self) -> str:
        return self.viewer.account

    @property
    def audiences(self) -> list[str]:
        """The names that address its sockets. The key is one, so that revoking it closes only its own sockets."""
        return [*self.viewer.accounts, *([key_audience(self.key_id)] if self.key_id else [])]


def key_audience(key_id: int) -> str:
    return f"key:{key_id}"


def find_market(code: str) -> Market | None:
    code = code.strip().upper()
    return Market.objects.filter(code=code, round__isnull=False).first() if code.isalnum() else None


def instructs(user: User | AnonymousUser | None, market: Market) -> bool:
    if not (isinstance(user, User) and user.is_active):
        return False
    if user.is_superuser or market.instructors.filter(pk=user.pk).exists():
        return True
    return market.course_id is not None and user.courses.filter(pk=market.course_id).exists()


def clean_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if not name:
        raise ProblemError("bad_name", _("Please give your name."), "name")
    if len(name) > LONGEST_NAME or any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
        raise ProblemError("bad_name", _("A name is at most 60 characters of ordinary text."), "name")
    return name


def join(code: str, name: str, address: str, market_code: str = "") -> tuple[Trader, str]:
    """Returns the seat, and the personal code that opens it again.

    A personal code opens its seat. A market's code always makes a new one: a name opens nobody else's.
    A code for a course opens the student's seat in the market of `market_code`, or else in the course's newest.
    """
    found = look_up(code, address)
    if isinstance(found, Student):
        return _seat_in_course(found, market_code), found.spelt_code
    seat = found if isinstance(found, Trader) else seat_guest(found, name, address)
    return seat, seat.spelt_code


def _seat_in_course(student: Student, market_code: str) -> Trader:
    newest = student.course.class_markets().filter(archived=False)
    market = find_market(market_code) if market_code else newest.first()
    if market and (seat := courses.seat_of(student, market)):
        return seat
    why = _("Your course has no such market.") if market_code else _("Your course has no open market.")
    raise ProblemError("unknown_market", why, "market", status=404)


def look_up(code: str, address: str) -> Student | Trader | Market:
    """Finds the student of a course, the seat or the market that a typed code opens."""
    throttling.check(throttling.CODES, address)
    code = re.sub(r"[\s-]", "", code).upper()
    students = Student.objects.filter(personal_code=code, removed=False)
    if found := code.isalnum() and (students.first() or _opened_by([code]).first() or find_market(code)):
        return found
    throttling.count(throttling.CODES, address)
    raise ProblemError("unknown_market", _("No market or seat has this code."), "code", status=404)


def seat_guest(market: Market, name: str, address: str) -> Trader:
    locked = _("This market is not taking new traders. If you have a personal code, type that instead.")
    if market.archived or not market.joinable or market.solo_student_id:
        raise ProblemError("locked", locked, "code", status=403)
    name, network = clean_name(name), _network(address)
    digest = salted_hmac(f"seats of {market.pk}", network, algorithm="sha256").hexdigest()[:32]
    # A program on the server's own computer may seat a whole class at once.
    if network not in OWN_COMPUTER and throttling.count(throttling.NEW_SEATS, digest) > throttling.NEW_SEATS.tries:
        why = _("Many people are joining from your network. Try again in half a minute.")
        raise ProblemError("rate_limited", why, "code", status=429, retry_after=throttling.NEW_SEATS.seconds)
    with transaction.atomic():
        # Locked, so that people who join at the same moment are counted one after the other.
        Market.objects.select_for_update().get(pk=market.pk)
        taken = market.traders.filter(instructor=False, removed=False)
        if taken.count() >= MOST_STUDENTS:
            raise ProblemError("locked", locked, "code", status=403)
        if taken.filter(address=digest, rostered=False).count() >= market.seats_per_address:
            why = _("Too many seats were taken from your network. Ask your instructor to make room.")
            raise ProblemError("too_many", why, "code", status=403)
        member = smallest_member(market)
        return market.traders.create(name=name, member=member, address=digest)


def limit_addresses(market: Market, most: int) -> None:
    if not 0 < most <= MOST_STUDENTS:
        why = _("Give a whole number from 1 to %d.") % MOST_STUDENTS
        raise ProblemError("bad_request", why, "seats_per_address")
    Market.objects.filter(pk=market.pk).update(seats_per_address=most)


def has_class_list(market: Market) -> bool:
    return market.traders.filter(rostered=True, removed=False).exists()


def _network(address: str) -> str:
    """One computer can use any IPv6 address of its /64."""
    try:
        parsed = ipaddress.ip_address(address)
    except ValueError:
        return address
    if isinstance(parsed, ipaddress.IPv4Address) or parsed.is_loopback:
        return str(parsed)
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))


def issue_key(trader: Trader) -> str:
    token = secrets.token_urlsafe(24)
    Key.objects.create(trader=trader, digest=digest_of(token), hint=token[:6])
    return token


def seat_by_key(token: str) -> Seat | None:
    return next(iter(seats_by_digest([digest_of(token)]).values()), None)


def seats_by_digest(digests: Collection[str]) -> dict[str, Seat]:
    """Web processes remember the answers, so every table that this reads must be in `seat_writes.SEAT_MODELS`."""
    related = Key.objects.select_related("trader__market", "trader__member", "trader__user")
    keys = related.filter(trader__removed=False).in_bulk(digests, field_name="digest")
    members = _members_of({key.trader.market_id for key in keys.values()})
    seats = ((digest, key.pk, _seat(key.trader, members[key.trader.market_id])) for digest, key in keys.items())
    return {digest: replace(seat, key_id=key_id) for digest, key_id, seat in seats if seat}


def remember(session: SessionBase, trader: Trader) -> None:
    session.cycle_key()
    # By personal code, so that giving a seat a new one shuts out whoever had the old.
    session[SESSION_SEATS] = {**session.get(SESSION_SEATS, {}), str(trader.market_id): trader.personal_code}


def forget_course(session: SessionBase, course_id: int) -> None:
    """Signs the browser out of a course, and out of any seat that it opened in the course's markets by another code."""
    held = list(seats_in(session).filter(market__course=course_id))
    left = {str(seat.market_id) for seat in held}
    session[SESSION_SEATS] = {key: code for key, code in session.get(SESSION_SEATS, {}).items() if key not in left}
    courses.sign_out(session, course_id)
    for seat in held:
        redis_client.dismiss(seat.market.round_id or 0, seat.account)


def student_seat(session: SessionBase, market: Market) -> Seat | None:
    return _seat(held_in(session, market))


def held_in(session: SessionBase, market: Market) -> Trader | None:
    """A student who is signed in to the market's course has their own seat there, before any other."""
    if market.course_id and (student := courses.signed_in_student(session, market.course_id)):
        return courses.seat_of(student, market)
    code = session.get(SESSION_SEATS, {}).get(str(market.pk))
    return _opened_by([code]).filter(market=market).first() if code else None


def instructor_seat(user: User | AnonymousUser, market: Market) -> Seat | None:
    if not (isinstance(user, User) and instructs(user, market)):
        return None
    name = (user.get_full_name() or user.get_username())[:LONGEST_NAME]
    defaults = {"name": name, "instructor": True, "member": lambda: smallest_member(market)}
    return _seat(_traders().get_or_create(market=market, user=user, defaults=defaults)[0])


def browser_seat(session: SessionBase, user: User | AnonymousUser, code: str, *, instructor: bool) -> Seat | None:
    """One browser can hold a student's seat and an instructor's in the same market, so it says which it means."""
    market = find_market(code)
    if market is None:
        return None
    return instructor_seat(user, market) if instructor else student_seat(session, market)


def _traders() -> QuerySet[Trader]:
    return Trader.objects.filter(removed=False).select_related("market", "member", "user")


def _opened_by(codes: Collection[str]) -> QuerySet[Trader]:
    """The code of a merged seat opens the one that it was merged into."""
    opened = Trader.objects.filter(personal_code__in=codes).values(
        seat=Coalesce("merged_into_id", "id", output_field=BigIntegerField())
    )
    return _traders().filter(pk__in=opened, instructor=False)


def _seat(trader: Trader | None, members: list[str] | None = None) -> Seat | None:
    if trader is None or trader.market.round_id is None:
        return None
    market = trader.market
    if trader.instructor and not instructs(trader.user, market):
        return None
    viewer = Viewer(trader.account, trader.member.code, trader.instructor)
    codes = tuple(members or _members_of({market.pk})[market.pk])
    place = (market.pk, market.code, trader.market.round_id)
    return Seat(trader.pk, trader.name, viewer, *place, codes, market.archived, market_name=market.name)


def _members_of(market_ids: set[int]) -> defaultdict[int, list[str]]:
    members = defaultdict(list)
    for market_id, code in Member.objects.filter(market__in=market_ids).order_by("id").values_list("market", "code"):
        members[market_id].append(code)
    return members


def digest_of(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def seats_in(session: SessionBase) -> QuerySet[Trader]:
    return _opened_by(list(session.get(SESSION_SEATS, {}).values()))


def taught_by(user: User | AnonymousUser) -> QuerySet[Market]:
    if not isinstance(user, User):
        return Market.objects.none()
    markets = Market.objects.filter(solo_student=None, solo_market=None)
    if user.is_superuser:
        return markets
    return markets.filter(Q(pk__in=user.markets.all()) | Q(course__in=user.courses.all()))


def require_running(seat: Seat) -> None:
    if seat.archived:
        raise ProblemError("archived", _("This market is archived. Its results can still be read."), status=409)
