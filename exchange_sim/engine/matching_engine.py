"""The matching engine of one market: commands in, events out. It reads no clock and no file.

The same commands always give the same events. Other layers change a book only through the methods here.
"""

import datetime as dt
from collections.abc import Callable, Container, Iterable, Mapping

from . import (
    administration,
    amendments,
    batches,
    continuous,
    corrections,
    crosses,
    delays,
    distributions,
    entry,
    halts,
    price_adjustments,
    schedule,
    sessions,
)
from . import commands as c
from .access import Access
from .book import Book
from .clock import Clock
from .events import CorrectionRequest, Event, PriceAdjusted, Rejected, Released
from .listing import Listing
from .orders import Order
from .phases import Phase
from .rules import RuleSet
from .shared_state import SharedState
from .speed_bump import InFlight, SpeedBump
from .symbols import Symbol
from .terms import check_terms
from .trades import Trade
from .vocabulary import Cause, Reason, RefusalError

FIRST_DATE = dt.date(2015, 9, 21)
# Looked up once, because Python 3.11 is slow to find the member of an enum.
UNKNOWN_ORDER = Reason.UNKNOWN_ORDER


class MatchingEngine:
    def __init__(
        self,
        venues: Mapping[str, RuleSet],
        symbols: Iterable[Symbol] = (),
        *,
        start: str = Phase.CONTINUOUS,
        date: dt.date = FIRST_DATE,
        seed: int = 0,
        journalled: bool = False,
    ) -> None:
        """A `journalled` market keeps its memory flat: it forgets finished orders' ids and all but recent trades."""
        self.speed_bump = SpeedBump(seed)
        self.shared = SharedState(date, self.speed_bump, used_ids=None if journalled else set())
        self.venues: dict[str, RuleSet] = {}
        self.listings: dict[str, Listing] = {}
        self.access = Access()
        self.clock = Clock()
        # A book is never removed, so an address that was found once stays good.
        self._addresses: dict[str | None, dict[str | None, Book]] = {}
        if Phase(start).awaits_auction:
            self.clock = self.clock.showing(self.clock.pre_open, 0)
        for venue, rules in venues.items():
            administration.set_rules(self, venue, rules)
        for symbol in symbols:
            administration.list_symbol(self, symbol, Phase(start))

    def apply(self, command: c.Command) -> list[Event]:
        """Lets time pass until the command's `at`, then carries it out. A refusal is a `Rejected` event."""
        shared = self.shared
        events = shared.events = []
        if command.at > shared.now:
            self._pass_time(command.at)
        try:
            # These three are nearly all the traffic, and `isinstance` is slow to say no to a Struct.
            if type(command) is c.NewOrder:
                self._send_order(command)
            elif type(command) is c.Cancel or type(command) is c.Amend:
                self._send_change(command)
            else:
                self._carry_out(command)
                self._settle()
        except RefusalError as refusal:
            self._reject(command, refusal)
        return events

    def withdraw_orders(
        self, symbol: str, cause: Cause, refusal: RefusalError, accounts: Container[str] | None = None
    ) -> list[Event]:
        """Cancels a symbol's orders at once, and refuses those in the speed bump: these accounts', or else all."""
        events = self.shared.events = []
        price_adjustments.cancel_orders(self.listings[symbol], cause, accounts)
        for flight in price_adjustments.take_back_orders(self.speed_bump, symbol, accounts):
            self._reject(flight.message, refusal)
        return events

    def adjust_prices(self, symbol: str, before: int, adjust: Callable[[int], int]) -> PriceAdjusted:
        """Restates the last sales of a symbol whose price was `before`."""
        listing = self.listings[symbol]
        sales = tuple((book.venue, adjust(book.last_sale)) for book in listing.books.values() if book.last_sale)
        adjusted = PriceAdjusted(symbol, before, adjust(before), sales)
        price_adjustments.set_last_sales(self.shared, listing, adjusted)
        return adjusted

    @property
    def now(self) -> int:
        """In milliseconds from the market's start."""
        return self.shared.now

    @property
    def date(self) -> dt.date:
        return self.shared.date

    @property
    def orders(self) -> Mapping[str, Order]:
        """The open orders by id, in order of entry."""
        return self.shared.orders

    @property
    def tape(self) -> Mapping[int, Trade]:
        """Today's trades by number, as they stand after corrections. A journalled market has only the latest."""
        return self.shared.tape

    @property
    def correction_requests(self) -> Mapping[int, CorrectionRequest]:
        return self.shared.requests

    @property
    def public_trades(self) -> int:
        return self.shared.public_trades

    @property
    def private_trades(self) -> int:
        return self.shared.private_trades

    @property
    def journalled(self) -> bool:
        return self.shared.used_ids is None

    def find_trade(self, number: int, trader: str | None) -> Trade:
        """Refuses a trade that this trader may not correct."""
        return corrections.find_trade(self.shared, number, trader)

    def next_due(self) -> int | None:
        """When something next happens by itself: a timer runs out, a message stops waiting, or a bell rings."""
        timer, flights, bell = schedule.next_timer(self), self.speed_bump.in_flight, schedule.next_bell(self)
        moments = (timer[0] if timer else None, flights[0].until if flights else None, bell[0] if bell else None)
        return min((moment for moment in moments if moment is not None), default=None)

    def last_release(self) -> int | None:
        """When the last of the waiting messages stops waiting. One may then begin another wait."""
        return max((flight.until for flight in self.speed_bump.in_flight), default=None)

    def simulated_time(self) -> int:
        """The simulated milliseconds that have passed."""
        return self.shared.simulated.passed_at(self.now)

    def when(self, simulated: int) -> int | None:
        """The market's time at which so much simulated time will have passed, unless the clock stands still."""
        return self.shared.simulated.when(simulated)

    def timer(self, symbol: str, venue: str | None = None) -> tuple[int, int | None] | None:
        """When a circuit breaker's halt ends or, with a venue, the extension of its close.

        In simulated time and, unless the clock stands still, in the market's.
        """
        if venue is None:
            ends = min(halts.reopenings(self.listings[symbol]).values(), default=None)
        else:
            ends = self.shared.timers.get((symbol, venue))
        return None if ends is None else (ends, self.when(ends))

    def listing(self, symbol: str | None = None) -> Listing:
        listing = next(iter(self.listings.values()), None) if symbol is None else self.listings.get(symbol)
        if listing is None:
            raise RefusalError(Reason.UNKNOWN_SYMBOL, "symbol", symbol=symbol or "")
        return listing

    def book(self, symbol: str | None = None, venue: str | None = None) -> Book:
        try:
            return self._addresses[symbol][venue]
        except KeyError:
            books = self.listing(symbol).books
        book = next(iter(books.values()), None) if venue is None else books.get(venue)
        if book is None:
            raise RefusalError(Reason.UNKNOWN_VENUE, "venue", venue=venue or "")
        self._addresses.setdefault(symbol, {})[venue] = book
        return book

    def books(self, symbol: str | None = None, venue: str | None = None) -> list[Book]:
        """By symbol, then by venue; all of them where none is named."""
        symbols = self.listings if symbol is None else [symbol]
        return [self.book(one, where) for one in symbols for where in (self.venues if venue is None else [venue])]

    def _send_order(self, terms: c.NewOrder) -> None:
        book = self.book(terms.symbol, terms.venue)
        # Most markets have never made a message wait, and need not ask.
        if (book.delays or self.speed_bump.latest) and self._holds(terms, book):
            return
        self._check_entry(terms)
        entry.enter_order(book, terms)
        if book.listing.needs_settling:
            continuous.settle(book.listing)

    def _holds(self, terms: c.NewOrder, book: Book) -> bool:
        """A message is checked when it takes effect. The speed bump, and any live market, also check it at once."""
        bumped = delays.has_speed_bump(book, terms)
        if bumped or (self.journalled and delays.waits_for_batch(book)):
            self._check_entry(terms)
            check_terms(book, terms)
        return self._delay(terms, book, bumped=bumped)

    def _send_change(self, change: c.Amend | c.Cancel) -> None:
        if order := self.shared.orders.get(change.id):
            book = order.book
            may_wait = book.delays or self.speed_bump.latest or order.locked_until
            if may_wait and self._delay(change, book, bumped=delays.has_speed_bump(book, order.terms)):
                return
            if isinstance(change, c.Cancel):
                amendments.cancel(order)
            else:
                self._amend(order, change)
            if book.listing.needs_settling:
                continuous.settle(book.listing)
        elif self.speed_bump.in_flight and (flight := self.speed_bump.new_order(change.id)):
            book = self.book(flight.symbol, flight.venue)
            if not self._delay(change, book, bumped=flight.delay == "speed_bump" or delays.has_speed_bump(book, None)):
                self._too_late(change)
        else:
            self._too_late(change)

    def _delay(self, message: c.Delayable, book: Book, *, bumped: bool) -> bool:
        """False if the message need not wait."""
        if not bumped:
            return delays.hold_after_speed_bump(message, book)
        delays.hold_in_speed_bump(message, book)
        self._pass_time(self.shared.now)
        return True

    def _release_next(self) -> None:
        flight = self.speed_bump.release()
        book = self.book(flight.symbol, flight.venue)
        if flight.delay == "speed_bump" and delays.hold_after_speed_bump(flight.message, book):
            return
        if flight.delay == "batch" and delays.waits_for_batch(book):
            same = (flight.until, flight.symbol, flight.venue, flight.delay)
            others = self.speed_bump.take_out(lambda one: (one.until, one.symbol, one.venue, one.delay) == same)
            batches.run(book, [order for one in (flight, *others) if (order := self._deliver(one, book))])
        else:
            self._deliver(flight, book)
        continuous.settle(book.listing)

    def _deliver(self, flight: InFlight, book: Book) -> Order | None:
        """A message takes effect, and the market may have changed while it waited. Returns a new order."""
        message = flight.message
        if flight.delay != "speed_bump":
            self.shared.events.append(Released(flight.number))
        try:
            if isinstance(message, c.NewOrder):
                self._check_entry(message)
                return entry.enter_checked(book, message)
            if not (order := self.shared.orders.get(message.id)):
                self._too_late(message)
            elif isinstance(message, c.Cancel):
                amendments.cancel(order)
            else:
                self._amend(order, message)
        except RefusalError as refusal:
            self._reject(message, refusal)
        return None

    def _amend(self, order: Order, change: c.Amend) -> None:
        self.access.check(order.terms, change.connection)
        amendments.amend(order, change)

    def _too_late(self, change: c.Amend | c.Cancel) -> None:
        """Cancels lose the race with a fill all the time, so this refusal does without the cost of an exception."""
        action = "cancel" if type(change) is c.Cancel else "amend"
        self.shared.events.append(Rejected(action, change.id, UNKNOWN_ORDER, "id", "", {}))

    def _carry_out(self, command: c.Command) -> None:  # noqa: C901, PLR0912, PLR0915 - one line of routing a command
        shared = self.shared
        match command:
            case c.Cross(related=leg):
                self._check_entry(command)
                related_book = self.book(leg.symbol, command.venue) if leg else None
                crosses.enter_cross(self.book(command.symbol, command.venue), command, related_book)
            case c.Intent():
                self._check_entry(command)
                entry.enter_intent(self.book(command.symbol, command.venue), command)
            case c.Distribution():
                self._check_entry(command)
                distributions.distribute(self.book(command.symbol, command.venue), command)
            case c.Halt():
                sessions.halt(self.books(command.symbol, command.venue))
            case c.Open():
                sessions.open_trading(self.books(command.symbol, command.venue), force=command.force)
            case c.Review():
                sessions.review(self.book(command.symbol, command.venue), allow=command.allow)
            case c.Close():
                sessions.close(self.books(command.symbol, command.venue), scheduled=self.clock.automatic)
            case c.Closing():
                sessions.begin_closing_stage(self.books(command.symbol, command.venue), command.stage)
            case c.NextDay():
                self.books(command.symbol, command.venue)  # Only to refuse a name that is not known.
                schedule.next_day(self, command.date)
            case c.Delist():
                sessions.delist(self.listing(command.symbol), shared)
            case c.Schedule():
                schedule.set_schedule(self, command)
            case c.Away():
                administration.quote_away(self, command)
            case c.SetRules():
                administration.set_rules(self, command.venue or next(iter(self.venues), ""), command.rules)
            case c.ListSymbol():
                administration.list_symbol(self, command.settings)
            case c.Tune():
                administration.tune(self, command)
            case c.Assign():
                administration.assign(self, command)
            case c.Participate():
                administration.participate(self, command)
            case c.Suspend() | c.Reinstate():
                self.access.set_suspension(shared, command)
            case c.Connect():
                self.access.connect(shared, command)
            case c.Disconnect():
                self.access.disconnect(shared, command)
            case c.Bust() | c.Correct():
                trade = corrections.find_trade(shared, command.trade, command.trader)
                corrections.request(shared, self.listings[trade.symbol], trade, command)
            case c.Consent():
                trade = corrections.find_trade(shared, command.trade, command.trader)
                corrections.answer(shared, self.listings[trade.symbol], trade, command)
            case c.Recall():
                for trade in command.trades:
                    self.book(trade.symbol, trade.venue)
                corrections.recall(shared, command.trades)
            case c.Discard() if self.speed_bump.in_flight:
                self._reject(self.speed_bump.release().message, RefusalError(Reason.ENGINE_ERROR))

    def _pass_time(self, until: int) -> None:
        shared, flights = self.shared, self.speed_bump.in_flight
        while (
            (flights or self.clock.automatic or shared.timers) and (due := self.next_due()) is not None and due <= until
        ):
            shared.now = max(shared.now, due)
            if (timer := schedule.next_timer(self)) and timer[0] == due:
                schedule.end_timer(self, *timer[1:])
                self._settle()
            elif flights and flights[0].until == due:
                self._release_next()
            elif bell := schedule.next_bell(self):
                schedule.ring(self, *bell[1:])
                self._settle()
        shared.now = until

    def _settle(self) -> None:
        has_batches = any(rules.batch_ms for rules in self.venues.values())
        for listing in self.listings.values():
            # An opening with no auction, or a new lot, can leave a batch venue's book crossed.
            for book in listing.books.values() if has_batches else ():
                if delays.waits_for_batch(book) and book.quote.locked_or_crossed:
                    batches.run(book, [])
            if listing.needs_settling:
                continuous.settle(listing)

    def _check_entry(self, terms: c.Entered) -> None:
        shared = self.shared
        if terms.id in (shared.orders if shared.used_ids is None else shared.used_ids):
            raise RefusalError(Reason.DUPLICATE_ID, "id")
        access = self.access
        if access.members or access.traders or access.lost:
            access.check(terms)

    def _reject(self, command: c.Command, refusal: RefusalError) -> None:
        self.shared.events.append(rejection(command, refusal))


def rejection(command: c.Timed, refusal: RefusalError) -> Rejected:
    order_id = command.id if isinstance(command, c.Instruction) else None
    return Rejected(c.action_of(command), order_id, refusal.reason, refusal.field, refusal.case, refusal.facts)
