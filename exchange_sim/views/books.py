"""A symbol's books as the public sees them or, with `xray`, as they are."""

from collections.abc import Container, Iterable, Iterator
from decimal import Decimal
from itertools import groupby, islice, takewhile
from typing import Literal, cast

from msgspec import Struct
from msgspec.structs import replace

from ..clearing.exchange import Exchange
from ..engine import odd_lots, opening
from ..engine.auction_price import AuctionPrice
from ..engine.book import Book
from ..engine.commands import NewOrder, action_of
from ..engine.events import CurvePoint
from ..engine.listing import Listing
from ..engine.matching_engine import MatchingEngine
from ..engine.orders import Order
from ..engine.phases import Phase
from ..engine.prices import NO_QUOTE, Price, within
from ..engine.vocabulary import DEALER, MAKER, Delay, Participation, Side
from .auctions import BatchView, BreakerView, ClosingView, batch_view, breaker_view, closing_view
from .secrecy import has_secret_odd_lot
from .slots import SLOTS, Slot, slot_of, slots_of

# A view is of bounded size, however deep the book.
ROWS = 15
AUCTION_ROWS = 40
ODD_ROWS = 6
HIDDEN = 60

Role = Literal["DEALER", "MAKER"]


class Row(Struct, frozen=True):
    """The queue at one price. With no price, market orders that wait for an opening."""

    price: Price | None
    quantity: int
    count: int
    slots: list[Slot]


class Hidden(Struct, frozen=True, omit_defaults=True):
    kind: Literal["dark", "stop", "intent", "held", "closing", "in_flight"]
    id: str
    member: str | None = None
    side: Side | None = None
    quantity: int = 0
    price: Price | None = None
    stop: Price | None = None
    peg: bool = False
    action: str = "order"
    until: int | None = None
    delay: Delay = "speed_bump"


class Auction(Struct, frozen=True):
    """For the public, `demand`, `supply` and the curves count only what is displayed, where it is displayed."""

    price: Price | None
    demand: int
    supply: int
    bids: list[CurvePoint]
    asks: list[CurvePoint]


class BookView(Struct, frozen=True):
    venue: str
    phase: Phase
    halted: bool
    lot: int
    last: Price | None
    volume: int
    bids: list[Row]
    asks: list[Row]
    odd_bids: list[Row]
    odd_asks: list[Row]
    dealer_bid: Price | None
    dealer_ask: Price | None
    auction: Auction | None
    hidden: list[Hidden]
    closing: ClosingView | None = None
    batch: BatchView | None = None

    def best(self, side: Side) -> int | None:
        rows = self.bids if side == "buy" else self.asks
        return rows[0].price if rows else None


class SizedQuote(Struct, frozen=True):
    bid: Price | None
    ask: Price | None
    bid_size: int
    ask_size: int


class RoleView(Struct, frozen=True):
    """No secret: the tape marks every trade of the dealer and of the market maker."""

    role: Role
    member: str | None
    shares: int
    profit: Price


class SymbolView(Struct, frozen=True):
    symbol: str
    name: str
    status: Literal["listed", "last_day", "delisted"]
    previous_close: Price
    last: Price | None
    # The price that profit is counted at.
    mark: Price
    tick: Price
    fixed_tick: Price | None
    lot: int
    mgf: int
    participation: Participation
    auction: bool
    freeze_percent: Decimal | None
    away: SizedQuote
    nbbo: SizedQuote
    roles: list[RoleView]
    books: list[BookView]
    breaker: BreakerView | None = None


def symbol_view(exchange: Exchange, name: str, *, xray: bool = False, withheld: Container[str] = ()) -> SymbolView:
    """The odd parts of the `withheld` orders are left out."""
    listing = exchange.engine.listings[name]
    symbol, away, nbbo = listing.symbol, listing.away, listing.protected_quote()
    return SymbolView(
        symbol=name,
        name=symbol.name,
        status=listing.status,
        previous_close=symbol.previous_close,
        last=listing.last_sale,
        mark=exchange.mark(name),
        tick=symbol.tick_at(exchange.last_price(name)),
        fixed_tick=symbol.tick,
        lot=symbol.lot,
        mgf=symbol.guaranteed_size,
        participation=symbol.participation,
        auction=symbol.auction,
        freeze_percent=symbol.freeze_percent,
        away=SizedQuote(away.bid, away.ask, away.bid_size or symbol.lot, away.ask_size or symbol.lot),
        nbbo=SizedQuote(nbbo.bid, nbbo.ask, listing.protected_volume(1), listing.protected_volume(-1)),
        roles=list(_roles(exchange, listing)),
        books=[_book_view(exchange.engine, book, withheld, xray=xray) for book in listing.books.values()],
        breaker=breaker_view(exchange.engine, listing),
    )


def view_of(engine: MatchingEngine, symbol: str, *, xray: bool, withheld: Container[str] = ()) -> SymbolView:
    """A market that is played back has no accounts, so it shows no inventory."""
    return replace(symbol_view(Exchange(engine), symbol, xray=xray, withheld=withheld), roles=[])


def without_imbalance(view: SymbolView) -> SymbolView:
    """For books that the market never showed, and so never published an imbalance for."""
    books = [replace(book, closing=book.closing and replace(book.closing, imbalance=None)) for book in view.books]
    return replace(view, books=books)


def _roles(exchange: Exchange, listing: Listing) -> Iterator[RoleView]:
    name, venues = listing.symbol.symbol, exchange.engine.venues.values()
    in_use = {DEALER: any(rules.odd_lots for rules in venues), MAKER: any(rules.market_maker for rules in venues)}
    for role in (role for role, used in in_use.items() if used):
        holder = listing.role_holder(role)
        held = exchange.ledger.accounts.get(holder.owner, {}).get(name)
        shares, profit = (held.shares, held.realised + held.unrealised(exchange.mark(name))) if held else (0, 0)
        yield RoleView(cast(Role, role), holder.member, shares, profit)


