"""Each displayed order gets its proportional share in whole lots. The oldest get what rounding leaves."""

from collections.abc import Iterator

from ..incoming import Incoming
from ..proportions import share_by_size
from ..vocabulary import Facts, Rule
from .step import Offer, Step, all_displayed


def in_proportion(incoming: Incoming, price: int) -> Iterator[Offer]:
    level = incoming.opposite.levels.get(price)
    while level and level.queue:
        total, wanted = level.displayed, incoming.order.board_lot_shares
        for resting, shares, extra in share_by_size(level.queue.values(), wanted, incoming.book.lot):
            if shares + extra:
                facts: Facts = {
                    "displayed": resting.displayed,
                    "total": total,
                    "shared": min(wanted, total),
                    "extra": extra,
                }
                yield Offer(resting, shares + extra, facts)


STEP = Step(
    rule=Rule.PRO_RATA,
    position=60,
    is_on=lambda rules: rules.allocation == "pro_rata",
    displayed_only=True,
    offers=in_proportion,
    could_offer=all_displayed,
)
