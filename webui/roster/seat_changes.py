"""An instructor's changes to students' seats."""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.engine.commands import Suspend
from exchange_sim.files.identities import EMAIL, STUDENT_ID, SYSTEM_ID, UNKNOWN, Identifier, Identity
from exchange_sim.files.rosters import LONGEST, LONGEST_EMAIL
from exchange_sim.worker.messages import Send, key_for

from ..access.seats import clean_name
from ..core import redis_client
from ..core.problems import ProblemError
from ..history.attendance import active_accounts, present_now
from ..history.rows import orders_in
from ..history.state import as_it_stands
from ..live import worker_client
from ..models import Market, Trader
from ..models.people import new_personal_code
from ..surveillance.erasing import erase_name
from ..teaching.models import Prediction


def edit(trader: Trader, *, member: str | None, name: str | None, student_id: str | None, email: str | None) -> None:
    """What is None stays as it is."""
    before = trader.name, trader.member_id
    if member is not None:
        if (firm := trader.market.members.filter(code=member).first()) is None:
            raise ProblemError("unknown_member", _("This market has no member '%s'.") % member[:20], "member")
        trader.member = firm
    if name is not None:
        trader.name = clean_name(name)
    if student_id is not None:
        _replace_identifier(trader, Identifier(STUDENT_ID, student_id.strip()), trader.student_id, LONGEST)
    if email is not None:
        _replace_identifier(trader, Identifier(EMAIL, email.strip()), trader.email, LONGEST_EMAIL)
    with transaction.atomic():
        trader.save(update_fields=["member", "name", "student_id", "email", "identifiers"])
        trader.merged.update(name=trader.name)
    if (trader.name, trader.member_id) != before:
        dismiss(trader)


def _replace_identifier(trader: Trader, new: Identifier, old: str, longest: int) -> None:
    if new.text == old:
        return
    if len(new.text) > longest or any(unicodedata.category(character) in ("Cc", "Cs") for character in new.text):
        raise ProblemError(
            "bad_request",
            ngettext(
                "This is at most %d character of ordinary text.",
                "This is at most %d characters of ordinary text.",
                longest,
            )
            % longest,
            new.kind,
        )
    for other in trader.market.traders.filter(removed=False).exclude(pk=trader.pk) if new.text else ():
        shown = [Identifier(STUDENT_ID, other.student_id), Identifier(EMAIL, other.email)]
        if new.comparable() in Identity(other.name, [*shown, *other.known_as]).identifiers:
            why = _("%(name)s has %(id)s already. If they are the same student, merge the two seats.")
            raise ProblemError("taken", why % {"name": other.name, "id": new.text}, new.kind, status=409)
    kinds = (EMAIL,) if new.kind == EMAIL else (STUDENT_ID, UNKNOWN, SYSTEM_ID)
    others = [one for one in trader.known_as if not (one.kind in kinds and one.text == old)]
    trader.identify([new, *others] if new.text else others)


def merge(trader: Trader, into: Trader) -> Trader:
    """Returns the one seat that is left. Both codes and all keys open it, and the results of both count for it.

    It has the name, firm and code of `into`, unless only the other is on the class list.
    It goes on in the account that has traded last in this round, because an account's positions cannot be moved.
    """
    if trader.pk == into.pk:
        raise ProblemError("bad_request", _("Choose another seat to merge this one with."), "into")
    named, other = (trader, into) if trader.rostered and not into.rostered else (into, trader)
    kept, closed = _in_order_of_use(named, other)
    name, member, codes = named.name, named.member, (named.personal_code, other.personal_code)
    with transaction.atomic():
        if any(one.removed for one in Trader.objects.select_for_update().filter(pk__in=(kept.pk, closed.pk))):
            raise ProblemError("unknown_student", _("This market has no such student."), "into", status=404)
        kept.identify([*named.known_as, *other.known_as])
        closed.identify([])
        kept.rostered, kept.member = named.rostered, member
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
        _shut_out(trader)
    dismiss(trader)


def remove(traders: Sequence[Trader]) -> None:
    """Closes seats of one market for good. Their trades stay on the record."""
    with transaction.atomic():
        for trader in traders:
            _shut_out(trader)
            Trader.objects.filter(pk=trader.pk).update(removed=True, address="")
    if traders:
        _close(traders[0].market, traders)


def erase(traders: Sequence[Trader]) -> None:
    """Removes them too. The journal knows only accounts, so the trades stay, under the account's name."""
    remove([trader for trader in traders if not trader.removed])
    with transaction.atomic():
        for trader in traders:
            seats = Trader.objects.filter(Q(pk=trader.pk) | Q(merged_into=trader))
            Prediction.objects.filter(trader__in=seats).delete()
            erase_name(trader)
            seats.update(name=trader.account, student_id="", email="", identifiers=[], address="", erased=True)


def dismiss(trader: Trader) -> None:
    if trader.market.round_id:
        redis_client.dismiss(trader.market.round_id, trader.account)


def _shut_out(trader: Trader) -> None:
    for seat in (trader, *trader.merged.all()):
        seat.personal_code = new_personal_code()
        seat.save(update_fields=["personal_code"])
    trader.keys.all().delete()


def _close(market: Market, traders: Sequence[Trader]) -> None:
    if not market.round_id:
        return
    for trader in traders:
        redis_client.dismiss(market.round_id, trader.account)
    if not market.archived:
        commands = [Suspend(trader=trader.account, cancel=True) for trader in traders]
        # With no worker the orders stay, and the seats are closed all the same.
        with suppress(ProblemError):
            worker_client.send_all(market.round_id, [Send(key_for("exchange", one, None), one) for one in commands])
