"""Seats made from a class list, and an instructor's changes to them."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from itertools import count

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange_sim.engine.commands import Suspend
from exchange_sim.engine.vocabulary import DEALER, MAKER
from exchange_sim.files.rosters import MOST_STUDENTS, Student

from ..live import asking, redis_links
from ..models import Market, Member, Trader
from ..models.traders import new_personal_code
from ..problems import ProblemError
from ..seats import smallest_member

LONGEST_MEMBER_CODE = 6


def students_of(market: Market) -> QuerySet[Trader]:
    return market.traders.filter(instructor=False, removed=False).select_related("member").order_by("name", "id")


def seated(market: Market) -> dict[str, Trader]:
    """By what tells students apart, as `Student.identity` has it."""
    return {(one.student_id or one.email or one.name).casefold(): one for one in students_of(market)}


def enrol(market: Market, students: Iterable[Student]) -> None:
    """All or nothing. A student who has a seat already keeps it, with its code and its trades."""
    moved = []
    with transaction.atomic():
        known = seated(market)
        for student in students:
            trader = known.get(student.identity) or Trader(market=market)
            if student.team or not trader.pk:
                member = _member_for(market, student.team) if student.team else smallest_member(market)
                moved += [trader] if trader.pk and trader.member != member else []
                trader.member = member
            trader.name, trader.student_id, trader.email = student.name, student.student_id, student.email
            trader.save()
        if market.traders.count() > MOST_STUDENTS:
            raise ProblemError("too_many", _("A market has at most %d seats.") % MOST_STUDENTS)
    for trader in moved:
        _dismiss(trader)


def move(trader: Trader, member: Member) -> None:
    trader.member = member
    trader.save()
    _dismiss(trader)


def shut_out(trader: Trader, *, for_good: bool) -> None:
    """Ends every way into a seat. Unless it is for good, its new personal code opens it again."""
    with transaction.atomic():
        trader.personal_code, trader.removed = new_personal_code(), for_good
        trader.save()
        trader.keys.all().delete()
    _dismiss(trader)
    if for_good and trader.market.round_id and not trader.market.archived:
        # With no worker the orders stay, and the seat is closed all the same.
        with suppress(ProblemError):
            asking.send_as_the_exchange(trader.market.round_id, Suspend(trader=trader.account, cancel=True))


def _member_for(market: Market, team: str) -> Member:
    members = list(market.members.all())
    if found := next((one for one in members if team.casefold() in (one.code.casefold(), one.name.casefold())), None):
        return found
    # "Team 12" becomes TEAM12, and "Les Ours" LESO.
    plain = unicodedata.normalize("NFKD", team).upper()
    digits = re.sub(r"[^0-9]", "", plain)[-3:]
    stem = re.sub(r"[^A-Z]", "", plain)[: min(4, LONGEST_MEMBER_CODE - len(digits))] + digits or "TEAM"
    taken = {DEALER, MAKER, *(one.code for one in members)}
    suffixes = (str(number) if number > 1 else "" for number in count(1))
    codes = (stem[: LONGEST_MEMBER_CODE - len(suffix)] + suffix for suffix in suffixes)
    return market.members.create(code=next(code for code in codes if code not in taken), name=team)


def _dismiss(trader: Trader) -> None:
    if trader.market.round_id:
        redis_links.dismiss(trader.market.round_id, trader.account)
