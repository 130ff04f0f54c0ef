"""Starting a market: its members, and the first entries of a round's journal."""

import datetime as dt
import secrets
from collections.abc import Iterable

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from exchange_sim.cases import Case
from exchange_sim.cases.case import FIRMS
from exchange_sim.cases.documents import as_json
from exchange_sim.cases.rounds import opening_moves
from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.engine import calendar
from exchange_sim.engine.events import Rejected
from exchange_sim.engine.vocabulary import RefusalError
from exchange_sim.worker.live_market import LiveMarket

from ..history.storage import DatabaseJournal
from ..models import Market, Member, Round, RoundCase


def add_firms(market: Market) -> None:
    Member.objects.bulk_create(Member(market=market, code=code, name=name) for code, name in FIRMS.items())


@transaction.atomic
def start_round(
    market: Market,
    setup: Iterable[AnyCommand],
    case: Case | None = None,
    *,
    waits: bool = False,
    draws_script: bool = True,
) -> Round:
    """Finishes the market's present round, if it has one. No worker has the new one yet, so it is written here.

    The round keeps a copy of the `case`, and draws its steps afresh: without `draws_script`, all but its timed news and
    tenders. With `waits` the round starts paused.
    """
    seed = secrets.randbelow(2**31)
    live = LiveMarket.founded(_latest_trading_day(), seed)
    for command in setup:
        events, _ = live.apply(command)
        if refusal := next((event for event in events if isinstance(event, Rejected)), None):
            raise RefusalError(refusal.reason, refusal.field, refusal.case, **refusal.facts)
    # A step is refused, and so left out, if the instructor has delisted its symbol.
    for command in opening_moves(case, seed, with_script=draws_script, waits=waits):
        live.apply(command)
    live.save()
    market.rounds.update(finished=True)
    market.symbols.all().delete()
    latest = market.rounds.aggregate(number=Max("number"))["number"] or 0
    started = market.round = market.rounds.create(number=latest + 1)
    market.save(update_fields=["round"])
    if case:
        RoundCase.objects.create(round=started, document=as_json(case.document))
    DatabaseJournal().commit(started.pk, live.take_batch())
    return started


def _latest_trading_day() -> dt.date:
    return calendar.first_day(timezone.localdate(), calendar.is_trading_day, -calendar.DAY)
