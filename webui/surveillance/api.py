"""The API of surveillance: alerts, an instructor's rulings on them, and adjustments to scores."""

from typing import Annotated

from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from ninja import Field

from exchange_sim.engine.prices import DOLLAR
from exchange_sim.language import money

from ..core.problems import ProblemError
from ..models import Round
from ..routing.long_rounds import reads_whole_round
from ..routing.routes import Nothing, Router, SeatedRequest, round_of
from . import busts
from .models import LONGEST_REASON, Ruling, ScoreAdjustment
from .reading import reading_of
from .reports import decided_by, report, why_no_bust
from .shapes import Action, Alerts, Busted, NewAdjustment, Reason, ReasonForAlert, Reversal, ScoreChange, ScoreChanges

router = Router("surveillance")

RoundNumber = Annotated[int | None, Field(ge=1, lt=2**31)]
LARGEST_ADJUSTMENT = 1_000_000_000 * DOLLAR


@router.route("GET", "/alerts", role="instructor")
@reads_whole_round
def list_alerts(request: SeatedRequest, round: RoundNumber = None) -> Alerts:  # noqa: A002 - the parameter's public name
    """For instructors: the round's alerts, each with its evidence. An alert is for a person to judge."""
    return report(round_of(request.auth, round))


@router.route("POST", "/alerts/{alert_id}/bust", role="instructor", body=ReasonForAlert)
@reads_whole_round
def bust_alert(request: SeatedRequest, alert_id: str, body: ReasonForAlert, round: RoundNumber = None) -> Busted:  # noqa: A002
    """For instructors: cancels the alert's trades, for both of their sides, unless they have gone to clearing."""
    played = round_of(request.auth, round)
    ruling = _ruling(request, played, alert_id, "bust", body)
    if why := why_no_bust(played):
        raise ProblemError("final", why, status=409)
    if not ruling.trades:
        raise ProblemError("nothing_to_bust", _("This alert's trades are busted already."), status=409)
    return busts.carry_out(ruling)


@router.route("POST", "/alerts/{alert_id}/dismiss", role="instructor", body=ReasonForAlert)
@reads_whole_round
def dismiss_alert(request: SeatedRequest, alert_id: str, body: ReasonForAlert, round: RoundNumber = None) -> Nothing:  # noqa: A002
    """For instructors: sets an alert aside. It opens again if the traders repeat the pattern."""
    _ruling(request, round_of(request.auth, round), alert_id, "dismiss", body).save()
    return Nothing()


@router.route("POST", "/alerts/{alert_id}/reopen", role="instructor", body=ReasonForAlert)
@reads_whole_round
def reopen_alert(request: SeatedRequest, alert_id: str, body: ReasonForAlert, round: RoundNumber = None) -> Nothing:  # noqa: A002
    """For instructors: opens a dismissed alert again."""
    _ruling(request, round_of(request.auth, round), alert_id, "reopen", body).save()
    return Nothing()


@router.route("GET", "/score-adjustments")
def list_score_adjustments(request: SeatedRequest, round: RoundNumber = None) -> ScoreChanges:  # noqa: A002
    """The round's adjustments to scores, with their reasons. A student gets only their own."""
    seat = request.auth
    rows = _adjustments(request).filter(round=round_of(seat, round))
    if not seat.viewer.instructor:
        rows = rows.filter(Q(trader=seat.trader_id) | Q(trader__merged_into=seat.trader_id))
    return ScoreChanges([_change(row) for row in rows])


@router.route("POST", "/score-adjustments", role="instructor", body=NewAdjustment)
def adjust_score(request: SeatedRequest, body: NewAdjustment, round: RoundNumber = None) -> ScoreChange:  # noqa: A002
    """For instructors: adds an amount to a student's adjusted profit, in any round. Their cash does not change."""
    played = round_of(request.auth, round)
    students = played.market.traders.filter(instructor=False, erased=False)
    if (student := next((one for one in students if one.account == body.account), None)) is None:
        raise ProblemError("unknown_student", _("This market has no such student."), "account", status=404)
    if not 0 < abs(body.amount) <= LARGEST_ADJUSTMENT:
        why = _("Give an amount other than zero, of at most %s either way.") % money(LARGEST_ADJUSTMENT)
        raise ProblemError("bad_request", why, "amount")
    reason, by = _checked(body.reason), request.auth.trader_id
    return _change(
        ScoreAdjustment.objects.create(round=played, trader=student, amount=body.amount, reason=reason, by_id=by)
    )


@router.route("POST", "/score-adjustments/{adjustment_id}/take-back", role="instructor", body=Reason)
def take_back_adjustment(request: SeatedRequest, adjustment_id: int, body: Reason) -> ScoreChange:
    """For instructors: takes an adjustment back. It stays on the record, with both reasons."""
    if (row := _adjustments(request).filter(pk=adjustment_id).first()) is None:
        raise ProblemError("not_found", _("This market has no such adjustment."), status=404)
    reversal = ScoreAdjustment(round_id=row.round_id, trader=row.trader, amount=-row.amount, reverses=row)
    reversal.reason, reversal.by_id = _checked(body.reason), request.auth.trader_id
    try:
        with transaction.atomic():
            reversal.save()
    except IntegrityError:
        raise ProblemError("taken_back", _("This adjustment was taken back already."), status=409) from None
    return _change(row)


def _ruling(request: SeatedRequest, played: Round, alert_id: str, action: Action, body: ReasonForAlert) -> Ruling:
    """It is not saved yet. A bust goes from the latest trade back, which leaves the least to work out again."""
    ruling = Ruling(round=played, action=action, reason=_checked(body.reason), by_id=request.auth.trader_id)
    with reading_of(played) as reading:
        if (alert := next((one for one in reading.monitor.alerts if one.key == alert_id), None)) is None:
            raise ProblemError("not_found", _("This round has no such alert."), status=404)
        latest = alert.latest.sequence
        ruling.kind, ruling.accounts = alert.kind, list(alert.traders)
        ruling.up_to = latest if body.latest is None else min(max(body.latest, 0), latest)
        if action == "bust":
            fills = sorted(alert.trades.values(), key=lambda fill: fill.moment, reverse=True)
            ruling.trades = [one.trade.number for one in fills if one.quantity and one.moment.sequence <= ruling.up_to]
    return ruling


def _checked(reason: str) -> str:
    if not 0 < len(reason) <= LONGEST_REASON:
        raise ProblemError("bad_request", _("Give a reason, of at most %d characters.") % LONGEST_REASON, "reason")
    return reason


def _adjustments(request: SeatedRequest) -> QuerySet[ScoreAdjustment]:
    rows = ScoreAdjustment.objects.filter(round__market=request.auth.market_id, reverses=None)
    return rows.select_related("by", "trader__merged_into", "reversal__by")


def _change(row: ScoreAdjustment) -> ScoreChange:
    student, back = row.trader.merged_into or row.trader, getattr(row, "reversal", None)
    reversal = back and Reversal(back.reason, decided_by(back), back.made)
    return ScoreChange(
        row.pk, student.account, student.name, row.amount, row.reason, decided_by(row), row.made, reversal
    )
