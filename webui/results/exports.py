"""A round's orders, trades and gradebook as tables, with every amount exact."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from exchange_sim.classroom.accounts import own_name
from exchange_sim.classroom.commands import Tender
from exchange_sim.classroom.tenders import CLIENT
from exchange_sim.engine.commands import action_of
from exchange_sim.engine.prices import decimal_text
from exchange_sim.files.sheets import Cell

from ..history.rows import decode_order, orders_in, trade_record, trades_in
from ..history.state import as_it_stands
from ..models import Round
from .averages import average_ranks, teams
from .outcomes import outcome_of
from .standings import add_details, standings

Sheet = tuple[list[str], Iterable[list[Cell]]]


def gradebook(played: Round) -> Sheet:
    """Programs may read the columns by their place, so a new one goes at the end."""
    header = [
        *(_("Rank"), _("Name"), _("Student ID"), _("Email"), _("Account"), _("Member"), _("Profit"), _("Realised")),
        *(_("Unrealised"), _("Fees"), _("Shares traded"), _("Fill rate (%)"), _("Cost against arrival")),
        *(_("Cost against VWAP"), _("Right answers"), _("Questions answered"), _("Status"), _("Final position")),
        *(_("Fines"), _("Gains dropped"), _("Adjustment"), _("Adjusted profit"), _("Team total"), _("Average rank")),
        _("Luck of the role"),
    ]
    outcome = outcome_of(played)
    found = standings(played, removed_too=True, outcome=outcome)
    add_details(played, found)
    totals = {team.member: team.total for team in teams(found)}
    averages = average_ranks(played, outcome, found).ranks
    rows: list[list[Cell]] = []
    for result in found:
        trader, rate, average = result.trader, result.fill_rate, averages.get(result.trader.pk)
        attendance = pgettext("at a round", "Present") if result.present else _("Absent")
        rows.append(
            [
                *(result.rank, trader.name, trader.student_id, trader.email, trader.account, trader.member.code),
                *map(_dollars, (result.profit, result.realised, result.unrealised, result.fees)),
                *(result.traded, None if rate is None else Decimal(round(rate * 1_000)) / 10),
                *map(_dollars, (result.against_arrival, result.against_vwap)),
                *(result.right_answers, result.answers, _("Removed") if trader.removed else attendance),
                "; ".join(f"{symbol} {shares}" for symbol, shares in result.shares.items() if shares),
                *map(_dollars, (result.fines, result.dropped, result.adjustment, result.adjusted)),
                *(_dollars(totals.get(trader.member.code)), Decimal(round(average * 100)) / 100 if average else None),
                _dollars(result.luck),
            ]
        )
    return header, rows


def orders(played: Round) -> Sheet:
    header = [
        *(_("Time"), _("Account"), _("Name"), _("Member"), _("Order"), _("Kind"), _("Symbol"), _("Venue"), _("Side")),
        *(_("Quantity"), _("Price"), _("Filled"), _("Average price"), _("Arrival price"), _("Status")),
    ]
    names = _names(played)

    def rows() -> Iterator[list[Cell]]:
        for row in orders_in(played.pk):
            account, record = row.account, decode_order(row.record)
            terms, average = record.terms, record.value // record.filled if record.filled else None
            yield [
                *(_clock(record.time), account, names.get(account), terms.member, own_name(terms.id), action_of(terms)),
                *(record.symbol, record.venue, getattr(terms, "side", None), record.quantity, _dollars(record.price)),
                *(record.filled, _dollars(average), _dollars(record.arrival), record.status),
            ]

    return header, rows()


def trades(played: Round) -> Sheet:
    """As they stand after corrections, followed by the tenders that were taken."""
    header = [
        *(_("Number"), _("Date"), _("Time"), _("Symbol"), _("Venue"), _("Quantity"), _("Price"), _("Rule")),
        *(_("Buyer's account"), _("Buyer"), _("Buyer's fee"), _("Seller's account"), _("Seller"), _("Seller's fee")),
        *(_("Sets the last sale"), _("Quantity before correction"), _("Price before correction")),
    ]
    names = _names(played)
    with as_it_stands(played.pk) as live:
        fees, items = deepcopy((live.classroom.arrangements.fees, live.classroom.arrangements.bulletins.items))

    def rows() -> Iterator[list[Cell]]:
        for row in trades_in(played.pk):
            trade = trade_record(row).trade
            before: list[Cell] = [trade.quantity, _dollars(trade.price)] if row.corrected else [None, None]
            yield [
                *(row.number, row.date.isoformat(), _clock(row.time), row.symbol, row.venue, row.quantity),
                *(_dollars(row.price), trade.rule),
                *(row.buyer, names.get(row.buyer), _dollars(row.quantity * fees.per_share(trade, "buy"))),
                *(row.seller, names.get(row.seller), _dollars(row.quantity * fees.per_share(trade, "sell"))),
                *(int(row.sets_last and row.quantity > 0), *before),
            ]
        for item in items.values():
            if isinstance(tender := item.content, Tender):
                for account in (account for account, taken in item.answers.items() if taken):
                    buyer, seller = (account, CLIENT) if tender.side == "buy" else (CLIENT, account)
                    yield [
                        *(
                            None,
                            None,
                            _clock(item.time),
                            tender.symbol,
                            None,
                            tender.quantity,
                            _dollars(item.price_for(account)),
                            "tender",
                        ),
                        *(buyer, names.get(buyer), 0, seller, names.get(seller), 0, 0, None, None),
                    ]

    return header, rows()


SHEETS: dict[str, Callable[[Round], Sheet]] = {"gradebook": gradebook, "orders": orders, "trades": trades}


def _names(played: Round) -> dict[str, str]:
    return {trader.account: trader.name for trader in played.market.traders.all()}


def _dollars(amount: int | None) -> Decimal | None:
    return None if amount is None else Decimal(decimal_text(amount))


def _clock(milliseconds: int) -> str:
    return (dt.datetime.min + dt.timedelta(milliseconds=milliseconds)).time().isoformat("milliseconds")
