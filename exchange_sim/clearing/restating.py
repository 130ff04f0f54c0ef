"""After a correction, the costs that there would have been had the trade been right from the start.

Shares and cash follow a correction by arithmetic. An average cost depends on the order of all that came after it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple, Protocol

from msgspec.structs import replace

from ..engine.shared_state import SharedState
from ..engine.trades import Trade
from .clearing_house import Events
from .commands import Restate
from .cost_history import Amount, CostHistory, Move
from .events import Deposited
from .positions import Position

if TYPE_CHECKING:
    from .exchange import Exchange


class Print(NamedTuple):
    """A trade as it stands after corrections."""

    number: int
    buyer: str
    seller: str
    quantity: int
    price: int

    @classmethod
    def of(cls, trade: Trade) -> Print:
        return cls(trade.number, trade.buy.owner, trade.sell.owner, trade.quantity, trade.price)


class Tape(Protocol):
    """One symbol's trades, newest first."""

    def of_account(self, account: str) -> Iterable[Print]: ...

    def sales(self, up_to: int) -> Iterable[Print]:
        """Those up to this number that set the last sale when they were made."""


class EngineTape:
    """The trades that the market itself holds. Unless it is journalled, they are all of the day's."""

    def __init__(self, floor: SharedState, symbol: str) -> None:
        self._trades = [trade for trade in reversed(floor.tape.values()) if trade.symbol == symbol]

    def of_account(self, account: str) -> Iterable[Print]:
        return (Print.of(trade) for trade in self._trades if account in (trade.buy.owner, trade.sell.owner))

    def sales(self, up_to: int) -> Iterable[Print]:
        return (Print.of(trade) for trade in self._trades if trade.sets_last and trade.number <= up_to)


def start_history(exchange: Exchange, symbol: str) -> None:
    floor = exchange.engine.floor
    held = ((account, positions.get(symbol)) for account, positions in exchange.ledger.accounts.items())
    costs = [Amount(account, position.cost) for account, position in held if position and position.cost]
    exchange.histories[symbol] = CostHistory((-floor.private_trades, floor.public_trades), costs)


def has_whole_history(exchange: Exchange, symbol: str) -> bool:
    """False after a snapshot that had no history, until the symbol's trades next become final."""
    return exchange.history(symbol).since == exchange.house.final.get(symbol, (0, 0))


def after_correction(exchange: Exchange, trade: Trade, tape: Tape, recovered: CostHistory | None = None) -> Restate:
    """The two parties' costs, and the worth of shares that were deposited at the corrected trade's price."""
    history = recovered or exchange.history(trade.symbol)
    moves = [_at_standing_sale(exchange, move, trade, tape) for move in history.moves]
    restate = _restatement(exchange, trade.symbol, history, moves, tape, (trade.buy.owner, trade.sell.owner))
    return replace(restate, history=restate.history or recovered)


def after_new_close(exchange: Exchange, symbol: str) -> Restate:
    """Before anything has traded, shares that were deposited at the old previous close count from the new one."""
    history, price = exchange.history(symbol), exchange.mark(symbol)
    moves = [move if move.sale is None else replace(move, price=price, sale=0) for move in history.moves]
    return _restatement(exchange, symbol, history, moves, EngineTape(exchange.engine.floor, symbol), ())


def carry_out(exchange: Exchange, restate: Restate) -> Events:
    symbol, ledger = exchange.engine.listing(restate.symbol).symbol.symbol, exchange.ledger
    for cost in restate.costs:
        if held := ledger.accounts.get(cost.account, {}).get(symbol):
            held.cost = cost.amount
    for change in restate.deposits:
        ledger.deposits[change.account] = ledger.deposits.get(change.account, 0) + change.amount
        ledger.position(change.account, symbol).cash -= change.amount
        ledger.issuer(symbol).cash += change.amount
    if history := restate.history:
        exchange.histories[symbol] = replace(history, moves=list(history.moves))
    return [Deposited(change.account, change.amount) for change in restate.deposits]


def _at_standing_sale(exchange: Exchange, move: Move, corrected: Trade, tape: Tape) -> Move:
    if move.sale is None or not (corrected.sets_last and move.sale <= corrected.number <= move.public):
        return move
    listing = exchange.engine.listings[corrected.symbol]
    lot = listing.books[corrected.venue].lot
    sales = takewhile(
        lambda sale: not exchange.house.is_outdated(corrected.symbol, sale.number), tape.sales(move.public)
    )
    if sale := next((sale for sale in sales if sale.quantity >= lot), None):
        return replace(move, price=sale.price, sale=sale.number)
    return replace(move, price=listing.symbol.previous_close, sale=0)


def _restatement(
    exchange: Exchange, symbol: str, history: CostHistory, moves: list[Move], tape: Tape, parties: Iterable[str]
) -> Restate:
    deposits: Counter[str] = Counter()
    for before, after in zip(history.moves, moves, strict=True):
        if after.price != before.price:
            deposits[after.account] += after.shares * (after.price - before.price)
    revised = replace(history, moves=moves)
    costs = []
    for account in dict.fromkeys([*parties, *deposits]):
        if held := exchange.ledger.accounts.get(account, {}).get(symbol):
            costs.append(Amount(account, _cost(account, held.shares, revised, tape)))
    return Restate(
        symbol=symbol,
        costs=tuple(costs),
        deposits=tuple(Amount(*change) for change in deposits.items()),
        history=None if revised == history else revised,
    )


def _cost(account: str, shares: int, history: CostHistory, tape: Tape) -> int:
    """Reads back only to where the position was last flat or changed sides. Nothing before that is in its cost."""
    steps: list[tuple[int, int]] = []
    for moved, price in _newest_first(account, history, tape):
        steps.append((moved, price))
        shares -= moved
        if shares * (shares + moved) <= 0:
            position = Position(shares)
            break
    else:
        position = Position(shares, cost=sum(cost.amount for cost in history.costs if cost.account == account))
    for moved, price in reversed(steps):
        position.trade(moved, price)
    return position.cost


def _newest_first(account: str, history: CostHistory, tape: Tape) -> Iterator[tuple[int, int]]:
    """The shares and the price of each change in the account's position."""
    moves = [move for move in history.moves if move.account == account]
    for trade in takewhile(lambda trade: not history.includes(trade.number), tape.of_account(account)):
        while moves and moves[-1].comes_after(trade.number):
            move = moves.pop()
            yield move.shares, move.price
        if trade.buyer != trade.seller:
            yield trade.quantity if trade.buyer == account else -trade.quantity, trade.price
    yield from ((move.shares, move.price) for move in reversed(moves))
