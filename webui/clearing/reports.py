"""Confirmations and the report of unsettled trades: the clearing house's dates beside the stored trades."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.clearing.clearing_house import ClearingHouse
from exchange_sim.clearing.deliveries import CLEARING, OffExchangeKind, delivery_key
from exchange_sim.engine.calendar import settlement_date
from exchange_sim.engine.prices import Price
from exchange_sim.engine.snapshot import copied
from exchange_sim.views.clearing import knows_party

from ..access.seats import Seat
from ..history.queries import Rows
from ..history.rows import trades_in, trades_of
from ..history.state import as_it_stands
from ..history.tables import TradeRow
from ..models import Trader

Status = Literal["traded", "cleared", "settled", "cancelled"]


class Line(Struct, frozen=True):
    """A trade on its terms of the day. A student is not told who was on the other side."""

    number: int | None
    date: dt.date
    time: int | None
    symbol: str
    venue: str | None
    kind: Literal["trade", OffExchangeKind]
    buyer: str | None
    seller: str | None
    quantity: int
    price: Price | None
    value: Price
    settles: dt.date
    status: Status
    corrected: bool
    adjusted: bool
    off_exchange: bool
    entered_today: bool


def names_for(seat: Seat) -> dict[str, str]:
    """The names that this seat may put to accounts."""
    traders = Trader.objects.filter(market_id=seat.market_id).order_by("name")
    known = {trader.account: trader.name for trader in traders} if seat.viewer.instructor else {seat.account: seat.name}
    return known | {CLEARING: _("Clearing house")}


@dataclass
class Reports:
    """`account` is the one account to report on; without one, the whole market."""

    round_id: int
    account: str | None
    names: dict[str, str]
    today: dt.date
    house: ClearingHouse
    cycles: dict[str, int]

    @classmethod
    def of(cls, seat: Seat, *, whole_market: bool) -> "Reports":
        account, names = None if whole_market else seat.account, names_for(seat)
        with as_it_stands(seat.round_id) as live:
            cycles = {name: listing.symbol.settlement_days for name, listing in live.engine.listings.items()}
            house = copied(live.classroom.exchange.house)
            return cls(seat.round_id, account, names, live.engine.date, house, cycles)

    def trades(self) -> Rows[TradeRow]:
        return trades_of(self.round_id, [self.account]) if self.account else trades_in(self.round_id)

    def unsettled_trades(self) -> Rows[TradeRow]:
        symbols: defaultdict[dt.date, list[str]] = defaultdict(list)
        for key, delivery in self.house.deliveries.items():
            if key == delivery_key(delivery.symbol, delivery.traded):
                symbols[delivery.traded].append(delivery.symbol)
        waiting = ({"date": date, "symbol__in": names} for date, names in symbols.items())
        return self.trades().any_of(*waiting).filter(quantity__gt=0)

    def line(self, row: TradeRow) -> Line:
        key = delivery_key(row.symbol, row.date)
        status: Status
        if delivery := self.house.deliveries.get(key):
            settles, status = delivery.due, "cleared" if delivery.cleared else "traded"
        else:
            settles = self.house.settled_on.get(key) or settlement_date(row.date, self.cycles.get(row.symbol, 1))
            status = "settled"
        return Line(
            number=row.number,
            date=row.date,
            time=row.time,
            symbol=row.symbol,
            venue=row.venue,
            kind="trade",
            buyer=self._name(row.buyer),
            seller=self._name(row.seller),
            quantity=row.quantity,
            price=row.price,
            value=row.quantity * row.price,
            settles=settles,
            status=status if row.quantity else "cancelled",
            corrected=row.corrected,
            adjusted=bool(
                delivery and delivery.adjusted and delivery.adjusted[0] <= row.number <= delivery.adjusted[1]
            ),
            off_exchange=False,
            entered_today=row.date == self.today,
        )

    def off_exchange(self) -> Iterator[Line]:
        """CDS's report of unsettled non-exchange trades, which marks those entered on the day of the report."""
        for delivery in self.house.deliveries.values():
            for trade in delivery.off_exchange.values():
                if self.account in (None, trade.buyer, trade.seller):
                    yield Line(
                        number=None,
                        date=delivery.traded,
                        time=None,
                        symbol=delivery.symbol,
                        venue=None,
                        kind=trade.kind,
                        buyer=self._name(trade.buyer),
                        seller=self._name(trade.seller),
                        quantity=trade.quantity,
                        price=trade.value // trade.quantity if trade.quantity else None,
                        value=trade.value,
                        settles=delivery.due,
                        status="cleared" if delivery.cleared else "traded",
                        corrected=False,
                        adjusted=trade.adjusted,
                        off_exchange=True,
                        entered_today=delivery.traded == self.today,
                    )

    def _name(self, account: str) -> str | None:
        return self.names.get(account, account) if knows_party(self.account, account) else None
