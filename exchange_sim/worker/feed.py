"""What a market publishes: numbered public frames, the instructors' frames, and each trader's statement."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping

import msgspec

from ..classroom.accounts import account_of, is_bot
from ..classroom.events import Announced, AnyEvent, PeriodEnded, RoundEnded, TenderAnswered, TenderBid
from ..clearing.events import ClearingEvent, Deposited
from ..engine.events import AccessChanged, Corrected, CorrectionDeclined, CorrectionPending, PriceAdjusted
from ..engine.trades import Trade
from ..views.abridging import abridged
from ..views.blotter import Change, OrderRecord
from ..views.books import SymbolView, symbol_view
from ..views.bulletins import NO_BULLETIN, Bulletin, bulletin_for
from ..views.console import console
from ..views.frames import AbridgedFrame, Frame, Xray
from ..views.header import Header, header
from ..views.plain import encoded
from ..views.rulebooks import Rulebook
from ..views.secrecy import PUBLIC
from ..views.statements import Statement, Viewer, fills_in, standing
from ..views.tape import Print, print_of
from .journal import TradeRecord
from .live_market import LiveMarket
from .messages import EVERYONE, INSTRUCTORS

FRAME_MS = 100
PULSE_MS = 1_000

_encode = msgspec.json.encode


class Feed:
    """Book frames are conflated. Prints and statements never are."""

    def __init__(self) -> None:
        # A new epoch tells clients that frame numbers start again.
        self._epoch = uuid.uuid4().hex[:8]
        self._number = 0
        self._sent_at = self._looked_at = self._console_at = -PULSE_MS
        self._stale = True
        self._header: Header | None = None
        self._symbols: dict[str, SymbolView] = {}
        self._xray: dict[str, SymbolView] = {}
        self._prints: list[Print] = []
        self._statements: defaultdict[str, Statement] = defaultdict(Statement)
        # The order records that are in a statement already. They change in place.
        self._listed: set[int] = set()
        self._everyones_standing = False
        self._bulletins: dict[str, Bulletin] = {}
        self._bulletins_stale = False

    def note(self, events: list[AnyEvent], records: dict[str, OrderRecord]) -> None:
        self._stale = True
        for order_id, record in records.items():
            if not is_bot(order_id) and id(record) not in self._listed:
                self._listed.add(id(record))
                self._statements[account_of(order_id)].orders.append(record)
        for event in events:
            if isinstance(event, Change) and event.id:
                self._statements[account_of(event.id)].changes.append(event)
            elif isinstance(event, CorrectionDeclined):
                for account in _parties(event.trade):
                    self._statements[account].declined.append(event.trade.number)
            elif isinstance(event, CorrectionPending | Corrected):
                for account in _parties(event.request.trade if isinstance(event, CorrectionPending) else event.trade):
                    self._statements.setdefault(account, Statement())
            elif isinstance(event, AccessChanged) and event.kind != "member":
                self._statements.setdefault(account_of(event.name), Statement())
            elif isinstance(event, Deposited | TenderAnswered | TenderBid):
                self._statements.setdefault(event.account, Statement())
                self._bulletins_stale |= not isinstance(event, Deposited)
            elif isinstance(event, Announced):
                self._bulletins_stale = True
            elif isinstance(event, AccessChanged | PriceAdjusted | ClearingEvent | RoundEnded | PeriodEnded):
                self._everyones_standing = True

    def note_trade(self, record: TradeRecord, rulebook: Rulebook = None) -> None:
        if PUBLIC.knows(record.trade):
            self._prints.append(print_of(record.trade, record.time, record.corrected))
        for account, fill in fills_in(record.trade, record.time, record.corrected, rulebook):
            self._statements[account].fills.append(fill)

    def next_due(self) -> int:
        return self._looked_at + FRAME_MS if self._stale else self._sent_at + PULSE_MS

    def statements(self, live: LiveMarket, present: Mapping[str, Viewer]) -> Iterator[tuple[str, bytes]]:
        """Audiences and messages. A role's account has no standing to report, only fills."""
        for account, viewer in present.items() if self._everyones_standing or self._bulletins_stale else ():
            if self._everyones_standing:
                self._statements.setdefault(account, Statement())
            # Only to those whose own bulletin changed: even an empty statement would betray private news.
            if self._bulletins_stale and self._bulletins.get(account, NO_BULLETIN) != self.bulletin(live, viewer):
                self._statements[account].bulletin = self._bulletins[account]
        for account, statement in self._statements.items():
            if account in present:
                statement.standing = standing(live.classroom, present[account])
            if not is_bot(account):
                yield account, _encode(statement)
        self._statements.clear()
        self._listed.clear()
        self._everyones_standing = self._bulletins_stale = False

    def bulletin(self, live: LiveMarket, viewer: Viewer) -> Bulletin:
        """A viewer's news and tenders, noted as told."""
        told = self._bulletins[viewer.account] = bulletin_for(live.classroom, viewer.account, viewer.member)
        return told

    def frames(self, live: LiveMarket, viewers: Mapping[str, Viewer], now: int) -> Iterator[tuple[str, bytes]]:
        if now < self.next_due():
            return
        names = live.engine.listings if self._stale else {}
        self._stale, self._looked_at = False, now
        exchange, present = live.classroom.exchange, header(live.classroom)
        before = dict(self._symbols)
        views = _changes(self._symbols, [symbol_view(exchange, name) for name in names])
        changed = [abridged(view, before.get(view.symbol)) for view in views]
        # Nothing is sent for a change that cannot be seen: even an empty frame would betray a hidden order.
        if changed or self._prints or present != self._header or now >= self._sent_at + PULSE_MS:
            self._number, self._sent_at = self._number + 1, now
            new_header = present if present != self._header else None
            yield EVERYONE, encoded(AbridgedFrame(self._epoch, self._number, now, new_header, changed, self._prints))
            self._header, self._prints = present, []
        if not any(viewer.instructor for viewer in viewers.values()):
            self._xray.clear()
            return
        revealed = _changes(self._xray, [symbol_view(exchange, name, xray=True) for name in names])
        if revealed or names or now >= self._console_at + PULSE_MS:
            with_console = now >= self._console_at + PULSE_MS // 4
            self._console_at = now if with_console else self._console_at
            yield INSTRUCTORS, _instructor_frame(live, revealed, viewers if with_console else None)

    def whole_frame(self, live: LiveMarket, now: int) -> bytes:
        views = [symbol_view(live.classroom.exchange, name) for name in live.engine.listings]
        # The next frame must not assume that this viewer saw the last one.
        self._symbols = {view.symbol: view for view in views if self._symbols.get(view.symbol) == view}
        present = header(live.classroom)
        self._header = self._header if present == self._header else None
        return encoded(Frame(self._epoch, self._number, now, present, views, []))

    def whole_instructor_frame(self, live: LiveMarket, viewers: Mapping[str, Viewer]) -> bytes:
        self._xray.clear()
        views = [symbol_view(live.classroom.exchange, name, xray=True) for name in live.engine.listings]
        return _instructor_frame(live, views, viewers)


def _instructor_frame(live: LiveMarket, symbols: list[SymbolView], viewers: Mapping[str, Viewer] | None) -> bytes:
    seen = None if viewers is None else console(live.classroom, live.blotter, set(viewers))
    return encoded(Xray(symbols, seen))


def _changes(known: dict[str, SymbolView], views: list[SymbolView]) -> list[SymbolView]:
    changed = [view for view in views if known.get(view.symbol) != view]
    known.update((view.symbol, view) for view in changed)
    return changed


def _parties(trade: Trade) -> set[str]:
    return {trade.buy.owner, trade.sell.owner}
