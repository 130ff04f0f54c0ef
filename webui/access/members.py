"""Which member firm a seat belongs to, and saving many seats with their firms."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from exchange_sim.engine.vocabulary import DEALER, MAKER

from ..core.problems import ProblemError
from ..models import Market, Member, Trader
from ..models.bulk import Rows, plan_then_write

LONGEST_MEMBER_CODE = 6
# Listing or seating more students than this is heavy work.
LARGE_CLASS = 200


class Firms:
    """Deals out a market's firms to many students, with one query. Firms that it makes are in `new`, unsaved."""

    def __init__(self, market: Market) -> None:
        students = Count("traders", filter=Q(traders__instructor=False, traders__removed=False))
        self.market = market
        self.new: list[Member] = []
        self._by_code: dict[str, Member] = {}
        self._by_name: dict[str, Member] = {}
        self._sizes: dict[str, int] = {}
        for member in market.members.annotate(size=students).order_by("id"):
            self._add(member, member.size)

    def smallest(self) -> Member:
        if not self._sizes:
            raise ProblemError("no_members", _("This market has no member firms yet."), "code", status=409)
        return self._by_code[min(self._sizes, key=self._sizes.__getitem__)]

    def of_team(self, team: str) -> Member:
        """The firm with the team's name or code, which is made if the market has none."""
        if team.casefold() not in self._by_name:
            self.new.append(Member(market=self.market, code=self._free_code(team), name=team))
            self._add(self.new[-1], 0)
        return self._by_name[team.casefold()]

    def place(self, seat: Trader, team: str) -> None:
        """Puts a seat in its team's firm or, with no team, in the smallest."""
        if seat.pk:
            self._sizes[seat.member.code] -= 1
        seat.member = self.of_team(team) if team else self.smallest()
        self._sizes[seat.member.code] += 1

    def _add(self, member: Member, size: int) -> None:
        self._by_code[member.code], self._sizes[member.code] = member, size
        for name in (member.code, member.name):
            self._by_name.setdefault(name.casefold(), member)

    def _free_code(self, team: str) -> str:
        # "Team 12" becomes TEAM12, and "Les Ours" LESO.
        plain = unicodedata.normalize("NFKD", team).upper()
        digits = re.sub(r"[^0-9]", "", plain)[-3:]
        stem = re.sub(r"[^A-Z]", "", plain)[: min(4, LONGEST_MEMBER_CODE - len(digits))] + digits or "TEAM"
        suffixes = (str(number) if number > 1 else "" for number in count(1))
        codes = (stem[: LONGEST_MEMBER_CODE - len(suffix)] + suffix for suffix in suffixes)
        return next(code for code in codes if code not in self._by_code and code not in (DEALER, MAKER))


class Seating(NamedTuple):
    """Firms and seats that are ready to be saved. The sockets of the `changed` seats must then be closed."""

    firms: list[Member]
    seats: Rows
    changed: Sequence[Trader] = ()


def save_seating(market: Market, plan: Callable[[], Seating], *depends_on: QuerySet[Any]) -> Seating:
    """All or nothing. The plan is made again if the market's seats or firms change while it is being made."""
    # As text, because decoding the identifiers would take longer than all the writing.
    identifiers = Cast("identifiers", TextField())
    seats = market.traders.order_by("id").values_list("id", "removed", "member", "name", identifiers)

    def write(planned: Seating) -> None:
        Member.objects.bulk_create(planned.firms)
        planned.seats.save()

    watched = [seats, market.members.values_list(), *depends_on]
    return plan_then_write(Market.objects.filter(pk=market.pk), watched, plan, write)


def smallest_member(market: Market) -> Member:
    return Firms(market).smallest()
