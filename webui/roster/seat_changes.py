"""An instructor's changes to students' seats."""

import time
from collections.abc import Sequence
from contextlib import suppress

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange_sim.classroom.accounts import trader_account
from exchange_sim.engine.commands import Suspend
from exchange_sim.worker.messages import Send, key_for

from .. import jobs
from ..access.seats import clean_name
from ..core import redis_client
from ..core.problems import ProblemError
from ..history.attendance import active_accounts, present_now
from ..history.rows import orders_in
from ..history.state import as_it_stands
from ..live import worker_client
from ..models import Key, Market, Trader
from ..models.bulk import Rows
from ..models.people import new_personal_code
from ..surveillance.erasing import without_names
from ..teaching.models import Prediction
from .identifiers import replace_identifiers

SENT_AT_ONCE = 25
LONGEST_REST_SECONDS = 0.1


def require_no_course(trader: Trader) -> None:
    if trader.course_student_id:
        why = _("This seat belongs to a student of a course. Make this change on the course's roster.")
        raise ProblemError("in_course", why, status=409)


def edit(trader: Trader, *, member: str | None, name: str | None, student_id: str | None, email: str | None) -> None:
    """What is None stays as it is."""
    before, listed_as = (trader.name, trader.member_id), (trader.name, trader.student_id, trader.email)
    if member is not None:
        if (firm := trader.market.members.filter(code=member).first()) is None:
            raise ProblemError("unknown_member", _("This market has no member '%s'.") % member[:20], "member")
        trader.member = firm
    if name is not None:
        trader.name = clean_name(name)
    replace_identifiers(trader, trader.market.traders.filter(removed=False).exclude(pk=trader.pk), student_id, email)
    if (trader.name, trader.student_id, trader.email) != listed_as:
        require_no_course(trader)
    with transaction.atomic():
        trader.save(update_fields=["member", "name", "student_id", "email", "identifiers"])
        trader.merged.update(name=trader.name)
    if (trader.name, trader.member_id) != before:
        dismiss(trader)


def merge(trader: Trader, into: Trader) -> Trader:
    """Returns the one seat that is left. Both codes and all keys open it, and the results of both count for it.

    It has the name, firm and code of `into`, unless only the other is on the class list.
    It goes on in the account that has traded last in this round, because an account's positions cannot be moved.
    """
    if trader.pk == into.pk:
        raise ProblemError("bad_request", _("Choose another seat to merge this one with."), "into")
    if trader.course_student_id and into.course_student_id:
        raise ProblemError("in_course", _("These seats belong to two students of the course."), "into", status=409)
    listed = trader.course_student_id or (trader.rostered and not into.rostered)
    named, other = (trader, into) if listed else (into, trader)
    kept, closed = _in_order_of_use(named, other)
    name, member, codes = named.name, named.member, (named.personal_code, other.personal_code)
    with transaction.atomic():
        if any(one.removed for one in Trader.objects.select_for_update().filter(pk__in=(kept.pk, closed.pk))):
            raise ProblemError("unknown_student", _("This market has no such student."), "into", status=404)
        kept.identify([*named.known_as, *other.known_as])
        closed.identify([])
        kept.rostered, kept.member, kept.course_student = named.rostered, member, named.course_student
        closed.course_student = None
        kept.name = closed.name = name
        closed.removed, closed.merged_into, closed.rostered = True, kept, False
        # No two seats may have one code, even for a moment.
        Trader.objects.filter(pk=kept.pk).update(personal_code=new_personal_code())
        kept.personal_code, closed.personal_code = codes
        closed.save()
        kept.save()
        closed.merged.update(merged_into=kept)
        kept.merged.update(name=name)
        closed.keys.update(trader=kept)
        answered = Prediction.objects.filter(trader=kept).values("poll")
        Prediction.objects.filter(trader=closed).exclude(poll__in=answered).update(trader=kept)
    dismiss(kept)
    _close(closed.market, [closed])
    return kept


