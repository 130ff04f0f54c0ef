"""A trader's own orders, and any other command."""

from typing import Literal

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from ninja import Router

from exchange_sim.classroom.accounts import own_name, qualified
from exchange_sim.teaching.statements import tell_order, tell_refusal

from ..live import asking, gateway, replies
from ..models import OrderRow
from ..problems import ProblemError
from ..seats import Seat
from ..storage import decode_order
from .conventions import PAGE, Cursor, Json, Limit, SeatedRequest

router = Router(tags=["orders"])


def submit(request: SeatedRequest, values: dict[str, object]) -> Json:
    send = gateway.prepare(request.auth, values, request.headers.get("Idempotency-Key"))
    return replies.answered(asking.send(request.auth.round_id, send))


def own_orders(seat: Seat) -> QuerySet[OrderRow]:
    return OrderRow.objects.filter(round_id=seat.round_id, account=seat.account)


@router.post("/orders")
def place_order(request: SeatedRequest) -> Json:
    """Answers once the order is on disk. The same order sent again gets the same answer, and is not entered twice."""
    return submit(request, {"action": "order"} | gateway.read_json(request.body))


@router.get("/orders")
def list_orders(
    request: SeatedRequest,
    status: Literal["open", "filled", "cancelled", "rejected"] | None = None,
    before: Cursor = None,
    limit: Limit = PAGE,
) -> Json:
    """Newest first. Pass `next` as `before` for the page after."""
    rows = own_orders(request.auth).order_by("-id")
    rows = rows.filter(status=status) if status else rows
    page = list((rows if before is None else rows.filter(id__lt=before))[: limit + 1])
    orders = [tell_order(decode_order(row.record)) for row in page[:limit]]
    return {"orders": orders, "next": page[limit - 1].pk if len(page) > limit else None}


@router.delete("/orders")
def cancel_all(request: SeatedRequest, symbol: str | None = None) -> Json:
    seat = request.auth
    records = (decode_order(row.record) for row in own_orders(seat).filter(status="open"))
    names = [own_name(record.terms.id) for record in records if symbol in (None, record.symbol)]
    sends = [gateway.prepare(seat, {"action": "cancel", "id": name}) for name in names]
    refusals = dict(zip(names, (answer.refusal for answer in asking.send_all(seat.round_id, sends)), strict=True))
    return {
        "cancelled": [name for name, refusal in refusals.items() if not refusal],
        "refused": [{"id": name} | tell_refusal(refusal) for name, refusal in refusals.items() if refusal],
    }


@router.get("/orders/{order_id}")
def get_order(request: SeatedRequest, order_id: str) -> Json:
    rows = own_orders(request.auth).filter(order_id=qualified(request.auth.account, order_id))
    if not gateway.NAME.fullmatch(order_id) or (row := rows.first()) is None:
        raise ProblemError("unknown_order", _("You have no order with this id."), "id", status=404)
    return tell_order(decode_order(row.record))


@router.patch("/orders/{order_id}")
def amend_order(request: SeatedRequest, order_id: str) -> Json:
    return submit(request, gateway.read_json(request.body) | {"action": "amend", "id": order_id})


@router.delete("/orders/{order_id}")
def cancel_order(request: SeatedRequest, order_id: str) -> Json:
    return submit(request, {"action": "cancel", "id": order_id})


@router.post("/commands")
def send_command(request: SeatedRequest) -> Json:
    """Any step of a scenario file that this seat may send."""
    return submit(request, gateway.read_json(request.body))
