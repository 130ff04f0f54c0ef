"""Reads what a correction needs from the journal, because a live market does not keep its old trades in memory."""

import logging
from collections.abc import Iterable, Iterator

from ..clearing import restating
from ..clearing.commands import Restate
from ..clearing.cost_history import CostHistory
from ..clearing.restating import Print
from ..engine.trades import Trade
from .journal import Journal
from .live_market import CHECKPOINT_EVERY, LiveMarket, UnrecoverableError

log = logging.getLogger(__name__)

# The tags of the events that move shares off the exchange.
MOVES = ("tender_answered", "assigned", "bought_in", "action_took_effect", "settlement_price_fixed")


class JournalTape:
    """Reads the stored trades, together with the new trades and corrections in the batch that is not yet stored."""

    def __init__(self, journal: Journal, round_id: int, live: LiveMarket, symbol: str) -> None:
        self._journal, self._round_id, self._symbol = journal, round_id, symbol
        records = (record for record in reversed(live.batch.trades.values()) if record.trade.symbol == symbol)
        self._new: list[Print] = []
        self._corrected: dict[int, Print] = {}
        for record in records:
            if record.corrected:
                self._corrected[record.trade.number] = Print.of(record.as_it_stands())
            elif record.sequence == live.sequence:
                self._new.append(Print.of(record.trade))

    def of_account(self, account: str) -> Iterator[Print]:
        yield from (trade for trade in self._new if account in (trade.buyer, trade.seller))
        yield from self._as_they_stand(self._journal.trades_of(self._round_id, self._symbol, account))

    def sales(self, up_to: int) -> Iterator[Print]:
        return self._as_they_stand(self._journal.sales(self._round_id, self._symbol, up_to))

    def _as_they_stand(self, stored: Iterable[Print]) -> Iterator[Print]:
        return (self._corrected.get(trade.number, trade) for trade in stored)


def restatement(journal: Journal, round_id: int, live: LiveMarket, trade: Trade) -> Restate | None:
    """Returns the `Restate` command to send after a correction.

    The correction must be the only command that has traded since the last commit.
    """
    exchange, recovered = live.classroom.exchange, None
    if not restating.has_whole_history(exchange, trade.symbol):
        try:
            recovered = _recovered_history(journal, round_id, live, trade.symbol)
        except UnrecoverableError:
            log.exception("Round %s cannot work out the costs in %s again", round_id, trade.symbol)
            return None
    return restating.after_correction(exchange, trade, JournalTape(journal, round_id, live, trade.symbol), recovered)


def _recovered_history(journal: Journal, round_id: int, live: LiveMarket, symbol: str) -> CostHistory:
    """Rebuilds the cost history that a snapshot lacked, replaying only the parts of the journal where shares moved."""
    final = live.classroom.exchange.house.final.get(symbol, (0, 0))
    start = (journal.first_trade_entry(round_id, symbol, final) or 0) - 1
    # Every account starts with a deposit, but most are only of cash and need not be replayed.
    with_shares = journal.entries_with(round_id, 0, ['"shares":'], in_commands=True)
    tags = [f'"event":"{tag}"' for tag in (*MOVES, *(["deposited"] if with_shares else []))]
    replayed = _replayed(journal, round_id, start, None)
    history = replayed.classroom.exchange.history(symbol)
    moves = list(history.moves)
    for entry in journal.entries_with(round_id, start, tags):
        replayed = _replayed(journal, round_id, entry.sequence - 1, replayed)
        replayed.classroom.exchange.histories.clear()
        replayed.catch_up([entry])
        moves += replayed.classroom.exchange.history(symbol).moves
    return CostHistory(final, history.costs, moves)


def _replayed(journal: Journal, round_id: int, sequence: int, earlier: LiveMarket | None) -> LiveMarket:
    """Returns the market as it was after this entry. It continues from `earlier`, unless a snapshot is closer."""
    live = earlier
    if live is None or live.outdated or sequence - live.sequence > CHECKPOINT_EVERY:
        checkpoint = journal.latest_checkpoint(round_id, sequence)
        if not (live and checkpoint and checkpoint.sequence <= live.sequence):
            live = LiveMarket.restored(checkpoint)
    live.catch_up(journal.entries_after(round_id, live.sequence, sequence))
    return live
