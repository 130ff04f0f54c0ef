"""Keeps a record of each round of a course, and reads a round again only when something about it has changed."""

import datetime as dt
import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress

from django.db import IntegrityError, transaction
from django.db.models import Count, F, QuerySet
from django.dispatch import receiver
from django.utils import timezone

from .. import jobs
from ..core.problems import ProblemError
from ..history import entries
from ..history.state import as_it_stands
from ..markets.old_rounds import before_deleting
from ..models import Course, Market, Round, Trader
from ..results.outcomes import outcome_of
from ..results.standings import standings
from ..surveillance.models import Ruling, ScoreAdjustment
from ..surveillance.reports import report
from .models import RoundRecord

# A running round changes all the time, and gives only attendance until it is over.
RUNNING_ROUND_READ_EVERY = dt.timedelta(seconds=60)
# Raising it has every round read again, for when a record is to hold something else.
FORMAT = 2


def rounds_of(course: Course) -> QuerySet[Round]:
    """A deleted round still counts, by the record that was kept of it."""
    rounds = Round.with_deleted.filter(market__course=course, market__solo_student=None)
    return rounds.select_related("market").order_by("pk")


def records_of(course: Course, *, fresh: bool = True) -> list[RoundRecord]:
    """Without `fresh` it waits for no journal to be read, and can be behind by one turn of the chore."""
    if fresh:
        update(course)
    records = RoundRecord.objects.filter(round__in=rounds_of(course).values("pk"))
    return list(records.select_related("round__market").order_by("pk"))


def update(course: Course) -> None:
    if _outdated(course):
        jobs.run(_read_outdated, course, group=("gradebook", course.pk))


@receiver(before_deleting)
def keep_records(market: Market, rounds: Sequence[Round], **_signal: object) -> None:
    """Their journals are read for the last time. Their alerts go, since nobody could rule on them afterwards."""
    if market.course:
        update(market.course)
        RoundRecord.objects.filter(round__in=rounds).update(alerts=[])


def _read_outdated(course: Course) -> None:
    # Asked again, since another request's job may have read them while this one waited.
    for played, version in _outdated(course).items():
        record = RoundRecord.objects.filter(round=played).first() or RoundRecord(round=played)
        try:
            _read(played, record)
        except ProblemError:
            record.damaged = True
        record.version = version
        # Another process may have stored it first, or the round may have been deleted meanwhile.
        with suppress(IntegrityError), transaction.atomic():
            record.save()


def _outdated(course: Course) -> dict[Round, str]:
    rounds = list(rounds_of(course).filter(deleted=False))
    records = RoundRecord.objects.filter(round__in=rounds).only("version", "over", "read").in_bulk()
    return {
        played: version
        for played, version in _versions(rounds).items()
        if (record := records.get(played.pk)) is None or (record.version != version and not _can_wait(played, record))
    }


def _versions(rounds: Sequence[Round]) -> dict[Round, str]:
    """A digest of all that can change a round's results: its journal, arrivals, merged seats and rulings."""
    decisions: Counter[int] = Counter()
    for kind in (ScoreAdjustment, Ruling):
        decisions.update(kind.objects.filter(round__in=rounds).values_list("round", flat=True))
    seats = Trader.objects.filter(market__in={played.market_id for played in rounds})
    merges = defaultdict(list)
    for market, *merge in seats.exclude(merged_into=None).order_by("pk").values_list("market", "pk", "merged_into"):
        merges[market].append(merge)
    arrivals = dict(seats.filter(arrived_in=F("market__round")).values_list("arrived_in").annotate(Count("pk")))
    versions = {}
    for played in rounds:
        # The journal of a round that has been followed by another is closed.
        journal = entries.last_sequence(played.pk) if played.pk == played.market.round_id else None
        facts = (played.finished, journal, arrivals.get(played.pk), merges[played.market_id], decisions[played.pk])
        versions[played] = hashlib.sha256(repr((FORMAT, facts)).encode()).hexdigest()
    return versions


def _can_wait(played: Round, record: RoundRecord) -> bool:
    if record.over or played.finished or timezone.now() - record.read > RUNNING_ROUND_READ_EVERY:
        return False
    with suppress(ProblemError), as_it_stands(played.pk) as live:
        return not live.classroom.arrangements.timer.ended
    return False


def _read(played: Round, record: RoundRecord) -> None:
    outcome = outcome_of(played)
    results = [result for result in standings(played, everyone=True, outcome=outcome) if result.present]
    # A student who changes teams later was still in the old one for this round.
    teams = {seat: team for seat, _score, _traded, team in record.scores} if record.over else {}
    record.over, record.damaged = outcome.ended or played.finished, False
    record.leaderboard = outcome.leaderboard
    # A seat remembers only the last round that it came to.
    record.present = sorted({*record.present, *(result.trader.pk for result in results)})
    record.scores = [
        [
            *(result.trader.pk, result.adjusted, not outcome.attendance.active.isdisjoint(result.accounts)),
            teams.get(result.trader.pk, result.trader.member.name),
        ]
        for result in results
    ]
    record.parts = {one.trader.pk: [one.profit, one.fines, one.dropped, one.luck, one.adjustment] for one in results}
    has_trading = any(traded for _seat, _score, traded, _team in record.scores)
    if has_trading and record.held is None:
        record.held = timezone.now() if record.version else played.started
    seats = {result.trader.account: result.trader.pk for result in results}
    record.alerts = _open_alerts(played, seats) if record.over and has_trading else []


def _open_alerts(played: Round, seats: dict[str, int]) -> list[list[int]]:
    # Each call reads a few seconds' worth of the journal.
    while not (found := report(played)).complete:
        pass
    return [[seats[one] for one in alert.traders if one in seats] for alert in found.alerts if alert.status == "open"]
