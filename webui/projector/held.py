"""The held order's way: it is held, voted on, sent, and found again in the journal."""

import secrets
from collections.abc import Sequence

import msgspec
from django.db import transaction
from django.utils.translation import gettext as _
from msgspec import Raw
from msgspec.structs import replace

from exchange_sim.classroom.accounts import qualified
from exchange_sim.engine.commands import Instruction, action_of
from exchange_sim.engine.events import Accepted, Rejected
from exchange_sim.teaching import held_orders
from exchange_sim.teaching.held_orders import Demonstration, Holdable, Outcome
from exchange_sim.views.plain import encoded

from ..access.seats import Seat
from ..core.problems import ProblemError
from ..history import entries
from ..history.playback import playback_after, played_entries
from ..history.state import as_it_stands
from ..teaching import poll_wording
from ..teaching.api import polls
from ..teaching.models import HeldOrder, Poll
from ..teaching.poll_wording import PollQuestion, Wording
from .sending import despite_pause, send


def held_in(seat: Seat) -> HeldOrder | None:
    return HeldOrder.objects.filter(round_id=seat.round_id).select_related("poll").first()


def demonstration(seat: Seat, commands: Sequence[Holdable]) -> Demonstration:
    return Demonstration(_new_id(seat), list(commands))


def demonstration_of(held: HeldOrder) -> Demonstration:
    return msgspec.convert(held.order, Demonstration)


def dismiss(seat: Seat) -> None:
    held = HeldOrder.objects.filter(round_id=seat.round_id)
    with transaction.atomic():
        closed = Poll.objects.filter(pk__in=held.values("poll"), closed=False).update(closed=True)
        held.delete()
    if closed:
        polls.announce(seat)


def hold(seat: Seat, shown: Demonstration, entry: int | None = None) -> None:
    """Replaces the order that was held before. With its `entry`, it is one that has been sent already."""
    dismiss(seat)
    fields = {"order": msgspec.to_builtins(shown), "entry": entry}
    HeldOrder.objects.update_or_create(round_id=seat.round_id, defaults=fields)


def ask(seat: Seat, held: HeldOrder) -> None:
    """The last choice is right if the order does what no other choice says."""
    shown = demonstration_of(held)
    with as_it_stands(seat.round_id) as live:
        outcomes = held_orders.likely_outcomes(live.engine, shown)
        expected = held_orders.outcome_under(live.engine, shown, None)
        act = held_orders.book_before(live.engine, shown)
        in_line = held_orders.members_in_line(live.engine, shown)

    def worded() -> Wording:
        title = held_orders.title_of(shown, held_orders.whole_class(shown))
        question = PollQuestion(
            text=_("Who gets what?"),
            choices=[*(held_orders.tell_outcome(outcome, in_line) for outcome in outcomes), _("Something else")],
            note=_("This order is about to meet this book."),
            members=list(seat.members),
            act=Raw(encoded(replace(act, title=title))),
            live=True,
            incoming_member=shown.member,
        )
        return Wording(question, [])

    with transaction.atomic():
        held.poll = polls.open_poll(seat, worded, right=outcomes.index(expected))
        held.outcomes = outcomes
        held.save(update_fields=["poll", "outcomes"])
    polls.announce(seat)


def has_moved(seat: Seat, held: HeldOrder) -> bool:
    """Whether the visible book would give another outcome than when the open vote began."""
    if held.poll is None or held.poll.right is None or held.poll.closed or held.poll.locked:
        return False
    with as_it_stands(seat.round_id) as live:
        outcome = held_orders.outcome_under(live.engine, demonstration_of(held), None)
    return outcome != msgspec.convert(held.outcomes, list[Outcome])[held.poll.right]


def send_now(seat: Seat, shown: Demonstration) -> tuple[int, Outcome] | None:
    """The order's entry in the journal and its outcome, or None while it is in a speed bump."""
    with as_it_stands(seat.round_id) as live:
        after, commands = live.sequence, despite_pause(live.classroom, shown.commands)
    send(seat, commands, shown.id)
    return _arrival(seat, shown, after)


