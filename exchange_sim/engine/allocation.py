"""Who trades at one price, step by step (Alpha 5.19(2); TSX 4-802(3)).

A step offers one resting order at a time. Each offer is taken before the next is asked for, so a step
that reads the head of a queue again sees what is left.
"""

from collections.abc import Callable, Iterator
from functools import cache

from . import self_trades
from .dark import dark_orders
from .incoming import Allocation, Incoming
from .market_maker import guarantee, participation
from .rules import RuleSet
from .vocabulary import Facts, Rule

Step = Callable[[Incoming, int], Iterator[Allocation]]

# Looked up once, because Python 3.11 is slow to find the member of an enum.
TIME = Rule.TIME


@cache
def steps(rules: RuleSet, bypass: bool) -> tuple[Step, ...]:
    """The order of allocation. A bypass order meets only what is displayed (Alpha 5.9.8; TSX 4-802(4))."""
    in_order: list[tuple[Step, bool]] = [
        (same_member_first, rules.broker_priority),
        (participation, rules.market_maker and not bypass),
        (oldest_first, rules.allocation == "time"),
        (pro_rata, rules.allocation == "pro_rata"),
        (reserves, rules.iceberg == "reserve" and not bypass),
        (dark_orders, rules.dark_orders and not bypass),
        (guarantee, rules.market_maker and not bypass),
    ]
    return tuple(step for step, switched_on in in_order if switched_on)


def same_member_first(incoming: Incoming, price: int) -> Iterator[Allocation]:
    """Alpha 5.19(2)(a): a member's own displayed orders trade first, unless either side is anonymous."""
    member, level = incoming.broker, incoming.opposite.levels.get(price)
    if member is None or level is None:
        return
    own = level.attributed_to(member)
    while own:
        resting, oldest = next(iter(own.values())), next(iter(level.queue.values()))
        passed: Facts | None = None if resting is oldest else {"passed": oldest.broker or ""}
        if incoming.order.terms.bypass:
            passed = {**(passed or {}), "bypass": 1}
        yield Allocation(resting, resting.displayed, Rule.BROKER_PRIORITY, passed)


def oldest_first(incoming: Incoming, price: int) -> Iterator[Allocation]:
    """Alpha 5.18(2), 5.19(2)(b): displayed orders trade in the order that they came."""
    level = incoming.opposite.levels.get(price)
    facts: Facts | None = {"bypass": 1} if incoming.order.terms.bypass else None
    while level and level.queue:
        resting = next(iter(level.queue.values()))
        yield Allocation(resting, resting.displayed, TIME, facts)


def pro_rata(incoming: Incoming, price: int) -> Iterator[Allocation]:
    """Each displayed order gets its proportional share in whole lots; the oldest get what rounding leaves."""
    level, lot = incoming.opposite.levels.get(price), incoming.book.lot
    if level is None:
        return
    # Sharing reaches all the orders at once, so self-trades are settled before it.
    for resting in [order for order in level.queue.values() if self_trades.prevented(incoming.order, order)]:
        yield Allocation(resting, resting.displayed, Rule.PRO_RATA)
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
                yield Allocation(resting, share + extra, Rule.PRO_RATA, facts)


def reserves(incoming: Incoming, price: int) -> Iterator[Allocation]:
    """TMX guide: after all that is displayed, each reserve trades once, as old as its slice."""
    icebergs = [order for order in incoming.spent if order.price == price and order.board_lot_shares]
    for resting in sorted(icebergs, key=lambda order: order.stamp):
        yield Allocation(resting, resting.board_lot_shares, Rule.RESERVE)
