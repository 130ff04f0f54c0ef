"""A trader's own orders, and any other command."""

from typing import Annotated, cast

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from msgspec import Raw, Struct

from exchange_sim.classroom.accounts import own_name, qualified
from exchange_sim.engine.commands import Amend, NewOrder
from exchange_sim.teaching.statements import Order, Status, tell_order, tell_refusal
from exchange_sim.views.plain import Inline, encoded, json_of
from exchange_sim.views.problems import Problem
from exchange_sim.worker import signing

from ...core.problems import ProblemError
from ...history.orders import Choice, OwnOrder
from ...live import gateway, replies
from ...routing.bodies import command_body
from ...routing.paging import PAGE, Cursor, Limit
from ...routing.routes import Nothing, Router, SeatedRequest

AMENDMENT = command_body(Amend, without=["action", "id", "symbol", "venue", "trader"])

router = Router("orders")


class Orders(Struct):
    orders: list[Annotated[Raw, json_of(Order)]]
    next: int | None


class Uncancelled(Struct):
    problem: Inline[Problem]
    id: str


class Cancellations(Struct):
    cancelled: list[str]
    refused: list[Uncancelled]


async def submit(request: SeatedRequest, values: dict[str, object]) -> Order | Nothing:
    send = gateway.prepare(request.auth, values, request.headers.get("Idempotency-Key"))
    return replies.answered(await request.reader.send(send)) or Nothing()


async def submit_about_order(request: SeatedRequest, values: dict[str, object]) -> Order:
    return cast(Order, await submit(request, values))


def _as_json(order: OwnOrder) -> Raw:
    return Raw(encoded(tell_order(order.record())))


@router.route("POST", "/orders", body=command_body(NewOrder, without=["action"]), repeatable=True)
async def place_order(request: SeatedRequest, body: dict[str, object]) -> Order:
    """Enters an order, and answers once it is on disk. Sent again with its `id` or `Idempotency-Key`, it acts once."""
    if body.get("action") not in (None, "order", "cross", "intent", "distribution"):
        raise ProblemError("bad_request", _("Send other commands to POST /api/commands."), "action")
    return await submit_about_order(request, body)


@router.route("GET", "/orders")
async def list_orders(
    request: SeatedRequest,
    status: Status | None = None,
    before: Cursor = None,
    limit: Limit = PAGE,
) -> Orders:
    """One's own orders, newest first. Pass `next` as `before` for the page after."""
    found = await request.reader.orders(Choice([status] if status else None, before=before, limit=limit + 1))
    page, kind = found[:limit], ("api", get_language())
    following = page[-1].number if len(found) > limit else None
    return Orders([order.answers.made(kind, _as_json, order) for order in page], following)


@router.route("DELETE", "/orders")
async def cancel_all(request: SeatedRequest, symbol: str | None = None) -> Cancellations:
    """Cancels all of one's open orders, or those in one symbol."""
    seat = request.auth
    records = (order.record() for order in reversed(await request.reader.orders(Choice(["open"]))))
    names = [own_name(record.terms.id) for record in records if symbol in (None, record.symbol)]
    sends = [gateway.prepare(seat, {"action": "cancel", "id": name}) for name in names]
    answers = dict(zip(names, await request.reader.send_all(sends), strict=True))
    return Cancellations(
        cancelled=[name for name, answer in answers.items() if not answer.refusal],
        refused=[
            Uncancelled(tell_refusal(answer.refusal, answer.rulebook), name)
            for name, answer in answers.items()
            if answer.refusal
        ],
    )


@router.route("GET", "/orders/{order_id}")
async def get_order(request: SeatedRequest, order_id: str) -> Order:
    """One of one's own orders, as it stands."""
    if signing.NAME.fullmatch(order_id):
        for order in await request.reader.orders(Choice(ids=[qualified(request.auth.account, order_id)])):
            return tell_order(order.record())
    raise ProblemError("unknown_order", _("You have no order with this id."), "id", status=404)


@router.route("PATCH", "/orders/{order_id}", body=AMENDMENT, repeatable=True)
async def amend_order(request: SeatedRequest, order_id: str, body: dict[str, object]) -> Order:
    """Changes an open order. A new price or more shares lose its place in the queue."""
    return await submit_about_order(request, body | {"action": "amend", "id": order_id})


@router.route("DELETE", "/orders/{order_id}", repeatable=True)
async def cancel_order(request: SeatedRequest, order_id: str) -> Order:
    """Cancels what is open of an order."""
    return await submit_about_order(request, {"action": "cancel", "id": order_id})


@router.route("POST", "/commands", body=command_body(*signing.ACTIONS.values()), repeatable=True)
async def send_command(request: SeatedRequest, body: dict[str, object]) -> Order | Nothing:
    """Any step of a scenario file that this seat may send. The answer is the order, if it was about one."""
    return await submit(request, body)