def release(seat: Seat, held: HeldOrder) -> None:
    """Sends the order, which acts once however often it is sent. Voting closes first, since fills are public."""
    shown, vote = demonstration_of(held), Poll.objects.filter(pk=held.poll_id or 0, closed=False, revealed=False)
    # It may be dismissed from another screen meanwhile, and saving the model would then fail.
    row = HeldOrder.objects.filter(pk=held.pk)
    if held.sent_after is None:
        held.sent_after = entries.last_sequence(seat.round_id)
        row.update(sent_after=held.sent_after)
    vote.update(locked=True)
    try:
        arrival = _arrival(seat, shown, held.sent_after) or send_now(seat, shown)
    except ProblemError as problem:
        # Without an answer from the worker, the order may yet have gone in.
        if problem.reason != "unavailable":
            vote.update(locked=False)
            row.update(order=msgspec.to_builtins(_renamed(seat, shown)), sent_after=None)
        raise
    if arrival is None:
        return
    entry, _outcome = arrival
    with transaction.atomic():
        row.update(entry=entry)
        if poll := vote.first():
            _reveal(seat, poll, held, entry)
    if poll:
        polls.announce(seat)


def _new_id(seat: Seat) -> str:
    return qualified(seat.account, secrets.token_hex(6))


def _renamed(seat: Seat, shown: Demonstration) -> Demonstration:
    """The journal remembers a refusal under the old ids."""
    ids = {old: _new_id(seat) for old in shown.order_ids}
    renamed = (
        replace(one, id=ids.get(one.id, one.id)) if isinstance(one, Instruction) else one for one in shown.commands
    )
    return demonstration(seat, list(renamed))


def _arrival(seat: Seat, shown: Demonstration, after: int) -> tuple[int, Outcome] | None:
    """The entry in which the last order reached the book, or in which the auction was held."""
    if shown.order_ids:
        last = shown.order_ids[-1]
        naming = entries.containing("events", [msgspec.json.encode(last).decode()])
        found = (one for one in entries.read(seat.round_id, after, matching=naming) if _decides(one.events, last))
    else:
        bell = shown.commands[0]
        rung = entries.read(seat.round_id, after, matching=entries.with_actions(action_of(bell)))
        found = (one for one in rung if replace(one.command, at=0) == bell)
    return next(((entry.sequence, held_orders.outcome_of(shown, entry.events)) for entry in found), None)


def _decides(events: Sequence[object], order_id: str) -> bool:
    accepted = any(isinstance(event, Accepted) and event.terms.id == order_id for event in events)
    return accepted or any(isinstance(event, Rejected) and event.id == order_id for event in events)


def _reveal(seat: Seat, poll: Poll, held: HeldOrder, entry: int) -> None:
    """The answer is what really traded. It is scored only if the book that the class saw would have given it."""
    shown, choices = demonstration_of(held), msgspec.convert(held.outcomes, list[Outcome])
    _sequence, played = next(played_entries(seat.round_id, entry - 1, entry))
    in_line = held_orders.members_in_line(playback_after(seat.round_id, entry - 1).engine, shown)
    outcome = held_orders.outcome_of(shown, played.events)
    right = choices.index(outcome) if outcome in choices else len(choices)
    poll.scored = right == poll.right

    def worded() -> Wording:
        reason = held_orders.chief_reason(shown, played.events)
        explanation = [f"{held_orders.tell_outcome(outcome, in_line)}. {reason or ''}".strip()]
        if not poll.scored:
            explanation.append(_("The book had moved, or held hidden orders, so this question is not scored."))
        return replace(poll_wording.read(poll), explanation=explanation)

    poll_wording.write(poll, worded)
    chief = held_orders.chief_trade(shown, played.events)
    poll.right, poll.rule, poll.revealed = right, chief.rule if chief else "", True
    poll.present = polls.students_present(seat)
    poll.save(update_fields=["right", "rule", "revealed", "present", "scored", "explanation", "wordings"])
