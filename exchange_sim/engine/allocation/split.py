"""CME's split: a part by time, a part pro rata, one lot for each order left out, and the remainder by time."""

from collections.abc import Iterator

from ..incoming import Incoming
from ..orders import Order
from ..queues import Level
from ..rules import RuleSet
from ..vocabulary import Facts, Rule
from .step import Offer, Step, all_displayed, oldest


def split(incoming: Incoming, price: int) -> Iterator[Offer]:
    level, order, rules, lot = (
        incoming.opposite.levels.get(price),
        incoming.order,
        incoming.book.rules,
        incoming.book.lot,
    )
    while level and level.queue:
        wanted = order.board_lot_shares
        if wanted >= level.displayed:
            yield from _by_time(level, wanted, {"takes_all": 1})
            continue
        # Rounded up to whole lots.
        part = -(-wanted * rules.time_percent // (100 * lot)) * lot
        yield from _by_time(level, part, {"time_part": part, "percent": rules.time_percent, "shared": wanted})
        left_out: list[Order] = []
        yield from _pro_rata(incoming, level, left_out)
        for resting in sorted(left_out, key=lambda order: -order.displayed) if rules.leveling else ():
            yield Offer(resting, lot, None, Rule.LEVELING)
        yield from _by_time(level, order.board_lot_shares, {"leftover": order.board_lot_shares})


def _by_time(level: Level, shares: int, facts: Facts) -> list[Offer]:
    return [Offer(offer.resting, offer.quantity, facts, Rule.TIME) for offer in oldest(level.queue.values(), shares)]


def _pro_rata(incoming: Incoming, level: Level, left_out: list[Order]) -> Iterator[Offer]:
    """A share under the minimum becomes nothing, and its order joins `left_out`."""
    total, lot = level.displayed, incoming.book.lot
    shared = min(incoming.order.board_lot_shares, total)
    for resting in list(level.queue.values()):
        shares = shared * resting.displayed // total // lot * lot
        if shares and shares >= incoming.book.rules.pro_rata_minimum:
            yield Offer(resting, shares, {"displayed": resting.displayed, "total": total, "shared": shared, "extra": 0})
        else:
            left_out.append(resting)


def parts(rules: RuleSet) -> list[str]:
    by_time, leveling = [Rule.TIME] * (rules.time_percent > 0), [Rule.LEVELING] * rules.leveling
    return [Rule.TIME] if rules.time_percent == 100 else [*by_time, Rule.PRO_RATA, *leveling, Rule.TIME]


STEP = Step(
    rule=Rule.PRO_RATA,
    position=60,
    sources={"cme": "CME"},
    is_on=lambda rules: rules.allocation == "split",
    displayed_only=True,
    offers=split,
    could_offer=all_displayed,
    parts=parts,
)
