"""Lays stored events, one at a time, onto a market. It decides nothing: it only moves what the events say moved."""

import heapq
from collections.abc import Iterable

from msgspec.structs import replace

from . import corrections, entry, icebergs
from . import events as e
from .administration import joining_phase
from .book import Book
from .commands import Amend, Connect, Delayable, Intent, NewOrder, Recall, action_of
from .listing import Listing
from .matching_engine import MatchingEngine
from .orders import Order
from .speed_bump import InFlight
from .trades import Trade
from .vocabulary import Cause, Reason, Rule

ODD_LOT_RULES = (Rule.ODD_LOT_DEALER, Rule.ODD_LOT_BOOK)
ATX_RULES = (Rule.ATX_MEMBER, Rule.ATX_BLOCK, Rule.ATX_TIME)


class Playback:
    """With `keep_spent`, an iceberg whose slice is gone stays in its queue, so that its reserve can be watched."""

    def __init__(self, engine: MatchingEngine, *, keep_spent: bool = False) -> None:
        self.engine = engine
        self.shared = engine.shared
        self.keep_spent = keep_spent
        self._command: object = None

    def begin(self, command: object, at: int) -> None:
        """`at` is the time when the command was over. The command itself supplies an amendment's terms."""
        self._command, self.shared.now = command, at
        self.shared.events.clear()
        if isinstance(command, Recall):
            corrections.recall(self.shared, command.trades)

    def follow(self, command: object, at: int, events: Iterable[object]) -> None:
        self.begin(command, at)
        for event in events:
            self.take(event)

    def take(self, event: object) -> None:
        """An event that moves nothing in the books is passed over."""
        match event:
            case e.Accepted():
                self._accept(event)
            case Trade():
                self._trade(event)
            case e.Booked() | e.Cancelled() | e.Amended() | e.Repriced() | e.Triggered() | e.Frozen() | e.Lifted():
                if order := self.shared.orders.get(event.id):
                    self._change(order, event)
            case e.Delayed():
                bump = self.engine.speed_bump
                bump.sent, bump.latest[event.venue] = bump.sent + 1, event.until
                flight = InFlight(event.until, bump.sent, event.message, event.symbol, event.venue)
                heapq.heappush(bump.in_flight, flight)
            case e.Rejected(action="order", reason=Reason.BAD_CLEARING):
                # A corporate action turns orders back from anywhere in the speed bump.
                if stale := self.engine.speed_bump.new_order(event.id or ""):
                    self.engine.speed_bump.in_flight.remove(stale)
                    heapq.heapify(self.engine.speed_bump.in_flight)
            case e.PriceAdjusted():
                self._adjust(event)
            case e.Rejected():
                self._arrival(event.action, event.id, early=event.reason is Reason.ENGINE_ERROR)
            case e.Corrected():
                self._correct(event)
            case _:
                self._arrange(event)

    def _arrival(self, action: str, order_id: str | None, *, early: bool = False) -> Delayable | None:
        """Takes a message out of the speed bump, if this event is its answer."""
        flights = self.engine.speed_bump.in_flight
        if flights and (early or flights[0].until <= self.shared.now):
            message = flights[0].message
            if (action_of(message), message.id) == (action, order_id):
                return heapq.heappop(flights).message
        return None

    def _accept(self, event: e.Accepted) -> None:
        terms, book = event.terms, self.engine.book(event.symbol, event.venue)
        entry.accept(book, terms)
        if isinstance(terms, NewOrder):
            self._arrival("order", terms.id)
        if isinstance(terms, NewOrder | Intent):
            entry.open_order(book, terms)

    def _change(self, order: Order, event: object) -> None:
        book = order.book
        if isinstance(event, e.Amended):
            message = self._arrival("amend", order.id) or self._command
            _amend(order, event, message if isinstance(message, Amend) and message.id == order.id else None)
            return
        book.triggered.pop(order.id, None)
        match event:
            case e.Booked():
                _book_remainder(order, event)
            case e.Cancelled():
                if event.cause is Cause.REQUESTED:
                    self._arrival("cancel", order.id)
                _cancel(order, event)
            case e.Repriced(cause="opening") if order.level:
                side = book.sides[order.sign]
                side.remove(order, order.level)
                order.price = event.price
                side.add(order).sort_by_time()
            case e.Repriced():
                order.price = event.price
            case e.Triggered():
                book.unqueue_board_lots(order)
                order.stop, order.stamp = None, self.shared.hidden_stamp()
                book.triggered[order.id] = order
            case e.Lifted():
                book.unqueue_board_lots(order)
            case e.Frozen():
                book.held = order

    def _trade(self, trade: Trade) -> None:
        for party in (trade.buy, trade.sell):
            if (order := self.shared.orders.get(party.id)) is None:
                continue
            book = order.book
            book.triggered.pop(order.id, None)
            if trade.rule in ODD_LOT_RULES:
                book.resize_odd_lot(order, order.odd_lot_shares - trade.quantity)
            elif trade.rule in ATX_RULES:
                board_lot_shares, order.odd_lot_shares = order.parts(order.open - trade.quantity)
                book.resize_board_lots(order, board_lot_shares)
            elif self.keep_spent:
                book.resize_board_lots(
                    order, order.board_lot_shares - trade.quantity, max(order.displayed - trade.quantity, 0)
                )
            else:
                icebergs.take(order, trade.quantity, [], requeue=False)
        book = self.engine.book(trade.symbol, trade.venue)
        self.shared.record(trade)
        if trade.public:
            self.shared.public_trades = trade.number
        else:
            self.shared.private_trades = -trade.number
        book.volume += trade.quantity if trade.public else 0
        if trade.sets_last:
            book.last_sale = book.listing.last_sale = trade.price
            book.last_trade = trade.number

    def _correct(self, event: e.Corrected) -> None:
        trade, tape = event.trade, self.shared.tape
        book = self.engine.book(trade.symbol, trade.venue)
        self.shared.requests.pop(trade.number, None)
        corrections.recall(self.shared, [trade])
        tape[trade.number] = replace(trade, quantity=event.quantity, price=event.price)
        book.volume += event.quantity - trade.quantity if trade.public else 0
        if trade.sets_last and trade.number >= book.last_trade:
            here = (sale for sale in tape.values() if (sale.symbol, sale.venue) == (trade.symbol, trade.venue))
            sales = ((sale.number, sale.price) for sale in here if sale.sets_last and sale.quantity >= book.lot)
            book.last_trade, book.last_sale = max(sales, default=(0, None))
            book.listing.last_sale = max(book.listing.books.values(), key=lambda one: one.last_trade).last_sale

    def _adjust(self, event: e.PriceAdjusted) -> None:
        listing, tape = self.engine.listings[event.symbol], self.shared.tape
        listing.last_sale = listing.last_sale and event.after
        for venue, last_sale in event.last_sales:
            listing.books[venue].last_sale = last_sale
        for trade in [trade for trade in tape.values() if trade.symbol == event.symbol]:
            tape[trade.number] = replace(trade, sets_last=False)

    def _arrange(self, event: object) -> None:
        engine = self.engine
        match event:
            case e.PhaseChanged():
                book = engine.book(event.symbol, event.venue)
                if event.phase in ("pre_open", "continuous"):
                    # A new day's pre-open follows a close; any other is a halt.
                    book.halted = event.phase == "pre_open" and book.phase != "closed" and not event.scheduled
                book.phase, book.held = event.phase, book.held if event.phase == "frozen" else None
            case e.DayStarted():
                self.shared.date = event.date
                self.shared.tape.clear()
                for book in engine.books():
                    book.last_sale = book.listing.last_sale = None
                    book.last_trade, book.volume, book.halted = 0, 0, False
            case e.CorrectionPending():
                self.shared.requests[event.request.trade.number] = event.request
            case e.CorrectionDeclined():
                self.shared.requests.pop(event.trade.number, None)
            case e.AccessChanged():
                guarded = isinstance(self._command, Connect) and self._command.cancel_on_disconnect
                engine.access.change(event, guarded=guarded)
            case e.ClockSet():
                engine.clock = event.clock
            case e.AwayQuoted():
                engine.listings[event.symbol].away = event.quote
            case e.RulesSet():
                engine.venues[event.venue] = event.rules
                for listing in engine.listings.values():
                    self._fit_books(listing, listing)
            case e.Listed():
                neighbour = next((one for one in engine.listings.values() if one.status != "delisted"), None)
                listing = engine.listings.setdefault(event.settings.symbol, Listing(event.settings))
                listing.symbol, listing.status = event.settings, event.status
                self._fit_books(listing, neighbour)

    def _fit_books(self, listing: Listing, neighbour: Listing | None) -> None:
        for venue, rules in self.engine.venues.items():
            if venue not in listing.books:
                listing.books[venue] = Book(self.shared, listing, venue, rules, joining_phase(neighbour))
            book = listing.books[venue]
            book.rules = rules
            if book.lot == book.lot_by_rules():
                continue
            # Queued orders that a new lot cuts again have events of their own. These two changes have none.
            book.lot = book.lot_by_rules()
            for order in book.orders():
                if order.display:
                    order.display += -order.display % book.lot
                if order.stop is not None or order.id in book.triggered:
                    order.board_lot_shares, order.odd_lot_shares = order.parts(order.open)


