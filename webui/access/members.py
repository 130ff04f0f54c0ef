"""Which member firm a new seat belongs to."""

import re
import unicodedata
from itertools import count

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from exchange_sim.engine.vocabulary import DEALER, MAKER

from ..core.problems import ProblemError
from ..models import Market, Member

LONGEST_MEMBER_CODE = 6


def smallest_member(market: Market) -> Member:
    students = Count("traders", filter=Q(traders__instructor=False, traders__removed=False))
    member = market.members.annotate(size=students).order_by("size", "id").first()
    if member is None:
        raise ProblemError("no_members", _("This market has no member firms yet."), "code", status=409)
    return member


def member_for(market: Market, team: str) -> Member:
    """The firm with the team's name or code, which is made if the market has none."""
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
