"""The held order's way: it is held, voted on, sent, and found again in the journal."""

import secrets

import msgspec
from django.db import transaction
from django.utils.translation import gettext as _
from msgspec import Raw
from msgspec.structs import replace

from exchange_sim.classroom.accounts import qualified
from exchange_sim.engine.commands import NewOrder
from exchange_sim.engine.events import Accepted, Rejected
from exchange_sim.teaching import held_orders
from exchange_sim.teaching.held_orders import Outcome
from exchange_sim.views.plain import encoded

from ..access.seats import Seat
from ..core.problems import ProblemError
from ..history import entries
from ..history.state import as_it_stands
from ..teaching.api import polls
from ..teaching.models import HeldOrder, Poll
from .sending import despite_pause, send


def held_in(seat: Seat) -> HeldOrder | None:
    return HeldOrder.objects.filter(round_id=seat.round_id).select_related("poll").first()


def order_of(held: HeldOrder) -> NewOrder:
    return msgspec.convert(held.order, NewOrder)


def dismiss(seat: Seat) -> None:
    held = HeldOrder.objects.filter(round_id=seat.round_id)
    with transaction.atomic():
        closed = Poll.objects.filter(pk__in=held.values("poll"), closed=False).update(closed=True)
        held.delete()
    if closed:
        polls.announce(seat)


def hold(seat: Seat, order: NewOrder, entry: int | None = None) -> None:
    """Replaces the order that was held before. With its `entry`, it is one that has been sent already."""
    dismiss(seat)
    fields = {"order": msgspec.to_builtins(order), "entry": entry}
    HeldOrder.objects.update_or_create(round_id=seat.round_id, defaults=fields)


def ask(seat: Seat, held: HeldOrder) -> None:
    """The last choice is right if the order does what no other choice says."""
    order = order_of(held)
    with as_it_stands(seat.round_id) as live:
        outcomes = held_orders.likely_outcomes(live.engine, order)
        expected = held_orders.outcome_under(live.engine, order, None)
        act = held_orders.book_before(live.engine, order)
    question = polls.PollQuestion(
        text=_("Who gets what?"),
        choices=[*map(held_orders.tell_outcome, outcomes), _("Something else")],
        note=_("This order is about to meet this book."),
        members=list(seat.members),
        act=Raw(encoded(act)),
        live=True,
    )
    with transaction.atomic():
        held.poll = polls.open_poll(seat, question, right=outcomes.index(expected), explanation=[])
        held.outcomes = outcomes
        held.save(update_fields=["poll", "outcomes"])
    polls.announce(seat)


def has_moved(seat: Seat, held: HeldOrder) -> bool:
    """Whether the visible book would give another outcome than when the open vote began."""
    if held.poll is None or held.poll.closed or held.poll.locked:
        return False
    with as_it_stands(seat.round_id) as live:
        outcome = held_orders.outcome_under(live.engine, order_of(held), None)
    return outcome != msgspec.convert(held.outcomes, list[Outcome])[held.poll.right]


def send_now(seat: Seat, order: NewOrder) -> tuple[int, Outcome] | None:
    """The order's entry in the journal and its outcome, or None while it is in a speed bump."""
    with as_it_stands(seat.round_id) as live:
        after, commands = live.sequence, despite_pause(live.classroom, [order])
    send(seat, commands)
    return _arrival(seat, order, after)


def release(seat: Seat, held: HeldOrder) -> None:
    """Sends the order, which acts once however often it is sent. Voting closes first, since fills are public."""
    order, vote = order_of(held), Poll.objects.filter(pk=held.poll_id or 0, closed=False, revealed=False)
    # It may be dismissed from another screen meanwhile, and saving the model would then fail.
    row = HeldOrder.objects.filter(pk=held.pk)
    if held.sent_after is None:
        held.sent_after = entries.last_sequence(seat.round_id)
        row.update(sent_after=held.sent_after)
    vote.update(locked=True)
    try:
        arrival = _arrival(seat, order, held.sent_after) or send_now(seat, order)
    except ProblemError as problem:
        # Without an answer from the worker, the order may yet have gone in.
        if problem.reason != "unavailable":
            vote.update(locked=False)
            # The journal remembers the refusal under the old id.
            renamed = replace(order, id=qualified(seat.account, secrets.token_hex(6)))
            row.update(order=msgspec.to_builtins(renamed), sent_after=None)
        raise
    if arrival is None:
        return
    entry, outcome = arrival
    with transaction.atomic():
        row.update(entry=entry)
        if poll := vote.first():
            _reveal(poll, msgspec.convert(held.outcomes, list[Outcome]), outcome)
    if poll:
        polls.announce(seat)


def _arrival(seat: Seat, order: NewOrder, after: int) -> tuple[int, Outcome] | None:
    naming = entries.containing("events", [msgspec.json.encode(order.id).decode()])
    for entry in entries.read(seat.round_id, after, matching=naming):
        for event in entry.events:
            accepted = isinstance(event, Accepted) and event.terms.id == order.id
            if accepted or (isinstance(event, Rejected) and event.id == order.id):
                return entry.sequence, held_orders.outcome_of(order, entry.events)
    return None


def _reveal(poll: Poll, choices: list[Outcome], outcome: Outcome) -> None:
    """The answer is what really traded. It is scored only if the book that the class saw would have given it."""
    right = choices.index(outcome) if outcome in choices else len(choices)
    poll.explanation = [f"{held_orders.tell_outcome(outcome)}."]
    if right != poll.right:
        poll.scored = False
        poll.explanation.append(_("The book had moved, or held hidden orders, so this question is not scored."))
    poll.right, poll.revealed = right, True
    poll.save(update_fields=["right", "revealed", "scored", "explanation"])
