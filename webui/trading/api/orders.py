"""A trader's own orders, and any other command."""

from typing import Annotated

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Router

from exchange_sim.classroom.accounts import own_name, qualified
from exchange_sim.engine.commands import Amend, NewOrder
from exchange_sim.teaching.statements import tell_order, tell_refusal

from ...access.seats import Seat
from ...core.problems import ProblemError
from ...history.rows import decode_order
from ...live import gateway, replies, worker_client
from ...models import OrderRow
from ...routing.answers import Nothing, Order, Problem, Status, ToldOrder, shaped
from ...routing.routes import PAGE, Cursor, Json, Limit, SeatedRequest, newest_first, takes

router = Router(tags=["orders"])


class Orders(Struct):
    orders: list[ToldOrder]
    next: int | None


class Uncancelled(Problem):
    id: str


class Cancellations(Struct):
    cancelled: list[str]
    refused: list[Uncancelled]


def submit(request: SeatedRequest, values: dict[str, object]) -> Json:
    send = gateway.prepare(request.auth, values, request.headers.get("Idempotency-Key"))
    return replies.answered(worker_client.send(request.auth.round_id, send))


def own_orders(seat: Seat) -> QuerySet[OrderRow]:
    return OrderRow.objects.filter(round_id=seat.round_id, account=seat.account)


@router.post("/orders")
@takes(NewOrder, without=["action"])
def place_order(request: SeatedRequest) -> ToldOrder:
    """Enters an order, and answers once it is on disk. Sent again with its `id` or `Idempotency-Key`, it acts once."""
    values = gateway.read_json(request.body)
    if values.get("action") not in (None, "order", "cross", "intent", "distribution"):
        raise ProblemError("bad_request", _("Send other commands to POST /api/commands."), "action")
    return submit(request, values)


@router.get("/orders")
def list_orders(
    request: SeatedRequest,
    status: Status | None = None,
    before: Cursor = None,
    limit: Limit = PAGE,
) -> Orders:
    """One's own orders, newest first. Pass `next` as `before` for the page after."""
    rows = own_orders(request.auth)
    page, following = newest_first(rows.filter(status=status) if status else rows, before, limit)
    return Orders([tell_order(decode_order(row.record)) for row in page], following)


@router.delete("/orders")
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
            Uncancelled(id=name, **tell_refusal(answer.refusal, answer.rulebook))
            for name, answer in answers.items()
            if answer.refusal
        ],
    )


@router.get("/orders/{order_id}")
def get_order(request: SeatedRequest, order_id: str) -> ToldOrder:
    """One of one's own orders, as it stands."""
    rows = own_orders(request.auth).filter(order_id=qualified(request.auth.account, order_id))
    if not gateway.NAME.fullmatch(order_id) or (row := rows.first()) is None:
        raise ProblemError("unknown_order", _("You have no order with this id."), "id", status=404)
    return tell_order(decode_order(row.record))


@router.patch("/orders/{order_id}")
@takes(Amend, without=["action", "id", "symbol", "venue", "trader"])
def amend_order(request: SeatedRequest, order_id: str) -> ToldOrder:
    """Changes an open order. A new price or more shares lose its place in the queue."""
    return submit(request, gateway.read_json(request.body) | {"action": "amend", "id": order_id})


@router.delete("/orders/{order_id}")
def cancel_order(request: SeatedRequest, order_id: str) -> ToldOrder:
    """Cancels what is open of an order."""
    return submit(request, {"action": "cancel", "id": order_id})


@router.post("/commands")
@takes(*gateway.ACTIONS.values())
def send_command(request: SeatedRequest) -> Annotated[Json, shaped(Order, Nothing)]:
    """Any step of a scenario file that this seat may send. The answer is the order, if it was about one."""
    return submit(request, gateway.read_json(request.body))
