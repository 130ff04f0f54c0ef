"""A trader's own orders, and any other command."""

from typing import cast

from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.classroom.accounts import own_name, qualified
from exchange_sim.engine.commands import Amend, NewOrder
from exchange_sim.teaching.statements import Order, Status, tell_order, tell_refusal
from exchange_sim.views.plain import Inline
from exchange_sim.views.problems import Problem
from exchange_sim.worker import signing

from ...access.seats import Seat
from ...core.problems import ProblemError
from ...history import orders
from ...history.queries import Rows
from ...history.rows import decode_order, orders_in
from ...history.tables import OrderRow
from ...live import gateway, replies, worker_client
from ...routing.bodies import command_body
from ...routing.paging import PAGE, Cursor, Limit
from ...routing.routes import Nothing, Router, SeatedRequest

AMENDMENT = command_body(Amend, without=["action", "id", "symbol", "venue", "trader"])

router = Router("orders")


class Orders(Struct):
    orders: list[Order]
    next: int | None


class Uncancelled(Struct):
    problem: Inline[Problem]
    id: str


class Cancellations(Struct):
    cancelled: list[str]
    refused: list[Uncancelled]


def submit(request: SeatedRequest, values: dict[str, object]) -> Order | Nothing:
    send = gateway.prepare(request.auth, values, request.headers.get("Idempotency-Key"))
    return replies.answered(worker_client.send(request.auth.round_id, send)) or Nothing()


def submit_about_order(request: SeatedRequest, values: dict[str, object]) -> Order:
    return cast(Order, submit(request, values))


def own_orders(seat: Seat) -> Rows[OrderRow]:
    return orders_in(seat.round_id).filter(account=seat.account)


@router.route("POST", "/orders", body=command_body(NewOrder, without=["action"]), repeatable=True)
def place_order(request: SeatedRequest, body: dict[str, object]) -> Order:
    """Enters an order, and answers once it is on disk. Sent again with its `id` or `Idempotency-Key`, it acts once."""
    if body.get("action") not in (None, "order", "cross", "intent", "distribution"):
        raise ProblemError("bad_request", _("Send other commands to POST /api/commands."), "action")
    return submit_about_order(request, body)


@router.route("GET", "/orders")
def list_orders(
    request: SeatedRequest,
    status: Status | None = None,
    before: Cursor = None,
    limit: Limit = PAGE,
) -> Orders:
    """One's own orders, newest first. Pass `next` as `before` for the page after."""
    choice = orders.Choice([status] if status else None, before=before, limit=limit + 1)
    found = orders.own_orders(request.auth.round_id, request.auth.account, choice)
    return Orders(
        [tell_order(one.record()) for one in found[:limit]], found[limit - 1].number if found[limit:] else None
    )


@router.route("DELETE", "/orders")
def cancel_all(request: SeatedRequest, symbol: str | None = None) -> Cancellations:
    """Cancels all of one's open orders, or those in one symbol."""
    seat = request.auth
    records = (decode_order(row.record) for row in own_orders(seat).filter(status="open"))
    names = [own_name(record.terms.id) for record in records if symbol in (None, record.symbol)]
    sends = [gateway.prepare(seat, {"action": "cancel", "id": name}) for name in names]
    answers = dict(zip(names, worker_client.send_all(seat.round_id, sends), strict=True))
    return Cancellations(
        cancelled=[name for name, answer in answers.items() if not answer.refusal],
        refused=[
            Uncancelled(tell_refusal(answer.refusal, answer.rulebook), name)
            for name, answer in answers.items()
            if answer.refusal
        ],
    )


@router.route("GET", "/orders/{order_id}")
def get_order(request: SeatedRequest, order_id: str) -> Order:
    """One of one's own orders, as it stands."""
    rows = own_orders(request.auth).filter(order_id=qualified(request.auth.account, order_id))
    if not signing.NAME.fullmatch(order_id) or (row := rows.last()) is None:
        raise ProblemError("unknown_order", _("You have no order with this id."), "id", status=404)
    return tell_order(decode_order(row.record))


@router.route("PATCH", "/orders/{order_id}", body=AMENDMENT, repeatable=True)
def amend_order(request: SeatedRequest, order_id: str, body: dict[str, object]) -> Order:
    """Changes an open order. A new price or more shares lose its place in the queue."""
    return submit_about_order(request, body | {"action": "amend", "id": order_id})


@router.route("DELETE", "/orders/{order_id}", repeatable=True)
def cancel_order(request: SeatedRequest, order_id: str) -> Order:
    """Cancels what is open of an order."""
    return submit_about_order(request, {"action": "cancel", "id": order_id})


@router.route("POST", "/commands", body=command_body(*signing.ACTIONS.values()), repeatable=True)
def send_command(request: SeatedRequest, body: dict[str, object]) -> Order | Nothing:
    """Any step of a scenario file that this seat may send. The answer is the order, if it was about one."""
    return submit(request, body)
