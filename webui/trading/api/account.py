"""A trader's own fills, positions, news and keys."""

import datetime as dt
from typing import Annotated

from django.utils.translation import gettext as _
from msgspec import Struct
from msgspec.structs import replace
from ninja import Field

from exchange_sim.engine.symbols import TICKER
from exchange_sim.teaching.statements import Fill, tell_bulletin, tell_fill
from exchange_sim.views.bulletins import Bulletin
from exchange_sim.views.experiments import Assignment, assignment_of
from exchange_sim.views.positions import Positions
from exchange_sim.views.statements import fills_in
from exchange_sim.worker.topics import AccountOf, BulletinOf, QuotesOf

from ...access import seats
from ...core import redis_client
from ...core.problems import ProblemError
from ...history.rows import trade_record, trades_of
from ...history.rules import rule_history
from ...live.polling import market_now
from ...live.readers import Reader
from ...models import Key, Trader
from ...routing.paging import PAGE, Cursor, Limit, newest_first, newest_rows
from ...routing.routes import Nothing, Router, SeatedRequest

router = Router("account")


class Fills(Struct):
    fills: list[Fill]
    next: int | None


class KeyHint(Struct):
    """`hint` is the start of the key. `current` marks the one that this request came with."""

    id: int
    hint: str
    created: dt.datetime
    current: bool


class Keys(Struct):
    keys: list[KeyHint]
    next: int | None


class NewKey(Struct):
    token: str


@router.route("GET", "/fills")
def list_fills(request: SeatedRequest, symbol: str | None = None, before: Cursor = None, limit: Limit = PAGE) -> Fills:
    """One's own fills with their reasons, newest first. `limit` counts trades: one with oneself is two fills."""
    accounts, round_id = request.auth.viewer.accounts, request.auth.round_id
    rows = trades_of(round_id, accounts)
    if symbol is not None:
        rows = rows.filter(symbol=symbol) if TICKER.fullmatch(symbol) else rows.none()
    page, following = newest_rows(rows, before, limit)
    history = rule_history(round_id)
    sides = (
        side
        for one in map(trade_record, page)
        for side in fills_in(one.trade, one.time, one.corrected, history.rulebook(one.trade.venue, one.sequence))
    )
    return Fills([tell_fill(fill) for account, fill in sides if account in accounts], following)


@router.route("GET", "/positions")
async def list_positions(request: SeatedRequest) -> Positions:
    """One's own cash and profit, and a line for each symbol ever held."""
    return await own_positions(request.reader)


@router.route("GET", "/bulletin")
async def read_bulletin(request: SeatedRequest) -> Bulletin:
    """The news that has reached this seat, and the tenders that it may answer with the command `answer_tender`."""
    return tell_bulletin(await own_bulletin(request.reader))


@router.route("GET", "/role")
def read_role(request: SeatedRequest) -> Assignment:
    """In an experiment: the period and the dividends, and this seat's private value, target or hints."""
    with market_now(request.auth) as seen:
        return assignment_of(seen.live.classroom, request.auth.account)


async def own_positions(reader: Reader) -> Positions:
    account = await reader.value(AccountOf(reader.seat.account))
    quotes = await reader.views([QuotesOf(symbol) for symbol in account.held])
    return account.valued_at({symbol: view.value.mark for symbol, view in zip(account.held, quotes, strict=True)})


async def own_bulletin(reader: Reader) -> Bulletin:
    bulletin = await reader.value(BulletinOf(reader.seat.account, reader.seat.viewer.member))
    elapsed = (await reader.terms()).timer.elapsed(reader.now())
    return replace(bulletin, tenders=[tender for tender in bulletin.tenders if elapsed < tender.expires])


@router.route("GET", "/keys")
def list_keys(request: SeatedRequest, before: Cursor = None, limit: Limit = PAGE) -> Keys:
    """The keys that open this seat, newest first."""
    page, following = newest_first(Key.objects.filter(trader_id=request.auth.trader_id), before, limit)
    return Keys([KeyHint(key.pk, key.hint, key.created, key.pk == request.auth.key_id) for key in page], following)


@router.route("POST", "/keys")
def new_key(request: SeatedRequest) -> NewKey:
    """Another key for this seat. It is shown once."""
    return NewKey(seats.issue_key(Trader.objects.get(pk=request.auth.trader_id)))


@router.route("DELETE", "/keys/{key_id}")
def revoke_key(request: SeatedRequest, key_id: Annotated[int, Field(ge=1, lt=2**63)]) -> Nothing:
    """The key stops working at once, and its sockets close. Its orders stay in the book."""
    seat = request.auth
    deleted, _by_model = Key.objects.filter(pk=key_id, trader_id=seat.trader_id).delete()
    if not deleted:
        raise ProblemError("unknown_key", _("This seat has no such key."), "key_id", status=404)
    redis_client.dismiss(seat.round_id, seats.key_audience(key_id))
    return Nothing()
