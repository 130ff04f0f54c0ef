"""Limits on students' positions. Open orders count as if filled, and a change that makes nothing worse is allowed."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..clearing.positions import Position
from ..engine.vocabulary import Reason, RefusalError
from .commands import SetLimits
from .totals import SideTotal, Totals

# A limit that is fined can be passed this many times over. Without a ceiling, one huge bet could win a round.
TIMES_WITH_A_FINE = 4


class Usage(NamedTuple):
    gross: int
    net: int
    # By symbol: the position if every open sell order filled.
    lowest: dict[str, int]


def usage(positions: Mapping[str, Position], sides: Iterable[SideTotal]) -> Usage:
    highest = {symbol: position.shares for symbol, position in positions.items()}
    lowest = dict(highest)
    for side in sides:
        reach = highest if side.sign > 0 else lowest
        reach[side.symbol] = reach.get(side.symbol, 0) + side.sign * side.quantity
    gross = sum(max(abs(highest.get(name, 0)), abs(lowest.get(name, 0))) for name in highest.keys() | lowest.keys())
    return Usage(gross, max(abs(sum(highest.values())), abs(sum(lowest.values()))), lowest)


def check_size(limit: int | None, quantity: int | None) -> None:
    if quantity and limit and quantity > limit:
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "order_size", quantity=quantity, limit=limit)


def shares_beyond(limits: SetLimits, held: Mapping[str, Position]) -> int:
    """Returns the shares by which these positions break the gross or the net limit, whichever is broken further."""
    gross, net, _ = usage(held, ())
    return max(gross - (limits.gross or gross), net - (limits.net or net), 0)


def check_positions(limits: SetLimits, held: Mapping[str, Position], old: Totals, new: Totals) -> None:
    after = usage(held, new.sides.values())
    # Nearly every order is within the limits, and then the earlier usage need not be calculated.
    within = after.gross <= (limits.gross or after.gross) and after.net <= (limits.net or after.net)
    if within and (limits.short_selling or min(after.lowest.values(), default=0) >= 0):
        return
    before = usage(held, old.sides.values())
    times = TIMES_WITH_A_FINE if limits.fine else 1
    for name, limit, was, would_be in (
        ("gross", limits.gross and limits.gross * times, before.gross, after.gross),
        ("net", limits.net and limits.net * times, before.net, after.net),
    ):
        if limit is not None and would_be > max(limit, was):
            raise RefusalError(Reason.OVER_LIMIT, "quantity", name, would_be=would_be, limit=limit)
    for symbol, lowest in after.lowest.items():
        if not limits.short_selling and lowest < min(0, free := before.lowest.get(symbol, 0)):
            raise RefusalError(Reason.OVER_LIMIT, "quantity", "short", symbol=symbol, free=max(free, 0))
