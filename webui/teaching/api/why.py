"""Why a trade happened, why an order still waits, and what an order would do."""

from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.classroom.accounts import qualified
from exchange_sim.engine.commands import NewOrder
from exchange_sim.engine.vocabulary import RefusalError
from exchange_sim.teaching.acts import Act, build_act
from exchange_sim.teaching.narration import Audience
from exchange_sim.teaching.preview import Preview, preview
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.teaching.waiting import Waiting, why_waiting

from ...core.problems import ProblemError
from ...history.playback import playback_after, played_entries
from ...history.rows import trade_record, trades_in
from ...history.state import as_it_stands
from ...history.tables import TradeRow
from ...live import gateway
from ...routing.bodies import command_body
from ...routing.routes import Router, SeatedRequest, round_of
from ..audiences import Number, audience_for

# Reading history costs as much as this many orders, out of a seat's allowance.
COST = 2
RECENT_TRADES = 300

router = Router("teaching")


class Explanation(Struct):
    why: str
    act: Act


def find_trade(round_id: int, number: int, audience: Audience) -> TradeRow:
    row = trades_in(round_id).filter(number=number).last() if abs(number) < 2**63 else None
    if row is None or not audience.knows(trade_record(row).trade):
        raise ProblemError("unknown_trade", _("There is no such trade."), "trade", status=404)
    return row


@router.route("GET", "/trades/{number}/why", cost=COST)
def why_trade(request: SeatedRequest, number: int, round: Number = None, xray: bool = False) -> Explanation:  # noqa: A002
    """The trade's sentence, and the command that made it, fill by fill."""
    audience, round_id = audience_for(request, xray=xray), round_of(request.auth, round).pk
    row = find_trade(round_id, number, audience)
    playback = playback_after(round_id, row.sequence - 1, keep_spent=xray)
    _sequence, played = next(played_entries(round_id, row.sequence - 1, row.sequence))
    act = build_act(playback, played, row.symbol, audience, focus=number)
    # Only the playback has the book, which shows whether the order won on price.
    return Explanation(next(line.text for line in act.lines if line.print and line.print.number == number), act)


@router.route("GET", "/orders/{order_id}/why", cost=COST)
def why_not_me(request: SeatedRequest, order_id: str) -> Waiting:
    """For one of the caller's open orders: who is ahead, and who went past it."""
    seat = request.auth
    with as_it_stands(seat.round_id) as live:
        name = qualified(seat.account, order_id)
        order, record = live.engine.orders.get(name), live.blotter.get(name)
        if order is None or record is None:
            raise ProblemError("unknown_order", _("You have no such order in the book."), "id", status=404)
        rows = trades_in(seat.round_id).filter(symbol=record.symbol, sequence__lte=live.sequence)
        recent = map(trade_record, rows.filter(price=order.price or 0).newest(RECENT_TRADES, by="number"))
        trades = [(one.trade, one.time, one.sequence >= record.entry) for one in recent]
        return why_waiting(live.engine, order, trades, paused=live.classroom.arrangements.timer.paused)


@router.route("POST", "/preview", body=command_body(NewOrder, without=["action"]), cost=COST)
def preview_order(request: SeatedRequest, body: dict[str, object]) -> Preview:
    """What an order would do against the visible book. Nothing is sent to the market."""
    order = gateway.prepare(request.auth, body | {"action": "order"}).command
    assert isinstance(order, NewOrder)
    try:
        with as_it_stands(request.auth.round_id) as live:
            return preview(live.engine, order)
    except RefusalError as refusal:
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field) from None
