"""Keeps a trader's orders within their role: on its side, within its quantity, and never at a loss."""

from typing import TypeVar, cast

from msgspec.structs import replace

from ...engine.commands import Amend, Instruction, NewOrder
from ...engine.prices import decimal_text
from ...engine.vocabulary import Reason, RefusalError, Side
from ..exposures import Exposure
from .private_values import Unit
from .targets import Target

Asking = TypeVar("Asking", bound=Instruction)


def admit_unit(unit: Unit, command: Asking, ordered: int) -> Asking:
    """`ordered` are the trader's open shares after the command. A market order goes no further than the value."""
    _check_side(unit.side, command)
    if unit.trade:
        raise RefusalError(Reason.OVER_LIMIT, "", "unit_traded")
    if ordered > 1:
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "one_unit")
    price = getattr(command, "price", None)
    # Moving a stop can move its limit too.
    for asked in filter(None, (price, getattr(command, "stop", None))):
        if unit.surplus_at(asked) < 0:
            case = "above_value" if unit.side == "buy" else "below_cost"
            raise RefusalError(Reason.OVER_LIMIT, "price", case, value=decimal_text(unit.value))
    if price is None and isinstance(command, NewOrder):
        waits = command.stop or command.peg or command.duration in ("fok", "close")
        return cast("Asking", replace(command, price=unit.value, duration=command.duration if waits else "ioc"))
    return command


def check_target(target: Target, shares: int, command: Instruction, ordered: int, asked: list[Exposure]) -> None:
    _check_side(target.side, command)
    left = target.quantity - target.done(shares)
    if ordered > left:
        others = ordered - sum(order.quantity for order in asked)
        raise RefusalError(Reason.OVER_LIMIT, "quantity", "beyond_target", free=max(left - others, 0))


def _check_side(side: Side, command: Instruction) -> None:
    if not isinstance(command, NewOrder | Amend):
        raise RefusalError(Reason.OVER_LIMIT, "action", "orders_only")
    if isinstance(command, NewOrder) and command.side != side:
        raise RefusalError(Reason.OVER_LIMIT, "side", "buyer" if side == "buy" else "seller")
