"""What a market that was traded alone earned, and how an instructor's rulings change that."""

import math
from contextlib import suppress
from fractions import Fraction

from exchange_sim.cases import Case
from exchange_sim.classroom.commands import Tender
from exchange_sim.clearing.events import Deposited

from .. import jobs
from ..core.problems import ProblemError
from ..history import entries
from ..history.restatements import restatements
from ..history.rows import trades_of
from ..history.state import as_it_stands
from ..models import Round
from ..results.standings import standings
from ..surveillance.reports import report
from .attempts import changing
from .content import least_shares
from .marks import announce
from .models import Attempt


def result_of(played: Round, case: Case, *, left: bool) -> dict[str, int]:
    """For the attempt's fields. `left` is whether the student ended or abandoned the market."""
    if (result := next(iter(standings(played, removed_too=True)), None)) is None:
        return {}
    account = result.trader.account
    shares = sum(row.quantity for row in trades_of(played.pk, [account]) if row.buyer != row.seller)
    with as_it_stands(played.pk) as live:
        arranged, elapsed, marks = (
            live.classroom.arrangements,
            live.classroom.elapsed(),
            live.classroom.exchange.marks(),
        )
        tenders = [item for item in arranged.bulletins.items.values() if isinstance(item.content, Tender)]
        took_a_tender = any(item.answers.get(account) for item in tenders)
        remaining = max((arranged.length or 0) - elapsed, 0) if left else 0
    holding = _holding_score(played, case, account, marks)
    return {
        "score": result.adjusted - holding,
        "holding": holding,
        "traded": took_a_tender or shares > 0,
        "too_few_shares": not took_a_tender and shares < least_shares(case),
        "seconds_run": elapsed // 1_000,
        "seconds_left": math.ceil(remaining / 1_000),
    }


def _holding_score(played: Round, case: Case, account: str, marks: dict[str, int]) -> int:
    """What the student would have scored by only keeping the starting shares."""
    if not case.round.shares:
        return 0
    events = (
        one for entry in entries.read(played.pk, matching=entries.with_events("deposited")) for one in entry.events
    )
    if (start := next((one for one in events if isinstance(one, Deposited) and one.account == account), None)) is None:
        return 0
    # A split or a dividend lowers the price, and takes nothing from a holder.
    restated = restatements(played)
    prices = (
        marks[name] * math.prod(Fraction(one.before, one.after) for one in restated.get(name, ()) if one.after)
        for name in (one.symbol for one in case.symbols)
    )
    profit = round(case.round.cash + case.round.shares * sum(prices)) - start.worth
    return min(profit, 0) if case.scoring.speculation == "losses_only" else profit


def review_next() -> None:
    """Surveillance reads each market once it is in, so that no page of marks has to."""
    unread = Attempt.objects.filter(open_alerts=None, score__isnull=False, student__isnull=False)
    if attempt := unread.filter(solo__market__round__isnull=False).order_by("?").first():
        jobs.run(review, attempt.pk)


def follow_decision(round_id: int) -> None:
    """After a ruling or an adjustment in any round. If this fails, `review_next` makes up for it."""
    attempts = Attempt.objects.filter(solo__market__round=round_id, score__isnull=False)
    if attempt := attempts.first():
        attempts.update(open_alerts=None)
        jobs.run(review, attempt.pk)


def review(attempt_id: int) -> None:
    """Stores the attempt's open alerts, and its score with the instructor's adjustments."""
    attempt = Attempt.objects.filter(pk=attempt_id).select_related("assignment", "solo__market__round").first()
    if not (attempt and attempt.solo.market and (played := attempt.solo.market.round)):
        return
    score, alerts = attempt.score, 0
    # A market that cannot be read keeps the score that it had.
    with suppress(ProblemError):
        # Each call reads a few seconds' worth of the journal.
        while not (found := report(played)).complete:
            pass
        alerts = sum(alert.status == "open" for alert in found.alerts)
        score = next((one.adjusted - attempt.holding for one in standings(played, removed_too=True)), score)
    with changing(attempt.assignment) as assignment:
        Attempt.objects.filter(pk=attempt_id).update(score=score, open_alerts=alerts)
        if score != attempt.score:
            announce(assignment, [attempt.student_id])
