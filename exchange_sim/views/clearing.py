"""What each person may see of the clearing house. A member's nets would give away its traders' accounts and its
anonymous orders, so a student sees only their own and the whole market's."""

import datetime as dt

from msgspec import Struct
from msgspec.structs import replace

from ..clearing import events as e
from ..clearing.clearing_house import ClearingHouse, Record, Rescaling
from ..clearing.commands import CorporateAction
from ..clearing.contracts import Terms
from ..clearing.deliveries import CLEARING, Net, Netting, netting
from ..clearing.exchange import Exchange
from ..engine.prices import Price


class ClearingNotices(Struct, frozen=True):
    """Public, and sent to every trading screen when it changes."""

    announced: tuple[int, ...] = ()
    effective_today: int = 0
    defaults: tuple[str, ...] = ()
    rescalings: tuple[Rescaling, ...] = ()


class Notice(Struct, frozen=True):
    """`number` is None once the action has taken effect."""

    number: int | None
    action: CorporateAction


class ShareBalance(Struct, frozen=True):
    symbol: str
    traded: int
    settled: int


class Balances(Struct, frozen=True):
    account: str
    cash: Price
    settled_cash: Price
    shares: list[ShareBalance]


class DeliveryView(Struct, frozen=True):
    """`nets` are by member for an instructor, and the viewer's own for a student.

    A student gets the market's `netting` only after the close: trade by trade, it would unmask anonymous orders.
    """

    symbol: str
    traded: dt.date
    due: dt.date
    cleared: bool
    adjusted: bool
    netting: Netting | None
    nets: dict[str, Net]


class Fail(Struct, frozen=True):
    member: str
    account: str
    symbol: str
    quantity: int
    withheld: Price


class SeriesView(Struct, frozen=True):
    """`value` is what delivery would bring the long side of one contract at the last prices."""

    series: str
    terms: Terms
    expires: dt.date | None
    expired: bool
    open_interest: int
    value: Price
    positions: dict[str, int]


def clearing_notices(exchange: Exchange) -> ClearingNotices:
    house = exchange.house
    return ClearingNotices(
        tuple(house.announced), len(_effective_today(exchange)), tuple(house.defaults), tuple(house.rescalings)
    )


def action_notices(exchange: Exchange) -> list[Notice]:
    waiting = [Notice(number, one.action) for number, one in exchange.house.announced.items()]
    return [Notice(None, action) for action in _effective_today(exchange)] + waiting


def _effective_today(exchange: Exchange) -> list[CorporateAction]:
    today = exchange.engine.date
    return [
        record.event.action
        for record in exchange.house.records
        if isinstance(record.event, e.ActionTookEffect) and record.date == today
    ]


def balances(exchange: Exchange, account: str) -> Balances:
    shares = (
        ShareBalance(symbol, held.shares, exchange.settled_shares(account, symbol))
        for symbol, held in exchange.ledger.accounts.get(account, {}).items()
    )
    held = [balance for balance in shares if balance.traded or balance.settled]
    return Balances(account, exchange.cash(account), exchange.settled_cash(account), held)


def deliveries_in(house: ClearingHouse, account: str | None = None) -> list[DeliveryView]:
    """Here and below, no `account` means the instructor's view."""
    views = []
    for one in sorted(house.deliveries.values(), key=lambda delivery: (delivery.due, delivery.symbol)):
        if not one.failed:
            nets = dict(sorted(one.by_member().items())) if account is None else {account: one.of_account(account)}
            nets = {name: net for name, net in nets.items() if net != Net()}
            whole = netting(one) if one.cleared or account is None else None
            views.append(DeliveryView(one.symbol, one.traded, one.due, one.cleared, bool(one.adjusted), whole, nets))
    return views


def fails_in(house: ClearingHouse, account: str | None = None) -> list[Fail]:
    return [
        Fail(member, holder, delivery.symbol, -net.shares, net.cash)
        for delivery in house.deliveries.values()
        if delivery.failed
        for member, holder, net in delivery.entries()
        if holder != CLEARING and net.shares and account in (None, holder)
    ]


def series_in(exchange: Exchange, account: str | None = None) -> list[SeriesView]:
    marks = exchange.marks()
    return [
        SeriesView(
            series=name,
            terms=one.terms,
            expires=one.expires,
            expired=one.expired,
            open_interest=one.open_interest,
            value=one.terms.exercise_value(marks),
            positions={holder: held for holder, held in one.positions.items() if account in (None, holder)},
        )
        for name, one in exchange.house.series.items()
    ]


def records_in(house: ClearingHouse, account: str | None = None) -> list[Record]:
    """Newest first. A default is public (Alpha 7.5(1)); a fail is known only to its account."""
    if account is None:
        return house.records[::-1]
    seen = []
    for record in reversed(house.records):
        match event := record.event:
            case e.Failed() | e.FailDelivered() | e.BoughtIn() | e.Exercised() | e.Assigned() if (
                event.account != account
            ):
                pass
            case e.Granted() if account not in (event.long, event.short):
                pass
            case e.Granted():
                other_side = "short" if event.long == account else "long"
                seen.append(Record(record.date, replace(event, **{other_side: CLEARING})))
            case _:
                seen.append(record)
    return seen


def knows_party(account: str | None, party: str) -> bool:
    """A student is not told who was on the other side of a trade."""
    return account in (None, party)