def _in_order_of_use(*seats: Trader) -> list[Trader]:
    market = seats[0].market
    here, orders = present_now(market), orders_in(market.round_id or 0)
    with as_it_stands(market.round_id or 0) as live:
        active = active_accounts(market.round_id or 0, live.classroom)

    def use(seat: Trader) -> tuple[int, bool, bool]:
        last = orders.filter(account=seat.account, status__not="rejected").last()
        return last.id if last else 0, seat.account in active, seat.pk in here

    return sorted(seats, key=use, reverse=True)


def renew_code(trader: Trader) -> None:
    """Gives the seat a new personal code, and revokes its old codes and its keys."""
    with transaction.atomic():
        _shut_out([trader], _with_new_codes(_and_merged([trader])))
    trader.refresh_from_db(fields=["personal_code"])
    dismiss(trader)


def remove(traders: Sequence[Trader]) -> None:
    """Closes seats of one market. Their trades stay on the record."""
    if not traders:
        return
    closing = _with_new_codes(_and_merged(traders))
    with transaction.atomic():
        _shut_out(traders, closing)
        _and_merged(traders).update(removed=True, address="")
    _close(traders[0].market, traders)


def erase(traders: Sequence[Trader]) -> None:
    """Removes them too. The journal knows only accounts, so the trades stay, under the account's name."""
    if not traders:
        return
    jobs.report(_("Erasing personal data…"))
    still_open, seats = [trader for trader in traders if not trader.removed], _and_merged(traders)
    closing, decisions = _with_new_codes(_and_merged(still_open)), without_names(traders)
    renamed = [Trader(pk=pk, name=trader_account(into or pk)) for pk, into in seats.values_list("pk", "merged_into")]
    names = Rows(Trader, renamed, ["name"])
    with transaction.atomic():
        _shut_out(still_open, closing)
        Prediction.objects.filter(trader__in=seats).delete()
        for decision in decisions:
            decision.save(update_fields=["reason"])
        names.save()
        seats.update(student_id="", email="", identifiers=[], address="", removed=True, erased=True)
    _close(traders[0].market, still_open)


def dismiss(trader: Trader) -> None:
    if trader.market.round_id:
        redis_client.dismiss(trader.market.round_id, trader.account)


def _and_merged(traders: Sequence[Trader]) -> QuerySet[Trader]:
    chosen = [trader.pk for trader in traders]
    return Trader.objects.filter(Q(pk__in=chosen) | Q(merged_into__in=chosen))


def _with_new_codes(seats: QuerySet[Trader]) -> Rows:
    renewed = (Trader(pk=pk, personal_code=new_personal_code()) for pk in seats.values_list("pk", flat=True))
    return Rows(Trader, renewed, ["personal_code"])


def _shut_out(traders: Sequence[Trader], new_codes: Rows) -> None:
    new_codes.save()
    Key.objects.filter(trader__in=traders).delete()


def _close(market: Market, traders: Sequence[Trader]) -> None:
    if not market.round_id:
        return
    for trader in traders:
        redis_client.dismiss(market.round_id, trader.account)
    # A change to a course reaches all its markets, and waking each of them would run its clock.
    if not market.archived and (market.course_id is None or _may_have_orders(market.round_id, traders)):
        commands = [Suspend(trader=trader.account, cancel=True) for trader in traders]
        # With no worker the orders stay, and the seats are closed all the same.
        with suppress(ProblemError):
            _send_slowly(market.round_id, [Send(key_for("exchange", one, None), one) for one in commands])


def _send_slowly(round_id: int, messages: list[Send]) -> None:
    """Other classes share the worker, so it gets a few at a time, and rests for twice as long as it took over them."""
    rest = 0.0
    for start in range(0, len(messages), SENT_AT_ONCE):
        time.sleep(rest)
        jobs.report(_("Closing the seats…"), start, len(messages))
        began = time.monotonic()
        worker_client.send_all(round_id, messages[start : start + SENT_AT_ONCE])
        rest = min(2 * (time.monotonic() - began), LONGEST_REST_SECONDS)


def _may_have_orders(round_id: int, traders: Sequence[Trader]) -> bool:
    with suppress(ProblemError), as_it_stands(round_id) as live:
        arranged = live.classroom.arrangements
        return not arranged.timer.ended and any(trader.account in arranged.enrolled for trader in traders)
    return False
