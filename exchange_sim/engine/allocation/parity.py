"""NYSE's parity: the participants at a price stand in a line, and are dealt 100 shares in turn."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice

from .. import freeze
from ..events import LineMoved
from ..incoming import Incoming
from ..queues import Level
from ..vocabulary import SIDES, Rule
from .step import Offer, Step, all_displayed, oldest

DEAL = 100


def in_turn(incoming: Incoming, price: int) -> Iterator[Offer]:
    level, book = incoming.opposite.levels.get(price), incoming.book
    deal = book.lot if book.rules.odd_lots else DEAL
    while level and level.queue:
        offers, moved = _deal_out(level, incoming.order.board_lot_shares, deal)
        # A freeze stops the order before its first trade, and then nobody has had a turn.
        if 0 < moved < len(level.line) and not freeze.beyond_limit(incoming, price):
            move_line(level, moved)
            book.shared.events.append(LineMoved(book.symbol.symbol, book.venue, SIDES[level.side.sign], price, moved))
        yield from offers


def move_line(level: Level, participants: int) -> None:
    level.set_line(list(islice(level.line, participants)))


def _deal_out(level: Level, wanted: int, deal: int) -> tuple[list[Offer], int]:
    """The offers, in the order that each resting order is first dealt to, and how far the line moves on.

    Whole rounds leave the line as it was, so they are counted and not dealt one by one.
    """
    queues = _within_reach(level, wanted, deal)
    totals = [sum(offer.quantity for offer in queue) for queue in queues]

    def dealt_in(rounds: int) -> int:
        return sum(min(total, rounds * deal) for total in totals)

    rounds = bisect_right(range(max(totals) // deal + 2), wanted, key=dealt_in) - 1
    # If only the front of the line is within reach, even its whole round moves the line.
    left, moved = wanted - dealt_in(rounds), len(queues) if rounds else 0
    turns: list[tuple[int, int, Offer]] = []
    for place, (queue, total) in enumerate(zip(queues, totals, strict=True)):
        shares = min(total, rounds * deal)
        if last_deal := min(total - shares, deal, left):
            left, moved = left - last_deal, place + 1
        before, shares = 0, shares + last_deal
        for offer in queue:
            if before < shares:
                facts = {"deal": deal, "participants": len(level.line)}
                turns.append(
                    (before // deal, place, Offer(offer.resting, min(offer.quantity, shares - before), {**facts}))
                )
            before += offer.quantity
    return [offer for _, _, offer in sorted(turns, key=lambda turn: turn[:2])], moved


def _within_reach(level: Level, wanted: int, deal: int) -> list[list[Offer]]:
    """Each participant's orders, as far as the incoming order could get. The first round may end partway."""
    queues, first_round = [], 0
    for queue in level.line.values():
        if first_round >= wanted:
            break
        queues.append(oldest(queue.values(), wanted))
        first_round += min(deal, sum(offer.quantity for offer in queues[-1]))
    return queues


STEP = Step(
    rule=Rule.PARITY,
    position=60,
    is_on=lambda rules: rules.allocation == "parity",
    displayed_only=True,
    offers=in_turn,
    could_offer=all_displayed,
)
