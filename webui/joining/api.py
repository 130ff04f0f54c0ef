"""Joining a market from a program."""

from django.http import HttpRequest
from msgspec import Struct
from ninja import Router

from ..access import seats
from ..routing.routes import read_body, takes

router = Router(tags=["market"])


class Joining(Struct):
    """A market's code with a name makes a new seat. A personal code opens the seat that it belongs to."""

    code: str
    name: str = ""


class Joined(Struct):
    token: str
    personal_code: str
    name: str
    member: str
    market: str


@router.post("/join", auth=None)
@takes(Joining)
def join(request: HttpRequest) -> Joined:
    """Takes a seat, and gives a key to it."""
    joining = read_body(request, Joining)
    trader = seats.join(joining.code, joining.name, request.META["REMOTE_ADDR"])
    return Joined(seats.issue_key(trader), trader.spelt_code, trader.name, trader.member.code, trader.market.code)