def _book_view(engine: MatchingEngine, book: Book, withheld: Container[str], *, xray: bool) -> BookView:
    dealer = NO_QUOTE
    if book.rules.odd_lots and book.phase.matches:
        dealer = odd_lots.dealer_quote(book.listing.reference_quote(book))
    before_opening = book.awaits_auction
    calculated = _price_that_hides_limits(book)
    cop = calculated.price if calculated else None
    bids, asks = (_rows(book, sign, cop, xray=xray) for sign in (1, -1))
    auction = None
    if before_opening and xray:
        totals = (calculated.demand, calculated.supply) if calculated else (0, 0)
        auction = Auction(cop, *totals, _curve(_true_steps(book, 1)), _curve(_true_steps(book, -1)))
    elif before_opening:
        demand, supply = (sum(row.quantity for row in rows if cop and row.price == cop) for rows in (bids, asks))
        curves = (_curve((row.price, row.quantity) for row in rows) for rows in (bids, asks))
        auction = Auction(cop, demand, supply, *curves)
    return BookView(
        venue=book.venue,
        phase=book.phase,
        halted=book.halted,
        lot=book.lot,
        last=book.last_sale,
        volume=book.volume,
        bids=bids,
        asks=asks,
        odd_bids=_odd_rows(book, 1, withheld, xray=xray),
        odd_asks=_odd_rows(book, -1, withheld, xray=xray),
        dealer_bid=dealer.bid,
        dealer_ask=dealer.ask,
        auction=auction,
        hidden=list(_hidden(engine, book)) if xray else [],
        closing=closing_view(engine, book, xray=xray),
        batch=batch_view(book),
    )


def public_rows(book: Book, sign: int) -> list[Row]:
    calculated = _price_that_hides_limits(book)
    return _rows(book, sign, calculated.price if calculated else None, xray=False)


def _price_that_hides_limits(book: Book) -> AuctionPrice | None:
    """A closed book can be crossed too, and keeps the same limits secret."""
    return None if book.phase.limits_are_public else opening.calculate_price(book)


def _rows(book: Book, sign: int, cop: int | None, *, xray: bool) -> list[Row]:
    """Alpha 5.16: market and better-priced orders are shown at the opening price, and by time, to hide their limits."""
    side, most = book.sides[sign], AUCTION_ROWS if book.awaits_auction else ROWS
    at_cop = list(takewhile(lambda level: within(sign, cop, level.price), side)) if cop else []
    rows = []
    if merged := [order for level in (side.at_market, *at_cop) for order in level.queue.values()]:
        merged.sort(key=lambda order: order.stamp)
        total = sum(order.displayed for order in merged)
        rows.append(Row(cop, total, len(merged), slots_of(book, merged, None, xray=xray)))
    for level in islice(side, len(at_cop), len(at_cop) + most):
        slots = slots_of(book, level.queue.values(), level, xray=xray)
        rows.append(Row(level.price, level.displayed, len(level.queue), slots))
    return rows


def _odd_rows(book: Book, sign: int, withheld: Container[str], *, xray: bool) -> list[Row]:
    queue = book.odd_lots[sign]
    shown = (
        order
        for order in islice(queue, ODD_ROWS * SLOTS)
        if xray or not (has_secret_odd_lot(order) or order.id in withheld)
    )
    rows = []
    for price, group in islice(groupby(shown, key=lambda order: order.price), ODD_ROWS):
        orders = list(group)
        slots = [slot_of(order, queue.stamp(order), order.odd_lot_shares, 0, xray=xray) for order in orders[:SLOTS]]
        rows.append(Row(price, sum(order.odd_lot_shares for order in orders), len(orders), slots))
    return rows


def _true_steps(book: Book, sign: int) -> Iterator[tuple[int | None, int]]:
    side = book.sides[sign]
    if side.at_market.queue:
        yield None, side.at_market.displayed
    yield from ((level.price, level.displayed + level.reserve) for level in islice(side, 2 * AUCTION_ROWS))


def _curve(steps: Iterable[tuple[int | None, int]]) -> list[CurvePoint]:
    total = 0
    return [CurvePoint(price, total := total + shares) for price, shares in steps]


def _hidden(engine: MatchingEngine, book: Book) -> Iterator[Hidden]:
    groups: list[tuple[Literal["dark", "stop", "intent", "held", "closing"], Iterable[Order]]] = [
        ("held", [book.held] if book.held else []),
        ("stop", book.triggered.values()),
    ]
    for sign in (1, -1):
        groups += [("dark", book.dark[sign]), ("stop", book.stops[sign]), ("intent", book.intents[sign])]
        groups.append(("closing", book.closing[sign]))
    for kind, orders in groups:
        for order in islice(orders, HIDDEN):
            terms = order.terms
            yield Hidden(kind, order.id, terms.member, terms.side, order.open, order.price, order.stop, bool(terms.peg))
    here = (book.symbol.symbol, book.venue)
    for flight in sorted(flight for flight in engine.speed_bump.in_flight if (flight.symbol, flight.venue) == here)[
        :HIDDEN
    ]:
        sent = flight.message
        side, quantity, price = (
            (sent.side, sent.quantity, sent.price) if isinstance(sent, NewOrder) else (None, 0, None)
        )
        waiting = Hidden("in_flight", sent.id, sent.member, side, quantity, price)
        yield replace(waiting, action=action_of(sent), until=flight.until, delay=flight.delay)