def _book_remainder(order: Order, event: e.Booked) -> None:
    book = order.book
    if event.book == "odd_lots":
        book.odd_lots[order.sign].discard(order)
        book.queue_odd_lot(order)
    elif event.book == "stops":
        book.stops[order.sign].add(order, (order.sign * (order.stop or 0), book.shared.hidden_stamp()))
    elif event.book == "intents":
        book.intents[order.sign].add(order, (0, book.shared.hidden_stamp()))
    else:
        book.queue_board_lots(order)


def _cancel(order: Order, event: e.Cancelled) -> None:
    book = order.book
    if not event.left:
        book.cancel(order, event.cause)
    elif event.quantity < book.lot:
        book.resize_odd_lot(order, 0)
    else:
        book.resize_board_lots(order, order.board_lot_shares - event.quantity)


def _amend(order: Order, event: e.Amended, message: Amend | None) -> None:
    """A part that lost its place leaves its queue here; a later event books it again."""
    book = order.book
    board_lot_shares, odd_lot_shares = order.parts(event.quantity)
    repriced, order.price = event.price != order.price, event.price
    order.display = (message and message.display) or order.display
    if order.stop is not None or order.intent or order.id in book.triggered:
        order.board_lot_shares, order.odd_lot_shares = board_lot_shares, odd_lot_shares
        if not event.kept_place:
            book.unqueue_board_lots(order)
            order.stop = (message and message.stop) or order.stop
        return
    if not (board_lot_shares and event.kept_place):
        book.unqueue_board_lots(order)
    if repriced or not 0 < odd_lot_shares <= order.odd_lot_shares:
        book.odd_lots[order.sign].discard(order)
    order.odd_lot_shares = odd_lot_shares
    book.resize_board_lots(
        order, board_lot_shares, min(order.displayed - order.displayed % book.lot, order.display or board_lot_shares)
    )
