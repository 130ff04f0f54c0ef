"""Runs one market in the worker. Each turn applies commands, commits them, and only then answers and publishes."""

import logging
import time
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import TypeGuard

import msgspec
from msgspec import Raw
from msgspec.structs import replace

from ..bots.crowd import Crowd
from ..classroom.commands import AnyCommand, Enrol
from ..classroom.events import AnyEvent
from ..engine.commands import AboutTrade, Discard, Disconnect, Entered, Instruction, Recall, Wait, action_of
from ..engine.events import Corrected, Rejected
from ..engine.matching_engine import rejection
from ..engine.trades import Trade
from ..engine.vocabulary import Reason, RefusalError
from ..language import say
from ..views.rulebooks import rulebook_at, rulebook_for
from ..views.statements import Statement, Viewer, standing
from . import corrections
from .feed import Feed
from .journal import Entry, Journal
from .live_market import LiveMarket, UnrecoverableError
from .messages import FOLLOWERS, Answer, Follow, Following, Look, Overview, Reply, Request, Send, Watch, feed_channel
from .presence import Presence
from .updates import Updates

log = logging.getLogger(__name__)

Message = tuple[str, bytes]

# An answer waits for a speed bump of up to this length, as the real one is, so it can say what became of the order.
BRIEF_MS = 5

_encode = msgspec.json.encode
_decode_answer = msgspec.json.Decoder(Answer).decode


