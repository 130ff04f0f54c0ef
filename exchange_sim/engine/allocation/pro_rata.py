"""Each displayed order gets its proportional share in whole lots. The oldest get what rounding leaves."""

from collections.abc import Iterator

from ..incoming import Incoming
from ..vocabulary import Facts, Rule
from .step import Offer, Step, Trial


def in_proportion(incoming: Incoming, price: int) -> Iterator[Offer]:
    level, lot = incoming.opposite.levels.get(price), incoming.book.lot
    if level is None:
        return
    while level.queue:
        total = level.displayed
        shared = min(incoming.order.board_lot_shares, total)
        shares = [(order, shared * order.displayed // total // lot * lot) for order in level.queue.values()]
        left = shared - sum(share for _, share in shares)
        for resting, share in shares:
            extra = min(left, resting.displayed - share)
            left -= extra
            if share + extra:
                facts: Facts = {"displayed": resting.displayed, "total": total, "shared": shared, "extra": extra}
                yield Offer(resting, share + extra, facts)


def could_offer(trial: Trial, price: int) -> Iterator[Offer]:
    return trial.displayed(trial.incoming.queue_at(price))


STEP = Step(
    rule=Rule.PRO_RATA,
    position=60,
    is_on=lambda rules: rules.allocation == "pro_rata",
    displayed_only=True,
    offers=in_proportion,
    could_offer=could_offer,
)