class MarketRunner:
    def __init__(self, journal: Journal, round_id: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.journal = journal
        self.round_id = round_id
        self.live = LiveMarket.recovered(journal, round_id)
        self.feed = Feed()
        self.updates = Updates()
        self.crowd = Crowd(lambda number: journal.recording(round_id, number))
        self.presence = Presence()
        self._clock = clock
        # A market's time passes only while a worker runs it, so an idle night triggers no scheduled open or close.
        self._origin = clock() - self.live.engine.now / 1_000
        self._unanswered: list[tuple[Send, Entry, Answer]] = []
        self._answers: dict[str, bytes] = {}
        self._used_ids: set[str] = set()

    def now(self) -> int:
        return max(int((self._clock() - self._origin) * 1_000), self.live.engine.now)

    def seconds_until_due(self) -> float:
        due = (self.live.classroom.next_due(), self.crowd.next_turn(), self.feed.next_due())
        return (min(at for at in due if at is not None) - self.now()) / 1_000

    def turn(self, requests: list[Request]) -> list[Message]:
        """Returns what to publish, as channels and messages. If it raises, nothing may be published."""
        now = self.now()
        sends = [request.body for request in requests if isinstance(request.body, Send)]
        for body in (request.body for request in requests):
            if isinstance(body, Watch):
                self.presence.saw(body.viewers, body.connections, now)
                self.updates.keep(body.topics, now)
            elif body.viewer:
                self.presence.saw([body.viewer], [], now)
            if isinstance(body, Follow):
                self.updates.follow(body.topics, now)

        self._let_time_pass(now)
        self._enrol([request.body.viewer for request in requests if not isinstance(request.body, Watch)], now)
        self._take(sends, now)
        for connection in self.presence.lost(self.live.engine.access.guarded, now):
            self._try(Disconnect(connection=connection), now)
        self._move_bots(self.crowd.moves(self.live.classroom, self.live.blotter, now, self.live.sequence), now)
        self._commit()

        # The update goes first, so that whoever has an answer can read its effects in any web process. Then come the
        # answers, since their senders are waiting. An overview goes last, after the frame that it includes.
        update = self.updates.take(self.live, self.now())
        messages = [(feed_channel(self.round_id, FOLLOWERS), update)] if update else []
        for one in requests:
            if isinstance(one.body, Send):
                messages.append(_reply(one, _decode_answer(self._answers[one.body.key])))
            elif isinstance(one.body, Follow):
                messages.append(_reply(one, Following(self.now())))
        viewers = self.presence.viewers(now)
        published = [*self.feed.statements(self.live, viewers), *self.feed.frames(self.live, viewers, now)]
        messages += [(feed_channel(self.round_id, audience), message) for audience, message in published]
        # The frame is built once, and shared by everyone who connects in this turn.
        frame = cache(lambda: self.feed.whole_frame(self.live, now))
        looks = ((one, one.body.viewer) for one in requests if isinstance(one.body, Look))
        return messages + [_reply(one, self._overview(viewer, viewers, frame())) for one, viewer in looks]

    def put_away(self) -> None:
        """Stores a snapshot on stopping, so that a later release with different rules has no entries to replay."""
        if self.live.saved_at != self.live.sequence:
            self.live.save()
            self._commit()

    def _enrol(self, viewers: list[Viewer | None], now: int) -> None:
        for viewer in filter(None, viewers):
            known = self.live.classroom.arrangements.enrolled.get(viewer.account)
            if known is None or known.member != viewer.member:
                self._try(Enrol(account=viewer.account, member=viewer.member, instructor=viewer.instructor), now)

    def _take(self, sends: list[Send], now: int) -> None:
        keys = [key for send in sends for key in (send.key, send.older_key) if key]
        self._answers = self.journal.answers(self.round_id, keys) if sends else {}
        for send in sends:
            if send.older_key and send.older_key in self._answers:
                self._answers[send.key] = self._answers[send.older_key]
        new_ids = [send.command.id for send in sends if isinstance(send.command, Entered)]
        self._used_ids = self.journal.used_ids(self.round_id, new_ids) if new_ids else set()
        # Market makers quote first, so that an order in the same turn as the opening does not find an empty book.
        may_have_opened = True
        for send in {send.key: send for send in sends}.values():
            if send.key not in self._answers:
                if may_have_opened and isinstance(send.command, Entered):
                    live = self.live
                    self._move_bots(self.crowd.first_quotes(live.classroom, live.blotter, now, live.sequence), now)
                    may_have_opened = False
                self._send(send, now)
                may_have_opened |= not isinstance(send.command, Instruction)
                # A new schedule can make a phase change due at once.
                self._let_time_pass(now)
        flights = self.live.engine.speed_bump.in_flight
        if sends and (brief := [flight.until for flight in flights if flight.until <= now + BRIEF_MS]):
            self._let_time_pass(max(brief))

    def _move_bots(self, moves: Iterable[AnyCommand], now: int) -> None:
        for move in moves:
            if self._try(move, now) is None:
                break

    def _send(self, send: Send, now: int) -> None:
        command = send.command
        if isinstance(command, Entered) and command.id in self._used_ids:
            self._refuse(send, RefusalError(Reason.DUPLICATE_ID, "id"))
            return
        if isinstance(command, AboutTrade):
            self._recall(command.trade, now)
        before = self.live.blotter.get(command.id) if isinstance(command, Instruction) else None
        events = self._try(command, now, send.key)
        self.live.blotter.finished.clear()
        if events is None:
            self._refuse(send, RefusalError(Reason.ENGINE_ERROR))
            return
        answer = Answer(refusal=next((event for event in events if refuses(event, command)), None))
        if isinstance(command, Instruction) and not answer.refusal:
            answer.order = before or self.live.batch.orders.get(command.id)
            self._used_ids.add(command.id)
        self._unanswered.append((send, self.live.batch.entries[-1], answer))
        if isinstance(command, AboutTrade):
            self._restate(events, now)

    def _restate(self, events: list[AnyEvent], now: int) -> None:
        """Recalculates costs after a correction. The result is stored in the same transaction as the correction."""
        for corrected in (event for event in events if isinstance(event, Corrected)):
            if restate := corrections.restatement(self.journal, self.round_id, self.live, corrected.trade):
                self._try(restate, now)

    def _refuse(self, send: Send, refusal: RefusalError) -> None:
        self._answers[send.key] = _encode(Answer(rejection(send.command, refusal)))

    def _let_time_pass(self, until: int) -> None:
        """Advances time one scheduled event at a time, so that a message that makes the engine fail is
        refused alone.
        """
        while (due := self.live.classroom.next_due()) is not None and due <= until:
            at = max(due, self.live.engine.now + 1)
            events = self._try(Wait(), at)
            if events is None and self.live.engine.speed_bump.in_flight:
                events = self._try(Discard(), 0)
            if events is None:
                raise UnrecoverableError(say("A scheduled event makes the engine fail."))
            for refusal in (event for event in events if isinstance(event, Rejected)):
                self._answer_late(refusal)

    def _answer_late(self, refusal: Rejected) -> None:
        """Puts a refusal into the answer of a sender who is still waiting for a message to leave the speed bump."""
        for send, _, answer in reversed(self._unanswered):
            command = send.command
            if (
                not answer.refusal
                and getattr(command, "id", None) == refusal.id
                and action_of(command) == refusal.action
            ):
                answer.refusal, answer.order = refusal, None
                return

    def _recall(self, number: int, now: int) -> None:
        """Loads from the journal what a correction needs: the trade, its orders and the last sales before it."""
        self._commit()
        record, engine = self.journal.trade(self.round_id, number), self.live.engine
        if record is None or record.date != engine.date:
            return
        self.live.batch.trades[number] = record
        orders = self.journal.orders(self.round_id, [record.trade.buy.id, record.trade.sell.id])
        self.live.blotter.finished = {name: order for name, order in orders.items() if order.status != "open"}
        records = [record]
        for venue in engine.venues:
            records += self.journal.last_sales(self.round_id, record.trade.symbol, venue, record.date)
        self._try(Recall(trades=tuple(record.as_it_stands() for record in records)), now)

    def _try(self, command: AnyCommand, at: int, key: str | None = None) -> list[AnyEvent] | None:
        """Applies a command. If the engine raises, returns None and leaves the command out of the journal."""
        try:
            events, records = self.live.apply(replace(command, at=at), key)
        except Exception:
            log.exception("Round %s refused a command that made the engine fail: %r", self.round_id, command)
            self._commit()
            self.live = LiveMarket.recovered(self.journal, self.round_id)
            return None
        self.updates.note(events, records)
        # An immediate refusal goes to its sender as the answer, and to nobody else.
        self.feed.note([event for event in events if not (key and refuses(event, command))], records)
        for event in events:
            if isinstance(event, Trade | Corrected):
                number = event.number if isinstance(event, Trade) else event.trade.number
                record = self.live.batch.trades[number]
                self.feed.note_trade(record, rulebook_at(self.live.engine, record.trade.venue))
        return events

    def _commit(self) -> None:
        for send, entry, answer in self._unanswered:
            if answer.refusal:
                answer.rulebook = rulebook_for(self.live.engine, send.command)
            entry.answer = self._answers[send.key] = _encode(answer)
        self._unanswered.clear()
        batch = self.live.take_batch()
        if batch.entries or batch.checkpoints:
            self.journal.commit(self.round_id, batch)

    def _overview(self, viewer: Viewer, viewers: Mapping[str, Viewer], frame: bytes) -> Overview:
        live = self.live
        statement = Statement(
            orders=[
                *self.journal.finished_orders(self.round_id, viewer.account),
                *live.blotter.of(viewer.account).values(),
            ],
            fills=self.journal.fills(self.round_id, viewer.accounts),
            standing=standing(live.classroom, viewer),
            bulletin=self.feed.bulletin(live, viewer),
        )
        instructor_frame = self.feed.whole_instructor_frame(live, viewers) if viewer.instructor else b"null"
        return Overview(Raw(frame), Raw(instructor_frame), statement)


def refuses(event: AnyEvent, command: AnyCommand) -> TypeGuard[Rejected]:
    """Whether the event refuses this command.

    A split or a new previous close can also refuse others' delayed orders, and the cash limit one's own.
    """
    if not isinstance(event, Rejected) or event.action != action_of(command):
        return False
    return not isinstance(command, Instruction) or event.id == command.id


def _reply(request: Request, body: Answer | Overview | Following) -> Message:
    return request.reply_to, _encode(Reply(request.ref, body))
